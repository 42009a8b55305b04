// The state of the machine at a horizon, to compare a later state with.
import type { Fifo } from "../machine/fifo";
import type { Machine } from "../machine/machine";
import type { Occupancy } from "../machine/occupancy";
import { ENDING, type Process } from "../machine/process";

export interface ProcessState {
  process: Process;
  state: Process["state"];
  time: number;
  stop: number;
  top: number;
  fresh: boolean;
  stack: Float64Array;
}

export interface FifoState {
  writes: number;
  reads: number;
  /** The times from the last word read to the last word written, the times of the reads that still matter, and the words. */
  log?: { writeTimes: Float64Array; readTimes: Float64Array; values: Float64Array };
  occupancy: Occupancy;
}

export interface Snapshot {
  horizon: number;
  changes: number;
  work: number;
  processes: ProcessState[];
  fifos: FifoState[];
  counters: Float64Array;
}

/** A pipe that holds more is too costly to compare, and must stand still for a stretch to repeat. */
const DEEPEST_LOG = 2 ** 16;

/** The cells of the stack that are in use. */
export function stackSize(process: Process, machine: Machine): number {
  if (process.fresh || process.state === ENDING) return 0;
  return process.top + machine.program.units[process.stack[process.top + 1]].frameSize;
}

function fifoState(fifo: Fifo, machine: Machine): FifoState {
  const { writes, reads, written, taken, width, oldestNeeded, channel } = fifo;
  if (channel.end === "inside") fifo.occupancy.catchUp(fifo);
  const state: FifoState = { writes, reads, occupancy: fifo.occupancy.totals() };
  const [firstWrite, endOfWrites] = channel.end === "source" ? [0, 0] : [channel.end === "sink" ? written - 1 : taken - 1, written];
  const firstRead = channel.end === "inside" ? Math.max(oldestNeeded, taken - DEEPEST_LOG) : taken - 1;
  if (endOfWrites - firstWrite > DEEPEST_LOG) return state;
  const values = channel.end === "inside" ? fifo.values.slice(firstWrite * width, written * width) : new Float64Array(0);
  state.log = { writeTimes: fifo.writeTimes.slice(firstWrite, endOfWrites), readTimes: fifo.readTimes.slice(firstRead, taken), values };
  machine.work += 400 + endOfWrites - firstWrite + taken - firstRead + values.length;
  return state;
}

export function takeSnapshot(machine: Machine): Snapshot {
  const processes = [...machine.runtime.running.keys()].map((process) => {
    const { state, time, stop, top, fresh } = process;
    return { process, state, time, stop, top, fresh, stack: process.stack.slice(0, stackSize(process, machine)) };
  });
  machine.work += 200 * processes.length + machine.counters.length;
  const fifos = machine.fifos.map((fifo) => fifoState(fifo, machine));
  return { horizon: machine.horizon, changes: machine.changes, work: machine.work, processes, fifos, counters: machine.counters.slice() };
}
