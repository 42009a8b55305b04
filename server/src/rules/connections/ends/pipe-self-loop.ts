import { defineRule, type Finding } from "../../rule";
import { capitalized, notesOn, oncePerPlace, pathTo, spanOf } from "../wording";

export const pipeSelfLoop = defineRule({
  id: "pipe-self-loop",
  severity: "info",
  stage: "static",
  summary: "One kernel holds both ends of a pipe.",
  why:
    "This is legal, but the compiler must keep the calls in order, which can slow the loop, and the kernel hangs if it fills the " +
    "pipe before it reads. A local array or shift register does the same job.",
  bad: `using Delay = sycl::ext::intel::pipe<class DelayId, int, 4>;

int main() {
  sycl::queue q;
  q.single_task<class Worker>([] { Delay::write(1); Delay::read(); });
  q.wait();
}`,
  good: `using Delay = sycl::ext::intel::pipe<class DelayId, int, 4>;

int main() {
  sycl::queue q;
  q.single_task<class Source>([] { Delay::write(1); });
  q.single_task<class Sink>([] { Delay::read(); });
  q.wait();
}`,
  check({ design }) {
    const findings: Finding[] = [];
    for (const pipe of design.pipes) {
      if (pipe.kind !== "kernel" || pipe.readers.length !== 1 || pipe.writers.length !== 1 || pipe.readers[0] !== pipe.writers[0]) continue;
      const [read, write] = (["read", "write"] as const).map((direction) => pipe.uses.find((use) => use.call.direction === direction)!);
      findings.push({
        at: spanOf(read),
        message: `${capitalized(read.side)} holds both ends of ${pipe.name}, which is legal but may be slow. A local array is usually faster.`,
        related: [...pathTo(read), ...notesOn(write)],
        pipes: [pipe],
      });
    }
    return oncePerPlace(findings);
  },
});
