// Values as WebAssembly, each with the mark that says whether it is known.
import { type Code, constantOf } from "../../base/wasm/code";
import { drop, f32, f64, i32, i64, select, when } from "../../base/wasm/instructions";
import type { Emitted } from "../../ir/operations/emitter";
import { emitLoad, emitStore, extentOf } from "../../ir/operations/memory-access";
import type { Registers } from "../../ir/operations/operation";
import { emitConstant, holdRegisters, integerOf, registersOf, resized } from "../../ir/operations/registers";
import { DOUBLE, FLOAT, INT, LONG, type Type } from "../../ir/types";
import { DATA, STRAY_BYTES, STRAY_LOADS } from "../address-space";
import type { Execution } from "../execution";
import { ASSUMED_SIZE, type Guess } from "../guesses";
import { OUT_OF_BOUNDS, UNWRITTEN } from "../marks";
import { rangeOf } from "../slice/uniform-loops";
import type { Slot, Step, StepValue, ValueOf } from "../steps/model";
import { pathToSlot, sizeOf } from "../steps/shape";
import type { Service } from "./assembly";
import { ByteWriter, type Pointer } from "./bytes";
import { fixedCell, type Scope } from "./scope";
import { sum, type Terms, type Watches } from "./watches";

/** Its code may read registers, so it must be used before they change. */
export interface Written {
  registers: Registers;
  /** Absent if it is surely known. It can be repeated. */
  mark?: Code;
  terms?: Terms;
}

/** An address of the program's. */
interface Sum {
  base: Code | undefined;
  offset: number;
  mark?: Code;
  /** Whether an index on the way lies outside its array. */
  isOutside?: Code;
  terms?: Terms;
}

const ZERO = i32.const(0);

export const strayOf = (type: Type, stray: number): number | undefined => (sizeOf(type) < STRAY_BYTES ? stray : undefined);

const isRealFunction = (value: ValueOf<"apply">): boolean =>
  value.row.operation.variesByLibrary === true && [value, ...value.operands].every(({ type }) => type === FLOAT || type === DOUBLE);

export function zeroOf(type: Type): Registers {
  return emitConstant(0n, type);
}

const total = ({ base, offset }: Sum): Code =>
  base === undefined ? i32.const(offset) : offset === 0 ? base : i32.add(base, i32.const(offset));

/** A guess at a variable is shown where that is declared. */
function namingOf({ storage, index }: Slot): Partial<Guess> {
  const variable = storage?.variable;
  return variable ? { origin: { span: variable.span }, name: [variable.name, ...pathToSlot(variable.type, index).names].join(".") } : {};
}

export class ValueWriter {
  readonly bytes: ByteWriter;
  /** The one whose values are being written. */
  step!: Step;

  constructor(
    private readonly scope: Scope,
    readonly watches: Watches | undefined,
  ) {
    this.bytes = new ByteWriter(scope);
  }

  /** For a use that needs the same value in each period of a run that repeats. */
  fixed(value: StepValue): Written {
    const written = this.write(value);
    this.watches?.fix(written.terms);
    return { registers: written.registers, mark: written.mark };
  }

  write(value: StepValue): Written {
    const { scope } = this;
    switch (value.op) {
      case "constant":
        return { registers: emitConstant(value.value, value.type) };
      case "function":
        return { registers: [i32.const(value.id)] };
      case "unknown":
        return this.unknown(value);
      case "register":
        return this.read(value.register);
      case "load":
        return this.load(value);
      case "and":
      case "or":
        return this.logical(value);
      case "select":
        return this.choose(value);
      case "apply":
        return this.apply(value);
      case "distance": {
        const [left, right] = value.operands.map((operand) => this.fixed(operand));
        const elements = i32.div_s(i32.sub(left.registers[0], right.registers[0]), i32.const(Math.max(1, value.stride)));
        return { registers: resized(scope.writer, [elements], INT, integerOf(value.type)), mark: scope.either(left.mark, right.mark) };
      }
      default: {
        const address = this.sum(value);
        const written = { registers: [total(address)], mark: address.mark, terms: address.terms };
        this.watches?.keepInRange(written, value.type);
        return written;
      }
    }
  }

  read(register: Slot): Written {
    const { scope } = this;
    if (scope.plan.slice.flows.isNeverSet(register)) return { registers: zeroOf(register.type), mark: scope.admit(i32.const(UNWRITTEN)) };
    const { values, mark } = scope.cellsOf(register);
    return { registers: values.map((cell) => cell.get), mark: mark?.get, terms: this.watches?.termsOf(register) };
  }

