import type { Origin } from "../code/model";

/** Thrown when a run cannot go on. `capped` says that more effort would get further. */
export class StopRun extends Error {
  constructor(
    reason: string,
    readonly capped: boolean,
  ) {
    super(reason);
  }
}

/** Thrown by `exit`, `abort` and `throw` in the simulated program. */
export class ProgramExit extends Error {
  constructor(
    readonly time: number,
    readonly origin: Origin,
  ) {
    super("The program exits.");
  }
}
