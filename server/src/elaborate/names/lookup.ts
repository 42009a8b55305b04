// Finds the entities that an identifier names. The order of declarations plays no part here: `resolve.ts` sees to it.
import { flatMapped } from "../../base/collections";
import { inLibrary, type Span } from "../../base/span";
import type { Name } from "../../syntax/ast";
import { attempt, type Context } from "../core/context";
import type { Argument, ClassType, Entity, FunctionEntity, Meaning, Scope } from "../core/model";
import { bound, enclosingNamespace, lastId, qualifierOf } from "../core/scope";
import { unqualified } from "../core/types";
import { identifiersIn, scopesFor } from "../templates/packs";
import { declare, friendKey } from "./declare";

export type Filter = (entity: Entity) => boolean;

const NONE: Entity[] = [];
const BUILTIN_METHODS: Record<string, string[] | undefined> = { pipe: ["read", "write"], task: ["async", "get"] };

export const namesType: Filter = (entity) =>
  entity.kind === "alias" ||
  entity.kind === "enumeration" ||
  entity.kind === "namespace" ||
  (entity.kind === "argument" && entity.argument.kind !== "value");

/** The scope that `name::` opens. */
export function scopeOf(cx: Context, meaning: Meaning): Scope | undefined {
  if (meaning.kind === "namespace") return meaning.scope;
  if (meaning.kind !== "argument") return undefined;
  const type = meaning.argument.kind === "const" ? meaning.argument.target : meaning.argument;
  return type.kind === "class" ? cx.body(type)?.scope : type.kind === "enum" ? type.scope : undefined;
}

function resolveUsing(cx: Context, entity: Extract<Entity, { kind: "using" }>): Entity[] {
  if (entity.entities) return entity.entities;
  entity.entities = NONE;
  const { target, scope } = entity;
  if (target.parts.length === 1) {
    entity.entities = target.global ? lookupIn(cx, cx.global, lastId(target)) : lookup(cx, scope, lastId(target));
  } else {
    entity.entities = scopesFor(target, true, scope).flatMap((inner) => {
      const from = attempt(cx, () => scopeOf(cx, cx.meaning(qualifierOf(target), inner)));
      return from ? lookupIn(cx, from, lastId(target)) : NONE;
    });
  }
  return entity.entities;
}

const isUsing: Filter = (entity) => entity.kind === "using";

function throughUsings(cx: Context, entities: Entity[]): Entity[] {
  return flatMapped(entities, (entity) => (entity.kind === "using" ? resolveUsing(cx, entity) : [entity]));
}

function declareMembers(scope: Scope, id: string): Entity[] | undefined {
  for (const member of scope.members!.get(id)!) declare(member, scope);
  return scope.names.get(id);
}

/** Only what the scope itself declares, or names with `using`. */
export function ownEntities(cx: Context, scope: Scope, id: string): Entity[] {
  if (scope.kind === "namespace") cx.reads?.note(id);
  let entities = scope.names.get(id);
  if (!entities && scope.members?.has(id)) entities = declareMembers(scope, id);
  if (!entities) return NONE;
  if (!entities.some(isUsing)) return entities;
  // A member function hides one with the same parameters that `using` brings in, and of two equal candidates the first wins.
  return throughUsings(cx, scope.class ? entities.toSorted((a, b) => Number(isUsing(a)) - Number(isUsing(b))) : entities);
}

export function ownFunctions(cx: Context, scope: Scope, id: string): FunctionEntity[] {
  return ownEntities(cx, scope, id).filter((entity) => entity.kind === "function");
}

function filtered(entities: Entity[], filter?: Filter): Entity[] {
  return filter && !entities.every(filter) ? entities.filter(filter) : entities;
}

