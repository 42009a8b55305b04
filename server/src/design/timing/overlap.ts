// Which loops hardware runs at the same time: inner loops on different outer iterations, and neighbours that are fused.
import type { Attribute } from "../../ir/attributes";
import type { CallChain } from "../../ir/code";
import { findAttribute, statedInteger } from "../datapath/attributes";
import { ALIASED_MEMORY } from "../datapath/global-memory";
import { constantOf, factorOf, formKey, overCounters } from "../datapath/linear";
import type { Region, Resource, Signal, Storage } from "../datapath/model";
import { concurrencyLimit, privateCopiesOf } from "../memory/private-copies";
import { outlivesIteration, safeLength } from "./memory-dependences";
import type { Recurrences } from "./recurrences";

/** What is known of an enclosing loop when its inner loops are timed. */
export interface Nest {
  region: Region;
  attributes: readonly Attribute[];
  recurrences: Recurrences;
}

const MOST_FUSED = 16;
const MOST_SIGNALS_SEARCHED = 2000;

function asStorage(resource: Resource): Storage | undefined {
  return "accesses" in resource ? (resource as Storage) : undefined;
}

function isChannel(resource: Resource): boolean {
  return "pipeClass" in resource || "body" in resource;
}

/** Each iteration of the loop has a part of the storage to itself. */
function isPartitioned(storage: Storage, region: Region): boolean {
  const within = (inner: Region | undefined): boolean => inner !== undefined && (inner === region || within(inner.parent));
  const strides = storage.accesses
    .filter((access) => within(access.region))
    .map(({ address }) => factorOf(overCounters(address), region.counter));
  return !storage.escapes && strides.every((stride) => stride !== 0 && stride === strides[0]);
}

/** How many iterations of a loop can use a resource at once, if it is written. */
function sharingLimit(resource: Resource, { region, attributes }: Nest): number {
  if (isChannel(resource)) return 1;
  const storage = asStorage(resource);
  if (storage && !outlivesIteration(storage, region)) return storage.inRam ? privateCopiesOf(storage) : Infinity;
  if (storage && isPartitioned(storage, region)) return Infinity;
  return safeLength(attributes, storage?.name, storage ? [storage.name] : []);
}

function isRolled(region: Region): boolean {
  return region.unroll !== Infinity;
}

export function concurrencyOf(nest: Nest): number {
  const { region, recurrences } = nest;
  if (recurrences.throughLoops.some((loops) => loops.filter(isRolled).length > 1)) return 1;
  const users = new Map<Resource, number>();
  for (const child of region.children.filter(isRolled)) {
    for (const resource of new Set([...child.reads, ...child.writes])) users.set(resource, (users.get(resource) ?? 0) + 1);
  }
  let limit = concurrencyLimit(region);
  for (const [resource, count] of users) {
    if (limit > 1 && count > 1 && region.writes.has(resource)) limit = Math.min(limit, sharingLimit(resource, nest));
  }
  return limit;
}

/** How many runs of an inner loop, for different outer iterations, can share its pipeline. */
export function interleavingOf(inner: Region, nest: Nest, outerConcurrency: number): number {
  const outer = nest.region;
  const sameEachTime = inner.trips !== undefined && overCounters(inner.trips).terms.every(({ signal }) => signal.depth < outer.depth);
  const forbidden = statedInteger(inner.attributes, "max_interleaving", 1) ?? Infinity;
  if (!sameEachTime || inner.communicates || inner.children.some(isRolled)) return 1;
  if (nest.recurrences.throughLoops.some((loops) => loops.includes(inner))) return 1;
  let limit = Math.min(forbidden, outerConcurrency, concurrencyLimit(inner), constantOf(outer.trips) ?? Infinity);
  for (const resource of inner.reads) if (outer.writes.has(resource)) limit = Math.min(limit, sharingLimit(resource, nest));
  return Math.max(1, limit);
}

/** Whether what follows an inner loop, in the same or the next outer iteration, waits for it to empty. */
export function mustDrain(inner: Region, nest: Nest, outerConcurrency: number): boolean {
  const { region: outer, attributes } = nest;
  const isMemory = (resource: Resource): boolean => !isChannel(resource) && sharingLimit(resource, nest) === 1;
  const isReadBy = (other: Region): boolean =>
    other !== inner && [...inner.writes].some((resource) => other.reads.has(resource) && isMemory(resource));
  if (outerConcurrency === 1 && outer.children.filter(isRolled).some(isReadBy)) return true;
  const storesOutside = outer.globalAccesses.some(({ writes, resource }) => writes && resource === ALIASED_MEMORY);
  return storesOutside && inner.reads.has(ALIASED_MEMORY) && safeLength(attributes, undefined, []) === 1;
}

/** Why the compiler cannot pipeline a loop around other loops, if it cannot. */
export function whyNotPipelined(region: Region): string | undefined {
  const inner = region.children.filter(isRolled);
  const skippable = inner.filter(({ entry }) => entry?.branch && entry.branch.guard.depth === region.depth);
  if (skippable.length > 1) return "A branch around inner loops, by which iterations could overtake each other,";
  const decidesExit = ({ signal }: Region): boolean => signal !== undefined && region.exits.some((exit) => needsResultOf(exit, signal));
  return inner.some(decidesExit) ? "An exit test that needs the result of an inner loop" : undefined;
}

function isFusionForced(via: CallChain | undefined): boolean {
  if (!via) return false;
  const { attributes, library, name } = via.callee;
  const forces = findAttribute(attributes, "loop_fuse") ?? findAttribute(attributes, "loop_fuse_independent");
  return forces !== undefined || (library && name.includes("fpga_loop_fuse")) || isFusionForced(via.caller);
}

function needsResultOf(later: Signal, earlier: Signal): boolean {
  const seen = new Set([later]);
  for (const signal of seen) {
    if (signal === earlier || seen.size > MOST_SIGNALS_SEARCHED) return true;
    for (const input of signal.inputs) if (input.id >= earlier.id) seen.add(input);
  }
  return false;
}

function conflicts(writer: Region, other: Region): boolean {
  return [...writer.writes].some((resource) => other.reads.has(resource) || other.writes.has(resource));
}

function canFuse(first: Region, second: Region): boolean {
  const has = (region: Region, name: string): boolean => findAttribute(region.attributes, name) !== undefined;
  if (first.entry !== second.entry || !first.trips || !second.trips || !first.signal || !second.signal) return false;
  if ([first, second].some((region) => has(region, "nofusion") || has(region, "disable_loop_pipelining") || !isRolled(region)))
    return false;
  const alike = formKey(first.trips) === formKey(second.trips) && has(first, "ivdep") === has(second, "ivdep");
  if (!alike && !isFusionForced(second.loop?.via)) return false;
  // Fusing would interleave their calls, or move memory accesses past a hand-over, and so change what the other kernels see.
  if (first.communicates || second.communicates) return false;
  return !conflicts(first, second) && !conflicts(second, first) && !needsResultOf(second.signal, first.signal);
}

/** The inner loops of a region that run side by side with the one before them. */
export function fusedLoops(region: Region): Region[] {
  const fused: Region[] = [];
  let group: Region[] = [];
  for (const loop of region.children) {
    if (group.length > 0 && group.length < MOST_FUSED && group.every((earlier) => canFuse(earlier, loop))) fused.push(loop);
    else group = [];
    group.push(loop);
  }
  return fused;
}
