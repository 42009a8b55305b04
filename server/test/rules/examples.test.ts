import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { renderRuleReference } from "../../src/render/rule-docs";
import { RULE_GROUPS, RULE_IDS, RULES } from "../../src/rules/registry";
import { checkSource, SYCL_INCLUDES } from "../support/check";

describe.each(RULES)("$id", ({ id, bad, good, projectFile }) => {
  test("reports its bad example", async () => {
    const { diagnostics } = await checkSource(SYCL_INCLUDES + bad, { projectFile });
    expect(diagnostics.map(({ rule }) => rule)).toContain(id);
  });

  test("leaves its good example alone, and so do the other errors and warnings", async () => {
    const { diagnostics } = await checkSource(SYCL_INCLUDES + good, { projectFile });
    expect(diagnostics.filter(({ rule, severity }) => rule === id || rule === "analysis-incomplete" || severity !== "info")).toEqual([]);
  });
});

test("no two rules share an id", () => {
  expect(new Set(RULE_IDS).size).toBe(RULES.length);
});

test('docs/rules.md is what "npm run docs" writes', () => {
  expect(readFileSync("docs/rules.md", "utf8").replaceAll("\r\n", "\n")).toBe(renderRuleReference(RULE_GROUPS));
});
