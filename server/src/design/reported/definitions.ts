// The definitions that leave no trace in a kernel's flat code: constants, macros, types, and functions of one statement.
import { codeLinesOf } from "./line-diff";

export interface Definition {
  name: string;
  lines: number[];
  words: string[];
}

const NAMING = /^(?:#define|(?:struct|class|enum|using) )\s*(\w+)|\b(?:const|constexpr)\b[^=(]*?(\w+)(?:\[[^=]*\])?[={]/;
const ONE_STATEMENT = /^[^(){};]*?\b(\w+)\([^(){};]*\)[\w\s]*\{\s*return\b[^;]*;\s*\}/;
const MOST_LINES = 8;
const LONGEST_SEARCHED = 600;

export function namesDefinedBy(code: string): string[] {
  return NAMING.exec(code.slice(0, LONGEST_SEARCHED))?.slice(1).filter(Boolean) ?? [];
}

export function definitionsIn(text: string): Definition[] {
  const lines = codeLinesOf(text);
  return lines.flatMap(({ code }, at) => {
    const ahead = lines.slice(at, at + MOST_LINES);
    const [whole, name] = (code.includes("(") &&
      ONE_STATEMENT.exec(
        ahead
          .map((line) => line.code)
          .join("\n")
          .slice(0, LONGEST_SEARCHED),
      )) || [code, ...namesDefinedBy(code)];
    if (name === undefined || name === "if") return [];
    return { name, lines: ahead.slice(0, whole.split("\n").length).map(({ number }) => number), words: whole.match(/\w+/g) ?? [] };
  });
}
