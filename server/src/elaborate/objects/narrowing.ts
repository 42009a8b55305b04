// Braces refuse a conversion that may lose a value. The user's code compiles, so only a substitution needs to ask.
import type { Expression } from "../../ir/code";
import { forEachSubexpression } from "../../ir/walk";
import { type Context, fail } from "../core/context";
import { describe } from "../core/describe";
import type { CppType, NumberType, Operand } from "../core/model";
import { BOOL, decayed } from "../core/types";
import { contents } from "./values";

/** Why the result of a `constexpr` function is unknown in an unevaluated operand. */
export const SKIPPED_CONSTANT = "a constant that is not evaluated";

const MOST_FLOAT = 3.4028234663852886e38;
const SIGNIFICAND_BITS: Record<number, number> = { 32: 24, 64: 53, 80: 64 };

/** Whether the elaborator is to find out if the code is valid, and not what it does. */
export function isTrial(cx: Context): boolean {
  return cx.strict && cx.frame.mode === "unevaluated";
}

function holds(to: NumberType, value: bigint | number): boolean {
  if (typeof value === "number") return to.bits > 32 || !Number.isFinite(value) || Math.abs(value) <= MOST_FLOAT;
  if (to.kind === "int") return value === (to.signed ? BigInt.asIntN(to.bits, value) : BigInt.asUintN(to.bits, value));
  return value.toString(2).replace(/^-|0+$/g, "").length <= SIGNIFICAND_BITS[to.bits];
}

function holdsAll(to: NumberType, from: NumberType): boolean {
  return to.kind === from.kind && (to.signed === from.signed ? to.bits >= from.bits : to.signed && to.bits > from.bits);
}

function mayBeConstant(value: Expression): boolean {
  let [isSkipped, varies] = [false, false];
  forEachSubexpression(value, (part) => {
    if (part.kind === "unknown" && part.why === SKIPPED_CONSTANT) isSkipped = true;
    else varies ||= part.kind === "unknown" || part.kind === "load";
  });
  return isSkipped && !varies;
}

function narrows(cx: Context, operand: Operand, target: CppType): boolean {
  if (operand.kind !== "value") return false;
  const [source, to] = [decayed(operand.type), decayed(target)];
  if (source.kind === "pointer") return to === BOOL;
  const from = source.kind === "enum" ? source.underlying : source;
  if ((from.kind !== "int" && from.kind !== "float") || (to.kind !== "int" && to.kind !== "float") || holdsAll(to, from)) return false;
  if (from.kind === "float" && to.kind === "int") return true;
  const value = contents(cx, operand);
  return value.kind === "constant" ? !holds(to, value.value) : value.kind !== "zero" && !mayBeConstant(value);
}

export function refuseNarrowing(cx: Context, element: Operand, target: CppType): void {
  if (isTrial(cx) && narrows(cx, element, target)) fail(cx, `Braces do not narrow to ${describe(target)}.`, element.span);
}
