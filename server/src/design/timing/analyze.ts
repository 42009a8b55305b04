import { maxBy } from "../../base/collections";
import type { DirectiveComment } from "../../base/comment";
import { NOWHERE } from "../../base/span";
import type { Attribute } from "../../ir/attributes";
import type { Loop } from "../../ir/code";
import type { KernelDefinition } from "../../ir/program";
import { findAttribute, integersOf, statedInteger, vendorName } from "../datapath/attributes";
import type { Operations } from "../datapath/latency";
import type { Datapath, Region } from "../datapath/model";
import type { Memory } from "../memory/model";
import { globalDependences, type GlobalDependence } from "./global-dependences";
import { assumedBound, exitBound, FULL_RATE, pipeBounds, pipeliningBound, portBounds, statedBound } from "./interval";
import { planLoadStoreUnits } from "./load-store-units";
import type { BlockTiming, KernelTiming, Limit, LoopTiming } from "./model";
import { concurrencyOf, fusedLoops, interleavingOf, mustDrain, whyNotPipelined, type Nest } from "./overlap";
import { findRecurrences } from "./recurrences";
import { stagesOf, type Stages } from "./stages";

interface TimedNest extends Nest {
  concurrency: number;
  isPipelined: boolean;
  /** How many levels below it are flattened into it. */
  coalescedLevels: number;
}

export const UNROLLED: LoopTiming = {
  ...FULL_RATE,
  reason: "It is fully unrolled",
  expectedII: 1,
  limits: [],
  latency: 0,
  expectedLatency: 0,
  stages: new Map(),
  loadStoreUnits: [],
  unroll: Infinity,
  entryCycles: 0,
  concurrency: Infinity,
  overlapsPrevious: false,
  drains: false,
};

/** A coalesced nest is one loop, so these hold for all of it. */
const INHERITED = new Set(["initiation_interval", "ivdep", "speculated_iterations"]);

/** Work-items do not depend on each other. */
const WORK_ITEMS: Attribute = {
  syntax: "standard",
  namespace: "intel",
  name: "ivdep",
  arguments: [],
  span: NOWHERE,
  nameSpan: NOWHERE,
  listSpan: NOWHERE,
};

function slowest(limits: readonly Limit[]): Limit {
  const stated = limits.find((limit) => limit.cause === "attribute");
  let worst = stated ?? limits.find((limit) => limit.cause === "none") ?? FULL_RATE;
  for (const limit of limits) if (limit.ii > worst.ii && !(stated && limit.estimated)) worst = limit;
  return worst;
}

function expectedOf(limits: readonly Limit[]): number {
  return slowest(limits.map((limit) => ({ ...limit, ii: limit.expectedII ?? limit.ii }))).ii;
}

/** Speculated iterations are thrown away at each exit. An inner loop that no constant bounds starts a cycle late. */
function entryCyclesOf(region: Region, attributes: readonly Attribute[], ii: number, exitLatency: number): number {
  const speculated = statedInteger(attributes, "speculated_iterations", 0);
  const thrownAway = speculated === undefined ? exitLatency : speculated * ii;
  if (findAttribute(attributes, "max_reinvocation_delay")) return speculated === undefined ? 0 : thrownAway;
  return thrownAway + Number(region.depth > 1 && !region.bounded);
}

interface Block {
  timing: BlockTiming;
  scheduled: Stages;
  expected: Stages;
}

function timeBlock(region: Region, dependences: readonly GlobalDependence[], operations: Operations): Block {
  const { target } = operations;
  const loadStoreUnits = planLoadStoreUnits(region, dependences, target);
  const scheduled = stagesOf(region, operations, "scheduled");
  const expected = loadStoreUnits.length > 0 ? stagesOf(region, operations, "expected") : scheduled;
  const control = region.loop ? target.device.loopControl : 0;
  const timing = { latency: scheduled.depth + control, expectedLatency: expected.depth + control, stages: expected.calls, loadStoreUnits };
  return { timing, scheduled, expected };
}

class LoopTimer {
  readonly timings = new Map<Loop, LoopTiming>();
  private readonly ports: Map<Loop, Limit>;

  constructor(
    private readonly operations: Operations,
    private readonly isRange: boolean,
    memories: readonly Memory[],
    private readonly comments: readonly DirectiveComment[],
  ) {
    this.ports = portBounds(memories);
  }

  timeLoopsIn(region: Region, nest: TimedNest | undefined): void {
    const fused = new Set(fusedLoops(region));
    region.children.forEach((child, at) => {
      if (!child.loop) return;
      if (child.unroll === Infinity) {
        this.timings.set(child.loop, UNROLLED);
        return this.timeLoopsIn(child, undefined);
      }
      const drains =
        !fused.has(region.children[at + 1]) && (nest ? !nest.isPipelined || mustDrain(child, nest, nest.concurrency) : region.depth === 0);
      this.timeLoopsIn(child, this.time(child.loop, child, nest, { overlapsPrevious: fused.has(child), drains }));
    });
  }

