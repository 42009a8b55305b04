import { distinctByPlace } from "../../base/span";
import type { KernelDefinition } from "../../ir/program";
import type { Refusal } from "../../ir/refusals";
import type { Context } from "../core/context";
import type { Placed } from "../names/units";
import { checkAssertion, checkClassAssertions } from "./assertions";
import { findNameFaults, findObjectFaults } from "./kernel-objects";
import { findRestrictions } from "./restrictions";

/** Once everything is elaborated and the kernels have their names. */
export function findRefusals(cx: Context, placed: readonly Placed[], kernels: readonly KernelDefinition[]): Refusal[] {
  for (const { declaration, scope } of placed) if (declaration.kind === "assertion") checkAssertion(cx, declaration, scope);
  checkClassAssertions(cx);
  const all = [...cx.found.refusals, ...findRestrictions(cx, kernels), ...findObjectFaults(cx, kernels), ...findNameFaults(cx, kernels)];
  return distinctByPlace(
    all,
    ({ span }) => span,
    ({ rule }) => rule,
  );
}
