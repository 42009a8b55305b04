// Floating-point formats of any width, exactly: their bits, and rounding to nearest with ties to even.
import { DOUBLE, FLOAT, type FloatType } from "../types";
import type { Scalar } from "./operation";
import { fitsDouble } from "./registers";

/** `magnitude * 2 ** exponent`, with a sign. */
export interface Dyadic {
  negative: boolean;
  magnitude: bigint;
  exponent: number;
}

const scratch = new DataView(new ArrayBuffer(8));

export function bitLength(magnitude: bigint): number {
  if (magnitude === 0n) return 0;
  const digits = magnitude.toString(16);
  return digits.length * 4 + 28 - Math.clz32(parseInt(digits[0], 16));
}

export function biasOf(type: FloatType): number {
  return 2 ** (type.exponentBits - 1) - 1;
}

/** Unlike `2 ** exponent`, it is exact in every engine. */
export function powerOfTwo(exponent: number): number {
  if (exponent > 1023) return Infinity;
  if (exponent < -1022) return exponent < -1074 ? 0 : powerOfTwo(exponent + 64) / powerOfTwo(64);
  scratch.setUint32(0, (exponent + 1023) * 0x100000);
  scratch.setUint32(4, 0);
  return scratch.getFloat64(0);
}

function fieldsOf(bits: bigint, type: FloatType): { negative: boolean; biased: number; fraction: bigint } {
  const biased = Number(BigInt.asUintN(type.exponentBits, bits >> BigInt(type.bits - 1 - type.exponentBits)));
  return { negative: bits >> BigInt(type.bits - 1) === 1n, biased, fraction: BigInt.asUintN(type.fractionBits, bits) };
}

function packed(negative: boolean, biased: number, fraction: bigint, type: FloatType): bigint {
  const stored = type.bits - 1 - type.exponentBits;
  const leadingOne = stored > type.fractionBits && biased > 0 ? 1n << BigInt(type.fractionBits) : 0n;
  return (BigInt(negative) << BigInt(type.bits - 1)) | (BigInt(biased) << BigInt(stored)) | leadingOne | fraction;
}

/** An infinity or a NaN in another format. A NaN keeps its sign and the top of its payload. */
function nonFiniteBits(bits: bigint, from: FloatType, to: FloatType): bigint {
  const { negative, fraction } = fieldsOf(bits, from);
  const payload = fraction << BigInt(to.fractionBits - from.fractionBits);
  return packed(negative, 2 * biasOf(to) + 1, fraction !== 0n && payload === 0n ? 1n << BigInt(to.fractionBits - 1) : payload, to);
}

function dyadicOfBits(bits: bigint, type: FloatType): Dyadic | undefined {
  const { negative, biased, fraction } = fieldsOf(bits, type);
  if (biased > 2 * biasOf(type)) return undefined;
  const magnitude = biased === 0 ? fraction : fraction | (1n << BigInt(type.fractionBits));
  return { negative, magnitude, exponent: Math.max(biased, 1) - biasOf(type) - type.fractionBits };
}

function roundedBits({ negative, magnitude, exponent }: Dyadic, type: FloatType): bigint {
  const [bias, length] = [biasOf(type), bitLength(magnitude)];
  const quantum = Math.max(exponent + length - 1, 1 - bias) - type.fractionBits;
  if (length === 0 || quantum - exponent > length) return packed(negative, 0, 0n, type);
  const dropped = BigInt(quantum - exponent);
  const kept = dropped <= 0n ? magnitude << -dropped : (magnitude + (1n << (dropped - 1n)) - 1n + ((magnitude >> dropped) & 1n)) >> dropped;
  // The leading one, and any carry out of it, add to the exponent.
  const biased = quantum + type.fractionBits + bias - 1 + Number(kept >> BigInt(type.fractionBits));
  if (biased > 2 * bias) return packed(negative, 2 * bias + 1, 0n, type);
  return packed(negative, biased, BigInt.asUintN(type.fractionBits, kept), type);
}

