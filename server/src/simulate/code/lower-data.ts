// Lowers places and expressions to scalars.
import { flatMapped } from "../../base/collections";
import type { Usage } from "../../design/flatten/usage";
import type { Expression, Place, Variable } from "../../ir/code";
import { isTable } from "../../ir/tables";
import { UNKNOWN, type Type } from "../../ir/types";
import { inLibrary } from "../../base/span";
import type { LoweringContext } from "./context";
import { DeferredSet, DeferredStore, type LateLowering } from "./deferred";
import { IRRELEVANT, type Action, type Origin, type Procedure, type Slot, type Step, type Storage, type Value } from "./model";
import { cellListOf, cellsOf, fieldStart, isAddress, isScalar, isWide, strideOf } from "./shape";
import { ADDRESS, addressOf, indexed, literal, member, newSlot, NO_OPERANDS, read } from "./values";

/** Where an object is: in a run of registers, or in memory. */
export type Home = { registers: Slot[]; first: number } | { address: Value };

const NO_PINS: never[] = [];
const UNARY = { "-": "negate", "~": "complement", "!": "not" } as const;

export function pointee({ type }: Expression): Type {
  return type.kind === "pointer" ? type.target : UNKNOWN;
}

export class DataLowering {
  protected steps: Step[];
  protected origin: Origin;
  /** Whether numbers that go to locals are lowered only on demand. */
  protected defers = false;
  private readonly homes = new Map<Variable, Home>();
  private readonly tables = new Map<Expression, number[] | undefined>();

  constructor(
    protected readonly context: LoweringContext,
    protected readonly procedure: Procedure,
    private readonly usage: Usage,
  ) {
    this.steps = procedure.body;
    this.origin = procedure.origin;
  }

  emit(action: Action): Step {
    const step = Object.assign(action, {
      origin: this.origin,
      owner: this.procedure,
      parent: undefined,
      position: 0,
      relevance: IRRELEVANT,
    } as const);
    this.steps.push(step);
    return step;
  }

  /** Most steps are of these two kinds, and one that is made whole is smaller and quicker than one that `emit` extends. */
  protected set(register: Slot, value: Value): void {
    const { origin, procedure: owner } = this;
    this.steps.push({ kind: "set", register, value, origin, owner, parent: undefined, position: 0, relevance: IRRELEVANT });
  }

  protected store(address: Value, value: Value): void {
    const { origin, procedure: owner } = this;
    this.steps.push({ kind: "store", address, value, origin, owner, parent: undefined, position: 0, relevance: IRRELEVANT });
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
  protected keep(value: Value): Value {
    if (value.op === "constant" || value.op === "storage" || value.op === "function") return value;
    const register = newSlot(value.type);
    this.set(register, value);
    return read(register);
  }

  private reusable(value: Value): Value {
    if (value.op === "member") return member(this.reusable(value.operands[0]), value.cells, value.slots);
    return value.op === "register" ? value : this.keep(value);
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
      for (const { slot, value } of pins) storage.slots[slot].pinned = value;
      home = { address: addressOf(storage) };
    } else {
      const registers = cellListOf(variable.type).map((cell) => newSlot(cell.type));
      for (const { cell, value } of pins) registers[cell].pinned = value;
      home = { registers, first: 0 };
    }
    this.homes.set(variable, home);
    return home;
  }

  protected within(home: Home, cells: number, slots: number): Home {
    return "address" in home ? { address: member(home.address, cells, slots) } : { registers: home.registers, first: home.first + cells };
  }

  protected locate(place: Place): Home {
    switch (place.kind) {
      case "variable":
        return this.homeOf(place.variable);
      case "deref":
        return { address: this.scalar(place.pointer) };
      case "field": {
        if (place.base.type.kind !== "record") return { address: literal(NaN, ADDRESS) };
        const { cells, slots } = fieldStart(place.base.type, place.index);
        return this.within(this.locate(place.base), cells, slots);
      }
      case "enclosing": {
        const { cells, slots } = fieldStart(place.type, place.index);
        return this.within(this.locate(place.base), -cells, -slots);
      }
      case "element": {
        const base = this.locate(place.base);
        const index = this.scalar(place.index);
        if ("address" in base) return { address: indexed(base.address, index, place.type) };
        return this.within(base, (index.op === "constant" ? index.value : NaN) * cellsOf(place.type), 0);
      }
    }
  }

