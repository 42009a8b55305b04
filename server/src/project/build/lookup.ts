import path from "node:path";
import type { UnitFlags } from "../../preprocess/unit";
import { ancestors } from "../files/paths";
import type { Target } from "../model";
import type { Build } from "./model";
import { type Flavour, flavourOf } from "./variants";

interface Index {
  mentionsSycl: boolean;
  byPath: Map<string, UnitFlags[]>;
  /** For each folder and flavour, the unit that lies least deep under it. */
  byFolder: Map<string, Map<Flavour, { unit: UnitFlags; depth: number }>>;
}

const indexes = new WeakMap<Build, Index>();

function indexOf(build: Build): Index {
  let index = indexes.get(build);
  if (index) return index;
  indexes.set(build, (index = { mentionsSycl: false, byPath: new Map(), byFolder: new Map() }));
  for (const target of build.targets) {
    const flavour = flavourOf(target);
    index.mentionsSycl ||= flavour !== "other" || target.options.some((option) => /sycl|icpx|dpcpp/.test(option));
    for (const unit of target.units) {
      if (!index.byPath.has(unit.path)) index.byPath.set(unit.path, []);
      index.byPath.get(unit.path)?.push(unit);
      for (const [depth, folder] of ancestors(path.dirname(unit.path)).entries()) {
        const nearest = index.byFolder.get(folder) ?? new Map<Flavour, { unit: UnitFlags; depth: number }>();
        if (depth >= (nearest.get(flavour)?.depth ?? Infinity)) break;
        index.byFolder.set(folder, nearest.set(flavour, { unit, depth }));
      }
    }
  }
  return index;
}

/** Whether any target has a SYCL compiler or its options. */
export function mentionsSycl(build: Build): boolean {
  return indexOf(build).mentionsSycl;
}

export function unitsByPath(build: Build): ReadonlyMap<string, UnitFlags[]> {
  return indexOf(build).byPath;
}

/** The built unit that lies nearest to `file`, in a build for `wanted` if there is one. */
export function nearestUnit(builds: readonly Build[], file: string, wanted: Target): UnitFlags | undefined {
  for (const folder of builds.length > 0 ? ancestors(path.dirname(file)) : []) {
    for (const build of builds) {
      const nearest = indexOf(build).byFolder.get(folder);
      if (nearest) return (nearest.get(wanted) ?? nearest.get("report") ?? [...nearest.values()][0]).unit;
    }
  }
  return undefined;
}
