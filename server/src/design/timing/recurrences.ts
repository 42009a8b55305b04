// The values that a loop feeds back to itself, and the II that the slowest of them allows.
import type { Attribute } from "../../ir/attributes";
import type { Operations } from "../datapath/latency";
import type { Region } from "../datapath/model";
import { limitOfCycle, type Need } from "./critical-path";
import { cyclicComponents, slowestCycle, type Graph } from "./cycles";
import type { GlobalDependence } from "./global-dependences";
import { memoryDependences } from "./memory-dependences";
import type { Limit } from "./model";

export interface Recurrences {
  /** One for each set of values that depend on each other. */
  limits: Limit[];
  /** For each value that is fed back through inner loops: those loops. */
  throughLoops: Region[][];
}

const NO_NEEDS: Need[] = [];

/** Its first nodes are a loop's signals, each of which needs its inputs. */
class Needs implements Graph<Need> {
  size: number;
  private readonly further = new Map<number, Need[]>();

  constructor(private readonly region: Region) {
    this.size = region.signals.length;
  }

  /** The nodes that need something of an earlier iteration, or of memory. Every cycle passes one. */
  get waiting(): Iterable<number> {
    return this.further.keys();
  }

  add(node: number, to: number, distance: number, holder?: Need["holder"]): void {
    const operation = this.region.signals[node]?.operation;
    const need = { to, latency: operation?.latency ?? 0, distance, operation, holder };
    const known = this.further.get(node);
    if (known) known.push(need);
    else this.further.set(node, [need]);
  }

  successor(node: number, nth: number): number | undefined {
    const { signals, depth } = this.region;
    const count = node < signals.length ? signals[node].inputs.length : 0;
    if (nth >= count) return this.further.get(node)?.[nth - count]?.to;
    const input = signals[node].inputs[nth];
    return input.depth === depth ? input.slot : node;
  }

  edgesOf(node: number): Need[] {
    const further = this.further.get(node) ?? NO_NEEDS;
    if (node >= this.region.signals.length) return further;
    const { inputs, operation } = this.region.signals[node];
    const own = inputs.filter((input) => input.depth === this.region.depth);
    return [...own.map(({ slot }) => ({ to: slot, latency: operation?.latency ?? 0, distance: 0, operation })), ...further];
  }
}

function needsOf(region: Region, attributes: readonly Attribute[], global: readonly GlobalDependence[]): Needs {
  const needs = new Needs(region);
  for (const { start, next, storage, leaf } of region.carried) {
    if (next !== start && next.depth >= region.depth) needs.add(start.slot, next.slot, 1, { kind: "register", storage, leaf });
  }
  for (const { stores, loads, distance, basis } of memoryDependences(region, attributes)) {
    if (loads.length === 0) continue;
    // One node between the stores and the loads keeps the edges linear in number.
    const hub = needs.size++;
    for (const store of stores) needs.add(hub, store.signal.slot, distance, { kind: "on-chip", store, load: loads[0], basis });
    for (const { signal } of loads) needs.add(signal.slot, hub, 0);
  }
  for (const dependence of global) {
    needs.add(dependence.later.signal.slot, dependence.earlier.signal.slot, dependence.distance, { kind: "global", dependence });
  }
  return needs;
}

export function findRecurrences(
  region: Region,
  attributes: readonly Attribute[],
  global: readonly GlobalDependence[],
  operations: Operations,
): Recurrences {
  const found: Recurrences = { limits: [], throughLoops: [] };
  const innerLoops = new Map(region.children.map((child) => [child.signal?.slot, child]));
  const needs = needsOf(region, attributes, global);
  for (const component of cyclicComponents(needs, needs.waiting)) {
    const loops = innerLoops.size === 0 ? [] : component.flatMap((node) => innerLoops.get(node) ?? []);
    if (loops.length > 0) found.throughLoops.push(loops);
    let total = 0;
    for (const node of component) total += region.signals[node]?.operation?.latency ?? 0;
    if (total <= operations.logicPerCycle && component.every((node) => region.signals[node]?.operation?.isLogic ?? true)) continue;
    const limit = limitOfCycle(slowestCycle(needs, component), region.unroll, operations);
    if (limit) found.limits.push(limit);
  }
  return found;
}
