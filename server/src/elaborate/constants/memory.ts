// The data that constant evaluation works on.
import { NOWHERE } from "../../base/span";
import type { Expression, Routine, Variable } from "../../ir/code";
import * as fold from "../../ir/fold";
import { scalarOfBits } from "../../ir/operations/conversions";
import { LONG, type Type } from "../../ir/types";

/** One cell of a record, array or variable. */
export interface Pointer {
  cells: Datum[];
  index: number;
  /** The cell that holds `cells`. */
  parent?: Pointer;
  /** How to name the cell outside the evaluation, if it outlives it. */
  origin?: Expression;
  /** `cells` are the members of a union, of which only the last that was written has a value. */
  inUnion?: boolean;
  /** The type of the cell, once the pointer has been cast. Cells have no bytes to read as another type. */
  pointee?: Type;
}

/** `undefined` is uninitialised; `null` is a null pointer; a `Variable` is the value of one that is no constant. */
export type Datum = bigint | number | Pointer | Routine | Variable | Datum[] | null | undefined;

/** Ends an evaluation. `uncertain` if the value may well be constant, but is beyond PipeLens. */
export class NotConstant {
  constructor(readonly uncertain: boolean) {}
}

export function cellsIn(type: Type): number {
  if (type.kind === "array") return type.length * cellsIn(type.element);
  return type.kind === "record" ? type.fields.reduce((cells, field) => cells + cellsIn(field.type), 0) : 1;
}

export function filled(type: Type, leaf: (type: Type) => Datum): Datum {
  if (type.kind === "array") return Array.from({ length: type.length }, () => filled(type.element, leaf));
  return type.kind === "record" ? type.fields.map((field) => filled(field.type, leaf)) : leaf(type);
}

export function zeroed(type: Type): Datum {
  return filled(type, (leaf) => (leaf.kind === "int" ? 0n : leaf.kind === "float" ? scalarOfBits(0n, leaf) : null));
}

export function cloned(datum: Datum): Datum {
  if (Array.isArray(datum)) return datum.map(cloned);
  if (typeof datum === "object" && datum !== null && "storage" in datum) throw new NotConstant(false);
  return datum;
}

/** Stores cell by cell, so that pointers into the object stay valid. */
export function assign({ cells, index }: Pointer, value: Datum): void {
  const old = cells[index];
  if (Array.isArray(old) && Array.isArray(value)) value.forEach((part, at) => assign({ cells: old, index: at }, part));
  else cells[index] = value;
}

/** Leaves the other members of a union without values. */
export function activate(members: Datum[], active: number): void {
  const clear = (cells: Datum[], index: number): void => {
    const cell = cells[index];
    if (Array.isArray(cell)) cell.forEach((_, at) => clear(cell, at));
    else cells[index] = undefined;
  };
  members.forEach((_, index) => index === active || clear(members, index));
}

function hasValue(datum: Datum): boolean {
  return Array.isArray(datum) ? datum.some(hasValue) : datum !== undefined;
}

function originOf({ origin, parent, index }: Pointer): Expression {
  if (origin) return origin;
  if (!parent) throw new NotConstant(true);
  const whole = fold.deref(originOf(parent), NOWHERE);
  const isArray = whole.type.kind === "array";
  return fold.address(isArray ? fold.element(whole, fold.constant(index, LONG), whole.span) : fold.field(whole, index, whole.span));
}

export function toExpression(datum: Datum, type: Type): Expression {
  if (typeof datum === "bigint" || typeof datum === "number") return { kind: "constant", value: datum, type };
  if (datum === null || datum === undefined) return fold.zero(type);
  if (Array.isArray(datum)) {
    const typeAt = (index: number): Type =>
      type.kind === "record" ? type.fields[index].type : type.kind === "array" ? type.element : type;
    const last = type.kind === "record" && type.union ? datum.findLastIndex(hasValue) : undefined;
    const parts = last === undefined ? datum : datum.slice(0, last + 1).map((part, index) => (index === last ? part : undefined));
    return { kind: "aggregate", elements: parts.map((part, index) => toExpression(part, typeAt(index))), type };
  }
  if ("body" in datum) return { kind: "function", function: datum, type };
  if ("cells" in datum) return datum.pointee ? fold.convert(originOf(datum), type) : originOf(datum);
  throw new NotConstant(true);
}
