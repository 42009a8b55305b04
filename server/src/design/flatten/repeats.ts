// Unrolling makes the same places and expressions over and over. Sharing them halves a large kernel, and speeds every walk over it.
import type { Expression, Place } from "../../ir/code";

function sameOperand(a: Expression, b: Expression): boolean {
  return a === b || (a.kind === "constant" && b.kind === "constant" && a.value === b.value && a.type === b.type);
}

function samePlace(a: Place, b: Place): boolean {
  if (a.span !== b.span) return false;
  if (a.kind === "element") return b.kind === "element" && a.base === b.base && sameOperand(a.index, b.index);
  if (a.kind === "field") return b.kind === "field" && a.base === b.base && a.index === b.index;
  return a.kind === "variable" && b.kind === "variable" && a.variable === b.variable;
}

function sameExpression(a: Expression, b: Expression): boolean {
  if (a.kind === "load") return b.kind === "load" && a.place === b.place;
  if (a.kind === "convert") return b.kind === "convert" && a.operand === b.operand && a.type === b.type;
  return a.kind === "unary" && b.kind === "unary" && a.operand === b.operand && a.operator === b.operator;
}

/** Remembers what each node of the source became last time, and gives that again if it is the same. */
export class Repeats {
  private readonly places = new Map<Place, { latest: Place }>();
  private readonly expressions = new Map<Expression, { latest: Expression }>();

  place(source: Place, made: Place): Place {
    const entry = this.places.get(source);
    if (!entry) this.places.set(source, { latest: made });
    else if (samePlace(entry.latest, made)) return entry.latest;
    else entry.latest = made;
    return made;
  }

  expression(source: Expression, made: Expression): Expression {
    if (made.kind === "constant") return made;
    const entry = this.expressions.get(source);
    if (!entry) this.expressions.set(source, { latest: made });
    else if (sameExpression(entry.latest, made)) return entry.latest;
    else entry.latest = made;
    return made;
  }
}
