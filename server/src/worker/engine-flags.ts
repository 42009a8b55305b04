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

/** While the heap is below `smallBytes`, it may grow by `percent` between full collections. */
interface Growth {
  percent: number;
  smallBytes: number;
}

/** Most designs are then done before the third collection. */
const FOR_A_COMMAND: Growth = { percent: 300, smallBytes: 100 * 2 ** 20 };
/** Each run leaves about as much garbage as its design holds, so by default every edit would meet a full collection. */
const FOR_AN_EDITOR: Growth = { percent: 200, smallBytes: 200 * 2 ** 20 };

let growth = FOR_A_COMMAND;
let growsFast = false;

function letGrowFast(fast: boolean): void {
  if (fast !== growsFast) setFlagsFromString(`--heap-growing-percent=${fast ? growth.percent : 0}`);
  growsFast = fast;
}

/** Runs once the worker has loaded its modules: after any change of flags, V8 rejects the bytecode that Node.js ships for its own. */
export function tuneEngine(endsSoon: boolean): void {
  setFlagsFromString("--semi-space-growth-factor=16");
  // The code that an edit needs would be dropped during a long run, and compiled again.
  if (!endsSoon) setFlagsFromString("--no-flush-bytecode");
  growth = endsSoon ? FOR_A_COMMAND : FOR_AN_EDITOR;
  letGrowFast(true);
  if (optimiser) setFlagsFromString(optimiser.forAnalysis);
}

/** To be called now and then. A command that has once had a large heap stays thrifty. */
export function watchHeap(): void {
  if (growsFast || growth === FOR_AN_EDITOR) letGrowFast(getHeapStatistics().used_heap_size < growth.smallBytes);
}

export function tuneEngineForRuns(): void {
  if (optimiser?.forRuns) setFlagsFromString(optimiser.forRuns);
}
