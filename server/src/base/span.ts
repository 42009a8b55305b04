// Places in the user's text. No answer that this module gives is changed by an edit elsewhere, so any of them may be kept.
import { groupBy } from "./collections";
import { Anchor, endOf, spanKey, startOf, type TextRange } from "./offsets";

/** The files of the built-in prelude have paths that start with this. */
export const LIBRARY_ROOT = "<library>/";

/** A stretch of what the user typed, which stays on that text through edits. The prelude is never edited, so there offsets will do. */
export type Span = Anchor | (TextRange & { readonly file: `${typeof LIBRARY_ROOT}${string}` });

/** For what lasts only as long as one analysis, such as a finding or an edit. */
export type SpanOrRange = Span | TextRange;

export const NOWHERE: Span = { file: `${LIBRARY_ROOT}nowhere`, start: 0, end: 0 };

export function inLibrary(span: SpanOrRange): boolean {
  return span.file.startsWith(LIBRARY_ROOT);
}

export function contains(outer: SpanOrRange, inner: SpanOrRange): boolean {
  return outer.file === inner.file && startOf(outer) <= startOf(inner) && endOf(inner) <= endOf(outer);
}

export function startsIn(span: SpanOrRange, line: SpanOrRange): boolean {
  return span.file === line.file && startOf(line) <= startOf(span) && startOf(span) <= endOf(line);
}

export function precedes(first: Span, second: Span): boolean {
  return first.file === second.file && endOf(first) <= startOf(second);
}

export function isSameSpan(first: SpanOrRange, second: SpanOrRange): boolean {
  return first === second || (first.file === second.file && startOf(first) === startOf(second) && endOf(first) === endOf(second));
}

/** The items at each place, or of each `label` there. */
export function groupByPlace<Item>(items: Iterable<Item>, spanOf: (item: Item) => SpanOrRange, label?: (item: Item) => string): Item[][] {
  return [...groupBy(items, (item) => `${spanKey(spanOf(item))} ${label?.(item)}`).values()];
}

export function distinctByPlace<Item>(items: Iterable<Item>, spanOf: (item: Item) => SpanOrRange, label?: (item: Item) => string): Item[] {
  return groupByPlace(items, spanOf, label).map(([first]) => first);
}

/** Those of `spans` that are at the place of none of the `others`. */
export function placesBesides(spans: Iterable<Span>, others: Iterable<Span>): Set<Span> {
  const taken = new Set(Array.from(new Set(others), spanKey));
  return new Set([...spans].filter((span) => !taken.has(spanKey(span))));
}

class EndPoint extends Anchor {
  readonly file: string;

  constructor(private readonly span: Span) {
    super();
    this.file = span.file;
  }

  presentStart(): number {
    return endOf(this.span);
  }

  presentEnd(): number {
    return endOf(this.span);
  }
}

/** The empty span at the end of this one. */
export function pointAfter(span: Span): Span {
  return new EndPoint(span);
}

/** Stands for whichever place has a role, such as the first call of a function. An edit can give that role to another. */
export class Referral extends Anchor {
  file!: string;
  private target!: Span;

  constructor(target: Span) {
    super();
    this.referTo(target);
  }

  referTo(span: Span): void {
    this.target = span instanceof Referral ? span.target : span;
    this.file = span.file;
  }

  presentStart(): number {
    return startOf(this.target);
  }

  presentEnd(): number {
    return endOf(this.target);
  }
}
