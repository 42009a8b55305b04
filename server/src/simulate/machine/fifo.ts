// A pipe, as a log of when each word was written and read. Word `k` can be read one cycle after `writeTimes[k]`,
// and written no earlier than `readTimes[k - capacity]`. Generated code does both itself.
import type { Channel } from "../code/model";
import type { Agenda } from "./agenda";
import { ANCHORED_SIZE, type Arena } from "./arena";
import { Occupancy, type Log } from "./occupancy";
import { NOBODY, type Process } from "./process";
import { Series } from "./series";

export const UNBOUNDED = 2 ** 29;

const FIRST_SIZE = 32;
const STEADY_SIZE = 1024;

function resized(cells: Float64Array, length: number): Float64Array {
  const larger = new Float64Array(length);
  larger.set(cells);
  return larger;
}

export class Fifo implements Log {
  /** Entry 0 is older than any word that is still needed. There is one spare entry past `size`. */
  writeTimes: Float64Array = new Float64Array(FIRST_SIZE + 1).fill(-1);
  readTimes: Float64Array = new Float64Array(FIRST_SIZE + 1).fill(-1);
  values: Float64Array;
  size = FIRST_SIZE;
  anchored = false;
  written = 1;
  taken = 1;
  /** Words that have left the log. */
  dropped = 0;
  blockedReader = NOBODY;
  blockedWriter = NOBODY;
  writesBeforeLaunch: number | undefined = undefined;
  timeInPipe: Log["timeInPipe"] = undefined;
  readonly occupancy: Occupancy;
  readonly readerStalls: Series | undefined;
  readonly writerStalls: Series | undefined;

  constructor(
    readonly channel: Channel,
    readonly capacity: number,
    /** The cells of a word that are kept. */
    readonly width: number,
    timelineSlices: number,
    /** No call at that end can come before this process's time. */
    public producer: Process,
    public consumer: Process,
  ) {
    const series = (): Series | undefined => (timelineSlices > 0 ? new Series(timelineSlices) : undefined);
    this.values = new Float64Array((FIRST_SIZE + 1) * width).fill(NaN);
    this.occupancy = new Occupancy(series());
    this.readerStalls = series();
    this.writerStalls = series();
  }

  /** Moves the log, while it is empty, to the arena. It will never outgrow that. */
  anchor(arena: Arena): void {
    const { writeTimes, readTimes } = arena.logOf(this.channel);
    this.writeTimes = writeTimes;
    this.readTimes = readTimes;
    this.size = ANCHORED_SIZE;
    this.values = new Float64Array((this.size + 1) * this.width);
    this.anchored = true;
  }

  /** Goes on in other arrays of the same lengths. */
  moveLog({ writeTimes, readTimes, values }: Pick<Fifo, "writeTimes" | "readTimes" | "values">): void {
    writeTimes.set(this.writeTimes.subarray(0, this.written));
    readTimes.set(this.readTimes.subarray(0, this.taken));
    values.set(this.values.subarray(0, this.written * this.width));
    [this.writeTimes, this.readTimes, this.values] = [writeTimes, readTimes, values];
  }

  get writes(): number {
    return this.dropped + this.written - 1;
  }

  get reads(): number {
    return this.dropped + this.taken - 1;
  }

  /** The oldest entry that a later call looks at. */
  get oldestNeeded(): number {
    return Math.max(0, Math.min(this.taken - 1, this.capacity === UNBOUNDED ? Infinity : this.written - this.capacity));
  }

  wakeReaders(agenda: Agenda): void {
    agenda.wake(this.blockedReader);
    this.blockedReader = NOBODY;
  }

  wakeWriters(agenda: Agenda): void {
    agenda.wake(this.blockedWriter);
    this.blockedWriter = NOBODY;
  }

  /** Fills a source with unknown words that were always there. */
  replenish(): void {
    const last = this.readTimes[this.taken - 1];
    this.dropped += this.taken - 1;
    if (this.size < STEADY_SIZE) this.grow();
    this.readTimes[0] = last;
    this.writeTimes.fill(-1);
    this.values.fill(NaN);
    this.taken = 1;
    this.written = this.size;
  }

  /** Empties a sink. */
  discard(): void {
    this.writeTimes[0] = this.writeTimes[this.written - 1];
    this.dropped += this.written - 1;
    this.taken = this.written = 1;
    if (this.size < STEADY_SIZE) this.grow();
  }

  /** Makes room at the end of the log, and gives the number of cells that it grew by. */
  compact(): number {
    const { occupancy, width } = this;
    occupancy.catchUp(this);
    const first = Math.min(this.oldestNeeded, occupancy.readCursor - 1);
    if (first > 0) {
      this.writeTimes.copyWithin(0, first, this.written);
      this.readTimes.copyWithin(0, first, this.taken);
      if (width > 0) this.values.copyWithin(0, first * width, this.written * width);
      this.dropped += first;
      this.written -= first;
      this.taken -= first;
      occupancy.writeCursor -= first;
      occupancy.readCursor -= first;
    }
    return !this.anchored && (this.size < STEADY_SIZE || this.written > this.size / 2) ? this.grow() : 0;
  }

  /** A pipe with the same words, unlimited room, and nothing that waits for it. */
  detached(): Fifo {
    const copy = new Fifo(this.channel, UNBOUNDED, this.width, this.readerStalls ? 2 : 0, this.producer, this.consumer);
    const { size, written, taken, writeTimes, readTimes, values } = this;
    return Object.assign(copy, {
      size,
      written,
      taken,
      writeTimes: writeTimes.slice(),
      readTimes: readTimes.slice(),
      values: values.slice(),
    });
  }

  /** In a register, each word replaces the one before it. */
  overwrite(time: number): void {
    for (; this.taken + 1 < this.written && this.writeTimes[this.taken + 1] < time; this.taken++) {
      this.readTimes[this.taken] = Math.max(this.writeTimes[this.taken + 1], this.readTimes[this.taken - 1]);
    }
  }

  private grow(): number {
    this.size *= 2;
    this.writeTimes = resized(this.writeTimes, this.size + 1);
    this.readTimes = resized(this.readTimes, this.size + 1);
    this.values = resized(this.values, (this.size + 1) * this.width);
    return (this.size / 2) * (2 + this.width);
  }
}
