import { type CompletionItem, CompletionItemKind, InsertTextFormat, MarkupKind, type Position, TextEdit } from "vscode-languageserver";
import type { TextDocument } from "vscode-languageserver-textdocument";
import { prose } from "../../render/hover/markdown";
import { type AttributeInfo, attributeNamed, ATTRIBUTES } from "../../rules/attributes/catalog";
import { RULES } from "../../rules/registry";
import { IGNORE_DIRECTIVE } from "../../rules/suppression";
import { attributeContextOf, attributeMarkdown } from "./attribute-context";
import { lineText, textBefore } from "./view";
import { ASSUMPTIONS, MEMORY_ORDERS, MEMORY_SCOPES, PIPE_PROPERTIES, type Term } from "./vocabulary";

export const COMPLETION_TRIGGERS = ["[", ":", "(", ",", '"'];

interface Choice {
  label: string;
  snippet: string;
  markdown: string;
}

interface Offer {
  /** The text before the cursor that a choice replaces. */
  typed: string;
  kind: CompletionItemKind;
  choices: Choice[];
}

function choicesOf(terms: Term[], prefix = ""): Choice[] {
  return terms.map(({ name, snippet, summary }) => ({ label: name, snippet: prefix + (snippet ?? name), markdown: prose(summary) }));
}

function inComment(comment: string): Offer | undefined {
  const rules = new RegExp(`^\\s*${IGNORE_DIRECTIVE}:?\\s+(?:[\\w-]+\\s*,\\s*)*([\\w-]*)$`).exec(comment);
  if (rules)
    return { typed: rules[1], kind: CompletionItemKind.Value, choices: choicesOf(RULES.map(({ id, summary }) => ({ name: id, summary }))) };
  const assumption = /^\s*pipelens:(\s*)([a-z ]*)$/.exec(comment);
  if (assumption)
    return { typed: assumption[2], kind: CompletionItemKind.Keyword, choices: choicesOf(ASSUMPTIONS, assumption[1] ? "" : " ") };
  const typed = comment.trimStart();
  if (typed.length < 3 || !IGNORE_DIRECTIVE.startsWith(typed)) return undefined;
  const directives = [
    { name: IGNORE_DIRECTIVE, snippet: `${IGNORE_DIRECTIVE} `, summary: "Waives the rules that follow, for one line." },
    ...ASSUMPTIONS.map(({ name, snippet, summary }) => ({ name: `pipelens: ${name}`, snippet: `pipelens: ${snippet}`, summary })),
  ];
  return { typed, kind: CompletionItemKind.Keyword, choices: choicesOf(directives) };
}

function attributeChoice(info: AttributeInfo, prefix: string, hasArguments: boolean): Choice {
  const label = prefix + info.name;
  const snippet = info.required > 0 && !hasArguments ? `${label}(\${1:${info.argumentSuggestions.at(0) ?? ""}})` : label;
  return { label, snippet, markdown: attributeMarkdown(info) };
}

function inAttribute(before: string, after: string): Offer | undefined {
  const pragma = /#\s*pragma\s+(\w*)$/.exec(before);
  const context = pragma ? ({ kind: "name", typed: pragma[1], inVendorNamespace: true } as const) : attributeContextOf(before);
  if (context?.kind === "name") {
    const offered = ATTRIBUTES.filter((info) => Boolean(info.pragma) === Boolean(pragma) && !info.namespace);
    const choices = offered.map((info) => attributeChoice(info, context.inVendorNamespace ? "" : "intel::", /^[\w:]*\s*\(/.test(after)));
    return { typed: context.typed, kind: CompletionItemKind.Property, choices };
  }
  const info = context && attributeNamed(context.attribute);
  if (!info) return undefined;
  const index = context.typed.split(",").length - 1;
  const parameter = info.parameters.at(index);
  const strings = parameter?.kind === "string" ? parameter.choices?.map((choice) => `"${choice}"`) : undefined;
  const values = strings ?? (index === 0 ? info.argumentSuggestions : []);
  const choices = values.map((value) => ({ label: value, snippet: value, markdown: attributeMarkdown(info) }));
  return { typed: /"?\w*$/.exec(context.typed)![0], kind: CompletionItemKind.Value, choices };
}

function inFence(before: string): Offer | undefined {
  const match = /\batomic_fence\s*\(([^(),;]*,)?\s*((?:\w+::)*)(\w*)$/.exec(before);
  if (!match) return undefined;
  const [, firstArgument, qualifier, typed] = match;
  const enumeration = firstArgument ? "memory_scope::" : "memory_order::";
  const missing = qualifier.endsWith(enumeration) ? "" : qualifier ? enumeration : `sycl::${enumeration}`;
  const terms = (firstArgument ? MEMORY_SCOPES : MEMORY_ORDERS).map((term) => ({ ...term, name: missing + term.name }));
  return { typed, kind: CompletionItemKind.EnumMember, choices: choicesOf(terms) };
}

function inProperties(before: string, text: string): Offer | undefined {
  const match = /\bproperties\s*[({](?:[^(){};]*,)?\s*((?:\w+::)*)(\w*)$/.exec(before);
  if (!match) return undefined;
  const [, qualifier, typed] = match;
  const vendor = /\bext\s*(::|\/)\s*altera\b/.test(text) ? "altera" : "intel";
  const terms = PIPE_PROPERTIES.filter(({ only = vendor }) => only === vendor);
  return { typed, kind: CompletionItemKind.Property, choices: choicesOf(terms, qualifier ? "" : `sycl::ext::${vendor}::experimental::`) };
}

/** Works from the text alone, since the code at the cursor is seldom whole. */
export function completionsAt(document: TextDocument, position: Position, snippets: boolean): CompletionItem[] | undefined {
  const line = lineText(document, position.line);
  const [lineBefore, after] = [line.slice(0, position.character), line.slice(position.character)];
  const before = textBefore(document, position);
  const comment = /\/[/*]((?:(?!\*\/).)*)$/.exec(lineBefore)?.[1];
  const offer =
    comment === undefined
      ? (inAttribute(before, after) ?? inFence(before) ?? inProperties(before, document.getText()))
      : inComment(comment);
  if (!offer) return undefined;

  // A choice replaces the whole word or string that the cursor is in. The editor may have closed the quote that was typed.
  const restOfWord = offer.typed.startsWith('"') ? /^\w*"?/ : comment === undefined ? /^(?:"\w*"|\w*(?:::\w*)*)/ : /^[\w-]*/;
  const replaced = restOfWord.exec(after)![0].length;
  const at = (character: number): Position => ({ line: position.line, character });
  const range = { start: at(Math.max(0, position.character - offer.typed.length)), end: at(position.character + replaced) };
  return offer.choices.map(({ label, snippet, markdown }, index) => ({
    label,
    kind: offer.kind,
    documentation: { kind: MarkupKind.Markdown, value: markdown },
    sortText: String(index).padStart(3, "0"),
    insertTextFormat: snippets ? InsertTextFormat.Snippet : InsertTextFormat.PlainText,
    textEdit: TextEdit.replace(range, snippets ? snippet : snippet.replace(/\$\{\d:([^}]*)\}/g, "$1")),
  }));
}
