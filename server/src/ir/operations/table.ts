// Each operation once. Constant evaluation, the interpreter and compiled code all take its meaning from here.
import type { Expression } from "../code";
import type { Type } from "../types";
import { ARITHMETIC } from "./arithmetic";
import { BITS } from "./bits";
import { COMPARISONS } from "./comparisons";
import { CONVERSIONS } from "./conversions";
import { EXACT_MATHS } from "./exact-maths";
import { MATHS } from "./maths";
import type { Operation, Scalar, TypedOperation } from "./operation";
import { SHIFTS } from "./shifts";

export const OPERATIONS: ReadonlyMap<string, Operation> = new Map(
  [...ARITHMETIC, ...SHIFTS, ...COMPARISONS, ...CONVERSIONS, ...BITS, ...EXACT_MATHS, ...MATHS].map((operation) => [
    operation.name,
    operation,
  ]),
);

export type OperationExpression = Extract<Expression, { kind: "unary" | "arithmetic" | "compare" | "convert" | "reinterpret" | "math" }>;

/** An operator is named by its spelling, but for `negate`. */
export function operationNamed(name: string): Operation {
  const operation = OPERATIONS.get(name);
  if (!operation) throw new Error(`The operation ${name} has no row.`);
  return operation;
}

export function typedOperation(name: string, result: Type, ...operands: Type[]): TypedOperation {
  return { operation: operationNamed(name), signature: { result, operands } };
}

export function operandsOf(expression: OperationExpression): Expression[] {
  if (expression.kind === "math") return expression.operands;
  return expression.kind === "arithmetic" || expression.kind === "compare" ? [expression.left, expression.right] : [expression.operand];
}

function nameOf(expression: OperationExpression): string {
  if (expression.kind === "math") return expression.name;
  if (expression.kind === "convert" || expression.kind === "reinterpret") return expression.kind;
  return expression.kind === "unary" && expression.operator === "-" ? "negate" : expression.operator;
}

export function operationOf(expression: OperationExpression): TypedOperation {
  return typedOperation(nameOf(expression), expression.type, ...operandsOf(expression).map((operand) => operand.type));
}

export function valueOf({ operation, signature }: TypedOperation, operands: readonly Scalar[]): Scalar | undefined {
  return operation.value(operands, signature);
}
