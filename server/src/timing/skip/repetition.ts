// Decides whether the stretch since a snapshot repeats, how often, and moves the machine on by that many repeats.
// It repeats if each process and each pipe either stood still or is as it was, one period later, with its counters moved on
// in a way that the code cannot tell: every comparison that it made keeps its outcome, and nothing wraps.
import { CELL } from "../../execute/address-space";
import type { Watch } from "../../execute/compile/assembly";
import type { Unit } from "../../execute/compile/units";
import { readScalar, writeScalar } from "../../ir/operations/memory-access";
import { integerOf } from "../../ir/operations/registers";
import { intType, LONG, type IntType, type Type } from "../../ir/types";
import type { Fifo } from "../fifo";
import type { Machine, Range } from "../machine";
import { BIAS, BLOCKED, FAILURES } from "../records";
import type { CountedCall } from "../tables";
import type { FifoState, FrameState, ProcessState, Snapshot } from "./snapshot";

export type Sightings = Map<Watch, Range>;

interface MovingFrame {
  address: number;
  /** By offset in the frame. */
  changes: Map<number, number>;
}

/** The integer that fills a cell's register. */
function cellType(content: "clock" | Type): IntType {
  if (content === "clock") return LONG;
  const { bits, signed } = integerOf(content);
  return intType(bits <= 32 ? 32 : 64, signed);
}

/** How many repeats keep a range that moves by `step` each time within the rule. */
function repeatsWithin({ rule }: Watch, { low, high }: Range, step: number): number {
  if (step === 0) return Infinity;
  if (rule.kind === "fixed") return 0;
  if (rule.kind === "range") {
    if (step % rule.multipleOf !== 0 || low < rule.least || high > rule.most) return 0;
    return Math.floor((step > 0 ? rule.most - high : rule.least - low) / step);
  }
  if (low > 0) return step > 0 ? Infinity : Math.floor((low - 1) / -step);
  if (high < 0) return step < 0 ? Infinity : Math.floor((-high - 1) / step);
  return 0;
}

const isSameCell = (view: DataView, { address, bytes }: FrameState, offset: number): boolean =>
  view.getInt32(address + offset, true) === bytes.getInt32(offset, true) &&
  view.getInt32(address + offset + 4, true) === bytes.getInt32(offset + 4, true);

