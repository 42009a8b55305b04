// Builders of expressions that fold constants, so that every stage agrees on C++ arithmetic.
import type { Span } from "../base/span";
import type { ArithmeticOperator, ComparisonOperator, Expression, Place, Variable } from "./code";
import { limited, rounded } from "./fixed-point";
import { BOOL, pointerTo, type Type, UNKNOWN } from "./types";

export type Scalar = bigint | number;

/** Converts a number to a type. Gives `undefined` where C++ gives no value. */
export function wrap(value: Scalar, type: Type): Scalar | undefined {
  if (type.kind === "int") {
    if (typeof value === "number" && !Number.isFinite(value)) return undefined;
    const whole = typeof value === "bigint" ? value : BigInt(Math.trunc(value));
    return type.signed ? BigInt.asIntN(type.bits, whole) : BigInt.asUintN(type.bits, whole);
  }
  if (type.kind !== "float") return undefined;
  if (!type.fixed) return type.bits <= 32 ? Math.fround(Number(value)) : Number(value);
  const scale = 2 ** type.fixed.fractionBits;
  const raw = wrap(limited(rounded(Number(value) * scale, type.fixed.rounding), type.bits, type.fixed), {
    kind: "int",
    bits: type.bits,
    signed: type.fixed.signed,
  });
  return raw === undefined ? undefined : Number(raw) / scale;
}

function integerResult(operator: ArithmeticOperator, a: bigint, b: bigint, bits: number): bigint | undefined {
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "/":
      return b === 0n ? undefined : a / b;
    case "%":
      return b === 0n ? undefined : a % b;
    case "&":
      return a & b;
    case "|":
      return a | b;
    case "^":
      return a ^ b;
    case "<<":
      return b > bits ? 0n : b < -bits ? undefined : a << b;
    case ">>":
      return b < -bits ? undefined : a >> b;
  }
}

function floatResult(operator: ArithmeticOperator, a: number, b: number): number | undefined {
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "/":
      return a / b;
    case "<<":
      return a * 2 ** b;
    case ">>":
      return a / 2 ** b;
    default:
      return undefined;
  }
}

export function applyArithmetic(operator: ArithmeticOperator, a: Scalar, b: Scalar, type: Type): Scalar | undefined {
  const exact =
    type.kind === "int" && typeof a === "bigint" && typeof b === "bigint"
      ? integerResult(operator, a, b, type.bits)
      : floatResult(operator, Number(a), Number(b));
  return exact === undefined ? undefined : wrap(exact, type);
}

export function applyComparison(operator: ComparisonOperator, a: Scalar, b: Scalar): boolean {
  switch (operator) {
    case "==":
      return a === b;
    case "!=":
      return a !== b;
    case "<":
      return a < b;
    case "<=":
      return a <= b;
    case ">":
      return a > b;
    case ">=":
      return a >= b;
  }
}

export function applyUnary(operator: "-" | "~" | "!", value: Scalar, type: Type): Scalar | undefined {
  if (operator === "!") return value ? 0n : 1n;
  return wrap(operator === "-" ? -value : ~value, type);
}

export function constant(value: Scalar | boolean, type: Type): Expression {
  const wrapped = wrap(typeof value === "boolean" ? BigInt(value) : value, type);
  return wrapped === undefined ? { kind: "zero", type } : { kind: "constant", value: wrapped, type };
}

export const TRUE = constant(true, BOOL);
export const FALSE = constant(false, BOOL);

export function zero(type: Type): Expression {
  return constant(0n, type);
}

export function unary(operator: "-" | "~" | "!", operand: Expression): Expression {
  const type = operand.type;
  const value = operand.kind === "constant" ? applyUnary(operator, operand.value, type) : undefined;
  return value === undefined ? { kind: "unary", operator, operand, type } : { kind: "constant", value, type };
}

export function arithmetic(operator: ArithmeticOperator, left: Expression, right: Expression): Expression {
  const type = left.type;
  const value =
    left.kind === "constant" && right.kind === "constant" ? applyArithmetic(operator, left.value, right.value, type) : undefined;
  return value === undefined ? { kind: "arithmetic", operator, left, right, type } : { kind: "constant", value, type };
}

export function compare(operator: ComparisonOperator, left: Expression, right: Expression): Expression {
  if (left.kind === "constant" && right.kind === "constant") return applyComparison(operator, left.value, right.value) ? TRUE : FALSE;
  return { kind: "compare", operator, left, right, type: BOOL };
}

export function logical(operator: "&&" | "||", left: Expression, right: Expression): Expression {
  const decisive = operator === "||";
  if (left.kind === "constant") return Boolean(left.value) === decisive ? left : right;
  if (right.kind === "constant") return Boolean(right.value) === decisive ? right : left;
  return { kind: "logical", operator, left, right, type: BOOL };
}

export function select(condition: Expression, whenTrue: Expression, whenFalse: Expression): Expression {
  if (condition.kind === "constant") return condition.value ? whenTrue : whenFalse;
  return { kind: "select", condition, whenTrue, whenFalse, type: whenTrue.type };
}

export function convert(operand: Expression, type: Type): Expression {
  if (operand.type === type) return operand;
  if (operand.kind === "unknown" || operand.kind === "zero") return { ...operand, type };
  const value = operand.kind === "constant" ? wrap(operand.value, type) : undefined;
  return value === undefined ? { kind: "convert", operand, type } : { kind: "constant", value, type };
}

export function variablePlace(variable: Variable, span: Span): Place {
  return { kind: "variable", variable, type: variable.type, span };
}

export function withSpan(place: Place, span: Span): Place {
  if (place.kind === "variable") return variablePlace(place.variable, span);
  if (place.kind === "field") return { kind: "field", base: place.base, index: place.index, type: place.type, span };
  return place.kind === "deref" ? { kind: "deref", pointer: place.pointer, type: place.type, span } : { ...place, span };
}

export function load(place: Place): Expression {
  return { kind: "load", place, type: place.type };
}

export function address(place: Place): Expression {
  if (place.kind === "deref") return place.pointer;
  return { kind: "address", place, type: pointerTo(place.type) };
}

export function deref(pointer: Expression, span: Span): Place {
  if (pointer.kind === "address") return withSpan(pointer.place, span);
  return { kind: "deref", pointer, type: pointer.type.kind === "pointer" ? pointer.type.target : UNKNOWN, span };
}

export function field(base: Place, index: number, span: Span): Place {
  if (base.kind === "enclosing" && base.index === index) return { ...base.base, span };
  return { kind: "field", base, index, type: base.type.kind === "record" ? base.type.fields[index].type : UNKNOWN, span };
}

export function element(base: Place, index: Expression, span: Span): Place {
  return { kind: "element", base, index, type: base.type.kind === "array" ? base.type.element : UNKNOWN, span };
}

/** An offset from an array's first element becomes that element's address, so that the array stays in sight. */
export function offset(pointer: Expression, index: Expression): Expression {
  if (index.kind === "constant" && index.value === 0n) return pointer;
  if (pointer.kind === "address" && pointer.place.kind === "element") {
    const { base, index: first, span } = pointer.place;
    if (first.kind === "constant" && first.value === 0n) return address(element(base, index, span));
  }
  return { kind: "offset", pointer, index, type: pointer.type };
}
