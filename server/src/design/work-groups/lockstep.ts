// Makes a kernel with barriers run as hardware does: every item of a group reaches a barrier before any goes on.
// The kernel has been timed as it was written, so each new loop takes its timing from the loop that it was cut from.
import { groupBy } from "../../base/collections";
import type { Expression, Loop, Place, Statement, Variable } from "../../ir/code";
import * as fold from "../../ir/fold";
import type { KernelDefinition } from "../../ir/program";
import { bodiesOf, forEachStatement } from "../../ir/walk";
import { withInventory } from "../flatten/inventory";
import { declaredBy, usageOf } from "../flatten/usage";
import type { FlatKernel } from "../model";
import { UNROLLED } from "../timing/analyze";
import type { LoopTiming } from "../timing/model";
import { holdsBarrier, type Phase, PhaseSplitter } from "./phases";
import { keepPrivateState } from "./private-state";

/** The product of the numbers in a `range`. */
function sizeOfRange(place: Place): Expression {
  const { type, span } = place;
  if (type.kind === "record") return sizeOfRange(fold.field(place, 0, span));
  if (type.kind !== "array") return fold.load(place);
  const sizes = Array.from({ length: type.length }, (_, at) =>
    fold.load(fold.element(place, fold.constant(BigInt(at), type.element), span)),
  );
  return sizes.reduce((product, size) => fold.arithmetic("*", product, size));
}

/** Takes out the allocations of `group_local_memory`, so that one serves all items. */
function takeGroupMemory(body: Statement[]): Statement[] {
  const isGroups = (statement: Statement): boolean => statement.kind === "allocate" && statement.space === "buffer";
  const lists = [body];
  forEachStatement(body, (statement) => lists.push(...bodiesOf(statement)));
  return lists.flatMap((list) => list.filter(isGroups).flatMap((statement) => list.splice(list.indexOf(statement), 1)));
}

function takesTime({ work, steers }: Phase): boolean {
  let isBusy = !steers;
  forEachStatement(work, ({ kind }) => (isBusy ||= kind === "pipe" || kind === "loop"));
  return isBusy;
}

/** Several groups are in flight, so the phases overlap, and the slowest sets the pace. */
function retime({ phases, rounds }: PhaseSplitter, timings: Map<Loop, LoopTiming>): void {
  const phasesOf = groupBy(phases.filter(takesTime), ({ source }) => source);
  for (const { loop } of phases) timings.set(loop, UNROLLED);
  for (const [round, source] of rounds) {
    const timing = timings.get(source)!;
    const { latency, expectedLatency, drains, stages } = timing;
    timings.delete(source);
    timings.set(round, { ...UNROLLED, reason: "Its phases overlap", unroll: 1, latency, expectedLatency, drains, stages });
    phasesOf.get(source)?.forEach(({ loop }, at) => {
      // The first is the one that the user sees.
      if (at === 0) Object.assign(loop, { head: source.head, span: source.span, via: source.via });
      const loadStoreUnits = at === 0 ? timing.loadStoreUnits : [];
      timings.set(loop, { ...timing, loadStoreUnits, entryCycles: 0, drains: false, overlapsPrevious: false });
    });
  }
}

/** The loop of the prelude's `__run_nd_range`, whose third parameter is the range of a group. */
export interface ItemLoop {
  items: Loop;
  counter: Place;
  count: Expression;
}

/** Absent if the kernel has no barrier to run. */
export function itemLoopWithBarriers({ entry }: KernelDefinition, { body }: FlatKernel): ItemLoop | undefined {
  const items = entry.name.includes("__run_nd_range") ? body.find(holdsBarrier) : undefined;
  if (items?.kind !== "loop" || items.condition.kind !== "compare" || items.condition.left.kind !== "load") return undefined;
  return { items, counter: items.condition.left.place, count: items.condition.right };
}

/** Uses up the flat kernel, and changes the timings. */
export function inLockstep(
  { parameters, body, locals }: FlatKernel,
  { items, counter, count }: ItemLoop,
  timings: Map<Loop, LoopTiming>,
): FlatKernel {
  const at = body.indexOf(items);
  const before = [...body.slice(0, at), ...takeGroupMemory(items.body)];
  const shared = new Set<Variable | undefined>();
  forEachStatement(before, (statement) => shared.add(declaredBy(statement)));
  const { exposed } = usageOf(body);
  const groupSize = sizeOfRange(fold.variablePlace(parameters[2], items.span));
  const splitter = new PhaseSplitter(items, counter, count, groupSize);
  const groups = splitter.split();
  const own = locals.filter((local) => !shared.has(local));
  keepPrivateState(splitter, own, exposed);
  splitter.admitItems();
  retime(splitter, timings);
  return withInventory({ parameters, body: [...before, ...splitter.setup, groups, ...body.slice(at + 1)] });
}
