/** A stretch of what the user typed, in UTF-16 offsets into the file's decoded text. */
export interface Span {
  readonly file: string;
  readonly start: number;
  readonly end: number;
}

/** In an editor, a span follows its text through edits, so hold on to the span and not to its offsets. Only its maker moves it. */
export type MovableSpan = { -readonly [Key in keyof Span]: Span[Key] };

/** Marks a span of a function body that has been parsed anew. */
export function retire(span: MovableSpan): void {
  span.start = span.end = -1;
}

export function isRetired(span: Span): boolean {
  return span.start < 0;
}

/** The files of the built-in prelude have paths that start with this. */
export const LIBRARY_ROOT = "<library>/";

export const NOWHERE: Span = { file: `${LIBRARY_ROOT}nowhere`, start: 0, end: 0 };

export function inLibrary(span: Span): boolean {
  return span.file.startsWith(LIBRARY_ROOT);
}

export function spanKey(span: Span): string {
  return `${span.file}:${span.start}:${span.end}`;
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.file === inner.file && outer.start <= inner.start && inner.end <= outer.end;
}
