// The arithmetic and bitwise operators. Integers wrap to the result's type.
import type { Code } from "../../base/wasm/code";
import type { FunctionWriter } from "../../base/wasm/function-writer";
import { f32, f64, i32, i64, instructions, select } from "../../base/wasm/instructions";
import { FLOAT, type FloatType, type IntType } from "../types";
import { asDouble, roundedDouble, roundsThroughDouble } from "./float-code";
import { classOf, type Dyadic, dyadicOf, floatOfNumber, nearestFloat, productOf, quotientOf, sumOf } from "./float-format";
import { addLimbs, limbsAreZero, multiplyLimbs, subtractLimbs } from "./limbs";
import type { LatencyClass, Operation, Registers, Scalar } from "./operation";
import { emitConstant, floatKindOf, integerConstantOf, integerOf, isNumberType, normalized, wrapInteger } from "./registers";

/** The code of a product grows with the square of its limbs. */
const MOST_LIMBS_IN_PRODUCT = 8;

interface IntegerMeaning {
  value(a: bigint, b: bigint): bigint | undefined;
  emit(writer: FunctionWriter, a: Registers, b: Registers, type: IntType): Registers | undefined;
}

interface FloatMeaning {
  value(a: number, b: number): number;
  exact(a: Dyadic, b: Dyadic, type: FloatType): Dyadic | undefined;
  instruction: "add" | "sub" | "mul" | "div";
}

function floatValue(meaning: FloatMeaning, a: Scalar, b: Scalar, type: FloatType): Scalar {
  if (roundsThroughDouble(type)) return floatOfNumber(meaning.value(Number(a), Number(b)), type);
  const [x, y] = [dyadicOf(a, type), dyadicOf(b, type)];
  const exact = x && y && meaning.exact(x, y, type);
  return exact ? nearestFloat(exact, type) : floatOfNumber(meaning.value(classOf(a, type), classOf(b, type)), type);
}

function binary(name: string, latency: LatencyClass, integer: IntegerMeaning, float?: FloatMeaning): Operation {
  const floatMeaning = (): FloatMeaning => {
    if (!float) throw new Error(`The operation ${name} has no row for floating types.`);
    return float;
  };
  return {
    name,
    latency,
    value([a, b], { result }) {
      if (result.kind === "float") return floatValue(floatMeaning(), a, b, result);
      const exact = integer.value(a as bigint, b as bigint);
      return exact === undefined ? undefined : wrapInteger(exact, integerOf(result));
    },
    emit(writer, [a, b], { result }) {
      if (result.kind !== "float") return integer.emit(writer, a, b, integerOf(result));
      const { instruction } = floatMeaning();
      if (result === FLOAT) return [f32[instruction](a[0], b[0])];
      if (!roundsThroughDouble(result)) return undefined;
      return [roundedDouble(writer, f64[instruction](asDouble(a[0], result), asDouble(b[0], result)), result)];
    },
  };
}

function wrapping(instruction: "add" | "sub" | "mul", wide: typeof addLimbs): IntegerMeaning["emit"] {
  return (writer, a, b, type) => {
    if (instruction === "mul" && a.length > MOST_LIMBS_IN_PRODUCT) return undefined;
    return normalized(a.length > 1 ? wide(writer, a, b) : [(type.bits <= 32 ? i32 : i64)[instruction](a[0], b[0])], type);
  };
}

function bitwise(name: string, instruction: "and" | "or" | "xor", value: IntegerMeaning["value"]): Operation {
  return binary(name, "logic", {
    value,
    emit: (_writer, a, b, type) => a.map((limb, index) => (type.bits <= 32 ? i32 : i64)[instruction](limb, b[index])),
  });
}

