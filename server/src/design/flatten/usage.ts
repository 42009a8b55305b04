// What can be told of a body's variables without running it.
import type { Expression, Place, Statement, Variable } from "../../ir/code";
import { forEachExpression, forEachStatement, rootOf, targetOf } from "../../ir/walk";
import { inLibrary } from "../../base/span";

export interface Usage {
  /** Stored to after their declaration. */
  assigned: Set<Variable>;
  /** Their address is taken, so a store through any pointer may change them. */
  exposed: Set<Variable>;
  /** It has a `return` that is not its last statement. */
  returnsEarly: boolean;
}

const usages = new WeakMap<Statement[], Usage>();

export function declaredBy(statement: Statement): Variable | undefined {
  return statement.kind === "declare" ? statement.variable : "result" in statement ? statement.result : undefined;
}

export function usageOf(body: Statement[]): Usage {
  const known = usages.get(body);
  if (known) return known;
  const usage: Usage = { assigned: new Set(), exposed: new Set(), returnsEarly: false };
  const declared = new Set<Variable>();
  const note = (place: Place, variables: Set<Variable>): void => {
    const root = rootOf(place);
    if (root.kind === "variable" && root.variable.storage !== "global") variables.add(root.variable);
  };
  const noteAddress = (expression: Expression): void => {
    if (expression.kind === "address") note(expression.place, usage.exposed);
  };
  forEachStatement(body, (statement) => {
    const target = targetOf(statement);
    if (target) note(target, usage.assigned);
    const variable = declaredBy(statement);
    if (variable) (declared.has(variable) ? usage.assigned : declared).add(variable);
    if (statement.kind === "return" && statement !== body[body.length - 1]) usage.returnsEarly = true;
    forEachExpression(statement, noteAddress);
  });
  usages.set(body, usage);
  return usage;
}

/** A temporary, a local of the prelude, or a closure: nothing that the user thinks of as storage. */
export function isScaffolding(variable: Variable): boolean {
  if (variable.attributes.length > 0) return false;
  if (variable.storage === "temporary" || variable.reference || inLibrary(variable.span)) return true;
  return variable.type.kind === "record" && variable.type.fields.every((field) => field.role === "capture");
}
