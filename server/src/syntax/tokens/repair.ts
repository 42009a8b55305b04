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

/** For a closer, `opener` is the bracket that was supplied for it, if any. */
function repairNote(token: Token, opener?: string): Problem {
  const supplied = isOpener(token.text) ? closerOf(token.text) : opener;
  const fault = `This '${token.text}' ${isOpener(token.text) ? "is never closed" : "closes nothing"}`;
  return note(token, supplied ? `${fault}. PipeLens read on as if the '${supplied}' were there.` : `${fault}, and was skipped.`);
}

function note({ file, start, end }: Token, message: string): Problem {
  return { kind: "syntax", message, span: { file, start, end }, hidesDesign: true };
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
  const openerBefore = new Set<number>();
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
    if (top && token.text === "catch" && tokens[index - 1].text !== "}") top.dedent ??= index;

    if (token.text === "{") {
      const isNamespace = tokens.slice(statementStart, statementStart + 2).some(({ text }) => text === "namespace" || text === "extern");
      open.push({ index, indent: statementIndent, isNamespace, openParentheses: 0 });
    } else if (token.text === "}") {
      while (missing > 0 && indent >= 0 && open.length > 1 && indent < open.at(-1)!.indent - 1) closeInnermost(index);
      top = open.at(-1);
      const isStray = missing < 0 && top && (tokens[index + 1]?.text === ")" ? top.openParentheses > 0 : indent > top.indent);
      if (!top || isStray) {
        const body = repairs.length < REPORTED_REPAIRS ? unopenedBody(tokens, index, top?.index ?? -1, layout) : undefined;
        if (body === undefined) skipped.add(index);
        else openerBefore.add(body);
        repairs.push(repairNote(token, body === undefined ? undefined : "{"));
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
    if (openerBefore.has(index)) repaired.push(inserted("{", tokens[index - 1]));
    if (index < tokens.length && !skipped.has(index)) repaired.push(tokens[index]);
  }
  return repaired;
}

const ENDS_OF_HEADS = new Set([")", "]", "const", "mutable", "noexcept", "else", "try", "do"]);

/** Where the `{` of a `}` that starts a line is missing: after the head that is indented as it is. */
function unopenedBody(tokens: readonly Token[], closer: number, outerBrace: number, layout: Layout): number | undefined {
  const closerIndent = layout.indent(tokens[closer], tokens[closer - 1]);
  let body: number | undefined;
  let depth = 0;
  for (let index = closer - 1; index > outerBrace && closerIndent >= 0; index--) {
    const { text } = tokens[index];
    depth += text === "}" ? 1 : text === "{" ? -1 : 0;
    const indent = depth === 0 ? layout.indent(tokens[index], tokens[index - 1]) : -1;
    if (indent >= 0 && indent <= closerIndent && text !== "]" && text !== ")") return body;
    if (indent > closerIndent && ENDS_OF_HEADS.has(tokens[index - 1]?.text)) body = index;
  }
  return undefined;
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
      const endsHead = (text === "{" || text === "const") && opensBody(tokens, text === "{" ? index : index + 1, layout);
      const endsStatement = text === ";" && outermost.semicolons++ >= (allowed ?? 0);
      if (endsHead || endsStatement) while (level.open.length > 0) closeInnermost(level);
      else if (text === "{" && level.open.at(-1)!.keyword === "]" && level.open.at(-1)!.token.text === "(") closeInnermost(level);
      else if (STATEMENT_WORDS.has(text) || (indent >= 0 && indent <= outermost.indent && !isCloser(text) && text !== "{")) {
        closeStatement(level);
      }
    }

    if (level.missing < 0 && level.open.length === 0 && previous && lacksOpener(tokens, index)) {
      const opener = inserted("(", previous);
      repaired.push(opener);
      level.open.push({ token: opener, indent: lineIndent, keyword: previous.text, semicolons: 0 });
      level.missing++;
      repairs.push(note(previous, `A '(' is missing after '${previous.text}'. PipeLens read on as if it were there.`));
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

/** As in `while x) {` and `int main) {`. */
function lacksOpener(tokens: readonly Token[], index: number): boolean {
  const { text } = tokens[index];
  const previous = tokens[index - 1].text;
  if (text === ")") return ["{", "const"].includes(tokens[index + 1]?.text);
  return text !== "(" && text !== "constexpr" && previous !== "constexpr" && (SEMICOLONS_IN_HEAD.has(previous) || previous === "catch");
}

/** Whether a `{` within unclosed parentheses is the body of their statement or function, rather than a lambda's or a list. */
function opensBody(tokens: readonly Token[], index: number, layout: Layout): boolean {
  if (tokens[index]?.text !== "{" || layout.indent(tokens[index + 1], tokens[index]) < 0) return false;
  for (let before = index - 1; before > 0 && !";{}".includes(tokens[before].text); before--) {
    if (tokens[before].text === "[" && "(,=".includes(tokens[before - 1].text)) return false;
  }
  return true;
}
