// The values of an index in a flat kernel, from constants, loop counters, the conditions around it and the arguments of a launch.
// A pointer counts as the index of its element in its allocation.
import { groupBy } from "../../base/collections";
import type { ComparisonOperator, Expression, Loop, Place, Statement, Variable } from "../../ir/code";
import { rootOf, targetOf } from "../../ir/walk";
import type { Outline } from "../flow/outline";
import { type Guard, guardsOf } from "./guards";
import { ANY, combine, gcd, type IndexSet, meet, only, soleValue, sum } from "./index-set";
import { add, combineSums, constantIn, constantSum, isBelow, spell, type Sum } from "./sums";

/** The value that a part of a parameter was launched with. */
export type Arguments = (place: Place) => Sum | undefined;

/** Bounds the work on one index. */
const MAX_VISITS = 200;
const OPPOSITE = { "<": ">=", "<=": ">", ">": "<=", ">=": "<", "==": "!=", "!=": "==" } as const;
const MIRRORED = { "<": ">", "<=": ">=", ">": "<", ">=": "<=", "==": "==", "!=": "!=" } as const;

interface Comparison {
  operator: ComparisonOperator;
  left: Expression;
  right: Expression;
}

function unconverted(expression: Expression): Expression {
  // A cast between pointers changes what they count in.
  return expression.kind === "convert" && expression.type.kind !== "pointer" ? unconverted(expression.operand) : expression;
}

function isLoadOf(expression: Expression, variable: Variable): boolean {
  const inner = unconverted(expression);
  return inner.kind === "load" && inner.place.kind === "variable" && inner.place.variable === variable;
}

/** The constant that a store adds to its variable. */
function stepOf(store: Statement, variable: Variable): number | undefined {
  const next = store.kind === "assign" ? unconverted(store.value) : undefined;
  if (next?.kind === "offset")
    return isLoadOf(next.pointer, variable) && next.index.kind === "constant" ? Number(next.index.value) : undefined;
  if (next?.kind !== "arithmetic" || !isLoadOf(next.left, variable) || next.right.kind !== "constant") return undefined;
  return next.operator === "+" ? Number(next.right.value) : next.operator === "-" ? -Number(next.right.value) : undefined;
}

function comparisonOf({ condition, holds }: Guard): Comparison {
  const { operator, left, right }: Comparison =
    condition.kind === "compare"
      ? condition
      : { operator: "!=", left: condition, right: { kind: "constant", value: 0n, type: condition.type } };
  return { operator: holds ? operator : OPPOSITE[operator], left, right };
}

/** Sums and conversions are taken not to wrap, since an index that did would be out of bounds. */
export class IndexRanges {
  private readonly stores: Map<Variable | undefined, Statement[]>;
  private readonly guards = new Map<Statement, Guard[]>();
  private visits = 0;
  private given: Arguments = () => undefined;

  constructor(private readonly outline: Outline) {
    this.stores = groupBy(outline.statements, (statement) => {
      const target = targetOf(statement);
      const root = target && rootOf(target);
      return root?.kind === "variable" ? root.variable : undefined;
    });
  }

  of(index: Expression, at: Statement, given: Arguments): IndexSet {
    [this.visits, this.given] = [0, given];
    return this.valuesOf(index, at);
  }

  /** Which of the host's unknowns must be zero, and which not, for the access to be made. Undefined if this launch never makes it. */
  needsOf(statement: Statement, place: Place | undefined, given: Arguments): Map<string, boolean> | undefined {
    const needs = new Map<string, boolean>();
    for (const guard of guardsOf(statement, place, this.outline)) {
      const { operator, left, right } = comparisonOf(guard);
      // Pointers with one index may lie in different allocations.
      if (left.type.kind === "pointer") continue;
      const [a, b] = [this.of(left, guard.at, given), this.of(right, guard.at, given)];
      const [lower, upper] = operator[0] === ">" ? [b, a] : [a, b];
      const difference = add(soleValue(a), soleValue(b), -1);
      if (
        operator === "=="
          ? !meet(a, b)
          : operator === "!="
            ? constantIn(difference) === 0
            : isBelow(upper.high, lower.low, operator.length - 1)
      )
        return undefined;
      if (difference && (operator === "==" || operator === "!=")) needs.set(spell(difference), operator === "!=");
    }
    return needs;
  }

