// What each pointer may point at: an inclusion-based analysis that tells fields apart, and finds the callees of indirect calls.
import type { Checkpoint } from "../../base/cancellation";
import type { Routine } from "../../ir/code";
import { Deferred } from "../code/deferred";
import type { ProgramLowering } from "../code/lower-program";
import type { Procedure, Slot, Step, StepOf, Value } from "../code/model";
import { cellListOf, isAddress, leavesOf } from "../code/shape";
import { forEachStep } from "../code/steps";

type Target = Slot | Routine;
type Listener = (target: Target) => void;

interface Pointer {
  targets: Set<Target>;
  /** The first `announced` targets, in order, are those that the listeners have heard of. */
  order: Target[];
  announced: number;
  listeners: Listener[];
}

const isSlot = (target: Target): target is Slot => "relevance" in target;

/** Wraps around, so that raw bytes, which have one slot, stand for every field of what is kept in them. */
export function shifted(slot: Slot, by: number): Slot {
  const slots = slot.storage?.slots;
  return slots && by !== 0 ? slots[(((slot.index + by) % slots.length) + slots.length) % slots.length] : slot;
}

/** For an address that goes through no pointer, as most in a kernel do. */
function slotNamedBy(address: Value): Slot | undefined {
  if (address.op === "storage") return address.storage.slots[0];
  const base = address.op === "member" || address.op === "index" ? slotNamedBy(address.operands[0]) : undefined;
  return base && address.op === "member" ? shifted(base, address.slots) : base;
}

export class Pointers {
  private readonly pointers = new Map<Slot, Pointer>();
  private readonly changed: Pointer[] = [];
  private readonly taskCalls: StepOf<"task">[] = [];
  private readonly answers = new Map<Value, Slot[]>();
  private solved = false;

  constructor(
    private readonly lowering: ProgramLowering,
    checkpoint: Checkpoint,
  ) {
    const { procedures, start } = lowering.code;
    this.add(start.parameters[1], lowering.argumentList.slots[0]);
    this.add(lowering.argumentList.slots[0], lowering.argumentText.slots[0]);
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
      this.propagate(checkpoint);
    }
    this.solved = true;
  }

  slotsAt(address: Value): readonly Slot[] {
    const only = slotNamedBy(address);
    if (only) return [only];
    let slots = this.answers.get(address);
    if (!slots) this.answers.set(address, (slots = this.gather(address)));
    return slots;
  }

  private gather(address: Value): Slot[] {
    const found = new Set<Slot>();
    this.eachSlot(address, (slot) => found.add(slot));
    return [...found];
  }

  private pointer(slot: Slot): Pointer {
    let pointer = this.pointers.get(slot);
    if (!pointer) this.pointers.set(slot, (pointer = { targets: new Set(), order: [], announced: 0, listeners: [] }));
    return pointer;
  }

  private add(slot: Slot, target: Target): void {
    const pointer = this.pointer(slot);
    if (pointer.targets.has(target)) return;
    pointer.targets.add(target);
    if (pointer.order.push(target) === pointer.announced + 1) this.changed.push(pointer);
  }

  private listen(slot: Slot, listener: Listener): void {
    const pointer = this.pointer(slot);
    if (!this.solved) pointer.listeners.push(listener);
    for (let index = 0; index < pointer.announced; index++) listener(pointer.order[index]);
  }

  private propagate(checkpoint: Checkpoint): void {
    for (let next = 0; next < this.changed.length; next++) {
      if (next % 256 === 0) checkpoint();
      const pointer = this.changed[next];
      while (pointer.announced < pointer.order.length) {
        const target = pointer.order[pointer.announced++];
        for (let index = 0, count = pointer.listeners.length; index < count; index++) pointer.listeners[index](target);
      }
    }
    this.changed.length = 0;
  }

  private each(value: Value, listener: Listener): void {
    switch (value.op) {
      case "storage":
        return listener(value.storage.slots[0]);
      case "function":
        return listener(value.routine);
      case "register":
        return this.listen(value.register, listener);
      case "load":
        return this.eachSlot(value.operands[0], (slot) => this.listen(slot, listener));
      case "member":
        return this.eachSlot(value.operands[0], (slot) => listener(shifted(slot, value.slots)));
      case "index":
      case "convert":
        return this.each(value.operands[0], listener);
      case "select":
        this.each(value.operands[1], listener);
        return this.each(value.operands[2], listener);
    }
  }

  private eachSlot(value: Value, listener: (slot: Slot) => void): void {
    this.each(value, (target) => isSlot(target) && listener(target));
  }

  private flow(value: Value | undefined, slot: Slot | undefined): void {
    if (value && slot && isAddress(value.type)) this.each(value, (target) => this.add(slot, target));
  }

  private copy(from: Slot | undefined, to: Slot): void {
    if (from) this.listen(from, (target) => this.add(to, target));
  }

  private constrain(step: Step): void {
    if (step instanceof Deferred) return;
    switch (step.kind) {
      case "set":
        return this.flow(step.value, step.register);
      case "store":
        if (isAddress(step.value.type)) this.eachSlot(step.address, (slot) => this.flow(step.value, slot));
        return;
      case "fill":
        return step.values.forEach((value, cell) => {
          if (isAddress(value.type))
            this.eachSlot(step.target, (slot) => this.flow(value, shifted(slot, cellListOf(step.type)[cell].slot)));
        });
      case "copy":
        return leavesOf(step.type).forEach((leaf, index) => {
          if (!isAddress(leaf.type)) return;
          this.eachSlot(step.target, (to) => this.eachSlot(step.source, (from) => this.copy(shifted(from, index), shifted(to, index))));
        });
      case "allocate":
        return this.add(step.register, step.storage.slots[0]);
      case "pipe":
        step.arguments.forEach((value, index) => this.flow(value, step.channel.fields[index]));
        return step.results.forEach((result, index) => isAddress(result.type) && this.copy(step.channel.fields[index], result));
      case "launch":
        return this.link(step.arguments, step.procedure, []);
      case "task":
        return void this.taskCalls.push(step);
      case "call":
        for (const callee of step.callees) this.link(step.arguments, callee, step.results);
        if (step.target) this.each(step.target, (target) => isSlot(target) || this.addCallee(step, target));
    }
  }

  private link(values: Value[], callee: Procedure, results: Slot[]): void {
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
