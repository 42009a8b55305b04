// An edit to a capacity gives a pipe another type, and so every template that is handed the pipe another instance. Most of them only
// pass it on or call it. Where no kept code has read the capacity, and none still spells the old type, that type takes the new capacity.
import { inLibrary, type Span } from "../../base/span";
import type { PipeDefinition } from "../../ir/program";
import { Memo } from "./memo";
import type { Argument, ClassType, Meaning, Mention, Template } from "./model";
import { keyOf, numberIn } from "./types";

const CAPACITY = 2;

interface Uses {
  /** Where it is spelt with its capacity. */
  places: Set<Span>;
  wasRead: boolean;
}

function isPipe({ declaration }: Template): boolean {
  return inLibrary(declaration.span) && declaration.attributes.some(({ namespace, name }) => namespace === "pipelens" && name === "pipe");
}

function keyWithoutCapacity(template: Template, items: Argument[]): string {
  return `${template.id} ${keyOf(items.toSpliced(CAPACITY, 1))}`;
}

/** Members are declared when they are first looked up. Those that name a type do not depend on the capacity. */
function hasValueInUse({ body: { result: body }, layout }: ClassType): boolean {
  const members = [...(body?.scope.names.values() ?? [])].flat();
  return layout.isKnown || members.some(({ kind }) => kind !== "alias") || (body?.bases.some(hasValueInUse) ?? false);
}

export class Resizing {
  private readonly uses = new Map<ClassType, Uses>();
  /** Those that nothing spells any more, by their other arguments. */
  private readonly vacant = new Map<string, ClassType>();

  constructor(private readonly pipes: ReadonlyMap<ClassType, Memo<PipeDefinition>>) {}

  noteSpelling(template: Template, meaning: Meaning, place: Span): void {
    if (meaning.kind !== "argument" || meaning.argument.kind !== "class" || !isPipe(template)) return;
    const uses = this.uses.get(meaning.argument) ?? { places: new Set(), wasRead: false };
    this.uses.set(meaning.argument, uses);
    uses.places.add(place);
  }

  /** `isOutdated` says whether all that was worked out from a place is gone. */
  startRound(isOutdated: (place: Span) => boolean): void {
    this.vacant.clear();
    for (const [type, { places, wasRead }] of this.uses) {
      type.areArgumentsRead = false;
      for (const place of places) if (isOutdated(place)) places.delete(place);
      if (places.size === 0 && !wasRead) this.vacant.set(keyWithoutCapacity(type.template!, type.arguments), type);
    }
  }

  /** What reads a capacity from here on, such as the naming of kernels, is done again in each round. */
  endKeptWork(): void {
    for (const [type, uses] of this.uses) uses.wasRead ||= type.areArgumentsRead;
  }

  /** The type that can stand for this new instance, if there is one. */
  resize(template: Template, items: Argument[], mention: Mention | undefined): ClassType | undefined {
    const type = this.vacant.size > 0 && isPipe(template) ? this.vacant.get(keyWithoutCapacity(template, items)) : undefined;
    const pipe = type && this.pipes.get(type)?.result;
    const capacity = numberIn(items[CAPACITY]);
    // Types that differ in the order of their properties share one pipe.
    if (!pipe?.capacityKnown || capacity === undefined || pipe.properties.length > 1) return undefined;
    if (!type || type.areArgumentsRead || this.uses.get(type)!.places.size > 0 || hasValueInUse(type)) return undefined;
    for (const [key, { result }] of template.instances)
      if (result?.meaning.kind === "argument" && result.meaning.argument === type) template.instances.delete(key);
    pipe.capacity = capacity;
    return Object.assign(type, { arguments: items, mention, body: new Memo() });
  }
}
