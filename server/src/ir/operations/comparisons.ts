import { i32, i64, instructions } from "../../base/wasm/instructions";
import type { FloatType } from "../types";
import { classOf, dyadicOf, signedMagnitude, sumOf } from "./float-format";
import { limbsAreEqual, limbsAreLess } from "./limbs";
import type { Operation, Scalar } from "./operation";
import { floatKindOf, integerOf, isNumberType } from "./registers";

/** Two values that compare as two floats wider than `double` do. */
function standIns(a: Scalar, b: Scalar, type: FloatType): [Scalar, Scalar] {
  const [x, y] = [dyadicOf(a, type), dyadicOf(b, type)];
  return x && y ? [signedMagnitude(sumOf(x, { ...y, negative: !y.negative })), 0n] : [classOf(a, type), classOf(b, type)];
}

function comparison(
  name: string,
  instruction: "eq" | "ne" | "lt" | "le" | "gt" | "ge",
  holds: (a: Scalar, b: Scalar) => boolean,
): Operation {
  return {
    name,
    latency: "logic",
    value: ([a, b], { operands: [type] }) =>
      (type.kind === "float" && typeof a === "bigint" ? holds(...standIns(a, b, type)) : holds(a, b)) ? 1n : 0n,
    emit(writer, [a, b], { operands: [type] }) {
      if (isNumberType(type)) return [instructions[floatKindOf(type)][instruction](a[0], b[0])];
      if (type.kind === "float") return undefined;
      const { bits, signed } = integerOf(type);
      const is = bits <= 32 ? i32 : i64;
      if (instruction === "eq" || instruction === "ne") {
        if (bits <= 64) return [is[instruction](a[0], b[0])];
        return [instruction === "eq" ? limbsAreEqual(a, b) : i32.eqz(limbsAreEqual(a, b))];
      }
      if (bits <= 64) return [is[`${instruction}_${signed ? "s" : "u"}`](a[0], b[0])];
      const less = instruction === "lt" || instruction === "ge" ? limbsAreLess(writer, a, b, signed) : limbsAreLess(writer, b, a, signed);
      return [instruction === "lt" || instruction === "gt" ? less : i32.eqz(less)];
    },
  };
}

export const COMPARISONS: Operation[] = [
  comparison("==", "eq", (a, b) => a === b),
  comparison("!=", "ne", (a, b) => a !== b),
  comparison("<", "lt", (a, b) => a < b),
  comparison("<=", "le", (a, b) => a <= b),
  comparison(">", "gt", (a, b) => a > b),
  comparison(">=", "ge", (a, b) => a >= b),
];
