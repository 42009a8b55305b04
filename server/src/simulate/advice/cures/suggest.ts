// Tries each cure by running the changed design, and keeps those that gain.
import type { TextEdit } from "../../../base/source-text";
import { spanKey } from "../../../base/offsets";
import type { Design, Kernel } from "../../../design/model";
import type { Run, RunOptions, Simulator } from "../../run";
import { createSimulator } from "../../simulator";
import type { Advice } from "../model";
import { type Baseline, budgetAfter, isSteady, isSteadyIn, kernelRate, prefixOptions } from "../pace";
import { type Outcome, wordsThatDiffer } from "../words";
import { candidateCures } from "./candidates";
import type { Change, Cure, CureContext, Probe, Suggestion, Suggestions } from "./model";

/** In the unit of `Run.work`. */
const BUDGET = 4_000_000_000;
const PROBE_WORK = 200_000_000;
const LEAST_TRIAL_WORK = 100_000_000;
/** If the budget covers fewer runs than this, only the start of each is run. */
const FEWEST_TRIALS = 8;
const LEAST_SPEED_UP = 1.05;
/** A cheaper change is preferred if it gains this much of what the best one does. */
const NEARLY = 0.95;
/** An edit that slows another kernel by more than this is not offered as a fix. */
const HARMLESS = 0.98;

/** The analysis of the design's text, with edits. */
export interface Rebuilder {
  /** What one costs, in the unit of `Run.work`. */
  readonly work: number;
  /** Its timing is estimated. */
  build(edits: TextEdit[]): Design | undefined;
  /** With what still applies of the vendor's report, if there is one. */
  withReport(design: Design): Design;
  /** The message of an error or warning that a design from `build` has, and the original has not. */
  newFault(design: Design): string | undefined;
}

interface Trial extends Outcome {
  isSound(): boolean;
}

interface Budget {
  left: number;
  /** A trial was cut short, or not made. */
  capped: boolean;
}

class Trials {
  private isVetting = false;
  /** By their edits: the instances of a template share them. */
  private readonly known = new Map<string, Trial | undefined>();

  constructor(
    private readonly design: Design,
    private readonly simulator: Simulator,
    readonly baseline: Baseline,
    private readonly rebuilder: Rebuilder,
    private readonly budget: Budget,
  ) {}

  of({ edits = [], intervals, capacities }: Pick<Change, "edits" | "intervals" | "capacities">): Trial | undefined {
    const { options } = this.baseline;
    if (intervals || capacities) {
      const run = this.affords(0) ? this.run(this.simulator, { ...options, intervals, capacities }) : undefined;
      return run && { design: this.design, run, isSound: () => true };
    }
    const key = edits.map(({ span, text }) => `${spanKey(span)} ${text}`).join("\n");
    if (!this.known.has(key)) {
      const design = this.affords(this.rebuilder.work) ? this.rebuilder.build(edits) : undefined;
      const run = design && this.run(createSimulator(design, options.checkpoint), options);
      let isSound: boolean | undefined;
      this.known.set(key, run && { design, run, isSound: () => (isSound ??= !this.rebuilder.newFault(design)) });
    }
    return this.known.get(key);
  }

  /** What a change is compared with. An edit has only estimates, so it must not be held against the vendor's figures. */
  before({ intervals, capacities }: Change): Outcome | undefined {
    const isReported = [...this.design.timings.values()].some(({ reported }) => reported);
    return isReported && !intervals && !capacities ? this.of({ edits: [] }) : { design: this.design, run: this.baseline.run };
  }

  private readonly probe: Probe = (instrument) => {
    const { run: base, options } = this.baseline;
    const copy = this.affords(this.rebuilder.work) ? this.rebuilder.build([]) : undefined;
    const counters = copy && instrument(copy);
    if (!counters) return undefined;
    const run = createSimulator(copy, options.checkpoint).run({ ...options, maxCycles: undefined, maxWork: base.work + PROBE_WORK });
    this.budget.left -= run.work;
    const known = new Set(base.assumptions.map(({ span }) => spanKey(span)));
    const hasNewGuess =
      run.guessed.kernels.size > base.guessed.kernels.size ||
      run.assumptions.some(({ span, blocksVerdicts, cure }) => (blocksVerdicts || cure) && !known.has(spanKey(span)));
    if (hasNewGuess || (run.outcome !== "completed" && !run.capped)) return undefined;
    const counts = new Map(run.loops.map(({ loop, iterations = 0 }) => [loop, iterations]));
    const watched = copy.kernels.filter(({ flat }) => counters.some((counter) => flat.loops.has(counter)));
    if (!watched.some((kernel) => run.kernels.get(kernel)?.launches)) return undefined;
    return { counts: counters.map((counter) => counts.get(counter) ?? 0), isPartial: run.capped };
  };

