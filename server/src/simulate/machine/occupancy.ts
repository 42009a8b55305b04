// The statistics of one pipe, from the times of its writes and reads. A word is in the pipe from its write until its read.
import type { Series } from "./series";

export interface Log {
  writeTimes: Float64Array;
  readTimes: Float64Array;
  /** The indices of the next write and the next read. */
  written: number;
  taken: number;
  capacity: number;
  /** A quicker way to sum how long some words stayed, where there is one. */
  timeInPipe: ((from: number, to: number) => number) | undefined;
}

const LEVELS = 256;
/** Past this many words, the histogram and the timeline are sampled. The mean and the peak stay exact. */
const EXACT_WORDS = 2 ** 17;
const FINELY_SAMPLED_WORDS = 2 ** 21;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** The index of the first time after `time`. */
function firstAfter(times: Float64Array, from: number, to: number, time: number): number {
  while (from < to) {
    const middle = (from + to) >> 1;
    if (times[middle] <= time) from = middle + 1;
    else to = middle;
  }
  return from;
}

/** Two sums, because each addition waits for the one before it. */
function timeInPipe({ writeTimes, readTimes }: Log, from: number, to: number): number {
  let even = 0;
  let odd = 0;
  let word = from;
  for (; word + 1 < to; word += 2) {
    even += readTimes[word] - writeTimes[word];
    odd += readTimes[word + 1] - writeTimes[word + 1];
  }
  return even + odd + (word < to ? readTimes[word] - writeTimes[word] : 0);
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

  constructor(public series: Series | undefined) {}

  /** A copy without the timeline. */
  totals(): Occupancy {
    return Object.assign(new Occupancy(undefined), this, { levels: this.levels.slice(), series: undefined });
  }

  /** Accounts for the log as far as no later write or read can change the picture. */
  catchUp(log: Log): void {
    this.advance(log, Math.min(log.writeTimes[log.written - 1], log.readTimes[log.taken - 1]));
  }

  /** Accounts for all of the log, in a run that ends at `end`. */
  finish(log: Log, end: number): void {
    this.words = 0;
    this.advance(log, Math.max(end, log.writeTimes[log.written - 1], log.readTimes[log.taken - 1]));
    for (let word = log.taken; word < log.written; word++) this.area += this.time - log.writeTimes[word];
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
    const { writeTimes, readTimes } = log;
    const writeEnd = firstAfter(writeTimes, this.writeCursor, log.written, until);
    const readEnd = firstAfter(readTimes, this.readCursor, log.taken, until);
    this.area += log.timeInPipe?.(this.readCursor, readEnd) ?? timeInPipe(log, this.readCursor, readEnd);
    if (this.peak < log.capacity) this.findPeak(log, writeEnd, readEnd);
    if (this.words < EXACT_WORDS) this.merge(log, writeEnd, readEnd, until);
    else this.sample(log, writeEnd, readEnd, until);
    this.words += readEnd - this.readCursor;
    this.writeCursor = writeEnd;
    this.readCursor = readEnd;
    this.time = until;
  }

  private findPeak({ writeTimes, readTimes }: Log, writeEnd: number, readEnd: number): void {
    let { peak } = this;
    for (let word = this.readCursor; word < readEnd; word++) {
      while (word + peak < writeEnd && writeTimes[word + peak] < readTimes[word]) peak++;
    }
    this.peak = peak;
  }

  private merge({ writeTimes, readTimes }: Log, writeEnd: number, readEnd: number, until: number): void {
    let { time, writeCursor: write, readCursor: read } = this;
    while (write < writeEnd || read < readEnd) {
      const reads = write === writeEnd || (read < readEnd && readTimes[read] <= writeTimes[write]);
      const next = reads ? readTimes[read] : writeTimes[write];
      if (next > time) this.spend(time, next, write - read);
      time = next;
      if (reads) read++;
      else write++;
    }
    this.spend(time, until, write - read);
  }

  private sample({ writeTimes, readTimes }: Log, writeEnd: number, readEnd: number, until: number): void {
    const samples = this.words < FINELY_SAMPLED_WORDS ? 8 : 1;
    const stretch = (until - this.time) / samples;
    for (let index = 0; index < samples; index++) {
      const from = this.time + index * stretch;
      const time = from + stretch * (this.phase = (this.phase + GOLDEN_RATIO) % 1);
      this.spend(
        from,
        from + stretch,
        firstAfter(writeTimes, this.writeCursor, writeEnd, time) - firstAfter(readTimes, this.readCursor, readEnd, time),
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
