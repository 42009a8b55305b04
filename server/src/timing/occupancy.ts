// The statistics of one pipe, from the times of its writes and reads. A word is in the pipe from its write until its read.
import { CELL } from "../execute/address-space";
import type { LogScans } from "./code/log-scans";
import { BIAS } from "./records";
import type { Series } from "./series";

export interface Log {
  /** An entry is `step` cells long, and starts with the time of its write and that of its read. Entry 0 is at `first`. */
  cells: Float64Array;
  first: number;
  step: number;
  /** The indices of the next write and the next read. */
  written: number;
  taken: number;
  capacity: number;
  scans: LogScans;
}

const WRITE = 0;
const READ = 1;

const timeOf = ({ cells, first, step }: Log, index: number, end: number): number => cells[first + index * step + end] - BIAS;

const LEVELS = 256;
/** Past this many words, the histogram and the timeline are sampled. The mean and the peak stay exact. */
const EXACT_WORDS = 2 ** 17;
const FINELY_SAMPLED_WORDS = 2 ** 21;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** The index of the first time after `time`, at one end. */
function firstAfter(log: Log, end: number, from: number, to: number, time: number): number {
  while (from < to) {
    const middle = (from + to) >> 1;
    if (timeOf(log, middle, end) <= time) from = middle + 1;
    else to = middle;
  }
  return from;
}

export class Occupancy {
  peak = 0;
  /** The cycles that the words read so far have spent in the pipe. */
  area = 0;
  /** The cycles spent at each occupancy, `levelWidth` of them to an entry. */
  levels: number[] = [0];
  levelWidth = 1;
  /** The log is accounted for up to this time, and these indices. */
  time = 0;
  writeCursor = 1;
  readCursor = 1;
  private words = 0;
  private phase = 0;

  constructor(
    public series: Series | undefined,
    private readonly hasHistogram: boolean,
  ) {}

  /** A copy without the timeline. */
  totals(): Occupancy {
    return Object.assign(new Occupancy(undefined, this.hasHistogram), this, { levels: this.levels.slice(), series: undefined });
  }

  /** Accounts for the log as far as no later write or read can change the picture. */
  catchUp(log: Log): void {
    this.advance(log, Math.min(timeOf(log, log.written - 1, WRITE), timeOf(log, log.taken - 1, READ)));
  }

  /** Accounts for all of the log, in a run that ends at `end`. */
  finish(log: Log, end: number): void {
    this.words = 0;
    this.advance(log, Math.max(end, timeOf(log, log.written - 1, WRITE), timeOf(log, log.taken - 1, READ)));
    for (let word = log.taken; word < log.written; word++) this.area += this.time - timeOf(log, word, WRITE);
    this.peak = Math.max(this.peak, log.written - log.taken);
  }

  /** The stretch since `earlier` happens `times` more times, which takes `cycles`. */
  repeat(earlier: Occupancy, times: number, cycles: number): void {
    const added = this.levels.slice();
    earlier.levels.forEach((spent, index) => (added[Math.floor((index * earlier.levelWidth) / this.levelWidth)] -= spent));
    const total = added.reduce((sum, spent) => sum + spent, 0);
    if (total > 0) added.forEach((spent, index) => (this.levels[index] += (spent / total) * cycles));
    const area = times * (this.area - earlier.area);
    this.series?.add(this.time, this.time + cycles, area / cycles);
    this.area += area;
    this.time += cycles;
  }

  private advance(log: Log, until: number): void {
    if (until <= this.time) return;
    const writeEnd = firstAfter(log, WRITE, this.writeCursor, log.written, until);
    const readEnd = firstAfter(log, READ, this.readCursor, log.taken, until);
    const stride = log.step * CELL;
    const address = (index: number): number => log.first * CELL + index * stride;
    this.area += log.scans.timeInPipe(address(this.readCursor), address(readEnd), stride);
    if (this.peak < log.capacity)
      this.peak = log.scans.peak(address(this.readCursor), address(readEnd), stride, address(writeEnd), this.peak);
    if (this.hasHistogram) this[this.words < EXACT_WORDS ? "merge" : "sample"](log, writeEnd, readEnd, until);
    this.words += readEnd - this.readCursor;
    this.writeCursor = writeEnd;
    this.readCursor = readEnd;
    this.time = until;
  }

  private merge(log: Log, writeEnd: number, readEnd: number, until: number): void {
    let { time, writeCursor: write, readCursor: read } = this;
    for (;;) {
      const nextWrite = write < writeEnd ? timeOf(log, write, WRITE) : Infinity;
      const nextRead = read < readEnd ? timeOf(log, read, READ) : Infinity;
      // In a steady stream the two keep falling in one cycle, and the occupancy stays as it is.
      if (nextWrite !== nextRead) {
        const next = Math.min(nextWrite, nextRead);
        if (next > time) this.spend(time, next, write - read);
        time = next;
      } else if (nextRead === Infinity) return this.spend(time, until, write - read);
      if (nextRead <= nextWrite) read++;
      if (nextWrite <= nextRead) write++;
    }
  }

  private sample(log: Log, writeEnd: number, readEnd: number, until: number): void {
    const samples = this.words < FINELY_SAMPLED_WORDS ? 8 : 1;
    const stretch = (until - this.time) / samples;
    for (let index = 0; index < samples; index++) {
      const from = this.time + index * stretch;
      const time = from + stretch * (this.phase = (this.phase + GOLDEN_RATIO) % 1);
      this.spend(
        from,
        from + stretch,
        firstAfter(log, WRITE, this.writeCursor, writeEnd, time) - firstAfter(log, READ, this.readCursor, readEnd, time),
      );
    }
  }

  private spend(from: number, to: number, occupancy: number): void {
    while (occupancy >= LEVELS * this.levelWidth) {
      this.levels = Array.from({ length: LEVELS / 2 }, (_, index) => (this.levels[2 * index] ?? 0) + (this.levels[2 * index + 1] ?? 0));
      this.levelWidth *= 2;
    }
    const index = Math.floor(occupancy / this.levelWidth);
    while (this.levels.length <= index) this.levels.push(0);
    this.levels[index] += to - from;
    this.series?.add(from, to, occupancy);
  }
}