function convertedBits(bits: bigint, from: FloatType, to: FloatType): bigint {
  if (from === to) return bits;
  const exact = dyadicOfBits(bits, from);
  return exact ? roundedBits(exact, to) : nonFiniteBits(bits, from, to);
}

export function bitsOfFloat(value: Scalar, type: FloatType): bigint {
  if (typeof value === "bigint") return value;
  if (type === FLOAT && !Number.isNaN(value)) {
    scratch.setFloat32(0, value);
    return BigInt(scratch.getUint32(0));
  }
  scratch.setFloat64(0, value);
  return convertedBits(scratch.getBigUint64(0), DOUBLE, type);
}

export function floatOfBits(bits: bigint, type: FloatType): Scalar {
  if (!fitsDouble(type)) return bits;
  if (type === FLOAT) {
    scratch.setUint32(0, Number(bits));
    if (!Number.isNaN(scratch.getFloat32(0))) return scratch.getFloat32(0);
  }
  scratch.setBigUint64(0, convertedBits(bits, type, DOUBLE));
  return scratch.getFloat64(0);
}

/** An infinity or a NaN has none. */
export function dyadicOf(value: Scalar, type: FloatType): Dyadic | undefined {
  return typeof value === "bigint" ? dyadicOfBits(value, type) : dyadicOfBits(bitsOfFloat(value, DOUBLE), DOUBLE);
}

export function dyadic(integer: bigint, exponent = 0): Dyadic {
  return { negative: integer < 0n, magnitude: integer < 0n ? -integer : integer, exponent };
}

export function signedMagnitude({ negative, magnitude }: Dyadic): bigint {
  return negative ? -magnitude : magnitude;
}

export function nearestFloat(exact: Dyadic, type: FloatType): Scalar {
  return floatOfBits(roundedBits(exact, type), type);
}

/** `digits * 10 ** exponent`, rounded once. */
export function nearestToDecimal(digits: bigint, exponent: number, type: FloatType): Scalar {
  const scale = dyadic(10n ** BigInt(Math.abs(exponent)));
  return nearestFloat(exponent < 0 ? quotientOf(dyadic(digits), scale, type) : productOf(dyadic(digits), scale), type);
}

export function floatOfNumber(value: number, type: FloatType): Scalar {
  return type === DOUBLE ? value : type === FLOAT ? Math.fround(value) : floatOfBits(bitsOfFloat(value, type), type);
}

export function convertFloat(value: Scalar, from: FloatType, to: FloatType): Scalar {
  return typeof value === "number" ? floatOfNumber(value, to) : floatOfBits(convertedBits(value, from, to), to);
}

/** A number of the same sign and class: zero, one, infinite or NaN. It settles what an operation gives at its edges. */
export function classOf(value: Scalar, type: FloatType): number {
  const exact = dyadicOf(value, type);
  return exact ? (exact.negative ? -1 : 1) * Number(exact.magnitude !== 0n) : Number(convertFloat(value, type, DOUBLE));
}

export function sumOf(a: Dyadic, b: Dyadic): Dyadic {
  const exponent = Math.min(a.exponent, b.exponent);
  const sum = (signedMagnitude(a) << BigInt(a.exponent - exponent)) + (signedMagnitude(b) << BigInt(b.exponent - exponent));
  return sum === 0n ? { negative: a.negative && b.negative, magnitude: 0n, exponent } : dyadic(sum, exponent);
}

export function productOf(a: Dyadic, b: Dyadic): Dyadic {
  return { negative: a.negative !== b.negative, magnitude: a.magnitude * b.magnitude, exponent: a.exponent + b.exponent };
}

/** Close enough to round as the true quotient does: its last bit tells whether anything remained. */
export function quotientOf(a: Dyadic, b: Dyadic, type: FloatType): Dyadic {
  const extra = bitLength(b.magnitude) + type.fractionBits + 3;
  const scaled = a.magnitude << BigInt(extra);
  const magnitude = ((scaled / b.magnitude) << 1n) | BigInt(scaled % b.magnitude !== 0n);
  return { negative: a.negative !== b.negative, magnitude, exponent: a.exponent - b.exponent - extra - 1 };
}
