import type { Span } from "../../base/span";
import type { Token } from "../../preprocess/unit";

const TAB_WIDTH = 4;

/** Where tokens lie: their spans, and their indentation, which tells what half-typed code was meant to be. */
export class Layout {
  private collected?: Span[];

  constructor(private readonly texts: ReadonlyMap<string, string>) {}

  span(first: Token, last: Token): Span {
    const inOrder = first.file === last.file && first.start <= last.start && first.end <= last.end;
    const span = { file: first.file, start: first.start, end: inOrder ? last.end : first.end };
    this.collected?.push(span);
    return span;
  }

  get isCollecting(): boolean {
    return this.collected !== undefined;
  }

  /** Adds each span that `work` makes to `spans`. */
  collectSpans<T>(spans: Span[], work: () => T): T {
    this.collected = spans;
    try {
      return work();
    } finally {
      this.collected = undefined;
    }
  }

  /** The indentation of a token that is the first on its line, else -1. */
  indent(token: Token, previous: Token | undefined): number {
    const text = this.texts.get(token.file);
    const sharesMacroUse = previous?.file === token.file && previous.end > token.start;
    if (text === undefined || sharesMacroUse || token.start === token.end || token.kind === "pragma") return -1;
    let width = 0;
    for (let offset = token.start - 1; offset >= 0 && text[offset] !== "\n" && text[offset] !== "\r"; offset--) {
      if (text[offset] === " ") width++;
      else if (text[offset] === "\t") width += TAB_WIDTH;
      else return -1;
    }
    return width;
  }
}
