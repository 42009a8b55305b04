import type { Span } from "../../base/span";
import type { Fence } from "../../ir/code";
import { type Context, emit, userSpan } from "../core/context";
import { enumeratorName } from "../core/describe";
import type { Operand } from "../core/model";
import { unqualified } from "../core/types";
import { contents } from "../objects/values";

function enumerator(cx: Context, operand: Operand | undefined): string | undefined {
  if (operand?.kind !== "value") return undefined;
  const type = unqualified(operand.type);
  const value = contents(cx, operand);
  return type.kind === "enum" && value.kind === "constant" ? enumeratorName(type.scope.names, value.value) : undefined;
}

export function emitFence(cx: Context, barrier: boolean, operands: Operand[], callSpan: Span): void {
  const span = userSpan(cx, callSpan);
  const scope = enumerator(cx, operands[1]) as Fence["scope"];
  if (barrier)
    return emit(cx, {
      kind: "fence",
      order: "acq_rel",
      scope: operands[1] ? scope : "work_group",
      arguments: [],
      argumentSpans: [],
      barrier,
      span,
    });
  const order = enumerator(cx, operands[0])?.replace("consume", "acquire") as Fence["order"];
  const unsettled = order && scope ? [] : operands.flatMap((operand) => (operand.kind === "value" ? [contents(cx, operand)] : []));
  emit(cx, { kind: "fence", order, scope, arguments: unsettled, argumentSpans: operands.map((operand) => operand.span), barrier, span });
}
