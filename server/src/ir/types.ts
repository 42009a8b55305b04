// The types of the IR. Each is unique within a program, so `===` compares them.
import type { Span } from "../base/span";
import type { Attribute } from "./attributes";

export type Type = VoidType | IntType | FloatType | PointerType | FunctionPointerType | ArrayType | RecordType | UnknownType;

export interface VoidType {
  kind: "void";
}

/** Also `bool` (one unsigned bit), enums, bit-fields, `ac_int` and `ac_fixed` of any width, and the handle of a task. */
export interface IntType {
  kind: "int";
  bits: number;
  signed: boolean;
  /** For `ac_fixed`. Its value is the raw integer, a count of quanta: only `convert` looks at this. */
  fixed?: FixedPoint;
}

export interface FixedPoint {
  fractionBits: number;
  /** What a conversion to the type does. */
  rounding: Rounding;
  overflow: Overflow;
}

/** A binary format in the manner of IEEE 754. */
export interface FloatType {
  kind: "float";
  bits: number;
  exponentBits: number;
  /** Without the leading one, which only x87's `long double` stores. */
  fractionBits: number;
}

/** In the order of `ac_q_mode` and `ac_o_mode`. */
export const ROUNDINGS = [
  "truncate",
  "tie-up",
  "truncate-to-zero",
  "tie-to-zero",
  "tie-away",
  "tie-down",
  "tie-to-even",
  "tie-to-odd",
] as const;
export const OVERFLOWS = ["wrap", "saturate", "zero", "saturate-symmetric"] as const;
export type Rounding = (typeof ROUNDINGS)[number];
export type Overflow = (typeof OVERFLOWS)[number];

/** References too. */
export interface PointerType {
  kind: "pointer";
  target: Type;
}

export interface FunctionPointerType {
  kind: "function";
}

export interface ArrayType {
  kind: "array";
  element: Type;
  length: number;
}

/** A class, union or closure. Its bases come first among its fields. */
export interface RecordType {
  kind: "record";
  name: string;
  fields: Field[];
  union: boolean;
  /** Defined by the prelude, like `std::array` or `sycl::accessor`. */
  library: boolean;
  /** From `alignas` or the `aligned` attribute. */
  alignment?: number;
  packed?: boolean;
  /** From `#pragma pack`: no field is aligned more strictly. */
  packing?: number;
  /** It is no POD, so a derived class may put its own fields in the padding at the end. */
  lendsPadding?: boolean;
  /** Bit-fields without a name, each before the field with that index. */
  fillers?: { before: number; unitBytes: number; width: number }[];
}

export interface Field {
  name: string;
  type: Type;
  role: "member" | "base" | "capture";
  /** A C++ reference: a pointer that is set once, when the object is made. */
  reference: boolean;
  /** For a bit-field: the size in bytes of its declared type. */
  unitBytes?: number;
  /** For a bit-field: the bits that it takes, which may be more than its type has. */
  width?: number;
  alignment?: number;
  /** Where the C++ type is aligned more strictly than the IR's, as `__int128` is. */
  typeAlignment?: number;
  packed?: boolean;
  /** `first`: the pointer to the virtual table, or the base that holds it. `overlapping`: `[[no_unique_address]]`. */
  placement?: "first" | "overlapping" | "virtual-base";
  attributes: Attribute[];
  span: Span;
}

/** A type that PipeLens does not model. It holds one value, always unknown. */
export interface UnknownType {
  kind: "unknown";
}

export const VOID: VoidType = { kind: "void" };
export const UNKNOWN: UnknownType = { kind: "unknown" };
export const FUNCTION_POINTER: FunctionPointerType = { kind: "function" };

const integers = new Map<number, IntType>();
const fixedPoints = new Map<string, IntType>();
const floats = new Map<string, FloatType>();
const pointers = new WeakMap<Type, PointerType>();
const arrays = new WeakMap<Type, Map<number, ArrayType>>();

export function intType(bits: number, signed: boolean): IntType {
  const key = signed ? -bits : bits;
  let type = integers.get(key);
  if (!type) integers.set(key, (type = { kind: "int", bits, signed }));
  return type;
}

export function fixedType(bits: number, signed: boolean, fixed: FixedPoint): IntType {
  const key = `${bits} ${signed} ${fixed.fractionBits} ${fixed.rounding} ${fixed.overflow}`;
  let type = fixedPoints.get(key);
  if (!type) fixedPoints.set(key, (type = { kind: "int", bits, signed, fixed }));
  return type;
}

export function isFixed(type: Type): type is IntType & { fixed: FixedPoint } {
  return type.kind === "int" && type.fixed !== undefined;
}

/** A conversion to it truncates and wraps. */
export function withBinaryPoint({ bits, signed }: Pick<IntType, "bits" | "signed">, fractionBits: number): IntType {
  return fixedType(bits, signed, { fractionBits, rounding: "truncate", overflow: "wrap" });
}

const USUAL_EXPONENT_BITS: Record<number, number> = { 16: 5, 32: 8, 64: 11, 80: 15, 128: 15 };

export function floatType(bits: number, exponentBits = USUAL_EXPONENT_BITS[bits] ?? 8): FloatType {
  const key = `${bits} ${exponentBits}`;
  const storesLeadingOne = bits === 80 && exponentBits === 15;
  let type = floats.get(key);
  if (!type)
    floats.set(key, (type = { kind: "float", bits, exponentBits, fractionBits: bits - exponentBits - (storesLeadingOne ? 2 : 1) }));
  return type;
}

export function pointerTo(target: Type): PointerType {
  let type = pointers.get(target);
  if (!type) pointers.set(target, (type = { kind: "pointer", target }));
  return type;
}

export function arrayOf(element: Type, length: number): ArrayType {
  let byLength = arrays.get(element);
  if (!byLength) arrays.set(element, (byLength = new Map()));
  let type = byLength.get(length);
  if (!type) byLength.set(length, (type = { kind: "array", element, length }));
  return type;
}

export const BOOL = intType(1, false);
export const INT = intType(32, true);
export const LONG = intType(64, true);
export const SIZE = intType(64, false);
export const FLOAT = floatType(32);
export const DOUBLE = floatType(64);
export const LONG_DOUBLE = floatType(80);
