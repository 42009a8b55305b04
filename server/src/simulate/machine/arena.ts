// Arrays that last as long as the compiled program, and that each run uses afresh. The engine treats them as constants
// in the generated code that closes over them, which saves most of the cost of a pipe call.
import type { Channel } from "../code/model";

/** A pipe with more room keeps its log to itself. */
export const ANCHORED_CAPACITY = 256;
export const ANCHORED_SIZE = 1024;

/** Before each log lie as many reads at time 0 as a writer can look back. */
const STRIDE = ANCHORED_CAPACITY + ANCHORED_SIZE + 8;

export function canAnchor({ pipe, end, handshake }: Channel): boolean {
  return end === "inside" && handshake && !pipe.readers.includes("host") && !pipe.writers.includes("host");
}

export function anchorOf(channel: Channel): number {
  return channel.index * STRIDE + ANCHORED_CAPACITY;
}

export class Arena {
  readonly writeTimes: Float64Array;
  readonly readTimes: Float64Array;
  readonly counters: Float64Array;

  constructor(channelCount: number, counterCount: number) {
    this.writeTimes = new Float64Array(channelCount * STRIDE);
    this.readTimes = new Float64Array(channelCount * STRIDE);
    this.counters = new Float64Array(counterCount);
  }

  /** An empty log. */
  logOf(channel: Channel): { writeTimes: Float64Array; readTimes: Float64Array } {
    const start = anchorOf(channel);
    this.writeTimes[start] = this.readTimes[start] = -1;
    return {
      writeTimes: this.writeTimes.subarray(start, start + ANCHORED_SIZE + 1),
      readTimes: this.readTimes.subarray(start, start + ANCHORED_SIZE + 1),
    };
  }
}
