// Exact conversions between binary floating point and digits.

export interface RealFormat {
  precision: number;
  /** The exponent of the least subnormal number. */
  leastExponent: number;
  largest: number;
  leastNormal: number;
}

export const FLOAT: RealFormat = { precision: 24, leastExponent: -149, largest: 3.4028234663852886e38, leastNormal: 2 ** -126 };
export const DOUBLE: RealFormat = { precision: 53, leastExponent: -1074, largest: Number.MAX_VALUE, leastNormal: 2 ** -1022 };

const view = new DataView(new ArrayBuffer(8));

/** A finite magnitude is `mantissa * 2 ** exponent`. */
export function decompose(value: number): { mantissa: bigint; exponent: number } {
  view.setFloat64(0, Math.abs(value));
  const bits = view.getBigUint64(0);
  const biased = Number(bits >> 52n);
  return { mantissa: BigInt.asUintN(52, bits) | (biased > 0 ? 1n << 52n : 0n), exponent: Math.max(biased, 1) - 1075 };
}

export function isNegative(value: number): boolean {
  return value < 0 || Object.is(value, -0);
}

/** `digits * 2 ** twos * 10 ** tens`, to the nearest integer; a tie goes to the even one. */
function scaled(digits: bigint, twos: number, tens: number): { rounded: bigint; exact: boolean } {
  const power = (base: bigint, exponent: number): bigint => base ** BigInt(Math.max(0, exponent));
  const numerator = digits * power(2n, twos) * power(10n, tens);
  const denominator = power(2n, -twos) * power(10n, -tens);
  const quotient = numerator / denominator;
  const twiceRest = 2n * (numerator - quotient * denominator);
  const up = twiceRest > denominator || (twiceRest === denominator && quotient % 2n === 1n);
  return { rounded: quotient + BigInt(up), exact: twiceRest === 0n };
}

/** The digits of a magnitude, rounded to `decimals` places after the point, without the point. */
export function decimalDigits(value: number, decimals: number): string {
  const { mantissa, exponent } = decompose(value);
  // No double has more places than this.
  const computed = Math.min(decimals, 1100);
  return String(scaled(mantissa, exponent, computed).rounded) + "0".repeat(decimals - computed);
}

/** The first `count` digits of a magnitude, rounded, and the power of ten of the first. */
export function significantDigits(value: number, count: number): { digits: string; exponent: number } {
  if (value === 0) return { digits: "0".repeat(count), exponent: 0 };
  for (let exponent = Math.floor(Math.log10(Math.abs(value))) - 1; ; exponent++) {
    const digits = decimalDigits(value, count - 1 - exponent);
    if (digits.length <= count) return { digits, exponent };
  }
}

export interface Rounded {
  value: number;
  /** It is not exact, and too small for a normal number. */
  underflows: boolean;
}

/** The number of the format that is nearest to `digits * 2 ** twos * 10 ** tens`. */
export function nearest(digits: bigint, twos: number, tens: number, format: RealFormat): Rounded {
  if (digits === 0n) return { value: 0, underflows: false };
  const magnitude = Math.floor(digits.toString(2).length + twos + tens * Math.log2(10));
  if (magnitude > 1100) return { value: Infinity, underflows: false };
  if (magnitude < -1100) return { value: 0, underflows: true };
  for (let exponent = Math.max(magnitude - format.precision - 2, format.leastExponent); ; exponent++) {
    const { rounded, exact } = scaled(digits, twos - exponent, tens);
    if (rounded > 1n << BigInt(format.precision)) continue;
    // In two steps, since a power of two may be out of range where the product is not.
    const value = Number(rounded) * 2 ** Math.ceil(exponent / 2) * 2 ** Math.floor(exponent / 2);
    return { value: value > format.largest ? Infinity : value, underflows: !exact && value < format.leastNormal };
  }
}

/** `digits` are decimal. Rounding to a double first is wrong for a float only where that lands on a tie. */
export function nearestToDecimal(digits: string, tens: number, format: RealFormat): Rounded {
  const double = Number(`${digits}e${tens}`);
  view.setFloat64(0, double);
  const isTie = format === FLOAT && (view.getUint32(4) & 0x1fffffff) === 0x10000000;
  if (isTie || double <= format.leastNormal) return nearest(BigInt(digits), 0, tens, format);
  return { value: format === FLOAT ? Math.fround(double) : double, underflows: false };
}
