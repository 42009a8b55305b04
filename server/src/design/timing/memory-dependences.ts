// Which loads of a loop may see what an earlier iteration stored to on-chip memory.
import type { Attribute } from "../../ir/attributes";
import { integersOf, vendorName } from "../datapath/attributes";
import { factorOf, modulo, overCounters, termsKey } from "../datapath/linear";
import type { Access, Linear, Region, Storage } from "../datapath/model";
import { dimensionsOf, shapeOf } from "../datapath/shape";
import { groupBy } from "../../base/collections";

/** Any of the loads may see any of the stores, this many iterations later. */
export interface MemoryDependence {
  storage: Storage;
  stores: Access[];
  loads: Access[];
  distance: number;
}

interface Indexed {
  access: Access;
  form: Linear;
}

const STORES_COMPARED = 64;

function isNamed(storage: Storage, name: string): boolean {
  return storage.name.split(".").includes(name);
}

/** The least distance that `ivdep` promises for a storage; `Infinity` if it promises that there is no dependence. */
export function safeLength(attributes: readonly Attribute[], storage: Storage | undefined, used: readonly Storage[]): number {
  let length = 1;
  for (const attribute of attributes) {
    if (vendorName(attribute) !== "ivdep") continue;
    const name = attribute.arguments.find((argument) => argument.kind === "variable")?.name;
    // A name that no array of the loop has may be a reference to any of them.
    if (name !== undefined && !(storage && isNamed(storage, name)) && used.some((other) => isNamed(other, name))) continue;
    length = Math.max(length, integersOf(attribute)[0] ?? Infinity);
  }
  return length;
}

/** Declared outside the loop, so that one iteration can leave something in it for the next. */
export function outlivesIteration(storage: Storage, region: Region): boolean {
  return (storage.scope?.depth ?? 0) < region.depth;
}

function isIrregular({ form }: Indexed, region: Region): boolean {
  return form.terms.some(({ signal }) => signal.depth === region.depth && signal !== region.counter && !signal.notes?.strides);
}

/** Addresses that differ by a constant and move by one stride meet after a known number of iterations, or never. */
function* regularDependences(storage: Storage, accesses: Indexed[], region: Region): Generator<MemoryDependence> {
  const comparable = accesses.filter(({ form }) =>
    form.terms.every(({ signal }) => signal.depth < region.depth || signal === region.counter),
  );
  const lanes = groupBy(comparable, ({ form }) => {
    const stride = Math.abs(factorOf(form, region.counter));
    return `${termsKey(form.terms)}+${stride === 0 ? form.constant : modulo(form.constant, stride)}`;
  });
  for (const lane of lanes.values()) {
    const stride = factorOf(lane[0].form, region.counter);
    const stores = lane.filter(({ access }) => access.writes).slice(-STORES_COMPARED);
    for (const load of lane.filter(({ access }) => !access.writes)) {
      let nearest: MemoryDependence | undefined;
      for (const store of stores) {
        const distance = stride === 0 ? 1 : (store.form.constant - load.form.constant) / stride;
        if (distance > 0 && distance <= (nearest?.distance ?? Infinity))
          nearest = { storage, stores: [store.access], loads: [load.access], distance };
      }
      if (nearest) yield nearest;
    }
  }
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : greatestCommonDivisor(b, a % b);
}

/** An index that the compiler cannot predict may meet any other in the next iteration, unless they differ in a constant row or member. */
function* irregularDependences(storage: Storage, accesses: Indexed[], region: Region): Generator<MemoryDependence> {
  const factors = accesses.flatMap(({ form }) => form.terms.map(({ factor }) => Math.abs(factor)));
  const grain = factors.reduce(greatestCommonDivisor, 0);
  const widest = factors.reduce((most, factor) => Math.max(most, factor), 0);
  const { lengths, element } = dimensionsOf(storage.type);
  let row = shapeOf(element).stride;
  for (const length of lengths.toReversed()) if (row <= widest) row *= length;
  for (const lane of groupBy(accesses, ({ form }) => `${Math.floor(form.constant / row)} ${modulo(form.constant, grain)}`).values()) {
    if (!lane.some((indexed) => isIrregular(indexed, region))) continue;
    const all = lane.map(({ access }) => access);
    yield { storage, stores: all.filter((access) => access.writes), loads: all.filter((access) => !access.writes), distance: 1 };
  }
}

export function* memoryDependences(region: Region, attributes: readonly Attribute[]): Generator<MemoryDependence> {
  const byStorage = groupBy(region.accesses, (access) => access.storage);
  const used = [...byStorage.keys()];
  for (const [storage, own] of byStorage) {
    if (storage.escapes || !outlivesIteration(storage, region) || !region.writes.has(storage)) continue;
    const promised = safeLength(attributes, storage, used);
    if (promised === Infinity) continue;
    const accesses = own.filter((access) => !access.forwarded).map((access) => ({ access, form: overCounters(access.address) }));
    const find = accesses.some((indexed) => isIrregular(indexed, region)) ? irregularDependences : regularDependences;
    for (const dependence of find(storage, accesses, region)) yield { ...dependence, distance: Math.max(dependence.distance, promised) };
  }
}
