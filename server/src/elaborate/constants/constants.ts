// Expressions that are evaluated at compile time, or only for their type.
import type { Span } from "../../base/span";
import type { Expression, Place } from "../../ir/code";
import * as fold from "../../ir/fold";
import type * as ast from "../../syntax/ast";
import { asValue, conversionFunctions, convert, functionValue } from "../calls/conversions";
import { attempt, type Context, fail, inFrame, newFrame } from "../core/context";
import type { Argument, CppType, Scope, CppValue } from "../core/model";
import {
  arrayOf,
  CHAR,
  classOf,
  constOf,
  functionArgument,
  INT,
  isConst,
  LONG,
  referenceTo,
  UNKNOWN,
  unqualified,
  valueArgument,
} from "../core/types";
import { lookupMember } from "../names/lookup";
import { layOut } from "../objects/layout";
import { isScalarClass } from "../objects/numbers";
import { contents, prvalue, rvalue } from "../objects/values";
import { instanceWith, isTemplate, soleInstance } from "../templates/functions";
import { evaluate } from "./evaluate";
import { NotConstant } from "./memory";

/** Elaborates and evaluates in a frame of its own. */
export function evaluated(cx: Context, span: Span, elaborate: () => Expression): Expression | NotConstant {
  const frame = newFrame("constant");
  const result = inFrame(cx, frame, elaborate);
  return evaluate(cx, frame.out, result, span);
}

/** An object that converts to a number, such as an `integral_constant`, stands for that number. */
function asNumber(cx: Context, value: CppValue): CppValue {
  const type = classOf(value.type);
  if (type && isScalarClass(cx, type)) return prvalue(LONG, convert(cx, value, LONG), value.span);
  const entity = type && conversionFunctions(cx, type).find((candidate) => !isTemplate(candidate));
  const instance = entity && instanceWith(cx, entity, []);
  return instance ? cx.invoke(instance, value, [], value.span) : value;
}

export function constantOrReason(cx: Context, node: ast.Expression, scope: Scope): Argument | NotConstant {
  const named = node.kind === "unary" && node.operator === "&" ? node.operand : node;
  let type: CppType = INT;
  let found: Argument | undefined;
  const result = evaluated(cx, node.span, () => {
    const operand = cx.operand(
      named.kind === "name" && named !== node && cx.meaning(named.name, scope).kind === "functions" ? named : node,
      scope,
    );
    const instance = operand.kind === "functions" ? soleInstance(cx, operand.functions, operand.explicit) : undefined;
    const value = rvalue(cx, instance ? functionValue(cx, instance, node.span) : asNumber(cx, asValue(cx, operand)));
    type = value.type;
    if (instance) found = functionArgument(cx, instance, type, contents(cx, value));
    return contents(cx, value);
  });
  return found ?? (result instanceof NotConstant ? result : valueArgument(cx, type, result));
}

function isStaticPlace(place: Place): boolean {
  if (place.kind === "variable") return place.variable.storage === "global";
  return (place.kind === "field" || (place.kind === "element" && place.index.kind === "constant")) && isStaticPlace(place.base);
}

/** The argument for a reference or pointer parameter: a global itself, or its address. */
function globalArgument(cx: Context, node: ast.Expression, scope: Scope): Argument | undefined {
  if (node.kind !== "name" && !(node.kind === "unary" && node.operator === "&")) return undefined;
  const written = inFrame(cx, newFrame("constant"), () => asValue(cx, cx.operand(node, scope)));
  const value = written.type.kind === "array" ? rvalue(cx, written) : written;
  if (isConst(value.type) || value.type.kind === "unknown") return undefined;
  const [type, address] =
    value.category === "prvalue" ? [value.type, value.expression] : [referenceTo(value.type), fold.address(value.place)];
  return address.kind === "address" && isStaticPlace(address.place) ? valueArgument(cx, type, address) : undefined;
}

export function constantArgument(cx: Context, node: ast.Expression, scope: Scope): Argument {
  const result = constantOrReason(cx, node, scope);
  if (!(result instanceof NotConstant)) return result;
  const global = globalArgument(cx, node, scope);
  if (global) return global;
  if (result.uncertain) cx.onUnknown?.("This constant could not be evaluated.", node.span);
  else fail(cx, "This is not a constant.", node.span);
  return UNKNOWN;
}

export function unevaluated(cx: Context, node: ast.Expression, scope: Scope): CppValue {
  return inFrame(cx, newFrame("unevaluated", undefined, scope), () => asValue(cx, cx.operand(node, scope)));
}

function declaredType(cx: Context, node: ast.Expression, scope: Scope): CppType | undefined {
  const meaning = node.kind === "name" ? cx.meaning(node.name, scope) : undefined;
  if (meaning?.kind === "local") return meaning.declaredType;
  if (meaning?.kind === "global") return meaning.local?.result?.declaredType;
  const object = node.kind === "member" && !node.arrow ? classOf(unevaluated(cx, node.object, scope).type) : undefined;
  const member = object && node.kind === "member" ? lookupMember(cx, object, node.name.parts[0].id)[0] : meaning;
  return member?.kind === "field" ? layOut(cx, member.owner).fields.find(({ name }) => name === member.name)?.type : undefined;
}

export function decltypeOf(cx: Context, node: ast.Expression, scope: Scope): CppType {
  if (node.kind === "string") return referenceTo(arrayOf(cx, constOf(cx, CHAR), node.value.length + 1));
  const value = unevaluated(cx, node, scope);
  const named = node.kind === "name" && value.type.kind === "pointer" ? cx.meaning(node.name, scope) : undefined;
  if (named?.kind === "functions" && value.type.kind === "pointer") return value.type.target;
  const byCategory =
    value.category === "prvalue" || unqualified(value.type).kind === "unknown"
      ? value.type
      : referenceTo(value.type, value.category === "xvalue");
  return declaredType(cx, node, scope) ?? byCategory;
}

/** Whether a constraint holds. One that cannot be evaluated is taken to. */
export function satisfied(cx: Context, condition: ast.Expression, scope: Scope): boolean {
  if (condition.kind === "parenthesized") return satisfied(cx, condition.inner, scope);
  if (condition.kind === "binary" && condition.operator === "&&")
    return satisfied(cx, condition.left, scope) && satisfied(cx, condition.right, scope);
  if (condition.kind === "binary" && condition.operator === "||")
    return satisfied(cx, condition.left, scope) || satisfied(cx, condition.right, scope);
  const result = attempt(cx, () => constantArgument(cx, condition, scope));
  return result !== undefined && (result.kind !== "value" || result.value.kind !== "constant" || Boolean(result.value.value));
}
