// The changes of a what-if. Pipes and loops that come from one piece of source change together, as they would once it is written.
import { groupBy } from "../../../server/src/base/collections";
import { placeKey } from "../../../server/src/report/places";
import type { Changes } from "../../../server/src/report/protocol";
import type { Design, Loop, Pipe } from "../../../server/src/report/report";
import { roomOf, sum } from "./figures";

export const NO_CHANGES: Changes = { capacities: [], intervals: [] };

export function isEmpty(changes: Changes): boolean {
  return changes.capacities.length + changes.intervals.length === 0;
}

/** Pipes, grouped by where their capacity is written. */
export function byCapacitySource(pipes: Pipe[]): Pipe[][] {
  return [...groupBy(pipes, (pipe) => (pipe.capacityPlace ? placeKey(pipe.capacityPlace) : pipe.name)).values()];
}

/** Loops, grouped by where they are written. */
export function byLoopSource(loops: Loop[]): Loop[][] {
  return [...groupBy(loops, placeKey).values()];
}

/** `undefined` takes the change back. */
export function withCapacity(design: Design, changes: Changes, pipes: Pipe[], capacity: number | undefined): Changes {
  const names = new Set(pipes.map(({ name }) => name));
  const affected = byCapacitySource(design.pipes).flatMap((group) => (group.some(({ name }) => names.has(name)) ? group : []));
  const kept = changes.capacities.filter((change) => !affected.some(({ name }) => name === change.pipe));
  const added = capacity === undefined ? [] : affected.map(({ name }) => ({ pipe: name, capacity }));
  return stillChanging(design, { ...changes, capacities: [...kept, ...added] });
}

export function withInterval(design: Design, changes: Changes, loop: Loop, ii: number | undefined): Changes {
  const affected = design.loops.filter((other) => placeKey(other) === placeKey(loop));
  const kept = changes.intervals.filter((change) => !affected.some(({ id }) => id === change.loop));
  const added = ii === undefined ? [] : affected.map(({ id }) => ({ loop: id, ii }));
  return stillChanging(design, { ...changes, intervals: [...kept, ...added] });
}

/** Without the changes whose subject has gone, or that the source has by now. */
export function stillChanging(design: Design, changes: Changes): Changes {
  const capacities = new Map(design.pipes.map((pipe) => [pipe.name, pipe.capacity]));
  const intervals = new Map(design.loops.map((loop) => [loop.id, loop.ii]));
  return {
    capacities: changes.capacities.filter(({ pipe, capacity }) => (capacities.get(pipe) ?? capacity) !== capacity),
    intervals: changes.intervals.filter(({ loop, ii }) => (intervals.get(loop) ?? ii) !== ii),
  };
}

/** The least capacity that neither hangs nor slows any of the pipes. */
export function advisedCapacity(pipes: Pipe[]): number | undefined {
  const needs = pipes.flatMap(({ advice }) => [advice?.deadlockFree ?? [], advice?.fullThroughput ?? []].flat());
  return needs.length > 0 ? Math.max(...needs) : undefined;
}

export function advisedCapacities(design: Design): Changes["capacities"] {
  return byCapacitySource(design.pipes).flatMap((pipes) => {
    const capacity = advisedCapacity(pipes);
    if (capacity === undefined || pipes.every((pipe) => roomOf([pipe]) === capacity)) return [];
    // Only the advice for full throughput shows that less room would do.
    const mayShrink = pipes.every(({ advice }) => advice?.fullThroughput !== undefined);
    return capacity > roomOf(pipes) || mayShrink ? pipes.map(({ name }) => ({ pipe: name, capacity })) : [];
  });
}

/** The what-if with every pipe that has advice at its advised capacity. With other IIs, that is the advice of their `trial`. */
export function withAdvisedCapacities(design: Design, changes: Changes, trial: Design | undefined): Changes {
  const advised = changes.intervals.length > 0 ? trial : design;
  const pipes = design.pipes.map((pipe, index) => ({ ...pipe, advice: advised?.pipes[index]?.advice }));
  const sized = byCapacitySource(pipes)
    .filter((group) => advisedCapacity(group) !== undefined)
    .flat();
  const kept = changes.capacities.filter((change) => !sized.some(({ name }) => name === change.pipe));
  return { ...changes, capacities: [...kept, ...advisedCapacities({ ...design, pipes })] };
}

export function bufferBits(pipes: Pipe[]): number {
  return sum(pipes.map((pipe) => roomOf([pipe]) * pipe.bits));
}
