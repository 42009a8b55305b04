// Scalars in memory, as a little-endian machine with 64-bit pointers lays them out.
// With a `bitOffset` the scalar is a bit-field, which starts that many bits after the address and shares its bytes.
import type { Code } from "../../base/wasm/code";
import type { FunctionWriter } from "../../base/wasm/function-writer";
import { f32, f64, i32, i64 } from "../../base/wasm/instructions";
import { layoutOf } from "../layout";
import { DOUBLE, FLOAT, type IntType, type Type } from "../types";
import { bitsOfScalar, scalarOfBits } from "./conversions";
import { emitBits, emitFromBits } from "./float-code";
import { shiftLimbs } from "./limbs";
import type { Registers, Scalar } from "./operation";
import { constantLimbs, fromLimbs, integerOf, limbCount, normalized, toLimbs } from "./registers";

/** The bytes that an access touches, counted from its address. */
export function extentOf(type: Type, bitOffset?: number): { start: number; bytes: number } {
  if (bitOffset === undefined) return { start: 0, bytes: layoutOf(type).bytes };
  return { start: bitOffset >> 3, bytes: Math.ceil(((bitOffset & 7) + integerOf(type).bits) / 8) };
}

function readBytes(view: DataView, address: number, bytes: number): bigint {
  if (bytes === 4) return BigInt(view.getUint32(address, true));
  if (bytes >= 8) return view.getBigUint64(address, true) | (bytes > 8 ? readBytes(view, address + 8, bytes - 8) << 64n : 0n);
  return BigInt(view.getUint8(address)) | (bytes > 1 ? readBytes(view, address + 1, bytes - 1) << 8n : 0n);
}

function writeBytes(view: DataView, address: number, bytes: number, bits: bigint): void {
  if (bytes === 4) return view.setUint32(address, Number(bits & 0xffffffffn), true);
  let at = 0;
  for (; at + 8 <= bytes; at += 8, bits >>= 64n) view.setBigUint64(address + at, bits, true);
  for (; at < bytes; at++, bits >>= 8n) view.setUint8(address + at, Number(bits & 255n));
}

export function readScalar(view: DataView, address: number, type: Type, bitOffset?: number): Scalar {
  if (type === DOUBLE) return view.getFloat64(address, true);
  // Widening a NaN in hardware could change its bits.
  if (type === FLOAT && !Number.isNaN(view.getFloat32(address, true))) return view.getFloat32(address, true);
  const { start, bytes } = extentOf(type, bitOffset);
  const bits = readBytes(view, address + start, bytes);
  return scalarOfBits(bitOffset ? bits >> BigInt(bitOffset & 7) : bits, type);
}

function maskOf(type: IntType, bitOffset: number): bigint {
  return BigInt.asUintN(type.bits, -1n) << BigInt(bitOffset & 7);
}

export function writeScalar(view: DataView, address: number, type: Type, value: Scalar, bitOffset?: number): void {
  if (type === DOUBLE) return view.setFloat64(address, Number(value), true);
  if (type === FLOAT && !Number.isNaN(value)) return view.setFloat32(address, Number(value), true);
  const { start, bytes } = extentOf(type, bitOffset);
  let bits = bitsOfScalar(value, type);
  if (bitOffset !== undefined) {
    const mask = maskOf(integerOf(type), bitOffset);
    bits = (readBytes(view, address + start, bytes) & ~mask) | ((bits << BigInt(bitOffset & 7)) & mask);
  }
  writeBytes(view, address + start, bytes, bits);
}

const PIECES = [
  { size: 8, load: i64.load, store: i64.store },
  { size: 4, load: i64.load32_u, store: i64.store32 },
  { size: 2, load: i64.load16_u, store: i64.store16 },
  { size: 1, load: i64.load8_u, store: i64.store8 },
];

type Piece = (typeof PIECES)[number] & { at: number };
const knownPieces = new Map<number, Piece[]>();

/** The accesses that cover exactly `bytes`, none of which crosses a limb. */
export function piecesOf(bytes: number): readonly Piece[] {
  let pieces = knownPieces.get(bytes);
  if (pieces) return pieces;
  knownPieces.set(bytes, (pieces = []));
  let at = 0;
  for (const piece of PIECES) for (; at + piece.size <= bytes; at += piece.size) pieces.push({ ...piece, at });
  return pieces;
}

function loadLimbs(address: Code, offset: number, bytes: number): Code[] {
  const limbs: Code[] = [];
  for (const { at, load } of piecesOf(bytes)) {
    const piece = load(address, offset + at);
    limbs[at >> 3] = at % 8 === 0 ? piece : i64.or(limbs[at >> 3], i64.shl(piece, i64.const(8 * (at % 8))));
  }
  return limbs;
}

/** The code reads memory where it is placed, so hold it before a store that could change it. */
export function emitLoad(writer: FunctionWriter, type: Type, address: Code, offset = 0, bitOffset?: number): Registers {
  if (type === FLOAT || type === DOUBLE) return [(type === FLOAT ? f32 : f64).load(address, offset)];
  const integer = integerOf(type);
  const { start, bytes } = extentOf(type, bitOffset);
  if (bitOffset === undefined && integer.bits <= 32) {
    const load = bytes >= 4 ? i32.load : i32[`load${bytes === 1 ? 8 : 16}_${integer.signed ? "s" : "u"}`];
    const loaded = [load(address, offset)];
    return emitFromBits(writer, integer.bits === 8 * bytes ? loaded : normalized(loaded, integer), type);
  }
  const limbs = loadLimbs(piecesOf(bytes).length > 1 ? writer.hold("i32", address) : address, offset + start, bytes);
  return emitFromBits(writer, fromLimbs(shiftLimbs(writer, limbs, (bitOffset ?? 0) & 7, false), integer), type);
}

/** Emits the store. The value may read the bytes that it overwrites. */
export function emitStore(writer: FunctionWriter, type: Type, address: Code, value: Registers, offset = 0, bitOffset?: number): void {
  if (type === FLOAT || type === DOUBLE) return writer.emit((type === FLOAT ? f32 : f64).store(address, value[0], offset));
  const integer = integerOf(type);
  const { start, bytes } = extentOf(type, bitOffset);
  const bits = emitBits(writer, value, type);
  if (bitOffset === undefined && bytes <= 4)
    return writer.emit((bytes === 4 ? i32.store : i32[`store${bytes === 1 ? 8 : 16}`])(address, bits[0], offset));
  let limbs = toLimbs(writer, bits, integer, limbCount(8 * bytes));
  if (bitOffset === undefined && bytes === 8) return writer.emit(i64.store(address, limbs[0], offset));
  const base = writer.hold("i32", address);
  if (bitOffset !== undefined) {
    const [old, masks] = [loadLimbs(base, offset + start, bytes), constantLimbs(maskOf(integer, bitOffset), limbs.length)];
    const shifted = shiftLimbs(writer, limbs, -(bitOffset & 7), false);
    limbs = shifted.map((limb, index) => i64.or(i64.and(limb, masks[index]), i64.and(old[index], i64.xor(masks[index], i64.const(-1)))));
  }
  limbs = limbs.map((limb) => writer.hold("i64", limb));
  for (const { at, store } of piecesOf(bytes)) {
    writer.emit(store(base, at % 8 === 0 ? limbs[at >> 3] : i64.shr_u(limbs[at >> 3], i64.const(8 * (at % 8))), offset + start + at));
  }
}
