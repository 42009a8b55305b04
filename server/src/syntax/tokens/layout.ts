import type { Token } from "../../preprocess/unit";

const TAB_WIDTH = 4;

/** Lines and indentation, which tell what half-typed code was meant to be. */
export class Layout {
  constructor(private readonly texts: ReadonlyMap<string, string>) {}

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
