// Finds the least capacities that pass a test, by running the design again and again within a budget.
import type { Design, Pipe } from "../../design/model";
import { isRegister } from "../../design/protocol";
import type { Run, RunOptions, Simulator } from "../run";

export type Capacities = Map<Pipe, number>;

/** In the unit of `Run.work`. */
const SETUP_WORK_PER_PIPE = 100_000;
const LEAST_TRIAL_WORK = 100_000_000;
/** Unbounded pipes can keep a run from repeating, so a trial may cost more than the first run did. */
const TRIAL_ALLOWANCE = 8;

export function declaredCapacity({ definition }: Pipe): number {
  return Math.max(1, definition.capacity);
}

/** The pipes whose capacity plays a part in the run. */
export function sizablePipes(design: Design, options: RunOptions): Pipe[] {
  const isBounded = ({ kind }: Pipe): boolean => kind === "kernel" || options.hostBuffering === "declared";
  return design.pipes.filter((pipe) => pipe.writers.length > 0 && pipe.readers.length > 0 && isBounded(pipe) && !isRegister(pipe));
}

export class CapacitySearch {
  /** A trial was cut short, or not made, so some answers are missing. */
  capped = false;

  constructor(
    private readonly simulator: Simulator,
    private readonly first: Run,
    private readonly options: RunOptions,
    private budget: number,
  ) {}

  /** `undefined` if the budget does not cover it. */
  trial(capacities: Capacities): Run | undefined {
    const maxWork = Math.min(this.budget, Math.max(LEAST_TRIAL_WORK, TRIAL_ALLOWANCE * this.first.work));
    const run =
      maxWork > this.first.work
        ? this.simulator.run({ ...this.options, capacities, maxWork, maxCycles: undefined, timelineSlices: 0 })
        : undefined;
    this.budget -= (run?.work ?? 0) + SETUP_WORK_PER_PIPE * this.first.traffic.size;
    this.capped ||= !run || run.capped;
    return run?.capped ? undefined : run;
  }

  /**
   * Lowers each pipe as far towards its floor as `passes` allows, changing `capacities`, which must pass to begin with.
   * Most pipes can go all the way, so they are tried in groups. Gives the pipes whose least is certain.
   */
  lower(capacities: Capacities, pipes: Pipe[], floorOf: (pipe: Pipe) => number, passes: (run: Run) => boolean, peaks: Run): Pipe[] {
    const open = pipes.filter((pipe) => (capacities.get(pipe) ?? 0) > floorOf(pipe));
    const settled = pipes.filter((pipe) => (capacities.get(pipe) ?? 0) <= floorOf(pipe));
    const accepts = (changes: [Pipe, number][]): boolean | undefined => {
      const run = this.trial(new Map([...capacities, ...changes]));
      if (run && passes(run)) for (const [pipe, capacity] of changes) capacities.set(pipe, capacity);
      return run && passes(run);
    };
    const visit = (group: Pipe[]): void => {
      const passed = accepts(group.map((pipe) => [pipe, floorOf(pipe)]));
      const [pipe] = group;
      if (passed) {
        settled.push(...group);
      } else if (group.length > 1) {
        if (this.budget > this.first.work)
          for (const half of [group.slice(0, group.length >> 1), group.slice(group.length >> 1)]) visit(half);
      } else if (passed === false) {
        const guess = Math.min(capacities.get(pipe) ?? Infinity, peaks.traffic.get(pipe)?.peakOccupancy ?? 0);
        if (bisect(floorOf(pipe), capacities.get(pipe) ?? Infinity, guess, (capacity) => accepts([[pipe, capacity]]))) settled.push(pipe);
      }
    };
    if (open.length > 0) visit(open);
    return settled;
  }
}

/** Narrows down from a capacity that fails and one that passes. `guess` is often the answer. False if it had to stop. */
function bisect(failing: number, passing: number, guess: number, accepts: (capacity: number) => boolean | undefined): boolean {
  const probes = [guess, guess - 1];
  while (passing - failing > 1) {
    // A small answer is the usual one, so a wide gap is closed from below.
    const next = probes.shift() ?? Math.min(4 * failing, Math.floor((failing + passing) / 2));
    if (next <= failing || next >= passing) continue;
    const passed = accepts(next);
    if (passed === undefined) return false;
    if (passed) passing = next;
    else failing = next;
  }
  return true;
}

export function ends(run: Run): boolean {
  return run.outcome === "completed";
}
