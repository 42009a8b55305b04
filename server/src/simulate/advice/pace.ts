// Compares the speed of two runs: by their length if they end, and by the rate of their words if they were cut short.
import { sumOf } from "../../base/collections";
import type { Design, Kernel } from "../../design/model";
import type { Run, RunOptions, Simulator } from "../run";

/** A pipe that moved fewer words has no rate to speak of. */
const FEWEST_WORDS = 64;
const STEADY_WITHIN = 0.1;
/** The shorter of two runs that are to show a steady state is at most this much of the longer. */
const LONGEST_PREFIX = 0.75;
const LONG_RUN = 3_000_000_000;
const LEAST_BUDGET_SHARE = 1 / 4;

function rateOf(run: Run): number {
  return sumOf([...run.traffic.values()], ({ reads, writes }) => Math.max(reads, writes)) / Math.max(1, run.cycles);
}

/** How many times as fast `trial` is. Undefined if the two cannot be compared. */
export function speedUpOf(base: Run, trial: Run): number | undefined {
  if (base.outcome === "completed") return trial.outcome === "completed" ? base.cycles / Math.max(1, trial.cycles) : undefined;
  return (trial.capped || trial.outcome === "completed") && rateOf(base) > 0 ? rateOf(trial) / rateOf(base) : undefined;
}

/** The longer the user has waited for a run, the less work its advice gets. */
export function budgetAfter(run: Run, budget: number): number {
  return budget * Math.max(LEAST_BUDGET_SHARE, 1 - run.work / LONG_RUN);
}

/** Options for a quarter of `run`, or for less if that would cost more than `mostWork`. Absent if no kernel would start in that. */
export function prefixOptions(run: Run, options: RunOptions, mostWork: number): RunOptions | undefined {
  const maxWork = run.setupWork + (run.work - run.setupWork) / 4;
  if (run.setupWork >= mostWork) return undefined;
  return options.maxCycles !== undefined && run.capped && maxWork <= mostWork
    ? { ...options, maxCycles: Math.ceil(options.maxCycles / 4) }
    : { ...options, maxWork: Math.min(maxWork, mostWork) };
}

/** Whether `run` went on as its `prefix` began: every kernel with pipes takes part, and each stream keeps its rate. */
export function isSteady(design: Design, prefix: Run, run: Run): boolean {
  if (!prefix.capped || prefix.cycles <= 0 || prefix.cycles > LONGEST_PREFIX * run.cycles) return false;
  const active = new Set(run.calls.filter(({ words }) => words > 0).map(({ side }) => side));
  const kernels = design.pipes.flatMap(({ writers, readers }) => [...writers, ...readers]).filter((side) => side !== "host");
  if (run.capped && !kernels.every((kernel) => active.has(kernel))) return false;
  const streams = [...run.traffic].filter(([, { reads }]) => reads >= FEWEST_WORDS);
  return (
    streams.length > 0 &&
    streams.every(([pipe, { reads }]) => {
      const early = (prefix.traffic.get(pipe)?.reads ?? 0) / prefix.cycles;
      return Math.abs((early * run.cycles) / reads - 1) <= STEADY_WITHIN;
    })
  );
}

/** A run to compare trials with, and the options that make them comparable. */
export interface Baseline {
  run: Run;
  options: RunOptions;
}

/** The run itself if it ends and costs at most `mostWork`, else its start if that stands for the whole. */
export function affordableBaseline(
  design: Design,
  simulator: Simulator,
  run: Run,
  settings: RunOptions,
  mostWork: number,
): Baseline | undefined {
  const plain = { ...settings, timelineSlices: 0 };
  if (!run.capped && run.work <= mostWork) return { run, options: plain };
  const options = prefixOptions(run, plain, mostWork);
  const prefix = options && simulator.run(options);
  return prefix && isSteady(design, prefix, run) ? { run: prefix, options } : undefined;
}

/** What a kernel does in a cycle: its words or, without pipe calls, the rounds of its loops. */
export function kernelRate(kernel: Kernel, run: Run): number {
  const done =
    kernel.flat.pipeCalls.length > 0
      ? sumOf(run.calls, ({ side, words }) => (side === kernel ? words : 0))
      : sumOf(run.loops, (activity) => (activity.kernel === kernel ? (activity.iterations ?? 0) : 0));
  return done / Math.max(1, run.kernels.get(kernel)?.cycles ?? 0);
}

/** Whether the start of a run stands for the whole, as far as one kernel goes. */
export function isSteadyIn(kernel: Kernel, prefix: Run, run: Run): boolean {
  return Math.abs(kernelRate(kernel, prefix) / kernelRate(kernel, run) - 1) <= STEADY_WITHIN;
}
