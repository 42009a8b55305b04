// Reads the bytes of an object as another type.
import type { Expression, Place } from "./code";
import * as fold from "./fold";
import { bitsOf, layoutOf } from "./layout";
import { INT, intType, type IntType, pointerTo, type RecordType, type Type } from "./types";

/** A larger object would make a long expression, and seldom steers anything. */
const MOST_BYTES = 64;

/** An unsigned integer, and the bit at which it starts. */
interface Piece {
  value: Expression;
  start: number;
}

function holdsOnlyNumbers(type: Type): boolean {
  if (type.kind === "array") return holdsOnlyNumbers(type.element);
  if (type.kind === "record")
    return !type.union && type.fields.every((field) => field.placement !== "virtual-base" && holdsOnlyNumbers(field.type));
  return type.kind === "int" || type.kind === "float";
}

function sizeInBits(type: Type): number {
  return layoutOf(type).bytes * 8;
}

/** Unlike a conversion, it leaves a binary point alone. */
function retyped(value: Expression, type: Type): Expression {
  return [value.type, type].every((each) => each.kind === "int" && !each.fixed) ? fold.convert(value, type) : fold.reinterpret(value, type);
}

function piecesOf(place: Place, start: number, isBitField = false): Piece[] {
  const { type, span } = place;
  if (type.kind === "array") {
    const elements = Array.from({ length: type.length }, (_, index) => fold.element(place, fold.constant(index, INT), span));
    return elements.flatMap((element, index) => piecesOf(element, start + index * sizeInBits(type.element)));
  }
  if (type.kind !== "record")
    return [{ value: retyped(fold.load(place), intType(isBitField ? bitsOf(type) : sizeInBits(type), false)), start }];
  const { offsets = [] } = layoutOf(type);
  return type.fields.flatMap((field, index) =>
    piecesOf(fold.field(place, index, span), start + offsets[index], field.unitBytes !== undefined),
  );
}

function shifted(operator: "<<" | ">>", value: Expression, count: number): Expression {
  return count > 0 ? fold.arithmetic(operator, value, fold.constant(count, INT)) : value;
}

function bitsAt(pieces: Piece[], type: IntType, start: number): Expression {
  const terms = pieces
    .filter((piece) => piece.start < start + type.bits && start < piece.start + bitsOf(piece.value.type))
    .map((piece) => shifted("<<", fold.convert(shifted(">>", piece.value, start - piece.start), type), piece.start - start));
  return terms.length === 0 ? fold.zero(type) : terms.reduce((sofar, term) => fold.arithmetic("|", sofar, term));
}

function assembled(pieces: Piece[], type: Type, start: number): Expression {
  if (type.kind === "int" || type.kind === "float") return retyped(bitsAt(pieces, intType(type.bits, false), start), type);
  const { offsets = [] } = layoutOf(type);
  const elements =
    type.kind === "array"
      ? Array.from({ length: type.length }, (_, index) => assembled(pieces, type.element, start + index * sizeInBits(type.element)))
      : (type as RecordType).fields.map((field, index) => assembled(pieces, field.type, start + offsets[index]));
  return { kind: "aggregate", elements, type };
}

/** Small objects are taken apart into numbers, which constant evaluation and the analysis of kernels can follow. Others are read in place. */
export function bitCast(source: Place, type: Type): Expression {
  if (source.type === type) return fold.load(source);
  if ([source.type, type].every((each) => layoutOf(each).bytes <= MOST_BYTES && holdsOnlyNumbers(each)))
    return assembled(piecesOf(source, 0), type, 0);
  return fold.load(fold.deref(fold.convert(fold.address(source), pointerTo(type)), source.span));
}
