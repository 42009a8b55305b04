// Turns the slowest cycle of a loop's graph into an II, with its reason and its path.
import { sumOf } from "../../base/collections";
import { listed } from "../../base/english";
import { inLibrary, type Span } from "../../base/span";
import { FEEDBACK_CYCLES, type Operation, type Operations } from "../datapath/latency";
import type { Access, Storage } from "../datapath/model";
import { memberPath } from "../datapath/shape";
import type { Edge } from "./cycles";
import { pointerName, type GlobalDependence } from "./global-dependences";
import type { Carrier, Limit } from "./model";

/** What keeps a value from one iteration to a later one. */
type Holder =
  | { kind: "register"; storage: Storage; leaf: number }
  | { kind: "on-chip"; store: Access; load: Access; basis: Carrier["basis"] }
  | { kind: "global"; dependence: GlobalDependence };

/** Leads from a signal to one that it needs. */
export interface Need extends Edge {
  operation?: Operation;
  holder?: Holder;
}

/** Synthesis merges a long path of logic into about this share of its delay. */
const SHARE_AFTER_SYNTHESIS = 0.5;
/** Left to itself, the compiler minimises II ÷ fMAX: it lowers the clock to about this share before it raises the II for such a path. */
const SLOWED_CLOCK = 0.5;

function isNamed(holder: Holder): boolean {
  if (holder.kind === "global") return true;
  const { variable, span } = holder.kind === "register" ? holder.storage : holder.store.storage;
  return variable.storage !== "temporary" && !inLibrary(span);
}

/** Memory before registers, since that is what the user can change. */
function mainHolder(cycle: Need[]): number {
  const named = (kinds: Holder["kind"][]): number =>
    cycle.findIndex(({ holder, distance }) => holder && distance > 0 && kinds.includes(holder.kind) && isNamed(holder));
  return [named(["global"]), named(["on-chip"]), named(["register"])].find((at) => at >= 0) ?? -1;
}

function carrierOf(holder: Holder, distance: number): Carrier & { span: Span } {
  const { kind } = holder;
  if (kind === "register") {
    const { storage, leaf } = holder;
    return { kind, name: storage.name + memberPath(storage.type, leaf), distance, span: storage.span };
  }
  if (kind === "on-chip") {
    const { store, load, basis } = holder;
    return { kind, name: store.storage.name, distance, basis, load: load.span, store: store.span, span: store.span };
  }
  const { earlier, later, basis } = holder.dependence;
  const [store, other] = earlier.writes ? [earlier, later] : [later, earlier];
  const aliasOf = basis === "aliasing" ? pointerName(store) : undefined;
  return { kind, name: pointerName(other), distance, basis, aliasOf, load: other.span, store: store.span, span: store.span };
}

function subjectOf(carrier: Carrier | undefined): string {
  if (carrier?.aliasOf !== undefined) {
    return `${carrier.name} and ${carrier.aliasOf} may overlap without kernel_args_restrict, so each iteration waits for`;
  }
  return `${carrier?.name ?? "A value"}${carrier?.kind === "global" ? ", in global memory," : ""} is carried through`;
}

/** Logic is named only where there is nothing else. */
function listOperations(path: Operation[]): string {
  const counts = new Map<string, number>();
  const named = path.every(({ isLogic }) => isLogic) ? path : path.filter(({ isLogic }) => !isLogic);
  for (const { name } of named) counts.set(name, (counts.get(name) ?? 0) + 1);
  const phrases = [...counts].map(([name, count]) =>
    count === 1 ? `${/^(a|8)/.test(name) ? "an" : "a"} ${name}` : `${count} ${name.replace(/y$/, "ie")}s`,
  );
  return listed(named.length < path.length ? [...phrases, "some logic"] : phrases);
}

export function limitOfCycle(cycle: Need[], unroll: number, operations: Operations): Limit | undefined {
  const main = mainHolder(cycle);
  // In the order in which the named value meets them, wherever the search entered the cycle.
  const rotated = [...cycle.slice(main + 1), ...cycle.slice(0, main + 1)];
  let path = rotated.flatMap(({ operation }) => (operation && !operation.repeats ? [operation] : [])).reverse();
  if (path.length === 0) return undefined;
  // The terms of a sum are added up first, also across an unrolled body.
  const isSum = path.every((operation) => operation.isAddition && operation === path[0]);
  if (isSum && operations.accumulates(path[0])) return undefined;
  if (isSum) path = [path[0]];
  const isCombinational = path.every(({ isLogic, canBeLogic }) => isLogic || (canBeLogic && !operations.holdsClock));
  const blocks = isCombinational ? [] : path.filter(({ isLogic }) => !isLogic);
  const isReduction = isSum || (blocks.length === 0 && path.every(({ associative }) => associative));
  const rounds = isReduction ? 1 : unroll;
  const distance = sumOf(cycle, (need) => need.distance);

  const delay = rounds * sumOf(path, ({ isLogic, latency }) => (isLogic || isCombinational ? latency : 0));
  const logic =
    blocks.length === 0
      ? Math.floor(delay * SHARE_AFTER_SYNTHESIS * (operations.holdsClock ? 1 : SLOWED_CLOCK))
      : operations.cyclesOfLogic(delay / distance) * distance;
  // A store is the register that hands its value on.
  const inMemory = cycle.some(({ holder }) => holder && holder.kind !== "register") && blocks.some(({ name }) => name.endsWith("store"));
  const rest = logic + (inMemory || blocks.length === 0 ? 0 : FEEDBACK_CYCLES);
  const latency = rounds * sumOf(blocks, (operation) => operation.latency) + rest;
  const expected = rounds * sumOf(blocks, (operation) => operation.expected ?? operation.latency) + rest;

  const holder = cycle[main]?.holder;
  const { span, ...carrier } = holder ? carrierOf(holder, distance) : { span: undefined };
  const named = "kind" in carrier ? carrier : undefined;
  const confirmed = blocks.length > 0 && logic === 0 && blocks.every((operation) => operation.confirmed);
  // A distance was usually tuned to the real latency, so an estimate that just exceeds it costs nothing.
  const ii = confirmed ? Math.ceil(latency / distance) : Math.round(latency / distance);
  if (ii <= 1) {
    const slowsClock = isCombinational && (delay * SHARE_AFTER_SYNTHESIS) / distance > 2 * operations.logicPerCycle;
    return slowsClock
      ? { ii: 1, cause: "none", reason: `${subjectOf(named)} ${listOperations(path)} in one cycle, which may lower the clock` }
      : undefined;
  }
  const repeats = rounds > 1 ? `, ${rounds} times in the unrolled body` : "";
  const spread = distance > 1 ? ` over ${distance} iterations` : "";
  return {
    ii,
    expectedII: expected === latency ? undefined : Math.max(1, Math.round(expected / distance)),
    cause: "dependence",
    reason: `${subjectOf(named)} ${listOperations(path)}${repeats} (${latency} cycles${spread})`,
    causeSpan: span,
    estimated: !confirmed,
    carrier: named,
    path: path.map(({ name, latency: cycles }) => ({ operation: name, cycles: Math.round(100 * cycles) / 100 })),
  };
}
