// Walks over steps.
import type { Procedure, Slot, Step, StepOf, StepValue } from "./model";

const NONE: never[] = [];

/** Walks ask this first, since even a loop over no lists is slow in code that is not yet optimised. */
export function hasLists({ kind }: Step): boolean {
  return kind === "if" || kind === "block" || kind === "loop";
}

export function listsIn(step: Step): Step[][] {
  switch (step.kind) {
    case "if":
      return [step.then, step.else];
    case "loop":
      return step.bodyFirst ? [step.body, step.test] : [step.test, step.body];
    case "block":
      return [step.body];
    default:
      return NONE;
  }
}

export function forEachStep(steps: readonly Step[], visit: (step: Step) => void): void {
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index];
    visit(step);
    if (hasLists(step)) for (const list of listsIn(step)) forEachStep(list, visit);
  }
}

export function someStep(steps: readonly Step[], test: (step: Step) => boolean): boolean {
  for (let index = 0; index < steps.length; index++) {
    const step = steps[index];
    if (test(step)) return true;
    if (hasLists(step)) for (const list of listsIn(step)) if (someStep(list, test)) return true;
  }
  return false;
}

/** Sets the parent and the position of each step, and gives the next position. */
export function linkSteps(steps: readonly Step[], parent?: Step, first = 0): number {
  let next = first;
  for (const step of steps) {
    step.parent = parent;
    step.position = next++;
    if (hasLists(step)) for (const list of listsIn(step)) next = linkSteps(list, step, next);
  }
  return next;
}

export function enclosingLoop(step: Step): StepOf<"loop"> | undefined {
  let outer = step.parent;
  while (outer && outer.kind !== "loop") outer = outer.parent;
  return outer;
}

/** Whether the steps jump to the end of a block that opens before `inner`. */
export function jumpsOutOf(steps: readonly Step[], inner: Step): boolean {
  return someStep(steps, (step) => step.kind === "break" && step.block.position < inner.position);
}

/** The values that say whether, where and how often a step acts. */
export function controlsOf(step: Step): readonly StepValue[] {
  switch (step.kind) {
    case "store":
      return [step.address];
    case "copy":
      return [step.target, step.source, step.count];
    case "clear":
      return [step.target, step.count];
    case "pipe":
      return step.buffer ? [step.buffer] : NONE;
    case "forget":
      return [step.target];
    case "allocate":
      return [step.count];
    case "if":
    case "loop":
      return [step.condition];
    case "call":
      return step.target ? [step.target] : NONE;
    case "launch":
      return [step.command];
    case "runtime":
    case "outside":
      return step.arguments;
    case "task":
      return [step.handle];
    default:
      return NONE;
  }
}

/** The values that a step passes on. */
export function payloadOf(step: Step): readonly StepValue[] {
  switch (step.kind) {
    case "set":
    case "store":
      return [step.value];
    case "call":
    case "launch":
    case "task":
    case "pipe":
      return step.arguments;
    default:
      return NONE;
  }
}

/** The registers that a step itself sets. */
export function resultsOf(step: Step): readonly Slot[] {
  switch (step.kind) {
    case "set":
    case "allocate":
    case "taskCreate":
      return [step.register];
    case "pipe":
      return step.flag ? [...step.results, step.flag] : step.results;
    case "call":
    case "runtime":
    case "outside":
    case "task":
      return step.results;
    default:
      return NONE;
  }
}

export function calleesOf(step: Step): readonly Procedure[] {
  return step.kind === "call" || step.kind === "task" ? step.callees : step.kind === "launch" ? [step.procedure] : NONE;
}

/** It moves a word, or starts something that may. */
export function isTraffic(step: Step): boolean {
  return step.kind === "pipe" || step.kind === "launch" || step.kind === "task" || step.kind === "taskCreate";
}

/** That of the last step within it, or its own. */
export function lastPosition(step: Step): number {
  const last = listsIn(step)
    .findLast((list) => list.length > 0)
    ?.at(-1);
  return last ? lastPosition(last) : step.position;
}

/** The values that a step of the slice evaluates. */
export function neededValues(step: Step): StepValue[] {
  if (step.kind === "set") return [step.value];
  if (step.kind === "store") return [step.address, step.value];
  const isNeeded = (_: StepValue, index: number): boolean =>
    step.kind === "pipe"
      ? step.channel.fields[index].relevance > 0
      : calleesOf(step).some(({ parameters }) => parameters[index]?.relevance);
  return [...controlsOf(step), ...payloadOf(step).filter(isNeeded)];
}
