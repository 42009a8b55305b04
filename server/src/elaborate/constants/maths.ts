const FUNCTIONS = new Map<string, (...operands: number[]) => number>([
  ...(
    [
      "sqrt",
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
      "floor",
      "ceil",
      "trunc",
      "pow",
      "atan2",
      "hypot",
    ] as const
  ).map((name): [string, (...operands: number[]) => number] => [name, Math[name]]),
  ["fabs", Math.abs],
  ["fmin", Math.min],
  ["fmax", Math.max],
  ["exp2", (x) => 2 ** x],
  ["fmod", (x, y) => x % y],
  ["round", (x) => Math.sign(x) * Math.round(Math.abs(x))],
]);

export function applyMath(name: string, operands: number[]): number | undefined {
  return FUNCTIONS.get(name)?.(...operands);
}
