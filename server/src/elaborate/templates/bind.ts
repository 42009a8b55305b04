// Binds template arguments to template parameters.
import { flatMapped } from "../../base/collections";
import { NOWHERE } from "../../base/span";
import { convert } from "../../ir/fold";
import { intType } from "../../ir/types";
import type * as ast from "../../syntax/ast";
import { attempt, Failure, type Context } from "../core/context";
import type { Argument, CppType, Scope, Template } from "../core/model";
import { bound, newScope, simpleName } from "../core/scope";
import { decayed, expansionOf, isType, packOf, placeholderFor, UNKNOWN, valueArgument } from "../core/types";

export function conceptNamed(cx: Context, name: ast.Name, scope: Scope): Template | undefined {
  const bare = { ...name, parts: name.parts.map((part, index) => (index === name.parts.length - 1 ? { id: part.id } : part)) };
  const meaning = attempt(cx, () => cx.meaning(bare, scope));
  const template = meaning?.kind === "argument" && meaning.argument.kind === "template" ? meaning.argument : undefined;
  return template?.declaration.kind === "concept" ? template : undefined;
}

/** The concept of a parameter written `Concept T`. */
function conceptOf(cx: Context, parameter: ast.TemplateParameter, scope: Scope): ast.Name | undefined {
  if (parameter.kind !== "value" || parameter.type.kind !== "named") return undefined;
  return conceptNamed(cx, parameter.type.name, scope) && parameter.type.name;
}

/** `Concept<subject, ...>`, for a concept named with its other arguments. */
export function applyConcept(concept: ast.Name, subject: ast.TypeNode, expand = false): ast.Expression {
  const last = concept.parts[concept.parts.length - 1];
  const first: ast.TemplateArgument = { type: subject, expand, span: concept.span };
  const name = { ...concept, parts: [...concept.parts.slice(0, -1), { id: last.id, arguments: [first, ...(last.arguments ?? [])] }] };
  return { kind: "name", name, span: concept.span };
}

/** The conditions that `Concept T` parameters put on their arguments. */
export function parameterConstraints(cx: Context, parameters: ast.TemplateParameter[], scope: Scope): ast.Expression[] {
  return flatMapped(parameters, (parameter): ast.Expression[] => {
    const argument = parameter.kind === "value" && parameter.name ? scope.names.get(parameter.name)?.[0] : undefined;
    if (argument?.kind !== "argument" || argument.argument.kind === "value") return [];
    const concept = conceptOf(cx, parameter, scope);
    if (!concept) return [];
    const condition = applyConcept(concept, { kind: "named", name: simpleName(concept.span, parameter.name ?? ""), elaborated: false });
    return [parameter.pack ? { kind: "fold", operator: "&&", left: condition, span: concept.span } : condition];
  });
}

function convertValue(cx: Context, argument: Argument, type: CppType): Argument {
  if (argument.kind !== "value" || argument.type === type || argument.value.kind !== "constant") return argument;
  const number = type.kind === "enum" ? type.underlying : type;
  return number.kind === "int" ? valueArgument(cx, type, convert(argument.value, intType(number.bits, number.signed))) : argument;
}

/** In `Pipe<"raw">`, the argument is the object that the parameter's class makes of the text. */
function objectFrom(cx: Context, argument: Argument, type: ast.TypeNode, scope: Scope): Argument {
  if (argument.kind !== "value" || argument.value.kind !== "string") return argument;
  const text: ast.Expression = { kind: "string", value: argument.value.value, span: NOWHERE };
  const made = attempt(cx, () => cx.constant({ kind: "construct", type, arguments: [text], braced: false, span: NOWHERE }, scope));
  return made?.kind === "value" ? made : argument;
}

/** Checks the kind of each argument, and converts values to the parameter's type. */
function coerce(cx: Context, parameter: ast.TemplateParameter, items: Argument[], scope: Scope): Argument[] {
  const mismatch = (): never => {
    throw new Failure(`The argument for ${parameter.name ?? "a template parameter"} is of the wrong kind.`);
  };
  if (parameter.kind === "template") {
    return items.map((item) => {
      if (item.kind === "class" && item.template) return item.template;
      return item.kind === "template" || item.kind === "unknown" || item.dependent ? item : mismatch();
    });
  }
  if (parameter.kind === "type") return items.every((item) => isType(item) || item.dependent) ? items : mismatch();
  if (items.some((item) => item.kind !== "value" && item.kind !== "unknown" && !item.dependent))
    return conceptOf(cx, parameter, scope) ? items : mismatch();
  if (!items.some((item) => item.kind === "value")) return items;
  const type = decayed(cx.type(parameter.type, scope));
  const isObject = type.kind === "class" || type.kind === "deduced";
  return items.map((item) => (isObject ? objectFrom(cx, item, parameter.type, scope) : convertValue(cx, item, type)));
}

export function bindParameter(scope: Scope, parameter: ast.TemplateParameter, argument: Argument): void {
  if (parameter.name) scope.names.set(parameter.name, [bound(argument)]);
}

export function scopeWith(parameters: ast.TemplateParameter[], items: Argument[], parent: Scope): Scope {
  const scope = newScope("parameters", parent);
  parameters.forEach((parameter, index) => bindParameter(scope, parameter, items[index] ?? UNKNOWN));
  return scope;
}

export function placeholderScope(cx: Context, parameters: ast.TemplateParameter[], parent: Scope): Scope {
  const items = parameters.map((parameter) =>
    parameter.pack ? packOf(cx, [expansionOf(placeholderFor(parameter))]) : placeholderFor(parameter),
  );
  return scopeWith(parameters, items, parent);
}

/** Deals a flat list of arguments out to parameters; those that get none are left empty. */
export function distribute(cx: Context, parameters: ast.TemplateParameter[], flat: Argument[]): (Argument | undefined)[] {
  const packIndex = parameters.findIndex((parameter) => parameter.pack);
  if (packIndex < 0 && flat.length > parameters.length) throw new Failure("There are too many template arguments.");
  if (packIndex < 0 || flat.length <= packIndex) return flat.slice();
  return [...flat.slice(0, packIndex), packOf(cx, flat.slice(packIndex))];
}

/** Fills in defaults and checks every argument. Throws a `Failure` if one is missing or wrong. */
export function complete(
  cx: Context,
  parameters: ast.TemplateParameter[],
  given: (Argument | undefined)[],
  parent: Scope,
  missing?: Argument,
): { arguments: Argument[]; scope: Scope } {
  const scope = newScope("parameters", parent);
  const items = parameters.map((parameter, index) => {
    let argument = given[index];
    if (parameter.pack) {
      const elements = argument?.kind === "pack" ? argument.items : argument ? [argument] : [];
      const coerced =
        argument?.kind === "pack" && argument.holdsTypes && parameter.kind === "type" ? elements : coerce(cx, parameter, elements, scope);
      argument = argument?.kind === "pack" && coerced === elements ? argument : packOf(cx, coerced);
    } else {
      argument ??= parameter.defaultValue ? cx.templateArguments([parameter.defaultValue], scope)[0] : missing;
      if (!argument) throw new Failure(`There is no argument for ${parameter.name ?? "a template parameter"}.`);
      argument = coerce(cx, parameter, [argument], scope)[0];
    }
    bindParameter(scope, parameter, argument);
    return argument;
  });
  return { arguments: items, scope };
}
