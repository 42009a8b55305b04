// The functions of <cmath> whose results IEEE 754 defines to the last bit, for every floating type.
import type { Code } from "../../base/wasm/code";
import type { FunctionWriter } from "../../base/wasm/function-writer";
import { f32, f64, i32, i64, instructions, select } from "../../base/wasm/instructions";
import { FLOAT, type FloatType, type Rounding } from "../types";
import { roundedOff } from "./fixed-point";
import { asDouble, roundedDouble, roundsThroughDouble } from "./float-code";
import {
  biasOf,
  bitLength,
  bitsOfFloat,
  classOf,
  type Dyadic,
  dyadic,
  dyadicOf,
  floatOfBits,
  floatOfNumber,
  nearestFloat,
  productOf,
  signedMagnitude,
  sumOf,
} from "./float-format";
import type { LatencyClass, Operation, Scalar } from "./operation";
import { floatKindOf, isNumberType } from "./registers";

const INT_MIN = -(2n ** 31n);
/** Scaling by more takes any number out of any type's range. */
const LARGEST_SCALE = 2 ** 20;

type FloatCode = (writer: FunctionWriter, operands: Code[], type: FloatType) => Code | undefined;

/** `type` is that of the first operand. */
function row(
  name: string,
  latency: LatencyClass,
  value: (operands: readonly Scalar[], type: FloatType) => Scalar,
  code?: FloatCode,
): Operation {
  return {
    name,
    latency,
    value: (operands, signature) => value(operands, signature.operands[0] as FloatType),
    emit(writer, operands, { operands: [type] }) {
      const result = isNumberType(type)
        ? code?.(
            writer,
            operands.map(([register]) => register),
            type,
          )
        : undefined;
      return result === undefined ? undefined : [result];
    },
  };
}

const signBit = (type: FloatType): bigint => 1n << BigInt(type.bits - 1);
const isNegative = (x: Scalar, type: FloatType): boolean => bitsOfFloat(x, type) >= signBit(type);
const isNan = (x: Scalar, type: FloatType): boolean => Number.isNaN(typeof x === "number" ? x : classOf(x, type));

function withSign(x: Scalar, negative: boolean, type: FloatType): Scalar {
  return floatOfBits((bitsOfFloat(x, type) & (signBit(type) - 1n)) | (negative ? signBit(type) : 0n), type);
}

/** Counts the values of a type in their order, with both zeros at 0. */
function rankOf(x: Scalar, type: FloatType): bigint {
  const magnitude = bitsOfFloat(x, type) & (signBit(type) - 1n);
  return isNegative(x, type) ? -magnitude : magnitude;
}

function squareRoot([x]: readonly Scalar[], type: FloatType): Scalar {
  if (roundsThroughDouble(type)) return floatOfNumber(Math.sqrt(x as number), type);
  const exact = dyadicOf(x, type);
  if (!exact || exact.negative || exact.magnitude === 0n) return floatOfNumber(Math.sqrt(classOf(x, type)), type);
  const extra = 2 * (type.fractionBits + 3) + (exact.exponent & 1);
  const square = exact.magnitude << BigInt(extra);
  let root = 1n << BigInt((bitLength(square) + 1) >> 1);
  while (root * root > square) root = (root + square / root) >> 1n;
  return nearestFloat(dyadic((root << 1n) | BigInt(root * root !== square), (exact.exponent - extra) / 2 - 1), type);
}

function rounding(name: string, mode: Rounding | "up", code: (is: typeof f32 | typeof f64, x: Code) => Code): Operation {
  const value = ([x]: readonly Scalar[], type: FloatType): Scalar => {
    const exact = dyadicOf(x, type);
    if (!exact || exact.exponent >= 0) return x;
    const signed = signedMagnitude(exact);
    const whole = mode === "up" ? -roundedOff(-signed, -exact.exponent, "truncate") : roundedOff(signed, -exact.exponent, mode);
    return nearestFloat({ ...dyadic(whole), negative: exact.negative }, type);
  };
  return row(name, "conversion", value, (writer, [x], type) => {
    // A format whose greatest value has a fraction could overflow.
    if (biasOf(type) < type.fractionBits) return undefined;
    return code(instructions[floatKindOf(type)], writer.hold(floatKindOf(type), x));
  });
}

