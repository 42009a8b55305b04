// Resolves types and template arguments as written.
import { LIMITS } from "../../base/limits";
import { NOWHERE } from "../../base/span";
import type * as ast from "../../syntax/ast";
import { type Context, DEPENDENT, fail, LimitExceeded } from "../core/context";
import { spell } from "../core/describe";
import type { Argument, CppType, FunctionMarks, Placeholder, Scope } from "../core/model";
import {
  arrayOf,
  AUTO,
  classOf,
  CONST,
  constOf,
  dataMemberPointer,
  decayed,
  DECLTYPE_AUTO,
  expansionOf,
  functionType,
  intern,
  isType,
  newId,
  numberIn,
  NUMBERS,
  OPAQUE,
  pointerTo,
  qualify,
  referenceTo,
  UNKNOWN,
  VOID,
  VOLATILE,
} from "../core/types";
import { expand } from "../templates/packs";
import { declareIfNew, resolveName } from "./resolve";

/** The length given to an array whose own could not be evaluated. */
export const GUESSED_LENGTH = 1024;

/** Their size is unknown. */
export const guessedArrays = new WeakSet<CppType>();

function guessedArray(cx: Context, element: CppType): CppType {
  const type = intern<CppType>(cx, `guessed array ${element.id}`, () => ({
    id: newId(),
    dependent: element.dependent,
    kind: "array",
    element,
    length: GUESSED_LENGTH,
  }));
  guessedArrays.add(type);
  return type;
}

function orOpaque<T extends Argument>(action: () => T): T | CppType {
  try {
    return action();
  } catch (error) {
    if (error === DEPENDENT) return OPAQUE;
    throw error;
  }
}

function namedType(cx: Context, node: Extract<ast.TypeNode, { kind: "named" }>, scope: Scope): CppType {
  if (node.elaborated) declareIfNew(cx, node.name, scope);
  const meaning = resolveName(cx, node.name, scope, "type");
  if (meaning.kind === "argument") {
    const { argument } = meaning;
    if (isType(argument)) return argument;
    if (argument.kind === "template") return { id: newId(), dependent: false, kind: "deduced", template: argument };
  }
  fail(cx, `${spell(node.name)} is not a type.`, node.name.span);
  return UNKNOWN;
}

function arrayType(cx: Context, node: Extract<ast.TypeNode, { kind: "array" }>, scope: Scope): CppType {
  const element = resolveType(cx, node.inner, scope);
  if (!node.length) return arrayOf(cx, element);
  const argument = resolveArgument(cx, { expression: node.length, expand: false, span: node.length.span }, scope);
  if (argument.dependent) return argument.kind === "placeholder" ? arrayOf(cx, element, argument as Placeholder) : OPAQUE;
  const length = numberIn(argument);
  if (length !== undefined && length < 0) fail(cx, "An array cannot have a negative length.", node.length.span);
  if (length !== undefined && length > LIMITS.arrayElements) throw new LimitExceeded("arrayElements");
  return length === undefined || length < 0 ? guessedArray(cx, element) : arrayOf(cx, element, length);
}

function memberPointerType(cx: Context, { inner, owner: name }: Extract<ast.TypeNode, { kind: "memberPointer" }>, scope: Scope): CppType {
  const owner = resolveType(cx, { kind: "named", name, elaborated: false }, scope);
  const member = resolveType(cx, inner, scope);
  if (!owner.dependent && owner.kind !== "unknown" && !classOf(owner)) fail(cx, `${spell(name)} is not a class.`, name.span);
  if (member.kind !== "function") return dataMemberPointer(cx, owner, member);
  const self = pointerTo(inner.kind === "function" && inner.constMember ? constOf(cx, owner) : owner);
  return pointerTo(functionType(cx, member.result, [self, ...member.parameters], { noexcept: member.noexcept, member: "function" }));
}

function noexceptMark(cx: Context, condition: ast.Expression, scope: Scope): FunctionMarks["noexcept"] {
  const argument = resolveArgument(cx, { expression: condition, expand: false, span: condition.span }, scope);
  return argument.kind === "placeholder" ? (argument as Placeholder) : Boolean(numberIn(argument)) || undefined;
}

export function parameterType(type: CppType): CppType {
  return type.kind === "reference" ? type : decayed(type);
}

