import type { Checkpoint } from "../base/cancellation";
import type { Design } from "../design/model";
import { sourceLoopsOf } from "../report/loops";
import type { Changes } from "../report/protocol";
import type { RunResults } from "../report/simulation";
import type { RunOptions, Simulator } from "../simulate/run";
import { createSimulator } from "../simulate/simulator";
import type { Faults } from "./faults";
import type { RunSettings } from "./options";

/** The runs of one design, which is compiled once for all of them. */
export class Simulation {
  private readonly simulator: Simulator;

  constructor(
    private readonly design: Design,
    private readonly settings: RunSettings,
    private readonly faults: Faults,
    checkpoint: Checkpoint,
  ) {
    this.simulator = createSimulator(design, checkpoint);
  }

  run(effort: RunOptions["effort"], checkpoint: Checkpoint): RunResults {
    return this.runWith({ ...this.settings, effort, checkpoint });
  }

  advise(results: RunResults, _checkpoint: Checkpoint): RunResults {
    return results;
  }

  whatIf(changes: Changes, effort: RunOptions["effort"], checkpoint: Checkpoint): RunResults {
    const pipes = new Map(this.design.pipes.map((pipe) => [pipe.name, pipe]));
    const loops = new Map(sourceLoopsOf(this.design).map(({ id, copies }) => [id, copies]));
    const capacities = new Map(changes.capacities.map(({ pipe, capacity }) => [pipes.get(pipe)!, capacity]));
    const intervals = new Map(changes.intervals.flatMap(({ loop, ii }) => loops.get(loop)!.map((copy) => [copy, ii])));
    return this.runWith({ ...this.settings, capacities, intervals, effort, checkpoint });
  }

  private runWith(options: RunOptions): RunResults {
    return { run: this.simulator.run(options), options };
  }
}
