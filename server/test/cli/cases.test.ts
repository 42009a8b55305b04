// Holds the built command against what each design in test-fixtures/cases says in its comments:
//   // rules: a, b    exactly these rules give errors or warnings, or "none"
//   // allow: c       these may too
//   // flags: ...     more arguments for the command
//   // expect: EXPR   an expression over the report
//   code // here: a   rule a points at this line, itself or by a related location
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { CASES } from "../support/cases";
import { pipelens } from "../support/command";

function namesFor({ diagnostics, designs: [design] }) {
  const pipe = (id) => design.pipes.find((candidate) => new RegExp(`\\b${id}\\b`).test(candidate.id));
  return {
    diagnostics,
    design,
    simulation: design.simulation,
    outcome: design.simulation?.outcome,
    cycles: design.simulation?.cycles,
    pipe,
    traffic: (id) => pipe(id).traffic,
    memory: (name) => design.memories.find((memory) => memory.name === name),
    has: (rule) => diagnostics.some((diagnostic) => diagnostic.rule === rule),
    near: (value, target, tolerance) => Math.abs(value - target) <= tolerance * target,
  };
}

test.each(CASES)("$name", ({ file, text, tagged, flags }) => {
  const { status, stdout, stderr } = pipelens(["check", "--format", "json", file, ...flags]);
  expect(stderr).toBe("");
  const report = JSON.parse(stdout);
  const { diagnostics } = report;
  expect(status).toBe(Number(diagnostics.some(({ severity }) => severity === "error")));
  expect(stdout).not.toMatch(/<library>|internal error/);

  const listed = (tag) =>
    tagged(tag)
      .flatMap((list) => list.split(", "))
      .filter((rule) => rule !== "none");
  const faults = diagnostics.filter(({ rule, severity }) => severity !== "info" && !listed("allow").includes(rule));
  expect(new Set(faults.map(({ rule }) => rule))).toEqual(new Set(listed("rules")));

  for (const [index, line] of text.split("\n").entries()) {
    const rule = /\/\/ here: (\S+)/.exec(line)?.[1];
    const places = diagnostics
      .filter((diagnostic) => diagnostic.rule === rule)
      .flatMap((diagnostic) => [diagnostic, ...diagnostic.related]);
    if (rule)
      expect(
        places.map((place) => place.line),
        rule,
      ).toContain(index + 1);
  }
  for (const expression of tagged("expect")) expect(runInNewContext(expression, namesFor(report)), expression).toBeTruthy();
});