export function lookupMember(cx: Context, type: ClassType, id: string, filter?: Filter): Entity[] {
  const body = cx.body(type);
  if (!body) return NONE;
  if (body.role && BUILTIN_METHODS[body.role.name]?.includes(id))
    return filtered([{ kind: "builtinMethod", owner: type, name: id }], filter);
  const own = filtered(ownEntities(cx, body.scope, id), filter);
  if (own.length > 0) return own;
  if (id === type.name) return [bound(type)];
  let found = NONE;
  for (const base of body.bases) {
    const inherited = lookupMember(cx, base, id, filter);
    if (inherited.length > 0 && body.virtualBases.length === 0) return inherited;
    if (found.length === 0 || dominates(cx, inherited[0], found[0])) found = inherited;
  }
  return found;
}

/** A member hides one of a virtual base along every path. */
function dominates(cx: Context, member: Entity | undefined, other: Entity): boolean {
  const [derived, base] = [member, other].map((entity) => (entity && "owner" in entity ? entity.owner : undefined));
  const holds = (outer: ClassType): boolean => outer === base || (cx.body(outer)?.bases.some(holds) ?? false);
  return derived !== undefined && derived !== base && holds(derived);
}

function directivesOf(cx: Context, scope: Scope): Scope[] {
  const directives = scope.directives ?? [];
  for (let index = 0; index < directives.length; index++) {
    const directive = directives[index];
    if (!directive || !("parts" in directive)) continue;
    directives[index] = undefined;
    const target = attempt(cx, () => scopeOf(cx, cx.meaning(directive as Name, scope)));
    if (!directives.includes(target)) directives[index] = target;
  }
  return directives.filter((directive) => directive !== undefined && "names" in directive);
}

function inNamespace(cx: Context, scope: Scope, id: string, filter?: Filter): Entity[] {
  let found = filtered(ownEntities(cx, scope, id), filter);
  if (!scope.inlineNamespaces) return found;
  for (const inner of scope.inlineNamespaces) {
    const more = inNamespace(cx, inner, id, filter);
    if (more.length > 0) found = found.concat(more);
  }
  return found;
}

function addDirectives(cx: Context, scope: Scope, reached: Set<Scope>): void {
  if (scope.directives) for (const next of directivesOf(cx, scope)) reached.add(next);
}

function throughDirectives(cx: Context, start: Iterable<Scope>, id: string, filter?: Filter): Entity[] {
  const reached = new Set(start);
  let found = NONE;
  for (const scope of reached) {
    const here = inNamespace(cx, scope, id, filter);
    // The prelude declares all of `std` whatever was included, so its names must not win over SYCL's.
    if (here.length > 0) found = scope.name === "std" ? found.concat(here) : here.concat(found);
    addDirectives(cx, scope, reached);
    if (scope.inlineNamespaces) for (const inner of scope.inlineNamespaces) addDirectives(cx, inner, reached);
  }
  return found;
}

function spanOfEntity(entity: Entity): Span | undefined {
  if ("declaration" in entity) return entity.declaration.span;
  if (entity.kind === "enumerator") return entity.of.declaration.span;
  if (entity.kind !== "argument") return undefined;
  return entity.argument.kind === "class"
    ? entity.argument.span
    : entity.argument.kind === "template"
      ? entity.argument.declaration.span
      : undefined;
}

export function isVisibleInUnit(cx: Context, span: Span | undefined): boolean {
  return !span || (cx.unitsOfFile.get(span.file)?.has(cx.unit) ?? true);
}

/** All units share the namespaces, so what the current unit can see goes first, and the user's before the prelude's. */
function nearest(cx: Context, entities: Entity[]): Entity[] {
  if (entities.length < 2) return entities;
  const visible = entities.filter((entity) => isVisibleInUnit(cx, spanOfEntity(entity)));
  const chosen = visible.length > 0 ? visible : entities;
  const rank = (entity: Entity): number => {
    const span = spanOfEntity(entity);
    return span && inLibrary(span) ? 1 : 0;
  };
  return chosen.toSorted((a, b) => rank(a) - rank(b));
}

