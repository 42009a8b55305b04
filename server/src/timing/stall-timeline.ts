// When the ends of each pipe stalled. Compiled code only counts those cycles, so they are placed in time after each window.
import type { Fifo } from "./fifo";
import { BIAS, STALLED } from "./records";
import type { CountedCall } from "./tables";

interface Sampled {
  fifo: Fifo;
  reads: boolean;
  counters: number[];
  cycles: number;
  /** The time of the last call that was accounted for. */
  time: number;
}

export class StallTimeline {
  private readonly ends: Sampled[];

  constructor(calls: readonly CountedCall[], fifos: readonly Fifo[]) {
    const ends = new Map<string, Sampled>();
    for (const { step, counters } of calls) {
      const key = `${step.channel.index} ${step.call.direction}`;
      if (!ends.has(key))
        ends.set(key, { fifo: fifos[step.channel.index], reads: step.call.direction === "read", counters: [], cycles: 0, time: 0 });
      ends.get(key)?.counters.push(counters + STALLED);
    }
    this.ends = [...ends.values()];
  }

  /** New stalls lie before the end's last call, and started within the window or are what took that call past it. */
  sample(counters: Float64Array, window: number): void {
    for (const end of this.ends) {
      let cycles = 0;
      for (const counter of end.counters) cycles += counters[counter] - BIAS;
      const added = cycles - end.cycles;
      if (added <= 0) continue;
      const { fifo, reads } = end;
      const to = reads ? fifo.readTime(fifo.taken - 1) : fifo.writeTime(fifo.written - 1);
      const from = Math.max(0, Math.min(to - added, Math.max(end.time, to - added - window + 1)));
      (reads ? fifo.readerStalls : fifo.writerStalls)?.add(from, to, added / (to - from));
      [end.cycles, end.time] = [cycles, to];
    }
  }
}
