// How many words a blocked side would move if nothing held it up. This runs it on alone, which spoils the machine.
import type { Side } from "../../design/model";
import type { Fifo } from "../machine/fifo";
import type { Machine } from "../machine/machine";
import type { Process } from "../machine/process";
import { WORDS } from "../machine/program";
import { ProgramExit, StopRun } from "../machine/stop-run";
import type { Wait } from "../run";

const WORK_PER_SIDE = 30_000_000;
const WINDOW = 2 ** 16;
const WORK_IN_ALL = 100_000_000;

const isUsedBy = ({ channel: { pipe } }: Fifo, side: Side): boolean => pipe.readers.includes(side) || pipe.writers.includes(side);

/** False if it does not end soon, or if its course depends on words that it never got. */
function runAlone(machine: Machine, process: Process, limit: number): boolean {
  const guesses = machine.guesses.total;
  process.anchored = false;
  const unblock = (fifo: Fifo, reads: boolean): void => (reads ? fifo.replenish() : fifo.discard());
  try {
    while (machine.work < limit && machine.guesses.total === guesses) {
      const { kind, channel } = machine.stops[process.stop];
      if (kind === "read" || kind === "write") unblock(machine.fifos[channel], kind === "read");
      // The host's part ends at its next wait.
      else if (kind !== "round") return kind === "runtime" && process.side === "host";
      machine.horizon = process.time + WINDOW;
      if (machine.resume(process)) return machine.guesses.total === guesses;
      machine.options.checkpoint();
    }
  } catch (error) {
    if (!(error instanceof StopRun || error instanceof ProgramExit)) throw error;
  }
  return false;
}

export function addWanted(machine: Machine, waits: Wait[]): void {
  const { runtime, program, counters } = machine;
  const limit = machine.work + WORK_IN_ALL;
  const fifos = [...machine.fifos];
  const processes = new Map<Side, Process[]>();
  for (const process of runtime.running.keys()) processes.set(process.side, [...(processes.get(process.side) ?? []), process]);
  const relaunched = new Set(waits.filter((wait) => wait.kind !== "pipe" && wait.side !== "host").map(({ side }) => side));
  machine.workLimit = Infinity;
  for (const wait of waits) {
    const [process, ...others] = processes.get(wait.side) ?? [];
    if (wait.kind !== "pipe" || wait.polling || others.length > 0 || relaunched.has(wait.side) || process.unit?.endless) continue;
    if (machine.work > limit) return;
    // It gets its own view of the pipes, so that what one side does alone cannot reach the next.
    machine.fifos.forEach(
      (_, index) => (machine.fifos[index] = isUsedBy(fifos[index], wait.side) ? fifos[index].detached() : fifos[index]),
    );
    if (!runAlone(machine, process, machine.work + WORK_PER_SIDE)) continue;
    const calls = program.calls.filter(
      ({ side, step }) => side === wait.side && step.channel.pipe === wait.pipe && step.call.direction === wait.direction,
    );
    wait.wanted = calls.reduce((sum, call) => sum + counters[call.counters + WORDS], 0);
  }
}
