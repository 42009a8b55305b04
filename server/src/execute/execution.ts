// What compiled code can ask of the run that it is part of.
import type { Guesses } from "./guesses";
import type { Marks } from "./marks";
import type { Memory } from "./memory";
import type { Outside } from "./outside/outside";
import type { Tracking } from "./slice/unknowns";
import type { Step } from "./steps/model";

export interface Execution {
  readonly memory: Memory;
  readonly marks: Marks;
  readonly guesses: Guesses;
  readonly outside: Outside;
  /** The first index outside its array that each step used. */
  readonly outOfBounds: Map<Step, { index: number; length: number }>;
  /** Room for the engine's own state. */
  takeRecord(bytes: number): number;
  /** Called when the fuel has run out. It throws if the run has to stop. */
  refuel(): void;
}

/** Code that does not track unknown values has met one. */
export class NeedsTracking extends Error {
  constructor(readonly tracking: Tracking) {
    super("An unknown value reached code that does not track them.");
  }
}
