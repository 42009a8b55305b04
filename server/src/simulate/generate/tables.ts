// The numbered things that generated code and the machine share: stops, guesses, counters and globals.
import type { Side } from "../../design/model";
import { TRAFFIC, type Procedure, type Relevance, type Step, type StepOf, type Storage } from "../code/model";
import { SEGMENT } from "../machine/memory";
import type { CompiledProgram, Guess, Stop, TimedLoop, Unit } from "../machine/program";
import type { Slice } from "../slice/slice";

/** Both variants of a unit ask for the same entries, and must get the same numbers. */
class Numbered<Key, Item> {
  readonly items: Item[] = [];
  private readonly indices = new Map<Key, number>();

  indexOf(key: Key, make: () => Item): number {
    let index = this.indices.get(key);
    if (index === undefined) this.indices.set(key, (index = this.items.push(make()) - 1));
    return index;
  }
}

export class Tables {
  readonly units = new Map<Procedure, Unit>();
  readonly stops = new Numbered<Step, Stop>();
  readonly guesses = new Numbered<object, Guess>();
  readonly loops = new Numbered<Step, TimedLoop>();
  readonly calls = new Numbered<Step, CompiledProgram["calls"][number]>();
  readonly globals = new Numbered<Storage, Storage>();
  counterCount = 0;
  passedCount = 2;
  /** With a non-blocking call anywhere, timing can change what the program does. */
  readonly polls: boolean;

  constructor(readonly slice: Slice) {
    this.polls = slice.lowering.code.channels.some(({ pipe, handshake }) => !handshake || pipe.uses.some(({ call }) => call.flag));
  }

  newCounters(count: number): number {
    return (this.counterCount += count) - count;
  }

  stop(step: Step, kind: Stop["kind"]): number {
    const [channel, counters] = step.kind === "pipe" ? [step.channel.index, this.callCounters(step)] : [-1, -1];
    return this.stops.indexOf(step, () => ({ kind, step, channel, counters }));
  }

  callCounters(step: StepOf<"pipe">): number {
    const side: Side = step.owner.kernel ?? "host";
    return this.calls.items[this.calls.indexOf(step, () => ({ side, step, counters: this.newCounters(3) }))].counters;
  }

  guess(key: object, step: Step, kind: Guess["kind"], more: Partial<Guess> = {}, relevance: Relevance = step.relevance): number {
    const blocksVerdicts = kind !== "check" && (relevance === TRAFFIC || this.polls);
    return this.guesses.indexOf(key, () => ({ kind, origin: step.origin, owner: step.owner, blocksVerdicts, ...more }));
  }

  /** Globals are allocated first, in this order. */
  addressOf(global: Storage): number {
    return (1 + this.globals.indexOf(global, () => global)) * SEGMENT;
  }
}
