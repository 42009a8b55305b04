import { hasOrderFor } from "../../design/handover/fence-paths";
import { userSpanOf } from "../../design/sites";
import { defineRule } from "../rule";
import { handoverExample, SOUND_HANDOVER } from "./example";
import { faultsByFence, memoriesOf, storyOf } from "./faults";
import { setArguments } from "./fence-arguments";

export const fenceScope = defineRule({
  id: "fence-scope",
  severity: "warning",
  stage: "static",
  summary: "A fence on memory that a pipe hands over has a narrower scope than the device.",
  why: "A fence orders memory only within its scope, and `memory_scope::device` is the narrowest scope that includes another kernel.",
  bad: handoverExample(["release", "work_group"]),
  good: SOUND_HANDOVER,
  *check({ design, textOf }) {
    for (const { subject: fence, faults } of faultsByFence(design)) {
      // A wrong order is reported instead, and its fix mends the scope too.
      if (!faults.every(({ duty }) => hasOrderFor(fence, duty))) continue;
      const [{ duty, end, handover }] = faults;
      const partner = duty === "release" ? handover.consumer : handover.producer;
      const edits = setArguments(fence, { scope: "device" }, textOf);
      const story = storyOf(faults);
      yield {
        ...story,
        at: userSpanOf(fence),
        message:
          `This fence has the scope ${fence.scope}, which does not reach from ${end.kernel.name} to ${partner.kernel.name}, ` +
          `so it does not ${duty} ${memoriesOf(faults)}. Use memory_scope::device.${story.message}`,
        fixes: edits && [{ title: "Use memory_scope::device", edits }],
      };
    }
  },
});
