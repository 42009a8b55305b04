import type { Checkpoint } from "../../base/cancellation";
import type { Problem } from "../../base/problem";
import type { Loop } from "../../ir/code";

/** What the passes over one kernel share. */
export interface Effort {
  /** Statements that may still be evaluated before inlining stops. */
  steps: number;
  /** Whether this pass left a loop rolled against its pragma, for want of a constant. */
  lacksTripCount: boolean;
  /** Loops that proved too large to write out. */
  keptRolled: WeakSet<Loop>;
  problems: Problem[];
  checkpoint: Checkpoint;
}