  /** With a `guard`, the register keeps its value unless that is 1. */
  assign(register: Slot | undefined, written: Written, guard?: Code): void {
    if (!register?.relevance) return;
    const { writer } = this.scope;
    const cells = this.scope.cellsOf(register);
    const kinds = registersOf(register.type);
    const { mark, terms } = written;
    const keeps = guard !== undefined && this.scope.lifetimes.lasting.has(register);
    const registers = keeps ? written.registers.map((code, index) => select(guard, code, cells.values[index].get)) : written.registers;
    this.watches?.assign(register, terms);
    if (!cells.mark) this.scope.requireKnown(mark);
    if (kinds.length === 1 && !cells.mark) return writer.emit(cells.values[0].set(registers[0]));
    // All is computed before anything is set, since the value may read the register.
    const held = kinds.map((kind) => writer.temporary(kind));
    writer.emit(
      held.map((local, index) => local.set(registers[index])),
      cells.mark?.set(mark ?? ZERO) ?? [],
    );
    writer.emit(cells.values.map((cell, index) => cell.set(held[index].get)));
  }

  /**
   * Where the program's pointer leads in WebAssembly's memory. With an unknown pointer that is a harmless place.
   * A pointer outside its array leads to `stray`, or without that is unknown.
   */
  pointer(value: StepValue, stray?: number): Pointer & { mark?: Code } {
    const { scope } = this;
    const address = this.sum(value);
    const { isOutside } = address;
    this.watches?.fix(address.terms);
    const strays = isOutside !== undefined && stray !== undefined;
    const mark =
      isOutside === undefined || strays
        ? address.mark
        : scope.either(address.mark, scope.admit(i32.mul(isOutside, i32.const(OUT_OF_BOUNDS))));
    if (mark === undefined && !strays && address.offset >= 0 && address.offset < 2 ** 31) {
      return { base: scope.writer.hold("i32", address.base ?? ZERO), offset: DATA + address.offset };
    }
    const inside = strays ? select(isOutside, i32.const(stray), total(address)) : total(address);
    return { base: scope.writer.hold("i32", mark === undefined ? inside : select(mark, ZERO, inside)), offset: DATA, mark };
  }

  /** An unknown number that decides a trip count is assumed where it enters, so that all its uses agree. */
  orSize(written: Written, type: Type, guess: Guess, varies: boolean): Written {
    const { assembly, writer } = this.scope;
    if (written.mark === undefined || type.kind !== "int" || type.fixed) return written;
    const size = Math.min(ASSUMED_SIZE, Math.ceil(rangeOf(type)[1] / 2));
    const assumed = assembly.serve(({ guesses }, mark) => guesses.size(guess, mark, size, varies), written.mark);
    const held = registersOf(type).map((kind) => writer.temporary(kind));
    const assign = (registers: () => Registers): Code => writer.capture(() => writer.assign(held, registers()));
    writer.emit(
      when(
        written.mark,
        assign(() => resized(writer, [assumed], INT, type)),
        assign(() => written.registers),
      ),
    );
    return { registers: held.map((local) => local.get) };
  }

  /** As an `i32`. One that does not fit becomes 2^31 - 1. */
  count(value: StepValue): { count: Code; mark?: Code } {
    if (value.op === "constant") return { count: i32.const(value.value >= 0 && value.value < 2 ** 31 ? value.value : 2 ** 31 - 1) };
    const { writer } = this.scope;
    const { registers, mark } = this.fixed(value);
    const wide = writer.hold("i64", resized(writer, registers, integerOf(value.type), LONG)[0]);
    return { count: writer.hold("i32", select(i64.lt_u(wide, i64.const(2 ** 31)), i32.wrap_i64(wide), i32.const(2 ** 31 - 1))), mark };
  }

  private unknown(value: ValueOf<"unknown">): Written {
    const { slice, layout, marks } = this.scope.plan;
    const written = { registers: zeroOf(value.type), mark: i32.const(marks.markOf(value)) };
    const relevance = slice.sizes.get(value);
    if (!relevance || value.type.kind !== "int" || value.type.fixed) return { ...written, mark: this.scope.admit(written.mark) };
    return this.orSize(written, value.type, layout.guess(value, this.step, "size", { origin: value.origin }, relevance), true);
  }

