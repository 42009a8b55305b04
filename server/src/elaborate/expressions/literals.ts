import type { Span } from "../../base/span";
import { constant, variablePlace } from "../../ir/fold";
import { dyadic, nearestFloat, nearestToDecimal } from "../../ir/operations/float-format";
import type { Scalar } from "../../ir/operations/operation";
import * as ir from "../../ir/types";
import type * as ast from "../../syntax/ast";
import type { Context } from "../core/context";
import type { NumberType, CppValue } from "../core/model";
import { arrayOf, CHAR, constOf, DOUBLE, FLOAT, INT, NUMBERS } from "../core/types";
import { lower } from "../objects/layout";
import { lvalue, newVariable, prvalue, unknownValue } from "../objects/values";

const SMALL_DECIMAL = /^(0|[1-9]\d{0,8})$/;
const INTEGER = /^(0x[\da-f]+|0b[01]+|\d+)(u?(?:ll?|z)?u?)$/;
const DECIMAL_FLOAT = /^(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d{1,4}))?(f|l|f16|f32|f64)?$/;
const HEX_FLOAT = /^0x([\da-f]*)\.?([\da-f]*)p([+-]?\d+)([fl]?)$/;

function integerType(value: bigint, suffix: string, decimal: boolean): NumberType {
  const sizes = suffix.includes("ll") ? (["long long"] as const) : /[lz]/.test(suffix) ? (["long"] as const) : (["int", "long"] as const);
  const types = sizes.flatMap((size) => [
    ...(suffix.includes("u") ? [] : [NUMBERS[size]]),
    ...(suffix.includes("u") || !decimal ? [NUMBERS[`unsigned ${size}`]] : []),
  ]);
  return types.find(({ bits, signed }) => value < 1n << BigInt(bits - Number(signed))) ?? NUMBERS["unsigned long"];
}

function floatingType(suffix = ""): NumberType {
  return suffix === "l" ? NUMBERS["long double"] : /^f(16|32)?$/.test(suffix) ? FLOAT : DOUBLE;
}

function parseNumber(text: string): { value: Scalar; type: NumberType } | undefined {
  const integer = INTEGER.exec(text);
  if (integer && !/^0\d*[89]/.test(text)) {
    const value = BigInt(integer[1].replace(/^0(?=\d)/, "0o"));
    return { value, type: integerType(value, integer[2], !/^0./.test(integer[1])) };
  }
  const parts = DECIMAL_FLOAT.exec(text) ?? HEX_FLOAT.exec(text);
  if (!parts) return undefined;
  const [, whole, fraction, exponent = "0", suffix] = parts;
  const type = floatingType(suffix);
  const format = ir.floatType(type.bits);
  if (text.startsWith("0x"))
    return { value: nearestFloat(dyadic(BigInt(`0x0${whole}${fraction}`), Number(exponent) - 4 * fraction.length), format), type };
  if (type === DOUBLE) return { value: Number(`${whole}.${fraction}e${exponent}`), type };
  return { value: nearestToDecimal(BigInt(whole + fraction), Number(exponent) - fraction.length, format), type };
}

export function numberLiteral(cx: Context, text: string, span: Span): CppValue {
  if (SMALL_DECIMAL.test(text)) return prvalue(INT, { kind: "constant", value: BigInt(text), type: ir.INT }, span);
  const parsed = parseNumber(text.replaceAll("'", "").toLowerCase());
  return parsed
    ? prvalue(parsed.type, { kind: "constant", value: parsed.value, type: lower(cx, parsed.type) }, span)
    : unknownValue(cx, `the literal ${text}`, span);
}

export function characterLiteral(cx: Context, { value, type = "char", span }: Extract<ast.Expression, { kind: "character" }>): CppValue {
  return prvalue(NUMBERS[type], constant(value, lower(cx, NUMBERS[type])), span);
}

/** Elsewhere a string literal is a pointer from the start. */
export function literalAsArray(cx: Context, units: number[], unit: NumberType, span: Span): CppValue {
  const array = constOf(cx, arrayOf(cx, unit, units.length + 1));
  const variable = newVariable("", lower(cx, array), "global", span);
  variable.constant = true;
  variable.initial = { kind: "aggregate", elements: units.map((value) => constant(value, lower(cx, unit))), type: variable.type };
  return lvalue(array, variablePlace(variable, span), span);
}

export function textAsArray(cx: Context, text: string, span: Span): CppValue {
  return literalAsArray(cx, [...Buffer.from(text, "latin1")], CHAR, span);
}
