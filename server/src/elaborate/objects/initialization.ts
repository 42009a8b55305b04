// What an object is initialised with, as written.
import { flatMapped } from "../../base/collections";
import type { Span } from "../../base/span";
import type { Expression, Place } from "../../ir/code";
import * as fold from "../../ir/fold";
import type * as ast from "../../syntax/ast";
import type { Context } from "../core/context";
import type { Braces, CppType, InitStyle, Operand, Scope } from "../core/model";
import { unqualified } from "../core/types";
import { scopesFor } from "../templates/packs";
import { lower } from "./layout";
import { afterRelocation } from "./relocation";
import { inItsTurn, inSequence } from "./sequence";
import { waiting } from "./unfinished";
import { store } from "./values";

export interface Initialization {
  operands: Operand[];
  style: InitStyle;
  span: Span;
}

/** Elaborates a list of arguments or elements, expanding packs. */
export function operandList(cx: Context, nodes: ast.Expression[], scope: Scope, braced: boolean = false): Operand[] {
  if (!nodes.some(({ kind }) => kind === "expansion"))
    return nodes.length < 2
      ? nodes.map((node) => cx.operand(node, scope))
      : inSequence(cx, nodes, (node) => cx.operand(node, scope), braced);
  const expanded = flatMapped(nodes, (node): [ast.Expression, Scope][] =>
    node.kind === "expansion" ? scopesFor(node.pattern, true, scope).map((inner) => [node.pattern, inner]) : [[node, scope]],
  );
  return inSequence(cx, expanded, ([node, inner]) => cx.operand(node, inner), braced);
}

export function inParentheses(operands: Operand[]): Operand[] {
  return operands.map((operand) => (operand.kind === "braces" ? { ...operand, inParentheses: true } : operand));
}

export function initializationOf(cx: Context, { style, arguments: nodes }: ast.Initializer, scope: Scope, span: Span): Initialization {
  const operands = style === "braces" ? [cx.operand({ kind: "braces", elements: nodes, span }, scope)] : operandList(cx, nodes, scope);
  return { operands: style === "parentheses" ? inParentheses(operands) : operands, style: style === "equals" ? "copy" : "direct", span };
}

export function emptyBraces(span: Span): Braces {
  return { kind: "braces", elements: [], designators: [], span };
}

export function constructInto(cx: Context, type: CppType, place: Place, { operands, style, span }: Initialization): void {
  const value = cx.construct(type, operands, style, span, () => place);
  if (value) store(cx, place, value, span);
  if (value?.kind === "load" && operands[0]?.kind === "value" && operands[0].category === "prvalue") afterRelocation(cx, type, place, span);
}

function build(cx: Context, type: CppType, { operands, style, span }: Initialization): Expression {
  const value = cx.construct(type, operands, style, span) ?? fold.zero(lower(cx, type));
  const isBuilt = value.kind === "load" && value.place.kind === "variable" && value.place.variable.storage === "temporary";
  if (isBuilt) afterRelocation(cx, type, value.place, span);
  return value;
}

export function constructValue(cx: Context, type: CppType, initialization: Initialization): Expression {
  return inItsTurn(cx, initialization.operands[0], () => build(cx, type, initialization));
}

/** The same for one of several elements. */
export function constructElement(cx: Context, type: CppType, initialization: Initialization): Expression {
  const { operands, span } = initialization;
  return inItsTurn(cx, operands[0], () => waiting(cx, unqualified(type), span, () => build(cx, type, initialization)));
}
