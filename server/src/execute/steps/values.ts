// Builders of slots and values.
import { scalarOfBits } from "../../ir/operations/conversions";
import type { Scalar } from "../../ir/operations/operation";
import { typedOperation } from "../../ir/operations/table";
import { LONG, pointerTo, VOID, type RecordType, type Type } from "../../ir/types";
import { IRRELEVANT, type Slot, type Storage, type StepValue, type ValueOf } from "./model";
import { fieldOffset } from "./shape";

export const ADDRESS = pointerTo(VOID);
export const NO_OPERANDS: StepValue[] = [];

const COMPARISONS = new Set(["==", "!=", "<", "<=", ">", ">="]);

export function newSlot(type: Type, storage?: Storage, index = 0, inArray = false): Slot {
  return { type, storage, index, inArray, pinned: undefined, unsetVariable: undefined, relevance: IRRELEVANT };
}

export function literal(value: Scalar, type: Type = LONG): StepValue {
  return { type, operands: NO_OPERANDS, op: "constant", value };
}

export function zero(type: Type): StepValue {
  return literal(type.kind === "float" ? scalarOfBits(0n, type) : 0n, type);
}

export const ONE = literal(1n);

export function read(register: Slot): StepValue {
  return { type: register.type, operands: NO_OPERANDS, op: "register", register };
}

export function addressOf(storage: Storage): StepValue {
  return { type: ADDRESS, operands: NO_OPERANDS, op: "storage", storage };
}

export function fieldAddress(base: StepValue, record: RecordType, index: number): StepValue {
  return { type: ADDRESS, operands: [base], op: "field", record, index, bytes: Math.floor(fieldOffset(record, index) / 8) };
}

export function enclosingAddress(base: StepValue, record: RecordType, index: number): StepValue {
  return { type: ADDRESS, operands: [base], op: "enclosing", record, index, bytes: -fieldOffset(record, index) / 8 };
}

export function indexed(base: StepValue, index: StepValue, element: Type, length?: number): StepValue {
  const isSafe = length !== undefined && index.op === "constant" && index.value >= 0 && index.value < length;
  return { type: ADDRESS, operands: [base, index], op: "index", element, length: isSafe ? undefined : length };
}

export function applied(name: string, type: Type, ...operands: StepValue[]): StepValue {
  return { type, operands, op: "apply", row: typedOperation(name, type, ...operands.map((operand) => operand.type)) };
}

/** That of its row in the table of operations. */
export function nameOf(value: StepValue): string | undefined {
  return value.op === "apply" ? value.row.operation.name : undefined;
}

export function isComparison(value: StepValue): value is ValueOf<"apply"> {
  return value.op === "apply" && COMPARISONS.has(value.row.operation.name);
}

/** It lies at a constant place in a variable. */
export function isFixedAddress(address: StepValue): boolean {
  if (address.op === "index")
    return address.length === undefined && address.operands[1].op === "constant" && isFixedAddress(address.operands[0]);
  return address.op === "storage" || ((address.op === "field" || address.op === "enclosing") && isFixedAddress(address.operands[0]));
}

export function someValue(value: StepValue, test: (part: StepValue) => boolean): boolean {
  return test(value) || value.operands.some((operand) => someValue(operand, test));
}

export function forEachValue(value: StepValue, visit: (part: StepValue) => void): void {
  visit(value);
  for (let index = 0; index < value.operands.length; index++) forEachValue(value.operands[index], visit);
}

export function forEachRegister(value: StepValue, visit: (register: Slot) => void): void {
  if (value.op === "register") visit(value.register);
  else for (let index = 0; index < value.operands.length; index++) forEachRegister(value.operands[index], visit);
}

export function readsRegister(value: StepValue, register: Slot): boolean {
  return someValue(value, (part) => part.op === "register" && part.register === register);
}

export function withoutConversions(value: StepValue): StepValue {
  return nameOf(value) === "convert" ? withoutConversions(value.operands[0]) : value;
}

/** The flag under a negation, or the value itself. */
export function withoutNegation(value: StepValue): StepValue {
  return nameOf(value) === "!" ? value.operands[0] : value;
}
