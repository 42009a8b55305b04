import { withCommas } from "../../base/english";
import { spanKey } from "../../base/span";
import type { Pipe } from "../../design/model";
import { setCapacity } from "../connections/host/host-interface";
import type { Edit, Fix } from "../rule";

export function words(count: number): string {
  return `${withCommas(count)} ${count === 1 ? "word" : "words"}`;
}

/** Pipes of one array share their capacity, which must do for the one that needs most. */
export function capacityFix(capacities: Map<Pipe, number>): Fix | undefined {
  const edits = new Map<string, Edit>();
  for (const [pipe, capacity] of [...capacities].sort((a, b) => a[1] - b[1])) {
    const edit = setCapacity(pipe, capacity);
    if (!edit) return undefined;
    edits.set(spanKey(edit.span), edit);
  }
  const [[first, capacity] = []] = capacities;
  if (!first) return undefined;
  return {
    title: capacities.size === 1 ? `Set the capacity of ${first.name} to ${capacity}` : `Raise the capacities of ${capacities.size} pipes`,
    edits: [...edits.values()],
  };
}
