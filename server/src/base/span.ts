/** A stretch of what the user typed, in UTF-16 offsets into the file's decoded text. */
export interface Span {
  readonly file: string;
  readonly start: number;
  readonly end: number;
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
