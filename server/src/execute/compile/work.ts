// What steps cost, in units of about a nanosecond. Work is counted and never timed, so a run ends alike on every machine.
import { registersOf } from "../../ir/operations/registers";
import type { Step, StepOf, StepValue } from "../steps/model";
import { listsIn, neededValues } from "../steps/walk";

const STEP_WORK: Record<Step["kind"], number> = {
  set: 0,
  block: 0,
  break: 0,
  loop: 1,
  if: 1,
  store: 0.5,
  pipe: 2,
  call: 3,
  copy: 8,
  clear: 8,
  unset: 8,
  exit: 0,
  gap: 50,
  forget: 100,
  allocate: 200,
  launch: 300,
  outside: 500,
  runtime: 600,
  task: 600,
  taskCreate: 600,
};

/** Of an operation that calls back to its exact value. */
export const CALLBACK_WORK = 300;
const REAL_FUNCTION_WORK = 14;
/** More for a function that is summed from a series. */
export const SERIES_WORK = 230;
/** Code that carries marks beside its values takes this many times as long. */
export const TRACKED_SLOWNESS = 2;
export const GUESS_WORK = 25;

function valueWork(value: StepValue): number {
  let work = value.operands.length === 0 ? 0 : value.op === "load" ? 0.6 : 0.25;
  if (value.op === "apply") work *= registersOf(value.operands[0].type).length ** 2 * (value.row.operation.latency === "divide" ? 16 : 1);
  if (value.op === "apply" && value.row.operation.variesByLibrary) work = REAL_FUNCTION_WORK;
  for (const operand of value.operands) work += valueWork(operand);
  return work;
}

/** Of one pass, without the rounds of inner loops. */
export function workOf(steps: readonly Step[]): number {
  let work = 0;
  for (const step of steps) {
    work += STEP_WORK[step.kind];
    if (step.kind === "loop") continue;
    for (const value of neededValues(step)) work += valueWork(value);
    for (const list of listsIn(step)) work += workOf(list) / (step.kind === "if" ? 1.5 : 1);
  }
  return work;
}

/** Of one round, with its exit test. */
export function roundWork({ condition, test, body }: StepOf<"loop">): number {
  return Math.ceil(Math.max(1, valueWork(condition)) + workOf(test) + workOf(body));
}
