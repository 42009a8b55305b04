import type { Code } from "../../base/wasm/code";
import type { FunctionWriter } from "../../base/wasm/function-writer";
import { f32, f64, i32, i64, select } from "../../base/wasm/instructions";
import { DOUBLE, FLOAT, type FloatType, type IntType, type Type } from "../types";
import { emitQuantized, emitRescaled, formatOf, rescaled, roundedOff } from "./fixed-point";
import { asDouble, emitBits, emitFromBits, roundedDouble, roundsThroughDouble } from "./float-code";
import {
  bitsOfFloat,
  classOf,
  convertFloat,
  dyadic,
  dyadicOf,
  floatOfBits,
  nearestFloat,
  powerOfTwo,
  signedMagnitude,
} from "./float-format";
import type { Operation, Registers, Scalar } from "./operation";
import { fitsDouble, fromLimbs, integerOf, normalized, resized, wrapInteger } from "./registers";

/** The signed register through which x86 converts a float. A value that does not fit gives that register's least. */
function truncationBits({ bits, signed }: IntType): number {
  return bits + Number(!signed) <= 32 ? 32 : Math.max(bits, 64);
}

function floatToInteger(value: Scalar, from: FloatType, to: IntType): bigint {
  const exact = dyadicOf(value, from);
  if (to.fixed)
    return exact
      ? rescaled(signedMagnitude(exact), -exact.exponent, to)
      : rescaled(BigInt(Math.sign(classOf(value, from)) || 0), -to.bits - Math.abs(to.fixed.fractionBits), to);
  const end = 1n << BigInt(truncationBits(to) - 1);
  const whole = exact
    ? roundedOff(signedMagnitude(exact), -exact.exponent, "truncate-to-zero")
    : classOf(value, from) > 0
      ? 2n * end
      : -end;
  if (!to.signed && to.bits >= 64 && whole >= end) return whole < 2n * end ? whole : 0n;
  return wrapInteger(whole >= -end && whole < end ? whole : -end, to);
}

function emitTruncated(writer: FunctionWriter, code: Code, to: IntType): Registers | undefined {
  if (to.bits > 64) return undefined;
  const value = writer.hold("f64", code);
  const isBelow = (exponent: number): Code => f64.lt(value, f64.const(powerOfTwo(exponent)));
  if (truncationBits(to) === 32) return normalized([select(isBelow(31), i32.trunc_sat_f64_s(value), i32.const(1 << 31))], to);
  const signed = select(isBelow(63), i64.trunc_sat_f64_s(value), i64.const(1n << 63n));
  if (to.signed || to.bits < 64) return fromLimbs([signed], to);
  return [select(f64.ge(value, f64.const(powerOfTwo(63))), select(isBelow(64), i64.trunc_sat_f64_u(value), i64.const(0)), signed)];
}

function emitIntegerToFloat(writer: FunctionWriter, [operand]: Registers, from: IntType, to: FloatType): Registers | undefined {
  const { fractionBits } = formatOf(from);
  if (from.bits > 64 || Math.abs(fractionBits) > 100) return undefined;
  const scaled = (is: typeof f32 | typeof f64): Code => {
    const whole = is[`convert_${from.bits <= 32 ? "i32" : "i64"}_${from.signed ? "s" : "u"}`](operand);
    return fractionBits === 0 ? whole : is.mul(whole, is.const(powerOfTwo(-fractionBits)));
  };
  if (to === FLOAT || to === DOUBLE) return [scaled(to === FLOAT ? f32 : f64)];
  return from.bits <= 53 && roundsThroughDouble(to) ? [roundedDouble(writer, scaled(f64), to)] : undefined;
}

const convert: Operation = {
  name: "convert",
  latency: "conversion",
  value([value], { result: to, operands: [from] }) {
    if (from.kind === "float") return to.kind === "float" ? convertFloat(value, from, to) : floatToInteger(value, from, integerOf(to));
    const { fractionBits } = formatOf(integerOf(from));
    if (to.kind !== "float") return rescaled(value as bigint, fractionBits, integerOf(to));
    return to === DOUBLE && fractionBits === 0 ? Number(value) : nearestFloat(dyadic(value as bigint, -fractionBits), to);
  },
  emit(writer, [operand], { result: to, operands: [from] }) {
    if (from.kind !== "float") {
      return to.kind === "float"
        ? emitIntegerToFloat(writer, operand, integerOf(from), to)
        : emitRescaled(writer, operand, integerOf(from), integerOf(to));
    }
    if (!fitsDouble(from)) return undefined;
    const value = asDouble(operand[0], from);
    if (to.kind === "float") return roundsThroughDouble(to) ? [roundedDouble(writer, value, to)] : undefined;
    return (integerOf(to).fixed ? emitQuantized : emitTruncated)(writer, value, integerOf(to));
  },
};

/** The bits of a scalar, as a value of `integerOf(type)`. */
export function bitsOfScalar(value: Scalar, type: Type): bigint {
  return type.kind === "float" ? bitsOfFloat(value, type) : (value as bigint);
}

export function scalarOfBits(bits: bigint, type: Type): Scalar {
  const wrapped = wrapInteger(bits, integerOf(type));
  return type.kind === "float" ? floatOfBits(wrapped, type) : wrapped;
}

const reinterpret: Operation = {
  name: "reinterpret",
  latency: "logic",
  value: ([value], { result, operands: [from] }) => scalarOfBits(bitsOfScalar(value, from), result),
  emit: (writer, [operand], { result, operands: [from] }) =>
    emitFromBits(writer, resized(writer, emitBits(writer, operand, from), integerOf(from), integerOf(result)), result),
};

export const CONVERSIONS: Operation[] = [convert, reinterpret];
