import type { PipeCall } from "../../ir/code";
import type { Outline } from "./outline";
import type { Budget } from "./walker";

/** Keeps the outcome of a search for as long as its kernel outlives edits. It is charged each time, so a work cap falls where it would. */
export class RememberedSearches<Outcome> {
  private readonly known = new WeakMap<Outline, Map<PipeCall, { outcome: Outcome; steps: number }>>();

  outcomeOf(call: PipeCall, outline: Outline, budget: Budget, search: () => Outcome): Outcome {
    const known = this.known.get(outline)?.get(call);
    if (known && known.steps <= budget.steps) {
      budget.steps -= known.steps;
      return known.outcome;
    }
    const before = budget.steps;
    const outcome = search();
    if (budget.steps >= 0)
      this.known.set(outline, (this.known.get(outline) ?? new Map()).set(call, { outcome, steps: before - budget.steps }));
    return outcome;
  }
}
