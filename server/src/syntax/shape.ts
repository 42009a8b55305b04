// Rewrites the tokens of one expression or declaration into its shape, the text that tree-sitter parses. Every name is `x`, every
// type specifier `int`, every pair of braces `{}`, and operators that bind alike are spelt alike. That leaves the grammar none of
// the guesses that it gets wrong, and since programs repeat few shapes, most are found in the cache.
import { LIMITS } from "../base/limits";
import { fail } from "./failure";
import type { Scanner } from "./tokens/scanner";
import type { Range, TokenStream } from "./tokens/stream";
import { ASSIGNMENTS, LITERAL_WORDS, QUALIFIERS, QUERY_WORDS, SPECIFIERS, TYPE_WORDS } from "./tokens/words";

export type WordKind =
  | "token"
  /** The grammar needs it, and the source lacks it. */
  | "added"
  | "name"
  | "type"
  | "literal"
  /** Braces, or the parentheses of an initialiser. */
  | "group"
  /** An initialiser, bit width or array length within a declarator. */
  | "expression"
  | "cast"
  /** `T{...}` */
  | "construct"
  | "parenthesized"
  | "fold"
  | "lambda"
  /** `sizeof(...)` and its like. */
  | "query"
  | "new"
  | "throw"
  | "requires"
  | "postfix";

/** One word of a shape, and the tokens that it stands for. */
export interface Word extends Range {
  readonly kind: WordKind;
}

export abstract class Shape {
  readonly words: Word[] = [];
  text: string = "";
  /** Its tree could be too deep to build. */
  tooLong: boolean = false;
  protected readonly stream: TokenStream;
  private wordsSinceComma: number = 0;

  constructor(protected readonly scanner: Scanner) {
    this.stream = scanner.stream;
  }

  add(text: string, position: number): this {
    this.push(text, "added", position, position);
    return this;
  }

  addTokens(start: number, end: number): this {
    let index = start;
    while (index < end) {
      if (this.stream.tokens[index].kind === "other") fail(`'${this.stream.texts[index].slice(0, 40)}' has no meaning in C++`);
      index = this.rewrite(index, end);
    }
    if (index > end) fail();
    return this;
  }

  /** Adds at most one word for the tokens at `index`, and returns the index after them. */
  protected abstract rewrite(index: number, end: number): number;

  protected push(text: string, kind: WordKind, start: number, end: number): number {
    if (end === start && kind !== "added" && kind !== "type") fail();
    this.wordsSinceComma = text === "," ? 0 : this.wordsSinceComma + 1;
    if (this.wordsSinceComma > 8 * LIMITS.nestingDepth) this.tooLong = true;
    this.text = this.words.length === 0 ? text : `${this.text} ${text}`;
    this.words.push({ kind, start, end });
    return end;
  }
}

export class DeclarationShape extends Shape {
  /** `static`, `constexpr` and the like, which are left out of the text. */
  readonly specifiers: string[] = [];
  private readonly openParentheses: number[] = [];
  private afterParameters: boolean = false;

  /** With `initializing`, the parentheses of `x(a)` initialise a variable; without, they hold a function's parameters. */
  constructor(
    scanner: Scanner,
    private readonly initializing: boolean = false,
  ) {
    super(scanner);
  }

  addType({ start, end }: Range): this {
    this.push("int", "type", start, end);
    return this;
  }

