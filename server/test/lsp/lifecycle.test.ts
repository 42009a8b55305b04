import { once } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { commandWithFaultyWorker } from "../support/command";
import { ENDLESS, SHALLOW_BYPASS, SLOW_SINK, TWO_READERS } from "../support/designs";
import { Editor, eventually } from "../support/editor";

const REFRESHING = { workspace: { inlayHint: { refreshSupport: true }, codeLens: { refreshSupport: true } } };

const BOTH_READERS = ["pipe-multiple-readers", "pipe-multiple-readers"];

const PROJECT = {
  "sizes.hpp": "#pragma once\nconstexpr int kBanks = 4;\n",
  "kernels.hpp": `#pragma once
#include <sycl/sycl.hpp>
#include "sizes.hpp"
using Data = sycl::ext::intel::pipe<class DataId, int, 2>;
template <int Words> void Launch(sycl::queue &q) {
  q.single_task<class Source>([] { [[intel::numbanks(kBanks)]] int table[64]; for (int i = 0; i < Words; i++) Data::write(i); });
  q.single_task<class Sink>([] { for (int i = 0; i < Words; i++) Data::read(); });
}
`,
  "main.cpp": '#include "kernels.hpp"\nint main() { sycl::queue q; Launch<123>(q); q.wait(); }\n',
};

describe("order", () => {
  test("static results come first, then estimates, then advice", async () => {
    const editor = await Editor.showing(SLOW_SINK);
    const seen = editor
      .results()
      .map(({ phase, design }) => [phase, Boolean(design), Boolean(design?.simulation), Boolean(design?.pipes[0].advice)]);
    expect(seen).toEqual([
      ["analysing", false, false, false],
      ["simulating", true, false, false],
      ["advising", true, true, false],
      ["done", true, true, true],
    ]);
  });

  test("a long run shows a short one first, answers hovers meanwhile, and yields to an edit", async () => {
    const editor = await Editor.start({ "main.cpp": ENDLESS });
    editor.open();
    await eventually(() => expect(editor.results().at(-1).design.simulation.outcome).toBe("inconclusive"));
    expect(await editor.hover("Noise =")).toContain("A longer run is under way");
    expect((await editor.hints())[0]).toMatch(/ · partial run · /);
    editor.change([{ text: TWO_READERS }]);
    await editor.reaches("done");
    expect(editor.results().filter(({ version, phase }) => version === 1 && phase === "done")).toEqual([]);
  });

  test("no old result follows a newer one, however fast the edits", async () => {
    const editor = await Editor.showing(SLOW_SINK);
    const readerCounts = new Map([[1, 1]]);
    for (let version = 2; version <= 40; version++) {
      editor.change([{ text: version % 2 ? SLOW_SINK : TWO_READERS }]);
      readerCounts.set(version, version % 2 ? 1 : 2);
      await new Promise((resolve) => setTimeout(resolve, (version * 7) % 40));
    }
    await editor.reaches("done");
    const versions = editor.publications().map(({ version }) => version);
    expect(versions).toEqual(versions.toSorted((a, b) => a - b));
    for (const { version, diagnostics } of editor.publications()) expect(diagnostics).toHaveLength(readerCounts.get(version) === 1 ? 0 : 2);
    expect(versions.at(-1)).toBe(40);
  });

  test("figures of the old text are never given for the new", async () => {
    const editor = await Editor.showing(SLOW_SINK, { capabilities: REFRESHING });
    await editor.lenses();
    const refreshes = editor.all("workspace/inlayHint/refresh").length;
    editor.replace("interval(4)", "interval(2)");
    expect(JSON.stringify(await Promise.all([editor.hover("write(i)"), editor.hints(), editor.lenses()]))).not.toContain("75%");
    await editor.reaches("done");
    expect(await editor.hover("write(i)")).toContain("stalls 50%");
    expect(editor.all("workspace/inlayHint/refresh").length).toBeGreaterThan(refreshes);
  });

  test("an edit that leaves the traffic alone reuses the run and its advice, at the new places", async () => {
    const editor = await Editor.showing(SHALLOW_BYPASS);
    const lineOfHang = () => editor.diagnostics().find(({ code }) => code === "deadlock-capacity").range.start.line;
    const before = lineOfHang();
    editor.replace("using Skip", "// Two more\n// lines.\nusing Skip");
    await editor.reaches("done");
    expect(
      editor
        .results()
        .filter(({ version }) => version === 2)
        .map(({ phase }) => phase),
    ).not.toContain("advising");
    expect(lineOfHang()).toBe(before + 2);
  });
});

