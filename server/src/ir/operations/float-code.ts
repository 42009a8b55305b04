// Code for floating types that WebAssembly lacks. They are computed in `f64`, and rounded after each operation.
import type { Code } from "../../base/wasm/code";
import type { FunctionWriter } from "../../base/wasm/function-writer";
import { f32, f64, i32, i64, select } from "../../base/wasm/instructions";
import { DOUBLE, FLOAT, type FloatType, type Type } from "../types";
import { biasOf, powerOfTwo } from "./float-format";
import type { Registers } from "./operation";
import { floatKindOf, fromLimbs, integerOf, isNumberType, toLimbs } from "./registers";

const EXPONENT_FIELD = i64.const(0x7ffn << 52n);

/** Whether a sum, product, quotient or root in `double`, rounded once more, is the correctly rounded one. */
export function roundsThroughDouble(type: Type): type is FloatType & { roundsThroughDouble: true } {
  return type === DOUBLE || (type.kind === "float" && type.exponentBits <= 9 && type.fractionBits <= 24);
}

export function asDouble(code: Code, type: FloatType): Code {
  return floatKindOf(type) === "f32" ? f64.promote_f32(code) : code;
}

/** `type` must round through `double`. */
export function roundedDouble(writer: FunctionWriter, code: Code, type: FloatType): Code {
  if (type === DOUBLE) return code;
  if (type === FLOAT) return f32.demote_f64(code);
  const value = writer.hold("f64", code);
  const limit = f64.const(powerOfTwo(biasOf(type) + 1));
  const leading = f64.reinterpret_i64(i64.and(i64.reinterpret_f64(value), EXPONENT_FIELD));
  const binade = f64.min(f64.max(leading, f64.const(powerOfTwo(1 - biasOf(type)))), limit);
  // Adding this pushes the bits that the type lacks out of the double.
  const large = writer.hold("f64", f64.mul(binade, f64.const(powerOfTwo(52 - type.fractionBits))));
  const magnitude = writer.hold("f64", f64.sub(f64.add(f64.abs(value), large), large));
  const result = f64.copysign(select(f64.ge(magnitude, limit), f64.const(Infinity), magnitude), value);
  return floatKindOf(type) === "f32" ? f32.demote_f64(result) : result;
}

/** The registers of `integerOf(type)` that hold a scalar's bits. */
export function emitBits(writer: FunctionWriter, registers: Registers, type: Type): Registers {
  if (!isNumberType(type)) return registers;
  if (type === FLOAT) return [i32.reinterpret_f32(registers[0])];
  if (type === DOUBLE) return [i64.reinterpret_f64(registers[0])];
  const rebiased = f64.mul(asDouble(registers[0], type), f64.const(powerOfTwo(biasOf(type) - 1023)));
  const bits = writer.hold("i64", i64.reinterpret_f64(rebiased));
  const magnitude = i64.and(i64.shr_u(bits, i64.const(52 - type.fractionBits)), i64.const((1n << BigInt(type.bits - 1)) - 1n));
  return fromLimbs([i64.or(magnitude, i64.shl(i64.shr_u(bits, i64.const(63)), i64.const(type.bits - 1)))], integerOf(type));
}

export function emitFromBits(writer: FunctionWriter, registers: Registers, type: Type): Registers {
  if (!isNumberType(type)) return registers;
  if (type === FLOAT) return [f32.reinterpret_i32(registers[0])];
  if (type === DOUBLE) return [f64.reinterpret_i64(registers[0])];
  const bits = writer.hold("i64", toLimbs(writer, registers, integerOf(type))[0]);
  const unsigned = i64.and(bits, i64.const((1n << BigInt(type.bits - 1)) - 1n));
  const aligned = writer.hold("i64", i64.shl(unsigned, i64.const(52 - type.fractionBits)));
  const isFinite = i64.lt_u(aligned, i64.const(BigInt(2 * biasOf(type) + 1) << 52n));
  const finite = f64.mul(f64.reinterpret_i64(aligned), f64.const(powerOfTwo(1023 - biasOf(type))));
  const magnitude = select(isFinite, finite, f64.reinterpret_i64(i64.or(aligned, EXPONENT_FIELD)));
  const value = f64.copysign(magnitude, f64.reinterpret_i64(i64.shl(bits, i64.const(64 - type.bits))));
  return [floatKindOf(type) === "f32" ? f32.demote_f64(value) : value];
}
