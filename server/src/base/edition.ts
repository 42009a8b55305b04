// The texts that one file goes through in an editor, each linked to the next by what was replaced.
import type { Replacement } from "./replacements";

export class Edition {
  #next?: Edition;
  #replacements: readonly Replacement[] = [];

  /** Undefined for the latest. */
  get next(): Edition | undefined {
    return this.#next;
  }

  supersede(next: Edition, replacements: readonly Replacement[]): void {
    this.#replacements = replacements;
    this.#next = next;
  }

  /** Where something that starts at `offset` starts in the next edition. */
  startInNext(offset: number): number {
    const last = this.#replacements.findLast(({ start }) => start <= offset);
    return !last ? offset : offset < last.end ? last.newStart : last.newEnd + offset - last.end;
  }

  /** Likewise for an end. Text that is inserted right there stays outside. */
  endInNext(offset: number): number {
    const last = this.#replacements.findLast(({ start }) => start < offset);
    return !last ? offset : last.newEnd + Math.max(0, offset - last.end);
  }
}
