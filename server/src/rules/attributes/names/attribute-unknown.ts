import { endOf, startOf } from "../../../base/offsets";
import { spelling } from "../../../base/source-text";
import type { Attribute } from "../../../ir/attributes";
import { defineRule, type Fix, type RuleContext } from "../../rule";
import { attributeNamed, ATTRIBUTES } from "../catalog";
import { isWrittenOut, removal, replacement } from "../edits";
import { kernelExample } from "../examples";
import { checkSites, type SiteFinding } from "../sites";
import { closestWord } from "../../../base/spelling";

const NAMES = ATTRIBUTES.filter((info) => !info.pragma && !info.namespace).map((info) => info.name);

const RENAMED = new Map([
  ["register", "intel::fpga_register"],
  ["memory", "intel::fpga_memory"],
  ["ii", "intel::initiation_interval"],
  ["reqd_work_group_size", "sycl::reqd_work_group_size"],
]);

/** What is wrong with a spelling, and the one that was meant. */
interface Misspelling {
  fault: string;
  meant?: string;
}

function currentSpelling(name: string): string | undefined {
  const closest = RENAMED.has(name) ? undefined : closestWord(name, NAMES);
  return closest ? `intel::${closest}` : RENAMED.get(name);
}

/** Other vendors' attributes may share a name with a kernel attribute, but not with one for memories or loops. */
function isOnlyForFpgas(name: string): boolean {
  return name === "register" || (NAMES.includes(name) && attributeNamed(name)?.appliesTo !== "function");
}

function misspellingOf({ syntax, namespace, name }: Attribute): Misspelling | undefined {
  const written = namespace ? `${namespace}::${name}` : name;
  if (syntax === "pragma") return undefined;
  if (syntax === "gnu") {
    const bare = name.replace(/^__(.+)__$/, "$1");
    return isOnlyForFpgas(bare) || bare === "memory"
      ? { fault: `The compiler ignores __attribute__((${name}))`, meant: currentSpelling(bare) }
      : undefined;
  }
  if (namespace === "intelfpga") return { fault: `${written} is retired, and current compilers ignore it`, meant: currentSpelling(name) };
  if (namespace === "intel") {
    if (NAMES.includes(name)) return undefined;
    if (name === "ii" || name === "reqd_work_group_size") return { fault: `${written} is deprecated`, meant: currentSpelling(name) };
    return { fault: `${written} is not a known attribute, so the compiler will ignore it`, meant: currentSpelling(name) };
  }
  const meantIntel = isOnlyForFpgas(name) || (NAMES.includes(name) && closestWord(namespace, ["intel"]) !== undefined);
  return meantIntel
    ? { fault: `The compiler ignores ${written}, which is not in the intel namespace`, meant: currentSpelling(name) }
    : undefined;
}

/** `[[...]]` means the same only at the start of a declaration. */
function standardForm(context: RuleContext, attribute: Attribute, meant: string): Fix[] {
  const { span, nameSpan, listSpan } = attribute;
  const text = context.textOf(span.file);
  const alone = !(text.slice(startOf(listSpan), startOf(span)) + text.slice(endOf(span), endOf(listSpan))).includes(",");
  const leads = /(^|[\n;{])\s*$/.test(text.slice(Math.max(0, startOf(listSpan) - 200), startOf(listSpan)));
  return alone && leads ? [replacement(`Use [[${meant}]]`, listSpan, `[[${meant}${text.slice(endOf(nameSpan), endOf(span))}]]`)] : [];
}

function respelling(context: RuleContext, attribute: Attribute, meant: string): Fix[] {
  if (!isWrittenOut(context, attribute)) return [];
  if (attribute.syntax === "gnu") return standardForm(context, attribute, meant);
  const byUsing = attribute.namespace !== "" && !spelling(attribute.nameSpan, context).includes("::");
  const [namespace, name] = meant.split("::");
  if (byUsing && namespace !== attribute.namespace) return [];
  return [replacement(`Use ${meant}`, attribute.nameSpan, byUsing ? name : meant)];
}

function* check(context: RuleContext, attributes: readonly Attribute[]): Generator<SiteFinding> {
  for (const attribute of attributes) {
    const { fault, meant } = misspellingOf(attribute) ?? {};
    if (!fault) continue;
    const advice = meant ? ` Use [[${meant}]].` : attribute.name === "unroll" ? " Use #pragma unroll." : "";
    yield {
      at: attribute.nameSpan,
      message: `${fault}.${advice}`,
      fixes: meant ? respelling(context, attribute, meant) : removal(context, attribute),
    };
  }
}

export const attributeUnknown = defineRule({
  id: "attribute-unknown",
  severity: "warning",
  stage: "static",
  summary: "An attribute is misspelt or retired.",
  why:
    "The compiler skips an attribute that it does not know, and builds other hardware than was asked for. " +
    "That includes the `intelfpga::` namespace and the `__attribute__` forms.",
  bad: kernelExample("[[intel::num_banks(4)]] int table[64];"),
  good: kernelExample("[[intel::numbanks(4)]] int table[64];"),
  check: (context) => checkSites(context, (site) => check(context, site.attributes)),
});
