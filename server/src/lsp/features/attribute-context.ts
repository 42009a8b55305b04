// Reads attributes from the text itself, so that they are explained and completed while the code is half typed.
import { code, paragraphs, prose } from "../../render/hover/markdown";
import type { AttributeInfo } from "../../rules/attributes/catalog";

/** Where the end of a text stands in an unclosed `[[`. */
export type AttributeContext =
  /** `typed` is the start of the name; `inVendorNamespace` says whether `intel` is given already. */
  { kind: "name"; typed: string; inVendorNamespace: boolean } | { kind: "arguments"; attribute: string; typed: string };

export function attributeContextOf(before: string): AttributeContext | undefined {
  const opening = before.lastIndexOf("[[");
  const list = before.slice(opening + 2);
  if (opening < 0 || /\]\]|[;{}]/.test(list)) return undefined;
  const using = /^\s*using\s+(\w+)\s*:(?!:)/.exec(list);
  let rest = list.slice(using?.[0].length ?? 0);
  for (let previous = ""; previous !== rest; rest = rest.replace(/\([^()]*\)/g, "")) previous = rest;

  const match = /(?:^|,)\s*(?:(\w+)\s*::\s*)?(\w*)(?:\s*\(([^()]*))?$/.exec(rest);
  if (!match || rest.slice(0, match.index).includes("(")) return undefined;
  const [, qualifier, name, typedArguments] = match;
  const namespace = qualifier ?? using?.[1];
  if (namespace !== undefined && namespace !== "intel") return undefined;
  if (typedArguments === undefined) return { kind: "name", typed: name, inVendorNamespace: namespace === "intel" };
  return namespace === "intel" ? { kind: "arguments", attribute: name, typed: typedArguments } : undefined;
}

const SUBJECTS = { memory: "a variable or member", loop: "a loop", function: "a function or kernel" };

export function attributeMarkdown({ name, pragma, appliesTo, alsoOnFunctions, summary, legalValues }: AttributeInfo): string {
  return paragraphs(
    `**${code(pragma ? `#pragma ${name}` : `[[intel::${name}]]`)}** · on ${SUBJECTS[appliesTo]}${alsoOnFunctions ? " or function" : ""}`,
    prose(summary),
    `It takes ${prose(legalValues)}.`,
  );
}
