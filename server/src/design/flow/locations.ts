// Names for the local variables, fields and elements of a flat body. One name starts with another if it lies inside it.
import type { Expression, Place, Variable } from "../../ir/code";
import { forEachSubexpression } from "../../ir/walk";

export interface Location {
  variable: Variable;
  /** Fields and constant indices, up to the first index that varies. */
  path: number[];
  key: string;
  /** No index varies, so it is the whole of `key` and not some part of it. */
  exact: boolean;
}

const variableKeys = new WeakMap<Variable, string>();
const locations = new WeakMap<Place, Location>();
let variableCount = 0;

function locate(place: Place): Location | undefined {
  const path: number[] = [];
  let exact = true;
  let at = place;
  for (; at.kind !== "variable"; at = at.base) {
    if (at.kind === "deref") return undefined;
    if (at.kind === "field") path.push(at.index);
    else if (at.kind === "element" && at.index.kind === "constant") path.push(Number(at.index.value));
    else [path.length, exact] = [0, false];
  }
  const { variable } = at;
  if (variable.storage === "global") return undefined;
  if (!variableKeys.has(variable)) variableKeys.set(variable, String(variableCount++));
  path.reverse();
  return { variable, path, key: `${[variableKeys.get(variable), ...path].join(".")}.`, exact };
}

/** Absent for a global, and for what a pointer leads to. */
export function locationOf(place: Place): Location | undefined {
  let location = locations.get(place);
  if (!location) {
    location = locate(place);
    if (location) locations.set(place, location);
  }
  return location;
}

export function overlap(a: string, b: string): boolean {
  return a.startsWith(b) || b.startsWith(a);
}

export function loadsIn(expression: Expression): Place[] {
  const places: Place[] = [];
  forEachSubexpression(expression, (part) => {
    if (part.kind === "load") places.push(part.place);
  });
  return places;
}

/** A set of locations that answers whether another one touches any of them. */
export class LocationSet {
  private readonly keys = new Map<Variable, Set<string>>();

  /** Answers whether it was new. */
  add({ variable, key }: Location): boolean {
    if (!this.keys.has(variable)) this.keys.set(variable, new Set());
    const keys = this.keys.get(variable)!;
    return keys.size < keys.add(key).size;
  }

  touches(place: Place): boolean {
    const location = locationOf(place);
    const keys = location && this.keys.get(location.variable);
    if (keys) for (const key of keys) if (overlap(key, location.key)) return true;
    return false;
  }

  isLoadedBy(expression: Expression): boolean {
    return loadsIn(expression).some((place) => this.touches(place));
  }
}
