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

/** Statements that one pass over one kernel may evaluate, and that the first passes over all kernels may together. */
const KERNEL_STEPS = 600_000;
const DESIGN_STEPS = 2_000_000;
/** What a kernel gets even when the others have used up the design's share. */
const MINIMUM_STEPS = 2_000;

/** The work cap that the kernels of one design share. */
export class StepBudget {
  /** What the last kernel took. Any allowance that covers its largest pass gives the same code. */
  latest = { firstPass: 0, largestPass: 0 };

  constructor(public remaining: number = DESIGN_STEPS) {}

  /** For each pass over the next kernel. */
  get allowance(): number {
    return Math.max(MINIMUM_STEPS, Math.min(KERNEL_STEPS, this.remaining));
  }

  charge(steps: StepBudget["latest"]): void {
    this.latest = steps;
    this.remaining -= steps.firstPass;
  }
}