  /** A promise that has shown its gain is checked whatever is left of the budget, or its trial would have been for nothing. */
  vetted(vet: NonNullable<Cure["vet"]>): Change | undefined {
    this.isVetting = true;
    try {
      const change = vet(this.probe);
      if (change) this.of(change);
      return change;
    } finally {
      this.isVetting = false;
    }
  }

  private affords(work: number): boolean {
    const isAffordable = this.isVetting || this.budget.left > work + this.baseline.run.work;
    if (isAffordable) this.budget.left -= work;
    else this.budget.capped = true;
    return isAffordable;
  }

  private run(simulator: Simulator, options: RunOptions): Run | undefined {
    const base = this.baseline.run;
    const maxWork = Math.min(Math.max(this.budget.left, 2 * base.work), Math.max(LEAST_TRIAL_WORK, 8 * base.work));
    const run = simulator.run(base.capped ? options : { ...options, maxWork, maxCycles: undefined });
    this.budget.left -= run.work;
    if (run.capped && !base.capped) this.budget.capped = true;
    return run.outcome === "completed" || (base.capped && run.capped) ? run : undefined;
  }
}

function kernelSpeedUp(kernel: Kernel, base: Outcome, trial: Outcome): number {
  // By position, since the name of a task holds the capacities of its pipes.
  const changed = trial.design.kernels[base.design.kernels.indexOf(kernel)];
  const ratio = base.run.capped
    ? kernelRate(changed, trial.run) / kernelRate(kernel, base.run)
    : (base.run.kernels.get(kernel)?.cycles ?? 0) / (trial.run.kernels.get(changed)?.cycles ?? 0);
  return ratio > 0 && Number.isFinite(ratio) ? ratio : 1;
}

function tryCure(cure: Cure, trials: Trials, design: Design): Suggestion | undefined {
  const { kind, kernel, at, changes, vet } = cure;
  const base = trials.before(changes[0]);
  if (!base) return undefined;
  const attempt = (change: Change | undefined): { change: Change; trial: Trial; speedUp: number } | undefined => {
    const trial = change && trials.of(change);
    // More credits leave more of them over.
    if (!trial || (!base.run.capped && wordsThatDiffer(base, trial, kind === "credits").length > 0)) return undefined;
    return { change, trial, speedUp: kernelSpeedUp(base.design.kernels[design.kernels.indexOf(kernel)], base, trial) };
  };
  let best = attempt(changes.at(-1));
  if (best && vet && best.speedUp >= LEAST_SPEED_UP) best = attempt(trials.vetted(vet));
  if (!best || best.speedUp < LEAST_SPEED_UP) return undefined;
  const enough = Math.max(LEAST_SPEED_UP, NEARLY * best.speedUp);
  for (const change of changes.slice(0, -1).reverse()) {
    const cheaper = attempt(change);
    if (!cheaper || cheaper.speedUp < enough) break;
    best = cheaper;
  }
  const { change, trial, speedUp } = best;
  if (!trial.isSound()) return undefined;
  const isHarmless = base.design.kernels.every((other) => kernelSpeedUp(other, base, trial) >= HARMLESS);
  return {
    kind,
    kernel,
    at,
    speedUp,
    what: change.what,
    advice: change.advice,
    example: change.example,
    edits: isHarmless ? change.edits : undefined,
  };
}

export interface SuggestionSetup extends CureContext {
  simulator: Simulator;
  options: RunOptions;
  advice: Advice | undefined;
  rebuilder: Rebuilder;
}

export function suggest(setup: SuggestionSetup): Suggestions {
  const { design, simulator, run, options, advice, rebuilder } = setup;
  const cures = candidateCures(setup, options, advice);
  if (cures.length === 0) return { found: [], capped: false };
  const budget: Budget = { left: budgetAfter(run, BUDGET), capped: false };
  const plain = { ...options, timelineSlices: 0 };
  const trialsFrom = (baseline: Baseline): Trials => new Trials(design, simulator, baseline, rebuilder, budget);
  const whole = run.capped ? undefined : trialsFrom({ run, options: plain });
  const isLong = run.capped || run.work > BUDGET / FEWEST_TRIALS;
  const shortened = isLong ? prefixOptions(run, plain, budget.left / FEWEST_TRIALS / 2) : undefined;
  const start = shortened && trialsFrom({ run: simulator.run(shortened), options: shortened });
  // A kernel without pipes keeps its own pace, whatever the others were doing when the run was cut short.
  const streamsAreSteady = start && (!run.capped || isSteady(design, start.baseline.run, run));
  const found = cures.flatMap((cure) => {
    const mayStart = start && (streamsAreSteady || cure.kernel.flat.pipeCalls.length === 0);
    const trials = mayStart && isSteadyIn(cure.kernel, start.baseline.run, run) ? start : whole;
    budget.capped ||= !trials;
    return (trials && tryCure(cure, trials, design)) ?? [];
  });
  return { found: found.sort((a, b) => b.speedUp - a.speedUp), capped: budget.capped };
}
