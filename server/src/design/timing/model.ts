import type { Span } from "../../base/span";

export interface LoopTiming {
  /** Cycles between the starts of two iterations of the unrolled loop, if nothing stalls. */
  ii: number;
  cause: "none" | "attribute" | "assumed" | "dependence" | "pipe-calls" | "memory-ports" | "exit-condition" | "not-pipelined";
  /** For the hover, in the user's names: `sum is carried through a double add (12 cycles)`. */
  reason: string;
  causeSpan?: Span;
  /**
   * Present if other iterations of the enclosing loop fill this loop's idle cycles: what an iteration then costs, below `ii`.
   * Only a loop without pipe calls has it.
   */
  interleavedIi?: number;
  /** Rounds of the IR loop in one hardware iteration; `Infinity` for a fully unrolled loop that was not written out. */
  unroll: number;
  /** Cycles lost each time that the loop is entered, beyond its iterations. */
  entryCycles: number;
  /**
   * For a loop around several loops: how many of its iterations may be in flight, each inner loop working
   * on another. 1 runs them in turn; `Infinity` lets the slowest inner loop alone set the pace.
   */
  concurrency: number;
  /** It needs no result of the loop before it, so hardware runs the two side by side. */
  overlapsPrevious: boolean;
}
