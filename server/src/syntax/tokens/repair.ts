// Balances the brackets of half-typed code. Braces come first, by indentation; then the other brackets, within each pair of braces.
import type { Problem } from "../../base/problem";
import type { Token } from "../../preprocess/unit";
import type { Layout } from "./layout";
import { ACCESS_WORDS, closerOf, isCloser, isOpener, STATEMENT_WORDS } from "./words";

const REPORTED_REPAIRS = 20;

export function repairBrackets(tokens: readonly Token[], layout: Layout, problems: Problem[]): Token[] {
  const repairs: Problem[] = [];
  const repaired = repairParentheses(repairBraces(tokens, layout, repairs), layout, repairs);
  problems.push(...repairs.slice(0, REPORTED_REPAIRS));
  return repaired;
}

function inserted(text: string, after: Token): Token {
  return { kind: "punctuator", text, file: after.file, start: after.end, end: after.end };
}

function repairNote(token: Token): Problem {
  const message = isOpener(token.text)
    ? `This '${token.text}' is never closed. PipeLens read on as if the '${closerOf(token.text)}' were there.`
    : `This '${token.text}' closes nothing, and was skipped.`;
  return { kind: "syntax", message, span: { file: token.file, start: token.start, end: token.end }, hidesDesign: true };
}

interface OpenBrace {
  index: number;
  /** Of the statement that it belongs to. */
  indent: number;
  /** Where its contents would end, going by indentation. */
  dedent?: number;
  isNamespace: boolean;
  openParentheses: number;
}

function repairBraces(tokens: readonly Token[], layout: Layout, repairs: Problem[]): Token[] {
  let missing = 0;
  for (const token of tokens) missing += token.text === "{" ? 1 : token.text === "}" ? -1 : 0;
  const closersBefore = new Map<number, number>();
  const skipped = new Set<number>();
  const open: OpenBrace[] = [];
  const closeInnermost = (fallback: number): void => {
    const brace = open.pop()!;
    const position = brace.dedent ?? fallback;
    closersBefore.set(position, (closersBefore.get(position) ?? 0) + 1);
    repairs.push(repairNote(tokens[brace.index]));
    missing--;
    const outer = open.at(-1);
    if (outer && !outer.isNamespace && layout.indent(tokens[position] ?? tokens[0], tokens[position - 1]) <= outer.indent) {
      if (position < fallback) outer.dedent ??= position;
    }
  };

  let lineIndent = 0;
  let statementIndent = 0;
  let statementStart = 0;
  tokens.forEach((token, index) => {
    const indent = layout.indent(token, tokens[index - 1]);
    if (indent >= 0) lineIndent = indent;
    statementIndent = index === statementStart ? lineIndent : Math.min(statementIndent, lineIndent);
    let top = open.at(-1);
    if (top && indent >= 0 && indent <= top.indent && !top.isNamespace && !startsLabel(tokens, index)) top.dedent ??= index;

    if (token.text === "{") {
      const isNamespace = tokens.slice(statementStart, statementStart + 2).some(({ text }) => text === "namespace" || text === "extern");
      open.push({ index, indent: statementIndent, isNamespace, openParentheses: 0 });
    } else if (token.text === "}") {
      while (missing > 0 && indent >= 0 && open.length > 1 && indent < open.at(-1)!.indent) closeInnermost(index);
      top = open.at(-1);
      if (!top || (missing < 0 && indent > top.indent && tokens[index + 1]?.text !== ")" && !top.isNamespace)) {
        skipped.add(index);
        repairs.push(repairNote(token));
        missing++;
      } else {
        statementIndent = lineIndent = open.pop()!.indent;
      }
    } else if (top && token.text === "(") {
      top.openParentheses++;
    } else if (top && token.text === ")") {
      if (top.openParentheses === 0 && missing > 0 && (open.at(-2)?.openParentheses ?? 0) > 0) closeInnermost(index);
      top = open.at(-1)!;
      top.openParentheses = Math.max(0, top.openParentheses - 1);
    }
    const inHead = token.text === ";" && (top?.openParentheses ?? 0) > 0 && tokens[statementStart]?.text === "for";
    const endsLabel = token.text === ":" && startsLabel(tokens, statementStart);
    if (token.text === "{" || token.text === "}" || token.kind === "pragma" || endsLabel || (token.text === ";" && !inHead)) {
      statementStart = index + 1;
    }
  });
  while (open.length > 0) closeInnermost(tokens.length);

  const repaired: Token[] = [];
  for (let index = 0; index <= tokens.length; index++) {
    const closers = closersBefore.get(index) ?? 0;
    for (let count = 0; count < closers; count++) repaired.push(inserted("}", tokens[index - 1]));
    if (index < tokens.length && !skipped.has(index)) repaired.push(tokens[index]);
  }
  return repaired;
}

