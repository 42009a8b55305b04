import { type Checkpoint, NEVER_CANCELLED } from "../../base/cancellation";
import { LIMITS, limitReached } from "../../base/limits";
import type { Problem } from "../../base/problem";
import type { Span } from "../../base/span";
import type { Token } from "../../preprocess/unit";
import type { Layout } from "./layout";
import { repairBrackets } from "./repair";
import { closerOf, IGNORED_WORDS, isCloser, isOpener, KEYWORDS } from "./words";

/** Tokens `start` up to, but without, `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** The tokens of one `[[...]]`, `__attribute__((...))`, `alignas(...)` or pragma. */
export type Annotation = readonly Token[];

const CHECKPOINT_TOKENS = 2 ** 15;
const STORAGE_WORDS = new Set(["static", "extern", "inline"]);
const ANNOTATION_WORDS = new Set(["__attribute__", "__attribute", "__declspec", "alignas", "_Alignas"]);

/** Tokens whose brackets balance, with attributes and pragmas set aside, and each `>>` split in two. */
export class TokenStream {
  readonly tokens: Token[];
  readonly texts: string[];
  length: number = 0;
  /** By the index of the token that follows them. */
  readonly annotations = new Map<number, Annotation[]>();
  /** The first halves of `>>`. */
  readonly shifts = new Set<number>();
  private readonly partners: Int32Array;

  constructor(
    input: readonly Token[],
    readonly layout: Layout,
    problems: Problem[],
    checkpoint: Checkpoint,
    private readonly isAnnotation: boolean = false,
  ) {
    let partners = matchBrackets(input);
    if (!partners) {
      const repairs: Problem[] = [];
      input = repairBrackets(input, layout, repairs);
      for (const repair of repairs) problems.push({ ...repair, unbalanced: true });
      partners = matchBrackets(input)!;
    }
    // Growing an array of a million tokens step by step costs more than all the rest.
    this.tokens = new Array<Token>(input.length);
    this.texts = new Array<string>(input.length);
    this.fill(input, partners, problems, checkpoint);
    this.tokens.length = this.texts.length = this.length;
    this.partners = matchBrackets(this.tokens)!;
  }

  private fill(input: readonly Token[], partners: Int32Array, problems: Problem[], checkpoint: Checkpoint): void {
    let depth = 0;
    let reportedDepth = false;
    for (let index = 0; index < input.length; index++) {
      if (index % CHECKPOINT_TOKENS === CHECKPOINT_TOKENS - 1) checkpoint();
      const token = input[index];
      const { text } = token;
      const annotationEnd = endOfAnnotation(input, partners, index);
      if (annotationEnd > index) {
        const before = this.annotations.get(this.length) ?? [];
        before.push(input.slice(index, annotationEnd));
        this.annotations.set(this.length, before);
        index = annotationEnd - 1;
      } else if (text === "thread_local" || text === "__thread") {
        this.addThreadLocal(token, depth > 0 && ![input[index - 1], input[index + 1]].some((other) => STORAGE_WORDS.has(other?.text)));
      } else if (token.kind === "identifier") {
        const isRestrict = text === "restrict" && input[index - 1]?.text === "*" && input[index + 1]?.kind === "identifier";
        const marksAssembly = text === "volatile" && /^(?:__)?asm(?:__)?$/.test(input[index - 1]?.text);
        if (this.isAnnotation || (!isRestrict && !marksAssembly && !IGNORED_WORDS.has(text))) this.push(token);
      } else if (text === ">>") {
        const middle = token.end - token.start === 2 ? token.start + 1 : undefined;
        this.shifts.add(this.length);
        this.push({ kind: "punctuator", text: ">", file: token.file, start: token.start, end: middle ?? token.end });
        this.push({ kind: "punctuator", text: ">", file: token.file, start: middle ?? token.start, end: token.end });
      } else {
        this.push(token);
        if (isCloser(text)) depth--;
        else if (isOpener(text) && ++depth > LIMITS.nestingDepth) {
          const message = `${limitReached("nestingDepth")}: what these brackets hold was skipped.`;
          if (!reportedDepth) problems.push({ kind: "limit", message, span: this.span(this.length - 1, this.length), hidesDesign: true });
          reportedDepth = true;
          index = partners[index] - 1;
        }
      }
    }
  }

