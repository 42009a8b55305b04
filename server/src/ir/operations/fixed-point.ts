// Conversions to `ac_fixed`: alignment, then rounding, then overflow. A plain integer has no fraction, truncates and wraps.
import type { Code } from "../../base/wasm/code";
import type { FunctionWriter } from "../../base/wasm/function-writer";
import { f64, i32, i64, select } from "../../base/wasm/instructions";
import type { FixedPoint, IntType, Rounding } from "../types";
import { powerOfTwo } from "./float-format";
import { addLimbs, holdLimbs, limbsAreLess, shiftLimbs } from "./limbs";
import type { Registers } from "./operation";
import { constantLimbs, emitConstant, fromLimbs, integerConstantOf, limbCount, resized, toLimbs, wrapInteger } from "./registers";

const PLAIN: FixedPoint = { fractionBits: 0, rounding: "truncate", overflow: "wrap" };

/** When a tie goes to the greater neighbour. `odd` and `even` speak of the lesser one. */
type TieRule = "always" | "never" | "negative" | "positive" | "odd" | "even";

const TIES: Record<Exclude<Rounding, "truncate" | "truncate-to-zero">, TieRule> = {
  "tie-up": "always",
  "tie-down": "never",
  "tie-to-zero": "negative",
  "tie-away": "positive",
  "tie-to-even": "odd",
  "tie-to-odd": "even",
};

export function formatOf(type: IntType): FixedPoint {
  return type.fixed ?? PLAIN;
}

function rangeOf({ bits, signed }: IntType): [bigint, bigint] {
  const end = 1n << BigInt(bits - Number(signed));
  return [signed ? -end : 0n, end - 1n];
}

/** The range that does not overflow, and what takes the place of a value below it and above it. */
function limitsOf(type: IntType): { least: bigint; most: bigint; below: bigint; above: bigint } {
  const { overflow } = formatOf(type);
  const [lowest, most] = rangeOf(type);
  const least = overflow === "saturate-symmetric" && type.signed ? -most : lowest;
  return overflow === "zero" ? { least, most, below: 0n, above: 0n } : { least, most, below: least, above: most };
}

/** `value / 2 ** dropped`, as a whole number. */
export function roundedOff(value: bigint, dropped: number, rounding: Rounding): bigint {
  const count = BigInt(dropped);
  if (dropped <= 0 || rounding === "truncate") return value >> count;
  if (rounding === "truncate-to-zero") return value < 0n ? -(-value >> count) : value >> count;
  const [negative, odd] = [value < 0n, ((value >> count) & 1n) === 1n];
  const goesUp = { always: true, never: false, negative, positive: !negative, odd, even: !odd }[TIES[rounding]];
  return (value + (1n << (count - 1n)) - (goesUp ? 0n : 1n)) >> count;
}

/** The raw integer of `to` for `value / 2 ** fractionBits`. */
export function rescaled(value: bigint, fractionBits: number, to: IntType): bigint {
  const format = formatOf(to);
  const raw = fractionBits === format.fractionBits ? value : roundedOff(value, fractionBits - format.fractionBits, format.rounding);
  if (format.overflow === "wrap") return wrapInteger(raw, to);
  const { least, most, below, above } = limitsOf(to);
  return raw < least ? below : raw > most ? above : raw;
}

function tieGoesUp(rule: TieRule, negative: Code, odd: Code): Code {
  return { always: i32.const(1), never: i32.const(0), negative, positive: i32.eqz(negative), odd, even: i32.eqz(odd) }[rule];
}

/** Adds what makes a shift to the right round. The limbs are signed, and have room for it. */
function biased(writer: FunctionWriter, operand: Registers, dropped: number, rounding: Exclude<Rounding, "truncate">): Code[] {
  const limbs = holdLimbs(writer, operand);
  const negative = i64.lt_s(limbs[limbs.length - 1], i64.const(0));
  const odd = i32.wrap_i64(i64.and(i64.shr_u(limbs[dropped >> 6], i64.const(dropped & 63)), i64.const(1)));
  const half = 1n << BigInt(dropped - 1);
  if (rounding === "tie-up") return addLimbs(writer, limbs, constantLimbs(half, limbs.length));
  const [condition, more, less] =
    rounding === "truncate-to-zero" ? [negative, 2n * half - 1n, 0n] : [tieGoesUp(TIES[rounding], negative, odd), half, half - 1n];
  const [held, lesser] = [writer.hold("i32", condition), constantLimbs(less, limbs.length)];
  const bias = constantLimbs(more, limbs.length).map((limb, index) => select(held, limb, lesser[index]));
  return addLimbs(writer, limbs, bias);
}

