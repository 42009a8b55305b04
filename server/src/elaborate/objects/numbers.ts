// The types that arithmetic yields, for built-in numbers and for the ac_types.
import { NOWHERE } from "../../base/span";
import type { ArithmeticOperator, Expression } from "../../ir/code";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import type { Context } from "../core/context";
import type { CppType, NumberType, Template } from "../core/model";
import { BOOL, INT, integerArgument, NUMBERS, unqualified } from "../core/types";
import { instantiateType } from "../templates/instantiate";
import { roleOf } from "./classes";
import { lower, scalarOf } from "./layout";

export function isScalarClass(cx: Context, type: CppType): boolean {
  const plain = unqualified(type);
  return plain.kind === "class" && scalarOf(cx, plain) !== undefined && roleOf(cx, plain) !== "task";
}

export function isNumeric(cx: Context, type: CppType): boolean {
  const { kind } = unqualified(type);
  return kind === "int" || kind === "float" || kind === "enum" || isScalarClass(cx, type);
}

export function truthOf(expression: Expression): Expression {
  if (expression.type === ir.BOOL || expression.type.kind === "unknown") return fold.convert(expression, ir.BOOL);
  if (expression.kind === "zero") return fold.FALSE;
  if (expression.kind === "address" || expression.kind === "string" || expression.kind === "function") return fold.TRUE;
  if (expression.kind === "convert" && expression.operand.type === ir.BOOL) return expression.operand;
  return fold.compare("!=", expression, fold.zero(expression.type));
}

export function convertScalar(cx: Context, expression: Expression, to: CppType): Expression {
  return unqualified(to) === BOOL ? truthOf(expression) : fold.convert(expression, lower(cx, to));
}

export function promoted(type: CppType): CppType {
  const number = type.kind === "enum" ? type.underlying : type;
  return number.kind === "int" && number.bits < 32 ? INT : number;
}

function usualConversion(left: NumberType, right: NumberType): CppType {
  if (left.kind !== right.kind) return left.kind === "float" ? left : right;
  if (left.bits !== right.bits) return left.bits > right.bits ? left : right;
  if (left.name.endsWith("long long") || right.name.endsWith("long long"))
    return NUMBERS[left.signed && right.signed ? "long long" : "unsigned long long"];
  return left.signed ? right : left;
}

interface Width {
  /** Bits before the binary point, and after it. */
  whole: number;
  fraction: number;
  signed: boolean;
}

function widthOf(type: ir.Type): Width | undefined {
  if (type.kind !== "int") return undefined;
  const fraction = type.fixed?.fractionBits ?? 0;
  return { whole: type.bits - fraction, fraction, signed: type.signed };
}

/** An ac_types result is wide enough to lose nothing. */
function resultWidth(operator: ArithmeticOperator | "common", a: Width, b: Width): Width {
  const signed = a.signed || b.signed;
  const [wholeA, wholeB] = [a.whole + Number(signed && !a.signed), b.whole + Number(signed && !b.signed)];
  const fraction = Math.max(a.fraction, b.fraction);
  switch (operator) {
    case "+":
    case "-":
      return { whole: Math.max(wholeA, wholeB) + 1, fraction, signed: signed || operator === "-" };
    case "*":
      return { whole: a.whole + b.whole, fraction: a.fraction + b.fraction, signed };
    case "/":
      return { whole: a.whole + b.fraction + Number(b.signed), fraction: a.fraction + (fraction > 0 ? b.whole : 0), signed };
    default:
      return { whole: Math.max(wholeA, wholeB), fraction, signed };
  }
}

function templateWithRole(cx: Context, types: CppType[], role: string): Template | undefined {
  const type = types.find((candidate) => roleOf(cx, candidate) === role);
  return type?.kind === "class" ? type.template : undefined;
}

/** The type in which an operator works on two numbers; `common` is for comparisons and `?:`. */
export function arithmeticType(cx: Context, operator: ArithmeticOperator | "common", left: CppType, right: CppType): CppType {
  if (left.kind !== "class" && right.kind !== "class") return usualConversion(promoted(left) as NumberType, promoted(right) as NumberType);
  const [a, b] = [widthOf(lower(cx, left)), widthOf(lower(cx, right))];
  if (!a || !b) return a ? right : b || left.kind === "float" || right.kind !== "float" ? left : right;
  const { whole, fraction, signed } = resultWidth(operator, a, b);
  const fixed = templateWithRole(cx, [left, right], "fixed");
  const template = fixed ?? templateWithRole(cx, [left, right], "integer");
  const widths = (fixed ? [whole + fraction, whole] : [whole]).map((bits) => integerArgument(cx, INT, bits));
  return template ? instantiateType(cx, template, [...widths, integerArgument(cx, BOOL, signed)], NOWHERE) : left;
}
