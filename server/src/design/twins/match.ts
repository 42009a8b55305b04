// Tells whether two kernels are the same code under other names, as instances of one template often are.
import type { Attribute } from "../../ir/attributes";
import type { Label, Routine, Variable } from "../../ir/code";
import type { KernelDefinition, PipeDefinition } from "../../ir/program";
import type { RecordType } from "../../ir/types";

/** What the IR tells apart by identity. All else in it is plain data. */
export type Entity = Routine | Variable | Label | RecordType | Attribute | PipeDefinition | KernelDefinition;

/** For each entity that one kernel reaches, what stands in its place in the other. No two have the same. */
export type Renaming = ReadonlyMap<Entity, Entity>;

type Data = Record<string, unknown>;

function isEntity(node: object): node is Entity {
  if ("kind" in node) return node.kind === "record" || "entry" in node;
  return "storage" in node || "parameters" in node || "purpose" in node || "syntax" in node || "pipeClass" in node;
}

function templateName(name: string): string {
  return name.split("<", 1)[0];
}

/** All of an entity that its kernel's hardware can depend on. */
function substanceOf(entity: Entity): object {
  if ("pipeClass" in entity) return [entity.payload];
  if ("entry" in entity) return [];
  if ("parameters" in entity) {
    const { library, span, attributes, result, parameters, body } = entity;
    return [library && templateName(entity.name), span, attributes, result, parameters, body];
  }
  return "fields" in entity ? { ...entity, name: entity.library && templateName(entity.name) } : entity;
}

/** It walks whatever properties the IR has, so that none can be overlooked. */
class Matcher {
  readonly renaming = new Map<Entity, Entity>();
  private readonly taken = new Set<Entity>();

  matches(original: Routine, twin: Routine): boolean {
    this.pair(original, twin);
    // Pairs that are added on the way come up in turn, so deep chains of calls need no deep stack.
    for (const [first, second] of this.renaming) if (!this.sameParts(substanceOf(first), substanceOf(second))) return false;
    return true;
  }

  private pair(first: Entity, second: Entity): boolean {
    const partner = this.renaming.get(first);
    if (partner || this.taken.has(second)) return partner === second;
    this.renaming.set(first, second);
    this.taken.add(second);
    return true;
  }

  private same(first: unknown, second: unknown): boolean {
    if (typeof first !== "object" || typeof second !== "object" || !first || !second) return Object.is(first, second);
    // A copy keeps its spans, and a kernel may hold only those of its own code.
    if ("file" in first) return first === second;
    if (isEntity(first)) return isEntity(second) && this.pair(first, second);
    return this.sameParts(first, second);
  }

  private sameParts(first: object, second: object): boolean {
    if (Array.isArray(first)) {
      return Array.isArray(second) && first.length === second.length && first.every((item, index) => this.same(item, second[index]));
    }
    for (const key in first) if (!this.same((first as Data)[key], (second as Data)[key])) return false;
    for (const key in second) if (!(key in first) && (second as Data)[key] !== undefined) return false;
    return true;
  }
}

/** Absent if the two differ in anything but their entities and the names of pipes, functions and classes. */
export function findRenaming(original: Routine, twin: Routine): Renaming | undefined {
  const matcher = new Matcher();
  return matcher.matches(original, twin) ? matcher.renaming : undefined;
}
