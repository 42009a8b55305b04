// Rewrites `for (x : range)` as an ordinary loop.
import type * as ast from "../../syntax/ast";
import type { Context } from "../core/context";
import type { Scope } from "../core/model";
import { simpleName } from "../core/scope";
import { classOf, unqualified } from "../core/types";
import { lookupMember } from "../names/lookup";
import { declareLocal } from "./locals";

type RangeFor = Extract<ast.Statement, { kind: "rangeFor" }>;

/** Declares the range and its iterators in `scope`, and gives the loop over them. */
export function rewriteRangeFor(cx: Context, node: RangeFor, scope: Scope): ast.Statement {
  const { span } = node.range;
  const auto: ast.TypeNode = { kind: "auto", decltype: false };
  const name = (id: string): ast.Expression => ({ kind: "name", name: simpleName(span, id), span });
  const variable = (id: string, type: ast.TypeNode, value: ast.Expression): ast.VariableDeclaration => ({
    kind: "variable",
    name: simpleName(span, id),
    type,
    specifiers: [],
    templates: [],
    attributes: [],
    span,
    initializer: { style: "equals", arguments: [value] },
  });
  const range = declareLocal(cx, variable("(range)", { kind: "reference", inner: auto, rvalue: true }, node.range), scope);
  const type = range && unqualified(range.value.type);
  const owner = type && classOf(type);
  const end = (id: string): ast.Expression =>
    owner && lookupMember(cx, owner, id).length === 0
      ? { kind: "call", callee: name(id), arguments: [name("(range)")], span }
      : {
          kind: "call",
          callee: { kind: "member", object: name("(range)"), arrow: false, name: simpleName(span, id), span },
          arguments: [],
          span,
        };
  const number = (value: unknown): ast.Expression => ({ kind: "number", text: String(value), span });
  const isArray = type?.kind === "array";
  declareLocal(cx, variable("(position)", auto, isArray ? number(0) : end("begin")), scope);
  if (!isArray) declareLocal(cx, variable("(end)", auto, end("end")), scope);
  const current: ast.Expression = isArray
    ? { kind: "subscript", object: name("(range)"), index: name("(position)"), span }
    : { kind: "unary", operator: "*", operand: name("(position)"), span };
  const element: ast.Statement = {
    kind: "declaration",
    declarations: [{ ...node.variable, initializer: { style: "equals", arguments: [current] } }],
    span,
  };
  return {
    kind: "for",
    head: node.head,
    span: node.span,
    attributes: node.attributes,
    condition: {
      kind: "binary",
      operator: isArray ? "<" : "!=",
      left: name("(position)"),
      right: isArray ? number(type.length ?? 0) : name("(end)"),
      span,
    },
    step: { kind: "unary", operator: "++", operand: name("(position)"), span },
    body: { kind: "block", statements: [element, node.body], span: node.body.span },
  };
}
