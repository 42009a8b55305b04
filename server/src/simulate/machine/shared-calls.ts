// Blocking pipe calls as functions, for a unit with too many of them to spell out. Each gives the time at which its word moves.
import type { Fifo } from "./fifo";
import type { Machine } from "./machine";
import { STALLED, WORDS } from "./program";

/** In place of a time: the call has to wait for the other end. */
export const UNREADY = -1;

/** `counters` is the index of the call's first counter. */
export function readWord(machine: Machine, fifo: Fifo, counters: number, time: number): number {
  if (fifo.taken === fifo.written) return UNREADY;
  const moved = Math.max(time, fifo.writeTimes[fifo.taken] + 1);
  if (moved > time) {
    machine.counters[counters + STALLED] += moved - time;
    fifo.readerStalls?.add(time, moved, 1);
  }
  fifo.readTimes[fifo.taken++] = moved;
  machine.counters[counters + WORDS]++;
  fifo.wakeWriters(machine.agenda);
  return moved;
}

export function writeWord(machine: Machine, fifo: Fifo, counters: number, time: number): number {
  const { written, capacity } = fifo;
  if (written - fifo.taken >= capacity || written === fifo.size) return UNREADY;
  const moved = written >= capacity ? Math.max(time, fifo.readTimes[written - capacity]) : time;
  if (moved > time) {
    machine.counters[counters + STALLED] += moved - time;
    fifo.writerStalls?.add(time, moved, 1);
  }
  fifo.writeTimes[fifo.written++] = moved;
  machine.counters[counters + WORDS]++;
  fifo.wakeReaders(machine.agenda);
  return moved;
}
