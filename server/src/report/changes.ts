// Checks the changes of a what-if against a design.
import type { Changes, SourceEdits } from "./protocol";
import type { Design, Place } from "./report";

/** A line that an edit changes, without its indentation. */
export type EditPreview = Place & { before: string; after: string };

/** What writing a what-if to the source does. */
export interface Writing extends SourceEdits {
  previews: EditPreview[];
  /** What else the edits reach: other pipes, and other designs. */
  warnings: string[];
}

/** The answer to a what-if. Its edits are checked against it only when they are to be written. */
export type TriedDesign = Design & { writing?: Writing };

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
