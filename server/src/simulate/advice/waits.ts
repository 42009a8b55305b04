// Puts a wait into words.
import { groupBy } from "../../base/collections";
import type { Side } from "../../design/model";
import type { Wait } from "../run";

const REASONS: Record<Exclude<Wait["kind"], "pipe">, string> = {
  event: "waits for the end of",
  queue: "waits for the queue, which still runs",
  "buffer-destructor": "waits in a buffer's destructor for",
  "host-accessor": "waits in a host accessor for",
  task: "waits for the task",
  "depends-on": "cannot start, since it depends on",
  "in-order-queue": "cannot start, since the in-order queue still runs",
  "accessor-conflict": "cannot start, since it shares a buffer with",
  "earlier-launch": "cannot start before the end of an earlier launch of",
};

const MOST_NAMED = 4;

/** The sides that could end the wait. */
export function awaitedBy(wait: Wait): Side[] {
  return wait.kind !== "pipe" ? wait.on : wait.direction === "read" ? wait.pipe.writers : wait.pipe.readers;
}

/** The sides that the host waits for, directly or not. */
export function awaitedSides(waits: Wait[]): Set<Side> {
  const bySide = groupBy(waits, ({ side }) => side);
  const sides = new Set<Side>(["host"]);
  for (const side of sides) for (const other of bySide.get(side)?.flatMap(awaitedBy) ?? []) sides.add(other);
  return sides;
}

export function isIdleTask(wait: Wait): boolean {
  return wait.kind === "task" && wait.on.length === 0;
}

/** What follows the waiting side's name: `waits to read Data, which is empty`. */
export function wordsFor(wait: Wait): string {
  if (wait.kind === "pipe") {
    return `${wait.polling ? "keeps trying" : "waits"} to ${wait.direction} ${wait.pipe.name}, which is ${wait.direction === "read" ? "empty" : "full"}`;
  }
  if (isIdleTask(wait)) return "waits for the result of a task that was not started";
  const names = wait.on.slice(0, MOST_NAMED).map((side) => (side === "host" ? "the host" : side.name));
  return `${REASONS[wait.kind]} ${names.join(", ") || "earlier work"}${wait.on.length > MOST_NAMED ? " and more" : ""}`;
}
