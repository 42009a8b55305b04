import type { Checkpoint } from "../base/cancellation";
import { NO_INPUT_FILES, stillHold } from "../base/input-files";
import type { Sources } from "../base/source-text";
import type { Design } from "../design/model";
import type { Changes } from "../report/protocol";
import type { RunResults } from "../report/simulation";
import { CONFIRMATION_BUDGET, findBottleneck, suspectBottleneck } from "../simulate/advice/bottleneck";
import { advise } from "../simulate/advice/capacity";
import { candidateCures } from "../simulate/advice/cures/candidates";
import { type Rebuilder, suggest } from "../simulate/advice/cures/suggest";
import { hangs, judgeHang } from "../simulate/advice/hang";
import type { Advice, Bottleneck } from "../simulate/advice/model";
import { findMismatches, variableInputs } from "../simulate/advice/nearby";
import { budgetAfter } from "../simulate/advice/pace";
import type { Run, RunOptions, Simulator } from "../simulate/run";
import { createSimulator } from "../simulate/simulator";
import type { Faults } from "./faults";
import type { RunSettings } from "./options";
import type { KeptRun, RunCache } from "./run-cache";
import { type Plan, trialOf, verified } from "./write-changes";

export interface SimulationSetup {
  design: Design;
  settings: RunSettings;
  /** Whether advice will be asked for. */
  advised: boolean;
  faults: Faults;
  cache?: RunCache;
}

/** The user waits for a what-if, so its bottleneck and its advice get little work. */
const WHAT_IF_BUDGET = CONFIRMATION_BUDGET / 10;

/** Of all the work from a design's text to its first run. */
const COMPILING_SHARE = 1 / 4;

/** More effort would find out more. */
export function isCutShort({ run, hang }: Pick<RunResults, "run" | "hang">): boolean {
  return run.capped || hang?.capped === true;
}

/** The runs of one design, which is compiled once for all of them. */
export class Simulation {
  private readonly simulator: Simulator;

  constructor(
    private readonly setup: SimulationSetup,
    checkpoint: Checkpoint,
  ) {
    this.simulator = createSimulator(setup.design, checkpoint);
  }

  /** A kept run may be longer than was asked for, and have its advice already. */
  run(effort: RunOptions["effort"], checkpoint: Checkpoint): RunResults {
    const options = { ...this.setup.settings, effort, checkpoint };
    checkpoint();
    const kept = this.setup.cache?.recall(...this.cacheEntry(checkpoint));
    checkpoint();
    const readsTheSame = stillHold(kept?.run.probes ?? [], options.input ?? NO_INPUT_FILES);
    const serves = kept && readsTheSame && (!isCutShort(kept) || kept.effort === "full" || effort === "quick");
    return this.resultsOf(serves ? kept : this.keep(this.runAfresh(options), checkpoint), options);
  }

  advise({ run, hang, options }: RunResults, checkpoint: Checkpoint): RunResults {
    const advice = advise(this.setup.design, this.simulator, run, { ...options, effort: "full", checkpoint }, hang);
    const bottleneck = this.confirmBottleneck(run, { ...options, checkpoint }, budgetAfter(run, CONFIRMATION_BUDGET));
    return this.resultsOf(this.keep({ run, hang, advice, bottleneck, effort: options.effort }, checkpoint), options);
  }

  hasTrials({ run, options, advice }: RunResults, sources: Sources): boolean {
    const { design } = this.setup;
    return candidateCures({ design, run, sources }, options, advice).length > 0 || variableInputs(design, run, options, sources).length > 0;
  }

  /** What they find rests on more of the source than a fingerprint covers, so it is not kept. */
  suggest(results: RunResults, sources: Sources, rebuilder: Rebuilder, checkpoint: Checkpoint): RunResults {
    const { simulator, setup } = this;
    const { run, advice } = results;
    const options = { ...results.options, checkpoint };
    const mismatches = findMismatches(setup.design, simulator, run, options, sources, rebuilder.work * COMPILING_SHARE);
    const suggestions = suggest({ design: setup.design, simulator, run, options, advice, sources, rebuilder });
    return { ...results, advice: advice && { ...advice, mismatches }, suggestions };
  }

  whatIf(changes: Changes, effort: RunOptions["effort"], checkpoint: Checkpoint): RunResults {
    const { design, settings } = this.setup;
    const options = { ...settings, ...trialOf(design, changes), effort, checkpoint };
    const run = this.simulator.run(options);
    const bottleneck = this.confirmBottleneck(run, options, WHAT_IF_BUDGET);
    return this.resultsOf({ run, bottleneck, advice: this.adviseWhatIf(run, options), effort }, options);
  }

  /** Other IIs need other capacities, so the design's own advice does not hold for them. */
  private adviseWhatIf(tried: Run, { capacities, ...options }: RunOptions): Advice | undefined {
    const { design, advised } = this.setup;
    if (!advised || !options.intervals?.size || tried.work > WHAT_IF_BUDGET) return undefined;
    const run = capacities?.size ? this.simulator.run(options) : tried;
    const hang = hangs(run) ? judgeHang(design, this.simulator, run, { ...options, effort: "quick" }) : undefined;
    return advise(design, this.simulator, run, options, hang, WHAT_IF_BUDGET);
  }

  verify(plan: Plan, rebuilder: Rebuilder, effort: RunOptions["effort"], checkpoint: Checkpoint): Plan {
    const options = { ...this.setup.settings, timelineSlices: 0, effort, checkpoint };
    return verified(plan, this.setup.design, {
      rebuilder,
      runWhatIf: (trial) => this.simulator.run({ ...options, ...trial }),
      run: (edited) => createSimulator(edited, checkpoint).run(options),
    });
  }

  private confirmBottleneck(run: Run, options: RunOptions, budget: number): Bottleneck | undefined {
    const { design, faults } = this.setup;
    return faults.attempt("The search for the bottleneck", () => findBottleneck(design, this.simulator, run, options, budget));
  }

  private runAfresh(options: RunOptions): KeptRun {
    const { design, faults } = this.setup;
    const run = this.simulator.run(options);
    const hang = hangs(run)
      ? faults.attempt("The verdict on the hang", () => judgeHang(design, this.simulator, run, { ...options, start: run.start }))
      : undefined;
    return { run, hang, effort: options.effort };
  }

  private resultsOf({ effort, ...found }: KeptRun, options: RunOptions): RunResults {
    const { design, faults } = this.setup;
    const bottleneck =
      found.bottleneck ?? faults.attempt("The search for the bottleneck", () => suspectBottleneck(design, found.run, options));
    return { ...found, options: { ...options, effort, start: found.run.start }, bottleneck };
  }

  private keep(found: KeptRun, checkpoint: Checkpoint): KeptRun {
    if (!found.run.unrepeatable) this.setup.cache?.keep(...this.cacheEntry(checkpoint), found);
    return found;
  }

  private cacheEntry(checkpoint: Checkpoint): [key: string, parts: readonly object[]] {
    const { settings, advised } = this.setup;
    const { fingerprint, parts } = this.simulator.identify(checkpoint);
    return [JSON.stringify([fingerprint, { ...settings, input: settings.input?.standardInput }, advised]), parts];
  }
}