  private valuesOf(expression: Expression, at: Statement): IndexSet {
    const { type } = expression;
    if ((type.kind === "int" ? type.fixed : type.kind !== "pointer") || ++this.visits > MAX_VISITS) return ANY;
    switch (expression.kind) {
      case "constant":
        return Number.isSafeInteger(Number(expression.value)) ? only(constantSum(Number(expression.value))) : ANY;
      case "convert": {
        if (type.kind !== "int" || expression.operand.type.kind !== "int") return ANY;
        const values = this.valuesOf(expression.operand, at);
        const { bits } = type;
        const fits = isBelow(constantSum(-1), values.low) && isBelow(values.high, constantSum(2 ** (bits - 1)));
        return bits >= 32 || fits ? values : ANY;
      }
      case "arithmetic":
        return combine(expression.operator, this.valuesOf(expression.left, at), this.valuesOf(expression.right, at));
      case "offset":
        return sum(this.valuesOf(expression.pointer, at), this.valuesOf(expression.index, at));
      case "load":
        return this.valuesAt(expression.place, at);
      default:
        return ANY;
    }
  }

  private valuesAt(place: Place, at: Statement): IndexSet {
    const root = rootOf(place);
    if (root.kind === "deref" || this.outline.exposed.has(root.variable)) return ANY;
    const { variable } = root;
    const stores = this.stores.get(variable) ?? [];
    const declaration = this.outline.declarations.get(variable);
    if (!declaration && stores.length === 0) return only(this.given(place));
    if (place !== root || declaration?.kind !== "declare" || !declaration.value || this.outline.redeclares(variable)) return ANY;
    const start = this.valuesOf(declaration.value, declaration);
    let values = start;
    const steps = stores.map((store) => stepOf(store, variable) ?? NaN);
    if (stores.length > 0) {
      if (steps.some(Number.isNaN)) return ANY;
      const [low, high] = [
        steps.every((step) => step > 0) ? values.low : undefined,
        steps.every((step) => step < 0) ? values.high : undefined,
      ];
      values = { low, high, stride: steps.reduce(gcd, values.stride), offset: values.offset };
    }
    if (!this.guards.has(at)) this.guards.set(at, guardsOf(at, undefined, this.outline));
    const orderOf = (statement: Statement): number => this.outline.positionOf(statement).order;
    for (const guard of this.guards.get(at)!) {
      // A store between the test and the access outdates the test, and so does one in a loop that starts between them.
      let { loop } = this.outline.positionOf(at);
      let last = orderOf(at);
      for (; loop && orderOf(loop) > orderOf(guard.at); loop = this.outline.positionOf(loop).loop)
        last = this.outline.positionOf(loop).lastOrder;
      if (stores.some((store) => orderOf(store) > orderOf(guard.at) && orderOf(store) <= last && store !== at)) continue;
      values = this.narrowed(values, variable, guard, steps.length === 1 && guard.at.kind === "loop" ? steps[0] : 0);
    }
    const rises = steps.every((step) => step > 0);
    if (stores.length === 0 || (!rises && !steps.every((step) => step < 0))) return values;
    // What no test bounds, such as `p` in `*p++`, moves only as often as its loops go round.
    let [near, far] = rises ? [start.low, start.high] : [start.high, start.low];
    const isBounded = (rises ? values.high : values.low) !== undefined;
    for (const [rank, store] of stores.entries()) {
      if (this.surelyPrecedes(store, at)) near = add(near, constantSum(steps[rank]));
      if (far && !isBounded) far = add(far, this.mostRuns(store, declaration, at, variable), steps[rank]);
    }
    return rises
      ? { ...values, low: isBelow(values.low, near) ? near : values.low, high: values.high ?? far }
      : { ...values, low: values.low ?? far, high: isBelow(near, values.high) ? near : values.high };
  }