/** WebAssembly traps on a divisor of zero, and on the least number over -1. Those divide by 1 instead. */
function dividing(instruction: "div" | "rem"): IntegerMeaning["emit"] {
  return (writer, [a], b, type) => {
    if (b.length > 1) return undefined;
    const kind = type.bits <= 32 ? "i32" : "i64";
    const is = instructions[kind];
    const divide = is[`${instruction}_${type.signed ? "s" : "u"}`];
    const constant = integerConstantOf(b, type);
    if (constant !== undefined && constant !== 0n && constant !== -1n) return [divide(a, b[0])];
    const divisor = writer.hold(kind, b[0]);
    if (!type.signed || instruction === "rem") return [divide(a, select(is.eqz(divisor), is.const(1), divisor))];
    const isSafe = writer.hold("i32", is.gt_u(is.add(divisor, is.const(1)), is.const(1)));
    const dividend = writer.hold(kind, a);
    return normalized([select(isSafe, divide(dividend, select(isSafe, divisor, is.const(1))), is.sub(is.const(0), dividend))], type);
  };
}

const BY_ZERO: Pick<Operation, "isPartial" | "whyNoValue" | "lacksValue"> = {
  whyNoValue: "a division by zero",
  isPartial: ({ result }) => result.kind !== "float",
  lacksValue([, divisor], { result }): Code | undefined {
    const type = integerOf(result);
    if (integerConstantOf(divisor, type)) return undefined;
    return type.bits <= 32 ? i32.eqz(divisor[0]) : limbsAreZero(divisor);
  },
};

const subtraction: IntegerMeaning = { value: (a, b) => a - b, emit: wrapping("sub", subtractLimbs) };

export const ARITHMETIC: Operation[] = [
  binary(
    "+",
    "add",
    { value: (a, b) => a + b, emit: wrapping("add", addLimbs) },
    { value: (a, b) => a + b, exact: sumOf, instruction: "add" },
  ),
  binary("-", "add", subtraction, {
    value: (a, b) => a - b,
    exact: (a, b) => sumOf(a, { ...b, negative: !b.negative }),
    instruction: "sub",
  }),
  binary(
    "*",
    "multiply",
    { value: (a, b) => a * b, emit: wrapping("mul", multiplyLimbs) },
    { value: (a, b) => a * b, exact: productOf, instruction: "mul" },
  ),
  {
    ...binary(
      "/",
      "divide",
      { value: (a, b) => (b === 0n ? undefined : a / b), emit: dividing("div") },
      { value: (a, b) => a / b, exact: (a, b, type) => (b.magnitude === 0n ? undefined : quotientOf(a, b, type)), instruction: "div" },
    ),
    ...BY_ZERO,
  },
  { ...binary("%", "divide", { value: (a, b) => (b === 0n ? undefined : a % b), emit: dividing("rem") }), ...BY_ZERO },
  bitwise("&", "and", (a, b) => a & b),
  bitwise("|", "or", (a, b) => a | b),
  bitwise("^", "xor", (a, b) => a ^ b),
  {
    name: "negate",
    latency: "logic",
    value([a], { result }) {
      if (typeof a === "number") return -a;
      return result.kind === "float" ? a ^ (1n << BigInt(result.bits - 1)) : wrapInteger(-a, integerOf(result));
    },
    emit(writer, [a], { result }) {
      if (isNumberType(result)) return [instructions[floatKindOf(result)].neg(a[0])];
      return result.kind === "float" ? undefined : subtraction.emit(writer, emitConstant(0n, result), a, integerOf(result));
    },
  },
  {
    name: "~",
    latency: "logic",
    value: ([a], { result }) => wrapInteger(~(a as bigint), integerOf(result)),
    emit(_writer, [a], { result }) {
      const type = integerOf(result);
      const ones = emitConstant(wrapInteger(-1n, type), type);
      return a.map((limb, index) => (type.bits <= 32 ? i32 : i64).xor(limb, ones[index]));
    },
  },
  { name: "!", latency: "logic", value: ([a]) => (a ? 0n : 1n), emit: (_writer, [a]) => [i32.eqz(a[0])] },
];
