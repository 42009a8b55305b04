import { expect, test } from "vitest";
import { Cancelled, NEVER_CANCELLED } from "../../src/base/cancellation";
import { Preprocessor } from "../../src/preprocess/preprocessor";
import { createTestParser } from "../support/parser";
import { DESIGN } from "./design";
import { allNodes, printDeclarations } from "./print";
import { parse, parser, preprocess } from "./support";

function project(texts) {
  const preprocessor = new Preprocessor([]);
  const sources = new Map(Object.entries(texts).map(([path, text]) => [path, { path, text }]));
  const read = (path) => ({ kind: "file", source: sources.get(path) });
  return {
    edit: (path, text) => sources.set(path, { path, text }),
    unit: () => preprocessor.run({ path: "main.cpp", includeDirectories: [], defines: [] }, { read, include: read }),
  };
}

const snapshot = (unit) => ({
  tree: printDeclarations(unit.declarations),
  spans: allNodes(unit.declarations).flatMap((node) => node.span ?? []),
  problems: unit.problems,
});

test("an unchanged header keeps its declarations", () => {
  const files = project({ "main.cpp": '#include "a.hpp"\nint x;', "a.hpp": "struct A {};" });
  const before = parser.parse(files.unit(), NEVER_CANCELLED);
  files.edit("main.cpp", '#include "a.hpp"\nint y;');
  const after = parser.parse(files.unit(), NEVER_CANCELLED);
  expect(after.declarations[0]).toBe(before.declarations[0]);
  expect(printDeclarations(after.declarations)).toBe("class A { }; var y: int");
});

test("only what an edit changes goes through tree-sitter again, and the result equals a fresh one", async () => {
  allNodes(parse(DESIGN));
  const edited = `\n\n${DESIGN.replace("return 0;", "return a[1] % b[2] % c[3] ^ d.e(f) ^ 7;")}`;
  const count = parser.parseCount;
  const incremental = snapshot(parse(edited));
  expect(parser.parseCount - count).toBe(1);
  expect(incremental).toEqual(snapshot((await createTestParser()).parse(preprocess(edited), NEVER_CANCELLED)));
});

test("a body is parsed only when asked for", () => {
  parse("void f() {}");
  const count = parser.parseCount;
  const [{ body }] = parse("void f() { a[1][2][3][4][5] ^ b; }").declarations;
  expect(parser.parseCount).toBe(count);
  body.parse();
  expect(parser.parseCount).toBe(count + 1);
});

test.each([
  ["within a namespace", 'namespace n {\n#include "a.hpp"\n}', "int a;", "namespace n { var a: int }"],
  ["within a list", 'int t[] = {\n#include "a.hpp"\n};', "1, 2", "var t: []int = {1, 2}"],
  ["as an initialiser", 'int t[] =\n#include "a.hpp"\n;', "{1, 2}", "var t: []int = {1, 2}"],
  ["within a function", 'void f() {\n#include "a.hpp"\n}', "g();", "fn f() -> void { g(); }"],
  ["that opens a namespace", '#include "a.hpp"\nint a; }', "namespace n {", "namespace n { var a: int }"],
  ["that is half typed", '#include "a.hpp"\nint main() {}', "namespace n {\nint a;", "namespace n { var a: int }; fn main() -> int { }"],
  ["whose last line is half typed", '#include "a.hpp"\nMain x;', "int a; Half", "var a: int; var x: Main"],
])("a header %s", (_, main, header, tree) => {
  expect(printDeclarations(parser.parse(project({ "main.cpp": main, "a.hpp": header }).unit(), NEVER_CANCELLED).declarations)).toBe(tree);
});

test("a cancelled parse leaves nothing half built", () => {
  const unit = preprocess(DESIGN);
  let calls = 0;
  let limit = 0;
  const checkpoint = () => {
    if (++calls > limit) throw new Cancelled();
  };
  for (; limit < 8; limit++, calls = 0) expect(() => parser.parse(unit, checkpoint)).toThrow(Cancelled);
  limit = Infinity;
  const finished = parser.parse(unit, checkpoint);
  limit = 0;
  expect(snapshot(finished)).toEqual(snapshot(parse(DESIGN)));
});
