// Builders of slots and values.
import { LONG, pointerTo, VOID, type Type } from "../../ir/types";
import { IRRELEVANT, type Slot, type Storage, type Value } from "./model";
import { cellListOf, isScalar, strideOf } from "./shape";

export const ADDRESS = pointerTo(VOID);
export const NO_OPERANDS: Value[] = [];

export function newSlot(type: Type, storage?: Storage, index = 0, inArray = false): Slot {
  return { type, storage, index, inArray, pinned: undefined, relevance: IRRELEVANT };
}

export function literal(value: number, type: Type = LONG): Value {
  return { type, operands: NO_OPERANDS, op: "constant", value };
}

export function read(register: Slot): Value {
  return { type: register.type, operands: NO_OPERANDS, op: "register", register };
}

export function addressOf(storage: Storage): Value {
  return { type: ADDRESS, operands: NO_OPERANDS, op: "storage", storage };
}

export function member(base: Value, cells: number, slots: number): Value {
  if (cells === 0 && slots === 0) return base;
  if (base.op === "member") return member(base.operands[0], base.cells + cells, base.slots + slots);
  return { type: ADDRESS, operands: [base], op: "member", cells, slots };
}

export function indexed(base: Value, index: Value, element: Type): Value {
  const stride = strideOf(element);
  if (index.op === "constant") return member(base, index.value * stride, 0);
  return { type: ADDRESS, operands: [base, index], op: "index", stride };
}

export function cellAddresses(base: Value, type: Type): Value[] {
  return isScalar(type) ? [base] : cellListOf(type).map(({ slot }, cell) => member(base, cell, slot));
}

/** It lies at a constant place in a variable, so it is never unknown. */
export function isFixedAddress(address: Value): boolean {
  return address.op === "storage" || (address.op === "member" && address.cells >= 0 && address.operands[0].op === "storage");
}

export function someValue(value: Value, test: (part: Value) => boolean): boolean {
  return test(value) || value.operands.some((operand) => someValue(operand, test));
}

export function forEachRegister(value: Value, visit: (register: Slot) => void): void {
  if (value.op === "register") visit(value.register);
  else for (let index = 0; index < value.operands.length; index++) forEachRegister(value.operands[index], visit);
}

export function readsRegister(value: Value, register: Slot): boolean {
  return someValue(value, (part) => part.op === "register" && part.register === register);
}

export function withoutConversions(value: Value): Value {
  return value.op === "convert" ? withoutConversions(value.operands[0]) : value;
}
