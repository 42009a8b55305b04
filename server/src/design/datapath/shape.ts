// How a type is laid out on the chip: in bytes for a RAM, in scalars for registers.
import { inLibrary } from "../../base/span";
import type { Attribute } from "../../ir/attributes";
import { layoutOf } from "../../ir/layout";
import type { Type } from "../../ir/types";
import { isMemoryAttribute } from "./attributes";
import { powerOfTwoAtLeast } from "./linear";

/** An array with a varying index stays in registers up to this size. */
export const REGISTER_ARRAY_BYTES = 64;
/** Larger arrays are not followed scalar by scalar. */
const MOST_LEAVES = 4096;

export interface Shape {
  bytes: number;
  /** The bytes that it takes as an array's element: the compiler pads a struct to a power of two. */
  stride: number;
  /** Its scalars; an array that is too large counts as one. */
  leaves: number;
  /** No array in it is too large. */
  exact: boolean;
  holdsArray: boolean;
  /** A member, at any depth, has a memory attribute. */
  attributed: boolean;
  /** Where each field starts. */
  fields: { byte: number; leaf: number }[];
}

const shapes = new WeakMap<Type, Shape>();

/** The real `std::bitset` is an array of words that its operators loop over, so a large one does not stay in registers. */
export function isLargeBitset(type: Type): boolean {
  return type.kind === "record" && type.library && type.name.startsWith("bitset<") && layoutOf(type).bytes > REGISTER_ARRAY_BYTES;
}

function measure(type: Type): Shape {
  if (type.kind === "array") {
    const element = shapeOf(type.element);
    const bytes = element.stride * type.length;
    const exact = element.exact && element.leaves * type.length <= MOST_LEAVES;
    const leaves = exact ? element.leaves * type.length : 1;
    return { bytes, stride: bytes, leaves, exact, holdsArray: true, attributed: element.attributed, fields: [] };
  }
  const shape: Shape = { bytes: 0, stride: 0, leaves: 0, exact: true, holdsArray: false, attributed: false, fields: [] };
  if (type.kind !== "record") {
    const { bytes } = layoutOf(type);
    return { ...shape, bytes, stride: powerOfTwoAtLeast(bytes), leaves: 1 };
  }
  for (const field of type.fields) {
    const member = shapeOf(field.type);
    const alignment = member.bytes === 0 ? 1 : layoutOf(field.type).alignment;
    const byte = type.union ? 0 : Math.ceil(shape.bytes / alignment) * alignment;
    shape.fields.push({ byte, leaf: shape.leaves });
    shape.bytes = Math.max(shape.bytes, byte + member.bytes);
    shape.leaves += member.leaves;
    shape.exact &&= member.exact;
    shape.holdsArray ||= member.holdsArray || isLargeBitset(field.type);
    shape.attributed ||= member.attributed || field.attributes.some(isMemoryAttribute);
  }
  const wrapped = unwrap(type);
  shape.stride = wrapped === type ? powerOfTwoAtLeast(shape.bytes) : shapeOf(wrapped).stride;
  return shape;
}

export function shapeOf(type: Type): Shape {
  let shape = shapes.get(type);
  if (!shape) shapes.set(type, (shape = measure(type)));
  return shape;
}

/** What a class with a single member, such as `std::array`, stands for. */
export function unwrap(type: Type): Type {
  if (type.kind !== "record") return type;
  const filled = type.fields.filter((field) => shapeOf(field.type).bytes > 0);
  return filled.length === 1 ? unwrap(filled[0].type) : type;
}

/** The lengths of an array's dimensions, and what it is an array of. */
export function dimensionsOf(type: Type): { lengths: number[]; element: Type } {
  const lengths: number[] = [];
  let element = unwrap(type);
  for (; element.kind === "array"; element = unwrap(element.element)) lengths.push(element.length);
  return { lengths, element };
}

/** The bytes of an array's last dimension as it is declared: a vector or a struct is one element. */
export function rowBytesOf(type: Type): number {
  const declared = (of: Type): Type => (of.kind === "record" && of.library && of.name.startsWith("array<") ? of.fields[0].type : of);
  let row = declared(type);
  while (row.kind === "array" && declared(row.element).kind === "array") row = declared(row.element);
  return shapeOf(row).bytes;
}

/** The memory attributes that the user wrote on members, at any depth. */
export function memberAttributes(type: Type): Attribute[] {
  if (type.kind === "array") return memberAttributes(type.element);
  if (type.kind !== "record" || !shapeOf(type).attributed) return [];
  const all = type.fields.flatMap((field) => [...field.attributes.filter(isMemoryAttribute), ...memberAttributes(field.type)]);
  return [...new Set(all)].filter((attribute) => !inLibrary(attribute.span));
}

/** The members that lead to one scalar of a type, as in `.total`. Array indices are left out. */
export function memberPath(type: Type, leaf: number): string {
  if (type.kind === "array") return memberPath(type.element, leaf % shapeOf(type.element).leaves);
  if (type.kind !== "record" || type.library) return "";
  const starts = shapeOf(type).fields;
  const index = starts.findLastIndex((start) => start.leaf <= leaf);
  const field = type.fields[index];
  return (field.role === "base" ? "" : `.${field.name}`) + memberPath(field.type, leaf - starts[index].leaf);
}
