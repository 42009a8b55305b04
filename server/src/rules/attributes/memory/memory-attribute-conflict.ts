import { listed } from "../../../base/english";
import { findAttribute, statedInteger } from "../../../design/datapath/attributes";
import { isPowerOfTwo } from "../../../design/datapath/linear";
import type { Attribute, AttributeSite } from "../../../ir/attributes";
import { defineRule, type Fix, type RuleContext } from "../../rule";
import { removal, rewriting } from "../edits";
import { kernelExample } from "../examples";
import { checkSites, memoryAttributes, spelled, type SiteFinding } from "../sites";

function conflict(at: Attribute, others: Attribute[], message: string, fixes: Fix[]): SiteFinding {
  return { at: at.span, message, related: others.map((other) => ({ at: other.span, message: `${spelled(other)} is here` })), fixes };
}

function* check(context: RuleContext, site: AttributeSite): Generator<SiteFinding> {
  const find = (name: string): Attribute | undefined => findAttribute(site.attributes, name);

  const register = find("fpga_register");
  const forRam = memoryAttributes(site).flatMap(({ attribute }) => (attribute.name === "fpga_register" ? [] : [attribute]));
  if (register && forRam.length > 0) {
    const names = listed(new Set(forRam.map((attribute) => attribute.name)));
    const message = `fpga_register keeps ${site.name} in registers, but ${names} would put it in RAM, so it will not compile. Keep one or the other.`;
    yield conflict(register, forRam, message, [...removal(context, register), ...(forRam.length === 1 ? removal(context, forRam[0]) : [])]);
  }

  const [single, double] = [find("singlepump"), find("doublepump")];
  if (single && double) {
    const [first, second] = site.attributes.indexOf(single) < site.attributes.indexOf(double) ? [single, double] : [double, single];
    const message = `${site.name} cannot be both single-pumped and double-pumped, so it will not compile. Remove one of the two.`;
    yield conflict(second, [first], message, [...removal(context, second), ...removal(context, first)]);
  }

  const [bits, numbanks] = [find("bank_bits"), find("numbanks")];
  const banks = statedInteger(site.attributes, "numbanks", 1);
  if (!bits?.arguments.length || !numbanks || banks === undefined || !isPowerOfTwo(banks)) return;
  const selected = 2 ** bits.arguments.length;
  if (selected !== banks && bits.arguments.every((argument) => argument.kind === "integer")) {
    const message = `${spelled(bits)} selects among ${selected} banks, but numbanks asks for ${banks}, so it will not compile. Use numbanks(${selected}).`;
    yield conflict(numbanks, [bits], message, [...rewriting(context, numbanks, `numbanks(${selected})`), ...removal(context, bits)]);
  }
}

export const memoryAttributeConflict = defineRule({
  id: "memory-attribute-conflict",
  severity: "error",
  stage: "static",
  summary: "Two memory attributes of one variable contradict each other.",
  why:
    "The compiler rejects `fpga_register` beside any other memory attribute, since each of those implies RAM; `singlepump` beside " +
    "`doublepump`; and `bank_bits` whose count does not give `numbanks` banks.",
  bad: kernelExample("[[intel::fpga_register, intel::numbanks(2)]] int taps[8];"),
  good: kernelExample("[[intel::fpga_register]] int taps[8];"),
  check: (context) => checkSites(context, (site) => check(context, site)),
});
