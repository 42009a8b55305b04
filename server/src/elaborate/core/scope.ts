import type { Name } from "../../syntax/ast";
import type { Span } from "../../base/span";
import type { Argument, Bound, Entity, Scope } from "./model";

export function newScope(kind: Scope["kind"], parent: Scope | undefined, name = ""): Scope {
  return {
    kind,
    name,
    parent,
    names: new Map(),
    directives: undefined,
    inlineNamespaces: undefined,
    class: undefined,
    members: undefined,
    binding: undefined,
  };
}

export function addEntity(scope: Scope, name: string, entity: Entity): void {
  const entities = scope.names.get(name);
  if (entities) entities.push(entity);
  else scope.names.set(name, [entity]);
}

export function bound(argument: Argument): Bound {
  return { kind: "argument", argument };
}

export function lastId(name: Name): string {
  return name.parts[name.parts.length - 1].id;
}

export function simpleName(span: Span, ...ids: string[]): Name {
  return { global: false, parts: ids.map((id) => ({ id })), span };
}

export function qualifierOf(name: Name): Name {
  return { ...name, parts: name.parts.slice(0, -1) };
}

export function enclosingNamespace(scope: Scope): Scope {
  let at = scope;
  while (at.kind !== "namespace" && at.parent) at = at.parent;
  return at;
}
