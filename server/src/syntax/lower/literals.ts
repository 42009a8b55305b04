import type { ExpressionShape } from "../ast";
import { fail } from "../failure";
import type { Range, TokenStream } from "../tokens/stream";

const ESCAPES: Record<string, string> = { a: "\x07", b: "\b", e: "\x1b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };
const ESCAPE = /\\(?:([0-7]{1,3})|x([0-9a-fA-F]+)|u([0-9a-fA-F]{4})|U([0-9a-fA-F]{8})|(.))/gs;
const LAST_CODE_POINT = 0x10ffff;

export function lowerLiteral(stream: TokenStream, { start, end }: Range): ExpressionShape {
  const { kind, text } = stream.tokens[start];
  if (kind === "number") return { kind, text };
  if (kind === "string") return { kind, value: stream.texts.slice(start, end).map(stringValue).join("") };
  if (kind === "character") return { kind, value: characterValue(text) };
  if (text === "true" || text === "false") return { kind: "boolean", value: text === "true" };
  return text === "nullptr" || text === "this" ? { kind: text } : fail();
}

function decode(body: string): string {
  return body.replace(ESCAPE, (_, octal?: string, hex?: string, short?: string, long?: string, other: string = "") => {
    const digits = hex ?? short ?? long;
    if (octal === undefined && digits === undefined) return ESCAPES[other] ?? other;
    return String.fromCodePoint(Math.min(digits === undefined ? parseInt(octal!, 8) : parseInt(digits, 16), LAST_CODE_POINT));
  });
}

function stringValue(text: string): string {
  const open = text.indexOf('"');
  if (text[open - 1] === "R") return text.slice(text.indexOf("(") + 1, text.lastIndexOf(")"));
  return decode(text.slice(open + 1, text.lastIndexOf('"')));
}

function characterValue(text: string): number {
  const codes = [...decode(text.slice(text.indexOf("'") + 1, text.lastIndexOf("'")))].map((character) => character.codePointAt(0)!);
  if (codes.length !== 1) return codes.reduce((value, code) => (value << 8) | (code & 0xff), 0);
  const isSignedByte = text.startsWith("'") && codes[0] >= 0x80 && codes[0] <= 0xff;
  return isSignedByte ? codes[0] - 0x100 : codes[0];
}
