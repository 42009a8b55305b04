import type { OutsideMemory } from "../model";

const CHUNK_BYTES = 32;
export const END = -1;

export function isSpace(byte: number): boolean {
  return byte === 32 || (byte >= 9 && byte <= 13);
}

/** Reads text from the program's memory a byte at a time. An unknown byte reads as the end, and sets `metUnknown`. */
export class Cursor {
  position = 0;
  /** Where a field of limited width ends. */
  limit = Infinity;
  metEnd = false;
  metUnknown = false;
  private bytes: Uint8Array;

  /** A negative length means that the text ends with a zero. */
  constructor(
    private readonly memory: OutsideMemory,
    private readonly address: number,
    private readonly length: number,
  ) {
    this.bytes = this.fetch(CHUNK_BYTES);
  }

  peek(ahead = 0): number {
    const at = this.position + ahead;
    if (at >= this.limit) return END;
    if (at >= this.bytes.length && this.bytes.length !== this.length) this.bytes = this.fetch(4 * (at + 1));
    const ended = this.length < 0 ? this.bytes[at] === 0 : at >= this.length;
    if (!ended && at < this.bytes.length) return this.bytes[at];
    if (ended) this.metEnd = true;
    else this.metUnknown = true;
    return END;
  }

  /** Moves past a byte if it is this one. */
  take(character: string): boolean {
    const found = this.peek() === character.charCodeAt(0);
    if (found) this.position++;
    return found;
  }

  /** How many of the letters of a word in lower case come next, in either case. */
  matching(word: string): number {
    let count = 0;
    while (count < word.length && (this.peek(count) | 32) === word.charCodeAt(count)) count++;
    return count;
  }

  skipSpaces(): void {
    while (isSpace(this.peek())) this.position++;
  }

  isDigit(base: number, ahead = 0): boolean {
    const byte = this.peek(ahead);
    const letter = (byte | 32) - 97;
    return (byte >= 48 && byte <= 57 ? byte - 48 : letter >= 0 && letter < 26 ? letter + 10 : base) < base;
  }

  takeDigits(base: number): string {
    let digits = "";
    while (this.isDigit(base)) digits += String.fromCharCode(this.bytes[this.position++]);
    return digits;
  }

  /** A copy of what was passed since `start`. */
  since(start: number): Uint8Array {
    return Uint8Array.from(this.bytes.subarray(start, this.position));
  }

  private fetch(wanted: number): Uint8Array {
    return this.memory.read(this.address, this.length < 0 ? wanted : Math.min(wanted, this.length));
  }
}
