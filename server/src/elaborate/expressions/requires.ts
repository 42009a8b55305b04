import type * as ast from "../../syntax/ast";
import { unevaluated } from "../constants/constants";
import { attempt, DEPENDENT, inFrame, newFrame, type Context } from "../core/context";
import type { Scope } from "../core/model";
import { newScope } from "../core/scope";
import { applyConcept } from "../templates/bind";
import { declareParameters, expandParameters, standIn } from "../templates/functions";

function holds(cx: Context, requirement: ast.Requirement, scope: Scope): boolean {
  if (requirement.kind === "nested") return cx.satisfied(requirement.condition, scope);
  if (requirement.kind === "type") return Boolean(cx.type(requirement.type, scope));
  const { expression, constraint } = requirement;
  unevaluated(cx, expression, scope);
  const type: ast.TypeNode = { kind: "decltype", expression: { kind: "parenthesized", inner: expression, span: expression.span } };
  return !constraint || cx.satisfied(applyConcept(constraint, type), scope);
}

export function requirementsHold(cx: Context, node: Extract<ast.Expression, { kind: "requires" }>, outer: Scope): boolean {
  const scope = newScope("parameters", outer);
  const parameters = attempt(cx, () => expandParameters(cx, node.parameters, outer));
  if (!parameters) return false;
  if (parameters.some(({ type }) => type.dependent)) throw DEPENDENT;
  inFrame(cx, newFrame("unevaluated"), () =>
    declareParameters(node.parameters, parameters, scope, (index, name) => standIn(cx, name, parameters[index].type, node.span)),
  );
  return node.requirements.every((requirement) => attempt(cx, () => holds(cx, requirement, scope)));
}
