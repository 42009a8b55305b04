// What one path knows: flags that were set, and conditions that it has passed.
import type { ComparisonOperator, Expression, Place, Statement } from "../../ir/code";
import { compare, constant, convert, load, logical, select, unary, variablePlace, zero } from "../../ir/fold";
import { BOOL, isFixed } from "../../ir/types";
import { childrenOf, targetOf } from "../../ir/walk";
import { foldArithmetic } from "../flatten/places";
import { declaredBy } from "../flatten/usage";
import { loadsIn, locationOf, overlap } from "./locations";
import type { Outline } from "./outline";

interface Fact {
  value: bigint | number;
  /** The locations whose change ends it. */
  reads: string[];
}

/** Keeps the cost of a step constant. Conditions are remembered beyond it, since guards rest on them. */
const MAX_CONSTANTS = 48;
const MAX_FACTS = 96;
const OPPOSITES: Partial<Record<ComparisonOperator, ComparisonOperator>> = { "!=": "==", ">=": "<", "<=": ">" };

const keys = new WeakMap<Expression, string | undefined>();

function spell(expression: Expression): string | undefined {
  switch (expression.kind) {
    case "constant":
      return `#${expression.value}`;
    case "load": {
      const location = locationOf(expression.place);
      return location?.exact ? location.key : undefined;
    }
    case "convert":
      return keyOf(expression.operand);
    case "arithmetic":
    case "logical":
    case "compare": {
      const [left, right] = [keyOf(expression.left), keyOf(expression.right)];
      const operator = (expression.kind === "compare" && OPPOSITES[expression.operator]) || expression.operator;
      return left && right && `(${left}${operator}${right})`;
    }
    default:
      return undefined;
  }
}

/** Equal for equal expressions, and for a comparison and its opposite. */
export function keyOf(expression: Expression): string | undefined {
  if (!keys.has(expression)) keys.set(expression, spell(expression));
  return keys.get(expression);
}

function isOpposite(expression: Expression): boolean {
  return expression.kind === "compare" && expression.operator in OPPOSITES;
}

/** `(a | b) != 0` and `(a & b) != 0` over flags, as the logic that they stand for. */
function asLogic(value: Expression): Expression | undefined {
  if (value.type === BOOL) return value;
  if (value.kind === "convert") return asLogic(value.operand);
  if (value.kind !== "arithmetic" || (value.operator !== "|" && value.operator !== "&")) return undefined;
  const [left, right] = [asLogic(value.left), asLogic(value.right)];
  return left && right && logical(value.operator === "|" ? "||" : "&&", left, right);
}

function rebuild(expression: Expression, parts: Expression[]): Expression {
  const [first, second, third] = parts;
  switch (expression.kind) {
    case "unary":
      return unary(expression.operator, first);
    case "convert":
      return convert(first, expression.type);
    case "arithmetic":
      return foldArithmetic(expression.operator, first, second);
    case "compare":
      return compare(expression.operator, first, second);
    case "logical":
      return logical(expression.operator, first, second);
    case "select":
      return select(first, second, third);
    case "aggregate":
      return { ...expression, elements: parts };
    default:
      return expression;
  }
}

/** The place that a statement stores to or declares. */
export function storedBy(statement: Statement): Place | undefined {
  const variable = declaredBy(statement);
  return variable ? variablePlace(variable, statement.span) : targetOf(statement);
}

export class Facts {
  constructor(
    private readonly outline: Outline,
    private readonly known = new Map<string, Fact>(),
  ) {}

  /** What the branches around a statement say when it is reached. */
  static before(statement: Statement, outline: Outline): Facts {
    const facts = new Facts(outline);
    const around: Statement[] = [];
    for (let at: Statement | undefined = statement; at; at = outline.positionOf(at).parent) around.unshift(at);
    around.forEach((outer, depth) => {
      const inner = around[depth + 1];
      if (outer.kind === "loop") facts.known.clear();
      if (!inner || (outer.kind !== "if" && facts.known.size === 0)) return;
      const { list, order: innerOrder } = outline.positionOf(inner);
      if (outer.kind === "if") facts.assume(outer.condition, list === outer.then);
      for (let index = outline.positionOf(list[0]).order; index < innerOrder && facts.known.size > 0; index++) {
        facts.forgetStores(outline.statements[index]);
      }
    });
    return facts;
  }

