import { withCommas } from "../../base/english";
import type { Pipe } from "../../design/model";
import { planResizing } from "../../design/resize";
import type { Fix, RuleContext } from "../rule";

export function words(count: number): string {
  return `${withCommas(count)} ${count === 1 ? "word" : "words"}`;
}

export function capacityFix(capacities: Map<Pipe, number>, context: Pick<RuleContext, "design" | "files" | "textOf">): Fix | undefined {
  const [[first, capacity] = []] = capacities;
  if (!first) return undefined;
  const { edits, unwritable } = planResizing(context.design.pipes, capacities, context);
  if (unwritable.length > 0 || edits.length === 0) return undefined;
  return {
    title: capacities.size === 1 ? `Set the capacity of ${first.name} to ${capacity}` : `Raise the capacities of ${capacities.size} pipes`,
    edits,
  };
}