/** The types of a parameter list, one entry for each element of a pack. */
export function parameterTypes(cx: Context, parameter: ast.Parameter, scope: Scope): Argument[] {
  const expansions = parameter.pack ? expand(parameter.type, scope) : undefined;
  if (!expansions) {
    const type = parameterType(resolveType(cx, parameter.type, scope));
    return type === VOID ? [] : [type];
  }
  return expansions.map((expansion) => {
    const type = parameterType(resolveType(cx, parameter.type, expansion.scope));
    return expansion.open ? expansionOf(type) : type;
  });
}

export function resolveType(cx: Context, node: ast.TypeNode, scope: Scope): CppType {
  switch (node.kind) {
    case "builtin":
      return node.name === "void" ? VOID : NUMBERS[node.name];
    case "named":
      return orOpaque(() => namedType(cx, node, scope));
    case "auto":
      return node.decltype ? DECLTYPE_AUTO : AUTO;
    case "decltype":
      return orOpaque(() => cx.decltype(node.expression, scope));
    case "const":
      return qualify(cx, resolveType(cx, node.inner, scope), (node.volatile === "alone" ? 0 : CONST) | (node.volatile ? VOLATILE : 0));
    case "pointer":
      return pointerTo(resolveType(cx, node.inner, scope));
    case "memberPointer":
      return orOpaque(() => memberPointerType(cx, node, scope));
    case "reference": {
      const target = resolveType(cx, node.inner, scope);
      if (target !== VOID) return referenceTo(target, node.rvalue);
      fail(cx, "There are no references to void.", NOWHERE);
      return UNKNOWN;
    }
    case "array":
      return arrayType(cx, node, scope);
    case "function":
      return functionType(
        cx,
        resolveType(cx, node.result, scope),
        node.parameters.flatMap((item) => parameterTypes(cx, item, scope)) as CppType[],
        { noexcept: typeof node.noexcept === "object" ? noexceptMark(cx, node.noexcept, scope) : node.noexcept },
      );
    case "unknown":
      return UNKNOWN;
  }
}

function bareName({ type, expression }: ast.TemplateArgument): ast.Name | undefined {
  if (type?.kind === "named") return type.elaborated ? undefined : type.name;
  return !type && expression?.kind === "name" ? expression.name : undefined;
}

/** For `f(x)` or `a[2]`: whether the name that it starts with is a type. */
function readsAsType(cx: Context, node: ast.TypeNode, scope: Scope): boolean {
  if (node.kind === "function")
    return readsAsType(cx, node.result, scope) && node.parameters.every(({ type }) => readsAsType(cx, type, scope));
  if ("inner" in node) return readsAsType(cx, node.inner, scope);
  if (node.kind !== "named" || node.elaborated) return true;
  const meaning = resolveName(cx, node.name, scope, "any");
  return meaning.kind === "argument" && (isType(meaning.argument) || meaning.argument.kind === "pack");
}

/** The type that an argument names, or `undefined` if it is an expression. */
export function typeArgument(cx: Context, node: ast.TemplateArgument, scope: Scope): CppType | undefined {
  return node.type && (!node.expression || readsAsType(cx, node.type, scope)) ? resolveType(cx, node.type, scope) : undefined;
}

function resolveArgument(cx: Context, node: ast.TemplateArgument, scope: Scope): Argument {
  return orOpaque(() => {
    const name = bareName(node);
    if (name) {
      const meaning = resolveName(cx, name, scope, node.expression ? "argument" : "type");
      if (meaning.kind === "argument") return meaning.argument;
    }
    const type = name ? undefined : typeArgument(cx, node, scope);
    return type ?? (node.expression ? cx.constant(node.expression, scope) : UNKNOWN);
  });
}

export function resolveArguments(cx: Context, nodes: ast.TemplateArgument[], scope: Scope): Argument[] {
  const items: Argument[] = [];
  for (const node of nodes) {
    const name = bareName(node);
    const expansions = node.expand && (name?.parts.length !== 1 || name.parts[0].arguments) ? expand(node, scope) : undefined;
    if (expansions) {
      for (const { scope: inner, open } of expansions) {
        const argument = resolveArgument(cx, node, inner);
        items.push(open ? expansionOf(argument) : argument);
      }
      continue;
    }
    const argument = resolveArgument(cx, node, scope);
    if (argument.kind === "pack") for (const item of argument.items) items.push(item);
    else items.push(argument);
  }
  return items;
}
