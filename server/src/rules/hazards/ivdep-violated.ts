import { hazardsOf } from "../../design/probe/hazards";
import { removal, rewriting } from "../attributes/edits";
import { kernelExample } from "../attributes/examples";
import { oncePerPlace, spelled } from "../attributes/sites";
import { defineRule, type Finding, type RuleContext } from "../rule";

function* check(context: RuleContext): Generator<Finding> {
  for (const kernel of context.design.kernels) {
    for (const { ivdep, name, distance, store, load } of hazardsOf(context.design, kernel).brokenPromises) {
      const array = ivdep.arguments.find((argument) => argument.kind === "variable");
      const shorter = `ivdep(${array ? `${array.name}, ` : ""}${distance})`;
      const earlier = distance === 1 ? "the iteration before" : `the one ${distance} before it`;
      yield {
        at: ivdep.span,
        message:
          `An iteration loads the element of ${name} that ${earlier} has stored, which ${spelled(ivdep)} denies. ` +
          `The emulator ignores the promise, but hardware may load the old value. ${distance === 1 ? "Remove it." : `Use ${shorter}.`}`,
        related: [
          { at: store, message: `${name} is stored here` },
          { at: load, message: `${name} is loaded here` },
        ],
        fixes: [...(distance === 1 ? [] : rewriting(context, ivdep, shorter)), ...removal(context, ivdep)],
      };
    }
  }
}

export const ivdepViolated = defineRule({
  id: "ivdep-violated",
  severity: "warning",
  stage: "static",
  summary: "A loop has a dependence that is closer than its `ivdep` promises.",
  why:
    "The compiler believes `ivdep`, and starts an iteration before an earlier one has stored what it needs. PipeLens finds a " +
    "dependence that follows from constants and loop counters, and spans at most 64 iterations. Arrays in registers are not affected.",
  bad: kernelExample("[[intel::ivdep(8)]]\nfor (int i = 4; i < 256; i++) data[i] += data[i - 4];"),
  good: kernelExample("[[intel::ivdep(4)]]\nfor (int i = 4; i < 256; i++) data[i] += data[i - 4];"),
  check: (context) => oncePerPlace(check(context)),
});
