// Emits operations for one module. A row without code for its types calls back to its own `value`, through scratch memory.
import type { Code } from "../../base/wasm/code";
import type { FunctionWriter } from "../../base/wasm/function-writer";
import { call, drop, i32 } from "../../base/wasm/instructions";
import type { FunctionType } from "../../base/wasm/module-writer";
import { layoutOf } from "../layout";
import type { Type } from "../types";
import { scalarOfBits } from "./conversions";
import { emitLoad, emitStore, readScalar, writeScalar } from "./memory-access";
import type { Registers, TypedOperation } from "./operation";
import { holdRegisters } from "./registers";
import { valueOf } from "./table";

/** The imported function takes the number of a callback, and gives what `serveCallback` gives. */
export const CALLBACK_TYPE: FunctionType = { parameters: ["i32"], results: ["i32"] };
/** Room for two operands of 131,072 bits. */
export const SCRATCH_BYTES = 32768;

export interface Emitted {
  registers: Registers;
  /** An `i32` that is 1 if these operands have no value. The registers then hold any value of the type. */
  lacksValue?: Code;
}

/** Where each operand lies in the scratch memory. The result takes the place of the first. */
function offsetsOf(operands: readonly Type[]): number[] {
  const offsets = [0];
  for (const type of operands) offsets.push(offsets[offsets.length - 1] + layoutOf(type).bytes);
  return offsets;
}

export class OperationEmitter {
  /** By their numbers. */
  readonly callbacks: TypedOperation[] = [];

  constructor(
    private readonly callbackFunction: number,
    private readonly scratchAddress: number,
  ) {}

  emit(writer: FunctionWriter, typed: TypedOperation, operands: readonly Registers[]): Emitted {
    const { operation, signature } = typed;
    const isPartial = operation.isPartial?.(signature) ?? false;
    const held = isPartial ? operands.map((registers, index) => holdRegisters(writer, registers, signature.operands[index])) : operands;
    const registers = operation.emit?.(writer, held, signature);
    if (!registers) return this.callBack(writer, typed, held, isPartial);
    return { registers, lacksValue: isPartial ? operation.lacksValue?.(held, signature) : undefined };
  }

  private callBack(writer: FunctionWriter, typed: TypedOperation, operands: readonly Registers[], isPartial: boolean): Emitted {
    const { result, operands: types } = typed.signature;
    const [scratch, offsets] = [i32.const(this.scratchAddress), offsetsOf(types)];
    if (Math.max(offsets[types.length], layoutOf(result).bytes) > SCRATCH_BYTES)
      throw new Error(`The operands of ${typed.operation.name} are too wide.`);
    types.forEach((type, index) => emitStore(writer, type, scratch, operands[index], offsets[index]));
    const request = call(this.callbackFunction, i32.const(this.callbacks.push(typed) - 1));
    const lacksValue = isPartial ? writer.hold("i32", request) : void writer.emit(drop(request));
    return { registers: holdRegisters(writer, emitLoad(writer, result, scratch), result), lacksValue };
  }
}

/** Gives 1 if the operands have no value, else 0. */
export function serveCallback(callback: TypedOperation, memory: DataView, scratchAddress: number): number {
  const { result, operands: types } = callback.signature;
  const offsets = offsetsOf(types);
  const operands = types.map((type, index) => readScalar(memory, scratchAddress + offsets[index], type));
  const value = valueOf(callback, operands);
  writeScalar(memory, scratchAddress, result, value ?? scalarOfBits(0n, result));
  return Number(value === undefined);
}
