import { expect, test } from "vitest";
import { parseInvocation } from "../../src/cli/arguments";
import { GivenOptions } from "../../src/cli/options";
import { RULES } from "../../src/rules/registry";
import { CASES } from "../support/cases";
import { applyEdits, checkSource, SYCL_INCLUDES } from "../support/check";

const SOURCES = [
  ...RULES.map(({ id, bad }) => ({ name: `the bad example of ${id}`, text: SYCL_INCLUDES + bad, options: {} })),
  ...CASES.map(({ name, text, flags }) => {
    const { build, analysis } = parseInvocation("check", GivenOptions.parse(flags));
    return { name, text, options: { ...build, ...analysis } };
  }),
];

function tally(diagnostics) {
  const counts = {};
  for (const { rule } of diagnostics) counts[rule] = (counts[rule] ?? 0) + 1;
  return counts;
}

test.each(SOURCES)("each fix in $name removes its diagnostic and adds no fault", async ({ text, options }) => {
  const before = await checkSource(text, options);
  for (const diagnostic of before.diagnostics) {
    for (const { title, edits } of diagnostic.fixes ?? []) {
      const after = await checkSource(applyEdits(text, edits), options);
      // A design that could not run before may now earn advice, which is no fault.
      const ranBefore = before.designs[0].simulation?.outcome === "completed";
      const left = tally(
        after.diagnostics.filter(
          ({ rule, severity }) => ranBefore || severity !== "info" || rule === diagnostic.rule || rule === "analysis-incomplete",
        ),
      );
      const allowed = tally(before.diagnostics.filter((other) => other !== diagnostic));
      expect(
        Object.keys(left).filter((rule) => left[rule] > (allowed[rule] ?? 0)),
        title,
      ).toEqual([]);
    }
  }
});

test.each([
  "fence-missing",
  "fence-order",
  "fence-scope",
  "fence-scope-system",
  "deadlock-capacity",
  "pipe-undersized",
  "host-pipe-missing-queue",
  "host-pipe-queue-in-kernel",
  "memory-attribute-argument",
  "memory-attribute-conflict",
  "attribute-unknown",
])("%s, whose cure is mechanical, has a fix", async (id) => {
  const { diagnostics } = await checkSource(SYCL_INCLUDES + RULES.find((rule) => rule.id === id).bad);
  expect(diagnostics.find(({ rule }) => rule === id).fixes.length).toBeGreaterThan(0);
});
