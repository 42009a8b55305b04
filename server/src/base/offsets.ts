// Where spans are in the present text. An edit changes that, so the stages whose work is kept between edits cannot import this.
import type { Edition } from "./edition";

/** A stretch of one text of a file, in UTF-16 offsets into the decoded text. */
export interface TextRange {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

/** A stretch that stays on its text through edits. It cannot be copied, and has no offsets but those of this moment. */
export abstract class Anchor {
  abstract readonly file: string;
  abstract presentStart(): number;
  abstract presentEnd(): number;

  toJSON(): TextRange {
    return rangeOf(this);
  }
}

export class TextAnchor extends Anchor {
  // The newest edition in which it has been looked for, and its offsets there.
  #edition: Edition;
  #start: number;
  #end: number;

  constructor(
    readonly file: string,
    edition: Edition,
    start: number,
    end: number,
  ) {
    super();
    this.#edition = edition;
    this.#start = start;
    this.#end = end;
  }

  presentStart(): number {
    if (this.#edition.next) this.catchUp();
    return this.#start;
  }

  presentEnd(): number {
    if (this.#edition.next) this.catchUp();
    return this.#end;
  }

  private catchUp(): void {
    for (; this.#edition.next; this.#edition = this.#edition.next) {
      this.#start = this.#edition.startInNext(this.#start);
      this.#end = Math.max(this.#start, this.#edition.endInNext(this.#end));
    }
  }
}

export function startOf(span: Anchor | TextRange): number {
  return span instanceof Anchor ? span.presentStart() : span.start;
}

export function endOf(span: Anchor | TextRange): number {
  return span instanceof Anchor ? span.presentEnd() : span.end;
}

export function rangeOf(span: Anchor | TextRange): TextRange {
  return { file: span.file, start: startOf(span), end: endOf(span) };
}

export function spanKey(span: Anchor | TextRange): string {
  return `${span.file}:${startOf(span)}:${endOf(span)}`;
}
