import type { Checkpoint } from "../base/cancellation";
import { NO_INPUT_FILES, stillHold } from "../base/input-files";
import type { Design } from "../design/model";
import { sourceLoopsOf } from "../report/loops";
import type { Changes } from "../report/protocol";
import type { RunResults } from "../report/simulation";
import { CONFIRMATION_BUDGET, findBottleneck, suspectBottleneck } from "../simulate/advice/bottleneck";
import { advise } from "../simulate/advice/capacity";
import { hangs, judgeHang } from "../simulate/advice/hang";
import type { Bottleneck } from "../simulate/advice/model";
import type { Run, RunOptions, Simulator } from "../simulate/run";
import { createSimulator } from "../simulate/simulator";
import type { Faults } from "./faults";
import type { RunSettings } from "./options";
import type { KeptRun, RunCache } from "./run-cache";

export interface SimulationSetup {
  design: Design;
  settings: RunSettings;
  /** Whether advice will be asked for. */
  advised: boolean;
  faults: Faults;
  cache?: RunCache;
}

/** The user waits for a what-if, so its bottleneck gets little work. */
const WHAT_IF_BUDGET = CONFIRMATION_BUDGET / 10;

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
    const kept = this.setup.cache?.recall(this.cacheKey(), this.simulator.parts);
    const readsTheSame = stillHold(kept?.run.probes ?? [], options.input ?? NO_INPUT_FILES);
    const serves = kept && readsTheSame && (!isCutShort(kept) || kept.effort === "full" || effort === "quick");
    return this.resultsOf(serves ? kept : this.keep(this.runAfresh(options)), options);
  }

  advise({ run, hang, options }: RunResults, checkpoint: Checkpoint): RunResults {
    const advice = advise(this.setup.design, this.simulator, run, { ...options, effort: "full", checkpoint }, hang);
    const bottleneck = this.confirmBottleneck(run, { ...options, checkpoint }, CONFIRMATION_BUDGET);
    return this.resultsOf(this.keep({ run, hang, advice, bottleneck, effort: options.effort }), options);
  }

  whatIf(changes: Changes, effort: RunOptions["effort"], checkpoint: Checkpoint): RunResults {
    const { design, settings } = this.setup;
    const pipes = new Map(design.pipes.map((pipe) => [pipe.name, pipe]));
    const loops = new Map(sourceLoopsOf(design).map(({ id, copies }) => [id, copies]));
    const capacities = new Map(changes.capacities.map(({ pipe, capacity }) => [pipes.get(pipe)!, capacity]));
    const intervals = new Map(changes.intervals.flatMap(({ loop, ii }) => loops.get(loop)!.map((copy) => [copy, ii])));
    const options = { ...settings, capacities, intervals, effort, checkpoint };
    const run = this.simulator.run(options);
    return this.resultsOf({ run, bottleneck: this.confirmBottleneck(run, options, WHAT_IF_BUDGET), effort }, options);
  }

  private confirmBottleneck(run: Run, options: RunOptions, budget: number): Bottleneck | undefined {
    const { design, faults } = this.setup;
    return faults.attempt("The search for the bottleneck", () => findBottleneck(design, this.simulator, run, options, budget));
  }

  private runAfresh(options: RunOptions): KeptRun {
    const { design, faults } = this.setup;
    const run = this.simulator.run(options);
    const hang = hangs(run) ? faults.attempt("The verdict on the hang", () => judgeHang(design, this.simulator, run, options)) : undefined;
    return { run, hang, effort: options.effort };
  }

  private resultsOf({ effort, ...found }: KeptRun, options: RunOptions): RunResults {
    const { design, faults } = this.setup;
    const bottleneck =
      found.bottleneck ?? faults.attempt("The search for the bottleneck", () => suspectBottleneck(design, found.run, options));
    return { ...found, options: { ...options, effort }, bottleneck };
  }

  private keep(found: KeptRun): KeptRun {
    if (!found.run.unrepeatable) this.setup.cache?.keep(this.cacheKey(), this.simulator.parts, found);
    return found;
  }

  private cacheKey(): string {
    return JSON.stringify([
      this.simulator.fingerprint,
      { ...this.setup.settings, input: this.setup.settings.input?.standardInput },
      this.setup.advised,
    ]);
  }
}
