// Tells which events can happen in one iteration together, and which exclude each other.
import type { Branch, Fact, Point } from "./model";

// Each bound keeps the work per event constant.
const MOST_SEARCH_STEPS = 200;
const PREDECESSORS_TRIED = 8;
const CHAIN_CHECKED = 4;

function contradict(a: Fact, b: Fact): boolean {
  if (a.subject !== b.subject) return false;
  if (!a.holds) return b.holds && contradict(b, a);
  return b.holds ? a.high < b.low || b.high < a.low : b.low <= a.low && a.high <= b.high;
}

function branchesConflict(first: Branch | undefined, second: Branch | undefined): boolean {
  for (let a = first; a; a = a.outer) {
    for (let b = second; b && b !== a; b = b.outer) {
      for (const fact of b.facts) if (a.facts.some((other) => contradict(fact, other))) return true;
    }
  }
  return false;
}

function reaches(earlier: Point, later: Point): boolean {
  const pending = [later];
  for (let steps = 0; steps < MOST_SEARCH_STEPS; steps++) {
    const point = pending.pop();
    if (!point) return false;
    if (point.id === earlier.id) return true;
    if (point.id < earlier.id) continue;
    if (point.fork && point.fork.id >= earlier.id) pending.push(point.fork);
    else pending.push(...point.sources);
  }
  return true;
}

export function isWithin(inner: Branch | undefined, outer: Branch | undefined): boolean {
  let branch = inner;
  while (branch && branch !== outer) branch = branch.outer;
  return branch === outer;
}

interface Chain {
  point: Point;
  total: number;
  previous?: Chain;
}

function canExtend(chain: Chain, point: Point): boolean {
  let link: Chain | undefined = chain;
  for (let checked = 0; link && checked < CHAIN_CHECKED; checked++, link = link.previous) {
    if (branchesConflict(link.point.branch, point.branch)) return false;
  }
  return reaches(chain.point, point);
}

/** The most of these events that one path passes. */
export function mostOnOnePath(events: readonly { point: Point }[]): number {
  if (events.every((event) => event.point === events[0].point)) return events.length;
  const counts = new Map<Point, number>();
  for (const { point } of events) counts.set(point, (counts.get(point) ?? 0) + 1);
  const chains: Chain[] = [];
  let longest: Chain | undefined;
  for (const [point, count] of [...counts].sort(([a], [b]) => a.id - b.id)) {
    let previous = longest && canExtend(longest, point) ? longest : undefined;
    for (const chain of previous ? [] : chains.slice(-PREDECESSORS_TRIED)) {
      if (chain.total > (previous?.total ?? 0) && canExtend(chain, point)) previous = chain;
    }
    const chain = { point, total: count + (previous?.total ?? 0), previous };
    chains.push(chain);
    if (chain.total > (longest?.total ?? 0)) longest = chain;
  }
  return longest?.total ?? 0;
}
