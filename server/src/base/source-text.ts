// The user's files as text, for edits and for the few facts that only the spelling shows.
import { endOf, startOf, type TextRange } from "./offsets";
import { inLibrary, type SpanOrRange } from "./span";

export interface Sources {
  /** Every file of the design. */
  files: readonly string[];
  textOf(file: string): string;
}

export interface TextEdit {
  span: SpanOrRange;
  text: string;
}

const COMMENT_OR_LITERAL = /\/\/(?:\\\r?\n|[^\n])*|\/\*[^]*?\*\/|"(?:\\[^]|[^"\\\n])*"|(?<![\da-fA-F])'(?:\\[^]|[^'\\\n])*'/g;

/** With spaces for comments and literals, so that offsets stay as they are. */
export function codeOf(text: string): string {
  return text.replace(COMMENT_OR_LITERAL, (found) => found.replace(/[^\r\n]/g, " "));
}

export function spelling(span: SpanOrRange, { textOf }: Pick<Sources, "textOf">): string {
  return inLibrary(span) ? "" : textOf(span.file).slice(startOf(span), endOf(span));
}

export function isIdentifier(text: string): boolean {
  return /^[A-Za-z_]\w*$/.test(text);
}

/** Where an identifier stands in the code of any file. */
export function occurrencesOf(identifier: string, sources: Sources): TextRange[] {
  const pattern = new RegExp(`\\b${identifier}\\b`, "g");
  return sources.files.flatMap((file) => {
    const text = sources.textOf(file);
    if (!text.includes(identifier)) return [];
    return [...codeOf(text).matchAll(pattern)].map(({ index }) => ({ file, start: index, end: index + identifier.length }));
  });
}

/** The new text of each file that the edits touch. They must not overlap. */
export function editedTexts(edits: readonly TextEdit[], { textOf }: Pick<Sources, "textOf">): Map<string, string> {
  const texts = new Map<string, string>();
  for (const { span, text } of edits.toSorted((a, b) => startOf(a.span) - startOf(b.span)).reverse()) {
    const old = texts.get(span.file) ?? textOf(span.file);
    texts.set(span.file, old.slice(0, startOf(span)) + text + old.slice(endOf(span)));
  }
  return texts;
}
