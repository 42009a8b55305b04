// The load-store units of a loop: their styles, widths and latencies, and what they take of the bandwidth.
import { groupBy } from "../../base/collections";
import type { CallChain } from "../../ir/code";
import type { Operation } from "../datapath/latency";
import { factorOf, overCounters, powerOfTwoAtLeast, termsKey } from "../datapath/linear";
import type { GlobalAccess, Linear, Region } from "../datapath/model";
import { memoryLatencyOf } from "../target/memory";
import { loadStoreMemberName } from "../likeness/hidden";
import type { Target } from "../target/target";
import { varies } from "./addresses";
import type { GlobalDependence } from "./global-dependences";
import type { LoadStoreUnit } from "./model";

/** One word of the memory's bus. */
const BUS_WORD_BYTES = 64;
/** An access at an address from data keeps the memory busy for as long as a burst of this many bytes would. */
const RANDOM_ACCESS_BYTES = 512;
/** As in a run, a branch on data is taken half the time. */
const SHARE_IN_A_BRANCH = 0.5;
const POSTED_STORE_CYCLES = 2;
const PREFETCHED_CYCLES = 2;
const PIPELINED_CYCLES = 7;

/** Neighbours in memory that move together. */
interface Coalesced {
  accesses: GlobalAccess[];
  address: Linear;
  bytes: number;
}

function coalesce(accesses: readonly GlobalAccess[], ordered: ReadonlySet<GlobalAccess>): Coalesced[] {
  const singles = accesses.map((access): Coalesced => ({ accesses: [access], address: overCounters(access.address), bytes: access.bytes }));
  const families = groupBy(singles, ({ accesses: [access], address }) =>
    ordered.has(access) ? access : `${access.writes} ${termsKey(address.terms)}`,
  );
  const units: Coalesced[] = [];
  for (const family of families.values()) {
    let unit: Coalesced | undefined;
    for (const next of family.sort((a, b) => a.address.constant - b.address.constant)) {
      const offset = unit ? next.address.constant - unit.address.constant : 0;
      if (unit && offset <= unit.bytes) {
        unit.bytes = Math.max(unit.bytes, offset + next.bytes);
        unit.accesses.push(next.accesses[0]);
      } else units.push((unit = next));
    }
  }
  return units;
}

/** An address that is computed from counters alone is taken to move through memory in order. */
function patternOf(unit: Coalesced, region: Region): LoadStoreUnit["pattern"] {
  if (!varies(unit, region)) return "invariant";
  const moving = unit.address.terms.filter(({ signal }) => signal.depth >= region.depth);
  if (moving.some(({ signal }) => signal.dataDepth >= region.depth)) return "random";
  return moving.some(({ signal, factor }) => signal.notes?.strides || Math.abs(factor) > unit.bytes) ? "strided" : "contiguous";
}

function busBytesOf({ address, bytes }: Coalesced, pattern: LoadStoreUnit["pattern"], region: Region): number {
  if (pattern === "random") return Math.max(bytes, RANDOM_ACCESS_BYTES);
  if (pattern === "strided") return Math.max(bytes, Math.min(BUS_WORD_BYTES, Math.abs(factorOf(address, region.counter)) || Infinity));
  return pattern === "invariant" ? 0 : bytes;
}

/** The template arguments of the `lsu<...>` that the access goes through. */
function requestedStyle(via: CallChain | undefined): string | undefined {
  return via && /\blsu<(.*)>::(load|store)\b/.exec(loadStoreMemberName(via.callee) ?? "")?.[1];
}

function styleOf({ via, writes, point }: GlobalAccess, streams: boolean, target: Target): LoadStoreUnit["style"] {
  const requested = requestedStyle(via);
  if (requested === undefined) return streams && !writes && !point.branch && target.device.prefetches ? "prefetching" : "burst-coalesced";
  if (/prefetch<(true|1)>/.test(requested)) return "prefetching";
  return /burst_coalesce<(true|1)>/.test(requested) ? "burst-coalesced" : "pipelined";
}

/** Also gives each access's signal its operation. */
export function planLoadStoreUnits(region: Region, dependences: readonly GlobalDependence[], target: Target): LoadStoreUnit[] {
  const ordered = new Set(dependences.flatMap(({ earlier, later, isOneWord }) => (isOneWord ? [] : [earlier, later])));
  const memory = memoryLatencyOf(target);
  const copies = region.unroll === Infinity ? 1 : region.unroll;
  return coalesce(region.globalAccesses, ordered).map((unit) => {
    const { accesses, address, bytes } = unit;
    const [first] = accesses;
    const direction = first.writes ? "store" : "load";
    const pattern = patternOf(unit, region);
    const waits = ordered.has(first);
    const style = styleOf(first, pattern === "contiguous" && !waits, target);
    const isPosted = first.writes && !waits;
    const burstLatency = isPosted ? POSTED_STORE_CYCLES : memory[direction].scheduled;
    const latency = { "burst-coalesced": burstLatency, prefetching: PREFETCHED_CYCLES, pipelined: PIPELINED_CYCLES }[style];
    const share = accesses.every(({ point }) => point.branch) ? SHARE_IN_A_BRANCH : 1;
    const expected = isPosted ? POSTED_STORE_CYCLES : memory[direction].real * (waits ? share : 1);
    const operation: Operation = { name: `global ${direction}`, latency, expected };
    // The compiler moves an access out of a loop that neither changes its address nor may touch its word.
    const isHoisted = pattern === "invariant" && !waits && region.depth > 0;
    if (!isHoisted) for (const { signal } of accesses) signal.operation = operation;

    const width = powerOfTwoAtLeast(bytes * (pattern === "contiguous" && !waits ? copies : 1));
    const isAligned =
      accesses.length === 1 ||
      address.terms.every(({ signal, factor }) => signal === first.base || factor % powerOfTwoAtLeast(bytes) === 0);
    const isCached =
      /cache<[1-9]/.test(requestedStyle(first.via) ?? "") || (pattern === "random" && !first.writes && !region.writes.has(first.resource));
    const modifiers: LoadStoreUnit["modifiers"] = [];
    if (style === "burst-coalesced" && isCached) modifiers.push("cached");
    if (style === "burst-coalesced" && first.writes && waits) modifiers.push("write-acknowledge");
    if (style === "burst-coalesced" && !isAligned) modifiers.push("non-aligned");
    const busBytes = share * copies * busBytesOf(unit, pattern, region);
    return { span: first.span, direction, style, modifiers, bits: 8 * width, latency, pattern, busBytes };
  });
}
