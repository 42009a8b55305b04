// A pipe, as a log of when each word was written and read. Word `k` can be read one cycle after its write,
// and written no earlier than the read of word `k - capacity`. Compiled code does both itself.
import { CELL } from "../execute/address-space";
import type { Execution } from "../execute/execution";
import type { Channel } from "../execute/steps/model";
import { StopRun } from "../execute/stop-run";
import type { LogScans } from "./code/log-scans";
import { Occupancy, type Log } from "./occupancy";
import type { Process } from "./process";
import { BIAS, ENTRY, FIFO } from "./records";
import { Series } from "./series";
import type { FifoLayout } from "./tables";

export const UNBOUNDED = 2 ** 29;

const FIRST_SIZE = 32;
/** A call that moves no word still stores to the next entry, and a write may look at the one after that. */
const SPARE_ENTRIES = 2;
/** A log grows to about this size even if it holds few words, so that it is seldom compacted. */
const STEADY_BYTES = 2 ** 16;
const LONGEST_LOG_BYTES = 2 ** 28;
const LARGEST_CAPACITY_BYTES = 2 ** 30;

export interface LogSpace extends Execution {
  /** Zeroed bytes, at an address of WebAssembly's. 0 if there is no room. */
  takeLog(bytes: number): number;
  readonly scans: LogScans;
}

export class Fifo {
  readonly channel: Channel;
  /** Words that have left the log. */
  dropped = 0;
  writesBeforeLaunch: number | undefined = undefined;
  readonly occupancy: Occupancy;
  readonly readerStalls: Series | undefined;
  readonly writerStalls: Series | undefined;
  /** Hears of the entries that are about to leave the log, or that are still in it at the end. */
  onWords: ((from: number, to: number) => void) | undefined = undefined;
  private reported = 0;
  /** The address of entry 0, which is older than any word that is still needed. */
  private first = 0;
  private size = 0;

  constructor(
    private readonly run: LogSpace,
    readonly layout: FifoLayout,
    public capacity: number,
    { timelineSlices, histograms }: { timelineSlices: number; histograms: boolean },
    ends: { producer: Process; consumer: Process },
  ) {
    const series = (): Series | undefined => (timelineSlices > 0 ? new Series(timelineSlices) : undefined);
    this.channel = layout.channel;
    this.occupancy = new Occupancy(series(), histograms);
    this.readerStalls = series();
    this.writerStalls = series();
    this.setField("producer", ends.producer.record);
    this.setField("consumer", ends.consumer.record);
    this.moveLog(Math.max(4, Math.min(FIRST_SIZE, Math.floor(STEADY_BYTES / layout.stride))), 1, 1);
    this.setWriteTime(0, -1);
    this.setReadTime(0, -1);
  }

  /** The indices of the next write and the next read. */
  get written(): number {
    return (this.field("write") - this.first) / this.layout.stride;
  }

