import type { Type } from "./types";

export interface Layout {
  bytes: number;
  alignment: number;
  /** Where each field of a record starts, in bits. */
  offsets?: number[];
}

const layouts = new WeakMap<Type, Layout>();

function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

function scalarLayout(bits: number): Layout {
  const bytes = bits <= 64 ? 2 ** Math.ceil(Math.log2(Math.ceil(bits / 8))) : roundUp(bits, 64) / 8;
  return { bytes, alignment: Math.min(bytes, 8) };
}

function measure(type: Type): Layout {
  if (type.kind === "int" || type.kind === "float") return scalarLayout(type.bits);
  if (type.kind === "array") {
    const element = layoutOf(type.element);
    return { bytes: element.bytes * type.length, alignment: element.alignment };
  }
  if (type.kind !== "record") return scalarLayout(type.kind === "void" ? 8 : 64);
  let bytes = 0;
  let alignment = type.alignment ?? 1;
  const offsets: number[] = [];
  for (const field of type.fields) {
    if (field.role === "base" && bitsOf(field.type) === 0) {
      offsets.push(0);
      continue;
    }
    const natural = layoutOf(field.type);
    const boundary = field.alignment ?? (type.packed ? 1 : (field.unitBytes ?? natural.alignment));
    const size = field.unitBytes ? bitsOf(field.type) / 8 : natural.bytes;
    const sharesUnit = field.unitBytes !== undefined && (type.packed || bytes + size <= roundUp(bytes, boundary));
    alignment = Math.max(alignment, boundary);
    const start = type.union ? 0 : sharesUnit ? bytes : roundUp(bytes, boundary);
    offsets.push(start * 8);
    bytes = Math.max(bytes, start + size);
  }
  return { bytes: Math.max(1, roundUp(bytes, alignment)), alignment, offsets };
}

/** `sizeof` and `alignof` on a 64-bit target. */
export function layoutOf(type: Type): Layout {
  let layout = layouts.get(type);
  if (!layout) layouts.set(type, (layout = measure(type)));
  return layout;
}

/** The bits that carry information, without padding. An unknown type counts as none. */
export function bitsOf(type: Type): number {
  switch (type.kind) {
    case "int":
    case "float":
      return type.bits;
    case "pointer":
    case "function":
      return 64;
    case "array":
      return bitsOf(type.element) * type.length;
    case "record":
      return type.fields.reduce((bits, field) => (type.union ? Math.max(bits, bitsOf(field.type)) : bits + bitsOf(field.type)), 0);
    default:
      return 0;
  }
}