function roundAway(is: typeof f32 | typeof f64, x: Code): Code {
  const goesOn = is.ge(is.abs(is.sub(x, is.trunc(x))), is.const(0.5));
  return select(goesOn, is.add(is.trunc(x), is.copysign(is.const(1), x)), is.trunc(x));
}

/** Of two zeros it gives the second, as x86 does. */
function extreme(name: string, comparison: "lt" | "gt"): Operation {
  const value = ([x, y]: readonly Scalar[], type: FloatType): Scalar => {
    if (isNan(x, type) || isNan(y, type)) return isNan(y, type) ? x : y;
    return (comparison === "lt" ? rankOf(x, type) < rankOf(y, type) : rankOf(x, type) > rankOf(y, type)) ? x : y;
  };
  return row(name, "logic", value, (writer, operands, type) => {
    const is = instructions[floatKindOf(type)];
    const [x, y] = operands.map((operand) => writer.hold(floatKindOf(type), operand));
    return select(i32.or(is[comparison](x, y), is.ne(y, y)), x, y);
  });
}

function remainder(name: string, isNearest: boolean): Operation {
  return row(name, "function", ([x, y], type) => {
    if (!isNearest && typeof x === "number") return x % (y as number);
    const [a, b] = [dyadicOf(x, type), dyadicOf(y, type)];
    if (!a || isNan(y, type) || b?.magnitude === 0n) return floatOfNumber(NaN, type);
    if (!b) return x;
    const exponent = Math.min(a.exponent, b.exponent);
    const [dividend, divisor] = [a, b].map((part) => part.magnitude << BigInt(part.exponent - exponent));
    const rest = dividend % divisor;
    const overshoots = isNearest && 2n * rest + ((dividend / divisor) & 1n) > divisor;
    return nearestFloat({ negative: a.negative !== overshoots, magnitude: overshoots ? divisor - rest : rest, exponent }, type);
  });
}

function fusedMultiplyAdd(operands: readonly Scalar[], type: FloatType): Scalar {
  const [a, b, c] = operands.map((operand) => dyadicOf(operand, type));
  if (a && b && c) return nearestFloat(sumOf(productOf(a, b), c), type);
  const [x, y, z] = operands.map((operand) => classOf(operand, type));
  return floatOfNumber(x * y + z, type);
}

/** The product is exact in `double`. The sum is rounded to odd there, after which rounding again does no harm. */
const emitFusedMultiplyAdd: FloatCode = (writer, [a, b, c], type) => {
  if (type !== FLOAT) return undefined;
  const product = writer.hold("f64", f64.mul(f64.promote_f32(a), f64.promote_f32(b)));
  const addend = writer.hold("f64", f64.promote_f32(c));
  const sum = writer.hold("f64", f64.add(product, addend));
  const share = writer.hold("f64", f64.sub(sum, product));
  const error = writer.hold("f64", f64.add(f64.sub(product, f64.sub(sum, share)), f64.sub(addend, share)));
  const bits = i64.reinterpret_f64(sum);
  const odd = i64.or(i64.add(bits, i64.shr_s(i64.xor(bits, i64.reinterpret_f64(error)), i64.const(63))), i64.const(1));
  return f32.demote_f64(select(f64.gt(f64.abs(error), f64.const(0)), f64.reinterpret_i64(odd), sum));
};