  copy(): Facts {
    return new Facts(this.outline, new Map(this.known));
  }

  /** Keeps what both know, and answers whether anything was lost. */
  join(other: Facts): boolean {
    const { size } = this.known;
    for (const [key, fact] of this.known) if (other.known.get(key)?.value !== fact.value) this.known.delete(key);
    return this.known.size < size;
  }

  /** The expression with all that is known put in. */
  simplify(expression: Expression): Expression {
    if (expression.kind === "load" || expression.kind === "compare" || expression.kind === "logical") {
      const fact = this.known.get(keyOf(expression) ?? "");
      if (fact) return constant(isOpposite(expression) ? !fact.value : fact.value, expression.type);
    }
    if (expression.kind === "compare") {
      const { operator, left, right } = expression;
      const logic = (operator === "!=" || operator === "==") && right.kind === "constant" && !right.value ? asLogic(left) : undefined;
      if (logic) return this.simplify(operator === "!=" ? logic : unary("!", logic));
    }
    if (expression.kind === "load" || expression.kind === "constant") return expression;
    const children = childrenOf(expression);
    const parts = children.map((child) => this.simplify(child));
    return parts.every((part, index) => part === children[index]) ? expression : rebuild(expression, parts);
  }

  /** Takes the condition to have this outcome. Answers false if it cannot. */
  assume(condition: Expression, holds: boolean): boolean {
    const rest = this.simplify(condition);
    if (rest.kind === "constant") return Boolean(rest.value) === holds;
    if (rest.kind === "unary" && rest.operator === "!") return this.assume(rest.operand, !holds);
    if (rest.kind === "logical" && (rest.operator === "&&") === holds)
      return this.assume(rest.left, holds) && this.assume(rest.right, holds);
    if (rest.kind === "compare" && rest.operator === (holds ? "==" : "!=") && rest.right.kind === "constant") {
      const subject =
        rest.left.kind === "convert" && !isFixed(rest.left.type) && !isFixed(rest.left.operand.type) ? rest.left.operand : rest.left;
      if (subject.kind === "load" && subject.type.kind === "int") this.remember(subject, rest.right.value, MAX_FACTS);
    }
    this.remember(rest, BigInt(holds !== isOpposite(rest)), MAX_FACTS);
    return true;
  }

  /** Follows a statement that is no branch. */
  apply(statement: Statement): void {
    const given = statement.kind === "declare" || statement.kind === "assign" ? statement.value : undefined;
    const value = given?.type.kind === "int" ? this.simplify(given) : undefined;
    this.forgetStores(statement);
    if (value?.kind === "constant") this.remember(load(storedBy(statement)!), value.value, value.type === BOOL ? MAX_FACTS : MAX_CONSTANTS);
  }

  /** Follows a pipe call that has this outcome. */
  setFlag(flag: Place, success: boolean): void {
    this.forget(flag);
    const value = success ? constant(1n, flag.type) : zero(flag.type);
    if (value.kind === "constant") this.remember(load(flag), value.value, Infinity);
  }

  forgetStores(statement: Statement): void {
    if (this.known.size === 0) return;
    const stored = storedBy(statement);
    if (stored) this.forget(stored);
    if (statement.kind === "pipe" && statement.flag) this.forget(statement.flag);
  }

  private forget(place: Place): void {
    const key = locationOf(place)?.key;
    if (!key) return;
    for (const [name, fact] of this.known) if (fact.reads.some((read) => overlap(read, key))) this.known.delete(name);
  }

  private remember(expression: Expression, value: bigint | number, limit: number): void {
    const key = this.known.size < limit ? keyOf(expression) : undefined;
    if (!key) return;
    const reads = loadsIn(expression).map((place) => locationOf(place)!);
    if (!reads.some(({ variable }) => this.outline.exposed.has(variable)))
      this.known.set(key, { value, reads: reads.map((read) => read.key) });
  }
}
