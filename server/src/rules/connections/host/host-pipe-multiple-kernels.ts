import { defineRule, type Finding } from "../../rule";
import { hostUsesOf } from "./host-interface";
import { firstUsePerKernel, listOf, nameOf, notesOn, notesOnRivals, oncePerPlace, spanOf } from "../wording";

export const hostPipeMultipleKernels = defineRule({
  id: "host-pipe-multiple-kernels",
  severity: "error",
  stage: "connection",
  backEndOnly: true,
  summary: "More than one kernel calls a host pipe.",
  why: "A host pipe joins the host to exactly one kernel.",
  bad: `using In = sycl::ext::intel::experimental::pipe<class InId, int, 8>;

int main() {
  sycl::queue q;
  In::write(q, 1);
  In::write(q, 2);
  q.single_task<class First>([] { In::read(); });
  q.single_task<class Second>([] { In::read(); });
  q.wait();
}`,
  good: `using InFirst = sycl::ext::intel::experimental::pipe<class InFirstId, int, 8>;
using InSecond = sycl::ext::intel::experimental::pipe<class InSecondId, int, 8>;

int main() {
  sycl::queue q;
  InFirst::write(q, 1);
  InSecond::write(q, 2);
  q.single_task<class First>([] { InFirst::read(); });
  q.single_task<class Second>([] { InSecond::read(); });
  q.wait();
}`,
  check({ design }) {
    const findings: Finding[] = [];
    for (const pipe of design.pipes) {
      const [hostUse] = hostUsesOf(pipe);
      const uses = firstUsePerKernel(pipe.uses);
      if (!hostUse || uses.length < 2) continue;
      findings.push({
        at: spanOf(uses[1]),
        message:
          `${listOf(uses.map((use) => nameOf(use.side)))} ${uses.length > 2 ? "all" : "both"} call the host pipe ${pipe.name}, ` +
          "and the compiler allows one kernel. Give each its own host pipe, or let one pass the words on.",
        related: [...notesOnRivals(uses[1], uses), ...notesOn(hostUse)],
        pipes: [pipe],
      });
    }
    return oncePerPlace(findings);
  },
});
