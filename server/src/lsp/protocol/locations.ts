// Between the report's places and paths, and the protocol's ranges and URIs.
import path from "node:path";
import type { Location, Position, Range } from "vscode-languageserver";
import { URI } from "vscode-uri";
import type { Place } from "../../report/report";

/** A document that is no file, such as `untitled:1`, goes by its URI. */
export function pathOf(uri: string): string {
  return uri.startsWith("file:") ? path.resolve(URI.parse(uri).fsPath) : uri;
}

export function fileUriOf(file: string): string {
  return path.isAbsolute(file) ? URI.file(file).toString() : file;
}

/** Gives an open document's URI as the editor spells it. */
export type UriOf = (file: string) => string;

export function rangeOf({ line, column, endLine, endColumn }: Place): Range {
  return { start: { line: line - 1, character: column - 1 }, end: { line: endLine - 1, character: endColumn - 1 } };
}

export function locationOf(place: Place, uriOf: UriOf): Location {
  return { uri: uriOf(place.file), range: rangeOf(place) };
}

export function comparePositions(a: Position, b: Position): number {
  return a.line - b.line || a.character - b.character;
}

/** Ranges that only touch count too. */
export function overlaps(a: Range, b: Range): boolean {
  return comparePositions(a.start, b.end) <= 0 && comparePositions(b.start, a.end) <= 0;
}
