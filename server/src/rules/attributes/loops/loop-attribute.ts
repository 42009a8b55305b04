import { spelling } from "../../../base/source-text";
import { findAttribute, integersOf, statedInteger } from "../../../design/datapath/attributes";
import type { Attribute, AttributeSite } from "../../../ir/attributes";
import { defineRule, type Finding, type RuleContext, type Severity } from "../../rule";
import { removal, rewriting } from "../edits";
import { kernelExample } from "../examples";
import { argumentFaults } from "../signature";
import {
  argumentsText,
  checkSites,
  knownAttributes,
  oncePerPlace,
  positionFault,
  spelled,
  type KnownAttribute,
  type SiteFinding,
} from "../sites";

const NEED_PIPELINING = new Set([
  "initiation_interval",
  "ivdep",
  "max_concurrency",
  "speculated_iterations",
  "max_reinvocation_delay",
  "enable_loop_pipelining",
]);
const NEVER_REPEATED = /^(loop_coalesce|nofusion|loop_count.*|(dis|en)able_loop_pipelining)$/;

/** Why an attribute should go, and the one that it clashes with. */
interface Objection {
  message: string;
  other?: Attribute;
  severity?: Severity;
}

/** The compiler checked against here is 2024.2. Later ones let these be repeated with the same value. */
const ONCE_UNTIL_2025 = /^(initiation_interval|max_concurrency)$/;

function misplaced(known: KnownAttribute, { subject }: AttributeSite): Objection | undefined {
  const { info } = known;
  const name = info.pragma ? `#pragma ${info.name}` : info.name;
  if (info.appliesTo === "function") {
    return subject === "loop" ? { message: `${name} belongs on a function or kernel, not on a loop, so it will not compile.` } : undefined;
  }
  const message = positionFault(known);
  if (subject === "loop" || (subject === "function" && info.alsoOnFunctions)) return message === undefined ? undefined : { message };
  return { message: `${name} must stand just before a for, while or do loop, so it will not compile here.` };
}

function incompatible({ release }: RuleContext, { info }: KnownAttribute, site: AttributeSite): Objection | undefined {
  const other = findAttribute(site.attributes, info.name === "loop_fuse_independent" ? "loop_fuse" : "disable_loop_pipelining");
  if (!other) return undefined;
  if (info.name === "loop_fuse_independent" || NEED_PIPELINING.has(info.name)) {
    return { message: `${info.name} cannot be combined with ${other.name}, so it will not compile. Remove one of the two.`, other };
  }
  if (info.name !== "max_interleaving" || (release ?? 0) >= 2024.2) return undefined;
  return {
    message: `Older compilers reject max_interleaving beside ${other.name}, which leaves it without effect. Remove it.`,
    other,
    severity: "warning",
  };
}

function repeated({ release }: RuleContext, { attribute, info }: KnownAttribute, site: AttributeSite): Objection | undefined {
  const isUnroll = ({ syntax, name }: Attribute): boolean => syntax === "pragma" && /^(no)?unroll$/.test(name);
  const other = info.pragma
    ? site.attributes.find((each) => each !== attribute && isUnroll(each))
    : findAttribute(site.attributes, info.name);
  if (info.pragma && other && (other.name !== "unroll" || site.attributes.indexOf(other) < site.attributes.indexOf(attribute)))
    return { message: "A loop can have only one #pragma unroll or nounroll, so it will not compile. Remove one of the two.", other };
  if (info.pragma) return undefined;
  if (!other || other === attribute || info.name === "ivdep" || site.subject !== "loop") return undefined;
  if (NEVER_REPEATED.test(info.name))
    return { message: `A loop can have ${info.name} only once, so it will not compile. Remove the repeat.`, other };
  const texts = [argumentsText(other), argumentsText(attribute)];
  if (ONCE_UNTIL_2025.test(info.name) && texts[0] !== undefined && texts[0] === texts[1] && (release ?? 0) < 2025) {
    const severity = release === undefined ? "warning" : undefined;
    return { message: `Compilers before 2025.0 reject a second ${info.name} on one loop. Remove the repeat.`, other, severity };
  }
  if (texts.includes(undefined) || texts[0] === texts[1]) return undefined;
  return { message: `${spelled(attribute)} contradicts ${spelled(other)}, so it will not compile. Remove one of the two.`, other };
}

/** The array as it was typed, since `a.rows` and `b.rows` have one name. */
function promiseOf(context: RuleContext, ivdep: Attribute): { array?: string; length: number } | undefined {
  if (argumentsText(ivdep) === undefined) return undefined;
  const array = ivdep.arguments.find((argument) => argument.kind === "variable");
  return { array: array && `${array.name} ${spelling(array.span, context)}`, length: integersOf(ivdep)[0] ?? Infinity };
}

