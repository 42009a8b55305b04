// The numbered things that compiled code and the machine share: stops, counters, intervals and the layout of each pipe's log.
import type { Kernel, Side } from "../design/model";
import { CELL, COUNTERS } from "../execute/address-space";
import type { Plan } from "../execute/compile/assembly";
import type { Channel, Slot, Step, StepOf } from "../execute/steps/model";
import { sizeOf } from "../execute/steps/shape";
import type { Loop } from "../ir/code";
import { ENTRY, FIFO } from "./records";

/** A step at which a process can be suspended. */
export interface Stop {
  kind: "round" | "read" | "write" | "poll-read" | "poll-write" | "runtime";
  step: Step;
}

export interface CountedCall {
  side: Side;
  step: StepOf<"pipe">;
  /** The index of its first counter. */
  counters: number;
}

export interface TimedLoop {
  kernel: Kernel;
  loop: Loop;
  /** The address of its interval: the cycles, then the parts of one. */
  interval: number;
  counter: number;
}

/** Offsets in an entry of the log. */
export interface FifoLayout {
  channel: Channel;
  record: number;
  stride: number;
  /** The parts of a word that the run needs. */
  fields: { index: number; slot: Slot; offset: number; mark: number | undefined }[];
  wide?: { bytes: number; marks: number | undefined };
}

class Numbered<Key, Item> {
  readonly items: Item[] = [];
  private readonly indices = new Map<Key, number>();

  indexOf(key: Key, make: () => Item): number {
    let index = this.indices.get(key);
    if (index === undefined) this.indices.set(key, (index = this.items.push(make()) - 1));
    return index;
  }

  get(key: Key, make: () => Item): Item {
    return this.items[this.indexOf(key, make)];
  }
}

function layOut(channel: Channel, { layout, unknowns }: Plan): FifoLayout {
  let end: number = ENTRY.word;
  const take = (bytes: number): number => (end += bytes) - bytes;
  const fields = channel.fields.flatMap((slot, index) =>
    slot.relevance ? { index, slot, offset: take(sizeOf(slot.type)), mark: unknowns.mayHold(slot) ? take(1) : undefined } : [],
  );
  const { storage } = channel;
  const bytes = storage?.slots.some((slot) => slot.relevance) ? sizeOf(storage.type) : 0;
  take(bytes);
  const wide = storage && bytes > 0 ? { bytes, marks: unknowns.hasMarks(storage.slots) ? take(bytes) : undefined } : undefined;
  return { channel, record: layout.records.take(FIFO.bytes), stride: Math.ceil(end / CELL) * CELL, fields, wide };
}

/** The kernel at an end of a pipe, if one process runs all that is there. */
export function onlyKernel([side, ...others]: readonly Side[]): Kernel | undefined {
  return others.length === 0 && side !== "host" && side?.definition.kind !== "task" ? side : undefined;
}

export const counterAddress = (index: number): number => COUNTERS + CELL * index;

/** The plain and the watched code ask for the same entries, and must get the same numbers. */
export class Tables {
  readonly stops = new Numbered<Step, Stop>();
  readonly loops = new Numbered<Step, TimedLoop>();
  readonly calls = new Numbered<Step, CountedCall>();
  readonly fifos: FifoLayout[];

  constructor(private readonly plan: Plan) {
    this.fifos = plan.slice.lowering.code.channels.map((channel) => layOut(channel, plan));
  }

  get counterCount(): number {
    return (this.plan.layout.counters.next - COUNTERS) / CELL;
  }

  stop(step: Step, kind: Stop["kind"]): number {
    return this.stops.indexOf(step, () => ({ kind, step }));
  }

  callCounters(step: StepOf<"pipe">): number {
    return this.calls.get(step, () => ({ side: step.owner.kernel ?? "host", step, counters: this.newCounters(3) })).counters;
  }

  timedLoop(step: StepOf<"loop">, kernel: Kernel): TimedLoop {
    const { records } = this.plan.layout;
    return this.loops.get(step, () => ({ kernel, loop: step.source, interval: records.take(2 * CELL), counter: this.newCounters(1) }));
  }

  private newCounters(count: number): number {
    return (this.plan.layout.counters.take(count * CELL) - COUNTERS) / CELL;
  }
}
