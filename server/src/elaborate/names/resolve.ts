// Resolves a name, with its qualifiers and template arguments, to its meaning.
import { inLibrary, precedes, type Span } from "../../base/span";
import { constant } from "../../ir/fold";
import { intType } from "../../ir/types";
import type * as ast from "../../syntax/ast";
import { type Context, fail, instantiatingAt } from "../core/context";
import { describe, describeArguments, spell } from "../core/describe";
import { Memo } from "../core/memo";
import type { Argument, ClassType, CppType, Entity, EnumEntity, EnumType, Meaning, NumberType, Scope } from "../core/model";
import { reading } from "../core/reads";
import { addEntity, bound, lastId, newScope } from "../core/scope";
import { INT, LONG, newClass, newId, NUMBERS, OPAQUE, patternOf, UNKNOWN, unknownNamed, unqualified, valueArgument } from "../core/types";
import { isAccessible } from "../objects/access";
import { checkPipeArguments, noteInstantiated } from "../refusals/refuse";
import { builtinType, isBuiltinType } from "../templates/builtins";
import { instantiate, noteAlias } from "../templates/instantiate";
import { type Filter, isFromLibrary, lookup, lookupIn, namesType, scopeOf } from "./lookup";

/** `type` skips functions and variables; `argument` prefers a class to a function of the same name. */
export type Wanted = "any" | "type" | "argument";

/** They make another type of the one that is written. */
const RESHAPING_ATTRIBUTES = /^_*(?:vector_size|ext_vector_type|mode)_*$/;

function widenedFor(values: bigint[]): NumberType {
  if (values.every((value) => BigInt.asIntN(32, value) === value)) return INT;
  return values.every((value) => BigInt.asUintN(32, value) === value) ? NUMBERS["unsigned int"] : LONG;
}

function narrowestFor(values: bigint[]): NumberType | undefined {
  const types = [NUMBERS["unsigned char"], NUMBERS["signed char"], NUMBERS["unsigned short"], NUMBERS.short];
  return types.find(({ bits, signed }) =>
    values.every((value) => value === (signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value))),
  );
}

function resolveEnum(cx: Context, entity: EnumEntity): EnumType {
  const { declaration } = entity;
  if (entity.type && entity.resolved === declaration) return entity.type;
  entity.resolved = declaration;
  const scope = entity.type?.scope ?? newScope("block", entity.scope);
  const type: EnumType = entity.type ?? {
    id: newId(),
    dependent: false,
    kind: "enum",
    name: lastId(declaration.name),
    scoped: declaration.scoped,
    declaration,
    underlying: LONG,
    scope,
  };
  entity.type = type;
  const declared = declaration.underlying && unqualified(cx.type(declaration.underlying, entity.scope));
  const values: (bigint | undefined)[] = [];
  let next: bigint | undefined = 0n;
  for (const { name, value } of declaration.enumerators) {
    const given: Argument | undefined = value && instantiatingAt(cx, declaration.span, () => cx.constant(value, scope));
    if (given) next = given.kind === "value" && given.value.kind === "constant" ? BigInt(given.value.value) : undefined;
    values.push(next);
    // Until the enum is closed, an enumerator is a plain number.
    scope.names.set(name, [bound(next === undefined ? UNKNOWN : valueArgument(cx, LONG, constant(next, intType(64, true))))]);
    if (next !== undefined) next++;
  }
  const known = values.filter((value) => value !== undefined);
  const packed = declaration.attributes.some(({ name }) => name === "packed") ? narrowestFor(known) : undefined;
  type.underlying = declared?.kind === "int" ? declared : (packed ?? widenedFor(known));
  const storage = intType(type.underlying.bits, type.underlying.signed);
  values.forEach((value, index) => {
    if (value !== undefined)
      scope.names.set(declaration.enumerators[index].name, [bound(valueArgument(cx, type, constant(value, storage)))]);
  });
  return type;
}

function defineAlias(cx: Context, entity: Extract<Entity, { kind: "alias" }>): CppType {
  const { declaration, scope } = entity;
  // `using T = T;` and `typedef struct T T;` mean the T that was there before.
  const entities = scope.names.get(lastId(declaration.name)) ?? [];
  scope.names.set(
    lastId(declaration.name),
    entities.filter((other) => other !== entity),
  );
  try {
    const isReshaped = declaration.attributes.some(({ name }) => RESHAPING_ATTRIBUTES.test(name));
    const type = isReshaped ? UNKNOWN : instantiatingAt(cx, declaration.span, () => cx.type(declaration.type, scope));
    noteAlias(cx, type, { declaration, scope });
    return type;
  } finally {
    scope.names.set(lastId(declaration.name), [...new Set([...entities, ...(scope.names.get(lastId(declaration.name)) ?? [])])]);
  }
}

export function resolveAlias(cx: Context, entity: Extract<Entity, { kind: "alias" }>): CppType {
  return (entity.type ??= new Memo()).use(cx, defineAlias, entity);
}

