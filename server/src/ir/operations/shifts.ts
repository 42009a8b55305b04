// Shifts, as `ac_int` defines them where C++ does not: a long one leaves no bit, and a negative one goes the other way.
import type { Code } from "../../base/wasm/code";
import type { FunctionWriter } from "../../base/wasm/function-writer";
import { i32, instructions, select, when } from "../../base/wasm/instructions";
import { fixedType, type IntType } from "../types";
import { emitRescaled } from "./fixed-point";
import { shiftLimbs, shiftLimbsBy } from "./limbs";
import type { Operation, Registers } from "./operation";
import { fromLimbs, holdRegisters, integerConstantOf, integerOf, normalized, toLimbs, wrapInteger } from "./registers";

type Direction = "<<" | ">>";

function clamped(count: bigint, type: IntType): bigint {
  return count > type.bits ? BigInt(type.bits) : count < -type.bits ? BigInt(-type.bits) : count;
}

function byConstant(writer: FunctionWriter, operand: Registers, rightwards: number, type: IntType): Registers {
  if (type.bits <= 32 && Math.abs(rightwards) < 32) {
    if (rightwards < 0) return normalized([i32.shl(operand[0], i32.const(-rightwards))], type);
    return [(type.signed ? i32.shr_s : i32.shr_u)(operand[0], i32.const(rightwards))];
  }
  const limbs = shiftLimbs(writer, toLimbs(writer, operand, type), rightwards, type.signed);
  return rightwards > 0 && type.bits > 32 ? limbs : fromLimbs(limbs, type);
}

/** `count` is a held, unsigned `i32`. */
function byVariable(writer: FunctionWriter, operand: Registers, direction: Direction, count: Code, type: IntType): Registers {
  let result: Registers;
  if (type.bits > 64) result = shiftLimbsBy(writer, operand, direction, count, type.signed);
  else {
    const [is, width] = type.bits <= 32 ? [instructions.i32, 32] : [instructions.i64, 64];
    const widened = (code: Code): Code => (width === 32 ? code : instructions.i64.extend_i32_u(code));
    const isInside = i32.lt_u(count, i32.const(width));
    if (direction === ">>" && type.signed) return [is.shr_s(operand[0], widened(select(isInside, count, i32.const(width - 1))))];
    result = [select(isInside, (direction === "<<" ? is.shl : is.shr_u)(operand[0], widened(count)), is.const(0))];
  }
  return direction === "<<" ? normalized(result, type) : result;
}

function shift(direction: Direction): Operation {
  return {
    name: direction,
    latency: "logic",
    value([operand, count], { result }) {
      const type = integerOf(result);
      const distance = clamped(count as bigint, type);
      return wrapInteger((operand as bigint) << (direction === "<<" ? distance : -distance), type);
    },
    emit(writer, [operand, countRegisters], { result, operands }) {
      const [type, countType] = [integerOf(result), integerOf(operands[1])];
      const constant = integerConstantOf(countRegisters, countType);
      if (constant !== undefined)
        return byConstant(writer, operand, Number(clamped(direction === ">>" ? constant : -constant, type)), type);
      const narrow = fixedType(32, countType.signed, { fractionBits: 0, rounding: "truncate", overflow: "saturate" });
      const count = writer.hold("i32", emitRescaled(writer, countRegisters, countType, narrow)[0]);
      if (!countType.signed) return byVariable(writer, operand, direction, count, type);
      const held = holdRegisters(writer, operand, type);
      const results = held.map(() => writer.temporary(type.bits <= 32 ? "i32" : "i64"));
      const branch = (way: Direction, distance: Code): Code =>
        writer.capture(() =>
          writer.withTemporaries(() => writer.assign(results, byVariable(writer, held, way, writer.hold("i32", distance), type))),
        );
      const backwards = branch(direction === "<<" ? ">>" : "<<", i32.sub(i32.const(0), count));
      writer.emit(when(i32.ge_s(count, i32.const(0)), branch(direction, count), backwards));
      return results.map((local) => local.get);
    },
  };
}

export const SHIFTS: Operation[] = [shift("<<"), shift(">>")];