  private sum(value: StepValue): Sum {
    if (value.op === "storage") return this.scope.addressOf(value.storage);
    if (value.op === "index") return this.element(value);
    if (value.op === "field" || value.op === "enclosing") {
      const inner = this.sum(value.operands[0]);
      return { ...inner, offset: inner.offset + value.bytes };
    }
    const { registers, mark, terms } = this.write(value);
    return { base: resized(this.scope.writer, registers, integerOf(value.type), INT)[0], offset: 0, mark, terms };
  }

  private element({ operands: [array, index], element, length }: ValueOf<"index">): Sum {
    const { scope } = this;
    const stride = sizeOf(element);
    const inner = this.sum(array);
    if (index.op === "constant" && length === undefined) return { ...inner, offset: inner.offset + Number(index.value) * stride };
    const written = this.write(index);
    const type = integerOf(index.type);
    const registers = length === undefined ? written.registers : holdRegisters(scope.writer, written.registers, type);
    const narrow = resized(scope.writer, registers, type, INT)[0];
    const mark = scope.either(inner.mark, written.mark);
    let { isOutside } = inner;
    if (length !== undefined) {
      const own = scope.writer.hold(
        "i32",
        type.bits <= 32 ? i32.ge_u(narrow, i32.const(length)) : i64.ge_u(registers[0], i64.const(length)),
      );
      const { step } = this;
      const report: Service<Execution> = ({ outOfBounds }, used) =>
        void (outOfBounds.has(step) || outOfBounds.set(step, { index: used, length }));
      scope.writer.emit(when(mark === undefined ? own : select(mark, ZERO, own), drop(scope.assembly.serve(report, narrow))));
      isOutside = isOutside === undefined ? own : scope.writer.hold("i32", i32.or(isOutside, own));
    }
    const base = i32.add(total(inner), stride === 1 ? narrow : i32.mul(narrow, i32.const(stride)));
    return { base, offset: 0, mark, isOutside, terms: this.watches && sum(inner.terms, written.terms, stride) };
  }

  private load(value: ValueOf<"load">): Written {
    const { scope } = this;
    const { writer, plan } = scope;
    const { type, bit } = value;
    const slots = plan.slice.flows.pointers.slotsAt(value.operands[0], type);
    if (slots.length === 0) {
      const lost = i32.const(plan.marks.markOf({ why: "a pointer that leads to no object" }));
      return { registers: zeroOf(type), mark: scope.either(this.fixed(value.operands[0]).mark, scope.admit(lost)) };
    }
    if (slots.every((slot) => plan.slice.flows.isNeverSet(slot))) {
      return { registers: zeroOf(type), mark: scope.admit(i32.const(UNWRITTEN)) };
    }
    const at = this.pointer(value.operands[0], strayOf(type, STRAY_LOADS));
    const loaded = emitLoad(writer, type, at.base, at.offset, bit);
    // A load that can trap must not be moved out of the branch that guards it.
    const registers = constantOf(at.base) === undefined ? holdRegisters(writer, loaded, type) : loaded;
    if (!slots.some((slot) => plan.unknowns.mayHold(slot))) return { registers, mark: at.mark };
    const { bytes } = extentOf(type, bit);
    const own = scope.admit(this.bytes.loadMark(at, bytes));
    const size = slots.find((slot) => plan.slice.sizes.has(slot));
    const isUsers = scope.procedure.kernel !== undefined || !scope.procedure.routine.library;
    if (own === undefined || !size || !isUsers || bit !== undefined || type.kind !== "int")
      return { registers, mark: scope.either(at.mark, own) };
    const guess = plan.layout.guess(value, this.step, "size", { ...namingOf(size), keptIn: slots }, plan.slice.sizes.get(size));
    const assumed = this.orSize({ registers, mark: own }, type, guess, false);
    const keep = writer.capture(() => {
      emitStore(writer, type, at.base, assumed.registers, at.offset);
      this.bytes.storeMark(at, bytes, assumed.mark);
    });
    writer.emit(when(own, keep));
    return { registers: assumed.registers, mark: scope.either(at.mark, assumed.mark) };
  }

