import { expect, test } from "vitest";
import { preprocess } from "./support";

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join("\n");

test.each([
  [
    "a macro that doubles forty times",
    `#define M0 x\n${lines(40, (i) => `#define M${i + 1} M${i} M${i}`)}\nM40 M40 M39`,
    "macroExpansionTokens",
  ],
  ["doubling that gives nothing", `#define M0\n${lines(40, (i) => `#define M${i + 1} M${i} M${i}`)}\nM40`, "macroExpansionTokens"],
  ["an argument that doubles", `#define D(x) x x\n${"D(".repeat(40)}a${")".repeat(40)}`, "macroExpansionTokens"],
  ["a name that doubles", `#define C(a) a##a\n#define D(x) C(x)\n${"D(".repeat(40)}a${")".repeat(40)}`, "macroExpansionTokens"],
  ["a string that doubles", `#define S(a) #a\n#define D(x) S(x)\n${"D(".repeat(40)}a${")".repeat(40)}`, "macroExpansionTokens"],
  ["deeply nested calls", `#define F(x) x\n${"F(".repeat(1000)}a${")".repeat(1000)}`, "nestingDepth"],
  ["a deeply nested condition", `#if ${"(".repeat(100_000)}\n#endif`, "nestingDepth"],
])("%s names the limit and keeps the rest", (_, text, limit) => {
  const unit = preprocess(`${text}\n#define LAST 7\nrest LAST`);
  expect(unit.problems[0].message).toContain(`limit ${limit}`);
  expect(unit.text.slice(-6)).toBe("rest 7");
  expect(unit.tokens.length).toBeLessThan(10);
});

test("a file that includes itself twice is read once", () => {
  const unit = preprocess('a\n#include "main.cpp"\n#include "main.cpp"\nb');
  expect(unit.text).toBe("a b");
  expect(unit.problems).toMatchObject([{ kind: "limit", message: expect.stringContaining("includeDepth") }]);
});

test("headers that include each other without guards are read once", () => {
  expect(preprocess({ "main.cpp": '#include "a.h"\nm', "a.h": '#include "b.h"\na', "b.h": '#include "a.h"\nb' }).text).toBe("b a m");
});

test("includes that fan out are counted", () => {
  const headers = Array.from({ length: 40 }, (_, i) => [`${i}.h`, `#include "${i + 1}.h"\n#include "${i + 1}.h"`]);
  const unit = preprocess({ "main.cpp": '#include "0.h"\nrest', "40.h": "", ...Object.fromEntries(headers) });
  expect(unit.problems).toMatchObject([{ message: expect.stringContaining("includeCount") }]);
  expect(unit.text).toBe("rest");
});

test("long chains and deep conditionals need no stack", () => {
  expect(preprocess(`#define M0 x\n${lines(30_000, (i) => `#define M${i + 1} M${i}`)}\nM30000`).text).toBe("x");
  expect(preprocess(`${"#if 1\n".repeat(50_000)}x\n${"#endif\n".repeat(50_000)}`).text).toBe("x");
});
