import { inLibrary } from "../../../base/span";
import { defineRule, type Finding, type RuleContext } from "../../rule";
import { removal } from "../edits";
import { kernelExample } from "../examples";
import { oncePerPlace, spelled } from "../sites";

function* check(context: RuleContext): Generator<Finding> {
  for (const { name, attributes, overridden } of context.design.memories) {
    const [own] = attributes;
    if (overridden.length === 0 || inLibrary(own.span)) continue;
    yield {
      at: own.span,
      message:
        `${own.name} on ${name} overrides the attributes of its members, so ${name} is not split and is placed as a whole. ` +
        "Remove it to let each member have its own storage.",
      related: overridden.map((attribute) => ({ at: attribute.span, message: `${spelled(attribute)} is overridden` })),
      fixes: attributes.length === 1 ? removal(context, own) : [],
    };
  }
}

const FILTER = "struct Filter {\n  [[intel::fpga_memory]] int history[128];\n  [[intel::fpga_register]] int taps[4];\n};";

export const memoryAttributeOverridden = defineRule({
  id: "memory-attribute-overridden",
  severity: "info",
  stage: "static",
  summary: "An object's memory attribute overrides those of its members.",
  why: "Attributes on members split an object into separate storage. Any memory attribute on the object cancels them all.",
  bad: kernelExample("[[intel::fpga_memory]] Filter filter;", FILTER),
  good: kernelExample("Filter filter;", FILTER),
  check: (context) => oncePerPlace(check(context)),
});
