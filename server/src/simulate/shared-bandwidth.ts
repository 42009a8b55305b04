// Shares the board's bandwidth among kernels that run at the same time. A loop's schedule allows only for its own traffic.
import { groupBy, sumOf } from "../base/collections";
import type { Kernel } from "../design/model";
import type { Loop } from "../ir/code";
import type { Schedule } from "../schedule/model";
import type { Run } from "./run";

/** From the start of a kernel's first launch to the end of its last. */
export interface Lifetime {
  start: number;
  end: number;
}

/** A smaller excess is not worth another run. */
const LEAST_EXCESS = 1.02;

/**
 * The intervals that slow each loop to its kernel's share, for a run in which kernels together asked for more than there is.
 * A kernel's traffic is taken to be spread evenly over its lifetime, and all are held back in proportion.
 */
export function intervalsUnderContention(run: Run, lifetimes: ReadonlyMap<Kernel, Lifetime>, schedule: Schedule): Map<Loop, number> {
  const streams = run.loops.flatMap(({ kernel, loop, iterations = 0 }) => {
    const own = schedule.loops.get(loop);
    return own && own.memoryBytes > 0 && own.unroll < Infinity
      ? [{ kernel, loop, own, bytes: (own.memoryBytes * iterations) / own.unroll }]
      : [];
  });
  const users = [...groupBy(streams, ({ kernel }) => kernel)].flatMap(([kernel, loops]) => {
    const { start = 0, end = 0 } = lifetimes.get(kernel) ?? {};
    return end > start ? [{ start, end, loops, rate: sumOf(loops, ({ bytes }) => bytes) / (end - start) }] : [];
  });
  const intervals = new Map<Loop, number>();
  for (const { start, end, loops, rate } of users) {
    const asked = sumOf(users, (other) => other.rate * Math.max(0, Math.min(end, other.end) - Math.max(start, other.start)));
    const excess = asked / (end - start) / schedule.bytesPerCycle;
    if (excess < LEAST_EXCESS || rate === 0) continue;
    for (const { loop, own } of loops) {
      const interval = (own.memoryBytes * excess) / rate;
      if (interval > own.interval) intervals.set(loop, interval);
    }
  }
  return intervals;
}
