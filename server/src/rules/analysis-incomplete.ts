import { withCommas } from "../base/english";
import { startOf } from "../base/offsets";
import type { Problem } from "../base/problem";
import { defineRule, type Finding } from "./rule";

/** A file of another language would otherwise give a note on every line. */
const MOST_NOTES = 50;

/** What decides the verdicts comes first, so that the cap never hides it. */
function rank(problem: Problem): number {
  if (problem.kind === "limit" || problem.kind === "project" || problem.kind === "missing-header") return 0;
  return problem.hidesDesign ? 1 : 2;
}

export function findingsOf(problems: readonly Problem[]): Finding[] {
  const distinct = new Map(problems.map((problem) => [`${problem.span.file}:${startOf(problem.span)}:${problem.message}`, problem]));
  const ranked = [...distinct.values()].sort((a, b) => rank(a) - rank(b));
  const findings = ranked.slice(0, MOST_NOTES).map((problem) => ({ at: problem.span, message: problem.message }));
  if (ranked.length > MOST_NOTES) {
    const rest = withCommas(ranked.length - MOST_NOTES);
    findings.push({ at: ranked[MOST_NOTES].span, message: `This part was skipped too. Notes like this one that are not shown: ${rest}.` });
  }
  return findings;
}

export const analysisIncomplete = defineRule({
  id: "analysis-incomplete",
  severity: "info",
  stage: "static",
  summary: "A header is missing, a construct is not understood or a limit was reached.",
  why:
    "PipeLens skips what it cannot read and checks the rest. If the skipped part could launch a kernel or call a pipe, " +
    "it reports no missing pipe end and no hang, since either might be a false alarm. The note says what was skipped: " +
    "add the include folder, define the macro or finish the line to get the full analysis back.",
  bad: `#include "generated_sizes.hpp"

int main() {
  sycl::queue q;
  q.single_task<class Idle>([=] {}).wait();
}`,
  good: `int main() {
  sycl::queue q;
  q.single_task<class Idle>([=] {}).wait();
}`,
  check: ({ design }) => findingsOf(design.problems),
});