  protected rewrite(index: number, end: number): number {
    const { stream, scanner } = this;
    const text = stream.texts[index];
    if (stream.tokens[index].kind === "identifier" || text === "::" || text === "~") return this.rewriteWord(index);
    const outermost = this.openParentheses.length === 0;
    switch (text) {
      case "{":
        return this.push("{}", "group", index, stream.after(index));
      case "(":
        if (this.initializing && outermost && this.words.at(-1)?.kind === "name")
          return this.push("{}", "group", index, stream.after(index));
        this.openParentheses.push(index);
        break;
      case ")":
        this.openParentheses.pop();
        this.afterParameters = true;
        break;
      case "[": {
        const inside = stream.inside(index);
        const bindsNames = stream.text(index - 1) === "auto" || stream.text(index - 2) === "auto" || QUALIFIERS.has(stream.text(index - 1));
        if (inside.start === inside.end || (bindsNames && outermost)) break;
        this.push("[", "token", index, inside.start);
        return this.push("x", "expression", inside.start, inside.end);
      }
      case ",":
        if (outermost) this.afterParameters = false;
        if (stream.text(index + 1) === "..." && stream.text(index + 2) === ")") return index + 2;
        break;
      case "...":
        return index + 1;
      case ":":
      case "=": {
        // The grammar lacks some forms of default argument, so a parameter's is left out.
        if (!outermost) return text === "=" ? scanner.find(",", index, stream.inside(this.openParentheses.at(-1)!).end) : fail();
        // The width of a bit field, which need have no name, is parsed as an initialiser.
        if (text === ":" && this.words.at(-1)?.kind !== "name") this.add("x", index);
        this.push("=", "token", index, index + 1);
        return this.push("x", "expression", index + 1, scanner.find(",", index + 1, end));
      }
      case "]":
      case "*":
      case "&":
      case "&&":
      case "->":
        break;
      default:
        fail();
    }
    return this.push(text, "token", index, index + 1);
  }

  private rewriteWord(index: number): number {
    const { stream, scanner } = this;
    const text = stream.texts[index];
    const afterOperand = stream.text(index + 1) === "(" ? stream.after(index + 1) : index + 1;
    if (SPECIFIERS.has(text)) {
      this.specifiers.push(text);
      return text === "explicit" ? afterOperand : index + 1;
    }
    if (QUALIFIERS.has(text)) return this.push("const", "token", index, index + 1);
    if (TYPE_WORDS.has(text)) return this.push("int", "type", index, Math.max(scanner.typeSpecifierEnd(index), index + 1));
    if (text === "noexcept" || text === "throw" || (QUERY_WORDS.has(text) && text.includes("asm"))) return afterOperand;
    if ((text === "final" || text === "override") && this.afterParameters && this.openParentheses.length === 0) return index + 1;
    const end = scanner.nameEnd(index, true);
    if (stream.text(end) === "auto") return this.push("int", "type", index, end + 1);
    if (stream.text(end) === "::" && stream.text(end + 1) === "*") return this.push("*", "token", index, end + 2);
    return this.push("x", "name", index, end);
  }
}

const PREFIX_OPERATORS = new Set(["+", "-", "!", "~", "*", "&", "++", "--", "sizeof"]);
/** Each operator, and the one that stands for its level of precedence. */
const INFIX_OPERATORS = new Map<string, string>([
  ...[...ASSIGNMENTS].map((operator): [string, string] => [operator, "="]),
  ...["|| ||", "&& &&", "| |", "^ ^", "& &", "== == !=", "<= < > <= >=", "<=> <=>", "<< <<", "+ + -", "% * / % .* ->*", "? ?", ": :", ", ,"]
    .map((level) => level.split(" "))
    .flatMap(([word, ...operators]) => operators.map((operator): [string, string] => [operator, word])),
]);

export class OperatorShape extends Shape {
  /** The infix operators outside brackets. `level` is the one that stands for their precedence. */
  readonly operators: (Range & { level: string })[] = [];
  private operandExpected: boolean = true;
  private depth: number = 0;

  protected rewrite(index: number, end: number): number {
    return this.operandExpected ? this.rewriteOperand(index, end) : this.rewriteOperator(index, end);
  }

  private operand(kind: WordKind, start: number, end: number): number {
    this.operandExpected = false;
    return this.push("x", kind, start, end);
  }

  /** The grammar lets only a dereference stand on the left of an assignment, so that is what every prefix looks like. */
  private prefix(kind: WordKind, start: number, end: number): number {
    return this.push("*", kind, start, end);
  }

