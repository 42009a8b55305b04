// The least and the greatest value of an index in a flat kernel, from constants, loop counters and the arguments of a launch.
import type { Expression, Loop, Place, Statement, Variable } from "../../ir/code";
import { rootOf, targetOf } from "../../ir/walk";
import { groupBy } from "../../base/collections";
import type { Outline } from "../flow/outline";

export type Range = readonly [low: number, high: number];

export const ANY: Range = [-Infinity, Infinity];

/** Bounds the work on one index. */
const MAX_VISITS = 200;

export function meet(a: Range, b: Range): boolean {
  return a[0] <= b[1] && b[0] <= a[1];
}

function combine({ operator }: Extract<Expression, { kind: "arithmetic" }>, [a, b]: Range, [c, d]: Range): Range {
  if (operator === "+") return [a + c, b + d];
  if (operator === "-") return [a - d, b - c];
  if (operator === "&") return c >= 0 ? [0, d] : a >= 0 ? [0, b] : ANY;
  // An index whose sign is unknown is taken not to be negative.
  if (operator === "%") return c > 0 ? [0, d - 1] : ANY;
  if (a < 0 || c < 0) return ANY;
  if (operator === "*") return [a * c, b && d && b * d];
  if (operator === "/" && c > 0) return [Math.floor(a / d), Math.floor(b / c)];
  if (operator === "<<") return [a * 2 ** c, b && b * 2 ** d];
  return operator === ">>" ? [0, Math.floor(b / 2 ** c)] : ANY;
}

function unconverted(expression: Expression): Expression {
  return expression.kind === "convert" ? unconverted(expression.operand) : expression;
}

function isLoadOf(expression: Expression, variable: Variable): boolean {
  const inner = unconverted(expression);
  return inner.kind === "load" && inner.place.kind === "variable" && inner.place.variable === variable;
}

function countsUp(store: Statement, variable: Variable): boolean {
  const sum = store.kind === "assign" ? unconverted(store.value) : undefined;
  if (sum?.kind !== "arithmetic" || sum.operator !== "+") return false;
  return isLoadOf(sum.left, variable) && sum.right.kind === "constant" && sum.right.value > 0;
}

/** Sums and conversions are taken not to wrap, since an index that did would be out of bounds. */
export class IndexRanges {
  private readonly stores: Map<Variable | undefined, Statement[]>;
  private visits = 0;

  constructor(private readonly outline: Outline) {
    this.stores = groupBy(outline.statements, (statement) => {
      const target = targetOf(statement);
      const root = target && rootOf(target);
      return root?.kind === "variable" ? root.variable : undefined;
    });
  }

  /** `given` has the value that a part of a parameter was launched with. */
  of(index: Expression, at: Statement, given: (place: Place) => number | undefined): Range {
    this.visits = 0;
    const rangeOf = (expression: Expression, where: Statement): Range => {
      if (expression.type.kind !== "int" || expression.type.fixed || ++this.visits > MAX_VISITS) return ANY;
      switch (expression.kind) {
        case "constant":
          return Number.isSafeInteger(Number(expression.value)) ? [Number(expression.value), Number(expression.value)] : ANY;
        case "convert": {
          const range = rangeOf(expression.operand, where);
          return expression.type.bits >= 32 || (range[0] >= 0 && range[1] < 2 ** (expression.type.bits - 1)) ? range : ANY;
        }
        case "arithmetic":
          return combine(expression, rangeOf(expression.left, where), rangeOf(expression.right, where));
        case "load":
          return rangeAt(expression.place, where);
        default:
          return ANY;
      }
    };
    const rangeAt = (place: Place, where: Statement): Range => {
      const root = rootOf(place);
      if (root.kind === "deref" || this.outline.exposed.has(root.variable)) return ANY;
      const stores = this.stores.get(root.variable) ?? [];
      const declaration = this.outline.declarations.get(root.variable);
      const value = !declaration && stores.length === 0 ? given(place) : undefined;
      if (value !== undefined) return [value, value];
      if (place !== root || declaration?.kind !== "declare" || !declaration.value || this.outline.redeclares(root.variable)) return ANY;
      const first = rangeOf(declaration.value, declaration);
      if (stores.length === 0) return first;
      if (!stores.every((store) => countsUp(store, root.variable))) return ANY;
      const loop = this.loopThatSteps(stores, where);
      const test = loop?.condition;
      if (test?.kind !== "compare" || test.operator[0] !== "<" || !isLoadOf(test.left, root.variable)) return [first[0], Infinity];
      return [first[0], rangeOf(test.right, loop!)[1] - Number(test.operator === "<")];
    };
    return rangeOf(index, at);
  }

  /** The loop whose step has all of these stores, if the statement lies in its body and so follows its test. */
  private loopThatSteps(stores: Statement[], at: Statement): Loop | undefined {
    const { loop } = this.outline.positionOf(stores[0]);
    if (!loop || loop.bodyFirst || !stores.every((store) => loop.step.includes(store))) return undefined;
    return loop.body.some((statement) => statement === at || this.outline.isInside(at, statement)) ? loop : undefined;
  }
}
