// Everything that decides a run, without the places in the source, so that an edit which changes none of it needs no new run.
import { createHash } from "node:crypto";
import type { Checkpoint } from "../base/cancellation";
import type { Side } from "../design/model";
import type { Slice } from "../execute/slice/slice";
import type { Origin, Slot, Step, Storage, StepValue } from "../execute/steps/model";
import { fieldOffset, sizeOf } from "../execute/steps/shape";
import { calleesOf, forEachStep, listsIn, neededValues, resultsOf } from "../execute/steps/walk";
import type { CallChain } from "../ir/code";
import type { Type } from "../ir/types";
import type { Schedule } from "../schedule/model";
import { standingAssumptions } from "./results/standing-assumptions";
import type { Identity } from "./run";

class Description {
  readonly parts: object[] = [];
  private readonly hash = createHash("sha256");
  private facts: unknown[] = [];
  private readonly numbers = new Map<object | string | undefined, number>();

  constructor(
    private readonly slice: Slice,
    private readonly schedule: Schedule,
  ) {}

  add(...facts: unknown[]): void {
    if (this.facts.push(facts.length, ...facts) < 4096) return;
    this.hash.update(this.facts.join("\n"));
    this.facts = [];
  }

  /** Things are numbered, and described, when they are first met. */
  numberOf(thing: object | string | undefined, describe?: () => void): number {
    let number = this.numbers.get(thing);
    if (number !== undefined) return number;
    this.numbers.set(thing, (number = this.numbers.size));
    describe?.();
    return number;
  }

  digest(): string {
    return this.hash.update(this.facts.join("\n")).digest("hex");
  }

  slot(slot: Slot): number {
    const { sizes, flows } = this.slice;
    return this.numberOf(slot, () => {
      this.add(this.type(slot.type), slot.pinned, slot.relevance, sizes.get(slot), flows.isNeverSet(slot));
      if (slot.unsetVariable) this.add(slot.unsetVariable.name, this.origin(slot.unsetVariable));
    });
  }

  storage(storage: Storage): number {
    return this.numberOf(storage, () => {
      this.add(storage.space, this.type(storage.type), ...storage.slots.map((slot) => slot.relevance && this.slot(slot)));
      if (storage.variable) this.add(storage.variable.name, this.origin(storage.variable));
      if (!storage.initialize || !storage.slots.some((slot) => slot.relevance)) return;
      const view = new DataView(new ArrayBuffer(sizeOf(storage.type)));
      storage.initialize(view, 0);
      this.hash.update(view);
    });
  }

  step(step: Step): void {
    const { checks, lowering } = this.slice;
    const check = checks.get(step);
    this.add(step.kind, step.relevance, check?.kind, check?.failing, ...listsIn(step).map(({ length }) => length));
    this.add(...resultsOf(step).map((slot) => slot.relevance && this.slot(slot)));
    this.add(
      ...calleesOf(step).map(
        (callee) => `${this.numberOf(callee)} ${step.kind === "call" && step.target && lowering.functionId(callee.routine)}`,
      ),
    );
    for (const value of neededValues(step)) this.value(value);
    this.add(...this.detailsOf(step));
    this.origin(step.origin);
  }

  private detailsOf(step: Step): unknown[] {
    switch (step.kind) {
      case "store":
        return [step.bit];
      case "copy":
      case "clear":
        return [this.type(step.type), step.size, step.kind === "copy" && step.repeats];
      case "forget":
        return [this.type(step.type), step.why, step.spreads];
      case "unset":
        return [this.storage(step.storage)];
      case "allocate":
        return [this.storage(step.storage), step.zeroed];
      case "if":
        return [step.probability];
      case "loop":
        return [this.parts.push(step.source), step.bodyFirst, JSON.stringify(this.schedule.loops.get(step.source))];
      case "break":
        return [step.block.position];
      case "pipe":
        return [
          this.parts.push(step.call),
          step.channel.index,
          step.call.direction,
          step.flag !== undefined,
          this.schedule.stages.get(step.call),
        ];
      case "taskCreate":
        return [this.numberOf(step.procedure)];
      case "runtime":
      case "outside":
      case "task":
        return [step.operation];
      default:
        return [step.kind === "exit" && step.failure, step.kind === "gap" && step.why];
    }
  }

  private value(value: StepValue): void {
    const { op, type, operands } = value;
    if (op === "register") return this.add(this.slot(value.register));
    if (op === "constant") return this.add(op, this.type(type), Object.is(value.value, -0) ? "-0" : value.value);
    if (op === "unknown") this.add(value.why, this.slice.sizes.get(value), this.origin(value.origin));
    if (op === "storage") this.add(this.storage(value.storage));
    if (op === "function") this.add(value.id);
    if (op === "field" || op === "enclosing") this.add(value.bytes, value.index);
    if (op === "index") this.add(this.type(value.element), value.length);
    if (op === "distance") this.add(value.stride);
    if (op === "load") this.add(value.bit);
    this.add(op === "apply" ? value.row.operation.name : op, this.type(type));
    for (const operand of operands) this.value(operand);
  }

  private origin(origin: Origin): number {
    this.add(this.numberOf(origin.span, () => this.parts.push(origin.span)));
    for (let call: CallChain | undefined = origin.via; call && !this.numbers.has(call); call = call.caller) {
      this.add(this.numberOf(call), this.parts.push(call, call.span));
    }
    return this.parts.length;
  }

  private type(type: Type): number {
    return this.numberOf(type, () => {
      if (type.kind === "array") this.add(type.length, this.type(type.element));
      else if (type.kind === "record")
        this.add(sizeOf(type), ...type.fields.flatMap((field, at) => [this.type(field.type), fieldOffset(type, at)]));
      else this.add(type.kind === "pointer" ? type.kind : JSON.stringify(type));
    });
  }
}

export function identify(slice: Slice, schedule: Schedule, checkpoint: Checkpoint): Identity {
  const description = new Description(slice, schedule);
  const { parts } = description;
  const sides = (list: (Side | undefined)[]): string => list.map((side) => description.numberOf(side)).join();
  const { channels, entries } = slice.lowering.code;
  description.add(entries.length, schedule.bytesPerCycle, schedule.clockMHz);
  for (const kernel of slice.design.kernels) {
    description.add(
      parts.push(kernel),
      sides([kernel, kernel.parent]),
      kernel.name,
      kernel.definition.kind,
      JSON.stringify(schedule.kernels.get(kernel)),
    );
  }
  for (const { pipe, end, handshake, register, fields, storage } of channels) {
    const polls = pipe.uses.map(({ call }) => `${call.direction} ${call.flag !== undefined}`);
    description.add(
      parts.push(pipe),
      pipe.name,
      pipe.definition.capacity,
      end,
      handshake,
      register,
      sides(pipe.writers),
      sides(pipe.readers),
      ...polls,
    );
    description.add(schedule.builtDepths.get(pipe), schedule.ports.get(pipe)?.interval, storage && description.storage(storage));
    description.add(...fields.map((field) => field.relevance && description.slot(field)));
  }
  for (const procedure of slice.procedures) {
    checkpoint();
    const { kernel, routine, parameters, results, body } = procedure;
    description.add(description.numberOf(procedure), sides([kernel]), routine.library, body.length);
    for (const slots of [parameters, results]) description.add(...slots.map((slot) => slot.relevance && description.slot(slot)));
    forEachStep(body, (step) => description.step(step));
  }
  for (const { assumption } of standingAssumptions(slice)) description.add(parts.push(assumption.span), assumption.message);
  return { fingerprint: description.digest(), parts };
}
