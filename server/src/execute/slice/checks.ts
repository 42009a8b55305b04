// Recognises the branches of a test bench that only report a failure.
import type { Routine } from "../../ir/code";
import type { Procedure, Step, StepOf } from "../steps/model";
import { isFlag } from "../steps/shape";
import { enclosingLoop, isTraffic, someStep } from "../steps/walk";
import { isCounted } from "./counters";

export interface Check {
  failing: "then" | "else";
  /**
   * `fatal` ends the program with a failure, and `quit` without one.
   * `plain` only looks like a failure, which matters if its condition turns out to be unknown.
   */
  kind: "fatal" | "quit" | "plain";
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
    const returns = last?.kind === "break" && !last.block.parent;
    if (returns && branch.else.length === 0 && this.isFatal(rest())) return { failing: "else", kind: "fatal" };

    const [thenQuits, elseQuits] = [branch.then, branch.else].map((arm) => this.ending(arm) !== undefined && !this.hasTraffic(arm));
    if (thenQuits !== elseQuits && inCountedLoopsOnly(branch)) return { failing: thenQuits ? "then" : "else", kind: "quit" };

    if (branch.owner.routine.library || !inCountedLoopsOnly(branch)) return undefined;
    const failing = (["then", "else"] as const).find((arm) => this.reportsFailure(branch[arm]));
    return failing && { failing, kind: "plain" };
  }

  private reportsFailure(steps: Step[]): boolean {
    const signals = (step: Step): boolean => {
      if (step.kind === "break") return step.returns !== undefined && step.returns < 0;
      if (step.kind !== "set" && step.kind !== "store") return false;
      return step.value.op === "constant" && isFlag(step.value.type) && step.value.value === 0n;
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