  get taken(): number {
    return (this.field("read") - this.first) / this.layout.stride;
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

  get log(): Log {
    const { written, taken, capacity } = this;
    return {
      cells: this.run.memory.cells,
      first: this.first / CELL,
      step: this.layout.stride / CELL,
      written,
      taken,
      capacity,
      scans: this.run.scans,
    };
  }

  addressOf(index: number): number {
    return this.first + index * this.layout.stride;
  }

  writeTime(index: number): number {
    return this.run.memory.cells[(this.addressOf(index) + ENTRY.writeTime) / CELL] - BIAS;
  }

  readTime(index: number): number {
    return this.run.memory.cells[(this.addressOf(index) + ENTRY.readTime) / CELL] - BIAS;
  }

  setWriteTime(index: number, time: number): void {
    this.run.memory.cells[(this.addressOf(index) + ENTRY.writeTime) / CELL] = BIAS + time;
  }

  setReadTime(index: number, time: number): void {
    this.run.memory.cells[(this.addressOf(index) + ENTRY.readTime) / CELL] = BIAS + time;
  }

  wordAt(index: number): Uint8Array {
    return this.run.memory.bytes.subarray(this.addressOf(index) + ENTRY.word, this.addressOf(index + 1));
  }

  /** Fills a source with words that were always there. Gives the entries that it touched. */
  replenish(): number {
    const last = this.readTime(this.taken - 1);
    this.dropped += this.taken - 1;
    this.moveLog(this.isSmall ? 2 * this.size : this.size, 1, 1);
    this.run.memory.bytes.fill(0, this.first, this.addressOf(this.size));
    this.setReadTime(0, last);
    for (let index = 0; index < this.size; index++) this.setWriteTime(index, -1);
    this.setField("write", this.addressOf(this.size));
    return this.size;
  }

  /** Empties a sink. Gives the entries that it touched. */
  discard(): number {
    this.reportWords();
    this.setWriteTime(0, this.writeTime(this.written - 1));
    this.dropped += this.written - 1;
    this.moveLog(this.isSmall ? 2 * this.size : this.size, 1, 1);
    return 1;
  }

  /** Makes room at the end of the log. Gives the entries that it touched. */
  compact(): number {
    const { occupancy, written, taken } = this;
    this.reportWords();
    occupancy.catchUp(this.log);
    const stale = Math.max(0, Math.min(this.oldestNeeded, occupancy.readCursor - 1));
    this.run.memory.bytes.copyWithin(this.first, this.addressOf(stale), this.addressOf(written));
    this.dropped += stale;
    occupancy.writeCursor -= stale;
    occupancy.readCursor -= stale;
    this.moveLog(this.isSmall || written - stale > this.size / 2 ? 2 * this.size : this.size, written - stale, taken - stale);
    return written;
  }

  /** For a run that was stopped in the middle of a kernel: puts back the time that the kernel has hidden. */
  reveal(): void {
    const [at, saved] = [this.field("hiddenAt"), this.layout.record + FIFO.hiddenTime];
    if (at !== 0) this.run.memory.bytes.copyWithin(at + ENTRY.readTime, saved, saved + CELL);
    this.setField("hiddenAt", 0);
  }

  reportWords(): void {
    this.onWords?.(this.reported - this.dropped + 1, this.written);
    this.reported = this.writes;
  }

  /** Runs an action on a copy of the log, with unlimited room and nothing that waits for it. */
  detached<Result>(action: () => Result): Result {
    const { record } = this.layout;
    const { first, size, capacity, dropped, written, taken, onWords } = this;
    const saved = this.run.memory.bytes.slice(record, record + FIFO.bytes);
    Object.assign(this, { capacity: UNBOUNDED, onWords: undefined });
    this.moveLog(size + 1, written, taken);
    this.setField("blockedReader", 0);
    this.setField("blockedWriter", 0);
    try {
      return action();
    } finally {
      Object.assign(this, { first, size, capacity, dropped, onWords });
      this.run.memory.bytes.set(saved, record);
    }
  }

  /** In a register, each word replaces the one before it. */
  overwrite(time: number): void {
    let { taken } = this;
    for (const { written } = this; taken + 1 < written && this.writeTime(taken + 1) < time; taken++) {
      this.setReadTime(taken, Math.max(this.writeTime(taken + 1), this.readTime(taken - 1)));
    }
    this.setField("read", this.addressOf(taken));
  }

  private get isSmall(): boolean {
    return this.size * this.layout.stride < STEADY_BYTES;
  }

  /** Takes new room for the log unless it keeps its size. */
  private moveLog(size: number, written: number, taken: number): void {
    const { stride } = this.layout;
    const { capacity } = this;
    const looksBack = written >= capacity;
    if (size !== this.size) {
      const start = size * stride <= LONGEST_LOG_BYTES ? this.run.takeLog((size + SPARE_ENTRIES) * stride) : 0;
      if (start === 0) throw new StopRun(`${this.channel.pipe.name} holds more words than the simulator keeps.`, false);
      if (this.size > 0) this.run.memory.bytes.copyWithin(start, this.first, this.addressOf(written));
      [this.first, this.size] = [start, size];
    } else if (!looksBack) this.run.memory.bytes.fill(0, this.addressOf(written), this.addressOf(size + SPARE_ENTRIES));
    this.setField("capacity", Math.min(LARGEST_CAPACITY_BYTES, capacity * stride));
    this.setField("lookBack", looksBack ? -capacity * stride : stride);
    this.setField("logEnd", this.addressOf(looksBack ? size : Math.min(size, capacity)));
    this.setField("write", this.addressOf(written));
    this.setField("read", this.addressOf(taken));
  }

  private field(name: keyof typeof FIFO): number {
    return this.run.memory.words[(this.layout.record + FIFO[name]) / 4];
  }

  private setField(name: keyof typeof FIFO, value: number): void {
    this.run.memory.words[(this.layout.record + FIFO[name]) / 4] = value;
  }
}
