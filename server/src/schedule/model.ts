// All that the timing machine knows of the hardware: plain numbers, in cycles, from an estimate or from the vendor's report.
import type { Kernel, Pipe } from "../design/model";
import type { Loop, PipeCall } from "../ir/code";

export interface LoopSchedule {
  /**
   * Cycles from the start of one iteration to the next if nothing stalls. It allows for interleaving, for the real latency of memory,
   * and for the bandwidth that this loop would get alone. It may be fractional, and is at least 1.
   */
  interval: number;
  /** Rounds of the IR loop in one iteration; `Infinity` for a fully unrolled loop that was not written out, which takes no time. */
  unroll: number;
  /** Lost each time that the loop is entered. */
  entryCycles: number;
  /** From the start of an iteration to its end, without inner loops. No call of the loop has a later stage. */
  latency: number;
  /**
   * Added to the clock each time that the loop is left: what is left of its last iteration, if what follows must wait for it.
   * 0 for an inner loop whose runs follow each other through the pipeline.
   */
  drainCycles: number;
  /** For a loop around several loops: the iterations in flight, each inner loop working on another. 1 runs them in turn. */
  concurrency: number;
  /** It runs side by side with the loop before it. */
  overlapsPrevious: boolean;
  /** What an iteration takes of `Schedule.bytesPerCycle`, with the bytes that its access patterns waste. */
  memoryBytes: number;
}

export interface KernelSchedule {
  /** From the moment that its command may start to its first cycle. It is no part of the kernel's own cycles. */
  launchCycles: number;
  /** The depth of its code outside loops; for a pipelined kernel, of its last loop too. */
  latency: number;
  /** Present if its launches overlap: the least cycles between two starts. */
  launchInterval?: number;
  /** For a task: the calls of `async` that can wait to start, and the results that can wait for `get`. Absent means no limit. */
  invocationCapacity?: number;
  responseCapacity?: number;
}

/** The outside end of a host pipe, an I/O pipe or a port. */
export interface PortSchedule {
  /** The least cycles between two words. It may be fractional, and is at least 1. */
  interval: number;
}

export interface Schedule {
  /** Every loop of every flat kernel. */
  loops: ReadonlyMap<Loop, LoopSchedule>;
  /**
   * The cycles from the start of an iteration of a call's innermost loop (or of its kernel) to the call; absent means 0.
   * A call that is held up by n cycles holds up the start of the next iteration by n.
   */
  stages: ReadonlyMap<PipeCall, number>;
  kernels: ReadonlyMap<Kernel, KernelSchedule>;
  /** Words that a pipe holds as built, where the vendor's report gives that. Hangs are still judged at the declared capacity. */
  builtDepths: ReadonlyMap<Pipe, number>;
  /** What global memory delivers to all kernels together; `Infinity` without a board. */
  bytesPerCycle: number;
  /** Those whose rate the user gave. Any other moves a word a cycle. */
  ports: ReadonlyMap<Pipe, PortSchedule>;
  clockMHz: number;
}
