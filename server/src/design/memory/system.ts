// A memory system: one variable in RAM, or several that are merged, with what each loop asks of it.
import type { Attribute } from "../../ir/attributes";
import { bitsOf, layoutOf } from "../../ir/layout";
import { findAttribute, statedInteger, stringsOf } from "../datapath/attributes";
import { groupBy } from "../../base/collections";
import { addScaled, constantForm, powerOfTwoAtLeast } from "../datapath/linear";
import type { Access, Region, Storage } from "../datapath/model";
import { dimensionsOf, rowBytesOf, shapeOf } from "../datapath/shape";
import { requestsOf, type Load, type Request } from "./ports";
import { privateCopiesOf } from "./private-copies";

export interface Member {
  storage: Storage;
  /** Its own byte `n` is the system's byte `start + n * scale`. */
  start: number;
  scale: number;
}

export interface Demand {
  region: Region;
  requests: Request[];
  /** Only such a loop uses its ports in every cycle, so only it can be short of them. */
  isInnermost: boolean;
  /** The cycles that an iteration may take without slowing the loop. */
  budget: number;
}

export interface MemorySystem {
  members: Member[];
  attributes: Attribute[];
  bytes: number;
  /** Of its last dimension, which stated banks divide among them. */
  rowBytes: number;
  /** The word that the compiler starts from. */
  naturalWidth: number;
  /** The share of a word's bits that carry information. */
  fill: number;
  privateCopies: number;
  demands: Demand[];
  /** One read if anything reads it, and one write if anything writes it. */
  baseLoad: Load;
}

function elementBytes(storage: Storage): number {
  const { lengths, element } = dimensionsOf(storage.type);
  const { stride, holdsArray } = shapeOf(element);
  return lengths.length === 0 && holdsArray ? layoutOf(element).alignment : stride;
}

/** A fully unrolled loop that was not written out is left aside. */
function pressesPorts(region: Region): boolean {
  return region.depth > 0 && region.unroll !== Infinity;
}

function demandsOf(members: Member[]): Demand[] {
  const accesses = members.flatMap(({ storage, start, scale }) => {
    const wholeArray = dimensionsOf(storage.type).lengths.length > 0 ? shapeOf(storage.type).bytes : Infinity;
    return storage.accesses
      .filter(
        (access) => pressesPorts(access.region) && access.bytes > 0 && (access.bytes < wholeArray || access.bytes <= elementBytes(storage)),
      )
      .map((access): Access => ({ ...access, address: addScaled(constantForm(start), access.address, scale) }));
  });
  return [...groupBy(accesses, (access) => access.region)].map(([region, own]) => ({
    region,
    requests: requestsOf(own, region),
    isInnermost: region.children.every(({ unroll }) => unroll === Infinity),
    budget: statedInteger(region.attributes, "initiation_interval", 1) ?? 1,
  }));
}

function systemOf(storages: Storage[]): MemorySystem {
  const sideBySide = storages.length > 1 && stringsOf(findAttribute(storages[0].attributes, "merge"))[1] === "width";
  const widths = storages.map(elementBytes);
  const word = powerOfTwoAtLeast(widths.reduce((sum, width) => (sideBySide ? sum + width : Math.max(sum, width)), 0));
  const members: Member[] = [];
  let bytes = 0;
  let start = 0;
  storages.forEach((storage, at) => {
    const scale = word / widths[at];
    const size = shapeOf(storage.type).bytes * scale;
    members.push({ storage, start, scale });
    start += sideBySide ? widths[at] : size;
    bytes = sideBySide ? Math.max(bytes, size) : start;
  });
  const demands = demandsOf(members);
  let naturalWidth = word;
  if (storages.length === 1) {
    for (const { requests } of demands)
      for (const request of requests) naturalWidth = Math.min(naturalWidth, powerOfTwoAtLeast(request.bytes));
  }
  const bits = storages.reduce((sum, storage) => sum + bitsOf(storage.type), 0);
  const ports = (writes: boolean): number => Number(storages.some(({ accesses }) => accesses.some((access) => access.writes === writes)));
  return {
    members,
    attributes: storages.flatMap((storage) => storage.attributes),
    bytes,
    rowBytes: storages.length === 1 ? rowBytesOf(storages[0].type) : bytes,
    naturalWidth,
    fill: Math.min(1, bits / (8 * bytes) || 1),
    privateCopies: Math.max(...storages.map(privateCopiesOf)),
    demands,
    baseLoad: { reads: ports(false), writes: ports(true) },
  };
}

/** Variables are merged if they have one key and were declared in one loop of one function call, or in one object. */
export function systemsOf(storages: readonly Storage[]): MemorySystem[] {
  const systems: MemorySystem[] = [];
  for (const inLoop of groupBy(storages, (storage) => storage.scope).values()) {
    for (const inCall of groupBy(inLoop, (storage) => storage.via).values()) {
      const byKey = groupBy(inCall, (storage) => stringsOf(findAttribute(storage.attributes, "merge"))[0] ?? storage);
      for (const merged of byKey.values()) systems.push(systemOf(merged));
    }
  }
  return systems;
}
