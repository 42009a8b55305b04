// What a design's report amounts to, for gates, comparisons and sweeps.
import { maxBy, sumOf } from "../base/collections";
import type { Design, Kernel, Memory } from "./report";

export type Verdict = "completed" | "deadlock" | "livelock" | "guessed" | "inconclusive" | "not-simulated" | "does-not-compile";

export function verdictOf({ simulation, buildStop }: Design): Verdict {
  if (buildStop) return "does-not-compile";
  if (!simulation) return "not-simulated";
  return simulation.guessed && simulation.outcome !== "inconclusive" ? "guessed" : simulation.outcome;
}

export function isHang(verdict: Verdict): boolean {
  return verdict === "deadlock" || verdict === "livelock";
}

/** Whether it is known if the design ends. */
export function isSettled(verdict: Verdict): boolean {
  return verdict === "completed" || isHang(verdict);
}

export function busyCyclesOf({ activity }: Kernel): number {
  return activity ? activity.cycles - activity.starvedCycles - activity.blockedCycles : 0;
}

/** The kernel that sets the pace, by its short name, or the host. Where nothing stalls, that is the busiest. */
export function bottleneckOf({ simulation, kernels }: Design): string | undefined {
  const side = simulation?.bottleneck?.side ?? (kernels.length > 0 ? maxBy(kernels, busyCyclesOf).name : undefined);
  return kernels.find(({ name }) => name === side)?.shortName ?? side;
}

function builtBitsOf({ bits, replicates = 1, privateCopies = 1 }: Memory): number {
  return bits * replicates * privateCopies;
}

/** Of its arrays, with every copy, and of its pipes. */
export function memoryBitsOf({ memories, pipes }: Design): number {
  return sumOf(memories, builtBitsOf) + sumOf(pipes, ({ bits, capacity }) => bits * Math.max(1, capacity));
}
