// What a piece of code names outside itself. A kept function is walked for it only once.
import type { Expression, Place, Routine, Statement, Variable } from "../ir/code";
import type { KernelDefinition } from "../ir/program";
import { forEachExpression, forEachStatement, forEachSubexpression, rootOf, targetOf } from "../ir/walk";
import { type TryBlock, tryBlocks } from "./exceptions/sites";

export type Reference =
  | { kind: "call" | "address"; routine: Routine }
  | { kind: "kernel"; kernel: KernelDefinition }
  | { kind: "global"; variable: Variable }
  | { kind: "try"; block: TryBlock };

class Collector {
  /** In the order of the code. */
  readonly references: Reference[] = [];

  readonly visitExpression = (expression: Expression): void => {
    if (expression.kind === "function") this.references.push({ kind: "address", routine: expression.function });
    else if (expression.kind === "load" || expression.kind === "address") this.visitPlace(expression.place);
  };

  readonly visitStatement = (statement: Statement): void => {
    const block = statement.kind === "block" ? tryBlocks.get(statement) : undefined;
    if (block) this.references.push({ kind: "try", block });
    if ("callee" in statement) this.references.push({ kind: "call", routine: statement.callee });
    if ("kernel" in statement) this.references.push({ kind: "kernel", kernel: statement.kernel });
    const target = targetOf(statement);
    if (target) this.visitPlace(target);
    forEachExpression(statement, this.visitExpression);
  };

  private visitPlace(place: Place): void {
    const root = rootOf(place);
    if (root.kind === "variable" && root.variable.storage === "global") this.references.push({ kind: "global", variable: root.variable });
  }
}

export function referencesIn(code: Statement[] | Expression): readonly Reference[] {
  const collector = new Collector();
  if (Array.isArray(code)) forEachStatement(code, collector.visitStatement);
  else forEachSubexpression(code, collector.visitExpression);
  return collector.references;
}

const known = new WeakMap<Statement[] | Expression, readonly Reference[]>();

/** For a whole body or initial value. A function that is elaborated again gets a new body. */
export function keptReferencesIn(code: Statement[] | Expression): readonly Reference[] {
  let references = known.get(code);
  if (!references) known.set(code, (references = referencesIn(code)));
  return references;
}
