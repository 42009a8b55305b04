// The places that a statement uses. Flat kernels are huge, so this walk spells out the common kinds: `childrenOf` allocates.
import type { Expression, Place, Statement } from "./code";
import { isTable } from "./tables";
import { childrenOf, operandsOf, targetOf } from "./walk";

export type AccessKind = "load" | "address" | "store";
export type AccessVisitor = (place: Place, how: AccessKind) => void;

function visitPlace(place: Place, how: AccessKind, visit: AccessVisitor): void {
  visit(place, how);
  for (let at = place; at.kind !== "variable"; at = at.base) {
    if (at.kind === "deref") return visitExpression(at.pointer, visit);
    if (at.kind === "element") visitExpression(at.index, visit);
  }
}

function visitExpression(expression: Expression, visit: AccessVisitor): void {
  switch (expression.kind) {
    case "constant":
      return;
    case "load":
    case "address":
      return visitPlace(expression.place, expression.kind, visit);
    case "convert":
    case "unary":
      return visitExpression(expression.operand, visit);
    case "arithmetic":
    case "compare":
    case "logical":
      visitExpression(expression.left, visit);
      return visitExpression(expression.right, visit);
    default:
      if (!isTable(expression)) for (const child of childrenOf(expression)) visitExpression(child, visit);
  }
}

/** Those of the statement itself, apart from a variable that it declares. Each comes before those in its indices. */
export function forEachAccess(statement: Statement, visit: AccessVisitor): void {
  const target = targetOf(statement);
  if (target) visitPlace(target, "store", visit);
  if (statement.kind !== "declare" && statement.kind !== "assign")
    for (const operand of operandsOf(statement)) visitExpression(operand, visit);
  else if (statement.value) visitExpression(statement.value, visit);
}
