// The few statements of a flat kernel that most readers are after, so that they need not walk all the others.
import type { Loop, PipeCall, Place, Statement, Variable } from "../../ir/code";
import { bodiesOf, rootOf } from "../../ir/walk";
import type { FlatKernel } from "../model";
import type { Body } from "./evaluator";
import { declaredBy } from "./usage";

class Inventory {
  readonly locals = new Set<Variable>();
  readonly pipeCalls: PipeCall[] = [];
  readonly loops = new Map<Loop, boolean>();

  add(statements: Statement[]): void {
    for (const statement of statements) {
      if (statement.kind === "assign") this.addRoot(statement.target);
      else if (statement.kind === "declare") this.locals.add(statement.variable);
      else this.addOther(statement);
    }
  }

  private addRoot(target: Place): void {
    const root = rootOf(target);
    if (root.kind === "variable" && root.variable.storage !== "global") this.locals.add(root.variable);
  }

  private addOther(statement: Statement): void {
    if (statement.kind === "pipe") {
      this.pipeCalls.push(statement);
      if (statement.flag) this.addRoot(statement.flag);
    }
    const declared = declaredBy(statement);
    if (declared) this.locals.add(declared);
    const callsBefore = this.pipeCalls.length;
    // Outer loops come first.
    if (statement.kind === "loop") this.loops.set(statement, false);
    for (const body of bodiesOf(statement)) this.add(body);
    if (statement.kind === "loop") this.loops.set(statement, this.pipeCalls.length > callsBefore);
  }
}

export function withInventory({ parameters, result, body }: Body): FlatKernel {
  const inventory = new Inventory();
  const { locals, pipeCalls, loops } = inventory;
  if (result) locals.add(result);
  inventory.add(body);
  for (const parameter of parameters) locals.delete(parameter);
  return { parameters, result, body, locals: [...locals], pipeCalls, loops };
}
