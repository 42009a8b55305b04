import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { LIMITS } from "../../src/base/limits";

test("the manual states every limit with its value", () => {
  const rows = readFileSync("docs/limits.md", "utf8").matchAll(/^\| `(\w+)` \| ([\d,]+) \|/gm);
  expect(Object.fromEntries([...rows].map(([, name, value]) => [name, Number(value.replaceAll(",", ""))]))).toEqual(LIMITS);
});
