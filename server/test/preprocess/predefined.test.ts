import { expect, test } from "vitest";
import { PREDEFINED_MACROS } from "../../src/library/macros";
import { parseDefinition } from "../../src/preprocess/macro";
import { preprocess } from "./support";

test("every predefined macro is well formed", () => {
  expect(PREDEFINED_MACROS.filter((definition) => typeof parseDefinition(definition) === "string")).toEqual([]);
});

test("a predefined macro can be taken away, and defined again", () => {
  expect(preprocess("EOF\n#undef EOF\nEOF\n#define EOF 7\nEOF").text).toBe("( - 1 ) EOF 7");
});
