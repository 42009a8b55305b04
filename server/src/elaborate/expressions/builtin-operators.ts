// The operators on numbers and pointers.
import { inLibrary, type Span } from "../../base/span";
import type { ArithmeticOperator, ComparisonOperator, Expression } from "../../ir/code";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import { conversion, conversionFunctions } from "../calls/conversions";
import { isNullPointer } from "../calls/standard-conversions";
import type { Context } from "../core/context";
import type { CppType, CppValue } from "../core/model";
import { BOOL, classOf, decayed, INT, isConst, LONG, NUMBERS, unqualified } from "../core/types";
import { roleOf } from "../objects/classes";
import { lower } from "../objects/layout";
import { arithmeticType, asComputedBy, convertScalar, isNumeric, ownWidthType, promoted } from "../objects/numbers";
import { asBase, contents, prvalue, rvalue } from "../objects/values";
import { resultOf } from "../templates/definitions";
import { instanceWith, isTemplate } from "../templates/functions";

const COMPARISONS = ["==", "!=", "<", "<=", ">", ">="];
const ARITHMETIC = ["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"];

export function isScalar(cx: Context, type: CppType): boolean {
  const plain = decayed(type);
  return plain.kind === "pointer" || plain.kind === "nullptr" || isNumeric(cx, plain);
}

/** A bit-field is promoted by its width, whatever its declared type. */
function promotedBitField(cx: Context, value: CppValue): CppValue | undefined {
  const declared = unqualified(value.type);
  const stored = value.category === "prvalue" ? undefined : value.place.type;
  if (declared.kind !== "int" || stored?.kind !== "int" || stored.bits >= declared.bits || stored.bits > 32 || declared.bits < 32)
    return undefined;
  const type = stored.bits === 32 && !stored.signed ? NUMBERS["unsigned int"] : INT;
  return prvalue(type, numberAs(cx, value, type), value.span);
}

/** Reads a number or pointer, through a conversion function if need be. */
export function scalarValue(cx: Context, value: CppValue): CppValue | undefined {
  if (isScalar(cx, value.type)) return promotedBitField(cx, value) ?? rvalue(cx, value);
  const type = classOf(value.type);
  if (!type) return undefined;
  const base = cx.body(type)?.bases.find((candidate) => isScalar(cx, candidate));
  if (base) return rvalue(cx, asBase(cx, value, base));
  for (const entity of conversionFunctions(cx, type)) {
    const { specifiers } = entity.declaration;
    const usable = !isTemplate(entity) && !specifiers.includes("explicit") && (specifiers.includes("const") || !isConst(value.type));
    const instance = usable ? instanceWith(cx, entity, []) : undefined;
    if (instance && isScalar(cx, resultOf(cx, instance, value.span))) return rvalue(cx, cx.invoke(instance, value, [], value.span));
  }
  return undefined;
}

export function offsetBy(cx: Context, pointer: Expression, index: CppValue, negate = false): Expression {
  const count = contents(cx, index);
  const whole = count.type.kind === "int" && !negate ? count : fold.convert(count, ir.LONG);
  return fold.offset(pointer, negate ? fold.unary("-", whole) : whole);
}

function pointerOperation(cx: Context, operator: string, left: CppValue, right: CppValue, span: Span): CppValue | undefined {
  const [a, b] = [contents(cx, left), contents(cx, right)];
  if (COMPARISONS.includes(operator)) {
    const converted = (from: CppValue, to: CppValue): Expression | undefined =>
      isNullPointer(from) ? fold.zero(lower(cx, to.type)) : conversion(cx, from, to.type)?.apply();
    const asLeft = converted(right, left);
    const [x, y] = asLeft ? [a, asLeft] : [converted(left, right) ?? fold.convert(a, b.type), b];
    return prvalue(BOOL, fold.compare(operator as ComparisonOperator, x, y), span);
  }
  if (left.type.kind === "pointer" && right.type.kind === "pointer") {
    return operator === "-" ? prvalue(LONG, { kind: "distance", left: a, right: fold.convert(b, a.type), type: ir.LONG }, span) : undefined;
  }
  if (left.type.kind === "pointer" && (operator === "+" || operator === "-"))
    return prvalue(left.type, offsetBy(cx, a, right, operator === "-"), span);
  return right.type.kind === "pointer" && operator === "+" ? prvalue(right.type, offsetBy(cx, b, left), span) : undefined;
}

/** A constant that fits an ac_int is compared in that type, which keeps loop counters narrow. */
function fittingType(cx: Context, value: CppValue, other: CppValue): CppType | undefined {
  if (value.type.kind !== "class") return undefined;
  const expression = contents(cx, other);
  const type = lower(cx, value.type);
  const isWhole = [type, expression.type].every((each) => each.kind === "int" && !each.fixed);
  return isWhole && expression.kind === "constant" && fold.wrap(expression.value, type) === expression.value ? value.type : undefined;
}

/** An ac_fixed meets a float without rounding, and a `half` meets an integer as a `float`. */
function floatForComparing(a: ir.Type, b: ir.Type): ir.Type | undefined {
  if (a.kind !== "int" || b.kind !== "float") return undefined;
  if (a.fixed) return a.bits <= 53 && b.bits <= 64 ? ir.DOUBLE : ir.floatType(Math.max(a.bits, 112) + 16, 15);
  return b.bits === 16 ? ir.FLOAT : undefined;
}

function numberAs(cx: Context, value: CppValue, type: CppType): Expression {
  return convertScalar(cx, contents(cx, value), type);
}

