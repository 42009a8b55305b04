import type { TextRange } from "../base/offsets";
import type { Token } from "./unit";

export const SPACE_BEFORE = 1;
/** The name of a macro, met inside that macro's own expansion: it is never expanded again. */
export const PAINTED = 2;
/** A punctuator that was typed as a word, such as `and`. */
export const TYPED_AS_WORD = 4;

export interface PpToken extends Token {
  readonly flags: number;
}

export const OPERATOR_WORDS: ReadonlyMap<string, string> = new Map([
  ["and", "&&"],
  ["and_eq", "&="],
  ["bitand", "&"],
  ["bitor", "|"],
  ["compl", "~"],
  ["not", "!"],
  ["not_eq", "!="],
  ["or", "||"],
  ["or_eq", "|="],
  ["xor", "^"],
  ["xor_eq", "^="],
]);
const WORD_OF_OPERATOR = new Map([...OPERATOR_WORDS].map(([word, operator]) => [operator, word]));

export function makeToken(kind: Token["kind"], text: string, at: TextRange, flags: number): PpToken {
  return { kind, text, file: at.file, start: at.start, end: at.end, flags };
}

export function withFlags(token: PpToken, flags: number): PpToken {
  return token.flags === flags ? token : makeToken(token.kind, token.text, token, flags);
}

export function spanOf(first: TextRange, last: TextRange = first): TextRange {
  if (first.file !== last.file) return { file: first.file, start: first.start, end: first.end };
  return { file: first.file, start: Math.min(first.start, last.start), end: Math.max(first.end, last.end) };
}

export function spelling(token: PpToken): string {
  return token.flags & TYPED_AS_WORD ? (WORD_OF_OPERATOR.get(token.text) ?? token.text) : token.text;
}

/** The tokens as text, with one space wherever there was any. */
export function spell(tokens: readonly PpToken[], spellOne: (token: PpToken) => string = spelling): string {
  return tokens.map((token, index) => (index > 0 && token.flags & SPACE_BEFORE ? " " : "") + spellOne(token)).join("");
}

export function quote(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}

export function unquote(literal: string): string {
  return literal.slice(literal.indexOf('"') + 1, literal.lastIndexOf('"')).replace(/\\(["\\])/g, "$1");
}

/** The name in `"name"` or `<name>`, whether that is one token or several. */
export function headerName(tokens: readonly PpToken[]): { name: string; angled: boolean } | undefined {
  const text = tokens[0]?.kind === "string" ? tokens[0].text : spell(tokens);
  const match = /^"([^"]+)"|^<([^>]+)>/.exec(text);
  return match ? { name: (match[1] ?? match[2]).trim(), angled: match[1] === undefined } : undefined;
}
