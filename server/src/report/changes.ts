// Turns the changes of a what-if into edits of the source.
import { groupBy } from "../base/collections";
import { placeKey } from "./places";
import type { Changes, SourceEdits } from "./protocol";
import type { Design, Loop, Place } from "./report";

function isCount(value: number, least: number): boolean {
  return Number.isInteger(value) && value >= least && value < 2 ** 31;
}

/** Why the changes cannot be tried on the design, if so. */
export function faultInChanges(design: Design, changes: Changes): string | undefined {
  if (!Array.isArray(changes?.capacities) || !Array.isArray(changes.intervals)) return "Changes need the lists capacities and intervals.";
  const pipes = new Set(design.pipes.map((pipe) => pipe.name));
  const loops = new Set(design.loops.map((loop) => loop.id));
  for (const { pipe, capacity } of changes.capacities) {
    if (!pipes.has(pipe)) return `The design has no pipe ${pipe}.`;
    if (!isCount(capacity, 0)) return `The capacity of ${pipe} must be a whole number from 0 to 2,147,483,647, not ${capacity}.`;
  }
  for (const { loop, ii } of changes.intervals) {
    if (!loops.has(loop)) return `The design has no loop ${loop}.`;
    if (!isCount(ii, 1)) return `An II must be a whole number from 1 to 2,147,483,647, not ${ii}.`;
  }
  return undefined;
}

function isEmpty(place: Place): boolean {
  return place.line === place.endLine && place.column === place.endColumn;
}

function writeCapacities(design: Design, changes: Changes["capacities"], { edits, skipped }: SourceEdits): void {
  const wanted = new Map(changes.map(({ pipe, capacity }) => [pipe, capacity]));
  for (const pipes of groupBy(design.pipes, (pipe) => (pipe.capacityPlace ? placeKey(pipe.capacityPlace) : pipe)).values()) {
    const changed = pipes.find((pipe) => (wanted.get(pipe.name) ?? pipe.capacity) !== pipe.capacity);
    if (!changed) continue;
    const place = changed.capacityPlace;
    // One argument sizes all of them, so it must do for the one that needs most.
    const capacity = Math.max(...pipes.map((pipe) => wanted.get(pipe.name) ?? pipe.capacity));
    if (!place) {
      skipped.push(`The capacity of ${changed.name} is not written in a place that PipeLens can edit.`);
    } else if (pipes.every((pipe) => pipe.capacity === capacity)) {
      skipped.push(`${changed.name} shares its capacity with other pipes, which need ${capacity}.`);
    } else {
      edits.push({ ...place, text: isEmpty(place) ? `, ${capacity}` : String(capacity) });
    }
  }
}

/** An attribute can raise an II, but it lowers only one that an attribute has set. */
function obstacleTo(loop: Loop, ii: number): string | undefined {
  if (loop.cause === "assumed") return "a pipelens comment sets it";
  if (loop.cause === "not-pipelined" || (ii < loop.ii && loop.cause !== "attribute")) return loop.reason;
  return loop.intervalPlace || loop.attributePlace ? undefined : "a macro writes the loop";
}

function writeIntervals(design: Design, changes: Changes["intervals"], { edits, skipped }: SourceEdits): void {
  const wanted = new Map(changes.map(({ loop, ii }) => [loop, ii]));
  const changed = design.loops.filter((loop) => (wanted.get(loop.id) ?? loop.ii) !== loop.ii);
  for (const loops of groupBy(changed, placeKey).values()) {
    const [loop] = loops;
    const ii = Math.max(...loops.map(({ id }) => wanted.get(id)!));
    const obstacle = obstacleTo(loop, ii);
    if (obstacle) skipped.push(`No attribute gives II ${ii} to the loop of ${loop.kernel} at line ${loop.line}: ${obstacle}.`);
    else if (loop.intervalPlace) edits.push({ ...loop.intervalPlace, text: String(ii) });
    else edits.push({ ...loop.attributePlace!, text: `[[intel::initiation_interval(${ii})]] ` });
  }
}

export function editsFor(design: Design, changes: Changes): SourceEdits {
  const fault = faultInChanges(design, changes);
  if (fault) return { edits: [], skipped: [fault] };
  const result: SourceEdits = { edits: [], skipped: [] };
  writeCapacities(design, changes.capacities, result);
  writeIntervals(design, changes.intervals, result);
  return result;
}
