// Tunes V8 for an analysis: a great deal of code that runs briefly and allocates a lot.
import { setFlagsFromString } from "node:v8";

/** This V8 optimises hundreds of functions that are nearly done, which on two cores costs a third of the time. Later ones are untried. */
const OPTIMISES_TOO_SOON = process.versions.v8.startsWith("11.");

/** Runs once the worker has loaded its modules: after any change of flags, V8 rejects the bytecode that Node.js ships for its own. */
export function tuneEngine(endsSoon: boolean): void {
  setFlagsFromString("--semi-space-growth-factor=16");
  // Most designs are then done before the second full collection.
  if (endsSoon) setFlagsFromString("--heap-growing-percent=300");
  if (OPTIMISES_TOO_SOON) setFlagsFromString("--interrupt-budget=300000 --no-turbo-inlining");
}

/** A simulation's loops run long enough to repay the optimiser's full effort. */
export function tuneEngineForRuns(): void {
  if (OPTIMISES_TOO_SOON) setFlagsFromString("--interrupt-budget=1000000 --turbo-inlining");
}
