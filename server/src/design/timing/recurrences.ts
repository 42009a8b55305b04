// The values that a loop feeds back to itself, and the II that the slowest of them allows.
import { listed } from "../../base/english";
import { inLibrary, type Span } from "../../base/span";
import type { Attribute } from "../../ir/attributes";
import { FEEDBACK_CYCLES, OPERATIONS, type Operation } from "../datapath/latency";
import type { Region, Storage } from "../datapath/model";
import { memberPath } from "../datapath/shape";
import { cyclicComponents, slowestCycle, type Edge, type Graph } from "./cycles";
import { memoryDependences, safeLength } from "./memory-dependences";

/** Leads from a signal to one that it needs. */
interface Need extends Edge {
  operation?: Operation;
  /** What holds the value from one iteration to a later one: without a storage, global memory. */
  holder?: { storage?: Storage; leaf?: number; span: Span };
}

export interface Recurrence {
  ii: number;
  /** It rests only on latencies that the vendor has published, and on no guess about addresses. */
  confirmed: boolean;
  reason: string;
  span?: Span;
}

export interface Recurrences {
  slowest?: Recurrence;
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

  add(node: number, need: Need): void {
    const known = this.further.get(node);
    if (known) known.push(need);
    else this.further.set(node, [need]);
  }

  addNode(needs: Need[]): number {
    this.further.set(this.size, needs);
    return this.size++;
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

function needsOf(region: Region, attributes: readonly Attribute[]): Needs {
  const needs = new Needs(region);
  for (const { start, next, storage, leaf } of region.carried) {
    if (next === start || next.depth < region.depth) continue;
    needs.add(start.slot, { to: next.slot, latency: 0, distance: 1, holder: { storage, leaf, span: storage.span } });
  }
  for (const { storage, stores, loads, distance } of memoryDependences(region, attributes)) {
    // One node between the stores and the loads keeps the edges linear in number.
    const hub = needs.addNode(stores.map(({ signal, span }) => ({ to: signal.slot, latency: 0, distance, holder: { storage, span } })));
    for (const { signal } of loads) {
      needs.add(signal.slot, { to: hub, latency: signal.operation?.latency ?? 0, distance: 0, operation: signal.operation });
    }
  }
  if (safeLength(attributes, undefined, []) > 1) return needs;
  for (const { loads, store, span } of region.outsideWords.values()) {
    if (store) for (const { slot } of loads) needs.add(slot, { to: store.slot, latency: 0, distance: 1, holder: { span } });
  }
  return needs;
}

function listOperations(operations: Operation[]): string {
  const counts = new Map<string, number>();
  for (const { name } of operations) counts.set(name, (counts.get(name) ?? 0) + 1);
  const phrases = [...counts].map(([name, count]) => (count === 1 ? `a ${name}` : `${count} ${name.replace(/y$/, "ie")}s`));
  return listed(phrases);
}

function nameOf(holder: Need["holder"]): string {
  if (!holder?.storage) return holder ? "A value in global memory" : "A value";
  return holder.storage.name + (holder.leaf === undefined ? "" : memberPath(holder.storage.type, holder.leaf));
}

function hasNamedHolder({ holder }: Need): boolean {
  return holder !== undefined && (!holder.storage || (holder.storage.variable.storage !== "temporary" && !inLibrary(holder.storage.span)));
}

function describe(cycle: Need[], unroll: number): Recurrence | undefined {
  const named = cycle.findIndex(hasNamedHolder);
  const holder = cycle[named]?.holder;
  // In the order in which the named value meets them, wherever the search entered the cycle.
  let operations = [...cycle.slice(named), ...cycle.slice(0, named)].flatMap(({ operation }) => operation ?? []).reverse();
  if (operations.length === 0) return undefined;
  // The terms of a sum are added up first, also across an unrolled body. A DSP block accumulates floats in one cycle.
  const isSum = operations.every((operation) => operation.isAddition && operation === operations[0]);
  if (isSum && operations[0] === OPERATIONS.floatAdd) return undefined;
  if (isSum) operations = [operations[0]];
  const rounds = isSum ? 1 : unroll;
  const latency = rounds * operations.reduce((sum, operation) => sum + operation.latency, 0) + FEEDBACK_CYCLES;
  const distance = cycle.reduce((sum, need) => sum + need.distance, 0);

  const inMemory = cycle.some((need) => need.holder && need.holder.leaf === undefined);
  const repeats = rounds > 1 ? `, ${rounds} times in the unrolled body` : "";
  const spread = distance > 1 ? ` over ${distance} iterations` : "";
  const confirmed = !inMemory && operations.every((operation) => operation.confirmed);
  return {
    // A distance was usually tuned to the real latency, so an estimate that just exceeds it costs nothing.
    ii: confirmed ? Math.ceil(latency / distance) : Math.round(latency / distance),
    confirmed,
    reason: `${nameOf(holder)} is carried through ${listOperations(operations)}${repeats} (${latency} cycles${spread})`,
    span: holder?.span,
  };
}

export function findRecurrences(region: Region, attributes: readonly Attribute[]): Recurrences {
  const found: Recurrences = { throughLoops: [] };
  const innerLoops = new Map(region.children.map((child) => [child.signal?.slot, child]));
  // Only a cycle through one of these takes time.
  const slow = region.signals.filter(({ operation, slot }) => operation || innerLoops.has(slot)).map(({ slot }) => slot);
  if (slow.length === 0) return found;
  const needs = needsOf(region, attributes);
  for (const component of cyclicComponents(needs, slow)) {
    const loops = component.flatMap((node) => innerLoops.get(node) ?? []);
    if (loops.length > 0) found.throughLoops.push(loops);
    if (!component.some((node) => region.signals[node]?.operation)) continue;
    const recurrence = describe(slowestCycle(needs, component), region.unroll);
    if (recurrence && recurrence.ii > (found.slowest?.ii ?? 1)) found.slowest = recurrence;
  }
  return found;
}

/** The cycles from the start of an iteration until each of its signals is known, by slot. */
export function arrivalTimes(region: Region): Int32Array {
  const times = new Int32Array(region.signals.length);
  if (!region.signals.some((signal) => signal.operation)) return times;
  for (const { slot, inputs, operation } of region.signals) {
    for (const input of inputs) if (input.depth === region.depth) times[slot] = Math.max(times[slot], times[input.slot]);
    times[slot] += operation?.latency ?? 0;
  }
  return times;
}
