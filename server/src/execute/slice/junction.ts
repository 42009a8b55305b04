// The slots that a copy of memory joins. Each end may be any of hundreds of objects, so they meet in a few slots in between.
import { VOID, type Type } from "../../ir/types";
import type { Slot, Step, StepValue } from "../steps/model";
import { addressOf, newSlot, ONE } from "../steps/values";
import { extentAt, type Part } from "./parts";

/** Bytes that move from one place in memory to another. */
export interface Transfer {
  target: StepValue;
  source: StepValue;
  type: Type;
  count: StepValue;
  /** The first element is copied over all the others. */
  repeats?: boolean;
}

export function transferOf(step: Step): Transfer | undefined {
  if (step.kind === "copy") return step;
  if (step.kind !== "pipe" || !step.buffer || !step.channel.storage) return undefined;
  const word = addressOf(step.channel.storage);
  const [target, source] = step.call.direction === "read" ? [step.buffer, word] : [word, step.buffer];
  return { target, source, type: step.channel.storage.type, count: ONE };
}

export const countOf = (count: StepValue): number | undefined => (count.op === "constant" ? Number(count.value) : undefined);

/** One end's objects of one type: a slot for each of their fields, and one for all their bytes. */
interface Kind {
  fields: Slot[];
  bytes: Slot;
}

/** Between objects of one type each field goes to its like. Between others, any byte may land in any field. */
export class Junction {
  private readonly sources = new Map<Type | undefined, Kind>();
  private readonly targets = new Map<Type | undefined, Kind>();

  constructor(
    private readonly transfer: Transfer,
    private readonly connect: (from: Slot, to: Slot) => void,
  ) {}

  addSource(part: Part): void {
    const [{ slots }, { fields }] = this.kindOf(part, this.sources);
    slots.forEach((slot, index) => this.connect(slot, fields[index % fields.length]));
  }

  addTarget(part: Part): void {
    const [{ slots }, { fields }] = this.kindOf(part, this.targets);
    slots.forEach((slot, index) => this.connect(fields[index % fields.length], slot));
  }

  private kindOf(part: Part, kinds: Map<Type | undefined, Kind>): [Part, Kind] {
    const { type, count, repeats } = this.transfer;
    const extent = extentAt(part, type, countOf(count));
    const own = extent.isRaw || (repeats && extent.innermost.type !== type) ? undefined : extent.innermost.type;
    let kind = kinds.get(own);
    if (kind) return [extent, kind];
    const bytes = newSlot(VOID);
    kinds.set(own, (kind = { bytes, fields: own ? extent.slots.map((slot) => newSlot(slot.type)) : [bytes] }));
    const isSource = kinds === this.sources;
    if (own) for (const field of kind.fields) this.connect(isSource ? field : bytes, isSource ? bytes : field);
    for (const [otherType, other] of isSource ? this.targets : this.sources) {
      const [from, to] = isSource ? [kind, other] : [other, kind];
      if (own && own === otherType) from.fields.forEach((field, index) => this.connect(field, to.fields[index]));
      else this.connect(from.bytes, to.bytes);
    }
    return [extent, kind];
  }
}