function nextAfter([x, y]: readonly Scalar[], type: FloatType): Scalar {
  if (isNan(x, type) || isNan(y, type)) return floatOfNumber(NaN, type);
  const [from, to] = [rankOf(x, type), rankOf(y, type)];
  if (from === to) return y;
  const exact = dyadicOf(x, type);
  const [bias, precision] = [biasOf(type), type.fractionBits + 1];
  if (!exact) return nearestFloat({ negative: from < 0n, magnitude: (1n << BigInt(precision)) - 1n, exponent: bias + 1 - precision }, type);
  // Below a power of two, values lie twice as close.
  const inwards = from !== 0n && from < to === from < 0n;
  const top = exact.exponent + bitLength(inwards ? exact.magnitude * 2n - 1n : exact.magnitude * 2n) - 1;
  const step: Dyadic = { negative: to < from, magnitude: 1n, exponent: Math.max(from === 0n ? -Infinity : top, 2 - bias) - precision };
  return withSign(nearestFloat(sumOf(exact, step), type), from === 0n ? to < 0n : from < 0n, type);
}

function exponentOf([x]: readonly Scalar[], type: FloatType): bigint {
  const exact = dyadicOf(x, type);
  if (!exact) return isNan(x, type) ? INT_MIN : -INT_MIN - 1n;
  return exact.magnitude === 0n ? INT_MIN : BigInt(exact.exponent + bitLength(exact.magnitude) - 1);
}

function scaled([x, count]: readonly Scalar[], type: FloatType): Scalar {
  const exact = dyadicOf(x, type);
  const twos = Math.max(-LARGEST_SCALE, Math.min(Number(count), LARGEST_SCALE));
  return exact ? nearestFloat({ ...exact, exponent: exact.exponent + twos }, type) : x;
}

function isSubnormal(x: Scalar, type: FloatType): boolean {
  const exponent = exponentOf([x], type);
  return exponent !== INT_MIN && exponent < 1 - biasOf(type);
}

export const EXACT_MATHS: Operation[] = [
  row("sqrt", "root", squareRoot, (writer, [x], type) => {
    if (type === FLOAT) return f32.sqrt(x);
    return roundsThroughDouble(type) ? roundedDouble(writer, f64.sqrt(asDouble(x, type)), type) : undefined;
  }),
  row("fma", "multiply", fusedMultiplyAdd, emitFusedMultiplyAdd),
  row(
    "fabs",
    "logic",
    ([x], type) => withSign(x, false, type),
    (_writer, [x], type) => instructions[floatKindOf(type)].abs(x),
  ),
  row(
    "copysign",
    "logic",
    ([x, y], type) => withSign(x, isNegative(y, type), type),
    (_writer, [x, y], type) => instructions[floatKindOf(type)].copysign(x, y),
  ),
  row(
    "signbit",
    "logic",
    ([x], type) => BigInt(isNegative(x, type)),
    (_writer, [x], type) =>
      floatKindOf(type) === "f32" ? i32.lt_s(i32.reinterpret_f32(x), i32.const(0)) : i64.lt_s(i64.reinterpret_f64(x), i64.const(0)),
  ),
  rounding("floor", "truncate", (is, x) => is.floor(x)),
  rounding("ceil", "up", (is, x) => is.ceil(x)),
  rounding("trunc", "truncate-to-zero", (is, x) => is.trunc(x)),
  rounding("rint", "tie-to-even", (is, x) => is.nearest(x)),
  rounding("round", "tie-away", roundAway),
  extreme("fmin", "lt"),
  extreme("fmax", "gt"),
  remainder("fmod", false),
  remainder("remainder", true),
  row("nextafter", "logic", nextAfter),
  row("ilogb", "logic", exponentOf),
  row("ldexp", "conversion", scaled),
  {
    name: "normal",
    latency: "logic",
    value: ([x], { result }) => (isSubnormal(x, result as FloatType) ? undefined : x),
    isPartial: () => true,
    whyNoValue: "a subnormal ap_float, which the hardware may flush to zero",
  },
];
