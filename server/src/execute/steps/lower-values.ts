// Lowers places and expressions to scalars.
import { flatMapped } from "../../base/collections";
import { inLibrary } from "../../base/span";
import type { Usage } from "../../design/flatten/usage";
import type { Expression, Place, Variable } from "../../ir/code";
import { operandsOf, operationOf } from "../../ir/operations/table";
import { UNKNOWN, type Type } from "../../ir/types";
import type { LoweringContext } from "./context";
import { cellHomes, type Home, partOf } from "./homes";
import { IRRELEVANT, type Action, type Origin, type Procedure, type Slot, type Step, type Storage, type StepValue } from "./model";
import { cellsOf, cellTypesOf, fieldStart, isAddress, isScalar, isWide, partType, sizeOf } from "./shape";
import { ADDRESS, addressOf, enclosingAddress, indexed, isFixedAddress, literal, newSlot, NO_OPERANDS, read, zero } from "./values";

const NO_PINS: never[] = [];
const UNMODELLED = "a value of a type that PipeLens does not model";

export function pointee({ type }: Expression): Type {
  return type.kind === "pointer" ? type.target : UNKNOWN;
}

/** The length that an index must stay below. `(&rows[0][0])[i]` walks all rows, and an array of one may be a buffer's head. */
function boundOf({ base }: Place & { kind: "element" }): number | undefined {
  const isFirstRow = base.kind === "element" && base.index.kind === "constant" && base.index.value === 0n;
  return base.type.kind === "array" && base.type.length > 1 && !isFirstRow ? base.type.length : undefined;
}

export class ValueLowering {
  protected steps: Step[];
  protected origin: Origin;
  private readonly homes = new Map<Variable, Home>();

  constructor(
    protected readonly context: LoweringContext,
    protected readonly procedure: Procedure,
    private readonly usage: Usage,
  ) {
    this.steps = procedure.body;
    this.origin = procedure.origin;
  }

  emit(action: Action): Step {
    const { origin, procedure: owner } = this;
    const step = Object.assign(action, { origin, owner, parent: undefined, position: 0, relevance: IRRELEVANT } as const);
    this.steps.push(step);
    return step;
  }

  /** Most steps are of these two kinds, and one that is made whole is smaller and quicker than one that `emit` extends. */
  protected set(register: Slot, value: StepValue): void {
    const { origin, procedure: owner } = this;
    this.steps.push({ kind: "set", register, value, origin, owner, parent: undefined, position: 0, relevance: IRRELEVANT });
  }

  store(address: StepValue, value: StepValue, bit?: number): void {
    const { origin, procedure: owner } = this;
    this.steps.push({ kind: "store", address, value, bit, origin, owner, parent: undefined, position: 0, relevance: IRRELEVANT });
  }

  protected collect(lower: () => void): Step[] {
    const { steps, origin } = this;
    const collected = (this.steps = []);
    lower();
    this.steps = steps;
    this.origin = origin;
    return collected;
  }

  /** Evaluates it now, so that it can be used later or more than once. */
  protected keep(value: StepValue): StepValue {
    if (value.op === "constant" || value.op === "function" || isFixedAddress(value)) return value;
    const register = newSlot(value.type);
    this.set(register, value);
    return read(register);
  }

  protected reusable(address: StepValue): StepValue {
    if (address.op === "field") return { ...address, operands: [this.reusable(address.operands[0])] };
    return address.op === "register" ? address : this.keep(address);
  }

  protected local(type: Type): Storage {
    const storage = this.context.newStorage("local", type);
    this.procedure.storages.push(storage);
    return storage;
  }

  protected homeOf(variable: Variable): Home {
    if (variable.storage === "global") return { address: addressOf(this.context.global(variable)) };
    let home = this.homes.get(variable);
    if (home) return home;
    const pins = this.context.settings.pinsOf(variable) ?? NO_PINS;
    if (this.usage.exposed.has(variable) || this.usage.indexed.has(variable) || isWide(variable.type)) {
      const storage = this.local(variable.type);
      if (variable.storage !== "temporary" && !inLibrary(variable.span)) storage.variable = variable;
      for (const { slot, value } of pins) storage.slots[slot].pinned = value;
      home = { address: addressOf(storage) };
    } else {
      const registers = cellTypesOf(variable.type).map((type) => newSlot(type));
      for (const { cell, value } of pins) registers[cell].pinned = value;
      home = { registers, first: 0 };
    }
    this.homes.set(variable, home);
    return home;
  }

  /** `accessed` is false where only the address is taken, which may lie past the end. */
  protected locate(place: Place, accessed = true): Home {
    if (place.kind === "variable") return this.homeOf(place.variable);
    if (place.kind === "deref") return { address: this.scalar(place.pointer) };
    const base = this.locate(place.base, accessed);
    if (place.kind === "enclosing") {
      if ("address" in base) return { address: enclosingAddress(base.address, place.type, place.index) };
      return { registers: base.registers, first: base.first - fieldStart(place.type, place.index).cells };
    }
    if (isScalar(place.base.type)) return { address: this.unknown(UNMODELLED, ADDRESS) };
    if (place.kind === "field") return partOf(base, place.base.type, place.index);
    const index = this.scalar(place.index);
    if ("address" in base) return { address: indexed(base.address, index, place.type, accessed ? boundOf(place) : undefined) };
    return partOf(base, place.base.type, index.op === "constant" ? Number(index.value) : NaN);
  }

