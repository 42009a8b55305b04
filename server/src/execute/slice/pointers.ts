// What each pointer may point at: an inclusion-based analysis that tells fields apart, and finds the callees of indirect calls.
import type { Checkpoint } from "../../base/cancellation";
import type { Routine } from "../../ir/code";
import { VOID, type Type } from "../../ir/types";
import { Deferred } from "../steps/deferred";
import type { ProgramLowering } from "../steps/lower-program";
import type { Procedure, Slot, Step, StepOf, StepValue } from "../steps/model";
import { isAddress, sizeOf } from "../steps/shape";
import { forEachValue, newSlot } from "../steps/values";
import { forEachStep, payloadOf } from "../steps/walk";
import { Junction, transferOf, type Transfer } from "./junction";
import { MergedAllocations } from "./merged-allocations";
import { Part } from "./parts";

type Target = Part | Routine;
type Listener = (target: Target) => void;

interface Pointer {
  targets: Set<Target>;
  /** The first `announced` targets, in order, are those that the listeners have heard of. */
  order: Target[];
  announced: number;
  listeners: Listener[];
  /** Those that get all of its targets. */
  copies: Set<Pointer> | undefined;
}

/** A pointer with more targets than this has its allocations merged. */
const FEW_TARGETS = 6;

/** Raw bytes may hold a pointer, but no other number does. */
const isNumber = (type: Type): boolean => type.kind === "float" || (type.kind === "int" && type.bits !== 8);

function moved(part: Part, address: StepValue): Part {
  if (address.op === "field") return part.field(address.record, address.index);
  if (address.op === "enclosing") return part.enclosing(address.record);
  return address.op === "index" ? part.element(address.element) : part;
}

/** For an address that goes through no pointer, as most in a kernel do. */
function partNamedBy(address: StepValue): Part | undefined {
  if (address.op === "storage") return Part.whole(address.storage);
  const base =
    address.op === "field" || address.op === "enclosing" || address.op === "index" ? partNamedBy(address.operands[0]) : undefined;
  return base && moved(base, address);
}

export class Pointers {
  private readonly pointers = new Map<Slot, Pointer>();
  private readonly changed: Pointer[] = [];
  private readonly taskCalls: StepOf<"task">[] = [];
  private readonly answers = new Map<StepValue, Part[]>();
  private readonly accesses = new Map<StepValue, { bytes: number; slots: Slot[] }>();
  private readonly allocations: StepOf<"allocate">[] = [];
  private readonly merged: MergedAllocations;
  private readonly loads = new Map<StepValue, Slot>();
  /** Where a pointer that was made of an integer may point. */
  private readonly escaped = newSlot(VOID);
  private readonly launched = newSlot(VOID);
  private solved = false;

  constructor(
    private readonly lowering: ProgramLowering,
    private readonly checkpoint: Checkpoint,
  ) {
    const { procedures, start } = lowering.code;
    this.merged = new MergedAllocations([lowering.argumentList, lowering.argumentText]);
    this.add(start.parameters[1], Part.whole(lowering.argumentList));
    this.add(lowering.argumentList.slots[0], Part.whole(lowering.argumentText));
    let seen = 0;
    let globalSteps = 0;
    while (seen < procedures.length) {
      for (; seen < procedures.length; seen++) {
        checkpoint();
        if (procedures[seen] !== lowering.initializers) forEachStep(procedures[seen].body, (step) => this.constrain(step));
      }
      // Code that an indirect call reaches may bring more globals.
      forEachStep(lowering.initializers.body.slice(globalSteps), (step) => this.constrain(step));
      globalSteps = lowering.initializers.body.length;
      this.linkTasks();
      this.propagate();
    }
    this.solved = true;
    for (const step of this.allocations) step.storage = this.merged.storageFor(step.storage);
  }

  partsAt(address: StepValue): readonly Part[] {
    const only = partNamedBy(address);
    if (only) return [only];
    let parts = this.answers.get(address);
    if (!parts) {
      const found = new Set<Part>();
      this.eachPart(address, (part) => found.add(this.merged.partFor(part)));
      this.answers.set(address, (parts = [...found]));
    }
    return parts;
  }

