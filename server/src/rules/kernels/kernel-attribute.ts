import { findAttribute, integersOf } from "../../design/datapath/attributes";
import type { Attribute, AttributeSite } from "../../ir/attributes";
import { removal } from "../attributes/edits";
import { argumentFaults } from "../attributes/signature";
import {
  argumentsText,
  checkSites,
  type KnownAttribute,
  knownAttributes,
  positionFault,
  type SiteFinding,
  spelled,
} from "../attributes/sites";
import { defineRule, type RuleContext } from "../rule";

function misplaced(known: KnownAttribute, { subject }: AttributeSite): string | undefined {
  // `loop-attribute` reports one on a loop.
  if (subject === "function" || subject === "loop") return positionFault(known);
  return `${known.info.name} belongs on a function or kernel, so it will not compile here.`;
}

/** Undefined unless every size is known and legal. */
function sizesOf(attribute: Attribute | undefined): number[] | undefined {
  const sizes = integersOf(attribute);
  return attribute && sizes.length === attribute.arguments.length && sizes.length > 0 && sizes.every((size) => size > 0)
    ? sizes
    : undefined;
}

function* conflicts({ attributes }: AttributeSite): Generator<[Attribute, Attribute, string]> {
  const required = attributes.find(({ namespace, name }) => namespace === "sycl" && name === "reqd_work_group_size");
  const [largest, simd, dimensions] = ["max_work_group_size", "num_simd_work_items", "max_global_work_dim"].map((name) =>
    findAttribute(attributes, name),
  );
  const [sizes, bounds, width] = [required, largest, simd].map(sizesOf);
  for (const group of integersOf(dimensions)[0] === 0 ? [required, largest] : [])
    if (sizesOf(group)?.some((size) => size !== 1)) yield [group!, dimensions!, "a kernel without dimensions has one work-item"];
  // The last size is that of the fastest dimension in both.
  if (sizes && bounds?.length === 3 && sizes.some((size, at) => size > bounds[at + 3 - sizes.length]))
    yield [required!, largest!, "the required group is larger than the largest"];
  if (sizes && width && sizes[sizes.length - 1] % width[0] !== 0) yield [simd!, required!, "it must divide the last size of the group"];
}

function* check(context: RuleContext, site: AttributeSite): Generator<SiteFinding> {
  const all = knownAttributes(site).filter(
    ({ info }) => info.appliesTo === "function" || (info.alsoOnFunctions && site.subject === "function"),
  );
  for (const known of all) {
    const { attribute, info } = known;
    const fixes = removal(context, attribute);
    const fault = info.appliesTo === "function" ? misplaced(known, site) : undefined;
    if (fault) yield { at: attribute.span, message: fault, fixes };
    if (info.namespace === "sycl") yield* argumentFaults(context, known);
    const first = all.find((other) => other.info === info)!.attribute;
    const texts = [argumentsText(first), argumentsText(attribute)];
    if (site.subject !== "function" || texts.includes(undefined) || texts[0] === texts[1]) continue;
    const isRefused = info.namespace === "sycl" && [first, attribute].every((each) => sizesOf(each)?.length === 3);
    yield {
      at: attribute.span,
      severity: isRefused ? undefined : "warning",
      message: `${spelled(attribute)} contradicts ${spelled(first)}, so ${isRefused ? "it will not compile" : "the compiler ignores it"}. Remove one of the two.`,
      related: [{ at: first.span, message: `${spelled(first)} is here` }],
      fixes,
    };
  }
  for (const [attribute, other, reason] of site.subject === "function" ? conflicts(site) : []) {
    yield {
      at: attribute.span,
      message: `${spelled(attribute)} does not fit ${spelled(other)}, so it will not compile: ${reason}.`,
      related: [{ at: other.span, message: `${spelled(other)} is here` }],
      fixes: removal(context, attribute),
    };
  }
}

function example(width: number): string {
  return `int main() {
  sycl::queue q;
  int *data = sycl::malloc_shared<int>(64, q);
  q.parallel_for<class Clear>(
      sycl::nd_range<1>(64, 8),
      [=](sycl::nd_item<1> item) [[sycl::reqd_work_group_size(8), intel::num_simd_work_items(${width})]] {
        data[item.get_global_id(0)] = 0;
      }).wait();
}`;
}

export const kernelAttribute = defineRule({
  id: "kernel-attribute",
  severity: "error",
  stage: "static",
  summary: "A kernel attribute is in the wrong place, or contradicts another.",
  why:
    "A kernel attribute goes before a function, or after a lambda's parameters. After the parameters of `operator()` it would belong " +
    "to the function's type. The compiler also rejects work-group sizes that `max_work_group_size`, `max_global_work_dim` or " +
    "`num_simd_work_items` rule out. If an attribute is repeated with other arguments, the compiler usually keeps the first, and " +
    "PipeLens gives a warning.",
  bad: example(3),
  good: example(4),
  check: (context) => checkSites(context, (site) => check(context, site)),
});
