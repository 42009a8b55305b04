// The one table of operation latencies, in cycles, at the vendor's default clock target. Integer logic has none.
// docs/calibration.md gives the source of each figure.
import type { ArithmeticOperator } from "../../ir/code";
import type { Type } from "../../ir/types";

export interface Operation {
  name: string;
  latency: number;
  /** The vendor has published the figure. The others are estimates. */
  confirmed: boolean;
  isAddition?: boolean;
}

function estimate(name: string, latency: number): Operation {
  return { name, latency, confirmed: false };
}

export const OPERATIONS = {
  floatAdd: { ...estimate("float add", 3), isAddition: true },
  doubleAdd: { name: "double add", latency: 11, confirmed: true, isAddition: true },
  floatMultiply: { name: "float multiply", latency: 5, confirmed: true },
  doubleMultiply: estimate("double multiply", 11),
  floatDivide: estimate("float divide", 18),
  doubleDivide: estimate("double divide", 36),
  floatRoot: estimate("float square root", 14),
  doubleRoot: estimate("double square root", 32),
  floatFunction: estimate("float math function", 34),
  doubleFunction: estimate("double math function", 68),
  conversion: estimate("floating-point conversion", 4),
  ramRead: estimate("RAM read", 1),
} satisfies Record<string, Operation>;

/** Handing a value to the next iteration takes one register. */
export const FEEDBACK_CYCLES = 1;

const LOGIC_FUNCTIONS = new Set([
  "fabs",
  "abs",
  "fmin",
  "fmax",
  "min",
  "max",
  "copysign",
  "isnan",
  "isinf",
  "isfinite",
  "signbit",
  "clamp",
]);
const ROUNDING_FUNCTIONS = new Set(["floor", "ceil", "round", "trunc", "rint", "nearbyint", "lround", "ldexp"]);

function precisionOf(type: Type): "float" | "double" | undefined {
  if (type.kind !== "float") return undefined;
  return type.bits > 32 ? "double" : "float";
}

export function arithmeticOperation(operator: ArithmeticOperator, type: Type): Operation | undefined {
  const precision = precisionOf(type);
  if (!precision) return undefined;
  if (operator === "+" || operator === "-") return OPERATIONS[`${precision}Add`];
  return OPERATIONS[operator === "*" ? (`${precision}Multiply` as const) : (`${precision}Divide` as const)];
}

export function mathOperation(name: string, type: Type): Operation | undefined {
  const precision = precisionOf(type);
  if (!precision || LOGIC_FUNCTIONS.has(name)) return undefined;
  if (ROUNDING_FUNCTIONS.has(name)) return OPERATIONS.conversion;
  return OPERATIONS[name === "sqrt" || name === "rsqrt" ? (`${precision}Root` as const) : (`${precision}Function` as const)];
}

export function conversionOperation(from: Type, to: Type): Operation | undefined {
  return precisionOf(from) === precisionOf(to) ? undefined : OPERATIONS.conversion;
}
