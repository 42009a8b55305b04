import type { SourceText } from "../../preprocess/unit";
import { codeOf } from "./outline";

/** A rough symbol table: enough to guess which files link together when no build file says so. */
export interface Symbols {
  /** Functions that other units can call, as `Run` or `Filter::Run`. */
  defined: Set<string>;
  /** Functions with a prototype, and classes. */
  declared: Set<string>;
  /** Every name inside braces. */
  used: Set<string>;
}

const DECORATION =
  /\[\[[^\]]*\]\]|__(?:attribute__|declspec)\s*\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)|\btemplate\s*<[^<>]*>|(?<=\w\s*)<[^<>()]*>(?=\s*::)/g;
const NAME = "[\\p{ID_Continue}$]+";
const FUNCTION_NAME = new RegExp(
  `(?<![\\p{ID_Continue}$])(?:(${NAME})\\s*::\\s*)?(operator\\s*(?:\\(\\s*\\)|[^\\w\\s(]+)|~?${NAME})\\s*\\(`,
  "u",
);
const CLASS_NAME = new RegExp(`\\b(?:class|struct)\\s+(${NAME})[^(]*$`, "u");
const WORD = new RegExp(NAME, "gu");
const LONGEST_HEAD = 2000;

const tables = new WeakMap<SourceText, Symbols>();

export function symbolsOf(source: SourceText): Symbols {
  let symbols = tables.get(source);
  if (symbols) return symbols;
  symbols = { defined: new Set(), declared: new Set(), used: new Set() };
  const code = codeOf(source).replace(/^[ \t]*#.*/gm, "");
  let depth = 0;
  let start = 0;
  for (const { 0: mark, index } of code.matchAll(/[{};]/g)) {
    const text = code.slice(start, index);
    start = index + 1;
    if (depth > 0) {
      for (const word of text.match(WORD) ?? []) symbols.used.add(word);
      depth += Number(mark === "{") - Number(mark === "}");
    } else if (mark !== "}") {
      const head = text.trim().slice(0, LONGEST_HEAD).replace(DECORATION, " ");
      if (mark === "{" && /\bnamespace\s+\S|\bextern\s*""$/.test(head)) continue;
      record(symbols, head, mark === "{");
      if (mark === "{") depth++;
    }
  }
  tables.set(source, symbols);
  return symbols;
}

function record(symbols: Symbols, head: string, hasBody: boolean): void {
  const match = FUNCTION_NAME.exec(head);
  if (!match) {
    const name = CLASS_NAME.exec(head)?.[1];
    if (name && hasBody) symbols.declared.add(name);
  } else if (!/\b(?:static|inline|constexpr)\b|=/.test(head.slice(0, match.index))) {
    const [, qualifier, name] = match;
    if (hasBody) symbols.defined.add(qualifier ? `${qualifier}::${name}` : name);
    else symbols.declared.add(name);
  }
}
