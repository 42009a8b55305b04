// How a type lies in memory: one cell for each scalar. All the elements of an array share their slots.
import type { RecordType, Type } from "../../ir/types";

export interface Leaf {
  type: Type;
  inArray: boolean;
}

interface Shape {
  cells: number;
  leaves: Leaf[];
  /** Where each field of a record starts. */
  fields: { cells: number; slots: number }[];
}

/** A value of more cells than this stays in memory, and is passed by its address. */
export const REGISTER_CELLS = 128;

const shapes = new WeakMap<Type, Shape>();

function measure(type: Type): Shape {
  if (type.kind === "array") {
    const element = shapeOf(type.element);
    return { cells: element.cells * type.length, leaves: element.leaves.map((leaf) => ({ type: leaf.type, inArray: true })), fields: [] };
  }
  if (type.kind !== "record") return { cells: 1, leaves: [{ type, inArray: false }], fields: [] };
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
export const strideOf = (type: Type): number => Math.max(1, cellsOf(type));
export const fieldStart = (type: RecordType, index: number): { cells: number; slots: number } => shapeOf(type).fields[index];
export const isWide = (type: Type): boolean => cellsOf(type) > REGISTER_CELLS;
export const isScalar = (type: Type): boolean => type.kind !== "array" && type.kind !== "record";
export const isAddress = (type: Type): boolean => type.kind === "pointer" || type.kind === "function";
export const isFlag = (type: Type): boolean => type.kind === "int" && type.bits === 1 && !type.signed;

/** A pointer to such a type may stand for any object. */
export const isByte = (type: Type): boolean => type.kind === "void" || type.kind === "unknown" || (type.kind === "int" && type.bits === 8);

/** The field of a record that holds one of its cells. */
export function fieldAt(type: RecordType, cell: number): number {
  return shapeOf(type).fields.findLastIndex((start) => start.cells <= cell);
}

/** The slot that one cell of a type belongs to. */
export function slotAt(type: Type, cell: number): number {
  if (type.kind === "array") return slotAt(type.element, cell % strideOf(type.element));
  if (type.kind !== "record") return 0;
  const index = fieldAt(type, cell);
  const start = fieldStart(type, index);
  return start.slots + slotAt(type.fields[index].type, cell - start.cells);
}

const cellLists = new WeakMap<Type, { type: Type; slot: number }[]>();

/** Every cell of a type, in order. Not for huge arrays. */
export function cellListOf(type: Type): readonly { type: Type; slot: number }[] {
  let list = cellLists.get(type);
  if (!list) {
    const leaves = leavesOf(type);
    list = Array.from({ length: cellsOf(type) }, (_, cell) => slotAt(type, cell)).map((slot) => ({ type: leaves[slot].type, slot }));
    cellLists.set(type, list);
  }
  return list;
}
