// What can be told of a body's variables without running it.
import { inLibrary } from "../../base/span";
import type { Expression, Place, Statement, Variable } from "../../ir/code";
import { childrenOf, forEachStatement, operandsOf, targetOf } from "../../ir/walk";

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

type Mention = "load" | "address" | "store";
export type MentionVisitor = (variable: Variable, how: Mention) => void;

function visitPlace(place: Place, how: Mention, visit: MentionVisitor): void {
  let at = place;
  for (; at.kind !== "variable"; at = at.base) {
    if (at.kind === "deref") return visitExpression(at.pointer, visit);
    if (at.kind === "element") visitExpression(at.index, visit);
  }
  visit(at.variable, how);
}

function visitExpression(expression: Expression, visit: MentionVisitor): void {
  // The common kinds are spelled out, since this is the hottest walk and `childrenOf` allocates.
  switch (expression.kind) {
    case "constant":
      return;
    case "load":
    case "address":
      return visitPlace(expression.place, expression.kind, visit);
    case "convert":
      return visitExpression(expression.operand, visit);
    case "arithmetic":
    case "compare":
      visitExpression(expression.left, visit);
      return visitExpression(expression.right, visit);
    default:
      for (const child of childrenOf(expression)) visitExpression(child, visit);
  }
}

/** The variables that the statement itself touches, apart from one that it declares. */
export function forEachMention(statement: Statement, visit: MentionVisitor): void {
  const target = targetOf(statement);
  if (target) visitPlace(target, "store", visit);
  if (statement.kind !== "declare" && statement.kind !== "assign")
    for (const operand of operandsOf(statement)) visitExpression(operand, visit);
  else if (statement.value) visitExpression(statement.value, visit);
}

export function noteUse(usage: Usage, variable: Variable, how: Mention): void {
  if (how !== "load" && variable.storage !== "global") (how === "store" ? usage.assigned : usage.exposed).add(variable);
}

/** Spares `usageOf` a walk that another one has done already. */
export function rememberUsage(body: Statement[], usage: Usage): Usage {
  usages.set(body, usage);
  return usage;
}

export function usageOf(body: Statement[]): Usage {
  const known = usages.get(body);
  if (known) return known;
  const usage: Usage = { assigned: new Set(), exposed: new Set(), returnsEarly: false };
  const declared = new Set<Variable>();
  const note: MentionVisitor = (variable, how) => noteUse(usage, variable, how);
  forEachStatement(body, (statement) => {
    const variable = declaredBy(statement);
    if (variable) (declared.has(variable) ? usage.assigned : declared).add(variable);
    if (statement.kind === "return" && statement !== body[body.length - 1]) usage.returnsEarly = true;
    forEachMention(statement, note);
  });
  return rememberUsage(body, usage);
}

/** A temporary, a local of the prelude, or a closure: nothing that the user thinks of as storage. */
export function isScaffolding(variable: Variable): boolean {
  if (variable.attributes.length > 0) return false;
  if (variable.storage === "temporary" || variable.reference || inLibrary(variable.span)) return true;
  return variable.type.kind === "record" && variable.type.fields.every((field) => field.role === "capture");
}
