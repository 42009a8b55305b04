// The conditions that hold whenever a flat kernel makes an access.
import type { Expression, Place, Statement } from "../../ir/code";
import { childrenOf, operandsOf } from "../../ir/walk";
import type { Outline } from "../flow/outline";

export interface Guard {
  condition: Expression;
  holds: boolean;
  /** Where it is evaluated. */
  at: Statement;
}

/** Bounds the look back for early exits in a long body. */
const MOST_EARLIER = 32;

function split(condition: Expression, holds: boolean, at: Statement): Guard[] {
  if (condition.kind === "unary" && condition.operator === "!") return split(condition.operand, !holds, at);
  if (condition.kind !== "logical") return [{ condition, holds, at }];
  return (condition.operator === "&&") === holds ? [...split(condition.left, holds, at), ...split(condition.right, holds, at)] : [];
}

/** Undefined if the expression does not load the place. */
function guardsWithin(expression: Expression, place: Place, at: Statement): Guard[] | undefined {
  if (expression.kind === "load" && expression.place === place) return [];
  const parts = childrenOf(expression);
  for (const [index, part] of parts.entries()) {
    const inner = guardsWithin(part, place, at);
    if (!inner) continue;
    if (index === 0 || (expression.kind !== "select" && expression.kind !== "logical")) return inner;
    return [...inner, ...split(parts[0], expression.kind === "select" ? index === 1 : expression.operator === "&&", at)];
  }
  return undefined;
}

export function guardsOf(statement: Statement, place: Place | undefined, outline: Outline): Guard[] {
  const guards = place ? operandsOf(statement).flatMap((operand) => guardsWithin(operand, place, statement) ?? []) : [];
  for (let at: Statement | undefined = statement; at; at = outline.positionOf(at).parent) {
    const { parent, list, index } = outline.positionOf(at);
    if (parent?.kind === "if") guards.push(...split(parent.condition, list === parent.then, parent));
    if (parent?.kind === "loop" && list === parent.body && !parent.bodyFirst) guards.push(...split(parent.condition, true, parent));
    for (const earlier of list.slice(Math.max(0, index - MOST_EARLIER), index))
      if (earlier.kind === "if" && earlier.then.at(-1)?.kind === "break") guards.push(...split(earlier.condition, false, earlier));
  }
  return guards;
}