  private time(
    loop: Loop,
    region: Region,
    outer: TimedNest | undefined,
    order: Pick<LoopTiming, "overlapsPrevious" | "drains">,
  ): TimedNest {
    const coalescedInto = outer && outer.coalescedLevels > 0 ? outer : undefined;
    const inherited = coalescedInto?.attributes.filter((attribute) => INHERITED.has(vendorName(attribute) ?? "")) ?? [];
    const attributes = [...region.attributes, ...inherited, ...(this.isRange && region.depth === 1 ? [WORK_ITEMS] : [])];
    const coalesce = findAttribute(attributes, "loop_coalesce");
    const coalescedLevels = Math.max(coalesce ? (integersOf(coalesce)[0] ?? Infinity) : 0, coalescedInto?.coalescedLevels ?? 0) - 1;

    const dependences = globalDependences(region, attributes);
    const block = timeBlock(region, dependences, this.operations);
    const nest: Nest = { region, attributes, recurrences: findRecurrences(region, attributes, dependences, this.operations) };
    const innermost = region.children.every((child) => child.unroll === Infinity);
    const serial = pipeliningBound(
      attributes,
      block.scheduled.depth,
      block.expected.depth,
      innermost,
      this.isRange ? undefined : whyNotPipelined(region),
    );

    // Interleaving can hide a dependence, but none of the other bounds.
    const exit = exitBound(attributes, block.scheduled.exit, block.expected.exit);
    const others = [statedBound(attributes), ...pipeBounds(region), this.ports.get(loop), exit, serial].filter(
      (limit) => limit !== undefined,
    );
    const assumed = assumedBound(loop, this.comments);
    const limits = assumed ? [assumed] : [...nest.recurrences.limits, ...others];
    const { ii, cause, reason, causeSpan, path } = assumed ?? slowest(limits);
    const expectedII = expectedOf(limits);
    const isPipelined = innermost || !serial;
    const concurrency = coalescedLevels > 0 || !isPipelined ? 1 : concurrencyOf(nest);
    const timing: LoopTiming = {
      ...block.timing,
      ...order,
      ...{ ii, expectedII, cause, reason, causeSpan, path, concurrency },
      limits: limits.filter((limit) => limit.ii > 1).sort((a, b) => b.ii - a.ii),
      unroll: region.unroll,
      entryCycles: coalescedInto ? 0 : entryCyclesOf(region, attributes, expectedII, block.expected.exit),
    };

    if (cause === "dependence" && outer) {
      const interleaving = this.isRange && !region.communicates ? Infinity : interleavingOf(region, outer, outer.concurrency);
      const shared = Math.max(expectedOf(others), Math.ceil(expectedII / interleaving));
      if (shared < expectedII) {
        timing.interleavedIi = shared;
        const filler = this.isRange ? "other work-items" : "iterations of the outer loop";
        timing.reason += `; ${filler} fill the gaps, so one costs ${shared} ${shared === 1 ? "cycle" : "cycles"}`;
      }
    }
    this.timings.set(loop, timing);
    return { ...nest, concurrency, isPipelined, coalescedLevels };
  }
}

/** Launches of a pipelined kernel follow each other like the iterations of a loop. */
function launchIntervalOf({ pipelinedInterval }: KernelDefinition, body: Region): number | undefined {
  if (pipelinedInterval === undefined || pipelinedInterval === 0) return undefined;
  return Math.max(pipelinedInterval, maxBy([FULL_RATE, ...pipeBounds(body)], ({ ii }) => ii).ii);
}

export function analyzeTiming(
  definition: KernelDefinition,
  { regions: [body], operations }: Datapath,
  memories: Memory[],
  comments: DirectiveComment[],
): { timings: Map<Loop, LoopTiming>; kernelTiming: KernelTiming } {
  const timer = new LoopTimer(operations, definition.kind === "nd-range", memories, comments);
  timer.timeLoopsIn(body, undefined);
  const kernelTiming: KernelTiming = { ...timeBlock(body, [], operations).timing, launchInterval: launchIntervalOf(definition, body) };
  const lastLoop = body.children.at(-1)?.loop;
  const last = lastLoop && timer.timings.get(lastLoop);
  // The next launch follows the last iteration into the pipeline, which is emptied only after the last launch.
  if (kernelTiming.launchInterval !== undefined && last?.drains) {
    last.drains = false;
    kernelTiming.expectedLatency += Math.max(0, last.expectedLatency - last.expectedII);
  }
  return { timings: timer.timings, kernelTiming };
}
