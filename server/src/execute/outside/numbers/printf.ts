// The formats of `printf`, which the prelude takes an argument at a time, and the flags of a stream, which come to the same.
import { type Conversion, integerText, type NumberText, padded, realText, shortestText } from "./format";
import type { NumberType } from "./types";

/** No field is wider or more precise than this; a call that asks for more gives unknown text. */
export const WIDEST_FIELD = 2 ** 20;

/** What is printed for one argument: the text before its conversion, then that. An argument for a `*` has neither. */
export interface PrintStep {
  before: string;
  conversion?: { flags: string; width: string; precision?: string; size: string; letter: string };
}

export interface PrintArgument {
  integer?: bigint;
  real?: number;
  /** At most so many bytes of the string that it points at. */
  text(limit: number): string | undefined;
  /** The two arguments before it, the nearest last. */
  earlier: (number | undefined)[];
}

const DIRECTIVE = /%([-+ #0']*)(\*|\d*)(?:\.(\*|\d*))?(hh|ll|[hlLqjzt]?)(.?)|[^%]+/gs;
const INTEGER_BITS: Record<string, number> = { hh: 8, h: 16, "": 32 };

/** One step for each argument, then one for the text after the last. */
export function printSteps(format: string): PrintStep[] {
  const steps: PrintStep[] = [];
  let before = "";
  for (const [text, flags, width, precision, size, letter] of format.matchAll(DIRECTIVE)) {
    if (letter === undefined || letter === "%") {
      before += letter ?? text;
      continue;
    }
    for (const part of [width, precision]) if (part === "*") steps.push({ before: "" });
    steps.push({ before, conversion: { flags, width, precision, size, letter } });
    before = "";
  }
  return [...steps, { before }];
}

function converted(conversion: Conversion, size: string, { integer, real, text }: PrintArgument): NumberText | undefined {
  const { letter, precision } = conversion;
  if (/[aefg]/i.test(letter)) return real === undefined ? undefined : realText(real, conversion);
  if (letter === "s" && size === "") {
    const digits = text(precision ?? Infinity);
    return digits === undefined ? undefined : { prefix: "", digits };
  }
  if (integer === undefined) return undefined;
  if (letter === "c" && size === "") return { prefix: "", digits: String.fromCharCode(Number(integer & 255n)) };
  const wrap = letter === "d" || letter === "i" ? BigInt.asIntN : BigInt.asUintN;
  return /[diuoxX]/.test(letter) ? integerText(wrap(INTEGER_BITS[size] ?? 64, integer), conversion) : undefined;
}

/** Gives nothing if what it prints is not known, as an address is not. */
export function printStep({ before, conversion: written }: PrintStep, argument: PrintArgument): string | undefined {
  if (!written) return before;
  const stars = [...argument.earlier];
  const amount = (text: string | undefined): number | undefined => (text === "*" ? stars.pop() : Number(text ?? -1));
  const [precision, width] = [amount(written.precision), amount(written.width)];
  if (precision === undefined || width === undefined || Math.max(precision, Math.abs(width)) > WIDEST_FIELD) return undefined;
  const { letter, flags, size } = written;
  const text = converted({ letter, flags, width, precision: precision < 0 ? undefined : precision }, size, argument);
  if (!text) return undefined;
  if (width < 0 || flags.includes("-")) return before + padded(text, Math.abs(width), " ", "left");
  const zeros = flags.includes("0") && (/[aefg]/i.test(letter) ? Number.isFinite(argument.real) : /[diuoxX]/.test(letter) && precision < 0);
  return before + padded(text, width, zeros ? "0" : " ", zeros ? "internal" : "right");
}

/** The values of `std::ios_base::fmtflags`. `shortest` is the prelude's own, for `std::to_chars`. */
const FLAG = {
  boolalpha: 1,
  fixed: 4,
  hex: 8,
  internal: 16,
  left: 32,
  oct: 64,
  scientific: 256,
  showbase: 512,
  showpoint: 1024,
  showpos: 2048,
  uppercase: 16384,
  shortest: 65536,
};
const BASE_FIELD = 74;
const ADJUST_FIELD = 176;

export interface StreamStyle {
  flags: number;
  width: number;
  precision: number;
  fill: number;
}

function insertedText(value: bigint | number, type: NumberType, { flags, precision }: StreamStyle): NumberText {
  const has = (flag: number): boolean => (flags & flag) !== 0;
  const conversion = (letter: string, marked: number, digits?: number): Conversion => ({
    letter: has(FLAG.uppercase) && /[xega]/.test(letter) ? letter.toUpperCase() : letter,
    flags: (has(FLAG.showpos) ? "+" : "") + (has(marked) ? "#" : ""),
    width: 0,
    precision: digits,
  });
  if (typeof value === "number") {
    const letter = has(FLAG.fixed) ? (has(FLAG.scientific) ? "a" : "f") : has(FLAG.scientific) ? "e" : "g";
    if (has(FLAG.shortest)) return shortestText(value, type.bytes === 4, precision < 0 ? undefined : letter);
    return realText(value, conversion(letter, FLAG.showpoint, letter === "a" || precision < 0 ? undefined : precision));
  }
  if (type.boolean && has(FLAG.boolalpha)) return { prefix: "", digits: String(value !== 0n) };
  const base = flags & BASE_FIELD;
  const letter = base === FLAG.hex ? "x" : base === FLAG.oct ? "o" : type.signed || type.boolean ? "d" : "u";
  return integerText(letter === "d" ? value : BigInt.asUintN(8 * type.bytes, value), conversion(letter, FLAG.showbase));
}

/** What a stream's `<<` prints for a number. */
export function inserted(value: bigint | number, type: NumberType, style: StreamStyle): string {
  const adjustment = style.flags & ADJUST_FIELD;
  const side = adjustment === FLAG.left ? "left" : adjustment === FLAG.internal ? "internal" : "right";
  return padded(insertedText(value, type, style), style.width, String.fromCharCode(style.fill & 255), side);
}
