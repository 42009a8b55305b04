import { ignoresFlag } from "../../../design/flow/flag-use";
import { chainNotes, userSpanOf } from "../../../design/sites";
import { defineRule, type Finding } from "../../rule";
import { callsToCheck } from "./non-blocking-calls";
import { capitalized, oncePerPlace } from "../wording";

export const pipeUncheckedWrite = defineRule({
  id: "pipe-unchecked-write",
  severity: "info",
  stage: "static",
  summary: "The flag of a non-blocking write is ignored.",
  why:
    "A non-blocking write to a full pipe drops its word. That suits a signal that may be lost; for data, test the flag and try " +
    "again, or use the blocking form. A write to a port without a ready signal never fails.",
  bad: `using Data = sycl::ext::intel::pipe<class DataId, int, 4>;

int main() {
  sycl::queue q;
  q.single_task<class Source>([] {
    bool sent;
    Data::write(1, sent);
  });
  q.single_task<class Sink>([] { Data::read(); });
  q.wait();
}`,
  good: `using Data = sycl::ext::intel::pipe<class DataId, int, 4>;

int main() {
  sycl::queue q;
  q.single_task<class Source>([] {
    bool sent = false;
    while (!sent) Data::write(1, sent);
  });
  q.single_task<class Sink>([] { Data::read(); });
  q.wait();
}`,
  check(context) {
    const findings: Finding[] = [];
    for (const [{ side, pipe, call, outline }, budget] of callsToCheck(context, "write")) {
      if (!ignoresFlag(call, outline, budget)) continue;
      findings.push({
        at: userSpanOf(call),
        message:
          `${capitalized(side)} never looks at the flag of this write, so the word is lost whenever ${pipe.name} is full. ` +
          "Test the flag and try again, or make the write blocking.",
        related: chainNotes(call.span, call.via),
        pipes: [pipe],
      });
    }
    return oncePerPlace(findings);
  },
});