  private rewriteOperand(index: number, end: number): number {
    const { stream, scanner } = this;
    const text = stream.texts[index];
    if (stream.isIdentifier(index)) return this.rewriteName("name", index, scanner.nameEnd(index), end);
    if (stream.isLiteral(index) || LITERAL_WORDS.has(text)) {
      let last = index;
      while (last + 1 < end && stream.tokens[last].kind === "string" && stream.tokens[last + 1].kind === "string") last++;
      return this.operand("literal", index, last + 1);
    }
    if (QUERY_WORDS.has(text)) {
      const open = stream.text(index + 1) === "..." ? index + 2 : index + 1;
      if (stream.text(open) === "(") return this.operand("query", index, stream.after(open));
    }
    if (PREFIX_OPERATORS.has(text)) return this.prefix("token", index, index + 1);
    if (TYPE_WORDS.has(text)) return this.rewriteName("type", index, scanner.typeSpecifierEnd(index), end);
    switch (text) {
      case "(":
        if (this.isCast(index, end)) return this.prefix("cast", index, stream.after(index));
        return this.operand(
          scanner.foldEllipsis(stream.inside(index)) < stream.inside(index).end ? "fold" : "parenthesized",
          index,
          stream.after(index),
        );
      case "{":
        return this.operand("group", index, stream.after(index));
      case "[":
        return this.operand("lambda", index, stream.after(scanner.lambdaBody(index, end) ?? fail()));
      case ")":
      case ":":
        // An empty list of arguments, or GNU's `a ?: b`.
        return this.rewriteOperator(index, end);
      case "new":
        return this.operand("new", index, scanner.newExpression(index).end);
      case "delete":
        return this.prefix("token", index, stream.text(index + 1) === "[" ? stream.after(index + 1) : index + 1);
      case "requires":
        return this.operand("requires", index, scanner.requiresExpressionEnd(index));
      case "throw": {
        let last = index + 1;
        while (last < end && ![",", ")", "]", ":"].includes(stream.texts[last])) last = scanner.next(last);
        return this.operand("throw", index, last);
      }
      case "::":
        if (stream.text(index + 1) === "new" || stream.text(index + 1) === "delete") return index + 1;
    }
    return this.rewriteName("name", index, scanner.nameEnd(index), end);
  }

  private rewriteName(kind: "name" | "type", start: number, nameEnd: number, end: number): number {
    if (nameEnd === start) fail();
    const constructs = nameEnd < end && this.stream.texts[nameEnd] === "{";
    return constructs ? this.operand("construct", start, this.stream.after(nameEnd)) : this.operand(kind, start, nameEnd);
  }

  private rewriteOperator(index: number, end: number): number {
    const { stream, scanner } = this;
    const text = stream.texts[index];
    switch (text) {
      case ".":
      case "->": {
        this.push(".", "token", index, index + 1);
        const start = stream.text(index + 1) === "template" ? index + 2 : index + 1;
        return this.operand("name", start, scanner.nameEnd(start, true));
      }
      case "++":
      case "--":
        // The grammar binds a postfix operator no tighter than a prefix one; a member access it does.
        return this.push(".x", "postfix", index, index + 1);
      case "...":
        return index + 1 < end && [",", ")"].includes(stream.texts[index + 1]) ? index + 1 : fail();
      case "(":
      case "[":
      case ")":
      case "]":
        this.operandExpected = text === "(" || text === "[";
        this.depth += this.operandExpected ? 1 : -1;
        return this.push(text, "token", index, index + 1);
    }
    this.operandExpected = true;
    const [level, next] = stream.shifts.has(index) ? ["<<", index + 2] : [INFIX_OPERATORS.get(text) ?? fail(), index + 1];
    if (this.depth === 0) this.operators.push({ level, start: index, end: next });
    return this.push(level, "token", index, next);
  }

  private isCast(open: number, end: number): boolean {
    const { stream, scanner } = this;
    // `(A)(B)(C)x` is a chain of casts if the last one is a cast.
    for (let count = 0; stream.text(open) === "(" && count < LIMITS.nestingDepth; count++) {
      const inside = stream.inside(open);
      open = inside.end + 1;
      if (open >= end || !scanner.mayBeType(inside)) return false;
      if (scanner.cannotBeExpression(inside)) return true;
      const next = stream.texts[open];
      if (next === "++" || next === "--") return open + 1 < end && stream.isIdentifier(open + 1);
      if (stream.tokens[open].kind === "identifier" || stream.isLiteral(open) || ["!", "~", "{", "::"].includes(next)) return true;
    }
    return false;
  }
}
