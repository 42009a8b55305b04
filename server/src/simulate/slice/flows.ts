// Where each slot gets its values from, and who calls each procedure.
import type { Checkpoint } from "../../base/cancellation";
import type { Type } from "../../ir/types";
import { Deferred } from "../code/deferred";
import type { Code, Procedure, Slot, Step, Value } from "../code/model";
import { cellListOf, isAddress, isByte, leavesOf } from "../code/shape";
import { calleesOf, forEachStep, linkSteps, resultsOf } from "../code/steps";
import { literal, someValue } from "../code/values";
import { shifted, type Pointers } from "./pointers";

export interface Flow {
  step: Step;
  value?: Value;
  source?: Slot;
}

/** Leaves the value alone until it is asked for. */
class DeferredFlow implements Flow {
  constructor(readonly step: Deferred & Step) {}

  get value(): Value {
    return this.step.value;
  }
}

const NONE: never[] = [];

function append<Key, Item>(map: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = map.get(key);
  if (list) list.push(item);
  else map.set(key, [item]);
}

/** Memory holds values and no bytes, so a value can be read only as what it was stored as. */
export function holds(slot: Slot, type: Type): boolean {
  const own = slot.type;
  if (own === type || (slot.storage?.space === "heap" && isByte(slot.storage.type))) return true;
  if (own.kind === "int" && type.kind === "int") return own.bits === type.bits;
  return isAddress(own) && isAddress(type);
}

export class Flows {
  /** All steps but those that only set or store a value, which are the bulk. */
  readonly actions: Step[] = [];
  private readonly flows = new Map<Slot, Flow[]>();
  private readonly calls = new Map<Procedure, Step[]>();

  constructor(
    code: Code,
    readonly pointers: Pointers,
    checkpoint: Checkpoint,
  ) {
    for (const procedure of code.procedures) {
      checkpoint();
      linkSteps(procedure.body);
      forEachStep(procedure.body, (step) => this.record(step));
    }
  }

  into(slot: Slot): readonly Flow[] {
    return this.flows.get(slot) ?? NONE;
  }

  callsOf(procedure: Procedure): readonly Step[] {
    return this.calls.get(procedure) ?? NONE;
  }

  /** The slots of memory that a step may write. */
  writtenBy(step: Step): readonly Slot[] {
    if (step.kind === "store") return this.pointers.slotsAt(step.address);
    if (step.kind !== "copy" && step.kind !== "fill" && step.kind !== "table" && step.kind !== "forget") return NONE;
    return this.pointers.slotsAt(step.target).flatMap((first) => {
      if (step.kind === "forget" && isByte(step.type) && !holds(first, step.type)) return first.storage?.slots ?? NONE;
      return leavesOf(step.type).map((_, index) => shifted(first, index));
    });
  }

  /** The procedures that hold such an action, or call one that does. */
  reaching(test: (step: Step) => boolean): Set<Procedure> {
    const found = new Set<Procedure>();
    for (const action of this.actions) if (test(action)) found.add(action.owner);
    for (const procedure of found) for (const call of this.callsOf(procedure)) if (call.kind === "call") found.add(call.owner);
    return found;
  }

  /** What a step stores in slots that a comment settles, unless it only updates what is there. */
  private settled(value: Value, slots: readonly Slot[]): Value {
    const pinned = slots[0]?.pinned;
    if (pinned === undefined || slots.some((slot) => slot.pinned !== pinned)) return value;
    const isOwn = (part: Value): boolean =>
      part.op === "register"
        ? slots.includes(part.register)
        : part.op === "load" && this.pointers.slotsAt(part.operands[0]).includes(slots[0]);
    const viaTemporary = (part: Value): boolean =>
      part.op === "register" && this.into(part.register).some((flow) => flow.value !== undefined && someValue(flow.value, isOwn));
    return someValue(value, (part) => isOwn(part) || viaTemporary(part)) ? value : literal(pinned, slots[0].type);
  }

  private record(step: Step): void {
    if (step instanceof Deferred) append(this.flows, step.slot, new DeferredFlow(step));
    else this.recordLowered(step);
  }

  private recordLowered(step: Step): void {
    if (step.kind !== "set" && step.kind !== "store") this.actions.push(step);
    for (const callee of calleesOf(step)) {
      append(this.calls, callee, step);
      if ("arguments" in step) callee.parameters.forEach((slot, index) => append(this.flows, slot, { step, value: step.arguments[index] }));
      resultsOf(step).forEach((slot, index) => append(this.flows, slot, { step, source: callee.results[index] }));
    }
    switch (step.kind) {
      case "set":
        step.value = this.settled(step.value, [step.register]);
        return append(this.flows, step.register, { step, value: step.value });
      case "store": {
        const slots = this.writtenBy(step);
        if (step.value.op !== "input" && !slots.some((slot) => holds(slot, step.value.type))) step.value = literal(NaN, step.value.type);
        step.value = this.settled(step.value, slots);
        return slots.forEach((slot) => append(this.flows, slot, { step, value: step.value }));
      }
      case "copy":
        for (const to of this.pointers.slotsAt(step.target)) {
          leavesOf(step.type).forEach((_, index) => {
            append(this.flows, shifted(to, index), { step });
            for (const from of this.pointers.slotsAt(step.source))
              append(this.flows, shifted(to, index), { step, source: shifted(from, index) });
          });
        }
        return;
      case "fill":
        if (step.values.length === 1)
          return this.writtenBy(step).forEach((slot) => append(this.flows, slot, { step, value: step.values[0] }));
        for (const to of this.pointers.slotsAt(step.target)) {
          step.values.forEach((value, cell) => append(this.flows, shifted(to, cellListOf(step.type)[cell].slot), { step, value }));
        }
        return;
      case "pipe":
        step.arguments.forEach((value, index) => append(this.flows, step.channel.fields[index], { step, value }));
        return step.results.forEach((slot, index) => append(this.flows, slot, { step, source: step.channel.fields[index] }));
      default:
        for (const slot of this.writtenBy(step)) append(this.flows, slot, { step });
        if (calleesOf(step).length === 0) for (const slot of resultsOf(step)) append(this.flows, slot, { step });
    }
  }
}
