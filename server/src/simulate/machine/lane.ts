// A fast lane for long runs. Most of the cost of a word is that of suspending and resuming its kernels, so kernels that are
// between two rounds of a simple loop take turns in WebAssembly, without the scheduler. It is the same run, in another order.
import type { LaneCode } from "./lane-layout";
import type { Machine } from "./machine";
import { BLOCKED, SCHEDULED, type Process } from "./process";
import { Stint, type Member } from "./stint";

/** A shorter run is not worth the code that the lane needs. */
const WORK_BEFORE_USE = 5_000_000;
const CYCLES_BEFORE_USE = 1000;
/** One kernel that is stuck in the middle of a round holds all the others up, so a few cycles are stepped in the hope that none is. */
const CYCLES_TO_LINE_UP = 32;
/** For each kernel: what a stint costs, and what it must get done to be worth that. */
const STINT_WORK = 1000;
const WORTHWHILE_WORK = 4000;

export class Lane {
  work = 0;
  /** After a poor stint, it is left alone for ever longer. */
  private nextUse = WORK_BEFORE_USE;
  private pause = 0;

  constructor(private readonly machine: Machine) {}

  /** Does as much of the way to the horizon as it can. */
  run(horizon: number): void {
    const { machine } = this;
    const isDue = machine.options.lane ? machine.options.lane === "always" : machine.work >= this.nextUse && horizon >= CYCLES_BEFORE_USE;
    const code = isDue ? machine.program.lane() : undefined;
    if (!code) return;
    const running = [...machine.runtime.running.keys()];
    const isHeldUp = (process: Process): boolean =>
      process.anchored && (process.state === BLOCKED || (process.state === SCHEDULED && machine.stops[process.stop]?.kind !== "round"));
    const members = (): Member[] => running.flatMap((process) => this.memberOf(process, code) ?? []);
    let done = 0;
    if (members().length > 0) {
      for (let cycle = 0; cycle < CYCLES_TO_LINE_UP && running.some(isHeldUp); cycle++) {
        machine.advance(Math.min(horizon, machine.horizon + 1));
      }
      const [lined, before] = [members(), machine.work];
      machine.horizon = horizon;
      if (lined.length > 1) new Stint(machine, code, lined).run();
      done = machine.work - before;
      this.work += done;
      machine.work += STINT_WORK * lined.length;
    }
    this.pause = done > WORTHWHILE_WORK * running.length ? 0 : 2 * this.pause + WORTHWHILE_WORK * running.length;
    this.nextUse = machine.work + this.pause;
  }

  /** The lane knows no unknowns. */
  private memberOf(process: Process, { sprints }: LaneCode): Member | undefined {
    const { machine } = this;
    if (!process.anchored || process.fresh || process.state !== SCHEDULED) return undefined;
    const sprint = sprints.get(machine.stops[process.stop].step);
    return sprint?.registers.every(({ cell }) => machine.integers.decode(process.stack[cell]) !== undefined)
      ? { process, sprint }
      : undefined;
  }
}
