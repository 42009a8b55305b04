// Turns a kernel into one body without calls: see `FlatKernel`.
import type { Checkpoint } from "../../base/cancellation";
import type { Problem } from "../../base/problem";
import type { Routine, Variable } from "../../ir/code";
import type { FlatKernel } from "../model";
import { type Effort, StepBudget } from "./effort";
import { Evaluator, type Body } from "./evaluator";
import { withInventory } from "./inventory";
import { prune } from "./prune";

const MAX_PASSES = 4;
const STATEMENTS_PER_FOLDED_OBJECT = 2_000;

/**
 * Once no address is taken, one more pass only folds constants. In a large kernel that is not worth it for a few objects,
 * whose constants are mostly the first values of their state.
 */
function isWorthFolding({ locals }: FlatKernel, withheld: ReadonlySet<Variable>, statements: number): boolean {
  const foldable = withheld.size === 0 ? [] : locals.filter((local) => withheld.has(local));
  return foldable.some(({ type }) => type.kind !== "record") || statements <= Math.max(1, foldable.length) * STATEMENTS_PER_FOLDED_OBJECT;
}

/** Flattens the kernels of one design, which share a work cap. What it has to skip is added to `problems`. */
export class Flattener {
  constructor(
    private readonly problems: Problem[],
    private readonly checkpoint: Checkpoint,
    private readonly budget: StepBudget = new StepBudget(),
  ) {}

  flatten(entry: Routine): FlatKernel {
    const { parameters, result: type, body, span } = entry;
    const result: Variable | undefined =
      type.kind === "void" ? undefined : { name: "", type, storage: "temporary", reference: false, attributes: [], span };
    const steps = this.budget.allowance;
    const spentInPasses: number[] = [];
    const effort: Effort = {
      steps,
      lacksTripCount: false,
      keptRolled: new WeakSet(),
      problems: this.problems,
      checkpoint: this.checkpoint,
    };
    let source: Body = { parameters, result, body };
    let exposed = Infinity;
    // A pass knows little of variables whose address is taken. Each removes pointers, so the next may see more.
    for (let pass = 1; ; pass++) {
      effort.steps = steps;
      effort.lacksTripCount = false;
      const evaluator = new Evaluator(effort);
      source = evaluator.run(source, span, pass > 1);
      const spent = steps - effort.steps;
      spentInPasses.push(spent);
      const stillExposed = prune(source.body, source.result ? [source.result] : []).exposed.size;
      const flat = withInventory(source);
      const foldsTooLittle = stillExposed === 0 && !effort.lacksTripCount && !isWorthFolding(flat, evaluator.withheld, spent);
      if (pass === MAX_PASSES || stillExposed >= exposed || effort.steps < 0 || foldsTooLittle) {
        this.budget.charge({ firstPass: spentInPasses[0], largestPass: Math.max(...spentInPasses) });
        return flat;
      }
      exposed = stillExposed;
    }
  }
}
