import { memberAttributes } from "../../../design/datapath/shape";
import { isIgnoredOnMember } from "../../../design/datapath/storage";
import { defineRule, type Finding, type RuleContext } from "../../rule";
import { removal } from "../edits";
import { kernelExample } from "../examples";
import { oncePerPlace } from "../sites";

function* check(context: RuleContext): Generator<Finding> {
  for (const global of context.design.program.globals) {
    if (!global.deviceGlobal) continue;
    for (const attribute of memberAttributes(global.type).filter((member) => isIgnoredOnMember(member, global))) {
      yield {
        at: attribute.span,
        message: `${attribute.name} has no effect on a member of the device_global ${global.name}. Put it on ${global.name} itself.`,
        related: [{ at: global.span, message: `${global.name} is declared here` }],
        fixes: removal(context, attribute),
      };
    }
  }
}

const DEVICE_GLOBAL = "sycl::ext::oneapi::experimental::device_global<Totals> totals;";

export const memoryAttributeIgnored = defineRule({
  id: "memory-attribute-ignored",
  severity: "warning",
  stage: "static",
  summary: "A memory attribute has no effect where it stands.",
  why: "The compiler ignores `fpga_register` on the members of a struct or class that a `device_global` holds.",
  bad: kernelExample("totals.get().sums[0] += data[0];", `struct Totals {\n  [[intel::fpga_register]] int sums[4];\n};\n${DEVICE_GLOBAL}`),
  good: kernelExample("totals.get().sums[0] += data[0];", `struct Totals {\n  int sums[4];\n};\n[[intel::fpga_register]] ${DEVICE_GLOBAL}`),
  check: (context) => oncePerPlace(check(context)),
});
