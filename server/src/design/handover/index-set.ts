// The values that an index can take: those between two bounds that leave one remainder.
import type { ArithmeticOperator } from "../../ir/code";
import { add, combineSums, constantIn, constantSum, isBelow, spell, type Sum } from "./sums";

export interface IndexSet {
  /** Absent where there is no bound. */
  low?: Sum;
  high?: Sum;
  /** Each value is `offset` plus a multiple of `stride`. A stride of 0 leaves one value. */
  stride: number;
  offset: number;
  /** For some columns of a table: each value is also `from` plus a multiple of `period`, plus at most `width`. */
  band?: Band;
}

interface Band {
  period: number;
  from: number;
  width: number;
}

export const ANY: IndexSet = { stride: 1, offset: 0 };

const ZERO = constantSum(0);

export function gcd(a: number, b: number): number {
  return b === 0 || !Number.isSafeInteger(b) ? Math.abs(b === 0 && Number.isSafeInteger(a) ? a : 1) : gcd(b, a % b);
}

export function only(value: Sum | undefined): IndexSet {
  return value ? { low: value, high: value, stride: [...value.terms.values()].reduce(gcd, 0), offset: value.constant } : ANY;
}

export function soleValue({ low, high }: IndexSet): Sum | undefined {
  return low && high && (low === high || spell(low) === spell(high)) ? low : undefined;
}

/** Every way to see the set as a band. */
function bandsOf({ low, high, stride, offset, band }: IndexSet): Band[] {
  const [from, to] = [constantIn(low), constantIn(high)];
  const bounded = from !== undefined && to !== undefined && from < to ? [{ period: 0, from, width: to - from }] : [];
  return [{ period: stride, from: offset, width: 0 }, ...(band ? [band] : []), ...bounded];
}

function bandsMeet(a: Band, b: Band): boolean {
  const period = gcd(a.period, b.period);
  const gap = b.from + b.width - a.from;
  return (period === 0 ? gap : ((gap % period) + period) % period) <= a.width + b.width && (period > 0 || gap >= 0);
}

export function meet(a: IndexSet, b: IndexSet): boolean {
  const agree = bandsOf(a).every((first) => bandsOf(b).every((second) => bandsMeet(first, second)));
  return agree && !isBelow(a.high, b.low) && !isBelow(b.high, a.low);
}

/** The narrowest band that holds the sums, if one leaves gaps. */
function bandOfSums(a: IndexSet, b: IndexSet): Band | undefined {
  let narrowest: Band | undefined;
  for (const first of bandsOf(a)) {
    for (const second of bandsOf(b)) {
      const [period, width] = [gcd(first.period, second.period), first.width + second.width];
      if (width > 0 && width + 1 < period && (!narrowest || width / period < narrowest.width / narrowest.period))
        narrowest = { period, width, from: first.from + second.from };
    }
  }
  return narrowest;
}

/** For indices that take every value of their sets, as loop counters do. */
export function surelyMeet(a: IndexSet, b: IndexSet): boolean {
  const startsWithin = ({ low }: IndexSet, other: IndexSet): boolean =>
    isBelow(other.low, low, 0) && (isBelow(low, other.high, 0) || constantIn(add(low, other.low, -1)) === 0);
  return meet(a, b) && (startsWithin(a, b) || startsWithin(b, a));
}

function scaledBand({ period, from, width }: Band, factor: number): Band {
  return { period: Math.abs(period * factor), from: (factor < 0 ? from + width : from) * factor, width: Math.abs(width * factor) };
}

function scaled({ low, high, stride, offset, band }: IndexSet, factor: number): IndexSet {
  const [from, to] = (factor < 0 ? [high, low] : [low, high]).map((bound) => add(ZERO, bound, factor));
  return { low: from, high: to, stride: Math.abs(stride * factor), offset: offset * factor, band: band && scaledBand(band, factor) };
}

export function sum(a: IndexSet, b: IndexSet): IndexSet {
  return {
    low: add(a.low, b.low),
    high: add(a.high, b.high),
    stride: gcd(a.stride, b.stride),
    offset: a.offset + b.offset,
    band: bandOfSums(a, b),
  };
}

export function combine(operator: ArithmeticOperator, a: IndexSet, b: IndexSet): IndexSet {
  const [left, right] = [soleValue(a), soleValue(b)];
  const [first, second] = [constantIn(left), constantIn(right)];
  if (operator === "+" || operator === "-") return sum(a, operator === "+" ? b : scaled(b, -1));
  if (operator === "*" && (first ?? second) !== undefined) return first === undefined ? scaled(a, second!) : scaled(b, first);
  if (operator === "<<" && second !== undefined) return scaled(a, 2 ** second);
  // `2 * i | 1` sets bits that are clear.
  const isAligned = (size: number): boolean => a.stride % size === 0 && a.offset % size === 0;
  if (operator === "|" && second !== undefined && second >= 0 && isAligned(2 ** (32 - Math.clz32(second)))) return sum(a, b);
  if (operator === "&" || operator === "%") {
    // An index whose sign is unknown is taken not to be negative.
    const high = operator === "%" ? add(b.high, constantSum(-1)) : [b, a].find(({ low }) => isBelow(ZERO, low, 0))?.high;
    const size = second === undefined ? 1 : operator === "%" ? second : (second & (second + 1)) === 0 ? second + 1 : 1;
    return high ? { low: ZERO, high, stride: gcd(a.stride, size), offset: a.offset } : ANY;
  }
  if (left && right) return only(combineSums(operator, left, right));
  if (!isBelow(ZERO, a.low, 0) || !isBelow(ZERO, b.low, 0)) return ANY;
  if (operator === "*") return { ...ANY, low: combineSums("*", a.low, b.low), high: combineSums("*", a.high, b.high) };
  const divides = (operator === "/" && second) || (operator === ">>" && second !== undefined);
  return divides ? { ...ANY, low: combineSums(operator, a.low, right), high: combineSums(operator, a.high, right) } : ANY;
}
