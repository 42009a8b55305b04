// Builders of expressions that fold constants, so that every stage agrees on C++ arithmetic.
import type { Span } from "../base/span";
import type { ArithmeticOperator, ComparisonOperator, Expression, Place, Variable } from "./code";
import type { Scalar } from "./operations/operation";
import { wrapInteger } from "./operations/registers";
import { operandsOf, type OperationExpression, operationNamed, operationOf, valueOf } from "./operations/table";
import { BOOL, DOUBLE, LONG, pointerTo, type Type, UNKNOWN } from "./types";

export type { Scalar };

function isNumber(type: Type): boolean {
  return type.kind === "int" || type.kind === "float";
}

/** A `bigint` is a whole number, or the raw integer of a fixed-point type. Gives `undefined` for a type that is no number. */
export function wrap(value: Scalar, type: Type): Scalar | undefined {
  if (type.kind === "int" && typeof value === "bigint") return wrapInteger(value, type);
  if (type.kind === "int" && !type.fixed && Number.isInteger(value)) return wrapInteger(BigInt(value), type);
  return applyConversion(value, typeof value === "bigint" ? LONG : DOUBLE, type);
}

function applyConversion(value: Scalar, from: Type, to: Type): Scalar | undefined {
  return isNumber(from) && isNumber(to) ? operationNamed("convert").value([value], { result: to, operands: [from] }) : undefined;
}

export function applyArithmetic(operator: ArithmeticOperator, a: Scalar, b: Scalar, type: Type): Scalar | undefined {
  return isNumber(type) ? operationNamed(operator).value([a, b], { result: type, operands: [type, type] }) : undefined;
}

export function applyComparison(operator: ComparisonOperator, a: Scalar, b: Scalar, type: Type = LONG): boolean {
  return operationNamed(operator).value([a, b], { result: BOOL, operands: [type, type] }) === 1n;
}

/** Takes the operands' values from `scalarOf`, and gives `undefined` if one has none or is no number. */
export function applyOperation(expression: OperationExpression, scalarOf: (operand: Expression) => Scalar | undefined): Scalar | undefined {
  if (!isNumber(expression.type)) return undefined;
  const values: Scalar[] = [];
  for (const operand of operandsOf(expression)) {
    const value = isNumber(operand.type) ? scalarOf(operand) : undefined;
    if (value === undefined) return undefined;
    values.push(value);
  }
  return valueOf(operationOf(expression), values);
}

function constantIn(expression: Expression): Scalar | undefined {
  return expression.kind === "constant" ? expression.value : undefined;
}

function folded(expression: OperationExpression): Expression {
  const value = applyOperation(expression, constantIn);
  return value === undefined ? expression : { kind: "constant", value, type: expression.type };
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
  return folded({ kind: "unary", operator, operand, type: operand.type });
}

export function arithmetic(operator: ArithmeticOperator, left: Expression, right: Expression): Expression {
  return folded({ kind: "arithmetic", operator, left, right, type: left.type });
}

export function compare(operator: ComparisonOperator, left: Expression, right: Expression): Expression {
  if (left.kind === "constant" && right.kind === "constant")
    return applyComparison(operator, left.value, right.value, left.type) ? TRUE : FALSE;
  return { kind: "compare", operator, left, right, type: BOOL };
}

export function math(name: string, operands: Expression[], type: Type): Expression {
  return folded({ kind: "math", name, operands, type });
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
  return folded({ kind: "convert", operand, type });
}

export function reinterpret(operand: Expression, type: Type): Expression {
  if (operand.type === type) return operand;
  if (operand.kind === "unknown" || operand.kind === "zero") return { ...operand, type };
  return folded({ kind: "reinterpret", operand, type });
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
