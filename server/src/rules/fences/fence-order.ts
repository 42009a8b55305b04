import { isSameSpan } from "../../base/span";
import { hasOrderFor, spansKernels } from "../../design/handover/fence-paths";
import { userSpanOf } from "../../design/sites";
import { defineRule } from "../rule";
import { handoverExample, SOUND_HANDOVER } from "./example";
import { faultsByFence, memoriesOf, storyOf } from "./faults";
import { setArguments } from "./fence-arguments";

export const fenceOrder = defineRule({
  id: "fence-order",
  severity: "warning",
  stage: "static",
  summary: "A fence on memory that a pipe hands over does not release, or does not acquire.",
  why:
    "The fence before the pipe write must release, and the one after the read must acquire; acq_rel and seq_cst do both. Today's " +
    "compiler orders more than it is asked to, so a wrong order may work now and break later.",
  bad: handoverExample(["acquire", "device"]),
  good: SOUND_HANDOVER,
  *check({ design, textOf }) {
    for (const { subject: fence, faults } of faultsByFence(design)) {
      const unmet = faults.filter(({ duty }) => !hasOrderFor(fence, duty));
      if (unmet.length === 0) continue;
      const [{ duty, end }] = unmet;
      const servesAlready = design.fences.some(
        (use) => isSameSpan(use.fence.span, fence.span) && use.publishes.length + use.acquires.length > 0,
      );
      const order = servesAlready || faults.some((fault) => fault.duty !== duty) ? "acq_rel" : duty;
      const scope = spansKernels(fence) ? undefined : "device";
      const edits = setArguments(fence, { order, scope }, textOf);
      const cure = `memory_order::${order}${scope ? " and memory_scope::device" : ""}`;
      const job = duty === "release" ? `release ${memoriesOf(unmet)} before it writes` : `acquire ${memoriesOf(unmet)} after it reads`;
      const story = storyOf(unmet);
      yield {
        ...story,
        at: userSpanOf(fence),
        message: `${end.kernel.name} must ${job} ${end.call.pipe.name}, which a fence with the order ${fence.order} does not do. Use ${cure}.${story.message}`,
        fixes: edits && [{ title: `Use ${cure}`, edits }],
      };
    }
  },
});