  protected addressIn(home: Home): Value {
    return "address" in home ? home.address : literal(NaN, ADDRESS);
  }

  private fetchScalar(home: Home, type: Type): Value {
    if ("address" in home) return { type, operands: [home.address], op: "load" };
    const register: Slot | undefined = home.registers[home.first];
    return register ? read(register) : literal(NaN, type);
  }

  private putScalar(home: Home, value: Value): void {
    if ("address" in home) this.store(home.address, value);
    else if (home.registers[home.first]) this.set(home.registers[home.first], value);
  }

  private fetch(home: Home, type: Type): Value[] {
    const base = this.reusableHome(home, type);
    return cellListOf(type).map((cell, index) => this.fetchScalar(this.within(base, index, cell.slot), cell.type));
  }

  /** Cells that `values` lacks become unknown. */
  protected put(home: Home, type: Type, values: readonly Value[]): void {
    const base = this.reusableHome(home, type);
    cellListOf(type).forEach((cell, index) =>
      this.putScalar(this.within(base, index, cell.slot), values[index] ?? literal(NaN, cell.type)),
    );
  }

  /** The same home, with an address that is evaluated only once for all the cells. */
  private reusableHome(home: Home, type: Type): Home {
    return "address" in home && cellsOf(type) > 1 ? { address: this.reusable(home.address) } : home;
  }

  private both({ left, right }: { left: Expression; right: Expression }): Value[] {
    return [this.scalar(left), this.scalar(right)];
  }

  private scalars(expressions: Expression[]): Value[] {
    return expressions.map((expression) => this.scalar(expression));
  }

  protected scalar(expression: Expression): Value {
    const { type } = expression;
    if (!isScalar(type)) return literal(NaN, UNKNOWN);
    switch (expression.kind) {
      case "constant":
        return literal(typeof expression.value === "bigint" ? this.context.integers.encode(expression.value) : expression.value, type);
      case "zero":
      case "aggregate":
        return literal(type.kind === "unknown" ? NaN : 0, type);
      case "string":
        return addressOf(this.context.text(expression.value));
      case "unknown":
        return this.input(expression.why, type, inLibrary(expression.span) ? this.origin : { span: expression.span });
      case "load":
        return this.fetchScalar(this.locate(expression.place), type);
      case "address":
        return this.addressIn(this.locate(expression.place));
      case "function":
        return {
          type,
          operands: NO_OPERANDS,
          op: "function",
          routine: expression.function,
          id: this.context.functionId(expression.function),
        };
      case "unary":
        return { type, operands: [this.scalar(expression.operand)], op: UNARY[expression.operator] };
      case "arithmetic":
        return { type, operands: this.both(expression), op: "arithmetic", operator: expression.operator };
      case "compare":
        return { type, operands: this.both(expression), op: "compare", operator: expression.operator };
      case "logical":
        return { type, operands: this.both(expression), op: expression.operator === "&&" ? "and" : "or" };
      case "select":
        return { type, operands: this.scalars([expression.condition, expression.whenTrue, expression.whenFalse]), op: "select" };
      case "convert":
      case "reinterpret":
        if (type.kind === "pointer" && expression.operand.type.kind === "pointer") return this.scalar(expression.operand);
        return { type, operands: [this.scalar(expression.operand)], op: "convert" };
      case "offset":
        return indexed(this.scalar(expression.pointer), this.scalar(expression.index), pointee(expression.pointer));
      case "distance":
        return { type, operands: this.both(expression), op: "distance", stride: strideOf(pointee(expression.left)) };
      case "math":
        return { type, operands: this.scalars(expression.operands), op: "math", name: expression.name };
    }
  }

