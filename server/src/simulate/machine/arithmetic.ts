// The slow paths of generated arithmetic. `NaN` is unknown, and so is what C++ leaves undefined.
import type { ArithmeticOperator, ComparisonOperator } from "../../ir/code";
import { applyArithmetic, wrap, type Scalar } from "../../ir/fold";
import type { IntType, Type } from "../../ir/types";
import type { WideIntegers } from "../code/wide-integers";

/** The values of a type that need no token. */
export function rangeOf(type: Type): [least: number, most: number] {
  if (type.kind !== "int") return [0, Number.MAX_SAFE_INTEGER];
  const count = 2 ** (type.signed ? type.bits - 1 : type.bits);
  return [type.signed ? Math.max(-count, Number.MIN_SAFE_INTEGER) : 0, Math.min(count - 1, Number.MAX_SAFE_INTEGER)];
}

export const MATH_FUNCTIONS = new Map<string, (...operands: number[]) => number>([
  ...(["sqrt", "cbrt", "pow", "exp", "log", "log2", "log10", "ceil", "floor", "trunc", "abs", "min", "max", "hypot"] as const).map(
    (name) => [name, Math[name]] as const,
  ),
  ...(["sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh"] as const).map((name) => [name, Math[name]] as const),
  ["fabs", Math.abs],
  ["fmin", Math.min],
  ["fmax", Math.max],
  ["fmod", (a, b) => a % b],
  ["exp2", (a) => 2 ** a],
  ["rsqrt", (a) => 1 / Math.sqrt(a)],
  ["round", (a) => Math.sign(a) * Math.round(Math.abs(a))],
]);

const SMALL = 2 ** 31;

export class Arithmetic {
  /** Counts the operations that needed a `bigint`, since the machine last took them into account. */
  slowOperations = 0;

  constructor(private readonly integers: WideIntegers) {}

  integer(operator: ArithmeticOperator, a: number, b: number, type: IntType): number {
    if (type.bits > 32 && a >= 0 && b >= 0 && a < SMALL && b < SMALL) {
      if (operator === "/" && b > 0) return (a / b) | 0;
      if (operator === "%" && b > 0) return (a | 0) % (b | 0);
      if (operator === "&") return a & b;
      if (operator === "|") return a | b;
      if (operator === "^") return a ^ b;
      if (operator === ">>") return b < 31 ? a >> b : 0;
      if (operator === "<<" && b < 22 && type.bits > 53) return a * (1 << b);
    }
    if (a !== a || b !== b) return (operator === "&" || operator === "*") && (a === 0 || b === 0) ? 0 : NaN;
    const [left, right] = [this.integers.decode(a), this.integers.decode(b)];
    return left === undefined || right === undefined ? NaN : this.encode(applyArithmetic(operator, left, right, type));
  }

  convert(value: number, from: Type, to: Type): number {
    if (value !== value) return NaN;
    const exact = from.kind === "int" ? this.integers.decode(value) : value;
    return exact === undefined ? NaN : this.encode(wrap(exact, to));
  }

  /** Has the sign of `a - b`. */
  order(a: number, b: number): number {
    const [left, right] = [this.integers.decode(a), this.integers.decode(b)];
    return left === undefined || right === undefined ? NaN : Number(left - right);
  }

  /** The rounds of a loop that counts from `first`, or 1 if there are none or the counter would leave its range. */
  rounds(first: number, stride: number, operator: ComparisonOperator, bound: number, least: number, most: number): number {
    const steps = (bound - first) / stride;
    const approaches = operator === "!=" ? Number.isInteger(steps) : operator !== "==" && operator.startsWith("<") === stride > 0;
    const rounds = operator === "<=" || operator === ">=" ? Math.floor(steps) + 1 : Math.ceil(steps);
    const last = first + rounds * stride;
    return approaches && rounds > 1 && Math.min(first, last) >= least && Math.max(first, last) <= most ? rounds : 1;
  }

  private encode(value: Scalar | undefined): number {
    this.slowOperations++;
    return value === undefined ? NaN : typeof value === "bigint" ? this.integers.encode(value) : value;
  }
}
