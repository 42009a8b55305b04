import { describe, expect, test } from "vitest";
import { LIBRARY_ROOT } from "../../src/base/span";
import { allNodes, printDeclarations } from "./print";
import { parse, typed } from "./support";

const find = (text, kind) => allNodes(parse(text).declarations).find((node) => node.kind === kind);

describe("a span is what the user typed", () => {
  test.each([
    ["call", "void f() { x = «A::template B<k>::read( ok )»; }"],
    ["binary", "int x = «(a) >> b»;"],
    ["lambda", "auto x = «[=]() [[a]] { }»;"],
    ["variable", "«static int x = 1», y;"],
    ["alias", "«template <int N> using P = pipe<Id<N>, int>»;"],
    ["if", "void f() { «if (a) b(); else c();» d(); }"],
    ["function", "int a; «void f() {}» int b;"],
    ["call", "#define READ(P) P::read()\nint x = 1 + «READ(In)»;"],
  ])("%s in %s", (kind, marked) => {
    const text = marked.replace(/[«»]/g, "");
    const expected = marked.slice(marked.indexOf("«") + 1, marked.indexOf("»"));
    // A node that starts in a macro's argument and ends in its body has the span of its first token.
    expect(typed(text, find(text, kind))).toBe(expected.startsWith("READ") ? "In" : expected);
  });

  test("a name ends at its own half of >>", () => {
    const text = "A<B<1>> x;";
    expect(typed(text, find(text, "variable").type.name.parts[0].arguments[0])).toBe("B<1>");
  });

  test("a loop has its head", () => {
    const text = "void f() { for (int i = 0; i < 2; i++) a(); do {} while (b); }";
    expect(typed(text, { span: find(text, "for").head })).toBe("for (int i = 0; i < 2; i++)");
    expect(typed(text, { span: find(text, "do").head })).toBe("while (b)");
  });

  test("an attribute has its name, itself and its list", () => {
    const text = "[[intel::singlepump, intel::numbanks(2)]] int a[4];";
    const { span, nameSpan, listSpan } = find(text, "variable").attributes[1];
    expect([span, nameSpan, listSpan].map((each) => typed(text, { span: each }))).toEqual([
      "intel::numbanks(2)",
      "intel::numbanks",
      "[[intel::singlepump, intel::numbanks(2)]]",
    ]);
  });
});

test.each([
  ["N", true, true],
  ["A::b<1>", true, true],
  ["f(x)", true, true],
  ["a[2]", true, true],
  ["int", true, false],
  ["typename A::b", true, false],
  ["T *", true, false],
  ["decltype(x)", true, false],
  ["N + 1", false, true],
  ["f(1)", false, true],
  ["T{}", false, true],
])("the template argument %s is a type: %s, an expression: %s", (source, isType, isExpression) => {
  const [argument] = find(`A<${source}> x;`, "variable").type.name.parts[0].arguments;
  expect(["type" in argument, "expression" in argument]).toEqual([isType, isExpression]);
});

test("a body tells what it mentions", () => {
  const { body } = find('void f(int a) { In::read("write"); }', "function");
  expect(["read", "write", "a"].map((word) => body.mentions(word))).toEqual([true, false, false]);
  expect(body.parse()).toBe(body.parse());
});

test("the library's classes are the same as the user's, though lowered late", () => {
  const text = "struct A; class B { int a; public: int b; struct C { void f() {} }; };";
  const { declarations } = parse(text, `${LIBRARY_ROOT}test.hpp`);
  expect(declarations.map((each) => "members" in each)).toEqual([false, true]);
  expect(printDeclarations(declarations)).toBe(printDeclarations(parse(text).declarations));
});

test("unnamed classes have distinct ids", () => {
  const ids = parse("#define TWO struct {} a; struct {} b;\nTWO")
    .declarations.filter(({ kind }) => kind === "class")
    .map(({ name }) => name.parts[0].id);
  expect(new Set(ids).size).toBe(2);
});
