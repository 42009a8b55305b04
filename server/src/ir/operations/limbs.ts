// Code for integers that are several limbs of 64 bits, the lowest first. Results have as many limbs as operands.
import { type Code, constantOf } from "../../base/wasm/code";
import type { FunctionWriter } from "../../base/wasm/function-writer";
import { i32, i64, select } from "../../base/wasm/instructions";
import type { Registers } from "./operation";

const ZERO = i64.const(0);
const HALF = i64.const(32);
const LOW_HALF = i64.const(0xffffffffn);

const isZero = (limb: Code): boolean => constantOf(limb) === 0n;

export function holdLimbs(writer: FunctionWriter, limbs: Registers): Code[] {
  return limbs.map((limb) => writer.hold("i64", limb));
}

export function addLimbs(writer: FunctionWriter, left: Registers, right: Registers): Code[] {
  let carry: Code | undefined;
  return left.map((limb, index) => {
    if (index === left.length - 1) return carry ? i64.add(i64.add(limb, right[index]), carry) : i64.add(limb, right[index]);
    if (!carry && isZero(right[index])) return limb;
    const first = writer.hold("i64", limb);
    const partial = writer.hold("i64", i64.add(first, right[index]));
    const sum = carry ? writer.hold("i64", i64.add(partial, carry)) : partial;
    carry = writer.hold("i64", i64.extend_i32_u(carry ? i32.or(i64.lt_u(partial, first), i64.lt_u(sum, partial)) : i64.lt_u(sum, first)));
    return sum;
  });
}

export function subtractLimbs(writer: FunctionWriter, left: Registers, right: Registers): Code[] {
  let borrow = ZERO;
  return left.map((limb, index) => {
    if (index === left.length - 1) return i64.sub(i64.sub(limb, right[index]), borrow);
    const [first, second] = holdLimbs(writer, [limb, right[index]]);
    const partial = writer.hold("i64", i64.sub(first, second));
    const difference = i64.sub(partial, borrow);
    borrow = writer.hold("i64", i64.extend_i32_u(i32.or(i64.lt_u(first, second), i64.lt_u(partial, borrow))));
    return difference;
  });
}

/** The upper 64 bits of an unsigned product, from four products of halves. */
function highProduct(writer: FunctionWriter, a: Code, b: Code): Code {
  const [a0, a1, b0, b1] = [i64.and(a, LOW_HALF), i64.shr_u(a, HALF), i64.and(b, LOW_HALF), i64.shr_u(b, HALF)];
  const middle = writer.hold("i64", i64.add(i64.mul(a1, b0), i64.shr_u(i64.mul(a0, b0), HALF)));
  const other = i64.add(i64.mul(a0, b1), i64.and(middle, LOW_HALF));
  return i64.add(i64.add(i64.mul(a1, b1), i64.shr_u(middle, HALF)), i64.shr_u(other, HALF));
}

export function multiplyLimbs(writer: FunctionWriter, left: Registers, right: Registers): Code[] {
  const [a, b] = [holdLimbs(writer, left), holdLimbs(writer, right)];
  let product = a.map(() => ZERO);
  a.forEach((factor, shift) => {
    if (isZero(factor)) return;
    const row = (from: number, part: (other: Code) => Code): Code[] =>
      a.map((_, index) => (index < from || isZero(b[index - from]) ? ZERO : part(b[index - from])));
    const lows = row(shift, (other) => i64.mul(factor, other));
    const highs = row(shift + 1, (other) => highProduct(writer, factor, other));
    for (const terms of [lows, highs]) {
      if (!terms.every(isZero)) product = product.every(isZero) ? terms : addLimbs(writer, product, terms);
    }
  });
  return product;
}

export function limbsAreZero(limbs: Registers): Code {
  return i64.eqz(limbs.reduce((sofar, limb) => i64.or(sofar, limb)));
}

export function limbsAreEqual(left: Registers, right: Registers): Code {
  return limbsAreZero(left.map((limb, index) => (isZero(right[index]) ? limb : i64.xor(limb, right[index]))));
}

export function limbsAreLess(writer: FunctionWriter, left: Registers, right: Registers, signed: boolean): Code {
  const less = (index: number): typeof i64.lt_s => (signed && index === left.length - 1 ? i64.lt_s : i64.lt_u);
  let result = less(0)(left[0], right[0]);
  for (let index = 1; index < left.length; index++) {
    const [a, b] = holdLimbs(writer, [left[index], right[index]]);
    result = select(i64.eq(a, b), result, less(index)(a, b));
  }
  return result;
}

/** What lies above the top limb, which must be held. */
function fillOf(writer: FunctionWriter, limbs: Registers, signed: boolean): Code {
  return signed ? writer.hold("i64", i64.shr_s(limbs[limbs.length - 1], i64.const(63))) : ZERO;
}

/** Shifts to the right by a constant, or to the left if that is negative. */
export function shiftLimbs(writer: FunctionWriter, operand: Registers, rightwards: number, signed: boolean): Code[] {
  if (rightwards === 0) return [...operand];
  if (operand.length === 1 && Math.abs(rightwards) < 64) {
    return [(rightwards < 0 ? i64.shl : signed ? i64.shr_s : i64.shr_u)(operand[0], i64.const(Math.abs(rightwards)))];
  }
  const limbs = holdLimbs(writer, operand);
  const fill = fillOf(writer, limbs, signed && rightwards > 0);
  const at = (index: number): Code => (index < 0 ? ZERO : (limbs[index] ?? fill));
  const whole = Math.floor(rightwards / 64);
  const rest = rightwards - 64 * whole;
  return limbs.map((_, index) => {
    const [low, high] = [at(index + whole), at(index + whole + 1)];
    if (rest === 0 || (low === fill && high === fill)) return low;
    const [lowPart, highPart] = [i64.shr_u(low, i64.const(rest)), i64.shl(high, i64.const(64 - rest))];
    return isZero(low) ? highPart : isZero(high) ? lowPart : i64.or(lowPart, highPart);
  });
}

/** A barrel shifter. `count` is a held, unsigned `i32` of any size. */
export function shiftLimbsBy(writer: FunctionWriter, operand: Registers, direction: "<<" | ">>", count: Code, signed: boolean): Code[] {
  let limbs = holdLimbs(writer, operand);
  const step = direction === ">>" ? 1 : -1;
  const fill = fillOf(writer, limbs, signed && step > 0);
  for (let distance = 1; distance < limbs.length; distance *= 2) {
    const moves = writer.hold("i32", i32.and(count, i32.const(64 * distance)));
    limbs = limbs.map((limb, index, all) => writer.hold("i64", select(moves, all[index + step * distance] ?? fill, limb)));
  }
  const near = writer.hold("i64", i64.extend_i32_u(count));
  const far = writer.hold("i64", i64.xor(near, i64.const(63)));
  const isInside = writer.hold("i32", i32.lt_u(count, i32.const(64 * limbs.length)));
  const [towards, away] = step > 0 ? [i64.shr_u, i64.shl] : [i64.shl, i64.shr_u];
  return limbs.map((limb, index) => {
    const neighbour = limbs[index + step] ?? fill;
    // Two steps, because a shift by 64 would shift by nothing.
    const spill = away(away(neighbour, i64.const(1)), far);
    return select(isInside, isZero(neighbour) ? towards(limb, near) : i64.or(towards(limb, near), spill), fill);
  });
}
