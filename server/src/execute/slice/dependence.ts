// What each step, slot and procedure depends on, by data or by control.
import { groupBy } from "../../base/collections";
import type { Procedure, Slot, Step, StepOf, StepValue } from "../steps/model";
import { controlsOf, lastPosition } from "../steps/walk";
import type { Check } from "./checks";
import type { Flows } from "./flows";

export type Node = Slot | Step | Procedure;
export type Visit = (node: Node) => void;
type Branch = StepOf<"if">;

export const isStep = (node: Node): node is Step => "kind" in node;
export const isProcedure = (node: Node): node is Procedure => "routine" in node;

function isInArm(step: Step, branch: Branch, arm: "then" | "else"): boolean {
  return (branch.else.length > 0 && step.position >= branch.else[0].position) === (arm === "else");
}

export class Dependence {
  /** For each block, in the order of the text. */
  private readonly breaks: Map<Step, StepOf<"break">[]>;
  private readonly loopEnds = new Map<Step, number>();

  /** `onCheck` hears of each error check whose failure a visited step is part of. */
  constructor(
    private readonly flows: Flows,
    private readonly checks: ReadonlyMap<Step, Check>,
    breaks: StepOf<"break">[],
    private readonly onCheck?: (check: Branch) => void,
  ) {
    this.breaks = groupBy(breaks, (jump) => jump.block);
  }

  forEach(node: Node, visit: Visit): void {
    if (isProcedure(node)) return this.flows.callsOf(node).forEach(visit);
    if (isStep(node)) return this.forEachOfStep(node, visit);
    for (const { step, value, source } of this.flows.into(node)) {
      visit(step);
      if (value) this.forEachInValue(value, visit);
      if (source) visit(source);
    }
  }

  private forEachInValue(value: StepValue, visit: Visit): void {
    if (value.op === "register") return visit(value.register);
    if (value.op === "load") this.flows.pointers.slotsAt(value.operands[0], value.type).forEach(visit);
    for (const operand of value.operands) this.forEachInValue(operand, visit);
  }

  private forEachOfStep(step: Step, visit: Visit): void {
    for (const value of controlsOf(step)) this.forEachInValue(value, visit);
    if (step.kind === "outside") this.flows.readBy(step).forEach(visit);
    if (step.kind === "taskCreate" || step.kind === "launch") visit(step.procedure);
    this.forEachJumpOver(step, visit);
    // What follows a check that passes does not depend on it, and what follows one that fails does not bring it in.
    let outer = step.parent;
    for (; outer?.kind === "if" && this.checks.get(outer)?.kind === "fatal"; outer = outer.parent) {
      if (this.isFailureOf(step, outer)) return this.onCheck?.(outer);
    }
    visit(outer ?? step.owner);
  }

  private isFailureOf(step: Step, branch: Branch): boolean {
    const check = this.checks.get(branch);
    return check?.kind === "fatal" && isInArm(step, branch, check.failing);
  }

  /**
   * A break matters if it can skip the step: from further up in its block, or from an earlier round of a loop.
   * The last such break of each block will do, since it depends on those before it.
   */
  private forEachJumpOver(step: Step, visit: Visit): void {
    let reach = step.position;
    for (let outer: Step | undefined = step; outer; outer = outer.parent) {
      if (outer.kind === "loop") reach = this.endOf(outer);
      if (outer !== step && outer.kind === "if" && this.isFailureOf(step, outer)) return;
      const jumps = outer.kind === "block" && outer !== step ? this.breaks.get(outer) : undefined;
      if (!jumps) continue;
      this.visitLastBefore(jumps, reach, visit);
      if (step.kind === "break" && step.block === outer) this.visitLastBefore(jumps, step.position, visit);
    }
  }

  private visitLastBefore(jumps: Step[], position: number, visit: Visit): void {
    let [low, high] = [0, jumps.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (jumps[middle].position < position) low = middle + 1;
      else high = middle;
    }
    // A break that is part of a failure depends on no other, so the chain must pass it by.
    for (let index = low - 1; index >= 0; index--) {
      visit(jumps[index]);
      if (!this.isInFailure(jumps[index])) return;
    }
  }

  private isInFailure(step: Step): boolean {
    for (let outer = step.parent; outer; outer = outer.parent) if (outer.kind === "if" && this.isFailureOf(step, outer)) return true;
    return false;
  }

  private endOf(loop: Step): number {
    let end = this.loopEnds.get(loop);
    if (end === undefined) this.loopEnds.set(loop, (end = lastPosition(loop) + 1));
    return end;
  }
}
