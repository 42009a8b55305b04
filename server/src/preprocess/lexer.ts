import type { Checkpoint } from "../base/cancellation";
import type { DirectiveComment } from "../base/comment";
import type { Problem } from "../base/problem";
import type { TextRange } from "../base/offsets";
import { isLineEnd, isSpace, Scanner } from "./scanner";
import { CONTINUATION, SplicedText } from "./splice";
import { OPERATOR_WORDS, type PpToken, SPACE_BEFORE, spanOf, TYPED_AS_WORD } from "./token";
import type { SourceText } from "./unit";

export interface Directive {
  readonly kind: "directive";
  /** `define` for `#define`; empty for a lone `#`. */
  readonly name: string;
  readonly operands: readonly PpToken[];
  readonly span: TextRange;
}

export type Item =
  | Directive
  | { readonly kind: "text"; readonly tokens: readonly PpToken[] }
  | { readonly kind: "comment"; readonly comment: DirectiveComment }
  | { readonly kind: "problem"; readonly problem: Problem };

export interface LexedFile {
  readonly items: readonly Item[];
  readonly tokenCount: number;
}

/** A directive, a kept comment or a line continuation counts as this many tokens, for the memory that it takes. */
const TOKENS_PER_ITEM = 8;
const LINE_END = /[\r\n]/g;
const DIRECTIVE_COMMENT = /[/*!\s]*pipelens/y;
const HEADER_NAME = /"[^"\r\n]*"|<[^>\r\n]*>/y;
export const INCLUDE_DIRECTIVES: ReadonlySet<string> = new Set(["include", "include_next", "import"]);

/** Splits a file into directives and stretches of text. It stops once `tokenCount` is past `allowance`. */
export function lex(source: SourceText, checkpoint: Checkpoint, allowance = Infinity): LexedFile {
  let continuations = 0;
  for (CONTINUATION.lastIndex = 0; CONTINUATION.test(source.text);) {
    if (++continuations * TOKENS_PER_ITEM > allowance) return { items: [], tokenCount: Infinity };
  }
  return new Lexer(source).run(checkpoint, allowance);
}

class Lexer {
  private readonly file: string;
  private readonly spliced: SplicedText;
  private readonly scanner: Scanner;
  private readonly items: Item[] = [];
  private text: PpToken[] = [];
  /** The tokens so far of the directive on this line, `#` first. */
  private directive: PpToken[] | undefined;
  private previous: PpToken | undefined;
  private lineHasToken = false;
  private commentsAwaitingCode: DirectiveComment[] = [];
  private lastLine: TextRange | undefined;

  constructor(source: SourceText) {
    this.file = source.path;
    this.spliced = new SplicedText(source.text);
    this.scanner = new Scanner(this.spliced.text);
  }

  run(checkpoint: Checkpoint, allowance: number): LexedFile {
    const input = this.spliced.text;
    let tokenCount = 0;
    let flags = SPACE_BEFORE;
    let at = 0;
    while (at < input.length && tokenCount + this.items.length * TOKENS_PER_ITEM <= allowance) {
      const code = input.charCodeAt(at);
      if (isLineEnd(code)) {
        this.endLine();
        at++;
      } else if (isSpace(code)) {
        at++;
      } else if (code === 47 && (input[at + 1] === "/" || input[at + 1] === "*")) {
        at = this.comment(at);
      } else {
        if ((++tokenCount & 0x3fff) === 0) checkpoint();
        at = this.token(at, flags);
        flags = 0;
        continue;
      }
      flags = SPACE_BEFORE;
    }
    this.endLine();
    this.endText();
    return { items: this.items, tokenCount: tokenCount + this.items.length * TOKENS_PER_ITEM };
  }

  private token(at: number, flags: number): number {
    const { scanner, spliced, directive } = this;
    scanner.scan(at);
    let { kind, text, end } = scanner;
    if (directive?.length === 2 && INCLUDE_DIRECTIVES.has(directive[1].text)) {
      // In a header's name, a backslash or `//` is nothing special.
      HEADER_NAME.lastIndex = at;
      const name = HEADER_NAME.exec(spliced.text)?.[0];
      if (name !== undefined) [kind, text, end] = ["string", name, at + name.length];
    }
    const start = spliced.toOriginal(at);
    const originalEnd = spliced.toOriginalEnd(end);
    if (kind === "identifier") {
      const operator = text.length <= 6 ? OPERATOR_WORDS.get(text) : undefined;
      if (operator !== undefined) [kind, text, flags] = ["punctuator", operator, flags | TYPED_AS_WORD];
    } else if (scanner.isRawString && originalEnd - start !== text.length) {
      // Continuations are kept between the parentheses of a raw string.
      const typed = spliced.original.slice(start, originalEnd);
      text = text.slice(0, text.indexOf("(")) + typed.slice(typed.indexOf("("), typed.lastIndexOf(")")) + text.slice(text.lastIndexOf(")"));
    }
    const token: PpToken = { kind, text, file: this.file, start, end: originalEnd, flags };
    if (this.commentsAwaitingCode.length > 0) {
      for (const comment of this.commentsAwaitingCode) comment.appliesTo = this.lineAround(start);
      this.commentsAwaitingCode = [];
    }
    if (directive) directive.push(token);
    else if (!this.lineHasToken && text === "#") this.directive = [token];
    else this.text.push(token);
    this.lineHasToken = true;
    this.previous = token;
    return end;
  }

  private comment(at: number): number {
    const input = this.spliced.text;
    const isBlock = input[at + 1] === "*";
    LINE_END.lastIndex = at;
    const closing = isBlock ? input.indexOf("*/", at + 2) : LINE_END.test(input) ? LINE_END.lastIndex - 1 : input.length;
    if (closing < 0) {
      const message = "This comment is never closed, so the rest of the file was skipped.";
      this.add({ kind: "problem", problem: { kind: "syntax", message, span: this.span(at, at + 2), hidesDesign: true } });
      return input.length;
    }
    const end = isBlock ? closing + 2 : closing;
    const body = input.slice(at + 2, closing);
    DIRECTIVE_COMMENT.lastIndex = 0;
    if (DIRECTIVE_COMMENT.test(body)) {
      const span = this.span(at, end);
      const trailed = this.lineHasToken ? this.previous : undefined;
      const text = body.slice(body.indexOf("pipelens")).trim();
      const comment: DirectiveComment = { text, span, appliesTo: this.lineAround(trailed ? trailed.end - 1 : span.start) };
      if (!trailed) this.commentsAwaitingCode.push(comment);
      this.add({ kind: "comment", comment });
    }
    return end;
  }

  private span(start: number, end: number): TextRange {
    return { file: this.file, start: this.spliced.toOriginal(start), end: this.spliced.toOriginalEnd(end) };
  }

  private lineAround(offset: number): TextRange {
    if (this.lastLine && this.lastLine.start <= offset && offset < this.lastLine.end) return this.lastLine;
    const text = this.spliced.original;
    let start = offset;
    let end = offset;
    while (start > 0 && !isLineEnd(text.charCodeAt(start - 1))) start--;
    while (end < text.length && !isLineEnd(text.charCodeAt(end))) end++;
    return (this.lastLine = { file: this.file, start, end });
  }

  private endLine(): void {
    this.lineHasToken = false;
    const tokens = this.directive;
    if (!tokens) return;
    this.directive = undefined;
    this.add({ kind: "directive", name: tokens[1]?.text ?? "", operands: tokens.slice(2), span: spanOf(tokens[0], tokens.at(-1)) });
  }

  private add(item: Item): void {
    this.endText();
    this.items.push(item);
  }

  private endText(): void {
    if (this.text.length === 0) return;
    this.items.push({ kind: "text", tokens: this.text });
    this.text = [];
  }
}
