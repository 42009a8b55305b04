import type { Expression, Fence } from "../../ir/code";

// In the order of the prelude's enumerators.
const ORDERS = ["relaxed", "acquire", undefined, "release", "acq_rel", "seq_cst"] as const;
const SCOPES = ["work_item", "sub_group", "work_group", "device", "system"] as const;

function named<Name>(names: readonly Name[], argument: Expression | undefined): Name | undefined {
  return argument?.kind === "constant" ? names[Number(argument.value)] : undefined;
}

/** Fills in an order or a scope that became constant when a helper was inlined. */
export function settleFence(fence: Fence): void {
  fence.order ??= named(ORDERS, fence.arguments[0]);
  fence.scope ??= named(SCOPES, fence.arguments[1]);
}
