import { rangeOf, startOf } from "../../../base/offsets";
import { spelling } from "../../../base/source-text";
import { DEFAULT_RUN_OPTIONS } from "../../../simulate/run";
import { defineRule, type Finding } from "../../rule";
import { hostUsesOf } from "./host-interface";
import { testBenchExample } from "./test-bench-example";
import { notesOn, oncePerPlace } from "../wording";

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
  bad: testBenchExample("launch", 64),
  good: testBenchExample("input", 64),
  check({ design, simulation, textOf }) {
    const findings: Finding[] = [];
    for (const pipe of design.pipes) {
      const traffic = simulation?.run.traffic.get(pipe);
      const [kernel] = pipe.readers;
      const [write] = hostUsesOf(pipe);
      if (!traffic || !write || !kernel || kernel === "host" || simulation?.run.outcome !== "completed") continue;
      // A header may go ahead; a host that has filled half of the pipe has done what a board allows.
      const isFed = 2 * traffic.writesBeforeLaunch >= Math.min(traffic.writes, Math.max(1, pipe.definition.capacity));
      // A run feeds a port at full rate, but the vendor's simulation waits for the test bench.
      const cycles = simulation.run.kernels.get(kernel)?.cycles ?? 0;
      const isPort = simulation.options.hostCallCycles === 0;
      const waiting = isPort ? 1 - cycles / (traffic.writes * DEFAULT_RUN_OPTIONS.hostCallCycles) : traffic.readerStall;
      if (isFed || traffic.writes < 2 || waiting < STARVED) continue;
      // The launch spans the kernel's whole body; only its head is marked.
      const launch = kernel.definition.span;
      const headLength = spelling(launch, { textOf }).search(/[(\r\n]/);
      findings.push({
        at: headLength > 0 ? { ...rangeOf(launch), end: startOf(launch) + headLength } : launch,
        message:
          `${kernel.name} is launched before the host writes ${traffic.writesBeforeLaunch > 0 ? "most of " : ""}${pipe.name}, and waits for it ${Math.round(waiting * 100)}% of the time${isPort ? " in the vendor's simulation, at an estimate" : ""}. ` +
          "To measure the kernel and not the host, write the input before the launch.",
        related: notesOn(write),
        pipes: [pipe],
      });
    }
    return oncePerPlace(findings);
  },
});
