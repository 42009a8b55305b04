// Finds what is defined outside its class or namespace: `template <class T> void Box<T>::open() {...}`.
import type * as ast from "../../syntax/ast";
import { attempt, type Context, type OutOfLine } from "../core/context";
import type { ClassType, Scope } from "../core/model";
import { newScope, qualifierOf } from "../core/scope";
import { flatten, placeholderFor } from "../core/types";
import { bindParameter, placeholderScope } from "../templates/bind";
import { deduceList, type Bindings } from "../templates/deduce";
import { scopeOf } from "./lookup";

export interface Placed<D> {
  declaration: D;
  /** Inside the owner, with the definition's own names for the class's template parameters. */
  scope: Scope;
  /** Template heads that belong to the definition itself, not to its classes. */
  ownTemplates: ast.TemplateHead[];
}

function encloses(named: Scope, owner: Scope): boolean {
  return named === owner || (named.inlineNamespaces ?? []).some((inner) => encloses(inner, owner));
}

function place({ declaration, scope: written }: OutOfLine, owner: Scope, cx: Context): Placed<OutOfLine["declaration"]> | undefined {
  const qualifier = qualifierOf(declaration.name);
  const heads = [...declaration.templates];
  const inside = newScope("parameters", owner);
  inside.directives = written.directives;
  const classes: ClassType[] = [];
  for (let type = owner.class; type; type = type.outer.class) classes.unshift(type);
  for (const part of qualifier.parts) {
    const type = part.arguments && classes.find(({ name }) => name === part.id);
    if (!part.arguments || !type || heads.length === 0) continue;
    const { parameters } = heads[0];
    const bindings: Bindings = new Map();
    const patterns = cx.templateArguments(part.arguments, placeholderScope(cx, parameters, written));
    if (!deduceList(cx, patterns, flatten(type.arguments), bindings)) return undefined;
    // A member of an explicitly specialised class has no head for it.
    if (bindings.size > 0 || parameters.length === 0) heads.shift();
    for (const parameter of parameters) {
      const argument = bindings.get(placeholderFor(parameter));
      if (argument) bindParameter(inside, parameter, argument);
    }
  }
  const named = scopeOf(cx, cx.meaning(qualifier, { ...inside, parent: written }));
  return named && encloses(named, owner) ? { declaration, scope: inside, ownTemplates: heads } : undefined;
}

/** Explicit specialisations come first. */
export function definedOutside<K extends OutOfLine["declaration"]["kind"]>(
  cx: Context,
  owner: Scope,
  id: string,
  kind: K,
): Placed<Extract<OutOfLine["declaration"], { kind: K }>>[] {
  const generality = ({ declaration }: OutOfLine): number => declaration.templates.reduce((sum, head) => sum + head.parameters.length, 0);
  return (cx.outOfLine.get(id) ?? [])
    .filter(({ declaration }) => declaration.kind === kind)
    .sort((a, b) => generality(a) - generality(b))
    .flatMap((candidate) => attempt(cx, () => place(candidate, owner, cx)) ?? []) as Placed<
    Extract<OutOfLine["declaration"], { kind: K }>
  >[];
}
