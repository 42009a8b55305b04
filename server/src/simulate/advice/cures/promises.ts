// The cures that are promises to the compiler: `kernel_args_restrict` and `ivdep`. A run checks each before it is offered.
import { withCommas } from "../../../base/english";
import { codeOf, isIdentifier, spelling } from "../../../base/source-text";
import { isSameSpan, type Span } from "../../../base/span";
import { setKernelAttribute, setLoopAttribute } from "../../../design/attribute-edits";
import { integersOf, vendorName } from "../../../design/datapath/attributes";
import type { Design, Kernel } from "../../../design/model";
import type { Expression, Loop, Place, Statement, Variable } from "../../../ir/code";
import { childrenOf, expressionsInPlace, forEachExpression, forEachStatement, rootOf, targetOf } from "../../../ir/walk";
import type { Change, Cure, CureContext, Probe, SlowLoop } from "./model";
import { FARTHEST, watchDependences, watchOverlaps } from "./probes";

const PART = " (in the part of it that was checked)";

function counterpartsOf(copy: Design, kernels: Kernel[]): Kernel[] {
  const names = new Set(kernels.map(({ name }) => name));
  return copy.kernels.filter(({ name }) => names.has(name));
}

/** How far the run bears out that the pointers of these kernels do not overlap. Undefined if they do. */
function checkApart(kernels: Kernel[], probe: Probe): string | undefined {
  const observe = (withOffsets: boolean): ReturnType<Probe> =>
    probe((copy) => {
      const counters = counterpartsOf(copy, kernels).map((kernel) => watchOverlaps(copy, kernel, withOffsets));
      return counters.every((each) => each !== undefined) ? counters.flat() : undefined;
    });
  const exact = observe(true);
  const seen = exact ?? observe(false);
  if (!seen || seen.counts.some((count) => count > 0)) return undefined;
  return exact
    ? `In this run they do not${exact.isPartial ? PART : ""}.`
    : "In this run they start at different addresses; their indices are unknown.";
}

export function restrictCure({ kernel, loop, timing }: SlowLoop, { design, sources }: CureContext): Cure[] {
  const carrier = timing.limits.find((limit) => limit.carrier?.basis === "aliasing")?.carrier;
  const edit = carrier && kernel.definition.kind !== "task" && setKernelAttribute(kernel.definition, "kernel_args_restrict", sources);
  if (!edit) return [];
  const change = (evidence: string): Change => ({
    what: "`[[intel::kernel_args_restrict]]`",
    advice:
      `The compiler must assume that ${carrier.name} and ${carrier.aliasOf ?? "another argument"} overlap. You must promise that no ` +
      `two pointers or accessors of the kernel reach the same memory, on any input. ${evidence}`,
    edits: [edit],
  });
  // The edit reaches every instance of a template.
  const instances = design.kernels.filter(({ definition }) => isSameSpan(definition.bodySpan, kernel.definition.bodySpan));
  const vet = (probe: Probe): Change | undefined => {
    const evidence = checkApart(instances, probe);
    return evidence === undefined ? undefined : change(evidence);
  };
  return [{ kind: "restrict", kernel, at: loop.head, changes: [change("")], vet }];
}

/** The copies of a loop in a kernel, by their positions, which an attribute does not change. */
function positionsOf(loop: Loop, kernel: Kernel): number[] {
  return [...kernel.flat.loops.keys()].flatMap((each, index) => (isSameSpan(each.head, loop.head) ? [index] : []));
}

