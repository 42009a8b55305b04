// A host loop that only watches memory is waiting for a kernel or a thread. It must stay in the slice, and let time pass.
import { IRRELEVANT, type Code, type Step, type StepOf } from "../code/model";
import { forEachStep, someStep } from "../code/steps";
import { literal, someValue } from "../code/values";

function spins(loop: StepOf<"loop">): boolean {
  const steps = [...loop.test, ...loop.body];
  const feedsCondition = (step: Step): boolean =>
    step.kind !== "set" || someValue(loop.condition, (part) => part.op === "register" && part.register === step.register);
  return (
    someValue(loop.condition, (part) => part.op === "load") && !someStep(steps, (step) => step.kind !== "block" && feedsCondition(step))
  );
}

/** Each round of such a loop asks the runtime about no event at all, which costs what any question of the host's does. */
export function slowDownSpins({ procedures }: Code): void {
  for (const owner of procedures) {
    if (owner.kernel) continue;
    forEachStep(owner.body, (loop) => {
      if (loop.kind !== "loop" || !spins(loop)) return;
      const placement = { origin: loop.origin, owner, parent: loop, position: 0, relevance: IRRELEVANT } as const;
      loop.body.push({ kind: "runtime", operation: "isComplete", arguments: [literal(0)], results: [], ...placement });
    });
  }
}
