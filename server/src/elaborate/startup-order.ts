// Globals are elaborated when they are first named, but must be initialised in the order of their definitions.
import { contains, inLibrary, type Span } from "../base/span";
import type { Statement } from "../ir/code";
import type { Found } from "./core/findings";
import type { Placed } from "./names/units";

/** Between units C++ sets no order, so those keep the one in which they were needed. */
export function orderedStartup({ startup, startupOwners }: Found, placed: Placed[]): Statement[] {
  const positions = new Map<Span, number>();
  const positionOf = (owner: Span): number => {
    const holds = ({ declaration: { kind, span } }: Placed): boolean => kind !== "namespace" && contains(span, owner);
    if (!positions.has(owner)) positions.set(owner, inLibrary(owner) ? -1 : placed.findIndex(holds));
    return positions.get(owner) ?? -1;
  };
  const entries = startup.map((statement) => {
    const owner = startupOwners.get(statement);
    return { statement, position: owner ? positionOf(owner) : -1 };
  });
  const own = entries.filter(({ position }) => position >= 0);
  const byUnit = new Map<string, Statement[]>();
  for (const { statement, position } of own.toSorted((a, b) => a.position - b.position).reverse()) {
    const { unit } = placed[position];
    if (!byUnit.has(unit)) byUnit.set(unit, []);
    byUnit.get(unit)?.push(statement);
  }
  const first = entries.filter(({ position }) => position < 0).map(({ statement }) => statement);
  return [...first, ...own.map(({ statement, position }) => byUnit.get(placed[position].unit)?.pop() ?? statement)];
}
