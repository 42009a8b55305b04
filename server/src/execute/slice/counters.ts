// Tells a loop that counts from one that waits for its data to say when to stop.
import type { Slot, StepOf, StepValue } from "../steps/model";
import { forEachStep } from "../steps/walk";
import { isComparison } from "../steps/values";
import { isFlag } from "../steps/shape";

type Loop = StepOf<"loop">;

const SEARCH_DEPTH = 8;

class LoopDefinitions {
  private readonly definitions = new Map<Slot, StepValue[]>();
  readonly breakConditions: StepValue[] = [];

  constructor(loop: Loop) {
    forEachStep([loop], (step) => {
      if (step.kind === "set") this.definitions.set(step.register, [...this.of(step.register).slice(0, 3), step.value]);
      if (step.kind === "break" && step.block.position < loop.position && step.parent?.kind === "if")
        this.breakConditions.push(step.parent.condition);
    });
  }

  private of(register: Slot): StepValue[] {
    return this.definitions.get(register) ?? [];
  }

  /** Whether a value is made, by arithmetic alone, from a register that passes the test. */
  private derives(value: StepValue, test: (register: Slot) => boolean, seen = new Set<Slot>()): boolean {
    if (value.op === "load" || isComparison(value)) return false;
    if (value.op !== "register") return value.operands.some((operand) => this.derives(operand, test, seen));
    if (test(value.register)) return true;
    if (seen.has(value.register) || seen.size >= SEARCH_DEPTH) return false;
    seen.add(value.register);
    return this.of(value.register).some((definition) => this.derives(definition, test, seen));
  }

  private isCounter(register: Slot): boolean {
    if (isFlag(register.type) || register.type.kind === "float") return false;
    return this.of(register).some((value) => value.op !== "select" && this.derives(value, (other) => other === register));
  }

  counterTestsIn(value: StepValue, seen = new Set<Slot>()): StepValue[] {
    const counts = (side: StepValue): boolean => this.derives(side, (register) => this.isCounter(register));
    if (isComparison(value) && value.operands.some(counts)) return [value];
    if (value.op !== "register") return value.op === "load" ? [] : value.operands.flatMap((operand) => this.counterTestsIn(operand, seen));
    if (!isFlag(value.type) || seen.has(value.register) || seen.size >= SEARCH_DEPTH) return [];
    seen.add(value.register);
    return this.of(value.register).flatMap((definition) => this.counterTestsIn(definition, seen));
  }
}

const known = new WeakMap<Loop, StepValue[]>();

/** The comparisons of a counter with its bound that end the loop. */
export function counterTests(loop: Loop): StepValue[] {
  let tests = known.get(loop);
  if (!tests) {
    const definitions = new LoopDefinitions(loop);
    tests = [loop.condition, ...definitions.breakConditions].flatMap((condition) => definitions.counterTestsIn(condition));
    known.set(loop, tests);
  }
  return tests;
}

export function exitTests(loop: Loop): StepValue[] {
  return [loop.condition, ...new LoopDefinitions(loop).breakConditions];
}

export function isCounted(loop: Loop): boolean {
  return counterTests(loop).length > 0;
}
