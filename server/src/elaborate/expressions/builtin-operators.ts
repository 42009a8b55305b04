// The operators on numbers and pointers.
import type { Span } from "../../base/span";
import type { ArithmeticOperator, ComparisonOperator, Expression } from "../../ir/code";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import { conversion, conversionFunctions } from "../calls/conversions";
import { isNullPointer } from "../calls/standard-conversions";
import type { Context } from "../core/context";
import type { CppType, Value } from "../core/model";
import { BOOL, classOf, decayed, INT, isConst, LONG, unqualified } from "../core/types";
import { roleOf } from "../objects/classes";
import { lower } from "../objects/layout";
import { arithmeticType, convertScalar, isNumeric, promoted } from "../objects/numbers";
import { asBase, contents, prvalue, rvalue } from "../objects/values";
import { resultOf } from "../templates/definitions";
import { instanceWith, isTemplate } from "../templates/functions";

const COMPARISONS = ["==", "!=", "<", "<=", ">", ">="];
const ARITHMETIC = ["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"];

export function isScalar(cx: Context, type: CppType): boolean {
  const plain = decayed(type);
  return plain.kind === "pointer" || plain.kind === "nullptr" || isNumeric(cx, plain);
}

/** Reads a number or pointer, through a conversion function if need be. */
export function scalarValue(cx: Context, value: Value): Value | undefined {
  if (isScalar(cx, value.type)) return rvalue(cx, value);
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

export function offsetBy(cx: Context, pointer: Expression, index: Value, negate = false): Expression {
  const count = contents(cx, index);
  const whole = count.type.kind === "int" && !negate ? count : fold.convert(count, ir.LONG);
  return fold.offset(pointer, negate ? fold.unary("-", whole) : whole);
}

function pointerOperation(cx: Context, operator: string, left: Value, right: Value, span: Span): Value | undefined {
  const [a, b] = [contents(cx, left), contents(cx, right)];
  if (COMPARISONS.includes(operator)) {
    const converted = (from: Value, to: Value): Expression | undefined =>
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
function fittingType(cx: Context, value: Value, other: Value): CppType | undefined {
  const expression = contents(cx, other);
  const type = lower(cx, value.type);
  const fits = type.kind === "int" && expression.kind === "constant" && fold.wrap(expression.value, type) === expression.value;
  return value.type.kind === "class" && fits ? value.type : undefined;
}

/** Both operands come from `scalarValue`. */
export function builtinBinary(cx: Context, operator: string, left: Value, right: Value, span: Span): Value | undefined {
  if (!isNumeric(cx, left.type) || !isNumeric(cx, right.type)) return pointerOperation(cx, operator, left, right, span);
  const as = (value: Value, type: CppType): Expression => convertScalar(cx, contents(cx, value), type);
  if (COMPARISONS.includes(operator)) {
    const type = fittingType(cx, left, right) ?? fittingType(cx, right, left) ?? arithmeticType(cx, "common", left.type, right.type);
    return prvalue(BOOL, fold.compare(operator as ComparisonOperator, as(left, type), as(right, type)), span);
  }
  if (!ARITHMETIC.includes(operator)) return undefined;
  const arithmetic = operator as ArithmeticOperator;
  if (operator === "<<" || operator === ">>") {
    const type = promoted(left.type);
    if (type.kind === "float") return undefined;
    // An ac_fixed shift drops bits, whatever the modes of its type.
    const working = roleOf(cx, type) === "fixed" ? arithmeticType(cx, "common", type, type) : type;
    return prvalue(type, convertScalar(cx, fold.arithmetic(arithmetic, as(left, working), as(right, INT)), type), span);
  }
  const type = arithmeticType(cx, arithmetic, left.type, right.type);
  if (type.kind === "float" && !"+-*/".includes(operator)) return undefined;
  // An ac_int quotient is narrower than its divisor may be.
  const working =
    operator === "/" && type.kind === "class" && lower(cx, type).kind === "int" ? arithmeticType(cx, "+", left.type, right.type) : type;
  return prvalue(type, convertScalar(cx, fold.arithmetic(arithmetic, as(left, working), as(right, working)), type), span);
}

export function builtinUnary(cx: Context, operator: "+" | "-" | "~", operand: Value, span: Span): Value | undefined {
  if (!isNumeric(cx, operand.type)) return operator === "+" ? operand : undefined;
  const plain = unqualified(operand.type);
  const type = plain.kind === "class" && operator !== "+" ? arithmeticType(cx, "-", plain, plain) : promoted(plain);
  const expression = convertScalar(cx, contents(cx, operand), type);
  return prvalue(type, operator === "+" ? expression : fold.unary(operator, expression), span);
}
