import type { Position, Range } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { PipeInstance } from "../../render/hover/pipe";
import { groupBy } from "../../base/collections";
import { placeKey } from "../../report/places";
import type { ResultsParams } from "../../report/protocol";
import type { Design, Diagnostic, Place } from "../../report/report";
import { comparePositions, rangeOf, type UriOf } from "../protocol/locations";

const CONTEXT_LENGTH = 600;

/** An open document with the results for the text that it has now. */
export interface View {
  document: TextDocument;
  file: string;
  design: Design;
  diagnostics: Diagnostic[];
  phase: ResultsParams["phase"];
  uriOf: UriOf;
}

/** The instances of something that stand at one range. */
export interface Found<Item> {
  range: Range;
  items: Item[];
}

/** Without its line break. */
export function lineText(document: TextDocument, line: number): string {
  return document.getText({ start: { line, character: 0 }, end: { line: line + 1, character: 0 } }).replace(/[\r\n]+$/, "");
}

export function wordAt(document: TextDocument, { line, character }: Position): { word: string; range: Range } | undefined {
  const text = lineText(document, line);
  const isPart = (index: number): boolean => /[\p{L}\p{N}_]/u.test(text[index] ?? "");
  if (!isPart(character)) return undefined;
  let [start, end] = [character, character];
  while (isPart(start - 1)) start--;
  while (isPart(end)) end++;
  return { word: text.slice(start, end), range: { start: { line, character: start }, end: { line, character: end } } };
}

/** Orders ranges that hold one position, the innermost first. */
export function innermostFirst(a: { range: Range }, b: { range: Range }): number {
  return comparePositions(b.range.start, a.range.start) || comparePositions(a.range.end, b.range.end);
}

/** The items at the innermost of their places that holds the position. */
export function findAt<Item>(
  { file }: View,
  position: Position,
  items: Item[],
  placesOf: (item: Item) => Place[],
): Found<Item> | undefined {
  const holds = (place: Place): boolean => {
    if (place.file !== file) return false;
    const { start, end } = rangeOf(place);
    return comparePositions(start, position) <= 0 && comparePositions(position, end) < 0;
  };
  const hits = items.flatMap((item) =>
    placesOf(item)
      .filter(holds)
      .map((place) => ({ item, place })),
  );
  const groups = [...groupBy(hits, ({ place }) => placeKey(place)).values()];
  const found = groups.map((group) => ({ range: rangeOf(group[0].place), items: [...new Set(group.map(({ item }) => item))] }));
  return found.sort(innermostFirst).at(0);
}

/** The pipes that are called, declared or named at the position. */
export function pipesAt(view: View, position: Position): Found<PipeInstance> | undefined {
  const { pipes } = view.design;
  const calls = pipes.flatMap((pipe) => pipe.calls.map((call) => ({ pipe, call })));
  const declared = pipes.map((pipe) => ({ pipe }));
  const found =
    findAt(view, position, calls, ({ call }) => [call, ...(call.wrappers ?? [])]) ??
    findAt(view, position, declared, ({ pipe }) => [pipe.place, ...pipe.aliases, ...(pipe.declaration ? [pipe.declaration] : [])]);
  if (found) return found;
  const at = wordAt(view.document, position);
  const named = declared.filter(({ pipe }) => pipe.name === at?.word);
  return at && named.length > 0 ? { range: at.range, items: named } : undefined;
}

/** Enough of what precedes a position to tell its context. */
export function textBefore(document: TextDocument, position: Position): string {
  const offset = document.offsetAt(position);
  return document.getText().slice(Math.max(0, offset - CONTEXT_LENGTH), offset);
}