function limited(writer: FunctionWriter, wrapped: Registers, isBelow: Code, isAbove: Code, to: IntType): Registers {
  const { below, above } = limitsOf(to);
  const [low, high] = [emitConstant(below, to), emitConstant(above, to)];
  const [under, over] = wrapped.length > 1 ? [writer.hold("i32", isBelow), writer.hold("i32", isAbove)] : [isBelow, isAbove];
  return wrapped.map((register, index) => select(under, low[index], select(over, high[index], register)));
}

export function emitRescaled(writer: FunctionWriter, operand: Registers, from: IntType, to: IntType): Registers {
  const { fractionBits, rounding, overflow } = formatOf(to);
  const constant = integerConstantOf(operand, from);
  if (constant !== undefined) return emitConstant(rescaled(constant, formatOf(from).fractionBits, to), to);
  const dropped = formatOf(from).fractionBits - fractionBits;
  const { least, most } = limitsOf(to);
  const wraps =
    overflow === "wrap" ||
    rangeOf(from).every((end) => roundedOff(end, dropped, rounding) >= least && roundedOff(end, dropped, rounding) <= most);
  if (wraps && dropped === 0) return resized(writer, operand, from, to);
  const rounds = dropped > 0 && rounding !== "truncate";
  const exactBits = (rounds ? Math.max(from.bits, dropped) + 2 : from.bits + Number(!from.signed)) + Math.max(0, -dropped);
  const count = limbCount(wraps ? Math.max(to.bits, dropped > 0 ? exactBits : 0) : Math.max(exactBits, to.bits + Number(!to.signed)));
  const wide = toLimbs(writer, operand, from, count);
  const aligned = shiftLimbs(writer, rounds ? biased(writer, wide, dropped, rounding) : wide, dropped, true);
  if (wraps) return fromLimbs(aligned, to);
  const limbs = holdLimbs(writer, aligned);
  const isBelow = limbsAreLess(writer, limbs, constantLimbs(least, count), true);
  return limited(writer, fromLimbs(limbs, to), isBelow, limbsAreLess(writer, constantLimbs(most, count), limbs, true), to);
}

function emitWhole(writer: FunctionWriter, scaled: Code, rounding: Rounding): Code {
  if (rounding === "truncate") return f64.floor(scaled);
  if (rounding === "truncate-to-zero") return f64.trunc(scaled);
  const value = writer.hold("f64", scaled);
  const lesser = writer.hold("f64", f64.floor(value));
  const middle = writer.hold("f64", f64.add(lesser, f64.const(0.5)));
  const odd = i32.and(i32.wrap_i64(i64.trunc_sat_f64_s(lesser)), i32.const(1));
  const isTie = i32.and(f64.eq(value, middle), f64.ne(value, lesser));
  const goesUp = select(isTie, tieGoesUp(TIES[rounding], f64.lt(value, f64.const(0)), odd), f64.gt(value, middle));
  return f64.add(lesser, f64.convert_i32_u(goesUp));
}

/** From an `f64`. It has no code where scaling could leave the range of `double`. */
export function emitQuantized(writer: FunctionWriter, value: Code, to: IntType): Registers | undefined {
  const { fractionBits, rounding, overflow } = formatOf(to);
  if (fractionBits < 0 || fractionBits > 512 || to.bits > 512) return undefined;
  const whole = writer.hold("f64", emitWhole(writer, f64.mul(value, f64.const(powerOfTwo(fractionBits))), rounding));
  // Each 32 bits of the two's complement are a difference of floors, which is exact.
  const floors = Array.from({ length: Math.ceil(to.bits / 32) + 1 }, (_, index) =>
    index === 0 ? whole : writer.hold("f64", f64.floor(f64.mul(whole, f64.const(powerOfTwo(-32 * index))))),
  );
  const part = (index: number): Code =>
    index + 1 < floors.length
      ? i64.trunc_sat_f64_s(f64.sub(floors[index], f64.mul(floors[index + 1], f64.const(powerOfTwo(32)))))
      : i64.const(0);
  const limbs = Array.from({ length: limbCount(to.bits) }, (_, index) =>
    i64.or(part(2 * index), i64.shl(part(2 * index + 1), i64.const(32))),
  );
  if (overflow === "wrap") return fromLimbs(limbs, to);
  const end = powerOfTwo(to.bits - Number(to.signed));
  const isBelow = (overflow === "saturate-symmetric" ? f64.le : f64.lt)(whole, f64.const(to.signed ? -end : 0));
  return limited(writer, fromLimbs(limbs, to), isBelow, f64.ge(whole, f64.const(end)), to);
}
