// The intrinsics for `outside` statements: `makeDirectory` is `__outside_make_directory`.
import type { Span } from "../../base/span";
import { OUTSIDE_OPERATIONS, type OutsideOperation, type OutsideParameter } from "../../ir/outside";
import { convert } from "../calls/conversions";
import { withResult } from "../calls/invoke";
import { type Context, emit } from "../core/context";
import type { CppType, Operand, CppValue } from "../core/model";
import { constOf, DOUBLE, INT, LONG, pointerTo, VOID } from "../core/types";

type OutsideIntrinsic = (cx: Context, call: { operands: Operand[]; span: Span }) => CppValue;

function typeOf(cx: Context, parameter: OutsideParameter): CppType {
  if (parameter === "reads" || parameter === "writes") return pointerTo(parameter === "reads" ? constOf(cx, VOID) : VOID);
  return parameter === "int" ? INT : parameter === "long" ? LONG : DOUBLE;
}

function intrinsicFor(operation: OutsideOperation): OutsideIntrinsic {
  const { parameters, result } = OUTSIDE_OPERATIONS[operation];
  return (cx, { operands, span }) => {
    const passed = parameters.map((parameter, index) => convert(cx, operands[index], typeOf(cx, parameter)));
    return withResult(cx, result ? typeOf(cx, result) : VOID, span, (variable) =>
      emit(cx, { kind: "outside", operation, arguments: passed, result: variable, span }),
    );
  };
}

export const OUTSIDE_INTRINSICS: Record<string, OutsideIntrinsic> = Object.fromEntries(
  (Object.keys(OUTSIDE_OPERATIONS) as OutsideOperation[]).map((operation) => [
    `__outside_${operation.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`)}`,
    intrinsicFor(operation),
  ]),
);