  /** Those that an access to a scalar may touch. */
  slotsAt(address: StepValue, type: Type): readonly Slot[] {
    const bytes = sizeOf(type);
    const only = partNamedBy(address);
    if (only) return only.covering(bytes).slots;
    let known = this.accesses.get(address);
    if (known?.bytes === bytes) return known.slots;
    const slots: Slot[] = [];
    for (const part of this.partsAt(address)) for (const slot of part.covering(bytes).slots) slots.push(slot);
    this.accesses.set(address, (known = { bytes, slots }));
    return known.slots;
  }

  /** The parts that the pointers in a slot lead to. */
  targetsOf(slot: Slot): Part[] {
    return (this.pointers.get(slot)?.order ?? []).flatMap((target) => (target instanceof Part ? this.merged.partFor(target) : []));
  }

  private pointer(slot: Slot): Pointer {
    let pointer = this.pointers.get(slot);
    if (!pointer) this.pointers.set(slot, (pointer = { targets: new Set(), order: [], announced: 0, listeners: [], copies: undefined }));
    return pointer;
  }

  private add(slot: Slot, target: Target): void {
    this.addTo(this.pointer(slot), target);
  }

  private addTo(pointer: Pointer, given: Target): void {
    const target = given instanceof Part ? this.merged.partFor(given) : given;
    if (pointer.targets.has(target)) return;
    if (target instanceof Part && !this.solved && pointer.order.length >= FEW_TARGETS && this.merge(target, pointer))
      return this.addTo(pointer, target);
    pointer.targets.add(target);
    if (pointer.order.push(target) === pointer.announced + 1) this.changed.push(pointer);
  }

  private merge(part: Part, pointer: Pointer): boolean {
    const like = this.merged.merge(part, pointer.order);
    like?.slots.forEach((slot, index) => {
      if (isNumber(slot.type)) return;
      this.copy(slot, part.storage.slots[index]);
      this.copy(part.storage.slots[index], slot);
    });
    return like !== undefined;
  }

  private listen(slot: Slot, listener: Listener): void {
    const pointer = this.pointer(slot);
    if (!this.solved) pointer.listeners.push(listener);
    for (let index = 0; index < pointer.announced; index++) listener(pointer.order[index]);
  }

  private propagate(): void {
    for (let next = 0; next < this.changed.length; next++) {
      if (next % 256 === 255) this.checkpoint();
      const pointer = this.changed[next];
      while (pointer.announced < pointer.order.length) {
        const target = pointer.order[pointer.announced++];
        for (let index = 0, count = pointer.listeners.length; index < count; index++) pointer.listeners[index](target);
        if (pointer.copies) for (const copy of pointer.copies) this.addTo(copy, target);
      }
    }
    this.changed.length = 0;
  }

  private each(value: StepValue, listener: Listener): void {
    switch (value.op) {
      case "storage":
        return listener(Part.whole(value.storage));
      case "function":
        return listener(value.routine);
      case "register":
        return this.listen(value.register, listener);
      case "load":
        return this.listen(this.loaded(value), listener);
      case "field":
      case "enclosing":
      case "index":
        return this.eachPart(value.operands[0], (part) => listener(moved(part, value)));
      case "select":
        this.each(value.operands[1], listener);
        return this.each(value.operands[2], listener);
      case "apply":
        if (isAddress(value.operands[0].type)) return this.each(value.operands[0], listener);
        if (value.operands[0].op === "constant") return;
        this.listen(this.escaped, listener);
        this.listen(this.launched, (target) => listener(target instanceof Part ? target.anywhere : target));
    }
  }

  private eachPart(value: StepValue, listener: (part: Part) => void): void {
    this.each(value, (target) => target instanceof Part && listener(target));
  }

  private eachSlot(address: StepValue, type: Type, listener: (slot: Slot) => void): void {
    this.eachPart(address, (part) => part.covering(sizeOf(type)).slots.forEach(listener));
  }

  private flow(value: StepValue | undefined, slot: Slot | undefined): void {
    if (!value || !slot || !isAddress(value.type)) return;
    if (value.op === "register" || value.op === "load") this.copy(value.op === "load" ? this.loaded(value) : value.register, slot);
    else this.each(value, (target) => this.add(slot, target));
  }

  private copy(from: Slot | undefined, to: Slot): void {
    if (!from) return;
    const [source, copy] = [this.pointer(from), this.pointer(to)];
    if (source.copies?.has(copy)) return;
    (source.copies ??= new Set()).add(copy);
    for (let index = 0; index < source.announced; index++) this.addTo(copy, source.order[index]);
  }

