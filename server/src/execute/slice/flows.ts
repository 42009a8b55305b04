// Where each slot gets its values from, and who calls each procedure.
import type { Checkpoint } from "../../base/cancellation";
import { append } from "../../base/collections";
import { OUTSIDE_OPERATIONS, storedBy } from "../../ir/outside";
import { VOID } from "../../ir/types";
import { Deferred } from "../steps/deferred";
import type { LoweredProgram, Procedure, Slot, Step, StepOf, StepValue } from "../steps/model";
import { isByte } from "../steps/shape";
import { literal, newSlot, someValue } from "../steps/values";
import { calleesOf, forEachStep, linkSteps, resultsOf } from "../steps/walk";
import { countOf, Junction, transferOf, type Transfer } from "./junction";
import { extentAt, type Part } from "./parts";
import type { Pointers } from "./pointers";

export interface Flow {
  step: Step;
  value?: StepValue;
  source?: Slot;
}

/** Leaves the value alone until it is asked for. */
class DeferredFlow implements Flow {
  constructor(readonly step: Deferred & Step) {}

  get value(): StepValue {
    return this.step.value;
  }
}

const NONE: never[] = [];

const slotsOf = (parts: readonly Part[]): Slot[] => parts.flatMap((part) => part.slots);

export class Flows {
  /** All steps but those that only set or store a value, which are the bulk. */
  readonly actions: Step[] = [];
  private readonly flows = new Map<Slot, Flow[]>();
  private readonly calls = new Map<Procedure, Step[]>();
  /** Stands for the state of all files. */
  private readonly files = newSlot(VOID);

  constructor(
    private readonly code: LoweredProgram,
    readonly pointers: Pointers,
    checkpoint: Checkpoint,
  ) {
    for (const procedure of code.procedures) {
      checkpoint();
      linkSteps(procedure.body);
      forEachStep(procedure.body, (step) => this.record(step));
    }
    // Other variables start as zero: programs set a word bit by bit, and marks are too coarse to follow that.
    for (const step of this.actions) {
      if (step.kind !== "unset") continue;
      const isInput = step.storage.slots.some((slot) => this.into(slot).some((flow) => flow.step.kind === "outside"));
      if (isInput) for (const slot of step.storage.slots) append(this.flows, slot, { step });
    }
  }

  into(slot: Slot): readonly Flow[] {
    return this.flows.get(slot) ?? NONE;
  }

  callsOf(procedure: Procedure): readonly Step[] {
    return this.calls.get(procedure) ?? NONE;
  }

  /** A variable that the program reads but never sets. */
  isNeverSet(slot: Slot): boolean {
    return !this.flows.has(slot) && (slot.storage?.space ?? "local") === "local" && !this.code.start.parameters.includes(slot);
  }

  /** The slots of memory that a step may write. */
  writtenBy(step: Step): readonly Slot[] {
    const { pointers } = this;
    if (step.kind === "store") return pointers.slotsAt(step.address, step.value.type);
    if (step.kind === "call" && step.target && step.callees.length === 0) {
      // A function that the program does not have may change all that it is given.
      const given = step.arguments.filter(({ type }) => type.kind === "pointer").flatMap((address) => pointers.partsAt(address));
      return this.reachedFrom(slotsOf(given.filter(({ storage }) => !storage.constant)));
    }
    if (step.kind === "unset") return step.storage.slots;
    if (step.kind === "outside") return storedBy(step).flatMap((address) => this.regionsAt(address));
    if (step.kind === "forget") return [...this.forgottenAt(step), ...this.forgottenBehind(step)];
    const range = step.kind === "clear" ? step : transferOf(step);
    return range ? slotsOf(pointers.partsAt(range.target).map((part) => extentAt(part, range.type, countOf(range.count)))) : NONE;
  }

  /** What the world outside looks at, besides its arguments. */
  readBy(step: StepOf<"outside">): Slot[] {
    const { parameters, files } = OUTSIDE_OPERATIONS[step.operation];
    const slots = step.arguments.flatMap((address, index) => (parameters[index] === "reads" ? this.regionsAt(address) : NONE));
    return files ? [...slots, this.files] : slots;
  }

  /** Leaves out changes to files that no read of any weight can follow, such as a log of a kernel's results. */
  keepFileChanges(matters: (step: Step) => boolean): void {
    const kept = this.into(this.files).filter(({ step }) => matters(step));
    this.flows.set(this.files, kept);
  }