function isTemplate(entity: Entity): boolean {
  return entity.kind === "argument" && entity.argument.kind === "template";
}

function pick(entities: Entity[], hasArguments: boolean, wanted: Wanted): Entity {
  const first = entities[0];
  if (entities.length === 1) return first;
  if (first.kind === "builtinMethod") return entities.find((entity) => entity.kind === "function") ?? first;
  if (hasArguments) return entities.find((entity) => isTemplate(entity) || entity.kind === "function") ?? first;
  if (first.kind === "global") {
    // Of `extern int n;` and `int n = 1;`, the definition counts.
    const defines = (entity: Entity): boolean =>
      entity.kind === "global" && (!entity.declaration.specifiers.includes("extern") || entity.declaration.initializer !== undefined);
    return entities.find(defines) ?? first;
  }
  if (wanted !== "any") return entities.find((entity) => namesType(entity) && !isTemplate(entity)) ?? first;
  // A function or variable hides a class of its own scope.
  const scope = first.kind === "argument" && first.argument.kind === "class" ? first.argument.outer : undefined;
  return entities.find((entity) => entity.kind === "local" || (!namesType(entity) && "scope" in entity && entity.scope === scope)) ?? first;
}

function applyArguments(cx: Context, argument: Argument, part: ast.NamePart, name: ast.Name, scope: Scope): Meaning {
  if (!part.arguments) return bound(argument);
  const items = cx.templateArguments(part.arguments, scope);
  if (argument.kind === "placeholder") return bound(patternOf(cx, argument, items));
  const template = argument.kind === "class" ? argument.template : argument;
  if (template) checkPipeArguments(cx, template, items.length, name);
  if (template?.kind === "template")
    return instantiate(cx, template, items, name.span, { arguments: part.arguments, scope, span: name.span });
  if (argument.kind !== "unknown") fail(cx, `${part.id} is not a template.`, name.span);
  return bound(UNKNOWN);
}

export function meaningOf(cx: Context, entities: Entity[], part: ast.NamePart, name: ast.Name, scope: Scope, wanted: Wanted): Meaning {
  const entity = pick(entities, part.arguments !== undefined, wanted);
  switch (entity.kind) {
    case "function": {
      const functions = entities.filter((other) => other.kind === "function");
      const builtin = functions.length < entities.length ? entities.find((other) => other.kind === "builtinMethod") : undefined;
      return { kind: "functions", functions, explicit: part.arguments && cx.templateArguments(part.arguments, scope), builtin };
    }
    case "argument":
      return part.arguments ? applyArguments(cx, entity.argument, part, name, scope) : entity;
    case "alias":
      return bound(resolveAlias(cx, entity));
    case "enumeration":
      return bound(resolveEnum(cx, entity));
    case "enumerator": {
      const found = resolveEnum(cx, entity.of).scope.names.get(entity.name)?.[0];
      return found?.kind === "argument" ? found : bound(UNKNOWN);
    }
    case "using":
      return bound(UNKNOWN);
    default:
      return entity;
  }
}

export function hasUnknownBase(cx: Context, type: ClassType): boolean {
  const body = cx.body(type);
  return body !== undefined && (body.hasUnknownBase || body.bases.some((base) => hasUnknownBase(cx, base)));
}

function unknownPart(cx: Context, prefix: string, part: ast.NamePart, scope: Scope): Meaning {
  const items = part.arguments ? cx.templateArguments(part.arguments, scope) : undefined;
  if (items?.some((item) => item.dependent)) return bound(OPAQUE);
  return bound(items?.includes(UNKNOWN) ? UNKNOWN : unknownNamed(cx, prefix + part.id + (items ? describeArguments(items) : "")));
}

/** A fragment, or a file whose header is missing, may lack its `using namespace sycl`. */
function impliedEntities(cx: Context, id: string, filter: Filter | undefined): Entity[] {
  let scope = cx.global;
  for (const step of ["sycl", "ext", "intel"]) {
    const [inner] = lookupIn(cx, scope, step);
    if (inner?.kind !== "namespace") break;
    const entities = lookupIn(cx, (scope = inner.scope), id, filter);
    if (entities.length > 0) return entities;
  }
  return [];
}

function filterFor(wanted: Wanted): Filter | undefined {
  return wanted === "type" ? namesType : undefined;
}

function isDeclaredAfter(cx: Context, entity: Entity, use: Span): boolean {
  const isFree = (entity.kind === "function" || entity.kind === "global") && entity.scope.kind === "namespace";
  const isCaptured = entity.kind === "local" && entity.frame !== cx.frame && entity.name !== "this";
  const declared = isFree ? entity.declaration.span : isCaptured ? entity.value.span : undefined;
  return declared !== undefined && precedes(use, declared);
}

function lookupEarlier(cx: Context, scope: Scope, { parts, span }: ast.Name, filter: Filter | undefined): Entity[] {
  return lookup(cx, scope, parts[0].id, (entity) => !isDeclaredAfter(cx, entity, span) && (filter?.(entity) ?? true));
}

