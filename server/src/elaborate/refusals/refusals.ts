import { distinctByPlace } from "../../base/span";
import type { KernelDefinition } from "../../ir/program";
import type { Refusal } from "../../ir/refusals";
import type { Context } from "../core/context";
import { type Assertion, refuseAssertion } from "./assertions";
import { findNameFaults, findObjectFaults } from "./kernel-objects";
import { findRestrictions } from "./restrictions";

/** Once everything is elaborated and the kernels have their names. */
export function findRefusals(cx: Context, failed: readonly Assertion[], kernels: readonly KernelDefinition[]): Refusal[] {
  for (const assertion of failed) refuseAssertion(cx, assertion);
  const all = [...cx.found.refusals, ...findRestrictions(cx, kernels), ...findObjectFaults(cx, kernels), ...findNameFaults(cx, kernels)];
  return distinctByPlace(
    all,
    ({ span }) => span,
    ({ rule }) => rule,
  );
}
