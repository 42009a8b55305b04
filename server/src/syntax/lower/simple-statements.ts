// Statements that hold no other statement.
import type { Declaration, StatementShape, VariableDeclaration } from "../ast";
import { fail, optional } from "../failure";
import { outlineDeclaration, startsAnew } from "../tokens/outline";
import type { Range } from "../tokens/stream";
import { CLASS_KEYS, POINTER_OPERATORS, QUALIFIERS, SPECIFIERS, TYPE_WORDS } from "../tokens/words";
import type { Context } from "./context";
import { lowerDeclaration } from "./declarations";

const DECLARATION_WORDS = new Set([...SPECIFIERS, ...CLASS_KEYS, ...QUALIFIERS, "using", "namespace", "static_assert", "_Static_assert"]);
const AFTER_DECLARATOR = new Set(["=", ",", "[", "(", "{"]);

/** The index of the statement's `;`, or of what stands where it is missing. */
export function simpleStatementEnd({ stream }: Context, start: number, limit: number): number {
  if (stream.text(start) === ";") return start;
  let index = stream.text(start) === "using" && stream.text(start + 1) === "namespace" ? start + 2 : stream.after(start);
  while (index < limit && stream.texts[index] !== ";" && !startsAnew(stream.texts[index])) index = stream.after(index);
  return Math.min(index, limit);
}

/** `range` is without the `;`. */
export function lowerSimpleStatement(context: Context, range: Range): StatementShape {
  const { stream } = context;
  const { start, end } = range;
  if (start === end) return { kind: "block", statements: [] };
  const first = stream.texts[start];
  switch (first) {
    case "return":
      return { kind: "return", ...(start + 1 < end ? { value: context.expression({ start: start + 1, end }) } : {}) };
    case "break":
    case "continue":
      return start + 1 === end ? { kind: first } : fail();
    case "goto":
      return start + 2 === end && stream.isIdentifier(start + 1) ? { kind: "goto", label: stream.texts[start + 1] } : fail();
  }
  const form = classify(context, range);
  if (form === "expression") return { kind: "expression", expression: context.expression(range) };
  if (form === "declaration") return { kind: "declaration", declarations: lowerLocalDeclaration(context, range) };
  const otherwise = optional(() => context.expression(range));
  if (!otherwise) return { kind: "declaration", declarations: lowerLocalDeclaration(context, range) };
  const declarations = optional(() => lowerLocalDeclaration(context, range));
  return declarations ? { kind: "declaration", declarations, otherwise } : { kind: "expression", expression: otherwise };
}

function lowerLocalDeclaration(context: Context, { start, end }: Range): Declaration[] {
  const outline = outlineDeclaration(context.scanner, start, end);
  if (outline.end !== end) fail();
  return lowerDeclaration(context, outline, { kind: "function" });
}

/** The one variable that a condition or a range-based `for` declares. */
export function lowerSingleVariable(context: Context, range: Range): VariableDeclaration {
  const declarations = lowerLocalDeclaration(context, range);
  return declarations.length === 1 && declarations[0].kind === "variable" ? declarations[0] : fail();
}

export function classify({ stream, scanner }: Context, { start, end }: Range): "declaration" | "expression" | "either" {
  if (DECLARATION_WORDS.has(stream.text(start))) return "declaration";
  const typeEnd = scanner.typeSpecifierEnd(start);
  if (typeEnd === start) return "expression";
  const isType = TYPE_WORDS.has(stream.text(start)) || stream.text(typeEnd - 1) === "auto";
  if (typeEnd >= end) return isType ? "declaration" : "expression";
  const next = stream.texts[typeEnd];
  if (next === "(") {
    const close = stream.after(typeEnd);
    const declaresPointer = POINTER_OPERATORS.has(stream.text(typeEnd + 1)) && close < end && ["(", "["].includes(stream.text(close));
    const declaresName = close === end && close === typeEnd + 3 && stream.isIdentifier(typeEnd + 1) && stream.text(start) !== "void";
    return declaresPointer || declaresName || (stream.text(close - 3) === "*" && stream.text(close - 4) === "::") ? "either" : "expression";
  }
  if (next === "{") return "expression";
  if (isType || stream.tokens[typeEnd].kind === "identifier") return "declaration";
  let name = typeEnd;
  while (POINTER_OPERATORS.has(stream.text(name))) name++;
  if (name === typeEnd) return "expression";
  if (QUALIFIERS.has(stream.text(name))) return "declaration";
  if (stream.text(name) === "(") return POINTER_OPERATORS.has(stream.text(name + 1)) ? "either" : "expression";
  if (!stream.isIdentifier(name) || (name + 1 < end && !AFTER_DECLARATOR.has(stream.text(name + 1)))) return "expression";
  return stream.find("=", name, end) < end ? "declaration" : "either";
}
