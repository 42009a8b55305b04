// Tries each cure by running the changed design, and keeps those that gain.
import type { TextEdit } from "../../../base/source-text";
import { spanKey } from "../../../base/span";
import type { Design, Kernel } from "../../../design/model";
import type { Run, RunOptions, Simulator } from "../../run";
import { createSimulator } from "../../simulator";
import type { Advice } from "../model";
import { affordableBaseline, type Baseline, speedUpOf } from "../pace";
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
  build(edits: TextEdit[]): Design | undefined;
  /** The message of an error or warning that a design from `build` has, and the original has not. */
  newFault(design: Design): string | undefined;
}

interface Trial extends Outcome {
  isSound(): boolean;
}

class Trials {
  capped = false;
  private budget = BUDGET;
  /** By their edits: the instances of a template share them. */
  private readonly known = new Map<string, Trial | undefined>();

  constructor(
    private readonly design: Design,
    private readonly simulator: Simulator,
    private readonly baseline: Baseline,
    private readonly rebuilder: Rebuilder,
  ) {}

  of({ edits = [], intervals, capacities }: Change): Trial | undefined {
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

  readonly probe: Probe = (instrument) => {
    const { run: base, options } = this.baseline;
    const copy = this.affords(this.rebuilder.work) ? this.rebuilder.build([]) : undefined;
    const counters = copy && instrument(copy);
    if (!counters) return undefined;
    const run = createSimulator(copy, options.checkpoint).run({ ...options, maxCycles: undefined, maxWork: base.work + PROBE_WORK });
    this.budget -= run.work;
    const known = new Set(base.assumptions.map(({ span }) => spanKey(span)));
    if (run.assumptions.some(({ span }) => !known.has(spanKey(span))) || (run.outcome !== "completed" && !run.capped)) return undefined;
    const counts = new Map(run.loops.map(({ loop, iterations = 0 }) => [loop, iterations]));
    const watched = copy.kernels.filter(({ flat }) => counters.some((counter) => flat.loops.has(counter)));
    if (!watched.some((kernel) => run.kernels.get(kernel)?.launches)) return undefined;
    return { counts: counters.map((counter) => counts.get(counter) ?? 0), isPartial: run.capped };
  };

  private affords(work: number): boolean {
    const isAffordable = this.budget > work + this.baseline.run.work;
    if (isAffordable) this.budget -= work;
    else this.capped = true;
    return isAffordable;
  }

  private run(simulator: Simulator, options: RunOptions): Run | undefined {
    const base = this.baseline.run;
    const maxWork = Math.min(Math.max(this.budget, base.work), Math.max(LEAST_TRIAL_WORK, 8 * base.work));
    const run = simulator.run(base.capped ? options : { ...options, maxWork, maxCycles: undefined });
    this.budget -= run.work;
    if (run.capped && !base.capped) this.capped = true;
    return speedUpOf(base, run) === undefined ? undefined : run;
  }
}

function kernelSpeedUp(kernel: Kernel, base: Outcome, trial: Outcome): number {
  if (base.run.capped) return speedUpOf(base.run, trial.run) ?? 1;
  // By position, since the name of a task holds the capacities of its pipes.
  const position = base.design.kernels.indexOf(kernel);
  const [before, after] = [base, trial].map(({ design, run }) => run.kernels.get(design.kernels[position])?.cycles ?? 0);
  return after > 0 ? before / after : 1;
}

function tryCure(cure: Cure, trials: Trials, base: Outcome): Suggestion | undefined {
  const { kind, kernel, at, changes, vet } = cure;
  const attempt = (change: Change | undefined): { change: Change; trial: Trial; speedUp: number } | undefined => {
    const trial = change && trials.of(change);
    // More credits leave more of them over.
    if (!trial || (!base.run.capped && wordsThatDiffer(base, trial, kind === "credits").length > 0)) return undefined;
    return { change, trial, speedUp: kernelSpeedUp(kernel, base, trial) };
  };
  let best = attempt(changes.at(-1));
  if (best && vet && best.speedUp >= LEAST_SPEED_UP) best = attempt(vet(trials.probe));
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
  // A run that costs much, and whose start does not stand for the whole, is still worth the few trials that the budget covers.
  const whole = run.capped ? undefined : { run, options: { ...options, timelineSlices: 0 } };
  const baseline = affordableBaseline(design, simulator, run, options, BUDGET / FEWEST_TRIALS) ?? whole;
  if (!baseline) return { found: [], capped: true };
  const trials = new Trials(design, simulator, baseline, rebuilder);
  const found = cures.flatMap((cure) => tryCure(cure, trials, { design, run: baseline.run }) ?? []);
  return { found: found.sort((a, b) => b.speedUp - a.speedUp), capped: trials.capped };
}
