// The steps that change memory.
import { type Code, constantOf } from "../../base/wasm/code";
import { drop, i32, i64, select, when } from "../../base/wasm/instructions";
import { emitStore, extentOf } from "../../ir/operations/memory-access";
import { holdRegisters } from "../../ir/operations/registers";
import { layoutOf } from "../../ir/layout";
import { DATA, STRAY_STORES } from "../address-space";
import { NO_MEMORY, UNWRITTEN } from "../marks";
import { slotSet, type SlotSet } from "../memory";
import type { Range, Slot, StepOf } from "../steps/model";
import { isByte } from "../steps/shape";
import { addressOf as storageAddress } from "../steps/values";
import type { Pointer } from "./bytes";
import type { Scope } from "./scope";
import { strayOf, type ValueWriter } from "./write-values";

const MOST_BYTES = 2 ** 31 - 1;

function lazySet(slots: () => readonly Slot[]): () => SlotSet {
  let set: SlotSet | undefined;
  return () => (set ??= slotSet(slots()));
}

const addressOf = ({ base, offset }: Pointer): Code => i32.add(base, i32.const(offset - DATA));

export class MemoryWriter {
  constructor(
    private readonly scope: Scope,
    private readonly values: ValueWriter,
  ) {}

  store(step: StepOf<"store">): void {
    const { writer, plan } = this.scope;
    const { bytes } = this.values;
    const { type } = step.value;
    const slots = plan.slice.flows.writtenBy(step);
    const written = this.values.fixed(step.value);
    const at = this.values.pointer(step.address, strayOf(type, STRAY_STORES));
    const size = extentOf(type, step.bit).bytes;
    const hasMarks = plan.unknowns.hasMarks(slots);
    if (!hasMarks) this.scope.requireKnown(written.mark);
    this.unlessUnknown(at.mark, slots, () => {
      const registers = this.scope.assembly.watching ? holdRegisters(writer, written.registers, type) : written.registers;
      bytes.changing(at, size, () => emitStore(writer, type, at.base, registers, at.offset, step.bit));
      if (hasMarks) bytes.storeMark(at, size, step.bit === undefined ? written.mark : this.sharedMark(at, size, written.mark));
    });
  }

  copy(step: StepOf<"copy">): void {
    const { scope, values } = this;
    const slots = scope.plan.slice.flows.writtenBy(step);
    const [target, source] = [values.pointer(step.target), values.pointer(step.source)];
    const { size, mark } = this.sizeOf(step);
    const hasMarks = scope.plan.unknowns.hasMarks(slots);
    const move = (to: Pointer, from: Pointer): void =>
      step.repeats ? values.bytes.repeat(to, step.size, size) : values.bytes.move(to, from, size);
    const copyBytes = (): void => {
      move(target, source);
      if (hasMarks) move(values.bytes.marksAt(target), values.bytes.marksAt(source));
    };
    this.unlessUnknown(target.mark, slots, () =>
      this.unlessUnknown(
        mark,
        slots,
        () => {
          if (source.mark === undefined) return copyBytes();
          const markBytes = scope.writer.capture(() => values.bytes.fill(values.bytes.marksAt(target), source.mark as Code, size));
          scope.writer.emit(when(source.mark, markBytes, scope.writer.capture(copyBytes)));
        },
        target,
      ),
    );
  }

  clear(step: StepOf<"clear">): void {
    const { scope, values } = this;
    const slots = scope.plan.slice.flows.writtenBy(step);
    const target = values.pointer(step.target);
    const { size, mark } = this.sizeOf(step);
    const clearBytes = (): void => {
      values.bytes.fill(target, i32.const(0), size);
      if (scope.plan.unknowns.hasMarks(slots)) values.bytes.fill(values.bytes.marksAt(target), i32.const(0), size);
    };
    this.unlessUnknown(target.mark, slots, () => this.unlessUnknown(mark, slots, clearBytes, target));
  }

  unset({ storage }: StepOf<"unset">): void {
    const { bytes } = this.values;
    bytes.fill(bytes.marksAt(this.values.pointer(storageAddress(storage))), i32.const(UNWRITTEN), i32.const(layoutOf(storage.type).bytes));
  }

