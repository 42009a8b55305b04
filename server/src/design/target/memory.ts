// How long global memory takes to answer: as the compiler schedules it, and on the board.
import type { Target } from "./target";

export interface MemoryLatency {
  scheduled: number;
  real: number;
}

/** The compiler allows for the worst case. This is the median ratio of a scheduled II to the cycles that a board took. */
export const SCHEDULED_OVER_REAL = 2.8;
/** Of the time for a load and then a store that is waited for. */
const SHARE_OF_LOAD = 0.72;

export function memoryLatencyOf({ device, board, clockMHz }: Target): Record<"load" | "store", MemoryLatency> {
  const load = board?.burstLoad ?? device.burstLoad;
  const store = board?.burstStore ?? device.burstStore;
  const measured = board?.readModifyWriteNanoseconds;
  const both = measured === undefined ? (load + store) / SCHEDULED_OVER_REAL : (measured * clockMHz) / 1000;
  return { load: { scheduled: load, real: both * SHARE_OF_LOAD }, store: { scheduled: store, real: both * (1 - SHARE_OF_LOAD) } };
}
