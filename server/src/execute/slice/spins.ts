// A host loop that only watches memory is waiting for a kernel or a thread. It must stay in the slice, and let time pass.
import { IRRELEVANT, type LoweredProgram, type Procedure, type Step, type StepOf, type StepValue } from "../steps/model";
import { isFlag } from "../steps/shape";
import { calleesOf, controlsOf, forEachStep, payloadOf, someStep } from "../steps/walk";
import { readsRegister, someValue } from "../steps/values";

/** The steps of the functions that the steps call, at any depth. */
function stepsCalled(steps: Step[]): Step[] {
  const callees = new Set<Procedure>();
  const found: Step[] = [];
  const note = (step: Step): void => calleesOf(step).forEach((callee) => callees.add(callee));
  forEachStep(steps, note);
  for (const callee of callees)
    forEachStep(callee.body, (step) => {
      found.push(step);
      note(step);
    });
  return found;
}

const loads = (value: StepValue): boolean => someValue(value, (part) => part.op === "load");
const ONLY_READ = new Set<Step["kind"]>(["set", "if", "block", "break", "call"]);

/** Only something outside the loop can change what its test gives. */
function spins(loop: StepOf<"loop">): boolean {
  const counts = (step: Step): boolean => step.kind === "set" && !isFlag(step.register.type);
  const tested = [loop.condition];
  forEachStep(loop.test, (step) => tested.push(...controlsOf(step), ...payloadOf(step)));
  const isAside = (step: Step): boolean => step.kind === "set" && !tested.some((value) => readsRegister(value, step.register));
  if (someStep(loop.body, (step) => step.kind !== "block" && !isAside(step))) return false;
  if (someStep(loop.test, (step) => !ONLY_READ.has(step.kind) || counts(step))) return false;
  const called = stepsCalled(loop.test);
  const readsMemory = (step: Step): boolean => [...controlsOf(step), ...payloadOf(step)].some(loads);
  return called.every((step) => ONLY_READ.has(step.kind)) && (tested.some(loads) || called.some(readsMemory));
}

/** Each round of such a loop asks the runtime about no event at all, which costs what any question of the host's does. */
export function slowDownSpins({ procedures }: LoweredProgram): void {
  for (const owner of procedures) {
    if (owner.kernel) continue;
    forEachStep(owner.body, (loop) => {
      if (loop.kind !== "loop" || !spins(loop)) return;
      const placement = { origin: loop.origin, owner, parent: loop, position: 0, relevance: IRRELEVANT } as const;
      loop.body.push({ kind: "runtime", operation: "isComplete", arguments: [], results: [], ...placement });
    });
  }
}