function startsLabel(tokens: readonly Token[], index: number): boolean {
  const { text, kind } = tokens[index];
  return text === "case" || ACCESS_WORDS.has(text) || (kind === "identifier" && tokens[index + 1]?.text === ":");
}

/** What lies directly within one pair of braces. */
interface Level {
  /** How many more brackets it opens than it closes. */
  missing: number;
  open: { token: Token; indent: number; keyword: string; semicolons: number }[];
}

function countLevels(tokens: readonly Token[]): Level[] {
  const levels: Level[] = [{ missing: 0, open: [] }];
  const active = [levels[0]];
  for (const { text } of tokens) {
    if (text === "{") {
      levels.push({ missing: 0, open: [] });
      active.push(levels.at(-1)!);
    } else if (text === "}") active.pop();
    else if (isOpener(text)) active.at(-1)!.missing++;
    else if (isCloser(text)) active.at(-1)!.missing--;
  }
  return levels;
}

const SEMICOLONS_IN_HEAD = new Map([
  ["for", 2],
  ["if", 1],
  ["constexpr", 1],
  ["switch", 1],
  ["while", 0],
]);

function repairParentheses(tokens: readonly Token[], layout: Layout, repairs: Problem[]): Token[] {
  const levels = countLevels(tokens);
  const active = [levels[0]];
  const repaired: Token[] = [];
  const closeInnermost = (level: Level): void => {
    const { token } = level.open.pop()!;
    repaired.push(inserted(closerOf(token.text), repaired.at(-1)!));
    repairs.push(repairNote(token));
    level.missing--;
  };
  const closeStatement = (level: Level): void => {
    if (level.open.length === 0) return;
    while (level.open.length > 0) closeInnermost(level);
    repaired.push(inserted(";", repaired.at(-1)!));
  };

  let nextLevel = 1;
  let lineIndent = 0;
  tokens.forEach((token, index) => {
    const { text } = token;
    const level = active.at(-1)!;
    const previous = tokens[index - 1];
    const indent = layout.indent(token, previous);
    if (indent >= 0) lineIndent = indent;
    const outermost = level.open[0];
    if (text === "}") {
      closeStatement(level);
      active.pop();
    } else if (outermost && level.missing > 0) {
      const allowed = SEMICOLONS_IN_HEAD.get(outermost.keyword);
      const endsHead = text === "{" && opensBody(tokens, index, layout, allowed !== undefined || active.length === 1);
      const endsStatement = text === ";" && outermost.semicolons++ >= (allowed ?? 0);
      if (endsHead || endsStatement) while (level.open.length > 0) closeInnermost(level);
      else if (STATEMENT_WORDS.has(text) || (indent >= 0 && indent <= outermost.indent && !isCloser(text) && text !== "{")) {
        closeStatement(level);
      }
    }

    if (text === "{") active.push(levels[nextLevel++]);
    else if (isOpener(text)) level.open.push({ token, indent: lineIndent, keyword: previous?.text ?? "", semicolons: 0 });
    else if (text === ")" || text === "]") {
      const closes = (depth: number): boolean => level.open.length >= depth && closerOf(level.open.at(-depth)!.token.text) === text;
      if (!closes(1) && closes(2)) closeInnermost(level);
      if (!closes(1)) {
        repairs.push(repairNote(token));
        level.missing++;
        return;
      }
      level.open.pop();
    }
    repaired.push(token);
  });
  closeStatement(levels[0]);
  return repaired;
}

/** Whether a `{` within unclosed parentheses is the body of their statement or function, rather than a lambda's or a list. */
function opensBody(tokens: readonly Token[], index: number, layout: Layout, headHasBody: boolean): boolean {
  if (!headHasBody || layout.indent(tokens[index + 1], tokens[index]) < 0) return false;
  for (let before = index - 1; before > 0 && !";{}".includes(tokens[before].text); before--) {
    if (tokens[before].text === "[" && "(,=".includes(tokens[before - 1].text)) return false;
  }
  return true;
}
