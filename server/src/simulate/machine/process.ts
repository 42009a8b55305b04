import type { Side } from "../../design/model";
import type { Unit } from "./program";

// Numbers, where strings and references would read better: the scheduler stores them many million times a second.
export const IDLE = 0;
export const READY = 1;
export const SCHEDULED = 2;
export const BLOCKED = 3;
/** It has run to its end, and waits for everything earlier to happen. */
export const ENDING = 4;
export const NOBODY = -1;

/** A kernel, a task or a thread of the host. Each has its own clock, and runs ahead until it needs another. */
export class Process {
  time = 0.5;
  /** The work that it may do before it lets others run. */
  fuel = 0;
  stack = new Float64Array(32);
  /** Where the innermost suspended frame starts, and the index of the `Stop` in it. */
  top = 0;
  stop = -1;
  fresh = true;
  /** It can run its unit's anchored variant. */
  anchored = false;
  /** Its place in the agenda: twice its time, plus one if it waits to learn whether a write succeeds. */
  turn = 0.5;
  /** The last turn that it was given: everything before that has happened. */
  settled = -1.5;
  state: typeof IDLE | typeof READY | typeof SCHEDULED | typeof BLOCKED | typeof ENDING = IDLE;
  /** The index of the next process that waits at the same end of a pipe. */
  nextWaiter = NOBODY;
  unit: Unit | undefined = undefined;
  arguments: Float64Array = new Float64Array(0);
  results: Float64Array = new Float64Array(0);
  /** The first address of each procedure's variables, by unit and depth. */
  readonly locals = new Map<number, number>();

  constructor(
    readonly index: number,
    readonly side: Side,
    /** Generated code finds the rest of the machine here. */
    readonly machine: object,
  ) {}

  growStack(size: number): void {
    const larger = new Float64Array(2 * size);
    larger.set(this.stack);
    this.stack = larger;
  }
}
