// Which code has asked the namespaces for which name. Lookup records it, so an edit finds what it reaches with no help from any cache.
import { inLibrary, type Span } from "../../base/span";
import type { Name } from "../../syntax/ast";

export class Reads {
  /** The name that is being looked up, as it is written. */
  reader: Name | undefined = undefined;
  private readonly places = new Map<string, Set<Span>>();
  /** Sought by the prelude, or with no name written, as operators are. */
  private readonly untraceable = new Set<string>();

  /** A search that finds nothing counts too, since a new declaration changes its outcome. */
  note(id: string): void {
    const { reader } = this;
    if (!reader || inLibrary(reader.span) || !reader.parts.some((part) => part.id === id)) return void this.untraceable.add(id);
    const places = this.places.get(id);
    if (places) places.add(reader.span);
    else this.places.set(id, new Set([reader.span]));
  }

  forget(isGone: (place: Span) => boolean): void {
    for (const places of this.places.values()) for (const place of places) if (isGone(place)) places.delete(place);
  }

  /** Where the user's code has read the name, which is then forgotten. Undefined if not every reader is known. */
  take(id: string): Iterable<Span> | undefined {
    const places = this.places.get(id) ?? [];
    this.places.delete(id);
    return this.untraceable.has(id) ? undefined : places;
  }
}

/** Credits the lookups of `work` to a written name. Any other lookup is safe too, but an edit to what it sought starts afresh. */
export function reading<T>({ reads }: { reads?: Reads }, name: Name, work: () => T): T {
  if (!reads) return work();
  const outer = reads.reader;
  reads.reader = name;
  try {
    return work();
  } finally {
    reads.reader = outer;
  }
}
