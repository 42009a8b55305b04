// Keeps each kernel's hardware between the designs that edits make of one program, for as long as its code is the same.
import type { DirectiveComment } from "../base/comment";
import type { KernelDefinition } from "../ir/program";
import type { CallGraph, Sighting } from "./call-graph";
import type { Hardware } from "./hardware";
import { assumedBound } from "./timing/interval";

/** All that a kernel's hardware is made from, or quotes. Its parts are compared by identity. */
export type Ingredients = unknown[];

export function ingredientsOf(definition: KernelDefinition, graph: CallGraph, sightings: Sighting[]): Ingredients {
  const names = sightings.map(({ statement }) =>
    "pipe" in statement ? statement.pipe.name : "kernel" in statement && statement.kernel.name,
  );
  return [definition.name, ...names, ...graph.reachedFrom(definition.entry).map(({ body }) => body)];
}

/** Comments are no part of the code, and their ranges do not follow edits. */
function dependsOnComments({ timings }: Hardware, comments: DirectiveComment[]): boolean {
  return [...timings].some(([loop, { cause }]) => cause === "assumed" || assumedBound(loop, comments) !== undefined);
}

export class HardwareCache {
  private readonly kept = new Map<KernelDefinition, { ingredients: Ingredients; hardware: Hardware }>();

  recall(definition: KernelDefinition, ingredients: Ingredients, comments: DirectiveComment[]): Hardware | undefined {
    const kept = this.kept.get(definition);
    const isSame = kept?.ingredients.length === ingredients.length && kept.ingredients.every((part, at) => part === ingredients[at]);
    return isSame && !dependsOnComments(kept.hardware, comments) ? kept.hardware : undefined;
  }

  keep(definition: KernelDefinition, ingredients: Ingredients, hardware: Hardware): void {
    this.kept.set(definition, { ingredients, hardware });
  }

  keepOnly(definitions: Pick<ReadonlySet<KernelDefinition>, "has">): void {
    for (const definition of this.kept.keys()) if (!definitions.has(definition)) this.kept.delete(definition);
  }
}