  regionsAt(address: StepValue): Slot[] {
    return slotsOf(this.pointers.partsAt(address).map((part) => part.region));
  }

  /** A pointer to bytes, or to a base, may stand for the whole object. */
  forgottenAt({ target, type, spreads }: StepOf<"forget">): Slot[] {
    return slotsOf(this.pointers.partsAt(target).map((part) => (spreads && isByte(type) ? part : extentAt(part, type, 1))));
  }

  forgottenBehind(step: StepOf<"forget">): Slot[] {
    const own = new Set(step.spreads ? this.forgottenAt(step) : NONE);
    return this.reachedFrom(own).slice(own.size);
  }

  /** The slots, then all that pointers in them lead to. */
  private reachedFrom(slots: Iterable<Slot>): Slot[] {
    const all = new Set(slots);
    for (const slot of all) {
      for (const part of this.pointers.targetsOf(slot)) if (!part.storage.constant) for (const next of part.slots) all.add(next);
    }
    return [...all];
  }

  /** The procedures that hold such an action, or call one that does. */
  reaching(test: (step: Step) => boolean): Set<Procedure> {
    const found = new Set<Procedure>();
    for (const action of this.actions) if (test(action)) found.add(action.owner);
    for (const procedure of found) for (const call of this.callsOf(procedure)) if (call.kind === "call") found.add(call.owner);
    return found;
  }

  /** What a step stores in slots that a comment settles, unless it only updates what is there. */
  private settled(value: StepValue, slots: readonly Slot[]): StepValue {
    const pinned = slots[0]?.pinned;
    if (pinned === undefined || slots.some((slot) => slot.pinned !== pinned)) return value;
    const isOwn = (part: StepValue): boolean =>
      part.op === "register"
        ? slots.includes(part.register)
        : part.op === "load" && this.pointers.slotsAt(part.operands[0], part.type).includes(slots[0]);
    const viaTemporary = (part: StepValue): boolean =>
      part.op === "register" && this.into(part.register).some((flow) => flow.value !== undefined && someValue(flow.value, isOwn));
    return someValue(value, (part) => isOwn(part) || viaTemporary(part)) ? value : literal(pinned, slots[0].type);
  }

  private record(step: Step): void {
    if (step instanceof Deferred) append(this.flows, step.slot, new DeferredFlow(step));
    else this.recordLowered(step);
  }

  private recordLowered(step: Step): void {
    if (step.kind === "set") {
      step.value = this.settled(step.value, [step.register]);
      return append(this.flows, step.register, { step, value: step.value });
    }
    if (step.kind === "store") {
      const slots = this.writtenBy(step);
      step.value = this.settled(step.value, slots);
      return slots.forEach((slot) => append(this.flows, slot, { step, value: step.value }));
    }
    this.actions.push(step);
    if (step.kind === "unset") return;
    for (const callee of calleesOf(step)) {
      append(this.calls, callee, step);
      if ("arguments" in step) callee.parameters.forEach((slot, index) => append(this.flows, slot, { step, value: step.arguments[index] }));
      resultsOf(step).forEach((slot, index) => append(this.flows, slot, { step, source: callee.results[index] }));
    }
    const transfer = transferOf(step);
    if (transfer) this.recordTransfer(step, transfer);
    else for (const slot of this.writtenBy(step)) append(this.flows, slot, { step });
    if (step.kind === "pipe") {
      step.arguments.forEach((value, index) => append(this.flows, step.channel.fields[index], { step, value }));
      step.results.forEach((slot, index) => append(this.flows, slot, { step, source: step.channel.fields[index] }));
      if (step.flag) append(this.flows, step.flag, { step });
    } else if (calleesOf(step).length === 0) for (const slot of resultsOf(step)) append(this.flows, slot, { step });
    if (step.kind === "outside" && (OUTSIDE_OPERATIONS[step.operation].files ?? "reads") !== "reads")
      append(this.flows, this.files, { step });
  }

  private recordTransfer(step: Step, transfer: Transfer): void {
    const junction = new Junction(transfer, (source, slot) => append(this.flows, slot, { step, source }));
    for (const part of this.pointers.partsAt(transfer.source)) junction.addSource(part);
    for (const part of this.pointers.partsAt(transfer.target)) junction.addTarget(part);
  }
}
