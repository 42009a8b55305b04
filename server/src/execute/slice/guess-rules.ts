// What a branch or a loop does when its condition is unknown.
import { TRAFFIC, type Slot, type Step, type StepOf, type StepValue } from "../steps/model";
import { isFlag } from "../steps/shape";
import { forEachRegister, nameOf, withoutConversions, withoutNegation } from "../steps/values";
import { enclosingLoop, forEachStep, jumpsOutOf, someStep } from "../steps/walk";
import { isCounted } from "./counters";
import { canSuspend } from "./effects";
import type { Slice } from "./slice";

type Branch = StepOf<"if">;
type Loop = StepOf<"loop">;

export type GuessRule =
  /** No guess: the run goes on after `target`, and all that it could have written is unknown. */
  | { kind: "skip"; target: Step }
  | { kind: "branch"; probability?: number }
  | { kind: "check" | "preferred-branch" | "stay" | "end-of-input"; outcome: boolean }
  /** The loop goes on for a fixed number of rounds, in which the condition is `outcome`. */
  | { kind: "trip-count" | "exit"; loop: Loop; outcome: boolean };

/** `a && f()` and `a || f()`: the branch only goes on to compute the flag that it tests. */
function isShortCircuit({ condition, then, else: otherwise }: Branch): boolean {
  const flag = withoutNegation(condition);
  const last = [...then, ...otherwise].at(-1);
  return flag.op === "register" && last?.kind === "set" && last.register === flag.register;
}

/** A branch that only moves data about, as in a sorting network, has no count or flag to keep consistent. */
function isNoCopy(step: Step): boolean {
  return step.kind !== "set" || isFlag(step.register.type) || (step.value.op !== "register" && step.value.op !== "load");
}

function hasEffects(step: Step, slice: Slice): boolean {
  return canSuspend(step, slice) || step.kind === "gap" || (step.kind === "loop" && step.owner.kernel !== undefined);
}

function mergesArms(branch: Branch, slice: Slice): boolean {
  const arms = [...branch.then, ...branch.else];
  const { kernel, routine } = branch.owner;
  // The host's flags stay unknown until they are tested, where more is known of what each outcome means.
  const onlySetsFlags = !someStep(arms, (step) => step.kind !== "if" && !(step.kind === "set" && isFlag(step.register.type)));
  const needsGuess = someStep(arms, isNoCopy) && (kernel !== undefined || !(routine.library || onlySetsFlags || isShortCircuit(branch)));
  if (branch.relevance === TRAFFIC && needsGuess) return false;
  return !someStep(arms, (step) => hasEffects(step, slice) || step.kind === "exit") && !jumpsOutOf(arms, branch);
}

/** The library gives unknown results for unknown data, and guesses nothing. */
function givingUp(step: Branch | Loop, slice: Slice): GuessRule | undefined {
  if (!step.owner.routine.library || step.owner.kernel) return undefined;
  let target: Step = step;
  for (let last: Step | undefined; last !== target;) {
    last = target;
    forEachStep([target], (inner) => inner.kind === "break" && inner.block.position < target.position && (target = inner.block));
  }
  return someStep([target], (inner) => hasEffects(inner, slice)) ? undefined : { kind: "skip", target };
}

const roundsOf = (loop: Loop, outcome: boolean): GuessRule => ({ kind: isCounted(loop) ? "trip-count" : "exit", loop, outcome });

/** Whether the condition is false if the register is zero, as `more != 0 && count < 100` is. */
function needsNonZero(condition: StepValue, register: Slot): boolean {
  const value = withoutConversions(condition);
  if (value.op === "register") return value.register === register;
  const [left, right] = value.operands;
  if (nameOf(value) === "!=") return right.op === "constant" && right.value === 0n && needsNonZero(left, register);
  return value.op === "and" && (needsNonZero(left, register) || needsNonZero(right, register));
}

