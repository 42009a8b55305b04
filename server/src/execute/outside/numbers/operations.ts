// The `outside` operations that turn text into numbers and back. Their parameters are listed in `ir/outside.ts`.
import { INHERITED, numberOf, type OutsideArgument, type OutsideMemory, type UnknownInput } from "../model";
import { bytesOfLatin1, readLatin1 } from "../text";
import { Cursor } from "./cursor";
import { inserted, printStep, printSteps, WIDEST_FIELD } from "./printf";
import { DIALECTS, scanInteger, scanReal, scanTruth } from "./scan";
import { scanStep, scanSteps } from "./scanf";
import { encoded, numberType } from "./types";

/** A scan gives the bytes that it took, times `unit`, plus these bits: the prelude's `__scanned`. */
const SCANNED = { invalid: 1, outOfRange: 2, metEnd: 4, counts: 8, starved: 16, unit: 32 };
/** The base that stands for `boolalpha`. */
const AS_WORD = -1;
/** A conversion costs about as much as moving this many bytes. */
const CONVERSION_WORK = 500;

const UNSUPPORTED: UnknownInput = { why: "a conversion of `scanf` that PipeLens does not model" };
const UNPRINTABLE: UnknownInput = { why: "text that is formatted from an address or an unknown value", inherited: true };

function remembered<T>(parse: (format: string) => T): (format: string) => T {
  const parsed = new Map<string, T>();
  return (format) => parsed.get(format) ?? parsed.set(format, parse(format)).get(format)!;
}

export class NumberOperations {
  /** Of the last operation. */
  work = 0;
  private readonly scanSteps = remembered(scanSteps);
  private readonly printSteps = remembered(printSteps);

  scanNumber(given: readonly OutsideArgument[], memory: OutsideMemory): number | UnknownInput {
    const [text, length, dialect = 0, base, code = 0, target] = given.map(numberOf);
    const type = numberType(code);
    this.work = CONVERSION_WORK;
    if (text !== undefined && length !== undefined && base !== undefined) {
      const cursor = new Cursor(memory, text, length);
      const { value, invalid, outOfRange } = type.real
        ? scanReal(cursor, DIALECTS[dialect], base, type.bytes)
        : type.boolean && base === AS_WORD
          ? scanTruth(cursor)
          : scanInteger(cursor, DIALECTS[dialect], base, type);
      if (!cursor.metUnknown) {
        if (value !== undefined && target !== undefined) memory.write(target, encoded(value, type.bytes));
        return this.progressOf(cursor) + (invalid ? SCANNED.invalid : 0) + (outOfRange ? SCANNED.outOfRange : 0);
      }
    }
    if (target !== undefined) memory.forget(target, type.bytes, INHERITED);
    return INHERITED;
  }

  scanFormat(given: readonly OutsideArgument[], memory: OutsideMemory): number | UnknownInput {
    const [text, length, formatAddress, index = 0, earlier, target, targetBytes] = given.map(numberOf);
    const format = readLatin1(memory, formatAddress, Infinity);
    let unknown = INHERITED;
    this.work = CONVERSION_WORK + (format?.length ?? 0);
    if (text !== undefined && length !== undefined && format !== undefined && earlier !== undefined) {
      const cursor = new Cursor(memory, text, length);
      const { bytes, counts, failure } = scanStep(cursor, this.scanSteps(format)[index] ?? [], earlier);
      if (failure === "unsupported") unknown = UNSUPPORTED;
      else if (!cursor.metUnknown) {
        if (bytes && target) memory.write(target, bytes);
        const failed = (failure ? SCANNED.invalid : 0) + (failure === "end" ? SCANNED.starved : 0);
        return this.progressOf(cursor) + failed + (counts ? SCANNED.counts : 0);
      }
    }
    if (target) memory.forget(target, targetBytes || undefined, unknown);
    return unknown;
  }

  printNumber(given: readonly OutsideArgument[], memory: OutsideMemory): number | UnknownInput {
    const [target, capacity, code = 0, , real, flags, width, precision, fill] = given.map(numberOf);
    const type = numberType(code);
    const value = type.real ? real : given[3] === undefined ? undefined : BigInt(given[3]);
    const isKnown = value !== undefined && flags !== undefined && width !== undefined && precision !== undefined && fill !== undefined;
    const text =
      isKnown && Math.max(width, precision) <= WIDEST_FIELD ? inserted(value, type, { flags, width, precision, fill }) : undefined;
    this.work = CONVERSION_WORK + (text?.length ?? 0);
    if (text === undefined || capacity === undefined) {
      if (target) memory.forget(target, capacity, UNPRINTABLE);
      return UNPRINTABLE;
    }
    if (target && text.length <= capacity) memory.write(target, bytesOfLatin1(text));
    return text.length;
  }

  printFormat(given: readonly OutsideArgument[], memory: OutsideMemory): number | UnknownInput {
    const [target, limit, offset, formatAddress, index = 0, , real, pointer, ...earlier] = given.map(numberOf);
    const capacity = limit !== undefined && limit < 0 ? Infinity : limit;
    const format = readLatin1(memory, formatAddress, Infinity);
    const integer = given[5] === undefined ? undefined : BigInt(given[5]);
    const argument = { integer, real, earlier, text: (most: number) => readLatin1(memory, pointer, most) };
    const text = format === undefined ? undefined : printStep(this.printSteps(format)[index] ?? { before: "" }, argument);
    this.work = CONVERSION_WORK + (format?.length ?? 0) + (text?.length ?? 0);
    // The step that made the offset unknown has forgotten the rest of the target.
    if (offset === undefined) return INHERITED;
    const room = capacity === undefined ? Infinity : capacity - offset;
    if (text === undefined || capacity === undefined) {
      if (target && room > 0) memory.forget(target + offset, room === Infinity ? undefined : room, UNPRINTABLE);
      return UNPRINTABLE;
    }
    if (target && room > 0) memory.write(target + offset, bytesOfLatin1(`${text.slice(0, room - 1)}\0`));
    return offset + text.length;
  }

  private progressOf({ position, metEnd }: Cursor): number {
    this.work += position;
    return position * SCANNED.unit + (metEnd ? SCANNED.metEnd : 0);
  }
}
