import { sumOf } from "../base/collections";
import type { Design, Kernel } from "../design/model";
import type { Target } from "../design/target/target";
import type { KernelTiming, LoopTiming } from "../design/timing/model";
import type { Loop } from "../ir/code";
import type { KernelSchedule, LoopSchedule, Schedule } from "./model";

/** The share of the peak that streams of loads and stores reach together. */
const REACHABLE_BANDWIDTH = 0.75;

function bytesPerCycleOf({ board, clockMHz }: Target): number {
  return board ? (REACHABLE_BANDWIDTH * board.peakMBps) / clockMHz : Infinity;
}

function scheduleLoop(timing: LoopTiming, bytesPerCycle: number, tried: number | undefined): LoopSchedule {
  const { unroll, entryCycles, concurrency, overlapsPrevious, expectedLatency: latency } = timing;
  const memoryBytes = sumOf(timing.loadStoreUnits, ({ busBytes }) => busBytes);
  const interval = Math.max(tried ?? timing.interleavedIi ?? timing.expectedII, memoryBytes / bytesPerCycle);
  const drainCycles = timing.drains ? Math.max(0, Math.round(latency - interval)) : 0;
  return { interval, unroll, entryCycles, latency, drainCycles, concurrency, overlapsPrevious, memoryBytes };
}

function scheduleKernel({ definition }: Kernel, timing: KernelTiming, { board, clockMHz }: Target): KernelSchedule {
  const { kind, invocationCapacity, responseCapacity } = definition;
  const launchCycles = board && kind !== "task" ? Math.round(board.launchMicroseconds * clockMHz) : 0;
  return { launchCycles, latency: timing.expectedLatency, launchInterval: timing.launchInterval, invocationCapacity, responseCapacity };
}

/** `intervals` are IIs that a what-if run tries. */
export function scheduleOf(design: Design, intervals?: ReadonlyMap<Loop, number>): Schedule {
  const { target, timings, kernelTimings } = design;
  const bytesPerCycle = bytesPerCycleOf(target);
  return {
    loops: new Map([...timings].map(([loop, timing]) => [loop, scheduleLoop(timing, bytesPerCycle, intervals?.get(loop))])),
    stages: new Map([...timings.values(), ...kernelTimings.values()].flatMap(({ stages }) => [...stages])),
    kernels: new Map([...kernelTimings].map(([kernel, timing]) => [kernel, scheduleKernel(kernel, timing, target)])),
    builtDepths: design.vendorReport?.builtDepths ?? new Map(),
    bytesPerCycle,
    ports: new Map([...design.portIntervals].map(([pipe, interval]) => [pipe, { interval }])),
    clockMHz: target.clockMHz,
  };
}