describe("files", () => {
  test("closing or deleting one clears its diagnostics", async () => {
    const editor = await Editor.showing(TWO_READERS);
    editor.close();
    await eventually(() => expect(editor.diagnostics()).toEqual([]));
    editor.open();
    await eventually(() => expect(editor.diagnostics()).toHaveLength(2));
    rmSync(editor.path());
    await eventually(() => expect(editor.diagnostics()).toEqual([]));
    writeFileSync(editor.path(), TWO_READERS);
    await eventually(() => expect(editor.diagnostics()).toHaveLength(2));
  });

  test("one that was never saved is analysed", async () => {
    const editor = await Editor.start({});
    editor.open("untitled:1", TWO_READERS);
    await editor.reaches("done", "untitled:1");
    expect(editor.rules("untitled:1")).toEqual(BOTH_READERS);
  });

  test("one that has nothing to do with SYCL gets nothing, until it has", async () => {
    const editor = await Editor.start({ "main.cpp": '#include "absent.h"\nint main() { return broken(; }\n' });
    editor.open();
    await editor.reaches("idle");
    editor.replace("broken", "[[");
    expect([await editor.hover("main"), await editor.hints(), await editor.lenses(), await editor.ask("completion", "(;")]).toEqual([
      undefined,
      [],
      [],
      null,
    ]);
    expect([editor.publications(), editor.results().length]).toEqual([[], 1]);
    editor.change([{ text: TWO_READERS }]);
    await editor.reaches("done");
    expect(editor.rules()).toEqual(BOTH_READERS);
  });

  test("a header shows the design that includes it", async () => {
    const editor = await Editor.start(PROJECT);
    editor.open("kernels.hpp");
    expect((await editor.reaches("done", "kernels.hpp")).design.entry).toBe(editor.path());
    expect(await editor.hover("write(i)", "kernels.hpp")).toContain("123 written");
  });

  test("a header shows its own findings before those that need the whole design", async () => {
    const other = "void Steal(sycl::queue &q) { q.single_task<class Thief>([] { Data::read(); }); }";
    const main = PROJECT["main.cpp"].replace("int main", `${other}\nint main`).replace("q.wait", "Steal(q); q.wait");
    const editor = await Editor.start({ ...PROJECT, "sizes.hpp": "constexpr int kBanks = 3;\n", "main.cpp": main });
    editor.open("kernels.hpp");
    await editor.reaches("done", "kernels.hpp");
    expect(editor.publications("kernels.hpp").map(({ diagnostics }) => diagnostics.map(({ code }) => code))).toEqual([
      ["memory-attribute-argument"],
      ["memory-attribute-argument", "pipe-multiple-readers"],
    ]);
  });

  test("a header of two designs shows the chosen one", async () => {
    const editor = await Editor.start({ ...PROJECT, "other.cpp": PROJECT["main.cpp"].replace("123", "456") });
    editor.open("kernels.hpp");
    const { choices } = await editor.reaches("done", "kernels.hpp");
    expect(choices).toHaveLength(2);
    editor.notify("pipelens/chooseDesign", {
      uri: editor.uri("kernels.hpp"),
      ...choices.find(({ entry }) => entry === editor.path("other.cpp")),
    });
    await eventually(async () => expect(await editor.hover("write(i)", "kernels.hpp")).toContain("456 written"));
  });

  test("editing a header updates the files that depend on it, and closing it unsaved undoes that", async () => {
    const editor = await Editor.start(PROJECT);
    editor.open();
    editor.open("sizes.hpp");
    await editor.reaches("done");
    editor.replace("= 4", "= 3", "sizes.hpp");
    await eventually(() => expect(editor.rules("kernels.hpp")).toEqual(["memory-attribute-argument"]));
    editor.close("sizes.hpp");
    await eventually(() => expect(editor.rules("kernels.hpp")).toEqual([]));
  });

  test("changes on disk are noticed without the editor's help", async () => {
    const editor = await Editor.start(PROJECT);
    editor.open();
    await editor.reaches("done");
    writeFileSync(editor.path("sizes.hpp"), "constexpr int kBanks = 6;\n");
    await eventually(() => expect(editor.diagnostics("kernels.hpp")).toMatchObject([{ severity: 1 }]));
    writeFileSync(editor.path("pipelens.json"), '{ "rules": { "memory-attribute-argument": "info" } }');
    await eventually(() => expect(editor.diagnostics("kernels.hpp")).toMatchObject([{ severity: 3 }]));
    rmSync(editor.path("sizes.hpp"));
    await eventually(() => expect(editor.results().at(-1).design.missingHeaders).toHaveLength(1));
    writeFileSync(editor.path("sizes.hpp"), PROJECT["sizes.hpp"]);
    await eventually(() => expect(editor.diagnostics("kernels.hpp")).toEqual([]));
  });
});

describe("a worker that fails is replaced, and the user is told once", () => {
  test.each([
    ["CRASH", "planned crash"],
    ["EXHAUST", "memory limit"],
  ])("%s", async (marker, cause) => {
    const editor = await Editor.showing(SLOW_SINK, { command: commandWithFaultyWorker() });
    for (const attempt of [1, 2]) {
      editor.change([{ text: `${SLOW_SINK}// ${marker} ${attempt}` }]);
      expect((await editor.reaches("failed")).message).toContain(cause);
    }
    expect(editor.rules()).toEqual(["analysis-incomplete"]);
    editor.change([{ text: TWO_READERS }]);
    await editor.reaches("done");
    expect(editor.rules()).toEqual(BOTH_READERS);
    expect(editor.all("window/showMessage")).toHaveLength(1);
  });

  test("HANG", async () => {
    const editor = await Editor.showing(SLOW_SINK, { command: commandWithFaultyWorker() });
    editor.change([{ text: `${SLOW_SINK}// HANG` }]);
    // The hints are answered only when the server gives up waiting, by when the worker has long been stuck.
    expect(await editor.hints()).toEqual([]);
    editor.change([{ text: TWO_READERS }]);
    await editor.reaches("done");
    expect(editor.all("window/showMessage")).toMatchObject([{ message: expect.stringContaining("no progress") }]);
  });
});

describe("the process ends in the middle of a run", () => {
  const simulating = async () => {
    const editor = await Editor.start({ "main.cpp": ENDLESS });
    editor.open();
    await editor.reaches("simulating");
    return editor;
  };

  test("when it is told to", async () => {
    const editor = await simulating();
    await editor.connection.sendRequest("shutdown");
    void editor.connection.sendNotification("exit");
    expect(await once(editor.process, "exit")).toEqual([0, null]);
  });

  test("when the editor is gone", async () => {
    const editor = await simulating();
    editor.process.stdin.end();
    expect(await once(editor.process, "exit")).toEqual([1, null]);
  });
});
