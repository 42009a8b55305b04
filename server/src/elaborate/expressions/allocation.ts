// `new` and `delete`.
import type { Statement } from "../../ir/code";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import type * as ast from "../../syntax/ast";
import { asValue, convert } from "../calls/conversions";
import { type Context, emit, emitInto } from "../core/context";
import type { Scope, Value } from "../core/model";
import { decayed, pointerTo, SIZE } from "../core/types";
import { completeType } from "../objects/deduce-type";
import { constructInto, emptyBraces, type Initialization, initializationOf } from "../objects/initialization";
import { destroyWhole } from "../objects/lifetime";
import { truthOf } from "../objects/numbers";
import { needsDefaultInitializing } from "../objects/properties";
import { contents, countingLoop, rvalue, snapshot, voidValue } from "../objects/values";
import { noteAllocation } from "../refusals/conduct";
import { cast } from "./casts";
import { allocate } from "./intrinsics";

export function newExpression(cx: Context, node: Extract<ast.Expression, { kind: "new" }>, scope: Scope): Value {
  const { span } = node;
  const initialization: Initialization = node.initializer
    ? initializationOf(cx, node.initializer, scope, span)
    : { operands: [], style: "direct", span };
  if (node.initializer && initialization.operands.length === 0) initialization.operands = [emptyBraces(span)];
  const type = completeType(cx, cx.type(node.type, scope), initialization);
  if (!node.placement) noteAllocation(cx, span);
  const placement = node.placement && asValue(cx, cx.operand(node.placement, scope));
  const count = node.count ? snapshot(cx, convert(cx, cx.operand(node.count, scope), SIZE), span) : fold.constant(1n, ir.SIZE);
  const result =
    placement && decayed(placement.type).kind === "pointer"
      ? cast(cx, pointerTo(type), placement, span)
      : allocate(cx, type, count, "heap", node.count !== undefined && node.initializer !== undefined, span);
  const pointer = contents(cx, result);
  const [list] = initialization.operands;
  if (!node.count) {
    constructInto(cx, type, fold.deref(pointer, span), initialization);
  } else if (list?.kind === "braces" && list.elements.length > 0) {
    list.elements.forEach((element, index) =>
      constructInto(cx, type, fold.deref(fold.offset(pointer, fold.constant(index, ir.INT)), span), {
        operands: [element],
        style: "copy",
        span,
      }),
    );
  } else if (needsDefaultInitializing(cx, type)) {
    countingLoop(cx, count, span, false, (index) => constructInto(cx, type, fold.deref(fold.offset(pointer, index), span), initialization));
  }
  return result;
}

export function deleteExpression(cx: Context, node: Extract<ast.Expression, { kind: "delete" }>, scope: Scope): Value {
  const { span } = node;
  const value = rvalue(cx, asValue(cx, cx.operand(node.operand, scope)));
  const { type } = value;
  const then: Statement[] = [];
  if (type.kind === "pointer" && !node.array)
    emitInto(cx, then, () => destroyWhole(cx, type.target, fold.deref(contents(cx, value), span), span));
  if (then.length > 0) emit(cx, { kind: "if", condition: truthOf(contents(cx, value)), then, else: [], span });
  return voidValue(span);
}
