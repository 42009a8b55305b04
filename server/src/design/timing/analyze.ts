import type { DirectiveComment } from "../../base/comment";
import type { Attribute } from "../../ir/attributes";
import type { Loop } from "../../ir/code";
import { findAttribute, integersOf, statedInteger, vendorName } from "../datapath/attributes";
import type { Datapath, Region } from "../datapath/model";
import type { Memory } from "../memory/model";
import type { Target } from "../target/target";
import { assumedBound, dependenceBound, exitBound, FULL_RATE, pipeBounds, pipeliningBound, portBounds, statedBound } from "./interval";
import type { BlockTiming, KernelTiming, Limit, LoopTiming } from "./model";
import { concurrencyOf, fusedLoops, interleavingOf, type Nest } from "./overlap";
import { arrivalTimes, findRecurrences } from "./recurrences";

interface TimedNest extends Nest {
  concurrency: number;
  /** How many levels below it are flattened into it. */
  coalescedLevels: number;
}

const UNROLLED: LoopTiming = {
  ii: 1,
  expectedII: 1,
  limits: [],
  latency: 0,
  expectedLatency: 0,
  stages: new Map(),
  loadStoreUnits: [],
  drains: false,
  cause: "none",
  reason: "It is fully unrolled",
  unroll: Infinity,
  entryCycles: 0,
  concurrency: Infinity,
  overlapsPrevious: false,
};

/** A coalesced nest is one loop, so these hold for all of it. */
const INHERITED = new Set(["initiation_interval", "ivdep", "speculated_iterations"]);

function slowest(bounds: readonly (Limit | undefined)[]): Limit {
  const stated = bounds.find((bound) => bound?.cause === "attribute");
  let worst = stated ?? FULL_RATE;
  for (const bound of bounds) if (bound && bound.ii > worst.ii && !(stated && bound.estimated)) worst = bound;
  return worst;
}

/** Speculated iterations are thrown away at each exit. An inner loop that no constant bounds starts a cycle late. */
function entryCyclesOf(region: Region, attributes: readonly Attribute[], ii: number, exitLatency: number): number {
  const speculated = statedInteger(attributes, "speculated_iterations", 0);
  const thrownAway = speculated === undefined ? exitLatency : speculated * ii;
  if (findAttribute(attributes, "max_reinvocation_delay")) return speculated === undefined ? 0 : thrownAway;
  return thrownAway + Number(region.depth > 1 && !region.bounded);
}

function blockTimingOf(region: Region, times: Int32Array): BlockTiming {
  const latency = times.reduce((most, time) => Math.max(most, time), 0);
  const stages = new Map(region.pipeCalls.map(({ call, signal }) => [call, times[signal.slot]]));
  return { latency, expectedLatency: latency, stages, loadStoreUnits: [] };
}

class LoopTimer {
  readonly timings = new Map<Loop, LoopTiming>();
  private readonly ports: Map<Loop, Limit>;

  constructor(
    memories: readonly Memory[],
    private readonly comments: readonly DirectiveComment[],
  ) {
    this.ports = portBounds(memories);
  }

  timeLoopsIn(region: Region, nest: TimedNest | undefined): void {
    const fused = new Set(fusedLoops(region));
    for (const child of region.children) {
      if (!child.loop) continue;
      if (child.unroll === Infinity) {
        this.timings.set(child.loop, UNROLLED);
        this.timeLoopsIn(child, undefined);
      } else {
        this.timeLoopsIn(child, this.time(child.loop, child, nest, fused.has(child)));
      }
    }
  }

  private time(loop: Loop, region: Region, outer: TimedNest | undefined, overlapsPrevious: boolean): TimedNest {
    const coalescedInto = outer && outer.coalescedLevels > 0 ? outer : undefined;
    const inherited = coalescedInto?.attributes.filter((attribute) => INHERITED.has(vendorName(attribute) ?? "")) ?? [];
    const attributes = [...region.attributes, ...inherited];
    const coalesce = findAttribute(attributes, "loop_coalesce");
    const coalescedLevels = Math.max(coalesce ? (integersOf(coalesce)[0] ?? Infinity) : 0, coalescedInto?.coalescedLevels ?? 0) - 1;

    const nest: Nest = { region, attributes, recurrences: findRecurrences(region, attributes) };
    const times = arrivalTimes(region);
    const exitLatency = region.exits.reduce((most, exit) => Math.max(most, exit.depth === region.depth ? times[exit.slot] : 0), 0);
    const bodyLatency = times.reduce((most, time) => Math.max(most, time), 0);
    const innermost = region.children.every((child) => child.unroll === Infinity);

    // Interleaving can hide a dependence, but none of the other bounds.
    const others = [
      statedBound(attributes),
      ...pipeBounds(region),
      this.ports.get(loop),
      exitBound(attributes, exitLatency),
      pipeliningBound(attributes, bodyLatency, innermost),
    ];
    const dependence = nest.recurrences.slowest && dependenceBound(nest.recurrences.slowest);
    const { ii, cause, reason, causeSpan } = assumedBound(loop, this.comments) ?? slowest([dependence, ...others]);
    const concurrency = coalescedLevels > 0 ? 1 : concurrencyOf(nest);
    const entryCycles = coalescedInto ? 0 : entryCyclesOf(region, attributes, ii, exitLatency);
    const limits = [dependence, ...others].flatMap((limit) => (limit && limit.ii > 1 ? [limit] : [])).sort((a, b) => b.ii - a.ii);
    const timing: LoopTiming = {
      ...blockTimingOf(region, times),
      limits,
      expectedII: ii,
      drains: !outer,
      ii,
      cause,
      reason,
      causeSpan,
      unroll: region.unroll,
      entryCycles,
      concurrency,
      overlapsPrevious,
    };

    if (cause === "dependence" && outer) {
      const shared = Math.max(slowest(others).ii, Math.ceil(ii / interleavingOf(region, outer, outer.concurrency)));
      if (shared < ii) {
        timing.interleavedIi = shared;
        timing.reason += `; iterations of the outer loop fill the gaps, so one costs ${shared} ${shared === 1 ? "cycle" : "cycles"}`;
      }
    }
    this.timings.set(loop, timing);
    return { ...nest, concurrency, coalescedLevels };
  }
}

export function analyzeTiming(
  { regions: [body] }: Datapath,
  memories: Memory[],
  _target: Target,
  comments: DirectiveComment[],
): { timings: Map<Loop, LoopTiming>; kernelTiming: KernelTiming } {
  const timer = new LoopTimer(memories, comments);
  timer.timeLoopsIn(body, undefined);
  return { timings: timer.timings, kernelTiming: blockTimingOf(body, arrivalTimes(body)) };
}