  protected addressIn(home: Home): StepValue {
    return "address" in home ? home.address : this.unknown(UNMODELLED, ADDRESS);
  }

  private fetchScalar(home: Home, type: Type): StepValue {
    if ("address" in home) return { type, operands: [home.address], op: "load", bit: home.bit };
    const register: Slot | undefined = home.registers[home.first];
    return register ? read(register) : this.unknown("an index outside its array", type);
  }

  protected putScalar(home: Home, value: StepValue): void {
    if ("address" in home) this.store(home.address, value, home.bit);
    else if (home.registers[home.first]) this.set(home.registers[home.first], value);
  }

  /** Cells that `values` lacks become unknown. */
  protected put(home: Home, type: Type, values: readonly StepValue[]): void {
    const types = cellTypesOf(type);
    this.cellsIn(home, type).forEach((cell, index) => this.putScalar(cell, values[index] ?? this.unknown(UNMODELLED, types[index])));
  }

  /** Their address is evaluated only once. */
  private cellsIn(home: Home, type: Type): Home[] {
    return cellHomes("address" in home && cellsOf(type) > 1 ? { address: this.reusable(home.address) } : home, type);
  }

  private scalars(expressions: Expression[]): StepValue[] {
    return expressions.map((expression) => this.scalar(expression));
  }

  protected scalar(expression: Expression): StepValue {
    const { type } = expression;
    if (expression.kind === "unknown") {
      const origin = inLibrary(expression.span) ? this.origin : { span: expression.span };
      return this.unknown(expression.why, isScalar(type) && type.kind !== "void" ? type : UNKNOWN, origin);
    }
    if (!isScalar(type) || type.kind === "void" || type.kind === "unknown") return this.unknown(UNMODELLED, UNKNOWN);
    switch (expression.kind) {
      case "constant":
        return literal(expression.value, type);
      case "zero":
      case "aggregate":
        return zero(type);
      case "string":
        return addressOf(this.context.text(expression.value));
      case "load":
        return this.fetchScalar(this.locate(expression.place), type);
      case "address":
        return this.addressIn(this.locate(expression.place, false));
      case "function": {
        const routine = expression.function;
        return { type, operands: NO_OPERANDS, op: "function", routine, id: this.context.functionId(routine) };
      }
      case "logical":
        return { type, operands: this.scalars([expression.left, expression.right]), op: expression.operator === "&&" ? "and" : "or" };
      case "select":
        return { type, operands: this.scalars([expression.condition, expression.whenTrue, expression.whenFalse]), op: "select" };
      case "offset":
        return indexed(this.scalar(expression.pointer), this.scalar(expression.index), pointee(expression.pointer));
      case "distance":
        return {
          type,
          operands: this.scalars([expression.left, expression.right]),
          op: "distance",
          stride: sizeOf(pointee(expression.left)),
        };
      default: {
        const operands = this.scalars(operandsOf(expression));
        const unmodelled = operands.find((operand) => operand.type.kind === "unknown");
        if (unmodelled) return { ...unmodelled, type };
        if (expression.kind === "convert" && isAddress(type) && isAddress(operands[0].type)) return operands[0];
        return { type, operands, op: "apply", row: operationOf(expression) };
      }
    }
  }

  protected unknown(why: string, type: Type, origin = this.origin): StepValue {
    return { type, operands: NO_OPERANDS, op: "unknown", why, origin };
  }

  /** One value for each cell. */
  protected cells(expression: Expression, type = expression.type): StepValue[] {
    const types = cellTypesOf(type);
    if (expression.kind === "unknown") return types.map((cell) => this.scalar({ ...expression, type: cell }));
    if (isScalar(type)) return [this.scalar(expression)];
    if (expression.kind === "zero") return types.map(zero);
    if (expression.kind === "load" && cellsOf(expression.type) === types.length) {
      return this.cellsIn(this.locate(expression.place), type).map((home, index) => this.fetchScalar(home, types[index]));
    }
    if (expression.kind === "select") {
      const condition = this.keep(this.scalar(expression.condition));
      const [whenTrue, whenFalse] = [this.cells(expression.whenTrue, type), this.cells(expression.whenFalse, type)];
      return types.map((cell, index) => ({ type: cell, operands: [condition, whenTrue[index], whenFalse[index]], op: "select" }));
    }
    if (expression.kind === "string") {
      const character = (index: number): bigint => BigInt(expression.value.charCodeAt(index) || 0);
      return types.map((cell, index) =>
        literal(cell.kind === "int" && cell.signed ? BigInt.asIntN(8, character(index)) : character(index), cell),
      );
    }
    if (expression.kind !== "aggregate") return types.map((cell) => this.unknown(UNMODELLED, cell));
    const given = flatMapped(expression.elements, (element, index) => this.cells(element, partType(type, index)));
    return types.map((cell, index) => given[index] ?? zero(cell));
  }
}
