import type { AttributeSite } from "../../../ir/attributes";
import { defineRule, type RuleContext } from "../../rule";
import { removal } from "../edits";
import { kernelExample } from "../examples";
import { checkSites, memoryAttributes, positionFault, type SiteFinding } from "../sites";

interface Ban {
  what: string;
  /** Absent if no memory attribute may stand there. */
  only?: string[];
  advice: string;
  /** Some releases let these pass. */
  tolerated?: string[];
}

const ON_A_VARIABLE = "Put it just before the declaration of a variable.";
const ON_A_LOCAL = "Remove it, or declare the variable in the loop's body.";

const BANS: Partial<Record<AttributeSite["subject"], Ban>> = {
  static: { what: "a static variable", only: ["private_copies"], advice: ON_A_LOCAL },
  "const-global": { what: "a global constant", only: ["private_copies"], advice: ON_A_LOCAL },
  parameter: {
    what: "a parameter",
    only: ["fpga_register", "singlepump", "doublepump", "merge", "private_copies"],
    tolerated: ["singlepump", "doublepump"],
    advice: "Put it on the variable that is passed.",
  },
  global: {
    what: "a global variable that is neither const nor a device_global",
    advice: "Make it one of those, or move it into the kernel.",
  },
  loop: { what: "a loop", advice: ON_A_VARIABLE },
  statement: { what: "a statement", advice: ON_A_VARIABLE },
};

function* check(context: RuleContext, site: AttributeSite): Generator<SiteFinding> {
  const ban = BANS[site.subject];
  // A global of a type that is not modelled may be a device_global under another name.
  const { globals } = context.design.program;
  if (site.subject === "global" && globals.some(({ attributes, type }) => attributes === site.attributes && type.kind === "unknown"))
    return;
  const { release } = context;
  for (const known of memoryAttributes(site)) {
    const { attribute } = known;
    const place = { at: attribute.span, fixes: removal(context, attribute) };
    const misplaced = positionFault(known);
    if (misplaced) yield { ...place, message: misplaced };
    else if (ban?.tolerated?.includes(attribute.name)) {
      if (release === undefined || release > 2024.2)
        yield { ...place, severity: "warning", message: `Newer compilers reject ${attribute.name} on ${ban.what}. ${ban.advice}` };
    } else if (ban && (ban.only?.includes(attribute.name) ?? true)) {
      yield { ...place, message: `${attribute.name} is not allowed on ${ban.what}, so it will not compile. ${ban.advice}` };
    } else if (site.subject === "function" || site.subject === "type") {
      yield { ...place, severity: "warning", message: `${attribute.name} has no effect on a ${site.subject}. ${ON_A_VARIABLE}` };
    } else if (site.subject === "const-local" && attribute.name === "private_copies" && (release ?? 0) < 2024.2) {
      yield {
        ...place,
        severity: "warning",
        message: `Older compilers reject private_copies on a const variable such as ${site.name}. Remove it.`,
      };
    }
  }
}

export const memoryAttributePlacement = defineRule({
  id: "memory-attribute-placement",
  severity: "error",
  stage: "static",
  summary: "A memory attribute stands on a declaration that cannot have it.",
  why:
    "Locals, non-static members and `device_global`s take every memory attribute. Statics and global constants take all but " +
    "`private_copies`. Parameters take all but `private_copies`, `fpga_register` and `merge`. Other globals take none. An attribute " +
    "stands first in its declaration or just after the name: after the type or the bounds it is an error. On a function or type it " +
    "has no effect.",
  bad: kernelExample("[[intel::private_copies(2)]] static const int steps[4] = {1, 2, 4, 8};\ndata[0] = steps[data[1] & 3];"),
  good: kernelExample("[[intel::fpga_memory]] static const int steps[4] = {1, 2, 4, 8};\ndata[0] = steps[data[1] & 3];"),
  check: (context) => checkSites(context, (site) => check(context, site)),
});
