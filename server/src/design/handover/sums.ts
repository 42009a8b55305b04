// Sums of a constant and multiples of the host's unknown integers, such as a size from `argv`. The unknowns are taken not to be negative.
import type { ArithmeticOperator } from "../../ir/code";

export interface Sum {
  constant: number;
  /** By the name of the unknown. None is 0. */
  terms: ReadonlyMap<string, number>;
}

const NO_TERMS: Sum["terms"] = new Map();
/** A host loop could otherwise build names without end. */
const LONGEST_NAME = 200;
/** No index has more, and a long unrolled sum would take quadratic time. */
const MOST_TERMS = 16;

export function constantSum(constant: number): Sum {
  return { constant, terms: NO_TERMS };
}

export function unknownSum(name: string): Sum {
  return { constant: 0, terms: new Map([[name, 1]]) };
}

export function constantIn(sum: Sum | undefined): number | undefined {
  return sum?.terms.size === 0 ? sum.constant : undefined;
}

/** `left + right * scale`. */
export function add(left: Sum | undefined, right: Sum | undefined, scale = 1): Sum | undefined {
  if (!left || !right) return undefined;
  const terms = new Map(left.terms);
  for (const [name, factor] of right.terms)
    if (terms.set(name, (terms.get(name) ?? 0) + factor * scale).get(name) === 0) terms.delete(name);
  const constant = left.constant + right.constant * scale;
  return Number.isSafeInteger(constant) && terms.size <= MOST_TERMS ? { constant, terms } : undefined;
}

export function spell({ constant, terms }: Sum): string {
  return [...[...terms].map(([name, factor]) => `${factor}*${name}`).sort(), constant].join("+");
}

/** What is not linear becomes an unknown of its own, which is the same wherever it is computed. */
export function combineSums(operator: ArithmeticOperator, left: Sum | undefined, right: Sum | undefined): Sum | undefined {
  if (!left || !right) return undefined;
  const [a, b] = [constantIn(left), constantIn(right)];
  if (operator === "+" || operator === "-") return add(left, right, operator === "+" ? 1 : -1);
  if (operator === "*" && (a ?? b) !== undefined) return add(constantSum(0), a === undefined ? left : right, a ?? b);
  if (operator === "<<" && b !== undefined) return add(constantSum(0), left, 2 ** b);
  if (operator === ">>" && b !== undefined) return combineSums("/", left, constantSum(2 ** b));
  if (a !== undefined && b !== undefined) return operator === "/" && b !== 0 ? constantSum(Math.trunc(a / b)) : undefined;
  const name = `(${spell(left)}${operator}${spell(right)})`;
  return name.length <= LONGEST_NAME ? unknownSum(name) : undefined;
}

/** Whether `low + gap <= high` for every value of the unknowns. */
export function isBelow(low: Sum | undefined, high: Sum | undefined, gap = 1): boolean {
  const difference = add(high, low, -1);
  return difference !== undefined && difference.constant >= gap && [...difference.terms.values()].every((factor) => factor > 0);
}
