// Tunes V8 for an analysis: a great deal of code that runs briefly and allocates a lot.
import { getHeapStatistics, setFlagsFromString } from "node:v8";

interface Optimiser {
  engine: RegExp;
  forAnalysis: string;
  /** A simulation's loops run long enough to repay the optimiser's full effort. */
  forRuns?: string;
}

/**
 * By default V8 fully optimises hundreds of functions that are nearly done, which on two cores costs 10 to 30% of the time.
 * The flags differ between its versions, and it complains of one that it does not know. The first entry that fits counts.
 */
const OPTIMISERS: Optimiser[] = [
  // Node.js 20 and 22 lack the middle tier, so they cannot wait as long.
  {
    engine: /^11\.3\./,
    forAnalysis: "--interrupt-budget=300000 --no-turbo-inlining",
    forRuns: "--interrupt-budget=1000000 --turbo-inlining",
  },
  {
    engine: /^12\.4\..*node/,
    forAnalysis: "--invocation-count-for-turbofan=8000 --no-turbo-inlining",
    forRuns: "--turbo-inlining",
  },
  { engine: /^1[2-4]\./, forAnalysis: "--invocation-count-for-turbofan=30000" },
];

const optimiser = OPTIMISERS.find(({ engine }) => engine.test(process.versions.v8));

/** Up to here, a command's heap may grow fourfold between full collections. Most designs are then done before the third. */
const SMALL_HEAP_BYTES = 100 * 2 ** 20;
let growsFast = false;

/** Runs once the worker has loaded its modules: after any change of flags, V8 rejects the bytecode that Node.js ships for its own. */
export function tuneEngine(endsSoon: boolean): void {
  setFlagsFromString("--semi-space-growth-factor=16");
  growsFast = endsSoon;
  if (growsFast) setFlagsFromString("--heap-growing-percent=300");
  if (optimiser) setFlagsFromString(optimiser.forAnalysis);
}

/** To be called now and then. */
export function watchHeap(): void {
  if (!growsFast || getHeapStatistics().used_heap_size < SMALL_HEAP_BYTES) return;
  growsFast = false;
  setFlagsFromString("--heap-growing-percent=0");
}

export function tuneEngineForRuns(): void {
  if (optimiser?.forRuns) setFlagsFromString(optimiser.forRuns);
}
