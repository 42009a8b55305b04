// The edits that give pipes other capacities. A capacity is part of a pipe's type, so every spelling of it must change.
import { distinctBy, groupBy } from "../base/collections";
import { codeOf, isIdentifier, occurrencesOf, type Sources, spelling, type TextEdit } from "../base/source-text";
import { endOf, rangeOf, spanKey, startOf, type TextRange } from "../base/offsets";
import { contains, type Span, type SpanOrRange } from "../base/span";
import type { Pipe } from "./model";

export interface Resizing {
  edits: TextEdit[];
  /** What each pipe gets. Pipes that share a spelling all get the most that one of them is to have. */
  capacities: Map<Pipe, number>;
  /** Their capacity is written where it cannot be edited. */
  unwritable: Pipe[];
}

const LITERAL = String.raw`(\d[\d']*)[uUlLzZ]*`;
const AFTER_CONSTANT = new RegExp(String.raw`^\s*(?:=\s*${LITERAL}\s*[;,}]|\{\s*${LITERAL}\s*\})`, "d");
const AFTER_MACRO = new RegExp(String.raw`^[ \t]+(?:${LITERAL}|\(\s*${LITERAL}\s*\))[ \t]*(?:\r|\n|$)`, "d");
const LONGEST_DEFINITION = 200;

/** The pipes that one change resizes together, in groups. */
export function resizedTogether(pipes: readonly Pipe[]): Pipe[][] {
  const groups = new Map<Pipe, Pipe[]>();
  const owners = new Map<string, Pipe>();
  for (const pipe of pipes) {
    groups.set(pipe, [pipe]);
    for (const key of pipe.definition.capacitySpans.map(spanKey)) {
      const [earlier, own] = [groups.get(owners.get(key) ?? pipe)!, groups.get(pipe)!];
      owners.set(key, pipe);
      if (earlier === own) continue;
      for (const member of own) groups.set(member, earlier);
      earlier.push(...own);
    }
  }
  return [...new Set(groups.values())];
}

/** The digits of `NAME = 8;` or `#define NAME 8`, if `name` stands in such a definition. */
export function digitsAfter(span: SpanOrRange, sources: Sources): TextRange | undefined {
  const name = rangeOf(span);
  const text = sources.textOf(name.file);
  const before = text.slice(text.lastIndexOf("\n", name.start) + 1, name.start);
  const after = codeOf(text.slice(name.end, name.end + LONGEST_DEFINITION));
  const found = (/^\s*#\s*define\s+$/.test(before) ? AFTER_MACRO : AFTER_CONSTANT).exec(after);
  const [start, end] = found?.indices?.[1] ?? found?.indices?.[2] ?? [];
  return start === undefined || end === undefined ? undefined : { file: name.file, start: name.end + start, end: name.end + end };
}

/** The value of the constant or macro that all of `spans` name, if nothing else uses it. */
function soleConstant(spans: Span[], capacity: number, sources: Sources): TextRange | undefined {
  const names = new Set(spans.map((span) => spelling(span, sources).trim().split("::").at(-1)!));
  const [name] = names;
  if (names.size > 1 || !isIdentifier(name) || spans.some((span) => !/^[\w:\s]+$/.test(spelling(span, sources)))) return undefined;
  const others = occurrencesOf(name, sources).filter((found) => !spans.some((span) => contains(span, found)));
  const digits = others.length === 1 ? digitsAfter(others[0], sources) : undefined;
  return digits && Number(spelling(digits, sources).replaceAll("'", "")) === capacity ? digits : undefined;
}

export function planResizing(pipes: readonly Pipe[], wanted: ReadonlyMap<Pipe, number>, sources: Sources): Resizing {
  const resizing: Resizing = { edits: [], capacities: new Map(), unwritable: [] };
  const spansByCapacity = new Map<number, { pipe: Pipe; span: Span }[]>();
  for (const group of resizedTogether(pipes)) {
    if (!group.some((pipe) => wanted.has(pipe))) continue;
    const capacity = group.reduce((most, pipe) => Math.max(most, wanted.get(pipe) ?? pipe.definition.capacity), 0);
    if (group.every((pipe) => pipe.definition.capacity === capacity)) continue;
    if (group[0].definition.capacitySpans.length === 0) {
      resizing.unwritable.push(...group);
      continue;
    }
    for (const pipe of group) resizing.capacities.set(pipe, capacity);
    const spellings = group.flatMap((pipe) => pipe.definition.capacitySpans.map((span) => ({ pipe, span })));
    spansByCapacity.set(capacity, [...(spansByCapacity.get(capacity) ?? []), ...distinctBy(spellings, ({ span }) => spanKey(span))]);
  }
  for (const [capacity, spellings] of spansByCapacity) {
    for (const alike of groupBy(spellings, ({ span }) => spelling(span, sources).split("::").at(-1)).values()) {
      const spans = alike.map(({ span }) => span);
      const constant = soleConstant(spans, alike[0].pipe.definition.capacity, sources);
      for (const span of constant ? [constant] : spans)
        resizing.edits.push({ span, text: startOf(span) === endOf(span) ? `, ${capacity}` : String(capacity) });
    }
  }
  return resizing;
}
