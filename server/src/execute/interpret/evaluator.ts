// Expressions and places, over the variables of one call.
import { NOWHERE, type Span } from "../../base/span";
import type { Expression, Place, Routine, Variable } from "../../ir/code";
import { layoutOf } from "../../ir/layout";
import { scalarOfBits } from "../../ir/operations/conversions";
import type { Scalar, TypedOperation } from "../../ir/operations/operation";
import { operandsOf, type OperationExpression, operationOf, valueOf } from "../../ir/operations/table";
import { type RecordType, type Type } from "../../ir/types";
import { FIRST_ADDRESS, isCompound, type Memory, UNINITIALISED } from "./memory";
import { Stop, Unknown, type RunValue, type Word } from "./model";

/** The address of each variable. */
export type Frame = Map<Variable, number>;

export interface Location {
  address: number;
  /** For a bit-field. */
  bitOffset?: number;
}

const NOT_A_NUMBER = new Unknown("a type that PipeLens does not model");

function fieldLocation(address: number, record: RecordType, index: number): Location {
  const bits = layoutOf(record).offsets?.[index] ?? 0;
  return record.fields[index].unitBytes === undefined ? { address: address + bits / 8 } : { address, bitOffset: bits };
}

function partOf(address: number, type: Type, index: number): Location & { type: Type } {
  if (type.kind === "record") return { ...fieldLocation(address, type, index), type: type.fields[index].type };
  const element = type.kind === "array" ? type.element : type;
  return { address: address + index * layoutOf(element).bytes, type: element };
}

export function targetOf({ type }: Expression): Type {
  return type.kind === "pointer" ? type.target : type;
}

export class Evaluator {
  /** The statement that is running, or the user's call that led to it. */
  span: Span = NOWHERE;
  /** A pointer to a function is its place in this list, counted from one. */
  readonly functions: Routine[] = [];
  private readonly globals: Frame = new Map();
  private readonly strings = new Map<string, bigint>();
  private readonly operations = new Map<Expression, [TypedOperation, Expression[]]>();

  constructor(readonly memory: Memory) {}

  fault(what: string): never {
    throw new Stop({ kind: "fault", what, span: this.span });
  }

  /** For a value that decides what happens next. */
  decided(value: RunValue): Scalar {
    if (typeof value !== "object") return value;
    throw new Stop({ kind: "unknown", why: (value instanceof Unknown ? value : NOT_A_NUMBER).why, span: this.span });
  }

  integer(expression: Expression, frame: Frame): number {
    return Number(this.decided(this.value(expression, frame)));
  }

  checked(address: number, bytes: number): number {
    return this.memory.holds(address, bytes)
      ? address
      : this.fault(address === 0 ? "a null pointer is used" : "an access lies outside every object");
  }

  addressOf(variable: Variable, frame: Frame): number {
    const home = variable.storage === "global" ? this.globals : frame;
    let address = home.get(variable);
    if (address !== undefined) return address;
    const { bytes } = layoutOf(variable.type);
    home.set(variable, (address = this.memory.allocate(bytes)));
    if (variable.storage !== "global") return address;
    this.memory.clear(address, bytes);
    if (variable.initial) this.initialise({ address }, variable.type, variable.initial, new Map());
    return address;
  }

  locate(place: Place, frame: Frame): Location | Unknown {
    if (place.kind === "variable") return { address: this.addressOf(place.variable, frame) };
    if (place.kind === "deref") {
      const pointer = this.scalar(place.pointer, frame);
      return pointer instanceof Unknown ? pointer : { address: Number(pointer) };
    }
    const base = this.locate(place.base, frame);
    if (base instanceof Unknown) return base;
    if (place.kind === "enclosing") return { address: base.address - fieldLocation(0, place.type, place.index).address };
    if (place.kind === "field")
      return place.base.type.kind === "record" ? fieldLocation(base.address, place.base.type, place.index) : NOT_A_NUMBER;
    const index = this.scalar(place.index, frame);
    return index instanceof Unknown ? index : { address: base.address + Number(index) * layoutOf(place.type).bytes };
  }

  private isInside({ address, bitOffset }: Location, { kind, type }: Place): boolean {
    if (kind === "variable") return true;
    return bitOffset === undefined
      ? this.memory.holds(address, layoutOf(type).dataBytes)
      : this.memory.holds(address + (bitOffset >> 3), 1);
  }

  /** Real kernels read past an array and drop what they get, so that is garbage and no fault. */
  private load(place: Place, frame: Frame): RunValue {
    const location = this.locate(place, frame);
    if (location instanceof Unknown) return location;
    if (this.isInside(location, place)) return this.memory.load(location.address, place.type, location.bitOffset);
    if (location.address < FIRST_ADDRESS) this.fault("a null pointer is used");
    return this.withScratch(place.type, (address) => this.memory.load(address, place.type));
  }

  store(place: Place, value: RunValue, frame: Frame): void {
    const location = this.locate(place, frame);
    if (location instanceof Unknown) this.decided(location);
    else if (!this.isInside(location, place)) this.fault("a store lies outside every object");
    else this.memory.store(location.address, place.type, value, location.bitOffset);
  }

