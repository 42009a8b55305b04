// How many words a blocked side would move if nothing held it up. This runs it on alone, which spoils the machine.
import type { Side } from "../../design/model";
import { NeedsTracking } from "../../execute/execution";
import { influenceIn } from "../../execute/slice/influence";
import type { Channel } from "../../execute/steps/model";
import { asStop, ProgramExit } from "../../execute/stop-run";
import type { Fifo } from "../../timing/fifo";
import type { Machine } from "../../timing/machine";
import type { Process } from "../../timing/process";
import { BIAS, WORDS } from "../../timing/records";
import type { Wait } from "../run";

const WORK_PER_SIDE = 30_000_000;
const WINDOW = 2 ** 16;
const WORK_IN_ALL = 100_000_000;

/** Gives the pipes that it read words from which nobody wrote, or nothing if it does not end soon or needs a guess. */
function runAlone(machine: Machine, process: Process): Set<Channel> | undefined {
  const guesses = machine.guesses.total;
  const invented = new Set<Channel>();
  const limit = machine.work + WORK_PER_SIDE;
  machine.workLimit = () => limit;
  try {
    while (machine.guesses.total === guesses) {
      const { kind, step } = machine.stops[process.stop];
      // The host's part ends at its next wait.
      if (kind !== "round" && kind !== "read" && kind !== "write")
        return kind === "runtime" && process.side === "host" ? invented : undefined;
      const fifo = step.kind === "pipe" ? machine.fifos[step.channel.index] : undefined;
      if (fifo && kind === "read") invented.add(fifo.channel);
      if (fifo) machine.spend(kind === "read" ? fifo.replenish() : fifo.discard());
      machine.horizon = process.time + WINDOW;
      if (machine.resume(process)) return machine.guesses.total === guesses ? invented : undefined;
    }
  } catch (error) {
    if (!(error instanceof ProgramExit || error instanceof NeedsTracking)) asStop(error);
  }
  return undefined;
}

/** It gets its own view of the pipes, so that what one side does alone cannot reach the next. */
function withOwnPipes<Result>([fifo, ...others]: readonly Fifo[], action: () => Result): Result {
  return fifo ? fifo.detached(() => withOwnPipes(others, action)) : action();
}

export function addWanted(machine: Machine, waits: Wait[]): void {
  const { runtime, program } = machine;
  const limit = machine.work + WORK_IN_ALL;
  const processes = new Map<Side, Process[]>();
  for (const process of runtime.running.keys()) processes.set(process.side, [...(processes.get(process.side) ?? []), process]);
  const relaunched = new Set(waits.filter((wait) => wait.kind !== "pipe" && wait.side !== "host").map(({ side }) => side));
  for (const wait of waits) {
    const [process, ...others] = processes.get(wait.side) ?? [];
    if (wait.kind !== "pipe" || wait.polling || others.length > 0 || relaunched.has(wait.side) || process.unit?.endless) continue;
    if (machine.work > limit) return;
    const invented = withOwnPipes(machine.fifosAt(wait.side), () => runAlone(machine, process));
    if (!invented) continue;
    const calls = program.tables.calls.items.filter(
      ({ side, step }) => side === wait.side && step.channel.pipe === wait.pipe && step.call.direction === wait.direction,
    );
    const steering = [...invented].flatMap(({ fields, storage }) => (storage?.slots ?? fields).filter((slot) => slot.relevance));
    const steered = steering.length > 0 ? influenceIn(program.plan.slice).stepsAfter(steering) : undefined;
    if (calls.some(({ step }) => steered?.has(step))) continue;
    wait.wanted = calls.reduce((sum, call) => sum + machine.counters[call.counters + WORDS] - BIAS, 0);
  }
}
