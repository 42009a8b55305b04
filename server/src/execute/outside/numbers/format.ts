// Numbers as text, by one conversion of `printf`. Each character of a string here is one byte.
import { decimalDigits, decompose, isNegative, significantDigits } from "./binary";

export interface Conversion {
  letter: string;
  /** Any of `-+ #0`. */
  flags: string;
  width: number;
  precision?: number;
}

/** Padding may go between the two. */
export interface NumberText {
  prefix: string;
  digits: string;
}

function signOf(negative: boolean, flags: string): string {
  return negative ? "-" : flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
}

function cased({ prefix, digits }: NumberText, letter: string): NumberText {
  return letter < "a" ? { prefix: prefix.toUpperCase(), digits: digits.toUpperCase() } : { prefix, digits };
}

/** The value is in the range of its type already. */
export function integerText(value: bigint, { letter, flags, precision }: Conversion): NumberText {
  const base = letter === "o" ? 8 : letter === "x" || letter === "X" ? 16 : 10;
  let digits = (value === 0n && precision === 0 ? "" : (value < 0n ? -value : value).toString(base)).padStart(precision ?? 0, "0");
  const marked = flags.includes("#");
  if (marked && base === 8 && !digits.startsWith("0")) digits = `0${digits}`;
  const prefix = letter === "d" || letter === "i" ? signOf(value < 0n, flags) : marked && base === 16 && value !== 0n ? "0x" : "";
  return cased({ prefix, digits }, letter);
}

function withPoint(whole: string, fraction: string, always: boolean): string {
  return fraction !== "" || always ? `${whole}.${fraction}` : whole;
}

function fixed(value: number, decimals: number, point: boolean): string {
  const digits = decimalDigits(value, decimals).padStart(decimals + 1, "0");
  return withPoint(digits.slice(0, digits.length - decimals), digits.slice(digits.length - decimals), point);
}

function scientific(digits: string, exponent: number, point: boolean): string {
  return `${withPoint(digits[0], digits.slice(1), point)}e${exponent < 0 ? "-" : "+"}${String(Math.abs(exponent)).padStart(2, "0")}`;
}

function withoutZeros(digits: string): string {
  let end = digits.length;
  while (end > 1 && digits[end - 1] === "0") end--;
  return digits.slice(0, end);
}

function general(value: number, count: number, point: boolean): string {
  const { digits, exponent } = significantDigits(value, count);
  const kept = point ? digits : withoutZeros(digits);
  return exponent < -4 || exponent >= count
    ? scientific(kept, exponent, point)
    : fixed(value, Math.max(0, kept.length - 1 - exponent), point);
}

function hexadecimal(value: number, precision: number | undefined, point: boolean): string {
  const { mantissa, exponent } = decompose(value);
  const places = Math.min(precision ?? 13, 13);
  const dropped = BigInt(4 * (13 - places));
  const bias = dropped === 0n ? 0n : (1n << (dropped - 1n)) - 1n + ((mantissa >> dropped) & 1n);
  const all = ((mantissa + bias) >> dropped).toString(16).padStart(places + 1, "0");
  const digits = precision === undefined ? withoutZeros(all) : all.padEnd(precision + 1, "0");
  const power = value === 0 ? 0 : exponent + 52;
  return `${withPoint(digits[0], digits.slice(1), point)}p${power < 0 ? "" : "+"}${power}`;
}

export function realText(value: number, { letter, flags, precision }: Conversion): NumberText {
  const prefix = signOf(isNegative(value), flags);
  const point = flags.includes("#");
  if (!Number.isFinite(value)) return cased({ prefix, digits: Number.isNaN(value) ? "nan" : "inf" }, letter);
  switch (letter.toLowerCase()) {
    case "f":
      return { prefix, digits: fixed(value, precision ?? 6, point) };
    case "e": {
      const { digits, exponent } = significantDigits(value, (precision ?? 6) + 1);
      return cased({ prefix, digits: scientific(digits, exponent, point) }, letter);
    }
    case "a":
      return cased({ prefix: `${prefix}0x`, digits: hexadecimal(value, precision, point) }, letter);
    default:
      return cased({ prefix, digits: general(value, Math.max(1, precision ?? 6), point) }, letter);
  }
}

/** The fewest digits that read back as this value, as `std::to_chars` gives them. Without a letter, the shorter notation. */
export function shortestText(value: number, isFloat: boolean, letter: string | undefined): NumberText {
  if (!Number.isFinite(value)) return realText(value, { letter: "g", flags: "", width: 0 });
  const magnitude = Math.abs(value);
  let text = magnitude.toExponential();
  for (let count = 9; isFloat && count >= 1; count--) {
    const rounded = significantDigits(magnitude, count);
    // At a power of two, the numbers that read back reach twice as far up as down.
    const candidates = [rounded.digits, String(Number(rounded.digits) + 1)].map((digits) =>
      scientific(withoutZeros(digits), rounded.exponent, false),
    );
    text = candidates.find((candidate) => Math.fround(Number(candidate)) === magnitude) ?? text;
  }
  const [digits, exponent] = [text.split("e")[0].replace(".", ""), Number(text.split("e")[1])];
  const [plain, scaled] = [fixed(value, Math.max(0, digits.length - 1 - exponent), false), scientific(digits, exponent, false)];
  const isPlain = letter === undefined ? plain.length <= scaled.length : letter === "g" ? exponent >= -4 && exponent < 6 : letter === "f";
  return { prefix: signOf(isNegative(value), ""), digits: isPlain ? plain : scaled };
}

export function padded({ prefix, digits }: NumberText, width: number, fill: string, side: "left" | "right" | "internal"): string {
  if (side === "internal") return prefix + digits.padStart(width - prefix.length, fill);
  return side === "left" ? (prefix + digits).padEnd(width, fill) : (prefix + digits).padStart(width, fill);
}
