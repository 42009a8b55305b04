// Turns a kernel into one body without calls: see `FlatKernel`.
import type { Checkpoint } from "../../base/cancellation";
import type { Problem } from "../../base/problem";
import type { Routine, Variable } from "../../ir/code";
import { forEachStatement, rootOf, targetOf } from "../../ir/walk";
import type { FlatKernel } from "../model";
import type { Effort } from "./effort";
import { Evaluator, type Body } from "./evaluator";
import { prune } from "./prune";
import { declaredBy } from "./usage";

/** Statements that one pass over one kernel may evaluate, and that the first passes over all kernels may together. */
const KERNEL_STEPS = 600_000;
const DESIGN_STEPS = 2_000_000;
/** What a kernel gets even when the others have used up the design's share. */
const MINIMUM_STEPS = 2_000;
const MAX_PASSES = 4;
/** Once no address is taken, one more pass only folds constants: in a large kernel that is not worth it for a few variables. */
const STATEMENTS_PER_FREED_VARIABLE = 2_000;

function localsOf({ parameters, result, body }: Body): Variable[] {
  const locals = new Set<Variable>(result ? [result] : []);
  forEachStatement(body, (statement) => {
    const target = targetOf(statement);
    const root = target && rootOf(target);
    if (root?.kind === "variable" && root.variable.storage !== "global") locals.add(root.variable);
    const variable = declaredBy(statement);
    if (variable) locals.add(variable);
  });
  for (const parameter of parameters) locals.delete(parameter);
  return [...locals];
}

/** The statements that flattening a kernel evaluated: in its first pass, and in its longest. */
export interface Cost {
  first: number;
  most: number;
}

export interface Flattening {
  flat: FlatKernel;
  /** Absent if something had to be skipped. */
  cost?: Cost;
}

/** Flattens the kernels of one design, which share a work cap. What it has to skip is added to `problems`. */
export class Flattener {
  private remainingSteps = DESIGN_STEPS;

  constructor(
    private readonly problems: Problem[],
    private readonly checkpoint: Checkpoint,
  ) {}

  flatten(entry: Routine): FlatKernel {
    return this.flattenWithCost(entry).flat;
  }

  flattenWithCost(entry: Routine): Flattening {
    const { parameters, result: type, body, span } = entry;
    const result: Variable | undefined =
      type.kind === "void" ? undefined : { name: "", type, storage: "temporary", reference: false, attributes: [], span };
    const steps = this.allowance();
    const effort: Effort = { steps, skipped: false, keptRolled: new WeakSet(), problems: this.problems, checkpoint: this.checkpoint };
    let flat: Body = { parameters, result, body };
    let exposed = Infinity;
    const cost: Cost = { first: 0, most: 0 };
    // A pass follows only variables whose address is not taken. Each removes pointers, so the next may see more.
    for (let pass = 0; pass < MAX_PASSES; pass++) {
      effort.steps = steps;
      flat = new Evaluator(effort).run(flat, span, pass > 0);
      if (pass === 0) cost.first = steps - effort.steps;
      cost.most = Math.max(cost.most, steps - effort.steps);
      const stillExposed = prune(flat.body, flat.result ? [flat.result] : []).exposed.size;
      const freed = exposed - stillExposed;
      if (freed <= 0 || effort.steps < 0 || (stillExposed === 0 && steps - effort.steps > freed * STATEMENTS_PER_FREED_VARIABLE)) break;
      exposed = stillExposed;
    }
    this.remainingSteps -= cost.first;
    return { flat: { ...flat, locals: localsOf(flat) }, cost: effort.skipped || effort.steps < 0 ? undefined : cost };
  }

  /** A kernel that is copied counts against the cap like its original. False if it would not fit, and then nothing is counted. */
  charge({ first, most }: Cost): boolean {
    if (most > this.allowance()) return false;
    this.remainingSteps -= first;
    return true;
  }

  private allowance(): number {
    return Math.max(MINIMUM_STEPS, Math.min(KERNEL_STEPS, this.remainingSteps));
  }
}
