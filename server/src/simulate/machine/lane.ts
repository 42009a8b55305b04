// A fast lane for long runs. Most of the cost of a word is that of suspending and resuming its kernels, so kernels that are
// between two rounds of a simple loop take turns here without the scheduler. It is the same run, in another order.
import type { Fifo } from "./fifo";
import type { Machine } from "./machine";
import { BLOCKED, SCHEDULED, type Process } from "./process";
import type { Sprint, Stop } from "./program";

/** A shorter run is not worth the code that the lane needs. */
const WORK_BEFORE_USE = 30_000_000;
const TURN_WORK = 6;
/** One kernel that is stuck in the middle of a round holds all the others up, so a few cycles are stepped in the hope that none is. */
const CYCLES_TO_LINE_UP = 32;
/** The lane is left when fewer than one in so many turns get anywhere. */
const WORST_YIELD = 4;

export class Lane {
  private readonly sprints = new Map<Stop, Sprint | undefined>();
  /** After a poor stint, it is left alone for ever longer. */
  private nextUse = WORK_BEFORE_USE;
  private pause = 0;

  constructor(private readonly machine: Machine) {}

  /** Does as much of the way to the horizon as it can. */
  run(horizon: number): void {
    const { machine } = this;
    if (machine.work < this.nextUse) return;
    const before = machine.work;
    const running = [...machine.runtime.running.keys()];
    const members = (): Process[] => running.filter((process) => this.sprintOf(process));
    if (members().length > 1) {
      for (let cycle = 0; cycle < CYCLES_TO_LINE_UP && running.some((process) => process.anchored && process.state === BLOCKED); cycle++) {
        machine.advance(Math.min(horizon, machine.horizon + 1));
      }
      machine.horizon = horizon;
      this.takeTurns(members());
    }
    const paid = machine.work - before > 10_000 * running.length;
    this.pause = paid ? 0 : 2 * this.pause + 10_000 * running.length;
    this.nextUse = machine.work + this.pause;
  }

  private sprintOf(process: Process): Sprint | undefined {
    if (!process.anchored || process.fresh || process.state !== SCHEDULED) return undefined;
    const stop = this.machine.stops[process.stop];
    if (!this.sprints.has(stop)) this.sprints.set(stop, stop.kind === "round" ? this.machine.program.sprint(stop, process) : undefined);
    return this.sprints.get(stop);
  }

  private takeTurns(members: Process[]): void {
    const { machine } = this;
    const sprints = members.map((process) => this.sprintOf(process) as Sprint);
    const fifos = [...new Set(members.flatMap((process) => machine.fifosAt(process.side)))];
    const isAtEnd = (fifo: Fifo): boolean => fifo.anchored && fifo.written === fifo.size;
    try {
      while (this.race(sprints) && fifos.some(isAtEnd)) {
        // All at once, or each would end the race by itself.
        for (const fifo of fifos) if (fifo.anchored && fifo.written > fifo.size / 2) machine.makeRoom(fifo);
        machine.checkpointIfDue();
      }
    } finally {
      for (const process of members) process.turn = 2 * process.time;
      machine.agenda.reorder();
    }
  }

  /** False if it got nowhere, or was not worth it. */
  private race(sprints: Sprint[]): boolean {
    let work = 0;
    let turns = 0;
    let useful = 0;
    for (let before = -1; useful !== before && turns <= WORST_YIELD * (useful + 4 * sprints.length); turns += sprints.length) {
      before = useful;
      for (let index = 0; index < sprints.length; index++) {
        const done = sprints[index]();
        work += done;
        if (done !== 0) useful++;
      }
    }
    this.machine.work += work + TURN_WORK * turns;
    return useful > 0 && turns <= WORST_YIELD * (useful + 4 * sprints.length);
  }
}