/** Qualified lookup. */
export function lookupIn(cx: Context, scope: Scope, id: string, filter?: Filter): Entity[] {
  if (scope.class) return lookupMember(cx, scope.class, id, filter);
  const own = inNamespace(cx, scope, id, filter);
  return nearest(cx, own.length > 0 ? own : throughDirectives(cx, [scope], id, filter));
}

/** C++ does not look for an unqualified name in a base that depends on a template's parameters. */
function isOnlyInDependentBases(cx: Context, scope: Scope, id: string): boolean {
  const { class: type, parent, members } = scope;
  if (!type?.template || members?.has(id) || id === type.name || inLibrary(type.span)) return false;
  return cx.body(type)?.declaration?.bases.every((base) => identifiersIn(base.type).some((name) => parent?.names.has(name))) ?? false;
}

/** Unqualified lookup. */
export function lookup(cx: Context, from: Scope, id: string, filter?: Filter): Entity[] {
  let directives: Set<Scope> | undefined;
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
    if (scope.directives) addDirectives(cx, scope, (directives ??= new Set()));
    if (scope.kind !== "namespace") {
      const found =
        scope.class && !scope.class.closure ? lookupMember(cx, scope.class, id, filter) : filtered(ownEntities(cx, scope, id), filter);
      const outer = found.length > 0 && scope.parent && isOnlyInDependentBases(cx, scope, id) ? lookup(cx, scope.parent, id, filter) : NONE;
      if (outer.length > 0 && !isFromLibrary(outer[0]) && outer[0].kind !== "argument") return outer;
      if (found.length > 0 && !(scope.class?.closure && id.startsWith("operator"))) return found;
      continue;
    }
    const own = nearest(cx, inNamespace(cx, scope, id, filter));
    if (own.length > 0 && own[0].kind !== "function" && isVisibleInUnit(cx, spanOfEntity(own[0])) && !isFromLibrary(own[0])) return own;
    // Names from a directive appear in an outer namespace, so they only join in where something was found, or at the top.
    if (own.length === 0 && scope.parent) continue;
    const found = directives ? nearest(cx, [...new Set(own.concat(throughDirectives(cx, directives, id, filter)))]) : own;
    if (found.length > 0) return found;
  }
  return NONE;
}

export function isFromLibrary(entity: Entity): boolean {
  const span = spanOfEntity(entity);
  return span !== undefined && inLibrary(span);
}

function addAssociated(cx: Context, argument: Argument, found: Set<Scope>, seen: Set<Argument>, withFriends: boolean): void {
  if (seen.has(argument)) return;
  seen.add(argument);
  if (argument.kind === "enum") found.add(enclosingNamespace(argument.scope));
  else if (argument.kind === "pack") for (const item of argument.items) addAssociated(cx, item, found, seen, false);
  else if ("target" in argument) addAssociated(cx, unqualified(argument.target), found, seen, withFriends);
  if (argument.kind !== "class") return;
  found.add(enclosingNamespace(argument.outer));
  const body = withFriends ? cx.body(argument) : undefined;
  if (body) found.add(body.scope);
  if (withFriends && argument.outer.class) found.add(argument.outer);
  for (const base of body?.bases ?? []) addAssociated(cx, base, found, seen, true);
  for (const item of argument.arguments) addAssociated(cx, item, found, seen, false);
}

const associatedScopes = new WeakMap<Argument, Set<Scope>>();

/** Argument-dependent lookup. */
export function lookupByArguments(cx: Context, id: string, types: Argument[]): FunctionEntity[] {
  const scopes = new Set<Scope>();
  for (const type of types) {
    if (type.kind === "int" || type.kind === "float") continue;
    let associated = associatedScopes.get(type);
    if (!associated) {
      addAssociated(cx, type, (associated = new Set()), new Set(), true);
      if (associated.size > 0) associatedScopes.set(type, associated);
    }
    for (const scope of associated) scopes.add(scope);
  }
  const found = flatMapped([...scopes], (scope) => (scope.class ? ownEntities(cx, scope, friendKey(id)) : inNamespace(cx, scope, id)));
  return nearest(cx, found).filter((entity) => entity.kind === "function");
}
