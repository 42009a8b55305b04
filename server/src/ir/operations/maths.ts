// The functions of <cmath>.
import { f64 } from "../../base/wasm/instructions";
import type { FloatType } from "../types";
import { asDouble, roundedDouble, roundsThroughDouble } from "./float-code";
import { floatOfNumber } from "./float-format";
import type { LatencyClass, Operation } from "./operation";
import { isNumberType } from "./registers";

function row(
  name: string,
  latency: LatencyClass,
  compute: (...operands: number[]) => number,
  instruction?: "abs" | "ceil" | "floor" | "trunc" | "nearest" | "sqrt",
): Operation {
  return {
    name,
    latency,
    value: (operands, { result }) => (isNumberType(result) ? floatOfNumber(compute(...operands.map(Number)), result) : undefined),
    emit: (writer, [[x]], { result }) =>
      instruction && roundsThroughDouble(result)
        ? [roundedDouble(writer, f64[instruction](asDouble(x, result as FloatType)), result)]
        : undefined,
    isPartial: ({ result }) => !isNumberType(result),
  };
}

const NAMES = [
  "cbrt",
  "exp",
  "expm1",
  "log",
  "log2",
  "log10",
  "log1p",
  "sin",
  "cos",
  "tan",
  "asin",
  "acos",
  "atan",
  "sinh",
  "cosh",
  "tanh",
  "asinh",
  "acosh",
  "atanh",
  "pow",
  "atan2",
  "hypot",
] as const;

export const MATHS: Operation[] = [
  ...NAMES.map((name) => row(name, "function", Math[name])),
  row("exp2", "function", (x) => 2 ** x),
  { name: "erf", latency: "function", value: () => undefined, isPartial: () => true },
  row("sqrt", "root", Math.sqrt, "sqrt"),
  row("fabs", "logic", Math.abs, "abs"),
  row("floor", "conversion", Math.floor, "floor"),
  row("ceil", "conversion", Math.ceil, "ceil"),
  row("trunc", "conversion", Math.trunc, "trunc"),
  row("rint", "conversion", (x) => (Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x)), "nearest"),
  row("round", "conversion", (x) => Math.sign(x) * Math.round(Math.abs(x))),
  row("fmin", "logic", (x, y) => (x < y || y !== y ? x : y)),
  row("fmax", "logic", (x, y) => (x > y || y !== y ? x : y)),
  row("fmod", "function", (x, y) => x % y),
  row("copysign", "logic", (x, y) => (y < 0 || Object.is(y, -0) ? -Math.abs(x) : Math.abs(x))),
];