  /** A slot for what a load gives, so that each target is heard of once, however many ways lead to it. */
  private loaded(load: StepValue): Slot {
    const known = this.loads.get(load);
    if (known) return known;
    const result = newSlot(load.type);
    this.loads.set(load, result);
    this.eachSlot(load.operands[0], load.type, (slot) => this.copy(isNumber(slot.type) ? this.escaped : slot, result));
    if (this.solved) this.propagate();
    return result;
  }

  private readonly escape: Listener = (target) => this.add(this.escaped, target instanceof Part ? target.anywhere : target);

  /** A pointer becomes an integer by a conversion, or when its bytes are loaded as one. */
  private readonly noteEscape = (value: StepValue): void => {
    const [operand, other] = value.operands;
    if (value.type.kind !== "int" || !operand || other) return;
    if (value.op === "apply" && isAddress(operand.type)) this.each(operand, this.escape);
    if (value.op === "load" && value.type.bits >= 64)
      this.eachSlot(operand, value.type, (slot) => isAddress(slot.type) && this.listen(slot, this.escape));
  };

  private constrain(step: Step): void {
    if (step instanceof Deferred) return;
    for (const value of payloadOf(step)) forEachValue(value, this.noteEscape);
    const transfer = transferOf(step);
    if (transfer) this.constrainTransfer(transfer);
    switch (step.kind) {
      case "set":
        return this.flow(step.value, step.register);
      case "store":
        if (isAddress(step.value.type)) this.constrainStore(step);
        return;
      case "allocate":
        this.allocations.push(step);
        return this.add(step.register, Part.whole(step.storage));
      case "pipe":
        step.arguments.forEach((value, index) => this.flow(value, step.channel.fields[index]));
        return step.results.forEach((result, index) => isAddress(result.type) && this.copy(step.channel.fields[index], result));
      case "launch":
        // A kernel's numbers are lowered late, so it is not seen here which of its pointers become integers.
        for (const value of step.procedure.kernel ? step.arguments : []) this.flow(value, this.launched);
        return this.link(step.arguments, step.procedure, []);
      case "task":
        return void this.taskCalls.push(step);
      case "call":
        for (const callee of step.callees) this.link(step.arguments, callee, step.results);
        if (step.target) this.each(step.target, (target) => target instanceof Part || this.addCallee(step, target));
    }
  }

  private constrainTransfer(transfer: Transfer): void {
    if (isNumber(transfer.type)) return;
    const junction = new Junction(transfer, (from, to) => {
      const [source, target] = [from, to].map((slot) =>
        !isNumber(slot.type) ? slot : sizeOf(slot.type) >= 8 && slot.type.kind === "int" ? this.escaped : undefined,
      );
      if (target && source !== target) this.copy(source, target);
    });
    this.eachPart(transfer.source, (part) => junction.addSource(part));
    this.eachPart(transfer.target, (part) => junction.addTarget(part));
  }

  private constrainStore({ address, value }: StepOf<"store">): void {
    const stored = value.op === "register" ? value.register : newSlot(value.type);
    if (value.op !== "register") this.flow(value, stored);
    this.eachSlot(address, value.type, (slot) => this.copy(stored, slot));
  }

  private link(values: StepValue[], callee: Procedure, results: Slot[]): void {
    values.forEach((value, index) => this.flow(value, callee.parameters[index]));
    results.forEach((result, index) => isAddress(result.type) && this.copy(callee.results[index], result));
  }

  private addCallee(call: StepOf<"call">, routine: Routine): void {
    if (call.callees.some((callee) => callee.routine === routine)) return;
    const callee = this.lowering.callee(routine, call.owner, call.origin);
    this.lowering.finish();
    call.callees.push(callee);
    this.link(call.arguments, callee, call.results);
  }

  private linkTasks(): void {
    const tasks = this.lowering.code.procedures.filter((procedure) => procedure.kernel?.definition.kind === "task");
    for (const call of this.taskCalls.splice(0)) {
      call.callees = tasks.filter((task) => task.routine === call.callee);
      for (const callee of call.callees) this.link(call.arguments, callee, call.results);
    }
  }
}
