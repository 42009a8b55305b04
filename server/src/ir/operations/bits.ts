// The functions of <bit>, on an unsigned integer of any width. A count is an `int`.
import type { Code } from "../../base/wasm/code";
import { i32, i64, select } from "../../base/wasm/instructions";
import { bitLength } from "./float-format";
import { holdLimbs } from "./limbs";
import type { Operation } from "./operation";
import { fromLimbs, integerOf, toLimbs } from "./registers";

/** `code` takes held limbs and gives an `i64`. */
function count(name: string, value: (x: bigint, bits: number) => number, code: (limbs: Code[], bits: number) => Code): Operation {
  return {
    name,
    latency: "logic",
    value: ([x], { operands: [type] }) => BigInt(value(x as bigint, integerOf(type).bits)),
    emit: (writer, [x], { operands: [type] }) => [
      i32.wrap_i64(code(holdLimbs(writer, toLimbs(writer, x, integerOf(type))), integerOf(type).bits)),
    ],
  };
}

export const BITS: Operation[] = [
  count(
    "popcount",
    (x) => x.toString(2).replaceAll("0", "").length,
    (limbs) => limbs.map((limb) => i64.popcnt(limb)).reduce((sum, term) => i64.add(sum, term)),
  ),
  count(
    "countl_zero",
    (x, bits) => bits - bitLength(x),
    (limbs, bits) =>
      limbs.reduce(
        (below, limb, index) => select(i64.eqz(limb), below, i64.add(i64.clz(limb), i64.const(bits - 64 * (index + 1)))),
        i64.const(bits),
      ),
  ),
  count(
    "countr_zero",
    (x, bits) => (x === 0n ? bits : bitLength(x & -x) - 1),
    (limbs, bits) =>
      limbs.reduceRight(
        (above, limb, index) => select(i64.eqz(limb), above, i64.add(i64.ctz(limb), i64.const(64 * index))),
        i64.const(bits),
      ),
  ),
  {
    name: "rotl",
    latency: "logic",
    value([x, by], { result }) {
      const bits = BigInt(integerOf(result).bits);
      const distance = (((by as bigint) % bits) + bits) % bits;
      return BigInt.asUintN(Number(bits), ((x as bigint) << distance) | ((x as bigint) >> (bits - distance)));
    },
    emit(_writer, [[x], [by]], { result }) {
      const { bits } = integerOf(result);
      if (bits === 64) return [i64.rotl(x, i64.extend_i32_s(by))];
      if (32 % bits !== 0) return undefined;
      // A narrow operand is repeated until it fills its register.
      const mask = 2 ** bits - 1;
      return [bits === 32 ? i32.rotl(x, by) : i32.and(i32.rotl(i32.mul(x, i32.const((2 ** 32 - 1) / mask)), by), i32.const(mask))];
    },
  },
  {
    name: "byteswap",
    latency: "logic",
    value([x], { result }) {
      let swapped = 0n;
      for (let at = 0n; at < integerOf(result).bits; at += 8n) swapped = (swapped << 8n) | (((x as bigint) >> at) & 255n);
      return BigInt.asUintN(integerOf(result).bits, swapped);
    },
    emit(writer, [x], { result }) {
      const type = integerOf(result);
      if (type.bits > 64) return undefined;
      const [limb] = holdLimbs(writer, toLimbs(writer, x, type));
      const bytes = Array.from({ length: Math.ceil(type.bits / 8) }, (_, index) =>
        i64.and(i64.shr_u(limb, i64.const(8 * index)), i64.const(255)),
      );
      return fromLimbs([bytes.reduce((sofar, byte) => i64.or(i64.shl(sofar, i64.const(8)), byte))], type);
    },
  },
];
