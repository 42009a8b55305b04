import { defineRule, type Finding } from "../../rule";
import { dropQueue } from "./host-interface";
import { capitalized, launchNote, oncePerPlace, pathTo, spanOf } from "../wording";

export const hostPipeQueueInKernel = defineRule({
  id: "host-pipe-queue-in-kernel",
  severity: "error",
  stage: "connection",
  summary: "A kernel makes the host form of a pipe call.",
  why: "A queue is a host object, which a kernel can neither capture nor use. A kernel calls a pipe without one.",
  bad: `using Out = sycl::ext::intel::experimental::pipe<class OutId, int, 8>;

int main() {
  sycl::queue q;
  q.single_task<class Source>([=] { Out::write(q, 7); });
  Out::read(q);
  q.wait();
}`,
  good: `using Out = sycl::ext::intel::experimental::pipe<class OutId, int, 8>;

int main() {
  sycl::queue q;
  q.single_task<class Source>([=] { Out::write(7); });
  Out::read(q);
  q.wait();
}`,
  check({ design, textOf }) {
    const findings: Finding[] = [];
    for (const pipe of design.pipes) {
      for (const use of pipe.uses.filter(({ side, call }) => side !== "host" && call.form === "host")) {
        const alsoOnHost = pipe.uses.some((other) => other.side === "host" && other.call === use.call);
        const edit = alsoOnHost ? undefined : dropQueue(use.call, textOf);
        const cure = alsoOnHost ? "The host runs this code too, so the kernel needs a version of its own." : "Drop the queue argument.";
        findings.push({
          at: spanOf(use),
          message: `${capitalized(use.side)} ${use.call.direction}s ${pipe.name} with a queue, which only the host may do. ${cure}`,
          related: [...pathTo(use), ...launchNote(use.side)],
          fixes: edit && [{ title: "Drop the queue argument", edits: [edit] }],
          pipes: [pipe],
        });
      }
    }
    return oncePerPlace(findings);
  },
});
