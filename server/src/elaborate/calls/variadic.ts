// The arguments of a C-style variadic function, which `c/variadic.hpp` reads.
import type { Span } from "../../base/span";
import type { Expression } from "../../ir/code";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import type { Context } from "../core/context";
import type { Operand } from "../core/model";
import { simpleName } from "../core/scope";
import { DOUBLE, FLOAT } from "../core/types";
import { convertScalar, promoted } from "../objects/numbers";
import { contents, declareTemporary, placeOf, rvalue, store } from "../objects/values";
import { asValue } from "./conversions";

/** Of pointers, since the slicer follows none that is kept in an integer. */
const SLOT = ir.arrayOf(ir.pointerTo(ir.VOID), 2);

export function passVariadic(cx: Context, operands: Operand[], span: Span): void {
  const slots = declareTemporary(cx, ir.arrayOf(SLOT, operands.length + 1), span);
  const slotAt = (index: number): Expression => fold.address(fold.element(slots, fold.constant(index, ir.INT), span));
  operands.forEach((operand, index) => {
    const value = rvalue(cx, asValue(cx, operand));
    if (value.type.kind === "class") return;
    const passed =
      value.type.kind === "pointer"
        ? contents(cx, value)
        : convertScalar(cx, contents(cx, value), value.type === FLOAT ? DOUBLE : promoted(value.type));
    store(cx, fold.deref(fold.convert(slotAt(index), ir.pointerTo(passed.type)), span), passed, span);
  });
  const first = asValue(
    cx,
    cx.operand({ kind: "name", name: { ...simpleName(span, "__variadic_arguments"), global: true }, span }, cx.global),
  );
  store(cx, placeOf(cx, first), fold.convert(slotAt(0), ir.pointerTo(ir.VOID)), span);
}
