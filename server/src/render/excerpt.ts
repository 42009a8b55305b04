import { lineStartsOf } from "../base/lines";
import type { Place } from "../report/report";
import { printable } from "./format";

const MOST_COLUMNS = 160;
const COLUMNS_BEFORE = 40;

const ZERO_WIDTH = /\p{M}|\u200b/u;
const DOUBLE_WIDTH = /[\p{Script=Han}\p{Script=Hangul}\u3000-\u30ff\uff01-\uff60]|\p{Emoji_Presentation}/u;

export function displayWidth(text: string): number {
  let width = 0;
  for (const character of text) width += character < "\u0300" ? 1 : ZERO_WIDTH.test(character) ? 0 : DOUBLE_WIDTH.test(character) ? 2 : 1;
  return width;
}

function displayed(text: string): string {
  return printable(text).replaceAll("\t", "    ");
}

/** Cuts lines out of source files, each with the marks to print below it. */
export class Excerpts {
  private readonly lineStarts = new Map<string, number[]>();

  constructor(private readonly texts: ReadonlyMap<string, string>) {}

  /** Undefined for a place that stands for its whole file. */
  of(place: Place): { source: string; marks: string } | undefined {
    const text = this.texts.get(place.file);
    if (!text || (place.endLine === 1 && place.endColumn === 1)) return undefined;
    const starts = this.lineStarts.get(place.file) ?? lineStartsOf(text);
    this.lineStarts.set(place.file, starts);
    const line = text.slice(starts[place.line - 1] ?? text.length, starts[place.line]).trimEnd();

    const start = place.column - 1;
    const from = line.length > MOST_COLUMNS ? Math.max(0, start - COLUMNS_BEFORE) : 0;
    const to = Math.min(line.length, from + MOST_COLUMNS);
    const end = Math.min(to, place.endLine === place.line ? place.endColumn - 1 : to);
    const before = (from > 0 ? "…" : "") + displayed(line.slice(from, start));
    const marked = displayed(line.slice(start, end));
    return {
      source: before + marked + displayed(line.slice(Math.max(start, end), to)) + (to < line.length ? "…" : ""),
      marks: `${" ".repeat(displayWidth(before))}^${"~".repeat(Math.max(0, displayWidth(marked) - 1))}`,
    };
  }
}
