import { defineRule, type Finding } from "../../rule";
import { addQueue, hasHostInterface } from "./host-interface";
import { oncePerPlace, pathTo, spanOf } from "../wording";

export const hostPipeMissingQueue = defineRule({
  id: "host-pipe-missing-queue",
  severity: "error",
  stage: "connection",
  summary: "Host code makes the kernel form of a pipe call.",
  why:
    "The host reaches a pipe through a queue, which is the first argument of its calls. The form without one compiles, and throws " +
    "when it runs on the host.",
  bad: `using Out = sycl::ext::intel::experimental::pipe<class OutId, int, 8>;

int main() {
  sycl::queue q;
  q.single_task<class Source>([] { Out::write(7); });
  Out::read();
  q.wait();
}`,
  good: `using Out = sycl::ext::intel::experimental::pipe<class OutId, int, 8>;

int main() {
  sycl::queue q;
  q.single_task<class Source>([] { Out::write(7); });
  Out::read(q);
  q.wait();
}`,
  check({ design, textOf }) {
    const findings: Finding[] = [];
    for (const pipe of design.pipes.filter(hasHostInterface)) {
      for (const use of pipe.uses.filter(({ side, call }) => side === "host" && call.form === "kernel")) {
        const alsoInKernel = pipe.uses.some((other) => other.side !== "host" && other.call === use.call);
        const edit = alsoInKernel ? undefined : addQueue(use.call, textOf);
        const cure = alsoInKernel
          ? "Kernels run this code too, so the host needs a version of its own."
          : "Pass the queue as the first argument.";
        findings.push({
          at: spanOf(use),
          message: `The host ${use.call.direction}s ${pipe.name} without a queue, which only a kernel may do. ${cure}`,
          related: pathTo(use),
          fixes: edit && [{ title: `Pass ${use.call.queueInScope}`, edits: [edit] }],
          pipes: [pipe],
        });
      }
    }
    return oncePerPlace(findings);
  },
});
