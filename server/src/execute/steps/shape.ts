// How a type falls apart into scalars. In registers each scalar is a cell; in memory the elements of an array share their slots.
import { layoutOf } from "../../ir/layout";
import type { RecordType, Type } from "../../ir/types";

export interface Leaf {
  type: Type;
  inArray: boolean;
}

interface Shape {
  /** `Infinity` with a union in it, which only memory can hold. */
  cells: number;
  /** A union is one leaf, and so is an empty record. */
  leaves: Leaf[];
  /** Where each field of a record starts. */
  fields: { cells: number; slots: number }[];
}

/** A value of more cells than this stays in memory, and is passed by its address. */
const REGISTER_CELLS = 128;

const shapes = new WeakMap<Type, Shape>();

function measure(type: Type): Shape {
  if (type.kind === "array") {
    const { cells, leaves } = shapeOf(type.element);
    return { cells: type.length && cells * type.length, leaves: leaves.map((leaf) => ({ type: leaf.type, inArray: true })), fields: [] };
  }
  const whole = [{ type, inArray: false }];
  if (type.kind !== "record") return { cells: 1, leaves: whole, fields: [] };
  if (type.fields.length === 0) return { cells: 0, leaves: whole, fields: [] };
  if (type.union) return { cells: Infinity, leaves: whole, fields: type.fields.map(() => ({ cells: 0, slots: 0 })) };
  const shape: Shape = { cells: 0, leaves: [], fields: [] };
  for (const field of type.fields) {
    const inner = shapeOf(field.type);
    shape.fields.push({ cells: shape.cells, slots: shape.leaves.length });
    shape.cells += inner.cells;
    for (const leaf of inner.leaves) shape.leaves.push(leaf);
  }
  return shape;
}

function shapeOf(type: Type): Shape {
  let shape = shapes.get(type);
  if (!shape) shapes.set(type, (shape = measure(type)));
  return shape;
}

export const cellsOf = (type: Type): number => shapeOf(type).cells;
export const leavesOf = (type: Type): readonly Leaf[] => shapeOf(type).leaves;
export const sizeOf = (type: Type): number => layoutOf(type).bytes;
export const fieldStart = (type: RecordType, index: number): { cells: number; slots: number } => shapeOf(type).fields[index];
/** In bits. */
export const fieldOffset = (type: RecordType, index: number): number => layoutOf(type).offsets?.[index] ?? 0;
export const isWide = (type: Type): boolean => cellsOf(type) > REGISTER_CELLS;
export const isScalar = (type: Type): boolean => type.kind !== "array" && type.kind !== "record";
export const isAddress = (type: Type): boolean => type.kind === "pointer" || type.kind === "function";
export const isFlag = (type: Type): boolean => type.kind === "int" && type.bits === 1 && !type.signed;

/** A pointer to such a type may stand for any object. */
export const isByte = (type: Type): boolean => type.kind === "void" || type.kind === "unknown" || (type.kind === "int" && type.bits === 8);

/** The type of an array's element, or of a record's field. */
export function partType(type: Type, index: number): Type | undefined {
  if (type.kind === "array") return index < type.length ? type.element : undefined;
  return type.kind === "record" ? type.fields[index]?.type : undefined;
}

/** The fields that lead to a slot outside all arrays, and its offset in bits. */
export function pathToSlot(type: Type, slot: number): { names: string[]; offset: number } {
  if (type.kind !== "record" || type.union || type.fields.length === 0) return { names: [], offset: 0 };
  const index = shapeOf(type).fields.findLastIndex((start) => start.slots <= slot);
  const inner = pathToSlot(type.fields[index].type, slot - fieldStart(type, index).slots);
  return { names: [type.fields[index].name, ...inner.names], offset: fieldOffset(type, index) + inner.offset };
}

const cellLists = new WeakMap<Type, Type[]>();

/** The scalars of a type that is not wide, in the order of its fields. */
export function cellTypesOf(type: Type): readonly Type[] {
  let list = cellLists.get(type);
  if (list) return list;
  if (cellsOf(type) === 0) list = [];
  else if (type.kind === "array") list = Array.from({ length: type.length }, () => cellTypesOf(type.element)).flat();
  else list = type.kind === "record" ? type.fields.flatMap((field) => cellTypesOf(field.type)) : [type];
  cellLists.set(type, list);
  return list;
}
