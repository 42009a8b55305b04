// Looks for a stretch of the run that repeats, by Brent's method: each state is compared with a snapshot that is renewed at
// doubling intervals. The states just after skips are searched in the same way, one level up, which finds the period of an
// outer loop whose inner loop is itself skipped.
import type { Watch } from "../../execute/compile/assembly";
import { StopRun } from "../../execute/stop-run";
import type { Machine, Range } from "../machine";
import { LATEST_CYCLE } from "../records";
import { Repetition, type Sightings } from "./repetition";
import { takeSnapshot, type Snapshot } from "./snapshot";

interface Level {
  snapshot: Snapshot | undefined;
  /** What the watches saw since the snapshot, apart from what lower levels still hold. */
  sightings: Sightings;
  states: number;
  patience: number;
}

const STATE_WORK = 300;

function widen(sightings: Sightings, watch: Watch, { low, high }: Range): void {
  const range = sightings.get(watch);
  if (!range) return void sightings.set(watch, { low, high });
  range.low = Math.min(range.low, low);
  range.high = Math.max(range.high, high);
}

export class Probe {
  private readonly levels: Level[] = [];
  /** The work that its skips would have taken. */
  saved = 0;

  constructor(
    private readonly machine: Machine,
    private readonly skips: boolean,
  ) {}

  /** Moves on to the next event. Gives a repetition that never ends, if it has found one. */
  step(): Repetition | undefined {
    const { machine } = this;
    const before = machine.work;
    machine.watching = true;
    try {
      machine.advance(Math.floor(machine.agenda.nextTurn / 2) + 1);
    } finally {
      machine.watching = false;
      const { sightings } = this.level(0);
      machine.spend(STATE_WORK + 100 * machine.sightings.size + (machine.work - before)); // Watched code takes twice as long.
      for (const [watch, range] of machine.sightings) widen(sightings, watch, range);
      machine.sightings.clear();
    }
    for (let depth = 0; ; depth++) {
      const level = this.level(depth);
      const repetition = level.snapshot && Repetition.find(machine, level.snapshot, level.sightings);
      if (repetition?.count === Infinity) return repetition;
      if (!repetition || !this.skips || repetition.count < 2) return void this.wait(level, depth);
      if (machine.horizon + repetition.count * repetition.period > LATEST_CYCLE) {
        if (repetition.polls.length > 0) return repetition;
        throw new StopRun("The run is longer than the simulator can count.", false);
      }
      this.saved += (repetition.count * (machine.work - repetition.since.work)) / 32;
      repetition.apply(repetition.count);
      this.renew(level, depth, undefined);
      level.patience = 2;
    }
  }

  private level(depth: number): Level {
    return (this.levels[depth] ??= { snapshot: undefined, sightings: new Map(), states: 0, patience: 2 });
  }

  private wait(level: Level, depth: number): void {
    if (level.snapshot && ++level.states < level.patience) return;
    if (level.snapshot) level.patience *= 2;
    this.renew(level, depth, takeSnapshot(this.machine));
  }

  private renew(level: Level, depth: number, snapshot: Snapshot | undefined): void {
    const above = this.level(depth + 1).sightings;
    for (const [watch, range] of level.sightings) widen(above, watch, range);
    this.machine.spend(30 * level.sightings.size);
    level.sightings.clear();
    level.snapshot = snapshot;
    level.states = 0;
  }
}
