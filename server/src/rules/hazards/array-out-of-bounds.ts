import { distinctBy } from "../../base/collections";
import { endOf, spanKey, startOf } from "../../base/offsets";
import { withCommas } from "../../base/english";
import { isSameSpan } from "../../base/span";
import { hazardsOf, type StrayAccess } from "../../design/probe/hazards";
import { chainNotes, userSpanOf } from "../../design/sites";
import type { Place } from "../../ir/code";
import { forEachExpression, forEachStatement } from "../../ir/walk";
import type { OutOfBounds } from "../../simulate/run";
import { kernelExample } from "../attributes/examples";
import { defineRule, type Finding } from "../rule";

const CONSEQUENCE = "The compiler lets that pass, and the hardware then touches another element or drops the access.";

function example(length: number): string {
  return kernelExample(`int sums[${length}];
#pragma unroll
for (int i = 0; i <= 4; i++) sums[i] = data[2 * i] + data[2 * i + 1];
data[0] = sums[data[1] & 3];`);
}

function indexesArrayOf(length: number, place: Place): boolean {
  if (!("base" in place)) return false;
  return (place.base.type.kind === "array" && place.base.type.length === length) || indexesArrayOf(length, place.base);
}

/** Whether the access may be a load whose value is assigned. A run does not follow what becomes of that. */
function mayDropValue({ kernel, span, length }: OutOfBounds): boolean {
  let loads = false;
  forEachStatement(kernel.flat.body, (statement) => {
    if ((statement.kind !== "assign" && statement.kind !== "declare") || !isSameSpan(statement.span, span)) return;
    forEachExpression(statement, (part) => (loads ||= part.kind === "load" && indexesArrayOf(length, part.place)));
  });
  return loads;
}

export const arrayOutOfBounds = defineRule({
  id: "array-out-of-bounds",
  severity: "warning",
  stage: "static",
  summary: "A kernel's index lies outside its array.",
  why:
    "On-chip memory has no bounds: the index loses its high bits, or the compiler removes code around the access. The emulator may " +
    "well give the right answer. PipeLens reports an index that follows from constants and loop counters, outside any branch on data, " +
    "or one that occurs in a run without guesses. In a long loop, the static check looks at the first rounds, the last, and those in " +
    "which an index would leave its array if it kept its initial stride. A load whose value is dropped, as in the dummy iterations of " +
    "a triangular loop, does not count.",
  bad: example(4),
  good: example(5),
  check({ design }) {
    const findings = new Map<string, Finding>();
    for (const kernel of design.kernels) {
      for (const { span, via, name, stores, index, length } of hazardsOf(design, kernel).strays) {
        if (findings.has(spanKey(span))) continue;
        const deed = `${stores ? "stores to" : "loads"} element ${withCommas(index)} of ${name}, which has ${withCommas(length)}`;
        findings.set(spanKey(span), { at: span, message: `${kernel.name} ${deed}. ${CONSEQUENCE}`, related: chainNotes(span, via) });
      }
    }
    return findings.values();
  },
  checkRun({ design, simulation }) {
    const { outOfBounds, assumptions } = simulation!.run;
    if (assumptions.some(({ blocksVerdicts }) => blocksVerdicts)) return [];
    return distinctBy(outOfBounds, (access) => spanKey(userSpanOf(access))).flatMap((access): Finding[] => {
      const { kernel, via, index, length } = access;
      const at = userSpanOf(access);
      const isKnown = ({ span }: StrayAccess): boolean => span.file === at.file && startOf(span) < endOf(at) && startOf(at) < endOf(span);
      if (hazardsOf(design, kernel).strays.some(isKnown)) return [];
      const deed = `In the simulated run, ${kernel.name} uses element ${withCommas(index)} of an array that has ${withCommas(length)}.`;
      const related = chainNotes(at, via);
      if (!mayDropValue(access)) return [{ at, related, message: `${deed} ${CONSEQUENCE}` }];
      return [{ at, related, severity: "info", message: `${deed} That is harmless only if the loaded value is dropped.` }];
    });
  },
});
