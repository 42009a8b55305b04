// Tables of constants. Inlining repeats them many times over, and no walk needs to look inside.
import type { Expression } from "./code";

/** A shorter aggregate is quicker to walk than to look up. */
const SHORTEST_TABLE = 16;

const tables = new WeakMap<Expression, boolean>();

function holdsOnlyNumbers(expression: Expression): boolean {
  return expression.kind === "aggregate"
    ? expression.elements.every(holdsOnlyNumbers)
    : expression.kind === "constant" || expression.kind === "zero";
}

/** A long aggregate with nothing but numbers in it, at any depth. */
export function isTable(expression: Expression): boolean {
  if (expression.kind !== "aggregate" || expression.elements.length < SHORTEST_TABLE) return false;
  let found = tables.get(expression);
  if (found === undefined) tables.set(expression, (found = holdsOnlyNumbers(expression)));
  return found;
}
