// Numbers from text. The library's four families of functions differ in what they accept, and in what a failure leaves.
import { DOUBLE, FLOAT, nearest, nearestToDecimal, type Rounded } from "./binary";
import type { Cursor } from "./cursor";
import type { NumberType } from "./types";

/** In the order of the prelude's `__dialect`. */
export const DIALECTS = ["strtol", "stream", "from_chars", "scanf"] as const;
export type Dialect = (typeof DIALECTS)[number];

export interface Scanned {
  /** Absent if the target is left as it is. */
  value?: bigint | number;
  invalid?: boolean;
  outOfRange?: boolean;
}

/** `strtol` and `from_chars` move past nothing unless they find a number. A stream cannot go back. */
function invalid(cursor: Cursor, dialect: Dialect, zero: bigint | number): Scanned {
  if (dialect === "strtol" || dialect === "from_chars") cursor.position = 0;
  return { invalid: true, value: dialect === "strtol" || dialect === "stream" ? zero : undefined };
}

function takeSign(cursor: Cursor, dialect: Dialect): boolean {
  if (dialect === "strtol" || dialect === "scanf") cursor.skipSpaces();
  if (cursor.take("-")) return true;
  if (dialect !== "from_chars") cursor.take("+");
  return false;
}

function hasHexPrefix(cursor: Cursor): boolean {
  return cursor.peek() === 48 && (cursor.peek(1) | 32) === 120;
}

/** One that needs more than 64 bits is only known to be that large. */
function magnitudeOf(digits: string, base: number): bigint {
  const near = parseInt(digits, base);
  if (near <= Number.MAX_SAFE_INTEGER) return BigInt(near);
  if (near > 2 ** 65) return 1n << 65n;
  return [...digits].reduce((sum, digit) => sum * BigInt(base) + BigInt(parseInt(digit, base)), 0n);
}

/** Base 0 is told by the prefix. */
export function scanInteger(cursor: Cursor, dialect: Dialect, given: number, { bytes, signed, boolean }: NumberType): Scanned {
  if (given < 0 || given === 1 || given > 36) return invalid(cursor, dialect, 0n);
  const negative = takeSign(cursor, dialect);
  if (negative && !signed && dialect === "from_chars") return invalid(cursor, dialect, 0n);
  const mayBeHex = dialect !== "from_chars" && (given === 0 || given === 16);
  const prefixed = mayBeHex && hasHexPrefix(cursor) && (dialect !== "strtol" || cursor.isDigit(16, 2));
  const base = prefixed ? 16 : given || (cursor.peek() === 48 ? 8 : 10);
  if (prefixed) cursor.position += 2;
  const digits = cursor.takeDigits(base) || (prefixed && dialect === "scanf" ? "0" : "");
  if (digits === "") return invalid(cursor, dialect, 0n);
  const magnitude = magnitudeOf(digits, base);
  const value = negative ? -magnitude : magnitude;
  if (boolean) return { value: BigInt(value !== 0n), outOfRange: value !== 0n && value !== 1n };
  const largest = (1n << BigInt(8 * bytes - Number(signed))) - 1n;
  if (magnitude <= largest || (signed && value === -largest - 1n)) return { value };
  return { outOfRange: true, value: dialect === "from_chars" ? undefined : signed && negative ? -largest - 1n : largest };
}

/** `true` or `false`, for a stream with `boolalpha`. */
export function scanTruth(cursor: Cursor): Scanned {
  const word = cursor.peek() === 116 ? "true" : "false";
  const whole = [...word].every((letter) => cursor.take(letter));
  return { value: BigInt(whole && word === "true"), invalid: !whole };
}

function takeSpecial(cursor: Cursor, dialect: Dialect): number | undefined {
  const letters = cursor.matching("infinity");
  if (letters >= 3) {
    cursor.position += letters === 8 ? 8 : 3;
    return Infinity;
  }
  if (cursor.matching("nan") < 3) return undefined;
  cursor.position += 3;
  let length = 1;
  if (dialect === "scanf" || cursor.peek() !== 40) return NaN;
  while (cursor.isDigit(36, length) || cursor.peek(length) === 95) length++;
  if (cursor.peek(length) === 41) cursor.position += length + 1;
  return NaN;
}

/** Gives nothing if an exponent starts but has no digits. */
function takeExponent(cursor: Cursor, letter: string, dialect: Dialect): number | undefined {
  const start = cursor.position;
  if (cursor.matching(letter) === 0) return 0;
  cursor.position++;
  const negative = takeSign(cursor, "stream");
  const digits = cursor.takeDigits(10);
  if (digits !== "") return Math.min(Number(digits), 1e9) * (negative ? -1 : 1);
  if (dialect === "strtol" || dialect === "from_chars") cursor.position = start;
  return undefined;
}

/** The values of `std::chars_format`. */
const NOTATION = { scientific: 1, fixed: 2, hex: 4 };

function takeFinite(cursor: Cursor, dialect: Dialect, notation: number, bytes: number): Rounded | undefined {
  const allowsPrefix = dialect === "strtol" || dialect === "scanf";
  const prefixed = allowsPrefix && hasHexPrefix(cursor) && (cursor.isDigit(16, 2) || (cursor.peek(2) === 46 && cursor.isDigit(16, 3)));
  if (prefixed || (dialect === "scanf" && hasHexPrefix(cursor))) {
    cursor.position += 2;
    if (!prefixed) return undefined;
  }
  const base = prefixed || notation === NOTATION.hex ? 16 : 10;
  const whole = cursor.takeDigits(base);
  const fraction = cursor.take(".") ? cursor.takeDigits(base) : "";
  if (whole === "" && fraction === "") return undefined;
  const mantissaEnd = cursor.position;
  const exponent = notation === NOTATION.fixed ? 0 : takeExponent(cursor, base === 16 ? "p" : "e", dialect);
  if ((exponent === undefined && dialect === "stream") || (notation === NOTATION.scientific && cursor.position === mantissaEnd))
    return undefined;
  const format = bytes === 4 ? FLOAT : DOUBLE;
  return base === 16
    ? nearest(BigInt(`0x${whole}${fraction}`), (exponent ?? 0) - 4 * fraction.length, 0, format)
    : nearestToDecimal(whole + fraction, (exponent ?? 0) - fraction.length, format);
}

/** `notation` is a `std::chars_format`, or 0. */
export function scanReal(cursor: Cursor, dialect: Dialect, notation: number, bytes: number): Scanned {
  const sign = takeSign(cursor, dialect) ? -1 : 1;
  const special = dialect === "stream" ? undefined : takeSpecial(cursor, dialect);
  if (special !== undefined) return { value: sign * special };
  const finite = takeFinite(cursor, dialect, notation, bytes);
  if (!finite) return invalid(cursor, dialect, 0);
  const { value, underflows } = finite;
  const overflows = value === Infinity;
  if (dialect === "stream") return { value: sign * Math.min(value, (bytes === 4 ? FLOAT : DOUBLE).largest), outOfRange: overflows };
  if (dialect === "from_chars" && (overflows || (underflows && value === 0))) return { outOfRange: true };
  return { value: sign * value, outOfRange: dialect === "strtol" && (overflows || underflows) };
}
