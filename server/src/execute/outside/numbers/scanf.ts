// The formats of `scanf`. The prelude takes them a target at a time.
import { type Cursor, END, isSpace } from "./cursor";
import { scanInteger, scanReal } from "./scan";
import { encoded, numberType } from "./types";

interface Conversion {
  letter: string;
  assigns: boolean;
  width?: number;
  size: string;
  accepts?: (byte: number) => boolean;
}

/** A conversion, or a character of the format; a space stands for any run of them. */
type Directive = Conversion | string;

const DIRECTIVE = /%(\*?)(\d*)(hh|ll|[hlLqjzt]?)(\[\^?\]?[^\]]*\]|.?)|./gs;
const INTEGER_BASES: Record<string, number> = { d: 10, u: 10, i: 0, o: 8, x: 16, X: 16, p: 16 };
const INTEGER_BYTES: Record<string, number> = { hh: 1, h: 2, "": 4 };
const [LONG, UNSIGNED_LONG] = [numberType(40), numberType(8)];

function scanSet(text: string): (byte: number) => boolean {
  const negated = text.startsWith("^");
  const members = new Set<number>();
  for (const [, first, last = first] of text.slice(Number(negated)).matchAll(/(.)(?:-(.))?/gs)) {
    if (last < first) for (const each of [first, "-", last]) members.add(each.charCodeAt(0));
    for (let byte = first.charCodeAt(0); byte <= last.charCodeAt(0); byte++) members.add(byte);
  }
  return (byte) => members.has(byte) !== negated;
}

/** The directives up to and including each target's, then those after the last. */
export function scanSteps(format: string): Directive[][] {
  const steps: Directive[][] = [[]];
  for (const [text, star, width, size, letter] of format.matchAll(DIRECTIVE)) {
    if (letter === undefined || letter === "%") {
      steps.at(-1)!.push(...(letter ? [" ", "%"] : [isSpace(text.charCodeAt(0)) ? " " : text]));
      continue;
    }
    const accepts = letter.length > 1 ? scanSet(letter.slice(1, -1)) : undefined;
    steps.at(-1)!.push({ letter: letter.charAt(0), assigns: star === "", width: Number(width) || undefined, size, accepts });
    if (star === "") steps.push([]);
  }
  return steps;
}

export interface ScanStep {
  /** What to store in the target. */
  bytes?: Uint8Array;
  /** It counts in the result of `scanf`. */
  counts?: boolean;
  failure?: "mismatch" | "end" | "unsupported";
}

function characters(cursor: Cursor, { letter, accepts = (byte) => letter === "c" || !isSpace(byte) }: Conversion): Uint8Array | undefined {
  const start = cursor.position;
  while (cursor.peek() !== END && accepts(cursor.peek())) cursor.position++;
  if (cursor.position === start) return undefined;
  const bytes = new Uint8Array(cursor.position - start + Number(letter !== "c"));
  bytes.set(cursor.since(start));
  return bytes;
}

function convert(cursor: Cursor, conversion: Conversion, earlier: number): ScanStep {
  const { letter, size } = conversion;
  const integerBytes = letter === "p" ? 8 : (INTEGER_BYTES[size] ?? 8);
  if (letter === "n") return { bytes: encoded(BigInt(earlier + cursor.position), integerBytes) };
  const isText = /[cs[]/.test(letter) && size === "";
  const isReal = /[aefg]/i.test(letter) && (size === "" || size === "l");
  if (!isText && !isReal && !(letter in INTEGER_BASES)) return { failure: "unsupported" };
  if (letter !== "c" && letter !== "[") cursor.skipSpaces();
  if (cursor.peek() === END) return { failure: "end" };
  cursor.limit = cursor.position + (conversion.width ?? (letter === "c" ? 1 : Infinity));
  let bytes: Uint8Array | undefined;
  if (isText) bytes = characters(cursor, conversion);
  else {
    const width = isReal ? (size === "l" ? 8 : 4) : integerBytes;
    const { value } = isReal
      ? scanReal(cursor, "scanf", 0, width)
      : scanInteger(cursor, "scanf", INTEGER_BASES[letter], letter === "d" || letter === "i" ? LONG : UNSIGNED_LONG);
    bytes = value === undefined ? undefined : encoded(value, width);
  }
  cursor.limit = Infinity;
  return bytes ? { bytes, counts: true } : { failure: "mismatch" };
}

/** `earlier` is the bytes that the steps before this one took, for `%n`. */
export function scanStep(cursor: Cursor, directives: readonly Directive[], earlier: number): ScanStep {
  for (const directive of directives) {
    if (directive === " ") cursor.skipSpaces();
    else if (typeof directive === "string") {
      if (!cursor.take(directive)) return { failure: cursor.peek() === END ? "end" : "mismatch" };
    } else {
      const step = convert(cursor, directive, earlier);
      if (step.failure || directive.assigns) return step;
    }
  }
  return {};
}
