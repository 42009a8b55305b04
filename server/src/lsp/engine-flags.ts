// Tunes V8 for an analysis: a great deal of code that runs briefly and allocates a lot.
import { setFlagsFromString } from "node:v8";

/** This V8 optimises hundreds of functions that are nearly done, which on two cores costs a third of the time. Later ones are untried. */
const OPTIMISES_TOO_SOON = process.versions.v8.startsWith("11.");

/** Must run before the worker's heap is made. */
export function tuneEngine(): void {
  setFlagsFromString("--min-semi-space-size=16");
  if (OPTIMISES_TOO_SOON) setFlagsFromString("--interrupt-budget=300000 --no-turbo-inlining");
}

/** For a process that ends soon, so that most designs are done before the first full collection. */
export function tuneEngineForCommand(): void {
  setFlagsFromString("--initial-old-space-size=160");
}

/** A simulation's loops run long enough to repay the optimiser's full effort. */
export function tuneEngineForRuns(): void {
  if (OPTIMISES_TOO_SOON) setFlagsFromString("--interrupt-budget=1000000 --turbo-inlining");
}