function idleIvdep(context: RuleContext, { attribute, info }: KnownAttribute, site: AttributeSite): Objection | undefined {
  const own = info.name === "ivdep" ? promiseOf(context, attribute) : undefined;
  if (!own) return undefined;
  const [first, second] = attribute.arguments;
  if (attribute.arguments.length > 2) return undefined;
  if (second && first.kind === second.kind)
    return { message: "ivdep takes at most one safe length and one array, so it will not compile." };
  if (own.length <= 1) {
    return {
      message: `${spelled(attribute)} has no effect: a safe length below 2 promises nothing. Raise it, or remove it.`,
      severity: "warning",
    };
  }
  const ivdeps = site.attributes.filter((other) => findAttribute([other], "ivdep"));
  const other = ivdeps.find((candidate, at) => {
    const promise = promiseOf(context, candidate);
    if (!promise || (promise.array !== undefined && promise.array !== own.array) || promise.length < own.length) return false;
    return promise.length > own.length || promise.array !== own.array || at < ivdeps.indexOf(attribute);
  });
  return other && { message: `${spelled(attribute)} adds nothing to ${spelled(other)}. Remove it.`, other, severity: "warning" };
}

function* unsupportedValue(context: RuleContext, { attribute, info }: KnownAttribute): Generator<SiteFinding> {
  if ((info.name !== "max_interleaving" && info.name !== "max_reinvocation_delay") || !(integersOf(attribute)[0] > 1)) return;
  yield {
    at: attribute.span,
    // Older releases took any count of interleaved iterations.
    severity: info.name === "max_interleaving" && (context.release ?? Infinity) >= 2024.2 ? undefined : "warning",
    message: `Current compilers support ${info.name} only with ${info.name === "max_interleaving" ? "0 or 1" : "1"}, not ${spelled(attribute)}.`,
    fixes: info.argumentSuggestions.flatMap((value) => rewriting(context, attribute, `${info.name}(${value})`)),
    fixesDependOnValues: true,
  };
}

function* check(context: RuleContext, site: AttributeSite): Generator<SiteFinding> {
  for (const known of knownAttributes(site).filter(({ info }) => info.appliesTo !== "memory")) {
    const faults = known.info.namespace ? [] : [...argumentFaults(context, known)];
    const objection =
      misplaced(known, site) ??
      incompatible(context, known, site) ??
      repeated(context, known, site) ??
      (faults.length === 0 ? idleIvdep(context, known, site) : undefined);
    if (!objection) {
      yield* faults;
      yield* unsupportedValue(context, known);
      continue;
    }
    const { message, other, severity } = objection;
    const related = other ? [{ at: other.span, message: `${spelled(other)} is here` }] : [];
    const fixes = removal(context, known.attribute);
    yield { at: known.attribute.span, message, severity, related, fixes, fixesDependOnValues: !other, harmless: severity === "warning" };
  }
}

function* unreachableIntervals({ design }: RuleContext): Generator<Finding> {
  for (const [loop, { ii, cause, reason }] of design.timings) {
    const attribute = findAttribute(loop.attributes, "initiation_interval");
    const stated = statedInteger(loop.attributes, "initiation_interval", 1) ?? Infinity;
    if (!attribute || ii <= stated || (cause !== "dependence" && cause !== "pipe-calls")) continue;
    yield {
      at: attribute.span,
      severity: "info",
      message: `This loop is unlikely to reach II ${stated}; the estimates use II ${ii}. ${reason}.`,
    };
  }
}

export const loopAttribute = defineRule({
  id: "loop-attribute",
  severity: "error",
  stage: "static",
  summary: "A loop or kernel attribute has an illegal argument, place or combination.",
  why:
    "The compiler rejects arguments that are out of range, repeats that disagree, and attributes that tune the pipeline beside " +
    "`disable_loop_pipelining`. What only some releases reject, and an `ivdep` without effect, are warnings. " +
    "An `initiation_interval` that the loop is unlikely to reach gets a note.",
  bad: kernelExample("[[intel::disable_loop_pipelining, intel::initiation_interval(2)]]\nfor (int i = 0; i < 256; i++) data[i] = i;"),
  good: kernelExample("[[intel::initiation_interval(2)]]\nfor (int i = 0; i < 256; i++) data[i] = i;"),
  check: (context) => oncePerPlace([...checkSites(context, (site) => check(context, site)), ...unreachableIntervals(context)]),
});
