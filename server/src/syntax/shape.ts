// Rewrites the tokens of one statement or declaration into its shape, the text that tree-sitter parses: every name is `x`, every
// type specifier `int`, every literal `1` and every pair of braces `{}`. That leaves the grammar none of the guesses that it gets
// wrong, and since programs repeat few shapes, most are found in the cache.
import { LIMITS } from "../base/limits";
import { fail, failTooDeep } from "./failure";
import type { Scanner } from "./tokens/scanner";
import type { Range, TokenStream } from "./tokens/stream";
import { CLASS_KEYS, LITERAL_WORDS, POINTER_OPERATORS, QUERY_WORDS, SPECIFIERS, TYPE_WORDS } from "./tokens/words";

export type WordKind =
  | "token" | "name" | "type" | "literal" | "group" | "cast" | "parenthesized" | "fold" | "lambda" | "query" | "new" | "throw"
  | "requires" | "postfix" | "added";

/** One word of a shape, and the tokens that it stands for. */
export interface Word extends Range {
  readonly kind: WordKind;
}

/**
 * What the tokens are taken for. `declarators` and `variables` differ in `x(a)`: a function in the first, an initialised variable in
 * the second.
 */
export type Reading = "expression" | "declarators" | "variables";

const REWRITTEN = new Map([["<", "<="], [">", ">="], [".*", "%"], ["->*", "%"]]);
const KEYWORDS_BEFORE_PARENTHESES = new Set(["if", "for", "while", "switch", "catch", "const"]);

export class Shape {
  readonly words: Word[] = [];
  /** `static`, `constexpr` and the like, which are left out of the text. */
  readonly specifiers: string[] = [];
  text: string = "";
  private readonly stream: TokenStream;
  private operandExpected: boolean = true;
  private depth: number = 0;
  /** The depth of the `=` or `[` that began the expression being read; -1 if all is one, undefined within a declarator. */
  private expressionDepth: number | undefined;
  private afterParameters: boolean = false;
  private wordsSinceComma: number = 0;

  constructor(private readonly scanner: Scanner) {
    this.stream = scanner.stream;
  }

  /** Adds a word that the grammar needs and the source lacks. */
  add(text: string, position: number): this {
    this.push(text, "added", position, position, text !== "x" && text !== "int");
    return this;
  }

  addWord(text: string, kind: WordKind, { start, end }: Range): this {
    this.push(text, kind, start, end, false);
    return this;
  }

  addTokens(start: number, end: number, reading: Reading): this {
    this.expressionDepth = reading === "expression" ? -1 : undefined;
    let index = start;
    while (index < end) index = this.rewrite(index, end, reading);
    if (index > end) fail();
    return this;
  }

  private push(text: string, kind: WordKind, start: number, end: number, operandExpected: boolean): number {
    this.wordsSinceComma = text === "," ? 0 : this.wordsSinceComma + 1;
    if (this.wordsSinceComma > 16 * LIMITS.nestingDepth) failTooDeep();
    this.text = this.words.length === 0 ? text : `${this.text} ${text}`;
    this.words.push({ kind, start, end });
    this.operandExpected = operandExpected;
    return end;
  }

  private operand(kind: WordKind, start: number, end: number): number {
    return this.push(kind === "literal" ? "1" : "x", kind, start, end, false);
  }

  private get inDeclarator(): boolean {
    return this.expressionDepth === undefined;
  }

  private rewrite(index: number, end: number, reading: Reading): number {
    const { stream } = this;
    switch (stream.tokens[index].kind) {
      case "identifier":
        return stream.isIdentifier(index) ? this.rewriteName(index) : this.rewriteKeyword(index, end);
      case "punctuator":
        return this.rewritePunctuator(index, end, reading);
      case "string": {
        let last = index;
        while (last + 1 < end && stream.tokens[last + 1].kind === "string") last++;
        return this.operand("literal", index, last + 1);
      }
      case "number":
      case "character":
        return this.operand("literal", index, index + 1);
      default:
        return fail(`'${stream.texts[index]}' has no meaning in C++`);
    }
  }

  private rewriteName(start: number): number {
    const { stream } = this;
    const text = stream.texts[start];
    if ((text === "final" || text === "override") && this.inDeclarator && this.depth === 0) {
      const endsClassHead = this.words.length === 2 && CLASS_KEYS.has(stream.text(this.words[0].start));
      if (this.afterParameters || (endsClassHead && [":", "{"].includes(stream.text(start + 1)))) return start + 1;
    }
    const end = this.scanner.nameEnd(start, true);
    if (end === start) fail();
    if (stream.text(end) === "auto") return this.push("int", "type", start, end + 1, false);
    if (stream.text(end) === "::" && stream.text(end + 1) === "*") return this.push("*", "token", start, end + 2, true);
    return this.operand("name", start, end);
  }

