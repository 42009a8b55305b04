// Tunes V8 for an analysis: a great deal of code that runs briefly and allocates a lot.
import { setFlagsFromString } from "node:v8";

/** Must run before the worker's heap is made. */
export function tuneEngine(): void {
  setFlagsFromString("--min-semi-space-size=16");
  // This V8 optimises hundreds of functions that are nearly done, which on two cores costs a third of the time. Later ones lack the flag.
  if (process.versions.v8.startsWith("11.")) setFlagsFromString("--interrupt-budget=1000000");
}