  protected input(why: string, type: Type, origin = this.origin): Value {
    return { type, operands: NO_OPERANDS, op: "input", why, origin };
  }

  /** One value for each cell. */
  protected cells(expression: Expression, type = expression.type): Value[] {
    if (isScalar(type)) return [this.scalar(expression)];
    const list = cellListOf(type);
    if (expression.kind === "zero") return list.map((cell) => literal(0, cell.type));
    if (expression.kind === "unknown") return list.map((cell) => this.scalar({ ...expression, type: cell.type }));
    if (expression.kind === "load" && cellsOf(expression.type) === list.length) return this.fetch(this.locate(expression.place), type);
    if (expression.kind === "select") {
      const condition = this.keep(this.scalar(expression.condition));
      const [whenTrue, whenFalse] = [this.cells(expression.whenTrue, type), this.cells(expression.whenFalse, type)];
      return list.map((cell, index) => ({ type: cell.type, operands: [condition, whenTrue[index], whenFalse[index]], op: "select" }));
    }
    if (expression.kind === "string") return list.map((cell, index) => literal(expression.value.charCodeAt(index) || 0, cell.type));
    if (expression.kind !== "aggregate") return list.map((cell) => literal(NaN, cell.type));
    const given = flatMapped(expression.elements, (element, index) => this.cells(element, partOf(type, index)?.type));
    return list.map((cell, index) => given[index] ?? literal(0, cell.type));
  }

  /** `fresh` says that the value cannot read the target. */
  assign(home: Home, type: Type, value: Expression, fresh: boolean): void {
    if (isScalar(type)) return this.assignScalar(home, value);
    const inBulk = isWide(type) || ("address" in home && type.kind === "array" && isTable(value));
    if (inBulk) return this.assignWide(this.reusable(this.addressIn(home)), type, value);
    const cells = this.cells(value, type);
    this.put(home, type, fresh || cells.length === 1 || value.kind === "load" ? cells : cells.map((cell) => this.keep(cell)));
  }

  private assignScalar(home: Home, value: Expression): void {
    // The analysis of pointers needs every address at once.
    const register = this.defers && "registers" in home && !isAddress(value.type) ? home.registers[home.first] : undefined;
    if (register) this.steps.push(new DeferredSet(register, this.origin, this.procedure, value, this.late));
    else this.putScalar(home, this.scalar(value));
  }

  /** False if the assignment has to be lowered now. */
  protected defer(target: Place, value: Expression): boolean {
    if (!this.defers || target.type !== value.type || (target.type.kind !== "int" && target.type.kind !== "float")) return false;
    let cell = 0;
    let slot = 0;
    let at = target;
    for (; at.kind !== "variable"; at = at.base) {
      if (at.kind === "element" && at.base.type.kind === "array") {
        cell += (at.index.kind === "constant" ? Number(at.index.value) : NaN) * cellsOf(at.type);
      } else if (at.kind === "field" && at.base.type.kind === "record" && !at.base.type.union) {
        const start = fieldStart(at.base.type, at.index);
        cell += start.cells;
        slot += start.slots;
      } else return false;
    }
    if (at.variable.storage === "global") return false;
    const home = this.homeOf(at.variable);
    const { origin, procedure, late } = this;
    if ("registers" in home) {
      if (home.registers[cell]) this.steps.push(new DeferredSet(home.registers[cell], origin, procedure, value, late));
    } else if (home.address.op === "storage") {
      this.steps.push(new DeferredStore(home.address.storage.slots[slot], origin, procedure, value, late, target));
    }
    return true;
  }

  private readonly late: LateLowering = {
    value: (expression, origin) => {
      this.origin = origin;
      return this.scalar(expression);
    },
    address: (place, origin) => {
      this.origin = origin;
      return this.addressIn(this.locate(place));
    },
  };

