// Finds the unknown inputs that trip counts are computed from. Each is assumed where it enters, so that all its uses agree.
import type { Relevance, Slot, StepOf, Value } from "../steps/model";
import { isFlag } from "../steps/shape";
import { counterTests } from "./counters";
import type { Flows } from "./flows";

/** Besides unknown values, it gives the slots in which the user's code may get a size from the library, as from `atoi` or `>>`. */
export function findSizes(loops: readonly StepOf<"loop">[], flows: Flows): Map<Value | Slot, Relevance> {
  const sizes = new Map<Value | Slot, Relevance>();
  const seen = new Set<Slot>();
  const queue: Slot[] = [];
  const enqueue = (slot: Slot): void => {
    if (!seen.has(slot) && slot.relevance) queue.push(slot);
    seen.add(slot);
  };
  const follow = (value: Value, relevance: Relevance): void => {
    if (isFlag(value.type)) return;
    if (value.op === "unknown" && value.type.kind === "int" && !sizes.has(value)) sizes.set(value, relevance);
    if (value.op === "register") enqueue(value.register);
    else if (value.op === "load") flows.pointers.slotsAt(value.operands[0], value.type).forEach(enqueue);
    else for (const operand of value.operands) follow(operand, relevance);
  };
  // The library's loops over strings and containers say nothing about what is a size.
  const counted = loops.filter((loop) => loop.owner.kernel || !loop.owner.routine.library);
  for (const loop of counted.sort((a, b) => b.relevance - a.relevance)) {
    for (const test of counterTests(loop)) for (const side of test.operands) follow(side, loop.relevance);
    for (let slot; (slot = queue.pop());) {
      if (slot.storage && !slot.inArray && slot.type.kind === "int") sizes.set(slot, slot.relevance);
      for (const { step, value, source } of flows.into(slot)) {
        const fromLibrary =
          source && step.kind === "call" && !step.owner.routine.library && step.callees.every(({ routine }) => routine.library);
        if (fromLibrary && slot.type.kind === "int") sizes.set(slot, slot.relevance);
        if (value) follow(value, slot.relevance);
        if (source) enqueue(source);
      }
    }
  }
  return sizes;
}
