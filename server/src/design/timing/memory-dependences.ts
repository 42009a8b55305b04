// Which loads of a loop may see what an earlier iteration stored to on-chip memory.
import { groupBy } from "../../base/collections";
import type { Attribute } from "../../ir/attributes";
import { integersOf, vendorName } from "../datapath/attributes";
import { modulo, overCounters } from "../datapath/linear";
import type { Access, Region, Storage } from "../datapath/model";
import { dimensionsOf, shapeOf } from "../datapath/shape";
import { greatestCommonDivisor, meetingOf, type Footprint } from "./addresses";

/** Any of the loads may see any of the stores, this many iterations later. */
export interface MemoryDependence {
  stores: Access[];
  loads: Access[];
  distance: number;
  basis: "certain" | "unpredictable";
}

interface Located extends Footprint {
  access: Access;
}

const STORES_COMPARED = 64;

/** The least distance that `ivdep` promises for an array or a pointer; `Infinity` if it promises that there is no dependence. */
export function safeLength(attributes: readonly Attribute[], own: string | undefined, used: readonly string[]): number {
  let length = 1;
  for (const attribute of attributes) {
    if (vendorName(attribute) !== "ivdep") continue;
    const name = attribute.arguments.find((argument) => argument.kind === "variable")?.name;
    const isNamed = (path: string | undefined): boolean => name !== undefined && path !== undefined && path.split(".").includes(name);
    // A name that no array of the loop has may be a reference to any of them.
    if (!isNamed(own) && used.some(isNamed)) continue;
    length = Math.max(length, integersOf(attribute)[0] ?? Infinity);
  }
  return length;
}

/** Declared outside the loop, so that one iteration can leave something in it for the next. */
export function outlivesIteration(storage: Storage, region: Region): boolean {
  return (storage.scope?.depth ?? 0) < region.depth;
}

/** Accesses that differ in a constant row or member never meet, since an index stays within its dimension. */
function partsOf(storage: Storage, accesses: Located[]): Iterable<Located[]> {
  const factors = accesses.flatMap(({ address }) => address.terms.map(({ factor }) => Math.abs(factor)));
  const grain = factors.reduce(greatestCommonDivisor, 0);
  const widest = factors.reduce((most, factor) => Math.max(most, factor), 0);
  const { lengths, element } = dimensionsOf(storage.type);
  let row = shapeOf(element).stride;
  for (const length of lengths.toReversed()) if (row <= widest) row *= length;
  const keyOf = ({ address: { constant } }: Located): string =>
    `${Math.floor(Math.max(0, constant) / row)} ${grain && modulo(constant, grain)}`;
  return groupBy(accesses, keyOf).values();
}

function* dependencesAmong(accesses: Located[], region: Region): Generator<MemoryDependence> {
  const stores = accesses.filter(({ access }) => access.writes).slice(-STORES_COMPARED);
  const unpredictable = { stores: new Set<Access>(), loads: new Set<Access>() };
  for (const load of accesses) {
    if (load.access.writes) continue;
    let nearest: MemoryDependence | undefined;
    for (const store of stores) {
      const meeting = meetingOf(store, load, region);
      if (meeting === "unpredictable") {
        unpredictable.stores.add(store.access);
        unpredictable.loads.add(load.access);
      } else if (meeting !== "never") {
        const distance = meeting === "always" ? 1 : meeting.distance;
        if (distance > 0 && distance <= (nearest?.distance ?? Infinity))
          nearest = { stores: [store.access], loads: [load.access], distance, basis: "certain" };
      }
    }
    if (nearest) yield nearest;
  }
  if (unpredictable.loads.size > 0)
    yield { stores: [...unpredictable.stores], loads: [...unpredictable.loads], distance: 1, basis: "unpredictable" };
}

export function* memoryDependences(region: Region, attributes: readonly Attribute[]): Generator<MemoryDependence> {
  const byStorage = groupBy(region.accesses, (access) => access.storage);
  const pointers = region.globalAccesses.flatMap(({ base }) => base.notes?.argument?.name ?? []);
  const used = [...new Set([...[...byStorage.keys()].map(({ name }) => name), ...pointers])];
  for (const [storage, own] of byStorage) {
    if (storage.escapes || !outlivesIteration(storage, region) || !region.writes.has(storage)) continue;
    // An unrolled loop too large to write out may shift the values by any distance.
    if (region.children.some((child) => child.unroll === Infinity && child.writes.has(storage))) continue;
    const promised = safeLength(attributes, storage.name, used);
    if (promised === Infinity) continue;
    const located = own
      .filter(({ forwarded }) => !forwarded)
      .map((access) => ({ access, address: overCounters(access.address), bytes: access.bytes }));
    for (const part of partsOf(storage, located)) {
      for (const dependence of dependencesAmong(part, region)) yield { ...dependence, distance: Math.max(dependence.distance, promised) };
    }
  }
}
