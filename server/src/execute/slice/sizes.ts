// Finds the unknown inputs that trip counts are computed from. Each is assumed where it enters, so that all its uses agree.
import type { Procedure, Relevance, Slot, Step, StepOf, StepValue } from "../steps/model";
import { isFlag } from "../steps/shape";
import { forEachValue } from "../steps/values";
import { counterTests, exitTests, isCounted } from "./counters";
import type { Flows } from "./flows";

function runsIn(step: Step, loop: Step, flows: Flows, seen = new Set<Procedure>()): boolean {
  for (let outer = step.parent; outer; outer = outer.parent) if (outer === loop) return true;
  return !seen.has(step.owner) && flows.callsOf(step.owner).some((call) => runsIn(call, loop, flows, seen.add(step.owner)));
}

/** What a loop reads anew in each round to see whether to go on, as in `while ((count = fread(...)) > 0)`. A size there would never end it. */
function endMarkers(loop: StepOf<"loop">, flows: Flows): Slot[] {
  const slots = new Set<Slot>();
  const add = (value: StepValue): void =>
    forEachValue(value, (part) => {
      if (part.op === "register") slots.add(part.register);
      if (part.op === "load") for (const slot of flows.pointers.slotsAt(part.operands[0], part.type)) slots.add(slot);
    });
  exitTests(loop).forEach(add);
  const renewed: Slot[] = [];
  for (const slot of slots) {
    const inside = flows.into(slot).filter(({ step }) => runsIn(step, loop, flows));
    if (inside.length > 0) renewed.push(slot);
    for (const { step, value } of inside) if (value && step.owner === loop.owner) add(value);
  }
  return renewed;
}

/** Besides unknown values, it gives the slots in which the user's code may get a size from the library, as from `atoi` or `>>`. */
export function findSizes(loops: readonly StepOf<"loop">[], flows: Flows): Map<StepValue | Slot, Relevance> {
  const sizes = new Map<StepValue | Slot, Relevance>();
  const seen = new Set<Slot>();
  const queue: Slot[] = [];
  const enqueue = (slot: Slot): void => {
    if (!seen.has(slot) && slot.relevance) queue.push(slot);
    seen.add(slot);
  };
  const follow = (value: StepValue, relevance: Relevance): void => {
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
  for (const loop of counted) {
    if (!loop.owner.kernel && !isCounted(loop)) for (const slot of endMarkers(loop, flows)) sizes.delete(slot);
  }
  return sizes;
}
