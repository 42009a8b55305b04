// Runs a check on every declaration with attributes, and reports each place once.
import { distinctByPlace, groupByPlace, inLibrary } from "../../base/span";
import { vendorName } from "../../design/datapath/attributes";
import type { Attribute, AttributeSite } from "../../ir/attributes";
import type { Program } from "../../ir/program";
import type { Finding, RuleContext } from "../rule";
import { attributeNamed, type AttributeInfo } from "./catalog";

export interface SiteFinding extends Finding {
  /** Its fixes write a value that suits one instantiation only. */
  fixesDependOnValues?: boolean;
  /** It is only a note if other instantiations need the attribute. */
  harmless?: boolean;
}

export interface KnownAttribute {
  attribute: Attribute;
  info: AttributeInfo;
}

/** The attributes of a site that the vendor's compiler obeys. */
export function knownAttributes(site: AttributeSite): KnownAttribute[] {
  return site.attributes.flatMap((attribute) => {
    const isPragma = attribute.syntax === "pragma";
    const isSycl = attribute.namespace === "sycl";
    const info = attributeNamed((isPragma || isSycl ? attribute.name : vendorName(attribute)) ?? "");
    return info && isPragma === Boolean(info.pragma) && isSycl === (info.namespace === "sycl") ? [{ attribute, info }] : [];
  });
}

/** Why it cannot stand at this point of its declaration or statement, whatever that is. */
export function positionFault({ attribute: { position }, info }: KnownAttribute): string | undefined {
  const refused = `so it will not compile. Put it`;
  if (position === "type") return `Here ${info.name} applies to a type, ${refused} at the start of the declaration.`;
  if (position === "after-specifier") return `${info.name} cannot follow a word such as const or static, ${refused} first.`;
  if (position === "before-pragma") return `${info.name} cannot stand before #pragma unroll, ${refused} between the pragma and the loop.`;
  const suitsLambdas = info.appliesTo === "function" ? !info.notOnLambdas : info.alsoOnFunctions;
  return position === "lambda" && !suitsLambdas ? `${info.name} cannot stand on a lambda, so it will not compile.` : undefined;
}

export function memoryAttributes(site: AttributeSite): KnownAttribute[] {
  return knownAttributes(site).filter(({ info }) => info.appliesTo === "memory");
}

export function oncePerPlace<Found extends Finding>(findings: Iterable<Found>): Found[] {
  return distinctByPlace(findings, ({ at }) => at);
}

const writtenSites = new WeakMap<Program, AttributeSite[][]>();

/** The instantiations of each site that the user has written. */
function sitesOf(program: Program): AttributeSite[][] {
  if (!writtenSites.has(program)) {
    const sites = program.attributeSites.filter((site) => site.attributes.length > 0 && !inLibrary(site.attributes[0].span));
    writtenSites.set(
      program,
      groupByPlace(
        sites,
        (site) => site.attributes[0].span,
        (site) => site.name,
      ),
    );
  }
  return writtenSites.get(program)!;
}

/** Where instantiations disagree, the message names the first that is at fault. */
export function checkSites({ design }: RuleContext, check: (site: AttributeSite) => Iterable<SiteFinding>): Finding[] {
  const findings: Finding[] = [];
  for (const instances of sitesOf(design.program)) {
    const found: { site: AttributeSite; finding: SiteFinding }[] = [];
    for (const site of instances) {
      const own = [...check(site)];
      if (own.length > 0) found.push(...oncePerPlace(own).map((finding) => ({ site, finding })));
    }
    if (found.length === 0) continue;
    for (const same of groupByPlace(found, ({ finding }) => finding.at)) {
      const { fixesDependOnValues, harmless, ...finding } = same[0].finding;
      const everywhere = same.length === instances.length && same.every((other) => other.finding.message === finding.message);
      if (!everywhere) {
        finding.message = `In ${same[0].site.owner}: ${finding.message}`;
        if (fixesDependOnValues) finding.fixes = [];
        if (harmless) finding.severity = "info";
      }
      findings.push(finding);
    }
  }
  return oncePerPlace(findings);
}

/** The arguments as evaluated, or `undefined` if one is not known. */
export function argumentsText(attribute: Attribute): string | undefined {
  const texts = attribute.arguments.map((argument) => {
    if (argument.kind === "integer" || argument.kind === "string") return JSON.stringify(argument.value);
    return argument.kind === "variable" ? argument.name : undefined;
  });
  return texts.includes(undefined) ? undefined : texts.join(", ");
}

/** Such as `numbanks(4)`. */
export function spelled(attribute: Attribute): string {
  const text = argumentsText(attribute);
  return text ? `${attribute.name}(${text})` : attribute.name;
}
