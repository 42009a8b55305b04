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
   * `fatal` ends the program. `mismatch` compares a result with what was expected. `plain` only looks like a failure,
   * which matters if its condition turns out to be unknown.
   */
  kind: "fatal" | "mismatch" | "plain";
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

export class Checks {
  private readonly failingProcedures = new Map<Procedure, boolean>();

  constructor(
    private readonly main: Routine | undefined,
    private readonly withTraffic: ReadonlySet<Procedure>,
  ) {}

  hasTraffic(steps: readonly Step[]): boolean {
    return someStep(steps, (step) => isTraffic(step) || (step.kind === "call" && step.callees.some((callee) => this.withTraffic.has(callee))));
  }

  /** `rest` gives the steps that follow the branch. */
  classify(branch: StepOf<"if">, rest: () => Step[]): Check | undefined {
    const [thenFails, elseFails] = [this.isFatal(branch.then), this.isFatal(branch.else)];
    if (thenFails !== elseFails) return { failing: thenFails ? "then" : "else", kind: "fatal" };
    if (thenFails || branch.owner.kernel) return undefined;
    const last = branch.then.at(-1);
    const succeeds = last?.kind === "break" && last.returns === 0 && branch.owner.routine === this.main;
    if (succeeds && branch.else.length === 0 && this.isFatal(rest())) return { failing: "else", kind: "fatal" };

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
    return this.fails(steps) && !this.hasTraffic(steps);
  }

  /** Every path through the steps ends the program with a failure. */
  private fails(steps: readonly Step[]): boolean {
    for (const step of steps) {
      if (step.kind === "exit") return step.failure;
      if (step.kind === "break") return step.owner.routine === this.main && Boolean(step.returns);
      if (step.kind === "block" && this.fails(step.body)) return true;
      if (step.kind === "if" && this.fails(step.then) && this.fails(step.else)) return true;
      if (step.kind === "call" && step.callees.length === 1 && this.neverReturns(step.callees[0])) return true;
      if (someStep([step], (inner) => inner.kind === "break" && inner.block.position < step.position)) return false;
    }
    return false;
  }

  private neverReturns(procedure: Procedure): boolean {
    let fails = this.failingProcedures.get(procedure);
    if (fails === undefined) {
      this.failingProcedures.set(procedure, false);
      this.failingProcedures.set(procedure, (fails = this.fails(procedure.body)));
    }
    return fails;
  }
}