  private assignWide(target: Value, type: Type, value: Expression): void {
    const count = literal(1);
    if (value.kind === "load") {
      this.emit({ kind: "copy", target, source: this.addressIn(this.locate(value.place)), type, count });
    } else if (value.kind === "select") {
      const arm = (chosen: Expression): Step[] => this.collect(() => this.assignWide(target, type, chosen));
      this.emit({ kind: "if", condition: this.scalar(value.condition), then: arm(value.whenTrue), else: arm(value.whenFalse) });
    } else if (value.kind === "aggregate") {
      this.emit({ kind: "fill", target, values: [literal(0)], type, count });
      const cells = this.constantsOf(value, type);
      if (cells) return void this.emit({ kind: "table", target, cells, type });
      value.elements.forEach((element, index) => {
        const part = partOf(type, index);
        if (part) this.assign({ address: member(target, part.cells, part.slots) }, part.type, element, true);
      });
    } else {
      this.emit({ kind: "fill", target, values: [value.kind === "zero" ? literal(0) : this.input("unknown data", UNKNOWN)], type, count });
    }
  }

  /** Inlining repeats a table many times over. */
  private constantsOf(value: Expression, type: Type): number[] | undefined {
    if (!this.tables.has(value)) {
      const cells: number[] = [];
      this.tables.set(value, this.appendConstants(value, type, cells) ? cells : undefined);
    }
    return this.tables.get(value);
  }

  /** False unless every cell is a constant. Zeros at the end are left out. */
  private appendConstants(value: Expression, type: Type, cells: number[]): boolean {
    if (value.kind === "constant") cells.push(typeof value.value === "bigint" ? this.context.integers.encode(value.value) : value.value);
    if (value.kind !== "aggregate") return value.kind === "constant" || value.kind === "zero";
    const first = cells.length;
    return value.elements.every((element, index) => {
      const part = partOf(type, index);
      if (!part || part.cells > 2 ** 24) return false;
      while (cells.length < first + part.cells) cells.push(0);
      return this.appendConstants(element, part.type, cells);
    });
  }

  /** What stands for a value in a call: its cells, or the address of a wide one. That is on the heap if it must outlive the caller. */
  protected pass(value: Expression, type: Type, outlives: boolean): Value[] {
    if (!isWide(type)) return this.cells(value, type);
    if (value.kind === "load" && !outlives) return [this.addressIn(this.locate(value.place))];
    const address = outlives ? this.allocate(type, literal(1), false) : addressOf(this.local(type));
    this.assignWide(address, type, value);
    return [address];
  }

  protected allocate(type: Type, count: Value, zeroed: boolean): Value {
    const register = newSlot(ADDRESS);
    this.emit({ kind: "allocate", register, storage: this.context.newStorage("heap", type), count, zeroed });
    return read(register);
  }

  /** Fills `registers` with those in which a variable arrives, and gives the steps that take it home from there. */
  protected receive(variable: Variable | undefined, registers: Slot[]): Step[] {
    if (!variable) return [];
    const { type } = variable;
    const home = this.homeOf(variable);
    const direct = "registers" in home && home.registers.every((register) => register.pinned === undefined);
    const arrival = direct ? home.registers : passingRegisters(type);
    registers.push(...arrival);
    return this.collect(() => {
      if (isWide(type)) this.emit({ kind: "copy", target: this.addressIn(home), source: read(arrival[0]), type, count: literal(1) });
      else if (!direct) this.put(home, type, arrival.map(read));
    });
  }
}

export function passingRegisters(type: Type): Slot[] {
  if (type.kind === "void") return [];
  return isWide(type) ? [newSlot(ADDRESS)] : cellListOf(type).map((cell) => newSlot(cell.type));
}

function partOf(type: Type, index: number): { type: Type; cells: number; slots: number } | undefined {
  if (type.kind === "array")
    return index < type.length ? { type: type.element, cells: index * cellsOf(type.element), slots: 0 } : undefined;
  return type.kind === "record" && index < type.fields.length ? { type: type.fields[index].type, ...fieldStart(type, index) } : undefined;
}
