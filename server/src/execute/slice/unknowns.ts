// Which slots can hold an unknown value. Only those pay for a mark beside it.
import type { Checkpoint } from "../../base/cancellation";
import { append } from "../../base/collections";
import { VOID } from "../../ir/types";
import type { Procedure, Slot, Step, Storage, StepValue } from "../steps/model";
import { newSlot } from "../steps/values";
import { controlsOf, forEachStep, neededValues, resultsOf } from "../steps/walk";
import { memoryWritten, registersWritten } from "./effects";
import type { GuessRules } from "./guess-rules";
import { transferOf } from "./junction";
import type { Slice } from "./slice";

/**
 * The code whose registers carry marks. Other code is faster, and gives the run up when it meets an unknown value.
 * The run then starts again with more of it.
 */
export type Tracking = "none" | "host" | "all";

export class Unknowns {
  /** Memory that the slice touches. The rest needs an address, but no bytes. */
  readonly used = new Set<Storage>();
  private readonly slots = new Set<Slot>();
  private readonly storages = new Set<Storage>();
  /** Where an unknown in a slot goes next. */
  private readonly successors = new Map<Slot, Slot[]>();
  /** Stands for any source of unknown values. */
  private readonly source = newSlot(VOID);
  private readonly linked = new Set<Slot>();

  constructor(
    private readonly slice: Slice,
    private readonly rules: GuessRules,
    readonly tracking: Tracking,
    checkpoint: Checkpoint,
  ) {
    const copies: [Slot[], readonly Slot[]][] = [];
    for (const procedure of slice.procedures) {
      checkpoint();
      forEachStep(procedure.body, (step) => {
        const [read, written] = [this.readBy(step), slice.flows.writtenBy(step)];
        for (const { storage } of [...read, ...written]) if (storage) this.used.add(storage);
        if (transferOf(step)) copies.push([read, written]);
        this.link(step, written);
      });
    }
    append(this.successors, this.source, slice.lowering.argumentList.slots[0]);
    this.slots.add(this.source);
    for (const slot of this.slots) {
      if (slot.storage) this.storages.add(slot.storage);
      for (const next of this.successors.get(slot) ?? []) this.slots.add(next);
    }
    // A copy takes the marks of fields that nothing needs along, and later stores must clear them.
    for (let count = -1; count !== this.storages.size;) {
      count = this.storages.size;
      for (const [from, to] of copies) if (this.hasMarks(from)) for (const { storage } of to) if (storage) this.storages.add(storage);
    }
  }

  tracks({ kernel }: Procedure): boolean {
    return this.tracking === "all" || (this.tracking === "host" && !kernel);
  }

  mayHold(slot: Slot): boolean {
    return this.slots.has(slot);
  }

  /** Whether a store to these slots has to keep the marks of memory up to date. */
  hasMarks(slots: readonly Slot[]): boolean {
    return slots.some(({ storage }) => storage !== undefined && this.storages.has(storage));
  }

  private readBy(step: Step): Slot[] {
    const { flows } = this.slice;
    const slots = step.kind === "outside" ? flows.readBy(step) : [];
    const transfer = transferOf(step);
    if (transfer) slots.push(...flows.regionsAt(transfer.source));
    const visit = (value: StepValue): void => {
      if (value.op === "load") for (const slot of flows.pointers.slotsAt(value.operands[0], value.type)) slots.push(slot);
      value.operands.forEach(visit);
    };
    neededValues(step).forEach(visit);
    return slots;
  }

  private connectValue(value: StepValue, to: Slot): void {
    const { flows, sizes } = this.slice;
    const isPartial = value.op === "apply" && value.row.operation.isPartial?.(value.row.signature);
    const isBounded = value.op === "index" && value.length !== undefined;
    if (isPartial || isBounded || (value.op === "unknown" && !sizes.has(value))) append(this.successors, this.source, to);
    const slots =
      value.op === "register" ? [value.register] : value.op === "load" ? flows.pointers.slotsAt(value.operands[0], value.type) : [];
    if (value.op === "load" && slots.length === 0) append(this.successors, this.source, to);
    for (const slot of slots) append(this.successors, flows.isNeverSet(slot) ? this.source : slot, to);
    for (const operand of value.operands) this.connectValue(operand, to);
  }

  private link(step: Step, written: readonly Slot[]): void {
    const tracks = this.tracks(step.owner);
    const isSource =
      step.kind === "outside" ||
      step.kind === "unset" ||
      step.kind === "forget" ||
      step.kind === "task" ||
      (step.kind === "call" && step.target);
    if (isSource || step.kind === "allocate")
      for (const slot of [...written, ...resultsOf(step)]) append(this.successors, this.source, slot);
    if (step.kind === "allocate" && !step.zeroed) for (const slot of step.storage.slots) append(this.successors, this.source, slot);
    for (const slot of [...written, ...resultsOf(step)]) this.linkFlowsInto(slot);
    if (step.kind === "pipe") for (const field of step.channel.fields) this.linkFlowsInto(field);
    for (const parameter of step.owner.parameters) this.linkFlowsInto(parameter);
    if (!tracks) return;

    const controls = controlsOf(step);
    const rule = step.kind === "if" || step.kind === "loop" ? this.rules.of(step) : undefined;
    const spoiled = rule?.kind === "skip" ? [...registersWritten([rule.target]), ...memoryWritten([rule.target], this.slice)] : written;
    if (controls.length === 0 || spoiled.length === 0) return;
    const control = newSlot(VOID);
    for (const value of controls) this.connectValue(value, control);
    for (const slot of spoiled) append(this.successors, control, slot);
  }

  private linkFlowsInto(slot: Slot): void {
    if (!slot.relevance || this.linked.has(slot)) return;
    this.linked.add(slot);
    for (const { step, value, source } of this.slice.flows.into(slot)) {
      const tracks = this.tracks(step.owner);
      if (value && tracks && !(step.kind === "set" && this.rules.decides(step))) this.connectValue(value, slot);
      if (!source) continue;
      append(this.successors, this.slice.flows.isNeverSet(source) && transferOf(step) === undefined ? this.source : source, slot);
      this.linkFlowsInto(source);
    }
  }
}
