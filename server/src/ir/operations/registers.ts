// How a scalar lies in WebAssembly's registers.
import { type Code, constantOf, type Kind } from "../../base/wasm/code";
import type { FunctionWriter } from "../../base/wasm/function-writer";
import { f32, f64, i32, i64 } from "../../base/wasm/instructions";
import { type FloatType, intType, type IntType, type Type } from "../types";
import type { Registers, Scalar } from "./operation";

const ADDRESS = intType(32, false);

export function fitsDouble(type: FloatType): boolean {
  return type.exponentBits <= 11 && type.fractionBits <= 52;
}

/** Whether its `Scalar` is a `number`. */
export function isNumberType(type: Type): type is FloatType & { fitsDouble: true } {
  return type.kind === "float" && fitsDouble(type);
}

/** The integer that holds an address, or the bits of a floating type. */
export function integerOf(type: Type): IntType {
  if (type.kind === "int") return type;
  if (type.kind === "float") return intType(type.bits, false);
  if (type.kind === "pointer" || type.kind === "function" || type.kind === "unknown") return ADDRESS;
  throw new Error(`A value of ${type.kind} type is not a scalar.`);
}

export function limbCount(bits: number): number {
  return Math.ceil(bits / 64);
}

export function floatKindOf(type: FloatType): "f32" | "f64" {
  return type.exponentBits <= 8 && type.fractionBits <= 23 ? "f32" : "f64";
}

/** The lowest limb comes first. The bits above an integer's width repeat its sign, or are zero if it has none. */
export function registersOf(type: Type): Kind[] {
  if (isNumberType(type)) return [floatKindOf(type)];
  const { bits } = integerOf(type);
  return bits <= 32 ? ["i32"] : new Array<Kind>(limbCount(bits)).fill("i64");
}

export function wrapInteger(value: bigint, type: IntType): bigint {
  return type.signed ? BigInt.asIntN(type.bits, value) : BigInt.asUintN(type.bits, value);
}

export function constantLimbs(value: bigint, count: number): Code[] {
  return Array.from({ length: count }, (_, index) => i64.const(value >> BigInt(64 * index)));
}

export function emitConstant(value: Scalar, type: Type): Registers {
  if (isNumberType(type)) return [(floatKindOf(type) === "f32" ? f32 : f64).const(Number(value))];
  const { bits } = integerOf(type);
  return bits <= 32 ? [i32.const(value)] : constantLimbs(BigInt(value), limbCount(bits));
}

/** The value of an integer whose registers are all constants. */
export function integerConstantOf(registers: Registers, type: IntType): bigint | undefined {
  let value = 0n;
  for (const register of registers.toReversed()) {
    const limb = constantOf(register);
    if (limb === undefined) return undefined;
    value = (value << 64n) | BigInt.asUintN(64, BigInt(limb));
  }
  return wrapInteger(value, type);
}

export function holdRegisters(writer: FunctionWriter, registers: Registers, type: Type): Registers {
  const kinds = registersOf(type);
  return registers.map((register, index) => writer.hold(kinds[index], register));
}

/** Extends the low `bits` of one register over the rest of it. */
export function extended(kind: "i32" | "i64", code: Code, bits: number, signed: boolean): Code {
  const [is, width] = kind === "i32" ? [i32, 32] : [i64, 64];
  if (bits === width) return code;
  if (!signed) return is.and(code, is.const((1n << BigInt(bits)) - 1n));
  if (bits === 8 || bits === 16) return is[`extend${bits}_s`](code);
  return is.shr_s(is.shl(code, is.const(width - bits)), is.const(width - bits));
}

/** Wraps registers whose upper bits may hold anything. */
export function normalized(registers: Registers, { bits, signed }: IntType): Registers {
  if (bits <= 32) return [extended("i32", registers[0], bits, signed)];
  const top = registers.length - 1;
  return registers.with(top, extended("i64", registers[top], bits - 64 * top, signed));
}

/** An integer of any width as `count` limbs of 64 bits: cut, or extended. */
export function toLimbs(writer: FunctionWriter, registers: Registers, type: IntType, count = limbCount(type.bits)): Code[] {
  const constant = integerConstantOf(registers, type);
  if (constant !== undefined) return constantLimbs(constant, count);
  const limbs = type.bits <= 32 ? [type.signed ? i64.extend_i32_s(registers[0]) : i64.extend_i32_u(registers[0])] : [...registers];
  if (count <= limbs.length) return limbs.slice(0, count);
  let fill = i64.const(0);
  if (type.signed) {
    const top = limbs.length - 1;
    limbs[top] = writer.hold("i64", limbs[top]);
    fill = writer.hold("i64", i64.shr_s(limbs[top], i64.const(63)));
  }
  while (limbs.length < count) limbs.push(fill);
  return limbs;
}

/** Wraps limbs, of which there must be enough, to an integer type. */
export function fromLimbs(limbs: Registers, type: IntType): Registers {
  return normalized(type.bits <= 32 ? [i32.wrap_i64(limbs[0])] : limbs.slice(0, limbCount(type.bits)), type);
}

/** Between integers, whatever their binary points. */
export function resized(writer: FunctionWriter, registers: Registers, from: IntType, to: IntType): Registers {
  const constant = integerConstantOf(registers, from);
  if (constant !== undefined) return emitConstant(wrapInteger(constant, to), to);
  const keepsValue = from.signed === to.signed ? from.bits <= to.bits : to.signed && from.bits < to.bits;
  if (from.bits <= 32 && to.bits <= 32) return keepsValue ? registers : normalized(registers, to);
  const limbs = toLimbs(writer, registers, from, limbCount(to.bits));
  return keepsValue ? limbs : fromLimbs(limbs, to);
}
