export const CONTINUATION = /\\[ \t\u00a0]*(?:\r\n?|\n)/g;

/** A file's text with its line continuations removed, and the way back to offsets in the file. */
export class SplicedText {
  readonly text: string;
  /** Where each continuation was, in `text`, and how many characters were removed up to and including it. */
  private readonly cuts: number[] = [];
  private readonly removed: number[] = [];
  private cursor = 0;

  constructor(readonly original: string) {
    let total = 0;
    this.text = original.replace(CONTINUATION, (match: string, offset: number) => {
      this.cuts.push(offset - total);
      this.removed.push((total += match.length));
      return "";
    });
  }

  /** The file offset of the character at `offset`. Quick when offsets are asked for in order. */
  toOriginal(offset: number): number {
    const { cuts } = this;
    if (cuts.length === 0) return offset;
    while (this.cursor < cuts.length && cuts[this.cursor] <= offset) this.cursor++;
    while (this.cursor > 0 && cuts[this.cursor - 1] > offset) this.cursor--;
    return this.cursor === 0 ? offset : offset + this.removed[this.cursor - 1];
  }

  toOriginalEnd(end: number): number {
    return this.toOriginal(end - 1) + 1;
  }
}
