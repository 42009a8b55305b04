import { describe, expect, test } from "vitest";
import { printDeclarations } from "./print";
import { faults, parse } from "./support";

const COUNT = 100_000;
const nest = (open, inner, close, count = COUNT) => open.repeat(count) + inner + close.repeat(count);

describe("what is too deep is named, and what follows is kept", () => {
  test.each([
    ["braces", `void f() ${nest("{", "", "}")}`],
    ["parentheses", `int x = ${nest("(", "1", ")")};`],
    ["lists", `int x = ${nest("{", "1", "}")};`],
    ["terms", `int x = 1${" + 1".repeat(COUNT)};`],
    ["a thousand assignments", `int x = ${"a = ".repeat(1000)}1;`],
    ["terms in a body", `void f() { x = 1${" + 1".repeat(COUNT)}; }`],
    ["commas", `void f() { a${", a".repeat(COUNT)}; }`],
    ["prefixes", `int x = ${"!".repeat(COUNT)}1;`],
    ["calls", `int x = f${"(1, 2)".repeat(COUNT)};`],
    ["casts", `int x = ${"(T)".repeat(COUNT)}y;`],
    ["pointers", `int ${"*".repeat(COUNT)}x;`],
    ["branches", `void f() { ${"if (a) b(); else ".repeat(COUNT)}; }`],
    ["template arguments", `${nest("A<", "int", ">")} x;`],
    ["namespaces", nest("namespace n {", "", "}")],
    ["qualified namespaces", `namespace n${"::n".repeat(COUNT)} {}`],
    ["classes", nest("struct S {", "", "};")],
    ["lambdas", `auto x = ${nest("[] { return ", "1", "; }")};`],
    ["linkage blocks", nest('extern "C" {', "", "}")],
  ])("%s", (_, source) => {
    const unit = parse(`${source}\nint after;`);
    expect(faults(unit).some(({ message }) => message.includes("nestingDepth"))).toBe(true);
    expect(printDeclarations(unit.declarations)).toMatch(/var after: int$/);
  });

  test("outside a body it is a problem of the kind limit", () => {
    expect(parse(`int x = 1${" + 1".repeat(COUNT)};`).problems.map(({ kind }) => kind)).toEqual(["limit"]);
  });
});

test.each(["(", "{", "[", ")", "}", "a<", "a<b,", "template <", "operator ", "a::", "[[", "x\n", "requires ", "[](", "case "])(
  "a long run of %j is reported",
  (text) => {
    expect(faults(parse(text.repeat(20_000))).length).toBeGreaterThan(0);
    expect(faults(parse(`void f() { ${text.repeat(20_000)} }`)).length).toBeGreaterThan(0);
  },
);

test("an attribute whose arguments are too deep is kept", () => {
  const [variable] = parse(`${nest("[[a([] { ", "", " int b; })]]", 1000)} int x;`).declarations;
  expect(variable.attributes.map(({ name }) => name)).toEqual(["a"]);
});

test("what is long but flat is no problem", () => {
  const unit = parse(`int t[] = {${"-1, a < b, ".repeat(COUNT / 2)}}; int x = f(${"1, ".repeat(5000)}1);`);
  expect(unit.problems).toEqual([]);
  expect(unit.declarations[0].initializer.arguments[0].elements).toHaveLength(COUNT);
});

test("a long table equals its rows, and a fault in it is found", () => {
  const row = "{1, -2.5, {3,}, {}}";
  const table = (rows) => parse(`int t[] = {${rows.join(", ")}};`);
  const printedRow = printDeclarations(table([row]).declarations).slice("var t: []int = {".length, -1);
  expect(printDeclarations(table(Array(100).fill(row)).declarations)).toBe(`var t: []int = {${Array(100).fill(printedRow).join(", ")}}`);
  for (const fault of ["1 2", ", 1", "-", "{} {}"]) expect(table([...Array(100).fill(row), fault]).problems).toHaveLength(1);
});

test("nested ambiguities are read once each", () => {
  const unit = parse(`${nest("A<f(", "x", ")>", 30)} y; void f() { ${nest("T * x([] { ", "", " });", 30)} }`);
  expect(faults(unit)).toEqual([]);
});
