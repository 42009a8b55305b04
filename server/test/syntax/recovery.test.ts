import { describe, expect, test } from "vitest";
import { printDeclarations, printStatement } from "./print";
import { faults, parse, typed } from "./support";

const body = (text) => printStatement(parse(`void f() {\n${text}\n}`).declarations[0].body.parse()).slice(2, -2);
const LAMBDA = "const fn operator()() -> auto";

describe("a broken statement costs no other", () => {
  test.each([
    ["a(); int = 0; b();", "a(); broken; b();"],
    ["a();\nMid::wri", "a(); broken;"],
    ["Mid::wri\nIn::read();", "broken; In::read();"],
    ["x = 1 +\nfor (;;) a();", "broken; for (;;) a();"],
    ["q.\nint x = 1;", "broken; var x: int = 1;"],
    ["int x = 1\nb();", "broken; var x: int = 1; b();"],
    ["a(1, , 2); b();", "broken; b();"],
    ["a(@); b();", "broken; b();"],
    ["if (x >) a(); else b();", "broken; if (unknown) a(); else b();"],
    ["for (int i = 0; i <; i++) a();", "broken; for (var i: int = 0; unknown; (i++)) a();"],
    ["for (int i) a();", "broken; for (; unknown;) a();"],
    ["if (x)", "if (x) broken;"],
    ["else a();", "broken; a();"],
    ["do { a(); }", "broken; do { a(); } while (unknown);"],
    ["switch (x) {\ncase A\na(); }", "broken; switch (x) { case unknown: a(); }"],
    ["run([] { int = 0; a(); });", `run([] ${LAMBDA} { broken; a(); });`],
    ["struct S { int = 0; int a; };", "broken; class S { var a: int };"],
    ["IN_REGISTERS T a; T b IN_REGISTERS; a = b = 1;", "broken; var a: T; broken; var b: T; (a = (b = 1));"],
    ["IN_REGISTERS T a[n]; n = 1;", "broken; var a: [n]T; (n = 1);"],
    ["IN_REGISTERS int a[2]; int b[2] IN_REGISTERS;", "broken; var a: [2]int; broken; var b: [2]int;"],
  ])("%s", (source, tree) => expect(body(source)).toBe(tree));

  test("it is marked and quoted", () => {
    const text = "void f() { a(); int = 0; }";
    const [fault] = faults(parse(text));
    expect(typed(text, fault)).toBe("int = 0;");
    expect(fault.message).toContain("'int = 0' was skipped");
  });
});

describe("a broken declaration costs no other", () => {
  test.each([
    ["int a; using P = ; int b;", "var a: int; var b: int", "'using P = ;' was skipped"],
    ["using P = pipe<class Id,\nint main() {}", "fn main() -> int { }", "was skipped"],
    ["using P = A\nvoid f() {}", "alias P = A; fn f() -> void { }", "A ';' is missing"],
    ["struct S {}\nint main() {}", "class S { }; fn main() -> int { }", "A ';' is missing"],
    ["struct S { int a\n int b; };", "class S { var a: int; var b: int }", "A ';' is missing"],
    ["template <class T\nvoid f() {}\nint b;", "fn f() -> void { }; var b: int", "'>'"],
    ["EXPORT void f() {}", "fn f() -> void { }", "'EXPORT' was skipped"],
    ['TEST("name") { a(); }', "fn (top level)() -> void { { a(); } }", "'TEST' is no function"],
  ])("%s", (source, tree, message) => {
    const unit = parse(source);
    expect(printDeclarations(unit.declarations)).toBe(tree);
    expect(unit.problems).toEqual([
      expect.objectContaining({ kind: "syntax", hidesDesign: true, message: expect.stringContaining(message) }),
    ]);
  });
});

describe("brackets are repaired", () => {
  const NEXT = "\nvoid g() {\n  c();\n}\n";
  test.each([
    ["a call before a brace", "void f() {\n  run([] {\n    a();\n  }\n}", `{ run([] ${LAMBDA} { a(); }); }`, ["("]],
    ["a call before a statement", "void f() {\n  run([] {\n    a();\n  }\n  b();\n}", `{ run([] ${LAMBDA} { a(); }); b(); }`, ["("]],
    ["a call before a semicolon", "void f() {\n  a(1, 2;\n  b();\n}", "{ a(1, 2); b(); }", ["("]],
    ["a subscript", "void f() {\n  a(x[1);\n}", "{ a(x[1]); }", ["["]],
    ["a condition", "void f() {\n  if (x > 1 {\n    a();\n  }\n  b();\n}", "{ if ((x > 1)) { a(); } b(); }", ["("]],
    ["a parameter list", "void f( {\n  a();\n}", "{ a(); }", ["("]],
    ["a loop's body", "void f() {\n  while (x) {\n    a();\n  b();\n}", "{ for (; x;) { a(); } b(); }", ["{"]],
    ["a function's body", "void f() {\n  a();\n", "{ a(); }", ["{"]],
    ["a lambda's body", "void f() {\n  run([] { a(); );\n  b();\n}", `{ run([] ${LAMBDA} { a(); }); b(); }`, ["{"]],
    ["a lambda being typed", "void f() {\n  run([] {\n  b();\n}", `{ run([] ${LAMBDA} { }); b(); }`, ["{", "("]],
    ["a stray parenthesis", "void f() {\n  a());\n  b();\n}", "{ a(); b(); }", [")"]],
    ["a body never opened", "void f() {\n  if (x)\n    a();\n  }\n  b();\n}", "{ if (x) { a(); } b(); }", ["}"]],
    ["a doubled brace", "void f() {\n  a();\n  }\n  b();\n}", "{ a(); b(); }", ["}"]],
    ["a lambda never opened", "void f() {\n  run([]()\n    a();\n  });\n}", `{ run([] ${LAMBDA} { a(); }); }`, ["}"]],
    ["a lambda's parameters", "void f() {\n  run([]( {\n    a();\n  });\n}", `{ run([] ${LAMBDA} { a(); }); }`, ["("]],
    ["a head never opened", "void f() {\n  while x) {\n    a();\n  }\n}", "{ for (; x;) { a(); } }", ["while"]],
  ])("%s", (_, source, tree, brackets) => {
    const unit = parse(source + NEXT);
    expect(printDeclarations(unit.declarations)).toBe(`fn f() -> void ${tree}; fn g() -> void { c(); }`);
    expect(unit.problems.map((problem) => typed(source, problem))).toEqual(brackets);
    expect(unit.problems.every(({ kind, hidesDesign }) => kind === "syntax" && hidesDesign)).toBe(true);
  });
});

test("statements pasted outside any function are gathered into one", () => {
  const unit = parse("queue q;\nq.submit(a);\nusing P = int;\n#pragma unroll\nfor (;;) P::write(1);\nlaunch(q);\nx = 1;");
  expect(unit.problems).toEqual([]);
  expect(printDeclarations(unit.declarations)).toBe(
    "var q: queue; alias P = int; fn (top level)() -> void { q.submit(a); #unroll for (;;) P::write(1); var q: launch or launch(q); (x = 1); }",
  );
  expect(unit.declarations.at(-1).body.mentions("write")).toBe(true);
  expect(unit.declarations.at(-1).body.mentions("queue")).toBe(false);
});