  private rewriteKeyword(index: number, end: number): number {
    const { stream, scanner } = this;
    const text = stream.texts[index];
    const hasParentheses = stream.text(index + 1) === "(";
    if (SPECIFIERS.has(text)) {
      this.specifiers.push(text);
      return text === "explicit" && hasParentheses ? stream.after(index + 1) : index + 1;
    }
    if (TYPE_WORDS.has(text) && text !== "const") {
      const typeEnd = scanner.typeSpecifierEnd(index);
      if (typeEnd === index) fail();
      return this.push("int", "type", index, typeEnd, false);
    }
    if (LITERAL_WORDS.has(text)) return this.operand("literal", index, index + 1);
    if (this.inDeclarator && (text === "noexcept" || text === "throw" || text.includes("asm"))) {
      return hasParentheses ? stream.after(index + 1) : index + 1;
    }
    if (QUERY_WORDS.has(text)) {
      const open = stream.text(index + 1) === "..." ? index + 2 : index + 1;
      if (stream.text(open) === "(") return this.operand("query", index, stream.after(open));
    }
    switch (text) {
      case "new":
        return this.operand("new", index, scanner.newExpression(index).end);
      case "requires":
        return this.operand("requires", index, scanner.requiresExpressionEnd(index));
      case "throw": {
        let last = index + 1;
        while (last < end && ![",", ")", "]", ":"].includes(stream.texts[last])) last = scanner.next(last);
        return this.operand("throw", index, last);
      }
      case "template":
        return [".", "->"].includes(stream.text(index - 1)) ? index + 1 : fail();
      case "default":
      case "delete":
        if (index + 1 === end && stream.text(index - 1) === "=") return this.operand("literal", index, end);
        if (stream.text(index + 1) === "[") return this.push(text, "token", index, stream.after(index + 1), true);
    }
    if (scanner.nameEnd(index) > index) return this.rewriteName(index);
    return this.push(text, "token", index, index + 1, !KEYWORDS_BEFORE_PARENTHESES.has(text));
  }

  private rewritePunctuator(index: number, end: number, reading: Reading): number {
    const { stream } = this;
    const text = stream.texts[index];
    switch (text) {
      case "{":
        return this.push("{}", "group", index, stream.after(index), false);
      case "(": {
        const initializes = reading === "variables" && this.inDeclarator && this.depth === 0 && this.words.at(-1)?.kind === "name";
        if (initializes) return this.push("{}", "group", index, stream.after(index), false);
        if (this.operandExpected && (!this.inDeclarator || this.depth > 0)) return this.rewriteParentheses(index);
        this.depth++;
        break;
      }
      case "[": {
        const body = this.operandExpected && !this.inDeclarator ? this.scanner.lambdaBody(index, end) : undefined;
        if (body !== undefined) return this.operand("lambda", index, stream.after(body));
        this.expressionDepth ??= this.depth + 1;
        this.depth++;
        break;
      }
      case ")":
      case "]":
        if (this.expressionDepth === this.depth) this.expressionDepth = undefined;
        if (--this.depth === 0 && text === ")" && this.inDeclarator) this.afterParameters = true;
        return this.push(text, "token", index, index + 1, false);
      case ",":
        if (this.expressionDepth === this.depth) this.expressionDepth = undefined;
        if (stream.text(index + 1) === "..." && stream.text(index + 2) === ")") return index + 2;
        break;
      case ":":
        if (!this.inDeclarator || this.depth > 0) break;
        // The width of a bit field is parsed as an initialiser.
        if (this.words.length === 1) this.add("x", index);
        this.expressionDepth = 0;
        return this.push("=", "token", index, index + 1, true);
      case "=":
        this.expressionDepth ??= this.depth;
        break;
      case "...":
        return index + 1;
      case "::":
        return stream.text(index + 1) === "new" || stream.text(index + 1) === "delete" ? index + 1 : this.rewriteName(index);
      case "~":
        if (this.inDeclarator || [".", "->"].includes(stream.text(index - 1))) return this.rewriteName(index);
        break;
      case "++":
      case "--":
        // The grammar binds a postfix operator no tighter than a prefix one; a member access it does.
        if (!this.operandExpected) return this.push(".x", "postfix", index, index + 1, false);
        break;
      case ">":
        if (stream.shifts.has(index)) return this.push(">>", "token", index, index + 2, true);
    }
    return this.push(REWRITTEN.get(text) ?? text, "token", index, index + 1, true);
  }

  /** Parentheses where an operand is due: a cast, a fold or a subexpression. */
  private rewriteParentheses(open: number): number {
    const { stream } = this;
    const end = stream.after(open);
    if (!this.inDeclarator) {
      if (this.isCast(open)) return this.push("(int)", "cast", open, end, true);
      if (this.scanner.foldEllipsis(stream.inside(open)) < end - 1) return this.operand("fold", open, end);
      if (!POINTER_OPERATORS.has(stream.text(open + 1))) return this.operand("parenthesized", open, end);
    }
    this.depth++;
    return this.push("(", "token", open, open + 1, true);
  }

  private isCast(open: number): boolean {
    const { stream, scanner } = this;
    // `(A)(B)(C)x` is a chain of casts if the last one is a cast.
    for (let count = 0; stream.text(open) === "(" && count < LIMITS.nestingDepth; count++) {
      const inside = stream.inside(open);
      if (!scanner.mayBeType(inside)) return false;
      if (scanner.cannotBeExpression(inside)) return true;
      open = inside.end + 1;
      const next = stream.text(open);
      if (next === "++" || next === "--") return stream.isIdentifier(open + 1);
      if (stream.tokens[open]?.kind === "identifier" || stream.isLiteral(open) || ["!", "~", "{", "::"].includes(next)) return true;
    }
    return false;
  }
}