  private apply(value: ValueOf<"apply">): Written {
    const { scope, watches } = this;
    const { writer } = scope;
    let operands = value.operands.map((operand) => this.write(operand));
    const isWatched = watches !== undefined && operands.some(({ terms }) => terms);
    if (isWatched)
      operands = operands.map((each, index) => ({ ...each, registers: holdRegisters(writer, each.registers, value.operands[index].type) }));
    const given = operands.map(({ registers }) => registers);
    const emitted = isRealFunction(value) ? this.realFunction(value, given) : scope.assembly.operations.emit(writer, value.row, given);
    const registers = isWatched ? holdRegisters(writer, emitted.registers, value.type) : emitted.registers;
    let mark: Code | undefined;
    for (const operand of operands) mark = scope.either(mark, operand.mark);
    if (emitted.lacksValue !== undefined)
      mark = scope.either(mark, scope.admit(i32.mul(emitted.lacksValue, i32.const(this.markOfNoValue(value)))));
    return { registers, mark, terms: isWatched ? watches.through(value, operands, registers) : undefined };
  }

  /** Libraries differ in the last bits of these, so the run lists those that it uses. */
  private realFunction(value: ValueOf<"apply">, operands: Registers[]): Emitted {
    const { assembly, writer, plan } = this.scope;
    const { step } = this;
    const isListed = fixedCell("i32", plan.layout.flagOf(value));
    const list = assembly.serve(({ guesses }) => guesses.approximate(step, value.row.operation.name));
    writer.emit(when(i32.eqz(isListed.get), [drop(list), isListed.set(i32.const(1))]));
    const doubles = operands.map(([operand], index) => (value.operands[index].type === FLOAT ? f64.promote_f32(operand) : operand));
    const result = writer.hold("f64", assembly.real(value.row, doubles));
    return { registers: [value.type === FLOAT ? f32.demote_f64(result) : result] };
  }

  private markOfNoValue({ row }: ValueOf<"apply">): number {
    return this.scope.plan.marks.markOf({ why: row.operation.whyNoValue ?? "an operation that has no value for its operands" });
  }

  /** A value, and the statements that it needs first. */
  private aside(value: StepValue): Written & { statements: Code[] } {
    let written!: Written;
    const statements = this.scope.writer.capture(() => (written = this.fixed(value))) as Code[];
    return { ...written, statements };
  }

  private logical({ op, operands }: StepValue): Written {
    const { scope } = this;
    const { writer } = scope;
    const left = this.fixed(operands[0]);
    const right = this.aside(operands[1]);
    const combine = op === "and" ? i32.and : i32.or;
    const isPlain = left.mark === undefined && right.mark === undefined;
    if (isPlain && right.statements.length === 0) return { registers: [combine(left.registers[0], right.registers[0])] };
    const decides = (flag: Code): Code => (op === "and" ? i32.eqz(flag) : flag);
    const [result, mark] = [writer.temporary("i32"), writer.temporary("i32")];
    // Either side settles the result if it is known to be decisive, whatever the other is.
    const rightMark = right.mark ?? ZERO;
    const doubt = select(rightMark, rightMark, select(decides(result.get), ZERO, left.mark ?? ZERO));
    const goesOn = i32.or(i32.eqz(decides(result.get)), left.mark ?? ZERO);
    writer.emit(result.set(left.registers[0]), isPlain ? [] : mark.set(ZERO));
    writer.emit(when(goesOn, [right.statements, result.set(right.registers[0]), isPlain ? [] : mark.set(doubt)]));
    return { registers: [result.get], mark: isPlain ? undefined : mark.get };
  }

  private choose({ operands, type }: StepValue): Written {
    const { scope } = this;
    const { writer } = scope;
    const condition = this.fixed(operands[0]);
    const arms = [this.aside(operands[1]), this.aside(operands[2])];
    const kinds = registersOf(type);
    const hasMark = arms.some(({ mark }) => mark !== undefined);
    if (arms.every(({ statements }) => statements.length === 0)) {
      const flag = kinds.length > 1 || hasMark ? writer.hold("i32", condition.registers[0]) : condition.registers[0];
      const mark = hasMark ? writer.hold("i32", select(flag, arms[0].mark ?? ZERO, arms[1].mark ?? ZERO)) : undefined;
      return {
        registers: kinds.map((_, index) => select(flag, arms[0].registers[index], arms[1].registers[index])),
        mark: scope.either(condition.mark, mark),
      };
    }
    const held = kinds.map((kind) => writer.temporary(kind));
    const mark = hasMark ? writer.temporary("i32") : undefined;
    const [then, otherwise] = arms.map((arm) => [
      arm.statements,
      held.map((local, index) => local.set(arm.registers[index])),
      mark?.set(arm.mark ?? ZERO) ?? [],
    ]);
    writer.emit(when(condition.registers[0], then, otherwise));
    return { registers: held.map((local) => local.get), mark: scope.either(condition.mark, mark?.get) };
  }
}
