import type { AttributeSite } from "../../../ir/attributes";
import { defineRule, type RuleContext } from "../../rule";
import { removal } from "../edits";
import { kernelExample } from "../examples";
import { argumentsText, checkSites, memoryAttributes, spelled, type SiteFinding } from "../sites";

function* check(context: RuleContext, site: AttributeSite): Generator<SiteFinding> {
  const all = memoryAttributes(site);
  for (const { attribute, info } of all) {
    const first = all.find((other) => other.info === info)?.attribute ?? attribute;
    if (first === attribute) continue;
    const texts = [argumentsText(first), argumentsText(attribute)];
    const differs = !texts.includes(undefined) && texts[0] !== texts[1];
    if (!differs && info.parameters.length > 0 && info.name !== "bank_bits") continue;
    yield {
      at: attribute.span,
      message: differs
        ? `${site.name} already has ${spelled(first)}, so the compiler ignores ${spelled(attribute)}. Remove one of the two.`
        : `${site.name} already has ${info.name}. Remove the repeat.`,
      related: [{ at: first.span, message: `The first ${info.name}, which counts` }],
      fixes: [
        ...removal(context, attribute),
        ...(differs ? removal(context, first).map((fix) => ({ ...fix, title: `Remove ${spelled(first)}` })) : []),
      ],
    };
  }
}

export const memoryAttributeDuplicate = defineRule({
  id: "memory-attribute-duplicate",
  severity: "warning",
  stage: "static",
  summary: "A memory attribute is repeated.",
  why: "The compiler keeps the first and warns. A repeat with the same arguments passes silently, except for `bank_bits`.",
  bad: kernelExample("[[intel::numbanks(2), intel::numbanks(4)]] int table[64];"),
  good: kernelExample("[[intel::numbanks(4)]] int table[64];"),
  check: (context) => checkSites(context, (site) => check(context, site)),
});
