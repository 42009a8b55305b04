// The body of a function outside any other. It is parsed on first use, and stays the same object when it is edited or moved.
import { type MovableSpan, retire, type Span } from "../base/span";
import type { Token } from "../preprocess/unit";
import type { FunctionBody, Statement } from "./ast";
import { identifiersIn } from "./body";
import type { Range, TokenStream } from "./tokens/stream";

interface Source {
  stream: TokenStream;
  range: Range;
  lower(): Statement;
}

/** How far a body has moved within the file that it starts in. */
interface Move {
  file: string;
  distance: number;
}

function isMoved(old: Token, token: Token, { file, distance }: Move): boolean {
  const by = old.file === file ? distance : 0;
  return old.text === token.text && old.file === token.file && old.start + by === token.start && old.end + by === token.end;
}

/** Undefined unless the second holds the very tokens of the first. */
function moveBetween(old: Source, next: Source): Move | undefined {
  const length = old.range.end - old.range.start;
  if (next.range.end - next.range.start !== length) return undefined;
  const { file, start } = old.stream.tokens[old.range.start];
  const move = { file, distance: next.stream.tokens[next.range.start].start - start };
  for (let offset = 0; offset < length; offset++) {
    const from = old.range.start + offset;
    const to = next.range.start + offset;
    if (!isMoved(old.stream.tokens[from], next.stream.tokens[to], move)) return undefined;
    if (offset === 0) continue;
    if (old.stream.startsLine(from) !== next.stream.startsLine(to)) return undefined;
    const before = old.stream.annotations.get(from)?.flat();
    const after = next.stream.annotations.get(to)?.flat();
    if (before?.length !== after?.length || before?.some((token, index) => !isMoved(token, after![index], move))) return undefined;
  }
  return move;
}

export class LazyBody implements FunctionBody {
  #source: Source;
  #statement?: Statement;
  /** Every span in the statement. */
  #spans: MovableSpan[] = [];
  #identifiers?: ReadonlySet<string>;
  #hasAttributes?: boolean;

  constructor(source: Source) {
    this.#source = source;
  }

  /** Those that parsing it has made so far. */
  get spans(): readonly Span[] {
    return this.#spans;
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
    return (this.#statement ??= this.#source.stream.layout.collectSpans(this.#spans, this.#source.lower));
  }

  /** Takes the text of a later parse. If that has only moved, `parse` goes on giving the same statement, with its spans moved. */
  become(next: LazyBody): void {
    const move = (this.#statement || this.#identifiers) && moveBetween(this.#source, next.#source);
    this.#source = next.#source;
    if (!move) {
      this.#spans.forEach(retire);
      this.#spans = [];
      this.#statement = this.#identifiers = this.#hasAttributes = undefined;
      return;
    }
    for (const span of move.distance === 0 ? [] : this.#spans) {
      if (span.file !== move.file) continue;
      span.start += move.distance;
      span.end += move.distance;
    }
  }
}
