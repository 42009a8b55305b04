// Where an object is: in a run of registers, or in memory.
import type { Type } from "../../ir/types";
import type { Slot, StepValue } from "./model";
import { cellsOf, fieldOffset, fieldStart, isScalar, partType } from "./shape";
import { fieldAddress, indexed, literal } from "./values";

/** A bit-field starts at `bit`. */
export type Home = { registers: Slot[]; first: number } | { address: StepValue; bit?: number };

/** Of a field, or of an element at a constant index. */
export function partOf(home: Home, type: Type, index: number): Home {
  if (type.kind === "array") {
    if ("address" in home) return { address: indexed(home.address, literal(BigInt(index)), type.element) };
    return { registers: home.registers, first: index >= 0 && index < type.length ? home.first + index * cellsOf(type.element) : NaN };
  }
  if (type.kind !== "record") return home;
  if ("registers" in home) return { registers: home.registers, first: home.first + fieldStart(type, index).cells };
  const bit = type.fields[index].unitBytes === undefined ? undefined : fieldOffset(type, index) % 8;
  return { address: fieldAddress(home.address, type, index), bit };
}

/** One for each cell of a type that is not wide. */
export function cellHomes(home: Home, type: Type, homes: Home[] = []): Home[] {
  if (isScalar(type)) homes.push(home);
  else if (cellsOf(type) > 0) {
    for (let index = 0, part; (part = partType(type, index)); index++) cellHomes(partOf(home, type, index), part, homes);
  }
  return homes;
}
