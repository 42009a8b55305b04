// Quick fixes on attributes. There is none where the attribute comes out of a macro.
import { endOf, rangeOf, type TextRange } from "../../base/offsets";
import { spelling } from "../../base/source-text";
import { contains, type SpanOrRange } from "../../base/span";
import type { Attribute } from "../../ir/attributes";
import type { Fix, RuleContext } from "../rule";

/** It stands in the source as it was read. */
export function isWrittenOut(context: RuleContext, attribute: Attribute): boolean {
  if (attribute.syntax === "pragma") return spelling(attribute.span, context).includes(attribute.name);
  const list = spelling(attribute.listSpan, context);
  const bracketed = attribute.syntax === "gnu" ? list.startsWith("__attribute") : /^\[\s*\[[^]*\]\s*\]$/.test(list);
  return bracketed && contains(attribute.listSpan, attribute.span) && spelling(attribute.nameSpan, context).includes(attribute.name);
}

export function replacement(title: string, span: SpanOrRange, text: string): Fix {
  return { title, edits: [{ span, text }] };
}

/** A list, with the blanks after it; or with its line, if nothing else is on it. */
function extentOfList(text: string, { file, start, end }: TextRange): TextRange {
  const lineStart = text.lastIndexOf("\n", start) + 1;
  const [after = "", lineEnd] = /^[ \t]*(\r?\n)?/.exec(text.slice(end, end + 200)) ?? [];
  if (lineEnd && text.slice(lineStart, start).trim() === "") return { file, start: lineStart, end: end + after.length };
  return { file, start, end: end + after.length - (lineEnd?.length ?? 0) };
}

export function removal(context: RuleContext, attribute: Attribute): Fix[] {
  if (attribute.syntax !== "standard" || !isWrittenOut(context, attribute)) return [];
  const [span, listSpan] = [attribute.span, attribute.listSpan].map(rangeOf);
  const text = context.textOf(span.file);
  const before = text.slice(listSpan.start, span.start);
  const after = text.slice(span.end, listSpan.end);
  const commaAfter = /^\s*,\s*/.exec(after)?.[0];
  const commaBefore = /,\s*$/.exec(before)?.[0];
  const alone = /^\[\s*\[\s*(using\s+\w+\s*:\s*)?$/.test(before) && /^\s*\]\s*\]$/.test(after);
  const extent = commaAfter ? { ...span, end: span.end + commaAfter.length } : { ...span, start: span.start - (commaBefore?.length ?? 0) };
  return [replacement(`Remove ${attribute.name}`, alone ? extentOfList(text, listSpan) : extent, "")];
}

/** Replaces the name and the arguments, and keeps the namespace as it was written. */
export function rewriting(context: RuleContext, attribute: Attribute, text: string): Fix[] {
  if (attribute.syntax !== "standard" || !isWrittenOut(context, attribute)) return [];
  return [replacement(`Use ${text}`, { ...rangeOf(attribute.span), start: endOf(attribute.nameSpan) - attribute.name.length }, text)];
}
