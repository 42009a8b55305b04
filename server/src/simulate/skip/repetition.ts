// Decides whether the stretch since a snapshot repeats, how often, and moves the machine on by that many repeats.
// It repeats if each process and each pipe either stood still or is as it was, one period later, with its counters moved on
// in a way that the code cannot tell: every comparison that it made keeps its outcome, and nothing wraps.
import type { Fifo } from "../machine/fifo";
import type { Machine } from "../machine/machine";
import { BLOCKED } from "../machine/process";
import { FAILURES, FRAME_HEADER, STALLED, type Unit, type Watch } from "../machine/program";
import type { FifoState, ProcessState, Snapshot } from "./snapshot";

export interface Range {
  low: number;
  high: number;
}
export type Sightings = Map<Watch, Range>;

interface MovingFrame {
  stack: Float64Array;
  start: number;
  /** By cell of the frame. */
  changes: number[];
}

const same = (a: number, b: number): boolean => a === b || (a !== a && b !== b);

/** How many repeats keep a range that moves by `step` each time within the rule. */
function repeatsWithin({ rule }: Watch, { low, high }: Range, step: number, period: number): number {
  if (rule.kind === "clock") return step === period ? Infinity : 0;
  if (step === 0) return Infinity;
  if (rule.kind === "fixed") return 0;
  if (low > high) return Infinity; // It was unknown throughout.
  if (rule.kind === "range") {
    if (step % rule.multipleOf !== 0 || low < rule.least || high > rule.most) return 0;
    return Math.floor((step > 0 ? rule.most - high : rule.least - low) / step);
  }
  if (low > 0) return step > 0 ? Infinity : Math.floor((low - 1) / -step);
  if (high < 0) return step < 0 ? Infinity : Math.floor((-high - 1) / step);
  return 0;
}

export class Repetition {
  readonly period: number;
  /** `Infinity` if the run goes on like this for ever. */
  count = Infinity;
  readonly moved: ProcessState[] = [];
  private readonly frames = new Map<Unit, MovingFrame[]>();
  private readonly movingRanges: { range: Range; step: number }[] = [];
  /** No process that moved has a clock before the first of these, or after the second. */
  private earliest = Infinity;
  private latest = 0;

  private constructor(
    private readonly machine: Machine,
    readonly since: Snapshot,
  ) {
    this.period = machine.horizon - since.horizon;
  }

  static find(machine: Machine, since: Snapshot, sightings: Sightings): Repetition | undefined {
    const period = machine.horizon - since.horizon;
    const inStep = ({ process, time, stop, state }: ProcessState): boolean =>
      process.stop === stop && process.state === state && (process.time === time || process.time === time + period);
    if (machine.changes !== since.changes || period <= 0 || !since.processes.every(inStep)) return undefined;
    const found = new Repetition(machine, since);
    const holds =
      since.processes.every((state) => found.compareProcess(state)) &&
      found.moved.length > 0 &&
      found.compareSightings(sightings) &&
      machine.fifos.every((fifo, index) => found.compareFifo(fifo, since.fifos[index]));
    return holds && found.count > 0 ? found : undefined;
  }

  /** The sides that moved a word, or polled in vain, in the stretch. */
  counted(which: number): Machine["program"]["calls"] {
    const { counters, program } = this.machine;
    return program.calls.filter((call) => counters[call.counters + which] !== this.since.counters[call.counters + which]);
  }

  get polls(): Machine["program"]["calls"] {
    return this.counted(FAILURES);
  }

  apply(times: number): void {
    const { machine, since } = this;
    const cycles = times * this.period;
    for (const frames of this.frames.values()) {
      for (const { stack, start, changes } of frames)
        changes.forEach((change, cell) => change !== 0 && (stack[start + cell] += times * change));
    }
    for (const { process } of this.moved) {
      process.time += cycles;
      process.turn += 2 * cycles;
    }
    for (const { range, step } of this.movingRanges) range[step > 0 ? "high" : "low"] += times * step;
    machine.fifos.forEach((fifo, index) => this.moveFifo(fifo, since.fifos[index], times));
    if (machine.tracing) this.repeatStalls(cycles);
    machine.counters.forEach((count, index) => (machine.counters[index] += times * (count - since.counters[index])));
    machine.horizon += cycles;
    machine.agenda.reorder();
  }

  /** Something that stands still acts at this time, so the repeats must end before it. */
  private endBefore(time: number): void {
    this.count = Math.min(this.count, Math.floor((time - Math.max(this.latest, this.machine.horizon)) / this.period) - 1);
  }

