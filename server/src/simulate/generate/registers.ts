// Which registers of a procedure outlive a suspension, and which can never be unknown.
import { TRAFFIC, type Procedure, type Slot, type Step, type StepOf, type Value } from "../code/model";
import { isFlag } from "../code/shape";
import { controlsOf, forEachStep, jumpsOutOf, listsIn, resultsOf, someStep } from "../code/steps";
import { forEachRegister } from "../code/values";
import type { Slice } from "../slice/slice";
import { canSuspend } from "./effects";

/** The values that a step passes on, without those that nothing needs. */
export function neededPayload(step: Step): Value[] {
  if (step.kind === "set" || step.kind === "store") return [step.value];
  if (step.kind === "fill") return step.values;
  if (step.kind === "pipe") return step.arguments.filter((_, index) => step.channel.fields[index].relevance);
  if (step.kind !== "call" && step.kind !== "launch" && step.kind !== "task") return [];
  const callees = step.kind === "launch" ? [step.procedure] : step.callees;
  return step.arguments.filter((_, index) => callees.some((callee) => callee.parameters[index]?.relevance));
}

export const isNarrow = ({ type }: { type: Value["type"] }): boolean => type.kind === "int" && type.bits <= 32;

/** `a && f()` and `a || f()`: the branch only goes on to compute the flag that it tests. */
function isShortCircuit({ condition, then, else: otherwise }: StepOf<"if">): boolean {
  const flag = condition.op === "not" ? condition.operands[0] : condition;
  const last = [...then, ...otherwise].at(-1);
  return flag.op === "register" && last?.kind === "set" && last.register === flag.register;
}

/** A branch that only moves data about, as in a sorting network, has no count or flag to keep consistent. */
function isNoCopy(step: Step): boolean {
  return step.kind !== "set" || isFlag(step.register.type) || (step.value.op !== "register" && step.value.op !== "load");
}

export class Registers {
  /** In order of appearance. */
  readonly all = new Set<Slot>();
  private readonly lasting = new Set<Slot>();
  private readonly uncertain = new Set<Slot>();
  /** Flags that stay unknown until a branch or a loop tests them, because that test has a rule of its own. */
  private readonly deferred = new Set<Slot>();
  private readonly definitions = new Map<Slot, { stretch: number; scope: { open: boolean } }>();
  private stretch = 0;

  constructor(
    private readonly procedure: Procedure,
    private readonly slice: Slice,
  ) {
    for (const register of [...procedure.parameters, ...procedure.results]) {
      if (!register.relevance) continue;
      this.all.add(register);
      this.lasting.add(register);
    }
    this.scan(procedure.body);
    if (procedure.kernel) this.findUncertain();
  }

  /** A register that is not lasting is set once, and used only before the next suspension. */
  isLasting(register: Slot): boolean {
    return this.lasting.has(register);
  }

  /** It is a 32-bit integer, and never `NaN`. */
  isCertain(value: Value): boolean {
    if (!isNarrow(value)) return value.op === "constant" && Number.isSafeInteger(value.value);
    if (value.op === "constant") return !Number.isNaN(value.value);
    if (value.op === "register") return this.holdsCertain(value.register);
    if (value.op === "load" || value.op === "input" || value.op === "math") return false;
    if (value.op === "convert") return isNarrow(value.operands[0]) && this.isCertain(value.operands[0]);
    if (value.op === "compare") return value.operands.every((operand) => this.isCertain(operand) || this.isWidened(operand));
    return value.operands.every((operand) => this.isCertain(operand));
  }

  /** A certain value, converted to a wider type that holds it as it is. */
  isWidened(value: Value): boolean {
    const [operand] = value.operands;
    if (value.op !== "convert" || value.type.kind !== "int" || operand.type.kind !== "int") return false;
    return value.type.bits > 32 && (value.type.signed || !operand.type.signed) && isNarrow(operand) && this.isCertain(operand);
  }

  holdsCertain(register: Slot): boolean {
    return this.procedure.kernel !== undefined && isNarrow(register) && !this.uncertain.has(register);
  }

