// Edits that put an attribute on a loop, a variable or a kernel. There is none where a macro writes the place.
import { endOf, rangeOf, startOf, type TextRange } from "../base/offsets";
import { codeOf, type Sources, spelling, type TextEdit } from "../base/source-text";
import { contains, inLibrary, type Span, type SpanOrRange } from "../base/span";
import type { Attribute } from "../ir/attributes";
import type { Loop } from "../ir/code";
import type { KernelDefinition } from "../ir/program";

const LONGEST_HEAD = 2000;

function at({ file }: SpanOrRange, offset: number): TextRange {
  return { file, start: offset, end: offset };
}

/** The blanks before an offset, if nothing else precedes it on its line. */
function indentAt({ file, start }: TextRange, { textOf }: Sources): string | undefined {
  const text = textOf(file);
  const before = text.slice(text.lastIndexOf("\n", start - 1) + 1, start);
  return /^[ \t]*$/.test(before) ? before : undefined;
}

function lineBreakOf({ file }: TextRange, { textOf }: Sources): string {
  return textOf(file).includes("\r\n") ? "\r\n" : "\n";
}

/** Replaces the name and the arguments of an attribute, and keeps its namespace as it was written. */
export function rewriteAttribute(attribute: Attribute, text: string, sources: Sources): TextEdit | undefined {
  const { span, nameSpan, listSpan, name } = attribute;
  const isWritten = /^\[\s*\[/.test(spelling(listSpan, sources)) && contains(listSpan, span) && spelling(nameSpan, sources).endsWith(name);
  return isWritten ? { span: { ...rangeOf(span), start: endOf(nameSpan) - name.length }, text } : undefined;
}

/** `text` is such as `ivdep(table)`. It takes the place of `old`, if there is one. */
export function setLoopAttribute(loop: Loop, text: string, old: Attribute | undefined, sources: Sources): TextEdit | undefined {
  if (old) return rewriteAttribute(old, text, sources);
  const { span } = loop;
  return /^((for|while|do)\b|\[\[)/.test(spelling(span, sources))
    ? { span: at(span, startOf(span)), text: `[[intel::${text}]] ` }
    : undefined;
}

export function setUnroll(loop: Loop, factor: number, sources: Sources): TextEdit | undefined {
  const old = loop.attributes.find(({ name }) => name === "unroll");
  if (old) {
    const found = /^(#\s*pragma\s+)?unroll\b[ \t]*(?=\S)/.exec(spelling(old.span, sources));
    return found ? { span: { ...rangeOf(old.span), start: startOf(old.span) + found[0].length }, text: String(factor) } : undefined;
  }
  const listed = loop.attributes.filter(({ syntax }) => syntax === "standard").map(({ listSpan }) => listSpan);
  const first = [loop.span, ...listed].map(rangeOf).reduce((a, b) => (b.file === a.file && b.start < a.start ? b : a));
  if (!/^((for|while|do)\b|\[\[)/.test(spelling(first, sources))) return undefined;
  const [indent, lineBreak] = [indentAt(first, sources), lineBreakOf(first, sources)];
  return {
    span: at(first, first.start),
    text: `${indent === undefined ? lineBreak : ""}#pragma unroll ${factor}${lineBreak}${indent ?? ""}`,
  };
}

/** For a variable that is declared alone. `name` is the span of its name. */
export function setVariableAttribute(name: Span, text: string, old: Attribute | undefined, sources: Sources): TextEdit | undefined {
  if (old) return rewriteAttribute(old, text, sources);
  if (inLibrary(name)) return undefined;
  const { file, start, end } = rangeOf(name);
  const source = sources.textOf(file);
  const lineStart = source.lastIndexOf("\n", start) + 1;
  const before = /[^;{}]*$/.exec(codeOf(source.slice(lineStart, start)))![0];
  const isAlone =
    /^\s*(\[\[.*\]\]\s*)?[A-Za-z_][\w:\s]*(<.*>)?\s*$/.test(before) && /^[^,;(]*;/.test(source.slice(end, end + LONGEST_HEAD));
  return isAlone ? { span: at(name, start - before.trimStart().length), text: `[[intel::${text}]] ` } : undefined;
}

/** A lambda takes it after its parameters, and a functor before its call operator. */
export function setKernelAttribute({ bodySpan }: KernelDefinition, text: string, sources: Sources): TextEdit | undefined {
  const { file, start } = rangeOf(bodySpan);
  const head = codeOf(spelling({ file, start, end: start + LONGEST_HEAD }, sources));
  const lambda = /^\[(?!\s*\[)[^\]]*\](\s*\([^()]*\))?/.exec(head);
  if (lambda) return { span: at(bodySpan, start + lambda[0].length), text: `${lambda[1] ? "" : "()"} [[intel::${text}]]` };
  const isOperator = /^(\[\[[^\]]*\]\]\s*)*((inline|constexpr)\s+)*void\s+operator\s*\(/.test(head);
  return isOperator ? { span: at(bodySpan, start), text: `[[intel::${text}]] ` } : undefined;
}
