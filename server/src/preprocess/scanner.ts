import type { Token } from "./unit";

const PUNCTUATORS = (
  "%:%: <=> <<= >>= ... ->* :: ## -> ++ -- << >> <= >= == != && || += -= *= /= %= ^= &= |= .* <% %> <: :> %: " +
  "{ } [ ] ( ) # ; : ? . ~ ! + - * / % ^ & | = < > ,"
).split(" ");
const DIGRAPHS = new Map([
  ["<%", "{"],
  ["%>", "}"],
  ["<:", "["],
  [":>", "]"],
  ["%:", "#"],
  ["%:%:", "##"],
]);
/** By first character, longest first. */
const PUNCTUATORS_FROM = Array.from({ length: 128 }, (_, code) =>
  PUNCTUATORS.filter((typed) => typed.charCodeAt(0) === code).map((typed) => ({ typed, text: DIGRAPHS.get(typed) ?? typed })),
);
const IS_WORD_CHARACTER = Uint8Array.from({ length: 128 }, (_, code) => Number(/[\w$]/.test(String.fromCharCode(code))));
const WIDE_WORD_CHARACTER = /[\p{ID_Continue}\p{Extended_Pictographic}\ufffd]|\\u[\da-fA-F]{4}|\\U[\da-fA-F]{8}/uy;
const WIDE_SPACE = /[\u0085\u00a0\u1680\u2000-\u200f\u2028\u2029\u202f\u205f\u2060\u3000\ufeff]/;
const LITERAL_PREFIX = /^(?:u8|[uUL])?R?$/;
const RAW_OPENING = /"([^\s()\\]{0,16})\(/y;
/** Any other word straight after a string is a macro, as in `"%"PRIu64`. */
const LITERAL_SUFFIX = /_\w*|sv?\b/y;

export function isLineEnd(code: number): boolean {
  return code === 10 || code === 13;
}

/** Includes the invisible characters that come with text pasted from a web page. */
export function isSpace(code: number): boolean {
  if (code < 128) return code === 32 || code === 9 || code === 11 || code === 12 || code === 0 || code === 26;
  return WIDE_SPACE.test(String.fromCharCode(code));
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** Finds the extent of one token at a time, in text that has no line continuations. */
export class Scanner {
  kind: Token["kind"] = "other";
  text = "";
  end = 0;
  isRawString = false;
  private unclosedRawStrings = 0;

  constructor(private readonly input: string) {}

  scan(start: number): void {
    const { input } = this;
    const code = input.charCodeAt(start);
    this.isRawString = false;
    if (isDigit(code) || (code === 46 && isDigit(input.charCodeAt(start + 1)))) return this.take("number", start, this.numberEnd(start));
    if (code === 34 || code === 39) return this.quoted(start, start);
    if (code < 128) {
      for (const { typed, text } of PUNCTUATORS_FROM[code]) {
        if (typed.length > 1 && !input.startsWith(typed, start)) continue;
        // `vector<::T>` does not start with the digraph `<:`.
        if (typed === "<:" && input[start + 2] === ":" && input[start + 3] !== ":" && input[start + 3] !== ">") continue;
        this.kind = "punctuator";
        this.text = text;
        this.end = start + typed.length;
        return;
      }
    }
    const end = this.wordEnd(start);
    if (end === start) return this.take("other", start, start + ((input.codePointAt(start) ?? 0) > 0xffff ? 2 : 1));
    this.take("identifier", start, end);
    const next = input.charCodeAt(end);
    if ((next !== 34 && next !== 39) || !LITERAL_PREFIX.test(this.text)) return;
    if (!this.text.endsWith("R")) this.quoted(start, end);
    else if (next === 34) this.rawString(start, end);
  }

  private take(kind: Token["kind"], start: number, end: number): void {
    this.kind = kind;
    this.text = this.input.slice(start, end);
    this.end = end;
  }

  private wordEnd(start: number): number {
    const { input } = this;
    let at = start;
    while (at < input.length) {
      const code = input.charCodeAt(at);
      if (code < 128 && IS_WORD_CHARACTER[code]) at++;
      else if ((code < 128 && code !== 92) || isSpace(code)) break;
      else {
        WIDE_WORD_CHARACTER.lastIndex = at;
        if (!WIDE_WORD_CHARACTER.test(input)) break;
        at = WIDE_WORD_CHARACTER.lastIndex;
      }
    }
    return at;
  }

  private numberEnd(start: number): number {
    const { input } = this;
    for (let at = start + 1; ; at++) {
      at = this.wordEnd(at);
      const next = input[at];
      const isSign = (next === "+" || next === "-") && "eEpP".includes(input[at - 1]);
      const isSeparator = next === "'" && IS_WORD_CHARACTER[input.charCodeAt(at + 1)] === 1;
      if (next !== "." && !isSign && !isSeparator) return at;
    }
  }

  private quoted(start: number, opening: number): void {
    const { input } = this;
    const mark = input.charCodeAt(opening);
    let at = opening + 1;
    for (; at < input.length && !isLineEnd(input.charCodeAt(at)); at++) {
      const code = input.charCodeAt(at);
      if (code === mark) return this.take(mark === 34 ? "string" : "character", start, this.suffixEnd(at + 1));
      if (code === 92 && at + 1 < input.length && !isLineEnd(input.charCodeAt(at + 1))) at++;
    }
    this.take("other", start, at);
  }

  private rawString(start: number, opening: number): void {
    RAW_OPENING.lastIndex = opening;
    const delimiter = RAW_OPENING.exec(this.input)?.[1];
    // Each search for a missing end reads the rest of the file, so only a few are made.
    if (delimiter === undefined || this.unclosedRawStrings > 16) return this.quoted(start, opening);
    const closing = this.input.indexOf(`)${delimiter}"`, RAW_OPENING.lastIndex);
    if (closing < 0) {
      this.unclosedRawStrings++;
      return this.quoted(start, opening);
    }
    this.take("string", start, this.suffixEnd(closing + delimiter.length + 2));
    this.isRawString = true;
  }

  private suffixEnd(at: number): number {
    LITERAL_SUFFIX.lastIndex = at;
    return LITERAL_SUFFIX.test(this.input) ? LITERAL_SUFFIX.lastIndex : at;
  }
}
