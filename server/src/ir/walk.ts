import type { Expression, Place, Statement } from "./code";

const NONE: never[] = [];

/** The lists of statements directly inside a statement. */
export function bodiesOf(statement: Statement): Statement[][] {
  switch (statement.kind) {
    case "if":
      return [statement.then, statement.else];
    case "loop":
      return [statement.test, statement.body, statement.step];
    case "block":
      return [statement.body];
    default:
      return NONE;
  }
}

export function forEachStatement(statements: readonly Statement[], visit: (statement: Statement) => void): void {
  for (const statement of statements) {
    visit(statement);
    for (const body of bodiesOf(statement)) forEachStatement(body, visit);
  }
}

/** The place that a statement stores to, apart from a variable that it declares. */
export function targetOf(statement: Statement): Place | undefined {
  return statement.kind === "assign" ? statement.target : statement.kind === "pipe" ? statement.flag : undefined;
}

/** The expressions that a statement itself evaluates, apart from those in its target. */
export function operandsOf(statement: Statement): readonly Expression[] {
  switch (statement.kind) {
    case "declare":
    case "assign":
    case "return":
    case "pipe":
      return statement.value ? [statement.value] : NONE;
    case "if":
    case "loop":
      return [statement.condition];
    case "call":
    case "runtime":
    case "outside":
    case "fence":
      return statement.arguments;
    case "callIndirect":
      return [statement.target, ...statement.arguments];
    case "launch":
    case "spawn":
      return [statement.command, ...statement.arguments];
    case "task":
      return [statement.handle, ...statement.arguments];
    case "allocate":
      return [statement.count];
    case "copy":
      return [statement.target, statement.source, statement.count];
    case "fill":
      return [statement.target, statement.value, statement.count];
    case "forget":
      return [statement.target];
    default:
      return NONE;
  }
}

/** The indices and the pointer that locate a place. */
export function expressionsInPlace(place: Place): Expression[] {
  const found: Expression[] = [];
  for (let at = place; at.kind !== "variable"; at = at.base) {
    if (at.kind === "deref") return [...found, at.pointer];
    if (at.kind === "element") found.push(at.index);
  }
  return found;
}

export function childrenOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "load":
    case "address":
      return expressionsInPlace(expression.place);
    case "aggregate":
      return expression.elements;
    case "unary":
    case "convert":
    case "reinterpret":
      return [expression.operand];
    case "arithmetic":
    case "compare":
    case "logical":
    case "distance":
      return [expression.left, expression.right];
    case "select":
      return [expression.condition, expression.whenTrue, expression.whenFalse];
    case "offset":
      return [expression.pointer, expression.index];
    case "math":
      return expression.operands;
    default:
      return NONE;
  }
}

export function forEachSubexpression(expression: Expression, visit: (expression: Expression) => void): void {
  visit(expression);
  for (const child of childrenOf(expression)) forEachSubexpression(child, visit);
}

/** Every expression that the statement itself evaluates, at any depth. */
export function forEachExpression(statement: Statement, visit: (expression: Expression) => void): void {
  const target = targetOf(statement);
  if (target) for (const part of expressionsInPlace(target)) forEachSubexpression(part, visit);
  for (const operand of operandsOf(statement)) forEachSubexpression(operand, visit);
}

/** The variable or dereference that a place starts from. */
export function rootOf(place: Place): Extract<Place, { kind: "variable" | "deref" }> {
  let root = place;
  while (root.kind !== "variable" && root.kind !== "deref") root = root.base;
  return root;
}