  /** It becomes an attribute. Within a function it also implies `static`. */
  private addThreadLocal({ file, start, end }: Token, isStatic: boolean): void {
    const token = (text: string): Token => ({ kind: /\w/.test(text) ? "identifier" : "punctuator", text, file, start, end });
    const attribute = "[ [ pipelens :: per_thread ] ]".split(" ").map(token);
    this.annotations.set(this.length, [...(this.annotations.get(this.length) ?? []), attribute]);
    if (isStatic) this.push(token("static"));
  }

  private push(token: Token): void {
    this.tokens[this.length] = token;
    this.texts[this.length++] = token.text;
  }

  /** Empty beyond either end. */
  text(index: number): string {
    return index >= 0 && index < this.texts.length ? this.texts[index] : "";
  }

  /** An identifier that is no keyword. */
  isIdentifier(index: number): boolean {
    return this.tokens[index]?.kind === "identifier" && !KEYWORDS.has(this.texts[index]);
  }

  isLiteral(index: number): boolean {
    const kind = this.tokens[index]?.kind;
    return kind === "number" || kind === "string" || kind === "character";
  }

  /** The index after a token, or after the whole group if it opens one. */
  after(index: number): number {
    return index < this.partners.length && this.partners[index] > index ? this.partners[index] + 1 : index + 1;
  }

  /** What the bracket at `open` holds. */
  inside(open: number): Range {
    return { start: open + 1, end: this.partners[open] };
  }

  /** The first `text` outside brackets, or else `end`. */
  find(text: string, start: number, end: number): number {
    let index = start;
    while (index < end && this.texts[index] !== text) index = this.after(index);
    return Math.min(index, end);
  }

  span(start: number, end: number): Span {
    const first = this.tokens[Math.min(start, this.length - 1)];
    const last = end > start ? this.tokens[end - 1] : first;
    return this.layout.span(first, last ?? first);
  }

  startsLine(index: number): boolean {
    return this.layout.indent(this.tokens[index], this.tokens[index - 1]) >= 0;
  }

  hasSpaceBefore(index: number): boolean {
    return index > 0 && index < this.length && this.tokens[index - 1].end < this.tokens[index].start;
  }

  /** A stream of the tokens within an attribute or pragma, where any keyword may be a name. */
  annotationStream(tokens: readonly Token[]): TokenStream {
    return new TokenStream(tokens, this.layout, [], NEVER_CANCELLED, true);
  }
}

/** For each opening bracket, the index of its closer. Undefined if they do not balance. */
function matchBrackets(tokens: readonly Token[]): Int32Array | undefined {
  const partners = new Int32Array(tokens.length);
  const open: number[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const { text } = tokens[index];
    if (text.length !== 1) continue;
    if (isOpener(text)) open.push(index);
    else if (isCloser(text)) {
      const opener = open.pop();
      if (opener === undefined || closerOf(tokens[opener].text) !== text) return undefined;
      partners[opener] = index;
    }
  }
  return open.length === 0 ? partners : undefined;
}

function endOfAnnotation(tokens: readonly Token[], partners: Int32Array, index: number): number {
  const { kind, text } = tokens[index];
  if (kind === "pragma") return index + 1;
  if (text === "[") return tokens[index + 1].text === "[" && partners[index + 1] + 1 === partners[index] ? partners[index] + 1 : index;
  return kind === "identifier" && ANNOTATION_WORDS.has(text) && tokens[index + 1]?.text === "(" ? partners[index + 1] + 1 : index;
}
