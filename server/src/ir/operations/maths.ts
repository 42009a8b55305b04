// The functions of <cmath> that approximate a real function. Those with an exact result are in `exact-maths.ts`.
import { DOUBLE } from "../types";
import { ELEMENTARY } from "./elementary";
import { floatOfNumber } from "./float-format";
import type { LatencyClass, Operation } from "./operation";
import { isNumberType } from "./registers";

type RealFunction = (x: number, y: number) => number;

const ROUGH: Record<string, RealFunction> = { exp2: (x) => 2 ** x, exp10: (x) => 10 ** x, pow: ELEMENTARY.pow };

/** No library rounds these correctly, so JavaScript's serve as well as any. */
const SHARED = ["cbrt", "expm1", "log10", "log1p", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh"] as const;

/** `rough` is good for a narrower type, whose rounding hides the last bits of a `double`. */
function realFunction(name: string, precise: RealFunction, rough: RealFunction): Operation {
  return {
    name,
    latency: "function",
    variesByLibrary: true,
    isSlowInDouble: precise !== rough,
    value(operands, { result }) {
      if (!isNumberType(result)) return undefined;
      const compute = result === DOUBLE || result.fractionBits > 23 ? precise : rough;
      return floatOfNumber(compute(operands[0] as number, operands[1] as number), result);
    },
    isPartial: ({ result }) => !isNumberType(result),
    whyNoValue: `${name}() of a type wider than double`,
  };
}

/** It stands in the circuit, but its result is unknown. */
function unmodelled(name: string, latency: LatencyClass, whyNoValue: string): Operation {
  return { name, latency, value: () => undefined, isPartial: () => true, whyNoValue };
}

export const MATHS: Operation[] = [
  ...Object.entries(ELEMENTARY).map(([name, precise]) => realFunction(name, precise, ROUGH[name] ?? Math[name as "atan2"])),
  ...SHARED.map((name) => realFunction(name, Math[name], Math[name])),
  ...["erf", "erfc", "tgamma", "lgamma"].map((name) => unmodelled(name, "function", `${name}()`)),
  unmodelled("approximate", "logic", "arithmetic whose last bits only the vendor's library knows"),
];
