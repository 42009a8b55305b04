import { Edition } from "../../base/edition";
import { TextAnchor } from "../../base/offsets";
import { replacementsBetween } from "../../base/replacements";
import { LIBRARY_ROOT, type Span } from "../../base/span";
import type { Token } from "../../preprocess/unit";

const TAB_WIDTH = 4;

/** Where tokens lie: their spans, and their indentation, which tells what half-typed code was meant to be. */
export class Layout {
  private collected?: Span[];
  /** Of the user's files. */
  private readonly editions = new Map<string, Edition>();

  constructor(private readonly texts: ReadonlyMap<string, string>) {
    for (const file of texts.keys()) if (!file.startsWith(LIBRARY_ROOT)) this.editions.set(file, new Edition());
  }

  span(first: Token, last: Token): Span {
    const { file, start } = first;
    const end = file === last.file && start <= last.start && first.end <= last.end ? last.end : first.end;
    const edition = this.editions.get(file);
    const span = edition ? new TextAnchor(file, edition, start, end) : ({ file, start, end } as Span);
    this.collected?.push(span);
    return span;
  }

  /** From now on, the spans that this has made lie in the texts of `next`. */
  supersede(next: Layout): void {
    for (const [file, edition] of this.editions) {
      const successor = next.editions.get(file);
      if (successor) edition.supersede(successor, replacementsBetween(this.texts.get(file)!, next.texts.get(file)!));
    }
  }

  /** Whether a span of this token would now be that of `successor`, a token of the layout that has superseded this one. */
  leadsTo({ file, start, end }: Token, successor: Token): boolean {
    const edition = this.editions.get(file);
    return file === successor.file && edition?.startInNext(start) === successor.start && edition.endInNext(end) === successor.end;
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
