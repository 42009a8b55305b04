import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { COMMAND } from "../support/command";
import { SHALLOW_BYPASS, SLOW_SINK, TWO_READERS } from "../support/designs";
import { Editor, eventually } from "../support/editor";

const LANES = `#include <sycl/sycl.hpp>
template <int N> class LaneId;
template <int N> class Feed;
template <int N> class Drain;
template <int N> using Lane = sycl::ext::intel::pipe<LaneId<N>, short, 4>;

template <int N> void Launch(sycl::queue &q) {
  q.single_task<Feed<N>>([] {
    for (int i = 0; i < 3000; i++)
      Lane<N>::write(i);
  });
  q.single_task<Drain<N>>([] {
    [[intel::initiation_interval(N)]]
    for (int j = 0; j < 3000; j++)
      Lane<N>::read();
  });
}

int main() {
  sycl::queue q;
  Launch<1>(q);
  Launch<2>(q);
  Launch<5>(q);
  q.wait();
}
`;

const BANKED = `#include <sycl/sycl.hpp>
int main() {
  sycl::queue q;
  int *out = sycl::malloc_device<int>(64, q);
  q.single_task<class Lookup>([=] {
    [[intel::fpga_memory("MLAB"), intel::numbanks(4), intel::bankwidth(4)]] int table[8][4];
    for (int i = 0; i < 32; i++) table[i / 4][i % 4] = out[i];
    for (int i = 0; i < 64; i++) out[i] = table[out[i] & 7][1];
  }).wait();
  int table_size = 0, numbanks = 1, table = 2;
}
`;

describe("diagnostics", () => {
  test("come for unsaved text, with their related places and a link to their rule", async () => {
    const editor = await Editor.showing(SLOW_SINK);
    expect(editor.diagnostics()).toEqual([]);
    editor.change([{ text: TWO_READERS }]);
    await editor.reaches("done");
    const [, diagnostic] = editor.diagnostics();
    expect(diagnostic).toMatchObject({ code: "pipe-multiple-readers", severity: 1, source: "pipelens" });
    expect(diagnostic.range).toEqual({ start: editor.positionOf("Samples::read(); }"), end: editor.positionOf("; });\n  q.wait") });
    expect(diagnostic.relatedInformation.map(({ location }) => [location.uri, location.range.start])).toContainEqual([
      editor.uri(),
      editor.positionOf("Samples::read"),
    ]);
    expect(decodeURIComponent(new URL(diagnostic.codeDescription.href).pathname)).toBe(
      path.join(COMMAND, "../rules/pipe-multiple-readers.md"),
    );
  });

  test("count UTF-16 units on CRLF lines", async () => {
    const editor = await Editor.showing(TWO_READERS.replace("int stolen", "/* 😀\té */ int stolen").replaceAll("\n", "\r\n"));
    expect(editor.diagnostics()[1].range.start).toEqual(editor.positionOf("Samples::read(); }"));
  });
});

