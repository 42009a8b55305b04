// The names of one of the prelude's namespaces. Each is declared when it is first asked for, since a design needs few of them.
import type { Declaration, DeferredDeclarations } from "../../syntax/ast";
import type { Entity } from "./model";

export class LibraryNames extends Map<string, Entity[]> {
  /** A namespace can be opened many times. */
  private readonly waiting = new Map<string, DeferredDeclarations[]>();

  constructor(
    declared: ReadonlyMap<string, Entity[]>,
    private readonly declare: (declaration: Declaration) => void,
  ) {
    super(declared);
  }

  defer(deferred: DeferredDeclarations): void {
    for (const id of deferred.names) {
      const earlier = this.waiting.get(id);
      if (earlier) earlier.push(deferred);
      else this.waiting.set(id, [deferred]);
    }
  }

  override get(id: string): Entity[] | undefined {
    const waiting = this.waiting.get(id);
    if (waiting) {
      this.waiting.delete(id);
      for (const deferred of waiting) for (const declaration of deferred.declarationsOf(id)) this.declare(declaration);
    }
    return super.get(id);
  }

  override has(id: string): boolean {
    return this.get(id) !== undefined;
  }

  override keys(): MapIterator<string> {
    return [...super.keys(), ...this.waiting.keys()].values();
  }
}