  /** An unknown flag that steers a kernel's traffic is decided where it is made, so that all its uses agree. */
  decides(step: StepOf<"set">): boolean {
    return (
      this.procedure.kernel !== undefined &&
      isFlag(step.register.type) &&
      step.register.relevance === TRAFFIC &&
      !this.deferred.has(step.register)
    );
  }

  /** If its condition is unknown, neither arm runs, and what they write becomes unknown. */
  merges(branch: StepOf<"if">): boolean {
    const arms = [...branch.then, ...branch.else];
    const { kernel, routine } = this.procedure;
    if (branch.probability !== undefined || this.slice.checks.has(branch)) return false;
    // The host's flags stay unknown until they are tested, where more is known of what each outcome means.
    const onlySetsFlags = !someStep(arms, (step) => step.kind !== "if" && !(step.kind === "set" && isFlag(step.register.type)));
    const needsGuess = someStep(arms, isNoCopy) && (kernel !== undefined || !(routine.library || onlySetsFlags || isShortCircuit(branch)));
    if (branch.relevance === TRAFFIC && needsGuess) return false;
    const acts = (step: Step): boolean =>
      canSuspend(step, this.slice) || step.kind === "exit" || (step.kind === "loop" && kernel !== undefined);
    return !someStep(arms, acts) && !jumpsOutOf(arms, branch);
  }

  private scan(steps: Step[], last?: Value): void {
    const scope = { open: true };
    for (const step of steps) {
      if (step.kind === "loop") {
        for (const list of listsIn(step)) {
          this.stretch++;
          this.scan(list, list === step.test ? step.condition : undefined);
        }
        this.stretch++;
        continue;
      }
      if (step.kind === "set") {
        this.use(step.value);
        if (step.register.relevance) this.define(step.register, scope);
        continue;
      }
      if (canSuspend(step, this.slice)) this.stretch++;
      for (const value of [...controlsOf(step), ...neededPayload(step)]) this.use(value);
      for (const register of resultsOf(step)) if (register.relevance) this.define(register, scope);
      for (const list of listsIn(step)) this.scan(list);
    }
    if (last) this.use(last);
    scope.open = false;
  }

  private define(register: Slot, scope: { open: boolean }): void {
    if (this.all.has(register)) this.lasting.add(register);
    this.all.add(register);
    this.definitions.set(register, { stretch: this.stretch, scope });
  }

  private use(value: Value): void {
    forEachRegister(value, this.useRegister);
  }

  private readonly useRegister = (register: Slot): void => {
    const definition = this.definitions.get(register);
    if (definition?.stretch !== this.stretch || !definition.scope.open) this.lasting.add(register);
    this.all.add(register);
  };

  private defer(condition: Value, sets: StepOf<"set">[]): void {
    const wanted = new Set<Slot>();
    forEachRegister(condition, (register) => wanted.add(register));
    for (const { register, value } of sets.toReversed()) {
      if (!wanted.has(register) || !isFlag(register.type)) continue;
      this.deferred.add(register);
      forEachRegister(value, (other) => wanted.add(other));
    }
  }

  private findUncertain(): void {
    const { body, parameters } = this.procedure;
    const setsIn = (steps: Step[]): StepOf<"set">[] => {
      const sets: StepOf<"set">[] = [];
      forEachStep(steps, (step) => step.kind === "set" && sets.push(step));
      return sets;
    };
    forEachStep(body, (step) => {
      if (step.kind === "loop") this.defer(step.condition, setsIn(step.test));
      if (step.kind === "if" && step.probability !== undefined) this.defer(step.condition, setsIn(body));
    });
    for (const register of parameters) this.uncertain.add(register);
    for (let count = -1; count !== this.uncertain.size;) {
      count = this.uncertain.size;
      forEachStep(body, (step) => {
        if (step.kind === "set") {
          if (!this.decides(step) && !this.isCertain(step.value)) this.uncertain.add(step.register);
        } else if (step.kind === "if") {
          if (this.isCertain(step.condition) || !this.merges(step)) return;
          forEachStep([step], (inner) => resultsOf(inner).forEach((register) => this.uncertain.add(register)));
        } else {
          for (const register of step.kind === "pipe" ? step.results : resultsOf(step)) this.uncertain.add(register);
        }
      });
    }
  }
}