  private compareProcess(then: ProcessState): boolean {
    const { process } = then;
    const { stack } = process;
    if (process.top !== then.top || process.fresh !== then.fresh) return false;
    if (process.time === then.time) {
      if (process.state !== BLOCKED) this.endBefore(process.time);
      return then.stack.every((value, cell) => same(value, stack[cell]));
    }
    this.moved.push(then);
    this.earliest = Math.min(this.earliest, then.time);
    this.latest = Math.max(this.latest, process.time);
    for (let start = 0; start < then.stack.length;) {
      if (stack[start] !== then.stack[start] || stack[start + 1] !== then.stack[start + 1]) return false;
      const unit = this.machine.program.units[stack[start + 1]];
      const changes = [0, 0];
      for (let cell = FRAME_HEADER; cell < unit.frameSize; cell++) {
        const [now, before] = [stack[start + cell], then.stack[start + cell]];
        const change = same(now, before) ? 0 : now - before;
        if (!Number.isSafeInteger(change) || (change !== 0 && unit.clocks.has(cell) && change !== this.period)) return false;
        if (change !== 0 && unit.clocks.has(cell)) this.earliest = Math.min(this.earliest, before);
        changes.push(change);
      }
      this.frames.set(unit, [...(this.frames.get(unit) ?? []), { stack, start, changes }]);
      this.machine.work += 4 * unit.frameSize;
      start += unit.frameSize;
    }
    return true;
  }

  private compareSightings(sightings: Sightings): boolean {
    for (const [watch, range] of sightings) {
      this.machine.work += 20;
      for (const { changes } of this.frames.get(watch.unit) ?? []) {
        let step = 0;
        for (const [cell, factor] of watch.terms) step += factor * changes[cell];
        this.count = Math.min(this.count, repeatsWithin(watch, range, step, this.period));
        if (this.count <= 0) return false;
        if (step !== 0) this.movingRanges.push({ range, step });
      }
    }
    return true;
  }

  private compareFifo(fifo: Fifo, then: FifoState): boolean {
    const { written, taken, capacity, writeTimes, readTimes, channel } = fifo;
    if (!this.hasMoved(fifo, then)) {
      // A poll may be failing only because the word, or the room, lies in the future.
      if (taken < written && writeTimes[taken] >= this.earliest) this.endBefore(writeTimes[taken]);
      if (written >= capacity && written - capacity < taken && readTimes[written - capacity] > this.earliest)
        this.endBefore(readTimes[written - capacity]);
      return true;
    }
    const { log } = then;
    if (!log || (channel.end === "inside" && fifo.writes - then.writes !== fifo.reads - then.reads)) return false;
    this.machine.work += log.writeTimes.length + log.values.length;
    if (
      channel.end !== "source" &&
      !log.writeTimes.every((time, index, all) => writeTimes[written - all.length + index] === time + this.period)
    )
      return false;
    if (!log.values.every((value, index, all) => same(value, fifo.values[written * fifo.width - all.length + index]))) return false;
    if (channel.end === "sink") return true;
    // Reads that lie before every clock hold no write back.
    for (let back = 1; taken - back >= fifo.oldestNeeded; back++) {
      const time = log.readTimes[log.readTimes.length - back];
      if (back > 1 && readTimes[taken - back] <= this.earliest + this.period && !(time > this.earliest)) break;
      if (readTimes[taken - back] !== time + this.period) return false;
    }
    return true;
  }

  private hasMoved(fifo: Fifo, then: FifoState): boolean {
    const { end } = fifo.channel;
    return (end !== "source" && fifo.writes !== then.writes) || (end !== "sink" && fifo.reads !== then.reads);
  }

  private moveFifo(fifo: Fifo, then: FifoState, times: number): void {
    if (!this.hasMoved(fifo, then)) return;
    const { end } = fifo.channel;
    const cycles = times * this.period;
    if (end === "inside") {
      fifo.occupancy.catchUp(fifo);
      fifo.occupancy.repeat(then.occupancy, times, cycles);
    }
    const first = end === "inside" ? Math.min(fifo.oldestNeeded, fifo.occupancy.readCursor - 1) : 0;
    if (end !== "source") for (let word = first; word < fifo.written; word++) fifo.writeTimes[word] += cycles;
    if (end !== "sink") for (let word = first; word < fifo.taken; word++) fifo.readTimes[word] += cycles;
    fifo.dropped += times * (end === "sink" ? fifo.writes - then.writes : fifo.reads - then.reads);
    this.machine.work += 500 + 2 * (fifo.written - first) + 12 * fifo.occupancy.levels.length;
  }

  private repeatStalls(cycles: number): void {
    const { counters, fifos, horizon } = this.machine;
    for (const { step, counters: first } of this.counted(STALLED)) {
      const fifo = fifos[step.channel.index];
      const share = (counters[first + STALLED] - this.since.counters[first + STALLED]) / this.period;
      (step.call.direction === "read" ? fifo.readerStalls : fifo.writerStalls)?.add(horizon, horizon + cycles, share);
    }
  }
}
