import { spanKey } from "../../base/offsets";
import { isSameSpan } from "../../base/span";
import { outlineOf } from "../../design/flow/outline";
import type { Design, FenceUse } from "../../design/model";
import { chainNotes, userSpan } from "../../design/sites";
import { defineRule } from "../rule";
import { handoverExample, SOUND_HANDOVER } from "./example";
import { notesOn } from "./faults";
import { setArguments } from "./fence-arguments";

/** Those of helpers that take the scope as an argument, once for each call. */
function settledFences({ fences }: Design): Pick<FenceUse, "fence" | "via" | "kernel">[] {
  const kernels = new Set(fences.filter(({ fence }) => fence.scope === undefined).map(({ kernel }) => kernel));
  return [...kernels].flatMap((kernel) =>
    outlineOf(kernel.flat.body).statements.flatMap((fence) => (fence.kind === "fence" ? [{ fence, via: fence.via, kernel }] : [])),
  );
}

export const fenceScopeSystem = defineRule({
  id: "fence-scope-system",
  severity: "error",
  stage: "static",
  backEndOnly: true,
  summary: "A kernel has a fence with memory_scope::system.",
  why: "An FPGA supports no scope wider than device.",
  bad: handoverExample(["release", "system"]),
  good: SOUND_HANDOVER,
  *check({ design, textOf }) {
    const reported = new Set<string>();
    for (const { fence, via, kernel } of [...design.fences, ...settledFences(design)]) {
      const at = userSpan(fence.span, via);
      if (fence.scope !== "system" || fence.barrier || reported.has(spanKey(at))) continue;
      reported.add(spanKey(at));
      const handover = design.handovers.find(({ producer, consumer }) =>
        [...producer.fences, ...consumer.fences].some(({ span }) => isSameSpan(span, fence.span)),
      );
      const edits = setArguments(fence, { scope: "device" }, textOf);
      yield {
        at,
        message: `${kernel.name} has a fence with the scope system, which FPGAs do not support. Use memory_scope::device, which reaches every kernel.`,
        related: [...chainNotes(fence.span, via), ...(handover ? notesOn(handover) : [])],
        fixes: edits && [{ title: "Use memory_scope::device", edits }],
      };
    }
  },
});
