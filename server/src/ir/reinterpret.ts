// Reads the bits of integers as other integers, as a little-endian machine stores them.
import type { Expression, Place } from "./code";
import * as fold from "./fold";
import { bitsOf, layoutOf } from "./layout";
import { INT, intType, type IntType, type RecordType, type Type } from "./types";

/** Larger objects are data, which seldom steers anything. */
const MOST_BYTES = 64;

interface Piece {
  value: Expression;
  start: number;
  bits: number;
}

function holdsOnlyIntegers(type: Type): boolean {
  if (type.kind === "array") return holdsOnlyIntegers(type.element);
  return type.kind === "record" ? type.fields.every((field) => holdsOnlyIntegers(field.type)) : type.kind === "int";
}

export function hasPlainBits(type: Type): boolean {
  return layoutOf(type).bytes <= MOST_BYTES && holdsOnlyIntegers(type);
}

function sizeInBits(type: Type): number {
  return layoutOf(type).bytes * 8;
}

function piecesOf(place: Place, start: number, isBitField = false): Piece[] {
  const { type, span } = place;
  if (type.kind === "array") {
    return Array.from({ length: type.length }, (_, index) =>
      piecesOf(fold.element(place, fold.constant(index, INT), span), start + index * sizeInBits(type.element)),
    ).flat();
  }
  if (type.kind !== "record") return [{ value: fold.load(place), start, bits: isBitField ? bitsOf(type) : sizeInBits(type) }];
  const { offsets = [] } = layoutOf(type);
  const parts = type.fields.map((field, index) =>
    piecesOf(fold.field(place, index, span), start + offsets[index], field.unitBytes !== undefined),
  );
  // The fields of a union agree, so the widest stands for all.
  const widths = type.fields.map((field) => bitsOf(field.type));
  return type.union ? (parts[widths.indexOf(Math.max(...widths))] ?? []) : parts.flat();
}

function integerAt(pieces: Piece[], type: IntType, start: number): Expression {
  const unsigned = intType(type.bits, false);
  const shift = (operator: "<<" | ">>", value: Expression, count: number): Expression =>
    count > 0 ? fold.arithmetic(operator, value, fold.constant(count, INT)) : value;
  const terms = pieces
    .filter((piece) => piece.start < start + type.bits && start < piece.start + piece.bits)
    .map((piece) => {
      const low = shift(">>", fold.convert(piece.value, intType(piece.bits, false)), start - piece.start);
      return shift("<<", fold.convert(low, unsigned), piece.start - start);
    });
  return terms.length === 0
    ? fold.zero(type)
    : fold.convert(
        terms.reduce((sofar, term) => fold.arithmetic("|", sofar, term)),
        type,
      );
}

function assemble(pieces: Piece[], type: Type, start: number): Expression {
  if (type.kind === "int") return integerAt(pieces, type, start);
  const { offsets = [] } = layoutOf(type);
  const elements =
    type.kind === "array"
      ? Array.from({ length: type.length }, (_, index) => assemble(pieces, type.element, start + index * sizeInBits(type.element)))
      : (type as RecordType).fields.map((field, index) => assemble(pieces, field.type, start + offsets[index]));
  return { kind: "aggregate", elements, type };
}

/** Both types must have plain bits. Bits that `source` lacks are zero. */
export function reinterpret(source: Place, type: Type): Expression {
  return assemble(piecesOf(source, 0), type, 0);
}

/** The whole union after a store to its field `index`. Bits beyond that field keep their values in `rest`, a copy from before. */
export function unionAfterStore(union: Place, type: RecordType, index: number, rest?: Place): Expression {
  const written = fold.field(union, index, union.span);
  const end = type.fields[index].unitBytes ? bitsOf(written.type) : sizeInBits(written.type);
  const kept = (rest ? piecesOf(rest, 0) : []).flatMap((piece): Piece[] => {
    const bits = piece.start + piece.bits - end;
    return bits <= 0 ? [] : piece.start >= end ? [piece] : [{ value: integerAt([piece], intType(bits, false), end), start: end, bits }];
  });
  const pieces = [...piecesOf(written, 0, type.fields[index].unitBytes !== undefined), ...kept];
  const elements = type.fields.map((field, at) => (at === index ? fold.load(written) : assemble(pieces, field.type, 0)));
  return { kind: "aggregate", elements, type };
}