/** Most states differ here, which is cheap to see. */
function keepsFixedCells(machine: Machine, frame: FrameState): boolean {
  const end = frame.bytes.byteLength;
  let offset = 0;
  while (offset < end && (isSameCell(machine.memory.view, frame, offset) || frame.unit.moving.has(offset))) offset += CELL;
  machine.spend(offset / 2);
  return offset >= end;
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
    if (machine.changes !== since.changes || period <= 0) return undefined;
    if (!since.processes.every((state) => inStep(state) && state.frames.every((frame) => keepsFixedCells(machine, frame))))
      return undefined;
    const found = new Repetition(machine, since);
    const holds =
      since.processes.every((state) => found.compareProcess(state)) &&
      found.moved.length > 0 &&
      found.compareSightings(sightings) &&
      machine.fifos.every((fifo, index) => found.compareFifo(fifo, since.fifos[index]));
    return holds && found.count > 0 ? found : undefined;
  }

  /** The sides that moved a word, or polled in vain, in the stretch. */
  counted(which: number): CountedCall[] {
    const { counters, program } = this.machine;
    return program.tables.calls.items.filter((call) => counters[call.counters + which] !== this.since.counters[call.counters + which]);
  }

  get polls(): CountedCall[] {
    return this.counted(FAILURES);
  }

  apply(times: number): void {
    const { machine, since } = this;
    const cycles = times * this.period;
    const { view } = machine.memory;
    for (const [{ moving }, frames] of this.frames) {
      for (const { address, changes } of frames) {
        for (const [offset, change] of changes) {
          const type = cellType(moving.get(offset) ?? "clock");
          writeScalar(view, address + offset, type, BigInt(readScalar(view, address + offset, type)) + BigInt(times) * BigInt(change));
        }
      }
    }
    for (const { process } of this.moved) {
      process.time += cycles;
      process.turn += 2 * cycles;
    }
    for (const { range, step } of this.movingRanges) range[step > 0 ? "high" : "low"] += times * step;
    machine.fifos.forEach((fifo, index) => this.moveFifo(fifo, since.fifos[index], times));
    const { counters } = machine;
    counters.forEach((count, index) => (counters[index] += times * (count - since.counters[index])));
    machine.horizon += cycles;
    machine.sampleStalls(cycles);
    machine.agenda.reorder();
  }

  /** Something that stands still acts at this time, so the repeats must end before it. */
  private endBefore(time: number): void {
    this.count = Math.min(this.count, Math.floor((time - Math.max(this.latest, this.machine.horizon)) / this.period) - 1);
  }

  private compareProcess(then: ProcessState): boolean {
    const { process } = then;
    if (process.fresh !== then.fresh || process.word("frame") !== (then.frames[0]?.address ?? 0)) return false;
    const stands = process.time === then.time;
    if (stands && process.state !== BLOCKED) this.endBefore(process.time);
    if (!stands) {
      this.moved.push(then);
      this.earliest = Math.min(this.earliest, then.time);
      this.latest = Math.max(this.latest, process.time);
    }
    return then.frames.every((frame) => this.compareFrame(frame, stands));
  }

  private compareFrame(frame: FrameState, stands: boolean): boolean {
    const { address, unit, bytes } = frame;
    const { view } = this.machine.memory;
    const changes = new Map<number, number>();
    for (let offset = 0; offset < bytes.byteLength; offset += CELL) {
      if (isSameCell(view, frame, offset)) continue;
      const content = stands ? undefined : unit.moving.get(offset);
      if (!content) return false;
      const type = cellType(content);
      const change = Number(BigInt(readScalar(view, address + offset, type)) - BigInt(readScalar(bytes, offset, type)));
      if (!Number.isSafeInteger(change) || (content === "clock" && change !== this.period)) return false;
      if (content === "clock") this.earliest = Math.min(this.earliest, bytes.getFloat64(offset, true) - BIAS);
      changes.set(offset, change);
    }
    if (!stands) this.frames.set(unit, [...(this.frames.get(unit) ?? []), { address, changes }]);
    return true;
  }

  private compareSightings(sightings: Sightings): boolean {
    for (const [watch, range] of sightings) {
      this.machine.spend(20);
      for (const { changes } of this.frames.get(watch.unit) ?? []) {
        let step = 0;
        for (const [cell, factor] of watch.terms) step += factor * (changes.get(cell) ?? 0);
        this.count = Math.min(this.count, repeatsWithin(watch, range, step));
        if (this.count <= 0) return false;
        if (step !== 0) this.movingRanges.push({ range, step });
      }
    }
    return true;
  }

  private compareFifo(fifo: Fifo, then: FifoState): boolean {
    const { written, taken, capacity, channel } = fifo;
    if (!this.hasMoved(fifo, then)) {
      // A poll may be failing only because the word, or the room, lies in the future.
      if (taken < written && fifo.writeTime(taken) >= this.earliest) this.endBefore(fifo.writeTime(taken));
      if (written >= capacity && written - capacity < taken && fifo.readTime(written - capacity) > this.earliest)
        this.endBefore(fifo.readTime(written - capacity));
      return true;
    }
    const { log } = then;
    if (!log || (channel.end === "inside" && fifo.writes - then.writes !== fifo.reads - then.reads)) return false;
    this.machine.spend(5 * log.writeTimes.length + 30 * log.words.length);
    if (
      channel.end !== "source" &&
      !log.writeTimes.every((time, index, all) => fifo.writeTime(written - all.length + index) === time + this.period)
    )
      return false;
    const holds = (word: Uint8Array, entry: number): boolean => fifo.wordAt(entry).every((byte, at) => byte === word[at]);
    if (!log.words.every((word, index, all) => holds(word, written - all.length + index))) return false;
    if (channel.end === "sink") return true;
    // Reads that lie before every clock hold no write back.
    for (let back = 1; taken - back >= fifo.oldestNeeded; back++) {
      const time = log.readTimes[log.readTimes.length - back];
      if (back > 1 && fifo.readTime(taken - back) <= this.earliest + this.period && !(time > this.earliest)) break;
      if (fifo.readTime(taken - back) !== time + this.period) return false;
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
      fifo.occupancy.catchUp(fifo.log);
      fifo.occupancy.repeat(then.occupancy, times, cycles);
    }
    const first = end === "inside" ? Math.min(fifo.oldestNeeded, fifo.occupancy.readCursor - 1) : 0;
    if (end !== "source") for (let word = first; word < fifo.written; word++) fifo.setWriteTime(word, fifo.writeTime(word) + cycles);
    if (end !== "sink") for (let word = first; word < fifo.taken; word++) fifo.setReadTime(word, fifo.readTime(word) + cycles);
    fifo.dropped += times * (end === "sink" ? fifo.writes - then.writes : fifo.reads - then.reads);
    this.machine.spend(500 + 5 * (fifo.written - first) + 12 * fifo.occupancy.levels.length);
  }
}
