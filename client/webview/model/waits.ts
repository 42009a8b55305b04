import { hangs } from "../../../server/src/render/format";
import { groupBy } from "../../../server/src/base/collections";
import type { Design, Simulation } from "../../../server/src/report/report";

export type Wait = NonNullable<Simulation["waits"]>[number];

export interface Hang {
  /** Each waits for the next, and the last for the first. Empty if a side waits for one that has ended. */
  ring: Wait[];
  /** The waits that follow from the ring, or all of them if there is none. */
  others: Wait[];
}

export function hangOf(design: Design): Hang | undefined {
  if (!hangs(design.simulation)) return undefined;
  const waits = design.simulation?.waits ?? [];
  const ring = shortestRing(waits);
  return { ring, others: waits.filter((wait) => !ring.includes(wait)) };
}

function shortestRing(waits: Wait[]): Wait[] {
  const bySide = groupBy(waits, (wait) => wait.side);

  const ringFrom = (first: Wait): Wait[] => {
    const seen = new Set([first]);
    const paths = [[first]];
    for (const path of paths) {
      const { on } = path[path.length - 1];
      if (on.includes(first.side)) return path;
      for (const next of on.flatMap((side) => bySide.get(side) ?? [])) {
        if (!seen.has(next)) paths.push([...path, next]);
        seen.add(next);
      }
    }
    return [];
  };
  const rings = waits.map(ringFrom).filter((ring) => ring.length > 0);
  return rings.sort((a, b) => a.length - b.length)[0] ?? [];
}

/** The sides that a wait is shown to wait for: in the ring, only the next. */
export function awaited(hang: Hang, wait: Wait): string[] {
  const index = hang.ring.indexOf(wait);
  return index < 0 ? wait.on : [hang.ring[(index + 1) % hang.ring.length].side];
}
