// Finds the statement around a call in the user's text, for edits that put another statement beside it.
import { startOf, type TextRange } from "../../base/offsets";
import type { Span } from "../../base/span";

export interface StatementExtent {
  span: TextRange;
  /** It is the whole body of an `if`, `else` or loop, without braces. */
  bare: boolean;
  /** `plain` ends at its semicolon and goes on; of an `if` or `switch`, `span` holds only the head. */
  kind: "plain" | "return" | "head";
  /** Where the `if`, `else` or loop that a bare statement belongs to has its last character. */
  headEnd: number;
}

interface Token {
  text: string;
  start: number;
  end: number;
  /** The index of the bracket that matches it. */
  partner?: number;
}

const TOKEN =
  /\/\/(?:\\\r?\n|.)*|\/\*[^]*?\*\/|^[ \t]*#(?:\\\r?\n|.)*|\d[\w.']*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|[\p{L}_$][\p{L}\p{N}_$]*|::|\S/gmu;
const HEADS = ["if", "for", "while", "switch", "constexpr"];

function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  const open: number[] = [];
  for (const { 0: word, index: start } of text.matchAll(TOKEN)) {
    if (/^(\/[/*]|\s*#)/.test(word)) continue;
    const token: Token = { text: word, start, end: start + word.length };
    if ("([{".includes(word)) open.push(tokens.length);
    else if (")]}".includes(word) && (token.partner = open.pop()) !== undefined) tokens[token.partner].partner = tokens.length;
    tokens.push(token);
  }
  return tokens;
}

/** Whether a brace opens a list of values, and not of statements. */
function opensValues(tokens: Token[], brace: number): boolean {
  for (let index = brace + 1; index < (tokens[brace].partner ?? 0); index++) if (tokens[index].text === ";") return false;
  const before = tokens[brace - 1]?.text ?? ";";
  return tokens[brace].partner !== undefined && !["{", "}", ";", ")", ":", "else", "do", "try"].includes(before);
}

function openingOf(tokens: Token[], inside: number): { first: number; bare: boolean } | undefined {
  let choices = 0;
  for (let index = inside - 1; index >= 0; index--) {
    const { text, partner } = tokens[index];
    const closesHead = text === ")" && partner !== undefined && HEADS.includes(tokens[partner - 1]?.text);
    if (closesHead || text === "else" || text === "do") return { first: index + 1, bare: true };
    if (text === ";" || (text === "{" && !opensValues(tokens, index))) return { first: index + 1, bare: false };
    if (text === "}" && (partner === undefined || !opensValues(tokens, partner))) return { first: index + 1, bare: false };
    if (text === ":") choices = index;
    if (text === "?") choices = 0;
    if ((text === "case" || text === "default") && choices > 0) return { first: choices + 1, bare: false };
    if (")]}".includes(text) && partner !== undefined) index = partner;
  }
  return undefined;
}

function isInLoopHead(tokens: Token[], inside: number): boolean {
  return tokens.some(({ text, partner }, index) => {
    const isHead = text === "(" && ["for", "while"].includes(tokens[index - 1]?.text);
    return isHead && index < inside && partner !== undefined && inside < partner;
  });
}

/** Absent if the call is in the head of a loop, or the text is too broken to tell. */
export function statementAround(call: Span, text: string): StatementExtent | undefined {
  const tokens = tokenize(text);
  const inside = tokens.findIndex((token) => token.end > startOf(call));
  const start = inside < 0 || isInLoopHead(tokens, inside) ? undefined : openingOf(tokens, inside);
  if (!start) return undefined;
  const { first, bare } = start;
  const isHead = HEADS.includes(tokens[first].text);
  for (let index = first; index < tokens.length; index++) {
    const { text: word, partner } = tokens[index];
    if ("([{".includes(word) && partner !== undefined) index = partner;
    else if (")]}".includes(word)) return undefined;
    if (word === ";" || (isHead && word === "(")) {
      const kind = isHead ? "head" : tokens[first].text === "return" ? "return" : "plain";
      return { span: { file: call.file, start: tokens[first].start, end: tokens[index].end }, bare, kind, headEnd: tokens[first - 1].end };
    }
  }
  return undefined;
}
