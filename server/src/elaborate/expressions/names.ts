// Names and member accesses as expressions.
import type { Span } from "../../base/span";
import type * as ast from "../../syntax/ast";
import { asValue } from "../calls/conversions";
import { type Context, DEPENDENT, fail, skipDesign } from "../core/context";
import { describe, spell } from "../core/describe";
import type { BuiltinMethod, FieldEntity, FunctionEntity, Meaning, Operand, Scope, CppValue } from "../core/model";
import { bound, lastId, qualifierOf } from "../core/scope";
import { classOf, UNKNOWN } from "../core/types";
import { ownArgument } from "../names/declare";
import { lookup, lookupMember } from "../names/lookup";
import { anonymousHolds } from "../names/members";
import { hasUnknownBase, meaningOf } from "../names/resolve";
import { isAccessible } from "../objects/access";
import { basePath, roleOf } from "../objects/classes";
import { layOut } from "../objects/layout";
import { asBase, fieldValue, glvalue, isUnknown, unknownValue, valueOfType } from "../objects/values";
import { noteName } from "../refusals/conduct";
import { resolveGlobal } from "../statements/globals";
import { standIn } from "../templates/functions";
import { instantiateType } from "../templates/instantiate";
import { localValue } from "./captures";
import { callOperator, dereference } from "./operators";
import { textAsArray } from "./literals";

const MOST_ARROWS = 8;

export function thisPointer(cx: Context, scope: Scope, span: Span): CppValue | undefined {
  const [entity] = lookup(cx, scope, "this");
  return entity?.kind === "local" ? localValue(cx, entity, span) : undefined;
}

export function thisObject(cx: Context, scope: Scope, span: Span): CppValue | undefined {
  const pointer = thisPointer(cx, scope, span);
  return pointer && dereference(cx, pointer, scope, span);
}

export function fieldOf(cx: Context, { owner, name }: FieldEntity, object: CppValue | undefined, span: Span): CppValue {
  const { fields } = layOut(cx, owner);
  const index = fields.findIndex((field) => field.name === name && field.role === "member");
  const holder = index < 0 ? fields.findIndex(({ declaration }) => anonymousHolds(declaration, name)) : -1;
  const inner = holder >= 0 ? classOf(fields[holder].type) : undefined;
  if (inner)
    return fieldOf(
      cx,
      { kind: "field", owner: inner, name },
      object && fieldValue(cx, asBase(cx, glvalue(cx, object), owner), holder, span),
      span,
    );
  const type = object && classOf(object.type);
  if (object && index >= 0 && (!type || basePath(cx, type, owner)))
    return fieldValue(cx, asBase(cx, glvalue(cx, object), owner), index, span);
  if (cx.frame.mode === "unevaluated" && index >= 0) return standIn(cx, name, fields[index].type, span).value;
  fail(cx, `${name} needs an object.`, span);
  return unknownValue(cx, name, span);
}

/** `&Pipe::read` stands for functions of the prelude that make the call. */
function pipeFunctions(cx: Context, { owner, name }: BuiltinMethod, span: Span): FunctionEntity[] {
  const template = ownArgument(cx.global, "__pipe_functions", "template");
  const holder = template && classOf(instantiateType(cx, template, [owner], span));
  return holder ? lookupMember(cx, holder, name).filter((entity) => entity.kind === "function") : [];
}

function functionName(cx: Context, name: ast.Name, span: Span): CppValue | undefined {
  const declaration = /^__(func|FUNCTION)__$/.test(lastId(name)) ? cx.frame.definition?.instance.entity.declaration : undefined;
  return declaration && textAsArray(cx, lastId(declaration.name), span);
}

/** `object` is asked for only if the name is a field. */
export function operandFor(cx: Context, meaning: Meaning, name: ast.Name, object: () => CppValue | undefined, span: Span): Operand {
  if (meaning.kind === "global") resolveGlobal(cx, meaning);
  noteName(cx, meaning, name);
  switch (meaning.kind) {
    case "local":
      return localValue(cx, meaning, span);
    case "global":
      return localValue(cx, resolveGlobal(cx, meaning), span);
    case "field":
      return fieldOf(cx, meaning, object(), span);
    case "functions":
      // Spelled out: after a spread, V8 gives each object that gains a property a shape of its own.
      return { kind: "functions", functions: meaning.functions, explicit: meaning.explicit, builtin: meaning.builtin, span };
    case "builtinMethod":
      if (roleOf(cx, meaning.owner) === "pipe") return { kind: "functions", functions: pipeFunctions(cx, meaning, span), span };
      skipDesign(cx, "unsupported", `${spell(name)} is used other than in a call, so calls through it are left out.`, span);
      return unknownValue(cx, spell(name), span);
    case "argument":
      if (meaning.argument.dependent) throw DEPENDENT;
      if (meaning.argument.kind === "value") return valueOfType(meaning.argument.type, meaning.argument.value, span);
      if (meaning.argument.kind === "unknown") return functionName(cx, name, span) ?? unknownValue(cx, spell(name), span);
  }
  fail(cx, `${spell(name)} is not a value.`, span);
  return unknownValue(cx, spell(name), span);
}

/** The object on the left of `.` or `->`. */
export function objectOf(cx: Context, node: Extract<ast.Expression, { kind: "member" }>, scope: Scope): CppValue {
  const object = wholeObjectOf(cx, node, scope);
  const qualifier = node.name.parts.length > 1 ? cx.meaning(qualifierOf(node.name), scope) : undefined;
  // The qualifier tells which of two bases of one class is meant.
  return qualifier?.kind === "argument" && qualifier.argument.kind === "class"
    ? asBase(cx, glvalue(cx, object), qualifier.argument)
    : object;
}

function wholeObjectOf(cx: Context, node: Extract<ast.Expression, { kind: "member" }>, scope: Scope): CppValue {
  let object = asValue(cx, cx.operand(node.object, scope));
  if (!node.arrow) return object;
  for (let step = 0; step < MOST_ARROWS && classOf(object.type); step++) {
    const next = callOperator(cx, "->", [object], scope, node.span);
    if (!next) break;
    object = next;
  }
  return dereference(cx, object, scope, node.span);
}

export function memberMeaning(cx: Context, object: CppValue, name: ast.Name, scope: Scope): Meaning {
  const type = classOf(object.type);
  if (type && name.parts.length > 1) return cx.meaning(name, scope);
  const entities = type ? lookupMember(cx, type, lastId(name)) : [];
  if (type && cx.strict && !isAccessible(cx, type, lastId(name), scope)) fail(cx, `${spell(name)} is not accessible.`, name.span);
  if (entities.length > 0) return meaningOf(cx, entities, name.parts[0], name, scope, "any");
  if (!isUnknown(object) && !(type && hasUnknownBase(cx, type)))
    fail(cx, `${describe(object.type)} has no member ${spell(name)}.`, name.span);
  return bound(UNKNOWN);
}
