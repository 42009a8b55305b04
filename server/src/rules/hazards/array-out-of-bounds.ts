import { spanKey } from "../../base/span";
import { withCommas } from "../../base/english";
import { hazardsOf } from "../../design/probe/hazards";
import { chainNotes } from "../../design/sites";
import { kernelExample } from "../attributes/examples";
import { defineRule, type Finding } from "../rule";

const CONSEQUENCE = "The compiler lets that pass, and the hardware then touches another element or drops the access.";

function example(length: number): string {
  return kernelExample(`int sums[${length}];
#pragma unroll
for (int i = 0; i <= 4; i++) sums[i] = data[2 * i] + data[2 * i + 1];
data[0] = sums[data[1] & 3];`);
}

export const arrayOutOfBounds = defineRule({
  id: "array-out-of-bounds",
  severity: "warning",
  stage: "static",
  summary: "A kernel's index lies outside its array.",
  why:
    "On-chip memory has no bounds: the index loses its high bits, or the compiler removes code around the access. The emulator may " +
    "well give the right answer. The index must follow from constants and loop counters, on a path that no data decides. A load " +
    "whose value is dropped, as in the dummy iterations of a triangular loop, does not count.",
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
});
