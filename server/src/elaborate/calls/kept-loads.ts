import type { Expression } from "../../ir/code";
import { childrenOf, rootOf } from "../../ir/walk";
import { type Context, emit } from "../core/context";
import type { Operand } from "../core/model";
import { contents, newVariable } from "../objects/values";

function loadsSharedMemory(expression: Expression): boolean {
  if (expression.kind !== "load") return expression.kind !== "aggregate" && childrenOf(expression).some(loadsSharedMemory);
  const root = rootOf(expression.place);
  return root.kind === "deref" || root.variable.deviceGlobal === true;
}

/** Keeps the loads of numbers that go into code which is not modelled. They still need their fences and their ports. */
export function keepLoads(cx: Context, operands: readonly Operand[]): void {
  for (const operand of cx.frame.mode === "code" ? operands : []) {
    const value = operand.kind === "value" && operand.type.kind !== "void" ? contents(cx, operand) : undefined;
    if (!value || (value.type.kind !== "int" && value.type.kind !== "float") || !loadsSharedMemory(value)) continue;
    const { span } = operand;
    emit(cx, { kind: "declare", variable: { ...newVariable("", value.type, "temporary", span), observed: true }, value, span });
  }
}
