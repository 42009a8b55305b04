// A program that keeps strings in containers soon has pointers that may lead to any of hundreds of allocations.
// Those of one type are then merged: whatever needed a field of one through such a pointer needed that field of all.
import type { Storage } from "../steps/model";
import { isScalar } from "../steps/shape";
import { Part } from "./parts";

export class MergedAllocations {
  private readonly merged = new Map<Storage, Storage>();

  /** The storages that no step allocates stay apart. */
  constructor(private readonly apart: readonly Storage[]) {}

  storageFor(storage: Storage): Storage {
    const next = storage.space === "heap" ? this.merged.get(storage) : undefined;
    if (!next) return storage;
    const last = this.storageFor(next);
    if (last !== next) this.merged.set(storage, last);
    return last;
  }

  partFor(part: Part): Part {
    if (part.storage.space !== "heap") return part;
    const storage = this.storageFor(part.storage);
    // An allocation of scalars has one slot, so it does not matter where in it a pointer is.
    return isScalar(storage.type) ? Part.whole(storage) : storage === part.storage ? part : part.within(storage);
  }

  /** Merges the part's storage into one of the same type among the others, and gives that. */
  merge({ storage }: Part, others: readonly unknown[]): Storage | undefined {
    if (storage.space !== "heap" || this.apart.includes(storage)) return undefined;
    for (const other of others) {
      if (!(other instanceof Part) || other.storage.space !== "heap" || other.storage.type !== storage.type) continue;
      const like = this.storageFor(other.storage);
      if (like === storage || this.apart.includes(like)) continue;
      this.merged.set(storage, like);
      return like;
    }
    return undefined;
  }
}
