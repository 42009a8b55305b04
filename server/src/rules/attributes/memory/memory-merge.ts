import { findAttribute } from "../../../design/datapath/attributes";
import { groupBy } from "../../../base/collections";
import type { Memory } from "../../../design/memory/model";
import type { Attribute } from "../../../ir/attributes";
import { defineRule, type Finding, type RuleContext } from "../../rule";
import { removal, rewriting } from "../edits";
import { kernelExample } from "../examples";
import { mayHavePartner, mergeKey } from "./merges";
import { argumentsText, checkSites, oncePerPlace, spelled } from "../sites";

/** One memory has one value for each of these settings. */
const SETTINGS = [
  ["merge"],
  ["fpga_memory"],
  ["singlepump", "doublepump"],
  ["numbanks"],
  ["bank_bits"],
  ["max_replicates"],
  ["private_copies"],
];

function loneMembers(context: RuleContext): Finding[] {
  return checkSites(context, function* (site) {
    const key = mergeKey(site.attributes);
    const merge = findAttribute(site.attributes, "merge");
    if (key === undefined || !merge || site.isUnused || mayHavePartner(context.design, site)) return;
    yield {
      at: merge.span,
      message: `No other variable in the scope of ${site.name} has the merge key ${JSON.stringify(key)}, so nothing is merged. Check the key, or remove it.`,
      fixes: removal(context, merge),
    };
  });
}

function settingOf(memory: Memory, names: string[]): Attribute | undefined {
  const attribute = names.map((name) => findAttribute(memory.attributes, name)).find(Boolean);
  const text = attribute && argumentsText(attribute);
  return text === undefined || (text === "" && names.length === 1) ? undefined : attribute;
}

function* disagreements(context: RuleContext): Generator<Finding> {
  const merged = context.design.memories.filter(
    ({ geometry, attributes }) => geometry?.mergedWith.length && mergeKey(attributes) !== undefined,
  );
  const systemOf = ({ kernel, name, geometry, attributes }: Memory): string =>
    JSON.stringify([kernel, mergeKey(attributes), [name, ...(geometry?.mergedWith ?? [])].sort()]);
  for (const members of groupBy(merged, systemOf).values()) {
    for (const names of SETTINGS) {
      const [first, ...others] = members.flatMap((memory) => {
        const attribute = settingOf(memory, names);
        return attribute ? [{ name: memory.name, attribute, text: spelled(attribute) }] : [];
      });
      for (const { name, attribute, text } of others.filter((other) => other.text !== first.text)) {
        yield {
          at: attribute.span,
          message: `${name} has ${text}, but ${first.name}, with which it shares a memory, has ${first.text}. Give both the same.`,
          related: [{ at: first.attribute.span, message: `${first.name} has ${first.text}` }],
          fixes: rewriting(context, attribute, first.text),
        };
      }
    }
  }
}

export const memoryMerge = defineRule({
  id: "memory-merge",
  severity: "warning",
  stage: "static",
  summary: "The members of a merge disagree, or it has only one.",
  why: "Variables of one scope with the same key become one memory, which has one direction and one geometry. A key that is used once merges nothing.",
  bad: kernelExample('[[intel::merge("pair", "width")]] short real[64];\n[[intel::merge("pair", "depth")]] short imaginary[64];'),
  good: kernelExample('[[intel::merge("pair", "width")]] short real[64];\n[[intel::merge("pair", "width")]] short imaginary[64];'),
  check: (context) => oncePerPlace([...loneMembers(context), ...disagreements(context)]),
});
