import { expect, test } from "vitest";
import { RepeatedAssertions } from "../../src/repeated-assertions";

const FILE = "file:///main.cpp";
const at = (line, source, code) => ({ range: { start: { line } }, source, code });
const ours = (line, rule = "static-assertion") => at(line, "pipelens", { value: rule });
const clangs = (line, code = "static_assert_requirement_failed") => at(line, "clang", code);

/** As in VS Code, every change of diagnostics is announced, our own included. */
function editor() {
  let others = [];
  const state = {
    shown: [],
    fromPipeLens: (diagnostics) =>
      repeats.receive(FILE, diagnostics, (uri, shown) => {
        state.shown = shown;
        repeats.refresh(uri);
      }),
    fromClangd(diagnostics) {
      others = diagnostics;
      repeats.refresh(FILE);
    },
  };
  const repeats = new RepeatedAssertions(() => [...others, ...state.shown]);
  return state;
}

test("an assertion is hidden only while clangd reports it, whichever answers first", () => {
  const vscode = editor();
  vscode.fromPipeLens([ours(3)]);
  expect(vscode.shown).toEqual([ours(3)]);
  vscode.fromClangd([clangs(3)]);
  expect(vscode.shown).toEqual([]);
  vscode.fromPipeLens([ours(3)]);
  expect(vscode.shown).toEqual([]);
  vscode.fromClangd([]);
  expect(vscode.shown).toEqual([ours(3)]);
});

test("other lines, other rules and other errors of clangd hide nothing", () => {
  const vscode = editor();
  vscode.fromClangd([clangs(3), clangs(5, "undeclared_var_use")]);
  vscode.fromPipeLens([ours(3, "deadlock"), ours(4), ours(5)]);
  expect(vscode.shown).toHaveLength(3);
});

test("an assertion that was mended does not come back", () => {
  const vscode = editor();
  vscode.fromClangd([clangs(3)]);
  vscode.fromPipeLens([ours(3)]);
  vscode.fromPipeLens([]);
  vscode.fromClangd([]);
  expect(vscode.shown).toEqual([]);
});
