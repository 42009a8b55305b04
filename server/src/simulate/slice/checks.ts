// Recognises the branches of a test bench that only report a failure.
import type { Routine } from "../../ir/code";
import type { Procedure, Step, StepOf, Value } from "../code/model";
import { isByte, isFlag } from "../code/shape";
import { enclosingLoop, isTraffic, someStep } from "../code/steps";
import { withoutConversions } from "../code/values";
import { isCounted } from "./counters";

export interface Check {
  failing: "then" | "else";
  /**
   * `fatal` ends the program with a failure, and `quit` without one. `mismatch` compares a result with what was expected.
   * `plain` only looks like a failure, which matters if its condition turns out to be unknown.
   */
  kind: "fatal" | "quit" | "mismatch" | "plain";
}

/** Whether the run may do without the check, and take it to pass. */
export function isOptional(check: Check | undefined): check is Check {
  return check?.kind === "fatal" || check?.kind === "mismatch";
}

/** What the condition's value is when two computed values differ, if that is all that it tests. */
function valueOnMismatch(condition: Value): boolean | undefined {
  const [left, right] = condition.operands;
  if (condition.op === "not") {
    const inner = valueOnMismatch(left);
    return inner === undefined ? undefined : !inner;
  }
  if (condition.op === "and" || condition.op === "or") {
    const [first, second] = [valueOnMismatch(left), valueOnMismatch(right)];
    return first === second ? first : undefined;
  }
  if (condition.op !== "compare") return undefined;
  if (left.type.kind === "float" && condition.operator.startsWith(">")) return true;
  const isData = (side: Value): boolean => side.op !== "constant" && side.type.kind !== "pointer" && !isByte(withoutConversions(side).type);
  if (!isData(left) || !isData(right)) return undefined;
  return condition.operator === "!=" ? true : condition.operator === "==" ? false : undefined;
}

/** In a loop that only its data can end, a branch that is never taken might be the way out. */
export function inCountedLoopsOnly(step: Step): boolean {
  const loop = enclosingLoop(step);
  return !loop || (isCounted(loop) && inCountedLoopsOnly(loop));
}

type Ending = "failure" | "any" | undefined;

export class Checks {
  private readonly endings = new Map<Procedure, Ending>();

  constructor(
    private readonly main: Routine | undefined,
    private readonly withTraffic: ReadonlySet<Procedure>,
  ) {}

  hasTraffic(steps: readonly Step[]): boolean {
    return someStep(
      steps,
      (step) => isTraffic(step) || (step.kind === "call" && step.callees.some((callee) => this.withTraffic.has(callee))),
    );
  }

  /** `rest` gives the steps that follow the branch. */
  classify(branch: StepOf<"if">, rest: () => Step[]): Check | undefined {
    const [thenFails, elseFails] = [this.isFatal(branch.then), this.isFatal(branch.else)];
    if (thenFails !== elseFails) return { failing: thenFails ? "then" : "else", kind: "fatal" };
    if (thenFails || branch.owner.kernel) return undefined;
    const last = branch.then.at(-1);
    const succeeds = last?.kind === "break" && last.returns === 0 && branch.owner.routine === this.main;
    if (succeeds && branch.else.length === 0 && this.isFatal(rest())) return { failing: "else", kind: "fatal" };

    const [thenQuits, elseQuits] = [branch.then, branch.else].map((arm) => this.ending(arm) !== undefined && !this.hasTraffic(arm));
    if (thenQuits !== elseQuits && inCountedLoopsOnly(branch)) return { failing: thenQuits ? "then" : "else", kind: "quit" };

    const mismatch = valueOnMismatch(branch.condition);
    const { library } = branch.owner.routine;
    for (const failing of ["then", "else"] as const) {
      const onMismatch = mismatch === (failing === "then");
      if ((library && !onMismatch) || !this.reportsFailure(branch[failing], onMismatch) || !inCountedLoopsOnly(branch)) continue;
      return { failing, kind: onMismatch && !library ? "mismatch" : "plain" };
    }
    return undefined;
  }

  private reportsFailure(steps: Step[], onMismatch: boolean): boolean {
    const signals = (step: Step): boolean => {
      if (step.kind === "break") return step.returns !== undefined && (onMismatch || step.returns < 0);
      if (step.kind !== "set" && step.kind !== "store") return false;
      return step.value.op === "constant" && isFlag(step.value.type) && (onMismatch || step.value.value === 0);
    };
    return someStep(steps, signals) && !this.hasTraffic(steps);
  }

  private isFatal(steps: readonly Step[]): boolean {
    return this.ending(steps) === "failure" && !this.hasTraffic(steps);
  }

  /** How the program ends, if every path through the steps ends it. */
  private ending(steps: readonly Step[]): Ending {
    for (const step of steps) {
      if (step.kind === "exit") return step.failure ? "failure" : "any";
      if (step.kind === "break")
        return step.owner.routine !== this.main || step.block.parent ? undefined : step.returns ? "failure" : "any";
      let ending: Ending;
      if (step.kind === "block") ending = this.ending(step.body);
      if (step.kind === "call" && step.callees.length === 1) ending = this.endingOf(step.callees[0]);
      if (step.kind === "if") {
        const [first, second] = [this.ending(step.then), this.ending(step.else)];
        ending = first && second && (first === second ? first : "any");
      }
      if (ending || someStep([step], (inner) => inner.kind === "break" && inner.block.position < step.position)) return ending;
    }
    return undefined;
  }

  private endingOf(procedure: Procedure): Ending {
    if (!this.endings.has(procedure)) this.endings.set(procedure, undefined).set(procedure, this.ending(procedure.body));
    return this.endings.get(procedure);
  }
}
