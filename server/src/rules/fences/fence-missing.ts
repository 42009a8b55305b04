import { spanKey } from "../../base/offsets";
import { userSpanOf } from "../../design/sites";
import { defineRule } from "../rule";
import { handoverExample, SOUND_HANDOVER } from "./example";
import { faultsBy, memoriesOf, storyOf } from "./faults";
import { fenceAfter, fenceBefore } from "./insert-fence";

export const fenceMissing = defineRule({
  id: "fence-missing",
  severity: "warning",
  stage: "static",
  summary: "Memory is handed over by a pipe with no fence between the store and the write, or between the read and the load.",
  why:
    "A pipe call publishes nothing but its own word. Without a release fence the signal may overtake the stores, and without an " +
    "acquire fence the loads may run ahead of it. The emulator hides both. Two kernels that use different parts of one allocation " +
    "need no fence, if constants, loop bounds, strides, conditions or the launch's arguments show that their indices differ. A " +
    "pointer that moves by constant steps counts as an index. Without a `main`, pointer parameters of launching functions are taken " +
    "to be the same memory if they have the same name and type.",
  bad: handoverExample(),
  good: SOUND_HANDOVER,
  *check({ design, textOf }) {
    const groups = faultsBy(design, ({ end }) => (end.flawedFences?.length === 0 ? [[spanKey(userSpanOf(end.call)), end.call]] : []));
    for (const { subject: call, faults } of groups) {
      const [{ end, duty, handover }] = faults;
      const accesses = faults.map((fault) => fault.end.access);
      const memories = memoriesOf(faults);
      const edits = duty === "release" ? fenceBefore(call, accesses, duty, textOf) : fenceAfter(call, accesses, duty, textOf);
      const danger =
        duty === "release"
          ? `stores to ${memories} and then writes ${call.pipe.name} with no fence between, so ${handover.consumer.kernel.name} may get the word before the data.`
          : `reads ${call.pipe.name} and then loads ${memories} with no fence between, so it may miss what ${handover.producer.kernel.name} stored.`;
      const cure = duty === "release" ? "a release fence before the write" : "an acquire fence after the read";
      const story = storyOf(faults);
      yield {
        ...story,
        at: userSpanOf(call),
        message: `${end.kernel.name} ${danger} Put ${cure}, at device scope.${story.message}`,
        fixes: edits && [{ title: `Insert ${cure}`, edits }],
      };
    }
  },
});
