// Keeps runs by the fingerprint of what was simulated, so that an edit which leaves the traffic alone needs no new one.
import type { RunResults } from "../report/simulation";

/** What a run found. The rest of `RunResults` is cheap, or quotes more of the source than the fingerprint covers. */
export type KeptRun = Pick<RunResults, "run" | "hang" | "advice" | "bottleneck"> & { effort: RunResults["options"]["effort"] };

/** Enough to get through a few half-typed states and back. */
const MOST_RUNS = 8;

/** Stands for a part of a design in a kept run, which thus keeps no design alive. */
class PartIndex {
  constructor(readonly index: number) {}
}

class UnlistedPart extends Error {}

/** A deep copy, but for the objects that `replace` gives a stand-in for. */
function copy(value: unknown, replace: (part: object) => object | undefined): unknown {
  if (typeof value !== "object" || value === null) return value;
  const replaced = replace(value);
  if (replaced) return replaced;
  if (Array.isArray(value)) return value.map((item) => copy(item, replace));
  if (value instanceof Set) return new Set([...value].map((item) => copy(item, replace)));
  if (value instanceof Map) return new Map([...value].map(([key, item]) => [copy(key, replace), copy(item, replace)]));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copy(item, replace)]));
}

export class RunCache {
  /** The most recently used last. */
  private readonly runs = new Map<string, unknown>();

  /** `parts` are the objects of the design that a run can mention, in an order that `key` fixes. */
  keep(key: string, parts: readonly object[], run: KeptRun): void {
    const indices = new Map(parts.map((part, index) => [part, new PartIndex(index)]));
    const indexOf = (part: object): PartIndex | undefined => {
      // Whatever belongs to a design leads to a span, which would be stale after the edit.
      if (!indices.has(part) && ("file" in part || "definition" in part)) throw new UnlistedPart();
      return indices.get(part);
    };
    try {
      this.store(key, copy(run, indexOf));
    } catch (error) {
      if (!(error instanceof UnlistedPart)) throw error;
    }
  }

  /** The kept run, in terms of the design that has these parts. */
  recall(key: string, parts: readonly object[]): KeptRun | undefined {
    const kept = this.runs.get(key);
    if (!kept) return undefined;
    this.store(key, kept);
    return copy(kept, (part) => (part instanceof PartIndex ? parts[part.index] : undefined)) as KeptRun;
  }

  private store(key: string, kept: unknown): void {
    this.runs.delete(key);
    this.runs.set(key, kept);
    if (this.runs.size > MOST_RUNS) this.runs.delete(this.runs.keys().next().value!);
  }
}
