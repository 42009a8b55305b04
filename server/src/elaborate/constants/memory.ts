// The data that constant evaluation works on.
import type { Expression, Routine, Variable } from "../../ir/code";
import { zero } from "../../ir/fold";
import type { Type } from "../../ir/types";

/** One cell of a record, array or variable. */
export interface Pointer {
  cells: Datum[];
  index: number;
  /** The cell that holds `cells`. */
  parent?: Pointer;
  /** How to name the cell outside the evaluation, if it outlives it. */
  origin?: Expression;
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
  return filled(type, ({ kind }) => (kind === "int" ? 0n : kind === "float" ? 0 : null));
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

export function toExpression(datum: Datum, type: Type): Expression {
  if (typeof datum === "bigint" || typeof datum === "number") return { kind: "constant", value: datum, type };
  if (datum === null || datum === undefined) return zero(type);
  if (Array.isArray(datum)) {
    const typeAt = (index: number): Type =>
      type.kind === "record" ? type.fields[index].type : type.kind === "array" ? type.element : type;
    return { kind: "aggregate", elements: datum.map((part, index) => toExpression(part, typeAt(index))), type };
  }
  if ("body" in datum) return { kind: "function", function: datum, type };
  if ("origin" in datum && datum.origin) return datum.origin;
  throw new NotConstant(true);
}
