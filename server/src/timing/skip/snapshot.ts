// The state of the machine at a horizon, to compare a later state with.
import { FRAME_UNIT, type Unit } from "../../execute/compile/units";
import type { Fifo } from "../fifo";
import type { Machine } from "../machine";
import type { Occupancy } from "../occupancy";
import type { Process } from "../process";

export interface FrameState {
  address: number;
  unit: Unit;
  bytes: DataView;
}

export interface ProcessState {
  process: Process;
  state: number;
  time: number;
  stop: number;
  fresh: boolean;
  frames: FrameState[];
}

export interface FifoState {
  writes: number;
  reads: number;
  /** The times from the last word read to the last word written, those words, and the times of the reads that still matter. */
  log?: { writeTimes: number[]; words: Uint8Array[]; readTimes: number[] };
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

function mapRange<Item>(from: number, to: number, item: (index: number) => Item): Item[] {
  return Array.from({ length: Math.max(0, to - from) }, (_, index) => item(from + index));
}

function fifoState(fifo: Fifo, machine: Machine): FifoState {
  const { writes, reads, written, taken, oldestNeeded, channel, layout } = fifo;
  if (channel.end === "inside") fifo.occupancy.catchUp(fifo.log);
  const state: FifoState = { writes, reads, occupancy: fifo.occupancy.totals() };
  const [firstWrite, endOfWrites] = channel.end === "source" ? [0, 0] : [channel.end === "sink" ? written - 1 : taken - 1, written];
  const firstRead = channel.end === "inside" ? Math.max(oldestNeeded, taken - DEEPEST_LOG) : taken - 1;
  if (endOfWrites - firstWrite > DEEPEST_LOG) return state;
  const hasWords = channel.end === "inside" && (layout.fields.length > 0 || layout.wide !== undefined);
  state.log = {
    writeTimes: mapRange(firstWrite, endOfWrites, (index) => fifo.writeTime(index)),
    words: hasWords ? mapRange(firstWrite, endOfWrites, (index) => fifo.wordAt(index).slice()) : [],
    readTimes: mapRange(firstRead, taken, (index) => fifo.readTime(index)),
  };
  machine.spend(400 + 10 * (endOfWrites - firstWrite + taken - firstRead) + 100 * state.log.words.length);
  return state;
}

function frameState(address: number, machine: Machine): FrameState {
  const { words, bytes } = machine.memory;
  const unit = machine.program.plan.layout.units[words[(address + FRAME_UNIT) / 4]];
  machine.spend(200 + unit.frameBytes / 8);
  return { address, unit, bytes: new DataView(bytes.slice(address, address + unit.frameBytes).buffer) };
}

export function takeSnapshot(machine: Machine): Snapshot {
  const processes = [...machine.runtime.running.keys()].map((process) => {
    const { state, time, stop, fresh } = process;
    return { process, state, time, stop, fresh, frames: process.frames.map((address) => frameState(address, machine)) };
  });
  const fifos = machine.fifos.map((fifo) => fifoState(fifo, machine));
  const counters = machine.counters.slice();
  machine.spend(counters.length);
  return { horizon: machine.horizon, changes: machine.changes, work: machine.work, processes, fifos, counters };
}
