// The order that a loop's accesses to global memory must keep, within an iteration and from one to the next.
import { groupBy } from "../../base/collections";
import type { Attribute } from "../../ir/attributes";
import { overCounters } from "../datapath/linear";
import type { GlobalAccess, Region } from "../datapath/model";
import { meetingOf, type Footprint, type Meeting } from "./addresses";
import { safeLength } from "./memory-dependences";
import type { Carrier } from "./model";

/** `later` waits until `earlier`, of `distance` iterations before, is done. */
export interface GlobalDependence {
  earlier: GlobalAccess;
  later: GlobalAccess;
  distance: number;
  basis: NonNullable<Carrier["basis"]>;
  /** The address never changes, so the word can stay in a register if nothing else touches it. */
  isOneWord: boolean;
}

interface Located extends Footprint {
  access: GlobalAccess;
}

/** Of more accesses than this, the first and the last are compared. */
const MOST_COMPARED = 48;

export function pointerName({ base }: GlobalAccess): string {
  return base.notes?.argument?.name ?? "a pointer";
}

function* orderOf(first: GlobalAccess, second: GlobalAccess, meeting: Meeting, promised: number): Generator<GlobalDependence> {
  if (meeting === "never") return;
  const basis = first.base !== second.base ? "aliasing" : meeting === "unpredictable" ? "unpredictable" : "certain";
  const common = { basis, isOneWord: meeting === "always" } as const;
  if (typeof meeting === "object") {
    const [earlier, later] = meeting.distance < 0 ? [second, first] : [first, second];
    const distance = Math.abs(meeting.distance);
    if (distance > 0 && earlier.writes && !later.writes && promised < Infinity)
      yield { earlier, later, distance: Math.max(distance, promised), ...common };
  } else if (promised < Infinity) {
    yield { earlier: first, later: second, distance: 0, ...common };
    // A load that follows a store to its word takes the stored value.
    if (meeting !== "always" || !first.writes) yield { earlier: second, later: first, distance: promised, ...common };
  }
}

export function globalDependences(region: Region, attributes: readonly Attribute[]): GlobalDependence[] {
  const found: GlobalDependence[] = [];
  const names = [...new Set([...region.globalAccesses.map(pointerName), ...region.accesses.map(({ storage }) => storage.name)])];
  for (const all of groupBy(region.globalAccesses, ({ resource }) => resource).values()) {
    if (!all.some(({ writes }) => writes)) continue;
    const compared = all.length > MOST_COMPARED ? [...all.slice(0, MOST_COMPARED / 2), ...all.slice(-MOST_COMPARED / 2)] : all;
    const located = compared.map((access): Located => ({ access, address: overCounters(access.address), bytes: access.bytes }));
    const promises = compared.map((access) => safeLength(attributes, pointerName(access), names));
    located.forEach((second, at) => {
      for (const [before, first] of located.slice(0, at).entries()) {
        if (!first.access.writes && !second.access.writes) continue;
        const isOnePointer = first.access.base === second.access.base;
        // Stores through one pointer reach memory in their order without waiting for each other.
        if (isOnePointer && first.access.writes && second.access.writes) continue;
        const meeting = isOnePointer ? meetingOf(first, second, region) : "unpredictable";
        found.push(...orderOf(first.access, second.access, meeting, Math.max(promises[before], promises[at])));
      }
    });
  }
  return found;
}