  forget(step: StepOf<"forget">): void {
    const { assembly, writer, plan } = this.scope;
    const { flows } = plan.slice;
    const mark = plan.marks.markOf(step);
    const own = flows.forgottenAt(step);
    const [near, behind] = [lazySet(() => own), lazySet(() => flows.forgottenBehind(step))];
    const isWhole = step.spreads && (isByte(step.type) || own.some((slot) => slot.inArray));
    const bytes = layoutOf(step.type).dataBytes;
    const at = this.values.pointer(step.target);
    const forget = assembly.serve(
      ({ memory }, address, isUnknown) => {
        if (isWhole || isUnknown) memory.forget(near(), mark, isUnknown ? undefined : address);
        else memory.mark(address, bytes, mark);
        memory.forget(behind(), mark);
        memory.charge();
      },
      addressOf(at),
      at.mark ?? i32.const(0),
    );
    writer.emit(drop(forget));
    this.values.bytes.countChange();
  }

  allocate({ storage, count, zeroed, register }: StepOf<"allocate">): void {
    const { scope, values } = this;
    const { assembly, writer, plan } = scope;
    const elements = values.count(count);
    const how = { used: plan.unknowns.used.has(storage), marked: plan.unknowns.hasMarks(storage.slots), zeroed };
    const allocate = assembly.serve(({ memory }, number) => {
      const address = memory.allocate(storage, number, how);
      memory.charge();
      return address;
    }, elements.count);
    const address = writer.hold("i32", elements.mark === undefined ? allocate : when(elements.mark, i32.const(0), allocate, "i32"));
    const mark = scope.either(elements.mark, scope.admit(select(address, i32.const(0), i32.const(NO_MEMORY))));
    values.bytes.countChange();
    values.assign(register, { registers: [address], mark });
  }

  /** Makes the slots unknown in every object, or only in the one that a pointer leads into. */
  spoil(slots: readonly Slot[], mark: Code, within?: Pointer): void {
    const { assembly, writer } = this.scope;
    const set = lazySet(() => slots.filter((slot) => slot.relevance));
    const forget = assembly.serve(
      ({ memory }, cause, address) => {
        memory.forget(set(), cause, within && address);
        memory.charge();
      },
      mark,
      within ? addressOf(within) : i32.const(0),
    );
    if (slots.length > 0) writer.emit(drop(forget));
  }

  /** A write to a place that is not known may have hit any of the slots. */
  unlessUnknown(mark: Code | undefined, slots: readonly Slot[], write: () => void, within?: Pointer): void {
    const { writer } = this.scope;
    if (mark === undefined) return write();
    writer.emit(
      when(
        mark,
        writer.capture(() => this.spoil(slots, mark, within)),
        writer.capture(write),
      ),
    );
  }

  /** A bit-field shares its marks with its neighbours, so it cannot make them known, unless nothing had written them. */
  private sharedMark(at: Pointer, bytes: number, mark: Code | undefined): Code | undefined {
    const { writer } = this.scope;
    const marks = this.values.bytes.marksAt(at);
    let old: Code = i32.const(0);
    for (let index = 0; index < bytes; index++) {
      const byte = writer.hold("i32", i32.load8_u(marks.base, marks.offset + index));
      old = select(i32.gt_u(byte, i32.const(UNWRITTEN)), byte, old);
    }
    return this.scope.either(mark, writer.hold("i32", old));
  }

  private sizeOf({ count, size }: Range): { size: Code; mark?: Code } {
    const elements = this.values.count(count);
    const constant = constantOf(elements.count);
    if (constant !== undefined) return { size: i32.const(Math.min(MOST_BYTES, Number(constant) * size)) };
    const { writer } = this.scope;
    const bytes = writer.hold("i64", i64.mul(i64.extend_i32_u(elements.count), i64.const(size)));
    return {
      size: writer.hold("i32", select(i64.lt_u(bytes, i64.const(MOST_BYTES)), i32.wrap_i64(bytes), i32.const(MOST_BYTES))),
      mark: elements.mark,
    };
  }
}