  private surelyPrecedes(earlier: Statement, later: Statement): boolean {
    const { list, index } = this.outline.positionOf(earlier);
    let position = this.outline.positionOf(later);
    while (position.list !== list && position.parent) position = this.outline.positionOf(position.parent);
    return position.list === list && index < position.index;
  }

  /** How often a store to a variable can run between its declaration and `at`. */
  private mostRuns(store: Statement, declaration: Statement, at: Statement, variable: Variable): Sum | undefined {
    const { outline } = this;
    const loops: Loop[] = [];
    for (let { loop } = outline.positionOf(store); loop && !outline.isInside(declaration, loop); loop = outline.positionOf(loop).loop)
      loops.push(loop);
    const isLater = outline.positionOf(store).order >= outline.positionOf(at).order;
    if (isLater && !loops.some((loop) => loop === at || outline.isInside(at, loop))) return constantSum(0);
    let runs: Sum | undefined = constantSum(1);
    for (const loop of loops) runs &&= combineSums("*", runs, this.mostRounds(loop, variable));
    // The store of the current round is still to come.
    return isLater && outline.isInside(at, loops[0]) ? add(runs, constantSum(-1)) : runs;
  }

  /** From a counter that the loop tests, and moves in every round. It cannot be `sought`, whose bound is to follow from this. */
  private mostRounds(loop: Loop, sought: Variable): Sum | undefined {
    const [first] = loop.body;
    if (!first || loop.bodyFirst || loop.test.length > 0) return undefined;
    const tests = guardsOf(first, undefined, this.outline).filter((guard) => guard.at === loop);
    for (const side of tests.map(comparisonOf).flatMap(({ left, right }) => [unconverted(left), unconverted(right)])) {
      if (side.kind !== "load" || side.place.kind !== "variable" || side.place.variable === sought) continue;
      const [store, ...others] = this.stores.get(side.place.variable) ?? [];
      const step = others.length === 0 && [...loop.step, ...loop.body].includes(store) && stepOf(store, side.place.variable);
      if (!step) continue;
      const { low, high } = this.valuesOf(side, first);
      const span = add(high, low, -1);
      const rounds = add(Math.abs(step) === 1 ? span : combineSums("/", span, constantSum(Math.abs(step))), constantSum(1));
      if (rounds) return rounds;
    }
    return undefined;
  }

  /** `step` is how the loop that the guard tests moves the variable. */
  private narrowed(values: IndexSet, variable: Variable, guard: Guard, step: number): IndexSet {
    const written = comparisonOf(guard);
    const isMirrored = isLoadOf(written.right, variable);
    const [subject, other] = isMirrored ? [written.right, written.left] : [unconverted(written.left), written.right];
    let operator = isMirrored ? MIRRORED[written.operator] : written.operator;
    if (
      subject.kind === "arithmetic" &&
      isLoadOf(subject.left, variable) &&
      subject.right.kind === "constant" &&
      other.kind === "constant"
    ) {
      // `i % 2 == 0`, `(i & 1) != 0`
      const operand = Number(subject.right.value);
      const size = subject.operator === "%" ? operand : subject.operator === "&" && (operand & (operand + 1)) === 0 ? operand + 1 : 0;
      const offset = operator === "==" ? Number(other.value) : operator === "!=" && size === 2 ? 1 - Number(other.value) : undefined;
      return size > values.stride && values.stride > 0 && offset !== undefined ? { ...values, stride: size, offset } : values;
    }
    if (!isLoadOf(subject, variable)) return values;
    if (operator === "!=" && Math.abs(step) === 1) operator = step > 0 ? "<" : ">";
    const bound = this.valuesOf(other, guard.at);
    const gap = constantSum(Number(operator.length === 1));
    const high = operator[0] === "<" || operator === "==" ? add(bound.high, gap, -1) : undefined;
    const low = operator[0] === ">" || operator === "==" ? add(bound.low, gap) : undefined;
    // Of two bounds that cannot be compared, that of the innermost guard is kept.
    return {
      ...values,
      low: low && (!values.low || isBelow(values.low, low, 0)) ? low : values.low,
      high: high && (!values.high || isBelow(high, values.high, 0)) ? high : values.high,
    };
  }
}
