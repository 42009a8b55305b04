import type { Loop } from "../ir/code";
import type { LoopSchedule, Schedule } from "../schedule/model";

/** For a loop that the schedule could not be found for. */
const ONE_PER_CYCLE: LoopSchedule = {
  interval: 1,
  unroll: 1,
  entryCycles: 0,
  latency: 0,
  drainCycles: 0,
  concurrency: 1,
  overlapsPrevious: false,
  memoryBytes: 0,
};

export function loopScheduleOf(schedule: Schedule, loop: Loop): LoopSchedule {
  return schedule.loops.get(loop) ?? ONE_PER_CYCLE;
}

/** The same rates, in pipelines without depth. */
export function withoutLatency(schedule: Schedule): Schedule {
  return {
    ...schedule,
    loops: new Map([...schedule.loops].map(([loop, own]) => [loop, { ...own, latency: 0, drainCycles: 0 }])),
    stages: new Map(),
    kernels: new Map([...schedule.kernels].map(([kernel, own]) => [kernel, { ...own, latency: 0 }])),
  };
}
