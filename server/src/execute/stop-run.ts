import type { Origin } from "./steps/model";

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
    readonly failure: boolean,
    readonly origin: Origin,
  ) {
    super("The program exits.");
  }
}

/** Throws anything that is no reason for a run to stop. */
export function asStop(error: unknown): StopRun {
  if (error instanceof StopRun) return error;
  if (error instanceof RangeError && /call stack/.test(error.message))
    return new StopRun("The host's calls nest deeper than the simulator follows.", false);
  if (error instanceof WebAssembly.RuntimeError && /memory access/.test(error.message))
    return new StopRun("The program reads or writes memory outside all of its objects.", false);
  throw error;
}