/** The arm in which a reader that is called as in `while (Next(&record))` returns zero. */
function armThatEndsInput(branch: Branch, { flows }: Slice): "then" | "else" | undefined {
  const endsLoop = (call: Step): boolean =>
    call.kind === "call" && call.parent?.kind === "loop" && needsNonZero(call.parent.condition, call.results[0]);
  if (!flows.callsOf(branch.owner).some(endsLoop)) return undefined;
  return (["then", "else"] as const).find((arm) => branch[arm].some((step) => step.kind === "break" && step.returns === 0));
}

function branchRule(branch: Branch, slice: Slice): GuessRule {
  const check = slice.checks.get(branch);
  if (branch.probability !== undefined) return { kind: "branch", probability: branch.probability };
  const ending = branch.owner.routine.library ? undefined : armThatEndsInput(branch, slice);
  if (ending) return { kind: "end-of-input", outcome: ending === "else" };
  if (check?.kind !== "fatal" && check?.kind !== "quit" && mergesArms(branch, slice)) return { kind: "skip", target: branch };
  if (check) return { kind: check.kind === "fatal" ? "check" : "preferred-branch", outcome: check.failing === "else" };
  const skip = givingUp(branch, slice);
  if (skip) return skip;

  const loop = enclosingLoop(branch);
  const leaves = (arm: Step[]): boolean => loop !== undefined && arm.some((inner) => inner.kind === "break" && jumpsOutOf([inner], loop));
  if (loop && leaves(branch.then) !== leaves(branch.else)) {
    const outcome = leaves(branch.else);
    return isCounted(loop) && loop.condition.op !== "constant" ? { kind: "stay", outcome } : roundsOf(loop, outcome);
  }
  // The host takes the way that leads to traffic.
  const merit = (arm: Step[]): number => {
    const last = arm.at(-1);
    return slice.hasTraffic(arm) ? 1 : last?.kind === "break" && slice.hasTraffic([last.block]) ? -1 : 0;
  };
  const [first, second] = branch.owner.kernel ? [0, 0] : [merit(branch.then), merit(branch.else)];
  return first === 0 && second === 0 ? { kind: "branch" } : { kind: "preferred-branch", outcome: first >= second };
}

export class GuessRules {
  private readonly rules = new Map<Step, GuessRule>();
  /** Flags that stay unknown until a branch or a loop tests them, because that test has a rule of its own. */
  private readonly undecided = new Set<Slot>();

  constructor(private readonly slice: Slice) {
    for (const { kernel, body } of slice.procedures) {
      if (!kernel) continue;
      forEachStep(body, (step) => {
        if (step.kind === "loop") this.leaveUndecided(step, step.test);
        if (step.kind === "if" && step.probability !== undefined) this.leaveUndecided(step, body);
      });
    }
  }

  of(step: Branch | Loop): GuessRule {
    let rule = this.rules.get(step);
    if (rule) return rule;
    rule = step.kind === "if" ? branchRule(step, this.slice) : (givingUp(step, this.slice) ?? roundsOf(step, true));
    this.rules.set(step, rule);
    return rule;
  }

  /** An unknown flag that steers a kernel's traffic is decided where it is made, so that all its uses agree. */
  decides({ owner, register }: StepOf<"set">): boolean {
    return owner.kernel !== undefined && isFlag(register.type) && register.relevance === TRAFFIC && !this.undecided.has(register);
  }

  private leaveUndecided({ condition }: Branch | Loop, steps: Step[]): void {
    const sets: StepOf<"set">[] = [];
    forEachStep(steps, (step) => step.kind === "set" && sets.push(step));
    const wanted = new Set<Slot>();
    forEachRegister(condition, (register) => wanted.add(register));
    for (const { register, value } of sets.toReversed()) {
      if (!wanted.has(register) || !isFlag(register.type)) continue;
      this.undecided.add(register);
      forEachRegister(value, (other) => wanted.add(other));
    }
  }
}