describe("hovers", () => {
  test("a pipe, at its declaration and at a call", async () => {
    const editor = await Editor.showing(SLOW_SINK);
    const declaration = await editor.hover("Samples =");
    expect(declaration).toContain("**`Samples`** · pipe · `Source` → `Sink`");
    expect(declaration).toContain("Payload: `int` (32 bits), capacity 16");
    expect(declaration).toContain("Words: 10,000 written, 10,000 read");
    expect(declaration).toMatch(/mean 1[56](\.\d)?, peak 16 of 16 · `0 [▁-█]+ 16`/);
    expect(declaration).toContain("Writer stalls 75% (full)");
    expect(declaration).toMatch(/\*\*Bottleneck:\*\* .*Sink/);
    expect(declaration).toContain("more room would not help");
    expect(await editor.hover("write(i)")).toContain("This write, in `Source`: 10,000 words, stalls 75% of the time");
    expect(await editor.hover("queue q")).toBeUndefined();
  });

  test("a call in a template shows the worst instance, and lists all", async () => {
    const editor = await Editor.showing(LANES);
    const hover = await editor.hover("write(i)");
    expect(hover).toMatch(/^\*\*`Lane<5>`\*\*/);
    expect([...hover.matchAll(/^\| `(Lane<\d>)`.* \| (\S+) \| \S+ \|$/gm)].map((row) => `${row[1]} ${row[2]}`)).toEqual([
      "Lane<5> 80%",
      "Lane<2> 50%",
      "Lane<1> 0%",
    ]);
    expect(await editor.hints()).toContain("Lane<N>::write(i); « stalls 80% (full) · worst of 3");
  });

  test("a hang, with the capacity that cures it", async () => {
    const editor = await Editor.showing(SHALLOW_BYPASS);
    expect(await editor.hover("Skip =")).toMatch(/Split waits to write Skip, which is full[^]*16 \(512 bits\) to avoid the hang/);
    expect(await editor.hints()).toContain("Skip::write(i); « hangs here (full)");
  });

  test("an assumption", async () => {
    const editor = await Editor.showing(
      SLOW_SINK.replace("sycl::queue q;", "sycl::queue q; int n; std::cin >> n;").replaceAll("10000", "n"),
    );
    expect(await editor.hover("Samples =")).toContain("**Assumptions:**");
    expect((await editor.hints())[0]).toMatch(/ · assumed · /);
  });

  test("a loop's II, with its reason", async () => {
    const editor = await Editor.showing(SLOW_SINK);
    expect(await editor.hover("for (int j")).toMatch(/\*\*II 4\*\*[^]*initiation_interval[^]*10,000 iterations/);
  });

  test("a memory, at its declaration and at a use, and an attribute", async () => {
    const editor = await Editor.showing(BANKED);
    const hover = await editor.hover("table[8]");
    expect(hover).toContain("4 banks (stated), 4 bytes wide (stated) and 8 words deep");
    expect(hover).toContain("| 1 | `[0][1]` `[1][1]`");
    expect(await editor.hover("table[out")).toBe(hover);
    expect(await editor.hover("table = 2")).toBeUndefined();
    expect(await editor.hover("numbanks(4)")).toMatch(/^\*\*`\[\[intel::numbanks\]\]`\*\*[^]*power of two/);
    expect(await editor.hover("intel::numbanks(4)")).toContain("intel::numbanks");
    expect(await editor.hover("numbanks = 1")).toBeUndefined();
  });

  test("an arbitrated memory, with its cure", async () => {
    const editor = await Editor.showing(readFileSync("test-fixtures/cases/memory/replicates-capped.cpp", "utf8"));
    expect(await editor.hover("table[")).toMatch(/\*\*arbitrated\*\*.* max_replicates\(4\) in place of max_replicates would give/);
  });

  test("a fence, with what it publishes and its partner", async () => {
    const editor = await Editor.showing(readFileSync("test-fixtures/cases/fences/correct.cpp", "utf8"));
    expect(await editor.hover("atomic_fence")).toMatch(
      /^\*\*Fence\*\*[^]*Publishes `\w+`[^]*Pairs with the fence of `\w+` at `main\.cpp:\d+`/,
    );
    expect(await editor.ask("references", "atomic_fence")).toHaveLength(1);
  });
});

test("inlay hints are short, and each kind has its switch", async () => {
  const editor = await Editor.showing(SLOW_SINK);
  expect(await editor.hints()).toEqual([
    expect.stringMatching(/16>; « writer stalls 75% · 1[56](\.\d)?\/16 full · Source → Sink$/),
    "for (int i = 0; i < 10000; i++) « II 1 · 10,000 iterations",
    "Samples::write(i); « stalls 75% (full)",
    "for (int j = 0; j < 10000; j++) « II 4 · 10,000 iterations",
  ]);
  const analyses = editor.results().length;
  editor.configure({ hints: { pipes: false, loops: false, kernelLens: false } });
  expect(await editor.hints()).toEqual(["Samples::write(i); « stalls 75% (full)"]);
  expect(await editor.lenses()).toEqual([]);
  expect(editor.results()).toHaveLength(analyses);
});

test("a lens over each kernel gives its cycles and time lost", async () => {
  const editor = await Editor.showing(SLOW_SINK);
  const [source, sink] = await editor.lenses();
  expect(source.range.start.line).toBe(editor.positionOf("class Source").line);
  expect(source.command).toMatchObject({ arguments: [editor.uri(), "Source"] });
  expect(source.command.title).toMatch(/^Source · ≈ 39,\d{3} cycles · blocked 75%$/);
  expect(sink.command.title).toMatch(/no time lost · bottleneck$/);
});

test("references lead to the other end, through a template", async () => {
  const editor = await Editor.showing(LANES);
  const startsOf = async (marker) =>
    (await editor.ask("references", marker, "main.cpp", { context: { includeDeclaration: true } })).map(({ range }) => range.start);
  expect(await startsOf("write(i)")).toEqual([editor.positionOf("Lane<N>::read")]);
  expect(await startsOf("read()")).toEqual([editor.positionOf("Lane<N>::write")]);
  expect(await startsOf("Lane =")).toEqual(["Lane =", "Lane<N>::write", "Lane<N>::read"].map((marker) => editor.positionOf(marker)));
});

