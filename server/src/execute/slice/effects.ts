// What a stretch of steps may do, calls included.
import type { Procedure, Slot, Step } from "../steps/model";
import { forEachStep, isTraffic, resultsOf, someStep } from "../steps/walk";
import type { Slice } from "./slice";

export function canSuspend(step: Step, slice: Slice): boolean {
  return isTraffic(step) || step.kind === "runtime" || (step.kind === "call" && step.callees.some((callee) => slice.resumable.has(callee)));
}

/** The procedures that can be part of a stretch that repeats: those that can be suspended, and all that their loops call if time passes there. */
export function repeatable(slice: Slice): Set<Procedure> {
  const called = new Set<Procedure>();
  const addCallees = (steps: readonly Step[]): void =>
    forEachStep(steps, (step) => step.kind === "call" && step.callees.forEach((callee) => called.add(callee)));
  const resumable = slice.procedures.filter((procedure) => slice.resumable.has(procedure));
  for (const { body, kernel } of resumable) {
    if (kernel) addCallees(body);
    else forEachStep(body, (step) => step.kind === "loop" && someStep([step], (inner) => canSuspend(inner, slice)) && addCallees([step]));
  }
  for (const { body } of called) addCallees(body);
  return new Set([...resumable, ...called]);
}

export function registersWritten(steps: readonly Step[]): Slot[] {
  const written = new Set<Slot>();
  forEachStep(steps, (step) => resultsOf(step).forEach((register) => register.relevance && written.add(register)));
  return [...written];
}

/** The variables of the callees are left out: they do not outlive the calls. */
export function memoryWritten(steps: readonly Step[], slice: Slice): Slot[] {
  const written = new Set<Slot>();
  const callees = new Set<Procedure>();
  const note = (step: Step): void => {
    for (const slot of slice.flows.writtenBy(step)) if (slot.relevance) written.add(slot);
    if (step.kind === "call") for (const callee of step.callees) callees.add(callee);
  };
  forEachStep(steps, note);
  for (const callee of callees) forEachStep(callee.body, note);
  const owner = steps[0]?.owner;
  for (const callee of callees)
    if (callee !== owner) for (const { slots } of callee.storages) for (const slot of slots) written.delete(slot);
  return [...written];
}