/** Code is elaborated long after its place in the text, so scopes also hold what is declared later. That counts only if nothing else does. */
function lookupAt(cx: Context, scope: Scope, name: ast.Name, filter: Filter | undefined): Entity[] {
  const entities = lookup(cx, scope, name.parts[0].id, filter);
  for (const entity of entities) {
    if (!isDeclaredAfter(cx, entity, name.span) || inLibrary(name.span)) continue;
    const earlier = lookupEarlier(cx, scope, name, filter);
    // The prelude has all of `std` whatever was included, so it is no sign that the name means something else here.
    return earlier.length > 0 && !isFromLibrary(earlier[0]) ? earlier : entities;
  }
  return entities;
}

function resolveFirst(cx: Context, name: ast.Name, scope: Scope, wanted: Wanted): Meaning {
  const part = name.parts[0];
  const filter = filterFor(wanted);
  if (part.decltype) return bound(cx.decltype(part.decltype, scope));
  const entities = name.global ? lookupIn(cx, cx.global, part.id, filter) : lookupAt(cx, scope, name, filter);
  if (entities.length > 0) return meaningOf(cx, entities, part, name, scope, wanted);
  if (isBuiltinType(part.id)) return bound(builtinType(cx, part.id, cx.templateArguments(part.arguments ?? [], scope), name.span));
  const implied = name.global ? [] : impliedEntities(cx, part.id, filter);
  if (implied.length > 0) return meaningOf(cx, implied, part, name, scope, wanted);
  cx.onUnknown?.(`${part.id} is not declared.`, name.span);
  return unknownPart(cx, "", part, scope);
}

/** `Class::member` depends on no template argument. It is valid where it stands, as in a specialisation, which may name anything. */
function namesClassItself({ parts }: ast.Name, member: ast.NamePart, type: ClassType): boolean {
  return parts[parts.indexOf(member) - 1].id === type.name;
}

function resolveMember(cx: Context, outer: Meaning, part: ast.NamePart, name: ast.Name, scope: Scope, wanted: Wanted): Meaning {
  const type = outer.kind === "argument" ? outer.argument : undefined;
  if (type?.dependent) return bound(OPAQUE);
  if (type?.kind === "unknown") return type === UNKNOWN ? outer : unknownPart(cx, `${type.name}::`, part, scope);
  // The prelude's iterators are pointers. In a substitution, though, a pointer must not pass for a container.
  if (type?.kind === "pointer" && part.id === "value_type" && !cx.strict) return bound(unqualified(type.target));
  const inner = scopeOf(cx, outer);
  if (inner?.class && !cx.strict) noteInstantiated(cx, inner.class);
  const entities = inner ? lookupIn(cx, inner, part.id, filterFor(wanted)) : [];
  if (cx.strict && inner?.class && !isAccessible(cx, inner.class, part.id, scope) && !namesClassItself(name, part, inner.class))
    fail(cx, `${spell(name)} is not accessible.`, name.span);
  if (entities.length > 0) return meaningOf(cx, entities, part, name, scope, wanted);
  // What the prelude leaves out of a namespace may well exist, so that is no reason for a substitution to fail.
  if (outer.kind === "namespace") {
    cx.onUnknown?.(`${spell(name)} is not declared.`, name.span);
    return unknownPart(cx, `${outer.scope.name}::`, part, scope);
  }
  const owner = inner?.class;
  const mayHaveIt = owner && (hasUnknownBase(cx, owner) || (inLibrary(owner.span) && owner.arguments.includes(UNKNOWN)));
  if (!mayHaveIt) fail(cx, `${type ? describe(type) : spell(name)} has no member ${part.id}.`, name.span);
  return bound(UNKNOWN);
}

export function resolveName(cx: Context, name: ast.Name, scope: Scope, wanted: Wanted): Meaning {
  return reading(cx, name, () => resolveParts(cx, name, scope, wanted));
}

function resolveParts(cx: Context, name: ast.Name, scope: Scope, wanted: Wanted): Meaning {
  const last = name.parts.length - 1;
  let meaning = resolveFirst(cx, name, scope, last > 0 ? "type" : wanted);
  for (let index = 1; index <= last; index++)
    meaning = resolveMember(cx, meaning, name.parts[index], name, scope, index < last ? "type" : wanted);
  return meaning;
}

/** `class X` declares X in the nearest block or namespace, unless the user has declared it. */
export function declareIfNew(cx: Context, name: ast.Name, from: Scope): void {
  const [part] = name.parts;
  if (name.parts.length > 1 || part.arguments) return;
  const isUsers = (entity: Entity): boolean => {
    if (entity.kind !== "argument") return entity.kind === "enumeration";
    return entity.argument.kind !== "template" && entity.argument.kind !== "value";
  };
  if (reading(cx, name, () => lookup(cx, from, part.id, isUsers)).length > 0) return;
  let scope = from;
  while (scope.kind !== "block" && scope.kind !== "namespace" && scope.parent) scope = scope.parent;
  addEntity(scope, part.id, bound(newClass(part.id, scope, name.span)));
}
