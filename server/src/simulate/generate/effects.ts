// What a stretch of steps may do, calls included.
import type { Procedure, Slot, Step, StepOf, Value } from "../code/model";
import { controlsOf, forEachStep, isTraffic, listsIn, payloadOf, resultsOf, someStep } from "../code/steps";
import { someValue } from "../code/values";
import type { Slice } from "../slice/slice";

export function canSuspend(step: Step, slice: Slice): boolean {
  return isTraffic(step) || step.kind === "runtime" || (step.kind === "call" && step.callees.some((callee) => slice.resumable.has(callee)));
}

/** A loop of the host's that nothing else can see, and that can therefore be left unfinished. */
export function isQuietHostLoop(step: Step, slice: Slice): boolean {
  return step.kind === "loop" && !step.owner.kernel && !someStep([step], (inner) => canSuspend(inner, slice));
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
    for (const slot of slice.writtenBy(step)) written.add(slot);
    if (step.kind === "call") for (const callee of step.callees) callees.add(callee);
  };
  forEachStep(steps, note);
  for (const callee of callees) forEachStep(callee.body, note);
  const owner = steps[0]?.owner;
  for (const callee of callees)
    if (callee !== owner) for (const { slots } of callee.storages) for (const slot of slots) written.delete(slot);
  return [...written];
}

/** It can be computed whether or not it is needed: it is quick, and never asks for a guess. */
export function isCheap(value: Value): boolean {
  return !someValue(value, (part) => part.op === "load" || part.op === "input" || part.op === "select");
}

/** The processor has an instruction for each of these. The other mathematical functions are calls. */
const QUICK_MATH = /^(f?(abs|min|max)|ceil|floor|trunc|round|r?sqrt)$/;

function operationWork(value: Value): number {
  if (value.op === "load") return 8;
  if (value.op === "math" && !QUICK_MATH.test(value.name)) return 10;
  return value.operands.length === 0 ? 0 : value.type.kind === "int" && value.type.bits <= 32 ? 0.3 : 1;
}

function valueWork(value: Value): number {
  return value.operands.reduce((sum, operand) => sum + valueWork(operand), operationWork(value));
}

/** About the nanoseconds that one pass takes, without the rounds of inner loops. */
export function workOf(steps: readonly Step[]): number {
  let work = 0;
  for (const step of steps) {
    work +=
      step.kind === "set" || step.kind === "break" || step.kind === "block" ? 0 : step.kind === "if" ? 1 : step.kind === "pipe" ? 3 : 8;
    if (step.kind === "runtime" || step.kind === "task" || step.kind === "allocate") work += 600;
    if (step.kind === "pipe" && !step.owner.kernel) work += 30;
    if (step.kind === "loop") continue;
    for (const value of controlsOf(step)) work += valueWork(value);
    for (const value of payloadOf(step)) work += step.kind === "set" || step.kind === "store" ? valueWork(value) : 0.1;
    for (const list of listsIn(step)) work += workOf(list) / (step.kind === "if" ? 1.5 : 1);
  }
  return work;
}

/** Of one round, with its exit test. */
export function roundWork({ condition, test, body }: StepOf<"loop">): number {
  return Math.max(2, valueWork(condition)) + workOf(test) + workOf(body);
}
