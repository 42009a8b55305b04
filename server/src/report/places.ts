// From spans, which count characters, to places, which count lines and columns.
import { lineAt, lineStartsOf } from "../base/lines";
import { endOf, startOf } from "../base/offsets";
import { inLibrary, type SpanOrRange } from "../base/span";
import type { Note, Place } from "./report";

export function placeKey(place: Place): string {
  return `${place.file}:${place.line}:${place.column}:${place.endLine}:${place.endColumn}`;
}

export function comparePlaces(a: Place, b: Place): number {
  if (a.file !== b.file) return a.file < b.file ? -1 : 1;
  return a.line - b.line || a.column - b.column;
}

export class Locator {
  private readonly lineStarts = new Map<string, number[]>();

  /** What lies in the prelude is placed at the start of `entry`. */
  constructor(
    private readonly entry: string,
    readonly textOf: (file: string) => string,
  ) {}

  place(span: SpanOrRange): Place {
    if (inLibrary(span)) return { file: this.entry, line: 1, column: 1, endLine: 1, endColumn: 1 };
    let starts = this.lineStarts.get(span.file);
    if (!starts) this.lineStarts.set(span.file, (starts = lineStartsOf(this.textOf(span.file))));
    const start = startOf(span);
    const end = Math.max(start, endOf(span));
    const line = lineAt(starts, start);
    const endLine = lineAt(starts, end);
    return { file: span.file, line, column: start - starts[line - 1] + 1, endLine, endColumn: end - starts[endLine - 1] + 1 };
  }

  /** Undefined for a span in the prelude. */
  userPlace(span: SpanOrRange | undefined): Place | undefined {
    return span && !inLibrary(span) ? this.place(span) : undefined;
  }

  note(span: SpanOrRange, message: string): Note {
    return { ...this.place(span), message };
  }
}