function comparison(cx: Context, operator: ComparisonOperator, left: CppValue, right: CppValue): Expression {
  const [a, b] = [lower(cx, left.type), lower(cx, right.type)];
  const float = floatForComparing(a, b) ?? floatForComparing(b, a);
  if (float) return fold.compare(operator, fold.convert(contents(cx, left), float), fold.convert(contents(cx, right), float));
  const type = fittingType(cx, left, right) ?? fittingType(cx, right, left) ?? arithmeticType(cx, "common", left.type, right.type);
  return fold.compare(operator, numberAs(cx, left, type), numberAs(cx, right, type));
}

/** An ac_fixed shifts its raw bits, whatever the modes of its type. */
function shifted(cx: Context, operator: "<<" | ">>", left: CppValue, right: CppValue, span: Span): CppValue | undefined {
  const becomesAcInt = left.type.kind === "int" && roleOf(cx, right.type) === "integer";
  const type = becomesAcInt ? ownWidthType(cx, left.type, right.type) : promoted(left.type);
  const countType = lower(cx, right.type);
  if (lower(cx, type).kind === "float") return undefined;
  const count = numberAs(cx, right, countType.kind === "int" && !countType.signed ? NUMBERS["unsigned int"] : INT);
  // Like x86, a built-in shift looks only at the low bits of a count that the compiler cannot see.
  const wraps = type.kind === "int" && count.kind !== "constant" && !inLibrary(span) && Number.isInteger(Math.log2(type.bits));
  const distance = wraps ? fold.convert(count, ir.intType(Math.log2(type.bits), false)) : count;
  return prvalue(type, fold.arithmetic(operator, numberAs(cx, left, type), distance), span);
}

function fractionOf({ type }: Expression): number {
  return ir.isFixed(type) ? type.fixed.fractionBits : 0;
}

/** The raw integer of a number that has been given `extraBits` more bits of fraction. */
function rawOf(number: Expression, type: ir.IntType, extraBits = 0): Expression {
  if (!ir.isFixed(number.type) && extraBits === 0) return fold.convert(number, type);
  return fold.reinterpret(fold.convert(number, ir.withBinaryPoint(type, fractionOf(number) + extraBits)), type);
}

/** A product, quotient or remainder of ac_types, whose operands need not fit its type and have binary points of their own. */
function rawArithmetic(operator: "*" | "/" | "%", a: Expression, b: Expression, type: ir.IntType): Expression {
  const raw = ir.intType(type.bits, type.signed);
  if (operator === "*") return fold.reinterpret(fold.arithmetic("*", rawOf(a, raw), rawOf(b, raw)), type);
  const extraBits = Math.max(fractionOf(b), 0);
  const [x, y] = [a.type, b.type] as ir.IntType[];
  const signed = x.signed || y.signed;
  const working = ir.intType(Math.max(x.bits + extraBits + Number(y.signed), y.bits + Number(signed && !y.signed)), signed);
  return fold.reinterpret(fold.convert(fold.arithmetic(operator, rawOf(a, working, extraBits), rawOf(b, working)), raw), type);
}

/** Both operands come from `scalarValue`. */
export function builtinBinary(cx: Context, operator: string, left: CppValue, right: CppValue, span: Span): CppValue | undefined {
  if (!isNumeric(cx, left.type) || !isNumeric(cx, right.type)) return pointerOperation(cx, operator, left, right, span);
  if (COMPARISONS.includes(operator)) return prvalue(BOOL, comparison(cx, operator as ComparisonOperator, left, right), span);
  if (operator === "<<" || operator === ">>") return shifted(cx, operator, left, right, span);
  if (!ARITHMETIC.includes(operator)) return undefined;
  const type = arithmeticType(cx, operator as ArithmeticOperator, left.type, right.type);
  const lowered = lower(cx, type);
  if (lowered.kind === "float" ? !"+-*/".includes(operator) : operator === "%" && ir.isFixed(lowered)) return undefined;
  if (type.kind === "class" && lowered.kind === "int" && (operator === "*" || operator === "/" || operator === "%")) {
    const [a, b] = [left, right].map((value) => fold.convert(contents(cx, value), lower(cx, value.type)));
    return prvalue(type, rawArithmetic(operator, a, b, lowered), span);
  }
  const result = fold.arithmetic(operator as ArithmeticOperator, numberAs(cx, left, type), numberAs(cx, right, type));
  return prvalue(type, asComputedBy(cx, type, result), span);
}

export function builtinUnary(cx: Context, operator: "+" | "-" | "~", operand: CppValue, span: Span): CppValue | undefined {
  if (!isNumeric(cx, operand.type)) return operator === "+" ? operand : undefined;
  const plain = unqualified(operand.type);
  if (operator === "~" && lower(cx, plain).kind === "float") return undefined;
  const widens = plain.kind === "class" && operator !== "+";
  const type = !widens ? promoted(plain) : operator === "~" ? ownWidthType(cx, plain, plain, true) : arithmeticType(cx, "-", plain, plain);
  const expression = numberAs(cx, operand, type);
  return prvalue(type, operator === "+" ? expression : fold.unary(operator, expression), span);
}

/** `++` and `--` on an integer, in its own type so that a narrow counter stays a plain induction. An ac_fixed moves by one quantum. */
export function stepped(operator: "+" | "-", number: Expression, type: ir.IntType): Expression {
  const saturates = type.fixed && type.fixed.overflow !== "wrap";
  const working = saturates ? ir.withBinaryPoint({ bits: type.bits + 2, signed: true }, fractionOf(number)) : type;
  return fold.convert(fold.arithmetic(operator, fold.convert(number, working), fold.constant(1n, working)), type);
}
