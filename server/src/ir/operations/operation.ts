// What a row of the table of operations is.
import type { Code } from "../../base/wasm/code";
import type { FunctionWriter } from "../../base/wasm/function-writer";
import type { Type } from "../types";

/**
 * A `bigint` in range for an integer or a pointer, and the raw integer for a fixed-point number. A `number` for a floating type,
 * unless that is wider than `double`: then the `bigint` of its bits.
 */
export type Scalar = bigint | number;

/** One effect-free piece of code for each register of a scalar: see `registersOf`. */
export type Registers = readonly Code[];

export interface Signature {
  result: Type;
  operands: readonly Type[];
}

/** The kind of circuit. How many cycles it takes depends on the types and the device. */
export type LatencyClass = "logic" | "add" | "multiply" | "divide" | "root" | "function" | "conversion";

export interface Operation {
  name: string;
  latency: LatencyClass;
  /** C++ leaves its last bits to the library, so a native run or the hardware may differ there. */
  variesByLibrary?: boolean;
  /** Its `double` is summed from a series, which takes hundreds of nanoseconds. */
  isSlowInDouble?: boolean;
  /** Gives `undefined` where C++ gives no value, or where the exact one is not known. */
  value(operands: readonly Scalar[], signature: Signature): Scalar | undefined;
  /**
   * Code that gives the same, and never traps. Where it is absent or gives `undefined`, compiled code calls `value`.
   * The result may read the operands' locals, so use it before they change.
   */
  emit?(writer: FunctionWriter, operands: readonly Registers[], signature: Signature): Registers | undefined;
  /** Whether `value` gives `undefined` for any operands of these types. */
  isPartial?(signature: Signature): boolean;
  /** For a partial row. It completes "It comes from ...". */
  whyNoValue?: string;
  /** For a partial row that has code: an `i32` that is 1 for operands without a value, or `undefined` if these have one. */
  lacksValue?(operands: readonly Registers[], signature: Signature): Code | undefined;
}

export interface TypedOperation {
  operation: Operation;
  signature: Signature;
}
