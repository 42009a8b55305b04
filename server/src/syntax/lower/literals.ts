import type { Span } from "../../base/span";
import type { NumberName, Expression, ExpressionShape } from "../ast";
import { fail } from "../failure";
import type { Range, TokenStream } from "../tokens/stream";

const ESCAPES: Record<string, string> = { a: "\x07", b: "\b", e: "\x1b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };
const PIECE = /\\(?:([0-7]{1,3})|x([0-9a-fA-F]+)|u([0-9a-fA-F]{4})|U([0-9a-fA-F]{8})|(.))|([^\\]+)/gs;
const PLAIN_STRING = /^"[ !#-[\]-~]*"$/;
const LAST_CODE_POINT = 0x10ffff;

type Encoding = "" | "u8" | "u" | "U" | "L";

const UNIT_TYPES: Record<Encoding, NumberName> = { "": "char", u8: "char", u: "char16_t", U: "char32_t", L: "wchar_t" };

export function lowerLiteral(stream: TokenStream, { start, end }: Range): ExpressionShape {
  const { kind, text } = stream.tokens[start];
  if (kind === "number") return { kind, text };
  if (kind === "string") return lowerString(stream.texts.slice(start, end), () => stream.span(start, end));
  if (kind === "character") return withSuffix(text.slice(text.lastIndexOf("'") + 1), [lowerCharacter(text)], () => stream.span(start, end));
  if (text === "true" || text === "false") return { kind: "boolean", value: text === "true" };
  return text === "nullptr" || text === "this" ? { kind: text } : fail();
}

function encodingOf(literal: string): Encoding {
  return (/^(?:u8|[uUL])/.exec(literal)?.[0] ?? "") as Encoding;
}

function encoded(text: string, encoding: Encoding): number[] {
  if (encoding === "u") return text.split("").map((unit) => unit.charCodeAt(0));
  if (encoding === "U" || encoding === "L") return [...text].map((letter) => letter.codePointAt(0) ?? 0);
  return [...Buffer.from(text, "utf8")];
}

/** An octal or hexadecimal escape gives one unit as it stands. All else is text to encode. */
function decoded(body: string, encoding: Encoding): number[] {
  return [...body.matchAll(PIECE)].flatMap(([, octal, hex, short, long, escaped, plain]) => {
    if (octal ?? hex) return [octal ? parseInt(octal, 8) : parseInt(hex.slice(-8), 16)];
    const point = short ?? long;
    const text = point ? String.fromCodePoint(Math.min(parseInt(point, 16), LAST_CODE_POINT)) : (plain ?? ESCAPES[escaped] ?? escaped);
    return encoded(text, encoding);
  });
}

function unitsOf(literal: string, encoding: Encoding): number[] {
  const open = literal.indexOf('"');
  const close = literal.lastIndexOf('"');
  if (literal[open - 1] !== "R") return decoded(literal.slice(open + 1, close), encoding);
  return encoded(literal.slice(literal.indexOf("(") + 1, literal.lastIndexOf(")", close)).replaceAll("\r\n", "\n"), encoding);
}

function lowerString(literals: string[], spanOf: () => Span): ExpressionShape {
  if (literals.length === 1 && PLAIN_STRING.test(literals[0])) return { kind: "string", value: literals[0].slice(1, -1) };
  const encoding = literals.map(encodingOf).find(Boolean) ?? "";
  const units = literals.flatMap((literal) => unitsOf(literal, encoding));
  const type = UNIT_TYPES[encoding];
  const text: ExpressionShape =
    type === "char" ? { kind: "string", value: Buffer.from(units).toString("latin1") } : { kind: "wideString", units, type };
  const suffix = literals.map((literal) => literal.slice(literal.lastIndexOf('"') + 1)).find(Boolean);
  return withSuffix(suffix, [text, { kind: "number", text: `${units.length}ul` }], spanOf);
}

/** `"ab"s` is the call `operator""s("ab", 2)`. */
function withSuffix(suffix: string | undefined, operands: ExpressionShape[], spanOf: () => Span): ExpressionShape {
  if (!suffix) return operands[0];
  const span = spanOf();
  const callee: Expression = { kind: "name", name: { global: false, parts: [{ id: `operator""${suffix}` }], span }, span };
  return { kind: "call", callee, arguments: operands.map((operand) => ({ ...operand, span })) };
}

function lowerCharacter(literal: string): ExpressionShape {
  const encoding = encodingOf(literal);
  const units = decoded(literal.slice(literal.indexOf("'") + 1, literal.lastIndexOf("'")), encoding);
  if (units.length !== 1) return { kind: "character", value: units.reduce((value, unit) => (value << 8) | (unit & 0xff), 0), type: "int" };
  const type = UNIT_TYPES[encoding];
  return type === "char" ? { kind: "character", value: (units[0] << 24) >> 24 } : { kind: "character", value: units[0], type };
}
