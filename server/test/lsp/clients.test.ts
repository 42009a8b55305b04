// What editors other than VS Code, and workspaces with several folders, may count on.
import { mkdirSync, rmSync, writeFileSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { SLOW_SINK, TWO_READERS } from "../support/designs";
import { Editor, eventually } from "../support/editor";

const ASKS = { workspace: { configuration: true, workspaceFolders: true } };

const SIZED = `#include <sycl/sycl.hpp>
#include <size.hpp>
using Data = sycl::ext::intel::pipe<class DataId, int, kCapacity>;
int main() {
  sycl::queue q;
  q.single_task([] { Data::write(1); });
  q.single_task([] { Data::read(); });
  q.wait();
}
`;
const sizeOf = (capacity) => `constexpr int kCapacity = ${capacity};\n`;

const HOST_FED = `#include <sycl/sycl.hpp>
using In = sycl::ext::intel::experimental::pipe<class InId, int, 2>;
int main(int argc, char**) {
  sycl::queue q;
  int words = 9 + argc;
  q.single_task([=] { for (int i = 0; i < words; i++) In::read(); });
  for (int i = 0; i < words; i++) In::write(q, i);
  q.wait();
}
`;

const latest = (editor, name?) => editor.results(name).at(-1);

describe("a setting that is set overrides the project file", () => {
  const files = { "main.cpp": HOST_FED, "pipelens.json": '{ "target": "emulator", "hostCallCycles": 1000, "arguments": ["a", "b"] }' };

  test("even at the value that is the default", async () => {
    const editor = await Editor.start(files);
    editor.open();
    const before = await editor.reaches("done");
    expect(before).toMatchObject({ design: { target: "emulator" }, arguments: { words: ["a", "b"], from: "pipelens.json" } });
    expect(before.design.simulation.cycles).toBeGreaterThan(10_000);
    editor.configure({ target: "hardware", simulation: { hostCallCycles: 100, arguments: [] } });
    await eventually(() => expect(latest(editor).design.simulation.cycles).toBeLessThan(2000));
    expect(latest(editor)).toMatchObject({ design: { target: "hardware", pipes: [{ traffic: { writes: 10 } }] } });
    editor.configure({ target: "auto" });
    await eventually(() => expect(latest(editor).design.target).toBe("emulator"));
  });

  test("and stays when a change is for another server", async () => {
    const editor = await Editor.showing(SLOW_SINK, { settings: { target: "simulator" } });
    editor.notify("workspace/didChangeConfiguration", { settings: { clangd: { path: "clangd" } } });
    editor.notify("workspace/didChangeConfiguration", { settings: null });
    editor.replace("interval(4)", "interval(2)");
    expect((await editor.reaches("done")).design.target).toBe("simulator");
  });
});

describe("an editor that can be asked for its settings", () => {
  test("is asked before the first analysis", async () => {
    const editor = await Editor.showing(SLOW_SINK, { capabilities: ASKS, answer: () => ({ target: "emulator" }) });
    expect(new Set(editor.results().flatMap(({ design }) => design?.target ?? []))).toEqual(new Set(["emulator"]));
  });

  test("keeps what it sent at the start if it has no answer", async () => {
    const editor = await Editor.showing(SLOW_SINK, { capabilities: ASKS, settings: { target: "simulator" }, answer: () => null });
    expect(latest(editor).design.target).toBe("simulator");
  });

  test("has settings and a ${workspaceFolder} for each folder", async () => {
    const files = { "a/main.cpp": SIZED, "a/x/size.hpp": sizeOf(3), "a/y/size.hpp": sizeOf(4) };
    const others = { "b/main.cpp": SIZED, "b/x/size.hpp": sizeOf(5), "b/y/size.hpp": sizeOf(6), "c/main.cpp": SIZED };
    const answer = ({ scopeUri }) => ({ includePaths: [scopeUri?.endsWith("/c") ? "${workspaceFolder:b}/y" : "${workspaceFolder}/x"] });
    const editor = await Editor.start({ ...files, ...others }, { capabilities: ASKS, roots: ["a", "b", "c"], answer });
    const capacities = [];
    for (const name of ["a/main.cpp", "b/main.cpp", "c/main.cpp"]) {
      editor.open(name);
      capacities.push((await editor.reaches("done", name)).design.pipes[0].capacity);
    }
    expect(capacities).toEqual([3, 5, 6]);
  });
});

test("a design that is chosen before its file is open is the one that is shown", async () => {
  const main = '#include "all.hpp"\n';
  const editor = await Editor.start({
    "all.hpp": SLOW_SINK.replace("int main", "inline int run"),
    "a.cpp": `${main}int main() { run(); }`,
    "b.cpp": `${main}int main() { run(); }`,
  });
  editor.notify("pipelens/chooseDesign", { uri: editor.uri("all.hpp"), entry: editor.path("b.cpp"), name: "b" });
  editor.open("all.hpp");
  expect((await editor.reaches("done", "all.hpp")).design.entry).toBe(editor.path("b.cpp"));
});

test("the variants that a build declares can be chosen", async () => {
  const editor = await Editor.start({
    "CMakeLists.txt": 'option(DEEP "" OFF)\nif(DEEP)\n  add_definitions(-DDEEP)\nendif()\ninclude_directories(.)\nadd_executable(d d.cpp)',
    "d.cpp": SIZED,
    "size.hpp": `#ifdef DEEP\n${sizeOf(64)}#else\n${sizeOf(2)}#endif\n`,
  });
  editor.open("d.cpp");
  const { choices } = await editor.reaches("done", "d.cpp");
  expect(choices.map(({ name }) => name)).toEqual(["d", "d (DEEP=ON)"]);
  editor.notify("pipelens/chooseDesign", { uri: editor.uri("d.cpp"), ...choices[1] });
  await eventually(() => expect(latest(editor, "d.cpp").design.pipes[0].capacity).toBe(64));
});

test("a folder that is deleted and made again is still watched", async () => {
  const editor = await Editor.start(
    { "src/main.cpp": SIZED, "lib/deep/size.hpp": sizeOf(3) },
    { settings: { includePaths: ["lib/deep"] } },
  );
  editor.open("src/main.cpp");
  const shows = (capacity) => eventually(() => expect(latest(editor, "src/main.cpp").design.pipes[0].capacity).toBe(capacity));
  const write = (capacity) => {
    mkdirSync(editor.path("lib/deep"), { recursive: true });
    writeFileSync(editor.path("lib/deep/size.hpp"), sizeOf(capacity));
  };
  await shows(3);
  for (const [capacity, waits] of [
    [4, false],
    [6, true],
  ]) {
    rmSync(editor.path("lib"), { recursive: true });
    if (waits) await shows(0);
    write(capacity);
    await shows(capacity);
    write(capacity + 1);
    await shows(capacity + 1);
  }
});

describe("the protocol", () => {
  test("refuses requests before initialize and after shutdown", async () => {
    const editor = Editor.spawn({ "main.cpp": SLOW_SINK });
    const hover = () => editor.request("textDocument/hover", { textDocument: { uri: editor.uri() }, position: { line: 0, character: 0 } });
    const initialize = () => editor.request("initialize", { processId: null, rootUri: null, capabilities: {} });
    editor.open();
    await expect(hover()).rejects.toMatchObject({ code: -32002 });
    await initialize();
    await expect(initialize()).rejects.toMatchObject({ code: -32600 });
    expect([await hover(), editor.results()]).toEqual([null, []]);
    await editor.connection.sendRequest("shutdown");
    await expect(hover()).rejects.toMatchObject({ code: -32600 });
  });

  test("gives plain text to an editor that shows no Markdown", async () => {
    const plain = ["plaintext"];
    const capabilities = {
      textDocument: { hover: { contentFormat: plain }, completion: { completionItem: { documentationFormat: plain } } },
    };
    const editor = await Editor.showing(SLOW_SINK, { capabilities });
    const { contents } = await editor.ask("hover", "write(i)");
    const [{ documentation }] = await editor.ask("completion", "initiation_interval");
    for (const { kind, value } of [contents, documentation]) {
      expect(kind).toBe("plaintext");
      expect(value).not.toMatch(/\*\*|`|\\|\| ---/);
    }
    expect(contents.value).toContain("stalls 75%");
  });

  test("gives only the kinds of action that are asked for", async () => {
    const editor = await Editor.showing(TWO_READERS);
    const { range } = editor.diagnostics().at(-1);
    const ask = (only) =>
      editor.request("textDocument/codeAction", { textDocument: { uri: editor.uri() }, range, context: { diagnostics: [], only } });
    expect(await ask(["source.organizeImports"])).toEqual([]);
    expect(await ask(["quickfix"])).not.toEqual([]);
  });

  test("gives lenses whose command the editor can run", async () => {
    const plain = await Editor.showing(SLOW_SINK);
    const [{ command }] = await plain.lenses();
    expect(plain.server.executeCommandProvider.commands).toEqual([command.command]);
    await plain.request("workspace/executeCommand", command);
    expect(plain.all("window/showMessage")).toMatchObject([{ message: expect.stringMatching(/blocked 75%.* It writes \w+\./) }]);

    const withView = await Editor.showing(SLOW_SINK, {
      capabilities: { experimental: { commands: { commands: ["pipelens.showGraph"] } } },
    });
    expect((await withView.lenses())[0].command.command).toBe("pipelens.showGraph");
  });
});

test("each kernel that shares an end is marked, and links to a page on that rule alone", async () => {
  const editor = await Editor.showing(TWO_READERS);
  const lines = editor.text().split("\n");
  const diagnostics = editor.diagnostics();
  expect(diagnostics.map(({ range }) => range.start.line)).toEqual(lines.flatMap((line, index) => (line.includes("::read") ? index : [])));
  expect(latest(editor).diagnostics).toHaveLength(1);
  expect(readFileSync(fileURLToPath(diagnostics[0].codeDescription.href), "utf8")).toMatch(/^# pipe-multiple-readers\n/);
});

test.each(["[[intel::numbanks(", "[[intel::numbanks(4)]", "[[intel::ivdep", "[[intel::", "[[intel::numbanks(]]"])(
  "the half-typed %s is no error",
  async (typed) => {
    const editor = await Editor.showing(SLOW_SINK.replace("[[intel::initiation_interval(4)]]", `${typed}\n int table[8];`));
    expect(new Set(editor.rules())).toEqual(new Set(["analysis-incomplete"]));
  },
);
