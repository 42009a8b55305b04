// The body of a function outside any other. It is parsed on first use, and stays the same object when it is edited or moved.
import type { Span } from "../base/span";
import type { Token } from "../preprocess/unit";
import type { FunctionBody, Statement } from "./ast";
import { identifiersIn } from "./body";
import type { Range, TokenStream } from "./tokens/stream";

interface Source {
  stream: TokenStream;
  range: Range;
  lower(): Statement;
}

/** Whether the second holds the very tokens of the first, in the places that their spans have followed them to. */
function hasSameTokens(old: Source, next: Source): boolean {
  const length = old.range.end - old.range.start;
  if (next.range.end - next.range.start !== length) return false;
  const isSame = (token: Token, successor: Token): boolean => token.text === successor.text && old.stream.layout.leadsTo(token, successor);
  for (let offset = 0; offset < length; offset++) {
    const from = old.range.start + offset;
    const to = next.range.start + offset;
    if (!isSame(old.stream.tokens[from], next.stream.tokens[to])) return false;
    if (offset === 0) continue;
    if (old.stream.startsLine(from) !== next.stream.startsLine(to)) return false;
    const before = old.stream.annotations.get(from)?.flat();
    const after = next.stream.annotations.get(to)?.flat();
    if (before?.length !== after?.length || before?.some((token, index) => !isSame(token, after![index]))) return false;
  }
  return true;
}

const spansOfBodies = new WeakMap<Statement, readonly Span[]>();

/** Every span in what a lazy body has given. Where a macro writes a function, their offsets do not tell them from those of its head. */
export function spansIn(body: Statement): readonly Span[] {
  return spansOfBodies.get(body) ?? [];
}

export class LazyBody implements FunctionBody {
  #source: Source;
  #statement?: Statement;
  #identifiers?: ReadonlySet<string>;
  #hasAttributes?: boolean;

  constructor(source: Source) {
    this.#source = source;
  }

  /** Those that parsing it has made so far. */
  get spans(): readonly Span[] {
    return this.#statement ? spansIn(this.#statement) : [];
  }

  identifiers(): ReadonlySet<string> {
    const { stream, range } = this.#source;
    return (this.#identifiers ??= new Set(identifiersIn(stream.tokens.slice(range.start, range.end))));
  }

  mentions(identifier: string): boolean {
    return this.identifiers().has(identifier);
  }

  mayHaveAttributes(): boolean {
    const { stream, range } = this.#source;
    for (let index = range.start + 1; index < range.end && this.#hasAttributes === undefined; index++)
      if (stream.annotations.get(index)?.some(([first]) => first.text === "[")) this.#hasAttributes = true;
    return (this.#hasAttributes ??= false);
  }

  parse(): Statement {
    if (this.#statement) return this.#statement;
    const spans: Span[] = [];
    this.#statement = this.#source.stream.layout.collectSpans(spans, this.#source.lower);
    spansOfBodies.set(this.#statement, spans);
    return this.#statement;
  }

  /** Takes the text of a later parse. If that has the same tokens, `parse` goes on giving the same statement. */
  become(next: LazyBody): void {
    const isSame = (this.#statement || this.#identifiers) && hasSameTokens(this.#source, next.#source);
    this.#source = next.#source;
    if (!isSame) this.#statement = this.#identifiers = this.#hasAttributes = undefined;
  }
}
