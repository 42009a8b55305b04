import { expect, test } from "vitest";
import { PRELUDE_FILES } from "../../src/library/prelude";
import { NEVER_CANCELLED } from "../../src/base/cancellation";
import { preprocessStandalone } from "../../src/preprocess/preprocessor";
import { withDeferredNames } from "../../src/syntax/deferred";
import { loadUnit, saveUnit } from "../../src/syntax/snapshot";
import { DESIGN } from "./design";
import { printDeclarations } from "./print";
import { faults, parse, parser } from "./support";

/** As plain data, with each body in place of its handle. */
const expand = (unit) => JSON.parse(JSON.stringify(unit, (_, value) => value?.parse?.() ?? value));

test("a loaded unit equals the one saved", () => {
  const unit = parse(
    `${DESIGN}\nauto größe = [] { struct Local { void f() { g("€"); } }; };\nclass Forward;\nq.wait();`,
    "<library>/test.hpp",
  );
  expect(expand(loadUnit(saveUnit(unit)))).toEqual(expand(unit));
});

test("a loaded body knows what it mentions, and is decoded once", () => {
  const [{ body }] = loadUnit(saveUnit(parse("void f() { In::read(); }"))).declarations;
  expect(["read", "call"].map((word) => body.mentions(word))).toEqual([true, false]);
  expect(body.parse()).toBe(body.parse());
});

test("deferred declarations are found by name, in their order, and decoded once", () => {
  const text = "namespace n { void f(int); enum E { e }; struct S; void f(char); template <> void g<1>(); using m::h; void S::run() {} }";
  const [namespace] = loadUnit(saveUnit(withDeferredNames(parse(text)))).declarations;
  expect(namespace.declarations.map(({ name }) => name.parts.at(-1).id)).toEqual(["E", "g", "run"]);
  expect(namespace.deferred.names).toEqual(["f", "S", "h"]);
  const overloads = namespace.deferred.declarationsOf("f");
  expect(overloads.map(({ parameters }) => parameters[0].type.name)).toEqual(["int", "char"]);
  expect(namespace.deferred.declarationsOf("f")).toBe(overloads);
});

test("the prelude parses without a fault, and survives saving", () => {
  const unit = parser.parse(preprocessStandalone(PRELUDE_FILES), NEVER_CANCELLED);
  expect(faults(unit)).toEqual([]);
  expect(printDeclarations(loadUnit(saveUnit(unit)).declarations)).toBe(printDeclarations(unit.declarations));
});
