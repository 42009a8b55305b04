import { findAttribute, integersOf } from "../../../design/datapath/attributes";
import type { Attribute, AttributeSite } from "../../../ir/attributes";
import { defineRule, type Fix, type RuleContext } from "../../rule";
import { removal, rewriting } from "../edits";
import { kernelExample } from "../examples";
import { mayHavePartner } from "./merges";
import { argumentFaults } from "../signature";
import { checkSites, memoryAttributes, spelled, type SiteFinding } from "../sites";

function* gapInBankBits(context: RuleContext, attribute: Attribute): Generator<SiteFinding> {
  const bits = integersOf(attribute);
  const lowest = Math.min(...bits);
  const steps = (by: number): boolean => bits.every((bit, at) => bit === bits[0] + at * by);
  if (bits.length < attribute.arguments.length || steps(1) || steps(-1)) return;
  const run = bits.map((_, at) => lowest + at);
  const cure = `bank_bits(${(bits[0] > bits[1] ? run.reverse() : run).join(", ")})`;
  yield {
    at: attribute.span,
    message: `The bits of ${spelled(attribute)} are not consecutive, so it will not compile. Use ${cure}.`,
    fixes: rewriting(context, attribute, cure),
    fixesDependOnValues: true,
  };
}

/** Beside bank_bits only one count of banks is legal, and a merge without a partner is useless in either direction. */
function fixesBesideOthers(context: RuleContext, site: AttributeSite, attribute: Attribute): Fix[] | undefined {
  const bankBits = findAttribute(site.attributes, "bank_bits");
  if (attribute.name === "numbanks" && bankBits) return rewriting(context, attribute, `numbanks(${2 ** bankBits.arguments.length})`);
  return attribute.name === "merge" && !mayHavePartner(context.design, site) ? removal(context, attribute) : undefined;
}

function* check(context: RuleContext, site: AttributeSite): Generator<SiteFinding> {
  for (const known of memoryAttributes(site)) {
    const faults = [...argumentFaults(context, known)];
    if (faults.length === 0 && known.info.name === "bank_bits") yield* gapInBankBits(context, known.attribute);
    for (const fault of faults) yield { ...fault, fixes: fixesBesideOthers(context, site, known.attribute) ?? fault.fixes };
  }
}

export const memoryAttributeArgument = defineRule({
  id: "memory-attribute-argument",
  severity: "error",
  stage: "static",
  summary: "A memory attribute has an illegal argument.",
  why:
    "The compiler rejects it. Numbers must be integer constants: `numbanks` and `bankwidth` powers of two, `bank_bits` consecutive, " +
    "`max_replicates` at least 1, `private_copies` at least 0, and `force_pow2_depth` 0 or 1. Each instantiation of a template is checked.",
  bad: kernelExample("[[intel::numbanks(3)]] int table[96];"),
  good: kernelExample("[[intel::numbanks(4)]] int table[96];"),
  check: (context) => checkSites(context, (site) => check(context, site)),
});
