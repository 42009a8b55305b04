// Lowers the moves of whole values: assignments, arguments and results.
import type { Expression, Place, Variable } from "../../ir/code";
import { layoutOf } from "../../ir/layout";
import { isTable } from "../../ir/tables";
import type { Type } from "../../ir/types";
import { DeferredSet, DeferredStore, type LateLowering } from "./deferred";
import { type Home, partOf } from "./homes";
import { ValueLowering } from "./lower-values";
import type { Range, Slot, Step, StepValue } from "./model";
import { cellsOf, cellTypesOf, fieldStart, isAddress, isScalar, isWide, partType } from "./shape";
import { ADDRESS, addressOf, newSlot, ONE, read } from "./values";

/** From this many cells on, one copy of bytes is cheaper than a load and a store for each. */
const COPIED_CELLS = 8;

export function passingRegisters(type: Type): Slot[] {
  if (type.kind === "void") return [];
  return isWide(type) ? [newSlot(ADDRESS)] : cellTypesOf(type).map((cell) => newSlot(cell));
}

function wholeObject(target: StepValue, type: Type): Range {
  return { target, type, size: layoutOf(type).dataBytes, count: ONE };
}

export class AssignmentLowering extends ValueLowering {
  /** Whether numbers that go to locals are lowered only on demand. */
  protected defers = false;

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

  /** `fresh` says that the value cannot read the target. */
  assign(home: Home, type: Type, value: Expression, fresh: boolean): void {
    if (isScalar(type)) return this.assignScalar(home, type, value);
    if (isWide(type) || ("address" in home && type.kind === "array" && isTable(value))) {
      return this.assignBytes(this.reusable(this.addressIn(home)), type, value, fresh);
    }
    if ("address" in home && value.kind === "load" && cellsOf(type) >= COPIED_CELLS && !this.context.settings.hasPins) {
      const source = this.locate(value.place);
      if ("address" in source) return this.copyObject(home.address, source.address, type);
    }
    const cells = this.cells(value, type);
    this.put(home, type, fresh || cells.length === 1 || value.kind === "load" ? cells : cells.map((cell) => this.keep(cell)));
  }

  private assignScalar(home: Home, type: Type, value: Expression): void {
    // The analysis of pointers needs every address at once.
    const register = this.defers && "registers" in home && !isAddress(value.type) ? home.registers[home.first] : undefined;
    if (register?.type === value.type) this.steps.push(new DeferredSet(register, this.origin, this.procedure, value, this.late));
    else this.putScalar(home, this.cells(value, type)[0]);
  }

  /** False if the assignment has to be lowered now. */
  protected defer(target: Place, value: Expression): boolean {
    if (!this.defers || target.type !== value.type || (target.type.kind !== "int" && target.type.kind !== "float")) return false;
    let cell = 0;
    let slot = 0;
    let at = target;
    for (; at.kind !== "variable"; at = at.base) {
      if (at.kind === "element" && at.base.type.kind === "array") {
        const index = at.index.kind === "constant" ? Number(at.index.value) : NaN;
        cell += (index >= 0 && index < at.base.type.length ? index : NaN) * cellsOf(at.type);
      } else if (at.kind === "field" && at.base.type.kind === "record" && !at.base.type.union && !at.base.type.fields[at.index].unitBytes) {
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

  protected copyObject(target: StepValue, source: StepValue, type: Type): void {
    this.emit({ kind: "copy", source, repeats: false, ...wholeObject(target, type) });
  }

  private assignBytes(target: StepValue, type: Type, value: Expression, fresh: boolean): void {
    if (value.kind === "load") return this.copyObject(target, this.addressIn(this.locate(value.place)), type);
    if (value.kind === "string" || isTable(value)) return this.copyObject(target, addressOf(this.context.table(value, type)), type);
    if (value.kind === "select") {
      const arm = (chosen: Expression): Step[] => this.collect(() => this.assignBytes(target, type, chosen, fresh));
      this.emit({ kind: "if", condition: this.scalar(value.condition), then: arm(value.whenTrue), else: arm(value.whenFalse) });
    } else if (value.kind === "aggregate" && !fresh) {
      this.copyObject(target, this.inMemory(value, type), type);
    } else if (value.kind === "aggregate" || value.kind === "zero") {
      this.emit({ kind: "clear", ...wholeObject(target, type) });
      (value.kind === "zero" ? [] : value.elements).forEach((element, index) => {
        const part = partType(type, index);
        if (part && element.kind !== "zero") this.assign(partOf({ address: target }, type, index), part, element, true);
      });
    } else {
      this.emit({ kind: "forget", target, type, why: value.kind === "unknown" ? value.why : "unknown data", spreads: false });
    }
  }

  /** The address of the value, or of a copy of it. */
  protected inMemory(value: Expression, type: Type): StepValue {
    if (value.kind === "load") return this.addressIn(this.locate(value.place));
    const address = addressOf(this.local(type));
    this.assignBytes(address, type, value, true);
    return address;
  }

  /** What stands for a value in a call: its cells, or the address of a wide one. That is on the heap if it must outlive the caller. */
  protected pass(value: Expression, type: Type, outlives: boolean): StepValue[] {
    if (!isWide(type)) return this.cells(value, type);
    if (!outlives) return [this.inMemory(value, type)];
    const address = this.allocate(type, ONE, true);
    this.assignBytes(address, type, value, true);
    return [address];
  }

  protected allocate(type: Type, count: StepValue, zeroed: boolean, alignment?: number): StepValue {
    const register = newSlot(ADDRESS);
    const storage = this.context.newStorage("heap", type);
    if (alignment) storage.alignment = alignment;
    this.emit({ kind: "allocate", register, storage, count, zeroed });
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
      if (isWide(type)) this.copyObject(this.addressIn(home), read(arrival[0]), type);
      else if (!direct) this.put(home, type, arrival.map(read));
    });
  }
}
