import { defineRule, type Finding } from "../rule";
import { hostUsesOf } from "./host-interface";
import { notesOn, oncePerPlace } from "./wording";

/** The share of its time that a kernel must wait for the note to be worth reading. */
const STARVED = 0.25;

export const hostPipeLaunchOrder = defineRule({
  id: "host-pipe-launch-order",
  severity: "info",
  stage: "run",
  summary: "A kernel is launched before the host has written its input, and starves.",
  why:
    "The host is far slower than a kernel. A test bench that writes its input first lets the simulation feed one word per cycle, " +
    "and so shows the kernel's real speed.",
  bad: `using In = sycl::ext::intel::experimental::pipe<class InId, int, 64>;

int main() {
  sycl::queue q;
  q.single_task<class Sum>([] { for (int i = 0; i < 64; i++) In::read(); });
  for (int i = 0; i < 64; i++) In::write(q, i);
  q.wait();
}`,
  good: `using In = sycl::ext::intel::experimental::pipe<class InId, int, 64>;

int main() {
  sycl::queue q;
  for (int i = 0; i < 64; i++) In::write(q, i);
  q.single_task<class Sum>([] { for (int i = 0; i < 64; i++) In::read(); });
  q.wait();
}`,
  check({ design, simulation }) {
    const findings: Finding[] = [];
    for (const pipe of design.pipes) {
      const traffic = simulation?.run.traffic.get(pipe);
      const [kernel] = pipe.readers;
      const [write] = hostUsesOf(pipe);
      if (!traffic || !write || !kernel || kernel === "host" || simulation?.run.outcome !== "completed") continue;
      if (traffic.writesBeforeLaunch > 0 || traffic.writes < 2 || traffic.readerStall < STARVED) continue;
      findings.push({
        at: kernel.definition.span,
        message:
          `${kernel.name} is launched before the host writes ${pipe.name}, and waits for it ${Math.round(traffic.readerStall * 100)}% of the time. ` +
          "To measure the kernel and not the host, write the input before the launch.",
        related: notesOn(write),
        pipes: [pipe],
      });
    }
    return oncePerPlace(findings);
  },
});