  /** The memory is clear already, and no other expression can see it. */
  private initialise({ address, bitOffset }: Location, type: Type, expression: Expression, frame: Frame): void {
    if (expression.kind === "zero") return;
    if (expression.kind !== "aggregate") return this.memory.store(address, type, this.value(expression, frame), bitOffset);
    expression.elements.forEach((element, index) => {
      const part = partOf(address, type, index);
      this.initialise(part, part.type, element, frame);
    });
  }

  private withScratch<Result>(type: Type, use: (address: number) => Result): Result {
    const { bytes } = layoutOf(type);
    const address = this.memory.allocate(bytes);
    const result = use(address);
    this.memory.release(address, bytes);
    return result;
  }

  private built(expression: Expression, frame: Frame): RunValue {
    const { type } = expression;
    return this.withScratch(type, (address) => {
      this.memory.clear(address, layoutOf(type).bytes);
      this.initialise({ address }, type, expression, frame);
      return this.memory.load(address, type);
    });
  }

  wordOf(value: RunValue, type: Type): Word {
    const read = (location: Location, part: Type): Word => {
      if (!isCompound(part)) {
        const scalar = this.memory.load(location.address, part, location.bitOffset);
        return typeof scalar === "object" ? undefined : scalar;
      }
      const length = part.kind === "record" ? part.fields.length : part.kind === "array" ? part.length : 0;
      return Array.from({ length }, (_, index) => partOf(location.address, part, index)).map((inner) => read(inner, inner.type));
    };
    return this.withScratch(type, (address) => {
      this.memory.store(address, type, value);
      return read({ address }, type);
    });
  }

  stringAddress(text: string): bigint {
    let address = this.strings.get(text);
    if (address !== undefined) return address;
    this.strings.set(text, (address = BigInt(this.memory.allocate(text.length + 1))));
    this.memory.write(
      Number(address),
      Uint8Array.from(`${text}\0`, (letter) => letter.charCodeAt(0)),
    );
    return address;
  }

  private scalar(expression: Expression, frame: Frame): Scalar | Unknown {
    const value = this.value(expression, frame);
    return typeof value !== "object" || value instanceof Unknown ? value : NOT_A_NUMBER;
  }

  private operate(expression: OperationExpression, frame: Frame): RunValue {
    let entry = this.operations.get(expression);
    if (!entry) this.operations.set(expression, (entry = [operationOf(expression), operandsOf(expression)]));
    const values: Scalar[] = [];
    for (const operand of entry[1]) {
      const value = this.scalar(operand, frame);
      // `set_slc` builds a word by masking it first, so all its bits can become known from none.
      if (value === UNINITIALISED && entry[0].operation.name === "&") values.push(0n);
      else if (value instanceof Unknown) return value;
      else values.push(value);
    }
    return expression.type.kind === "unknown"
      ? NOT_A_NUMBER
      : (valueOf(entry[0], values) ?? new Unknown(entry[0].operation.whyNoValue ?? entry[0].operation.name));
  }

  private both(first: Expression, second: Expression, frame: Frame, combine: (a: bigint, b: bigint) => bigint): RunValue {
    const [a, b] = [this.scalar(first, frame), this.scalar(second, frame)];
    return a instanceof Unknown ? a : b instanceof Unknown ? b : combine(BigInt(a), BigInt(b));
  }

  value(expression: Expression, frame: Frame): RunValue {
    switch (expression.kind) {
      case "constant":
        return expression.value;
      case "zero":
        if (expression.type.kind === "unknown" || expression.type.kind === "void") return NOT_A_NUMBER;
        return isCompound(expression.type) ? this.built(expression, frame) : scalarOfBits(0n, expression.type);
      case "aggregate":
        return this.built(expression, frame);
      case "string":
        return this.stringAddress(expression.value);
      case "unknown":
        return new Unknown(expression.why);
      case "function":
        return BigInt(this.functions.indexOf(expression.function) + 1 || this.functions.push(expression.function));
      case "load":
        return this.load(expression.place, frame);
      case "address": {
        const location = this.locate(expression.place, frame);
        return location instanceof Unknown ? location : BigInt.asUintN(32, BigInt(location.address));
      }
      case "logical": {
        const decisive = BigInt(expression.operator === "||");
        const left = this.value(expression.left, frame);
        if (left === decisive) return left;
        const right = this.value(expression.right, frame);
        return left instanceof Unknown && right !== decisive ? left : right;
      }
      case "select": {
        const condition = this.scalar(expression.condition, frame);
        return condition instanceof Unknown ? condition : this.value(condition ? expression.whenTrue : expression.whenFalse, frame);
      }
      case "offset": {
        const stride = BigInt(layoutOf(targetOf(expression)).bytes);
        return this.both(expression.pointer, expression.index, frame, (pointer, index) => BigInt.asUintN(32, pointer + index * stride));
      }
      case "distance": {
        const stride = BigInt(layoutOf(targetOf(expression.left)).bytes || 1);
        return this.both(expression.left, expression.right, frame, (left, right) => (left - right) / stride);
      }
      default:
        return this.operate(expression, frame);
    }
  }
}
