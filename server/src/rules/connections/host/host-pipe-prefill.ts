import { withCommas } from "../../../base/english";
import { hasHandshake, isRegister } from "../../../design/protocol";
import { defineRule, type Finding } from "../../rule";
import { capacityFix } from "../../runs/room";
import { hostUsesOf } from "./host-interface";
import { testBenchExample } from "./test-bench-example";
import { declarationNote, launchNote, nameOf, oncePerPlace, pathTo, spanOf } from "../wording";

export const hostPipePrefill = defineRule({
  id: "host-pipe-prefill",
  severity: "info",
  stage: "run",
  summary: "The host writes more than a pipe's capacity before it launches the reader.",
  why:
    "The emulator and the simulator buffer a host pipe without bound. On a board the write blocks once the pipe is full, and the " +
    "launch that would drain it never comes. A design that is built for a device and no board is an IP component. Its test bench is " +
    "meant to write its input first, so it gets no note.",
  bad: testBenchExample("input", 8),
  good: testBenchExample("input", 64),
  check(context) {
    const { design, simulation } = context;
    if (design.target.isKnownIpFlow) return [];
    const findings: Finding[] = [];
    for (const pipe of design.pipes) {
      const words = simulation?.run.traffic.get(pipe)?.writesBeforeLaunch ?? 0;
      const { capacity, capacityKnown } = pipe.definition;
      const [kernel] = pipe.readers;
      const [write] = hostUsesOf(pipe);
      if (pipe.kind !== "host-to-kernel" || !write || !kernel || !capacityKnown || words <= Math.max(1, capacity)) continue;
      // Without a handshake the host never blocks, and a register has no capacity to raise.
      if (!hasHandshake(pipe) || isRegister(pipe)) continue;
      const fix = capacityFix(new Map([[pipe, words]]), context);
      findings.push({
        at: spanOf(write),
        message:
          `The host writes ${withCommas(words)} words to ${pipe.name} before it launches ${nameOf(kernel)}, but the capacity is ${capacity}. ` +
          "That works in simulation; on a board the host would block. Raise the capacity, or launch first.",
        related: [...pathTo(write), ...launchNote(kernel), declarationNote(pipe)],
        fixes: fix && [fix],
        pipes: [pipe],
      });
    }
    return oncePerPlace(findings);
  },
});
