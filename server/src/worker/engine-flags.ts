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
/** The most that an editor's heap may grow between them. With V8's own choice, the garbage of a run would cause one at every edit. */
const EDITOR_ROOM_BYTES = 160 * 2 ** 20;
/** Leaves the choice to V8. */
const USUAL_GROWTH = 0;

let servesEditor = false;
let growthPercent = USUAL_GROWTH;

function setGrowth(percent: number): void {
  if (percent !== growthPercent) setFlagsFromString(`--heap-growing-percent=${percent}`);
  growthPercent = percent;
}

/** Runs once the worker has loaded its modules: after any change of flags, V8 rejects the bytecode that Node.js ships for its own. */
export function tuneEngine(endsSoon: boolean): void {
  servesEditor = !endsSoon;
  setFlagsFromString("--semi-space-growth-factor=16");
  setGrowth(300);
  // The code that an edit needs would be dropped during a long run, and compiled again.
  if (servesEditor) setFlagsFromString("--no-flush-bytecode");
  if (optimiser) setFlagsFromString(optimiser.forAnalysis);
}

/** To be called now and then. */
export function watchHeap(): void {
  if (!servesEditor && growthPercent === USUAL_GROWTH) return;
  const used = getHeapStatistics().used_heap_size;
  // In steps of a half, so that the flag seldom changes. It reaches `USUAL_GROWTH` with a large heap.
  if (servesEditor) setGrowth(Math.min(300, 50 * Math.floor((2 * EDITOR_ROOM_BYTES) / used)));
  else if (used >= SMALL_HEAP_BYTES) setGrowth(USUAL_GROWTH);
}

export function tuneEngineForRuns(): void {
  if (optimiser?.forRuns) setFlagsFromString(optimiser.forRuns);
}
