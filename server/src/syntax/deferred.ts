// Sorts the prelude's declarations by name, so that a design decodes and declares only those that it looks up.
import { groupBy } from "../base/collections";
import type { Declaration, DeclarationList } from "./ast";

/** Undefined unless all that it does is to give this name a meaning in its own namespace. */
function soleNameOf(declaration: Declaration): string | undefined {
  if (declaration.kind === "using") return declaration.target.parts.at(-1)!.id;
  if (declaration.kind === "deductionGuide") return soleNameOf(declaration.function);
  if (!("templates" in declaration) || declaration.kind === "enum" || declaration.name.parts.length > 1) return undefined;
  const isSpecialFunction = declaration.kind === "function" && declaration.templates.at(-1)?.parameters.length === 0;
  return isSpecialFunction ? undefined : declaration.name.parts[0].id;
}

export function withDeferredNames<List extends DeclarationList>(list: List): List {
  const groups = groupBy(list.declarations, soleNameOf);
  return {
    ...list,
    declarations: (groups.get(undefined) ?? []).map((other) => (other.kind === "namespace" ? withDeferredNames(other) : other)),
    deferred: { names: [...groups.keys()].filter((name) => name !== undefined), declarationsOf: (name: string) => groups.get(name)! },
  };
}