/** Whether the access at `span` has an index that the loop takes from a pipe or from memory. */
function hasIndexFromData(loop: Loop, span: Span | undefined): boolean {
  const fromData = new Set<Variable>();
  const isData = (expression: Expression): boolean => {
    if (expression.kind !== "load") return childrenOf(expression).some(isData);
    const root = rootOf(expression.place);
    if (root.kind === "deref") return root.pointer.kind !== "load" || isData(root.pointer);
    return (
      fromData.has(root.variable) ||
      expressionsInPlace(expression.place).some((index) => (root.variable.constant ? isData(index) : index.kind !== "constant"))
    );
  };
  const statements: Statement[] = [];
  forEachStatement([loop], (statement) => statements.push(statement));
  for (let known = -1; known < fromData.size;) {
    known = fromData.size;
    for (const statement of statements) {
      if (statement.kind === "pipe" && statement.result) fromData.add(statement.result);
      if ((statement.kind !== "declare" && statement.kind !== "assign") || !statement.value || !isData(statement.value)) continue;
      const target = statement.kind === "declare" ? statement : rootOf(statement.target);
      if (target.kind !== "deref") fromData.add(target.variable);
    }
  }
  const places: Place[] = statements.flatMap((statement) => targetOf(statement) ?? []);
  for (const statement of statements) forEachExpression(statement, (part) => part.kind === "load" && places.push(part.place));
  const own = places.filter((place) => span && isSameSpan(place.span, span));
  return (own.length > 0 ? own : places).some((place) => expressionsInPlace(place).some(isData));
}

export function ivdepCure({ kernel, loop, timing }: SlowLoop, { design, sources }: CureContext): Cure[] {
  const carrier = timing.limits.find((limit) => limit.carrier?.basis === "unpredictable")?.carrier;
  if (!carrier) return [];
  const isNamed =
    carrier.kind === "on-chip" &&
    isIdentifier(carrier.name) &&
    new RegExp(`\\b${carrier.name}\\s*\\[`).test(codeOf(spelling(loop.span, sources)));
  const array = isNamed ? carrier.name : undefined;
  const old = loop.attributes.find(
    (attribute) => vendorName(attribute) === "ivdep" && attribute.arguments.find((item) => item.kind === "variable")?.name === array,
  );
  const change = (distance: number | undefined, evidence: string): Change | undefined => {
    const items = [array, distance].filter((item) => item !== undefined).join(", ");
    const text = items ? `ivdep(${items})` : "ivdep";
    const edit = setLoopAttribute(loop, text, old, sources);
    const within =
      distance === undefined ? "an earlier one" : distance === 2 ? "the one before it" : `one of the ${withCommas(distance - 1)} before it`;
    const advice = `You must promise that no iteration loads an element of ${array ?? "any array"} that ${within} has stored, on any input. ${evidence}`;
    return edit && { what: `\`[[intel::${text}]]\``, advice, edits: [edit] };
  };
  const instances = design.kernels.filter((each) => positionsOf(loop, each).length > 0);
  const vet = (probe: Probe): Change | undefined => {
    const copies = instances.flatMap((each) => positionsOf(loop, each).map((position) => ({ name: each.name, position })));
    const seen = probe((copy) => {
      const loopsOf = new Map(copy.kernels.map((each) => [each.name, { own: each, loops: [...each.flat.loops.keys()] }]));
      const counters = copies.map(({ name, position }) =>
        watchDependences(copy, loopsOf.get(name)!.own, loopsOf.get(name)!.loops[position], array),
      );
      return counters.every((each) => each !== undefined) ? counters : undefined;
    });
    if (!seen || (array === undefined && checkApart(instances, probe) === undefined)) return undefined;
    const distance = FARTHEST - Math.max(...seen.counts);
    const part = seen.isPartial ? PART : "";
    if (distance === FARTHEST) return change(undefined, `In this run none does${part}.`);
    // Where data chooses the addresses and they do meet, their distance is an accident of this input.
    if (distance <= (integersOf(old)[0] ?? 1) || hasIndexFromData(loop, carrier.load ?? carrier.store)) return undefined;
    return change(distance, `In this run the nearest are ${withCommas(distance)} iterations apart${part}.`);
  };
  const hoped = change(undefined, "");
  return hoped ? [{ kind: "ivdep", kernel, at: loop.head, changes: [hoped], vet }] : [];
}
