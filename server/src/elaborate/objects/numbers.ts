// The types that arithmetic yields, for built-in numbers and for the ac_types.
import { NOWHERE } from "../../base/span";
import type { ArithmeticOperator, Expression } from "../../ir/code";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import type { Context } from "../core/context";
import type { CppType, NumberType, Template } from "../core/model";
import { BOOL, INT, integerArgument, NUMBERS, unqualified, withoutCharacterType } from "../core/types";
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
  if (expression.kind === "convert" && expression.operand.type === ir.BOOL && !ir.isFixed(expression.type)) return expression.operand;
  return fold.compare("!=", expression, fold.zero(expression.type));
}

/** What a floating class makes of a correctly rounded result. */
export function asComputedBy(cx: Context, type: CppType, result: Expression): Expression {
  const role = result.type.kind === "float" ? roleOf(cx, type) : undefined;
  if (role === "flushing") return fold.math("normal", [result], result.type);
  return role === "truncating" ? fold.math("approximate", [result], result.type) : result;
}

export function convertScalar(cx: Context, expression: Expression, to: CppType): Expression {
  if (unqualified(to) === BOOL) return truthOf(expression);
  const type = lower(cx, to);
  if (expression.type === type || (expression.type.kind !== "float" && type.kind !== "float")) return fold.convert(expression, type);
  const role = roleOf(cx, to);
  // An ac_int rounds a float down, as an ac_fixed does. The constructors of `half` and `bfloat16` take a `float`.
  if (role === "integer" && type.kind === "int") return fold.reinterpret(fold.convert(expression, ir.withBinaryPoint(type, 0)), type);
  return asComputedBy(cx, to, fold.convert(role === "floating" ? fold.convert(expression, ir.FLOAT) : expression, type));
}

export function promoted(type: CppType): CppType {
  const number = type.kind === "enum" ? type.underlying : type;
  return number.kind !== "int" ? number : number.bits < 32 ? INT : withoutCharacterType(number);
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
      return { whole: a.whole + b.fraction + Number(b.signed), fraction: a.fraction + Math.max(b.fraction, 0) - b.fraction, signed };
    case "%":
      return { whole: Math.min(a.whole, b.whole + Number(a.signed && !b.signed)), fraction, signed: a.signed };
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
  return acType(cx, [left, right], resultWidth(operator, a, b)) ?? left;
}

/** The type of `~x` for an ac_types operand, or of a built-in integer that one shifts. */
export function ownWidthType(cx: Context, operand: CppType, like: CppType, signed?: true): CppType {
  const width = widthOf(lower(cx, operand));
  return (width && acType(cx, [like], signed ? { ...width, whole: width.whole + Number(!width.signed), signed } : width)) ?? operand;
}

function acType(cx: Context, operands: CppType[], { whole, fraction, signed }: Width): CppType | undefined {
  const fixed = templateWithRole(cx, operands, "fixed");
  const template = fixed ?? templateWithRole(cx, operands, "integer");
  const widths = (fixed ? [whole + fraction, whole] : [whole]).map((bits) => integerArgument(cx, INT, bits));
  return template && instantiateType(cx, template, [...widths, integerArgument(cx, BOOL, signed)], NOWHERE);
}
