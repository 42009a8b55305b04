// Edits that put a fence between a pipe call and what it must be ordered with.
import { startOf } from "../../base/offsets";
import { contains, inLibrary, type Span } from "../../base/span";
import type { Site } from "../../design/sites";
import type { Edit, RuleContext } from "../rule";
import { statementAround, type StatementExtent } from "./statement-extent";

type TextOf = RuleContext["textOf"];

/** The site, then the calls that lead to it. */
function placesOf({ span, via }: Site): Span[] {
  const places = [span];
  for (let call = via; call; call = call.caller) places.push(call.span);
  return places.filter((place) => !inLibrary(place));
}

/** The innermost statement that leads to the site and to none of the others, and can take a neighbour on that side. */
function separateStatement(site: Site, others: Site[], side: "before" | "after", textOf: TextOf): StatementExtent | undefined {
  for (const place of placesOf(site)) {
    const statement = statementAround(place, textOf(place.file));
    if (!statement) continue;
    if (others.some((other) => placesOf(other).some((span) => contains(statement.span, span)))) return undefined;
    if (statement.kind === "plain" || (side === "before" && !(statement.kind === "head" && statement.bare))) return statement;
  }
  return undefined;
}

function lineStart(text: string, offset: number): number {
  return text.lastIndexOf("\n", offset - 1) + 1;
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))![0];
}

function insert({ span, bare, headEnd }: StatementExtent, side: "before" | "after", order: string, text: string): Edit[] {
  const fence = `sycl::atomic_fence(sycl::memory_order::${order}, sycl::memory_scope::device);`;
  const at = (offset: number, inserted: string): Edit => ({ span: { file: span.file, start: offset, end: offset }, text: inserted });
  const newline = text.includes("\r\n") ? "\r\n" : "\n";
  const indent = indentAt(text, span.start);
  const startsLine = lineStart(text, span.start) + indent.length === span.start;
  // A comment that trails the statement stays with it.
  const restOfLine = /^[ \t]*(\/\/.*)?(?=\r?\n|$)/.exec(text.slice(span.end));
  const ownLines = startsLine && (restOfLine !== null || (side === "before" && !bare));
  const gap = ownLines ? newline + indent : " ";
  const end = span.end + (ownLines && restOfLine ? restOfLine[0].length : 0);
  const before = side === "before" ? fence + gap : "";
  const after = side === "after" ? gap + fence : "";
  if (!bare) return [side === "before" ? at(span.start, before) : at(end, after)];
  if (!ownLines) return [at(span.start, `{ ${before}`), at(end, `${after} }`)];
  const closing = at(end, `${after}${newline}${indentAt(text, headEnd)}}`);
  return [at(headEnd, " {"), ...(before ? [at(span.start, before)] : []), closing];
}

/** A fence just before `call`, and so after the `earlier` sites. */
export function fenceBefore(call: Site, earlier: Site[], order: string, textOf: TextOf): Edit[] | undefined {
  const statement = separateStatement(call, earlier, "before", textOf);
  return statement && insert(statement, "before", order, textOf(statement.span.file));
}

/** A fence just after `call`. Where nothing can follow it, as in a condition, a fence before each of the `later` sites. */
export function fenceAfter(call: Site, later: Site[], order: string, textOf: TextOf): Edit[] | undefined {
  const statement = separateStatement(call, later, "after", textOf);
  if (statement) return insert(statement, "after", order, textOf(statement.span.file));
  const alternatives = later.map((site) => fenceBefore(site, [call], order, textOf));
  if (alternatives.includes(undefined)) return undefined;
  return [...new Map(alternatives.map((edits) => [`${edits![0].span.file}:${startOf(edits![0].span)}`, edits!])).values()].flat();
}