describe("code actions", () => {
  const actionsOf = async (editor) => {
    const { range } = editor.diagnostics().find(({ code }) => code === "deadlock-capacity");
    return editor.request("textDocument/codeAction", { textDocument: { uri: editor.uri() }, range, context: { diagnostics: [] } });
  };

  test("the cure comes first, is preferred, and ends the hang", async () => {
    const editor = await Editor.showing(SHALLOW_BYPASS);
    const [cure] = await actionsOf(editor);
    expect(cure).toMatchObject({ kind: "quickfix", isPreferred: true, diagnostics: [{ code: "deadlock-capacity" }] });
    editor.apply(cure);
    expect((await editor.reaches("done")).design.simulation.outcome).toBe("completed");
    expect(editor.text()).toContain("SkipId, int, 16>");
  });

  test("the comment silences the rule, in the file's own line ends", async () => {
    const editor = await Editor.showing(SHALLOW_BYPASS.replaceAll("\n", "\r\n"));
    const ignore = (await actionsOf(editor)).find(({ title }) => title === "Ignore deadlock-capacity on this line");
    expect(ignore.isPreferred).toBe(false);
    editor.apply(ignore);
    await editor.reaches("done");
    expect(editor.text()).toMatch(/\n( *)\/\/ pipelens-ignore deadlock-capacity\r\n\1\S/);
    expect(editor.rules()).not.toContain("deadlock-capacity");
  });
});

test("completion works on half-typed text", async () => {
  const editor = await Editor.showing(SLOW_SINK);
  editor.replace("initiation_interval(4)]]", "init");
  const items = await editor.ask("completion", "\n    for (int j");
  expect(items.find(({ label }) => label === "initiation_interval").textEdit.newText).toBe("initiation_interval(1)");
});

describe("what-if", () => {
  test("runs other capacities and intervals without an edit", async () => {
    const editor = await Editor.showing(SLOW_SINK);
    const { design } = await editor.reaches("done");
    const loop = design.loops.find(({ kernel }) => kernel === "Sink").id;
    const changes = { capacities: [{ pipe: "Samples", capacity: 64 }], intervals: [{ loop, ii: 2 }] };
    const tried = await editor.request("pipelens/whatIf", { uri: editor.uri(), changes });
    expect(tried.simulation.cycles).toBeCloseTo(20000, -2);
    expect(tried.pipes[0]).toMatchObject({ capacity: 64, traffic: { peakOccupancy: 64 } });
    expect(await editor.hover("write(i)")).toContain("stalls 75%");

    const { edits, skipped } = await editor.request("pipelens/edits", { uri: editor.uri(), changes });
    expect([edits.map(({ line, text }) => [line, text]), skipped]).toEqual([
      [
        [3, "64"],
        [12, "2"],
      ],
      [],
    ]);
  });

  test("refuses what the design does not have", async () => {
    const editor = await Editor.showing(SLOW_SINK);
    const ask = (capacities) => editor.request("pipelens/whatIf", { uri: editor.uri(), changes: { capacities, intervals: [] } });
    await expect(ask([{ pipe: "Other", capacity: 4 }])).rejects.toThrow("no pipe Other");
    await expect(ask([{ pipe: "Samples", capacity: -1 }])).rejects.toThrow("whole number");
  });
});

describe("settings", () => {
  test("apply at once", async () => {
    const editor = await Editor.showing(SLOW_SINK.replace("j < 10000", "j < WANTED"), { settings: { defines: ["WANTED=10001"] } });
    expect(editor.diagnostics()).toMatchObject([{ code: "deadlock", severity: 1 }]);
    editor.configure({ defines: ["WANTED=10001"], rules: { deadlock: "warning" } });
    await eventually(() => expect(editor.diagnostics()).toMatchObject([{ code: "deadlock", severity: 2 }]));
    editor.configure({ defines: ["WANTED=10001"], simulation: { enabled: false } });
    await eventually(() => expect(editor.results().at(-1)).toMatchObject({ phase: "done", diagnostics: [] }));
    expect(await editor.hover("write(i)")).toContain("not simulated");
  });

  test("that are wrong are named, and give way to the defaults", async () => {
    const editor = await Editor.showing(SLOW_SINK, { settings: { target: "board", defines: "N=1", rules: { deadlok: "off" } } });
    expect(editor.all("window/showMessage").map(({ message }) => message)).toEqual([
      expect.stringContaining("pipelens.target must be one of auto, hardware, emulator, simulator"),
      expect.stringContaining("pipelens.defines must be a list of strings"),
      expect.stringContaining('"deadlok", which is no rule'),
    ]);
  });
});
