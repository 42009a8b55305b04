// Expands a pattern once for each element of the packs that it names.
import { flatMapped } from "../../base/collections";
import type * as ast from "../../syntax/ast";
import type { Entity, Scope } from "../core/model";
import { bound, newScope } from "../core/scope";

export interface Expansion {
  scope: Scope;
  /** The element is itself a pack of placeholders, so the result is still an expansion. */
  open: boolean;
}

const identifiersByNode = new WeakMap<object, string[]>();

/** Collects the identifiers that start names, apart from those that a nested expansion uses up. */
function collect(node: unknown, found: Set<string>, top: boolean): void {
  if (typeof node !== "object" || node === null) return;
  const fields = node as Record<string, unknown>;
  if (!top && (fields.expand === true || fields.pack === true || fields.kind === "expansion" || fields.kind === "fold")) return;
  if (Array.isArray(fields.parts)) found.add((node as ast.Name).parts[0].id);
  if (typeof fields.parse === "function") return collect((node as ast.FunctionBody).parse(), found, false);
  for (const key in fields) if (key !== "span") collect(fields[key], found, false);
}

/** Packs are only ever declared by functions and templates, so the search ends at the first namespace. */
export function findPack(id: string, from: Scope): Entity[] | undefined {
  for (let scope: Scope | undefined = from; scope && scope.kind !== "namespace"; scope = scope.parent) {
    const entity = scope.names.get(id)?.[0];
    if (!entity) continue;
    if (entity.kind === "localPack") return entity.items;
    return entity.kind === "argument" && entity.argument.kind === "pack" ? entity.argument.items.map(bound) : undefined;
  }
  return undefined;
}

export function identifiersIn(pattern: object): string[] {
  let identifiers = identifiersByNode.get(pattern);
  if (!identifiers) {
    const found = new Set<string>();
    collect(pattern, found, true);
    identifiersByNode.set(pattern, (identifiers = [...found]));
  }
  return identifiers;
}

/** `undefined` if the pattern names no pack. */
export function expand(pattern: object, scope: Scope): Expansion[] | undefined {
  const packs = flatMapped(identifiersIn(pattern), (id) => {
    const items = findPack(id, scope);
    return items ? [{ id, items }] : [];
  });
  if (packs.length === 0) return undefined;
  return Array.from({ length: Math.min(...packs.map(({ items }) => items.length)) }, (_, index) => {
    const expansion = { scope: newScope("parameters", scope), open: false };
    for (const { id, items } of packs) {
      const item = items[index];
      const inner = item.kind === "argument" && item.argument.kind === "expansion" ? bound(item.argument.pattern) : undefined;
      expansion.open ||= inner !== undefined;
      expansion.scope.names.set(id, [inner ?? item]);
    }
    return expansion;
  });
}

/** The scopes in which to elaborate an item of a list. */
export function scopesFor(pattern: object, isExpansion: boolean, scope: Scope): Scope[] {
  return (isExpansion ? expand(pattern, scope)?.map((expansion) => expansion.scope) : undefined) ?? [scope];
}
