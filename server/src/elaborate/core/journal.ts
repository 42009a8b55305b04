// After an edit, most of a program is taken from caches. A journal holds what one cached piece of work found, so that
// using the cache finds the same things, in the same order, as doing the work again would.
import type { Findings, Found } from "./findings";

/** Adds one thing to the findings of the current round. */
type Finding = (found: Findings) => void;

export class Journal {
  readonly entries: (Finding | Journal)[] = [];
  /** The journal that listed it last, and so need not list it again. */
  lastReader: Journal | undefined = undefined;

  /** `round` is the last one that has had its findings. */
  constructor(public round: number) {}
}

/** What depends on the first use of something, which an edit can change. */
export class FirstUse<Use> {
  round: number = -1;
  lastReader: Journal | undefined = undefined;

  constructor(readonly adopt: (use: Use) => void) {}
}

export interface Journaling {
  /** Counts the edits. */
  round: number;
  found: Found;
  /** That of the work under way. There is none if the elaboration will not be kept. */
  journal: Journal | undefined;
}

/** The only way to add a finding: everywhere else they are read-only. */
export function note(cx: Journaling, finding: Finding): void {
  cx.journal?.entries.push(finding);
  finding(cx.found as Findings);
}

/** For work that is about to be done for the first time. */
export function newJournal(cx: Journaling): Journal | undefined {
  const journal = cx.journal && new Journal(cx.round);
  recall(cx, journal);
  return journal;
}

export function journaled<T>(cx: Journaling, journal: Journal | undefined, work: () => T): T {
  const outer = cx.journal;
  cx.journal = journal;
  try {
    return work();
  } finally {
    cx.journal = outer;
  }
}

/** For each use of the cached result. */
export function recall(cx: Journaling, journal: Journal | undefined): void {
  if (!journal || journal.lastReader === cx.journal) return;
  journal.lastReader = cx.journal;
  cx.journal?.entries.push(journal);
  replay(journal, cx);
}

function replay(journal: Journal, cx: Journaling): void {
  if (journal.round === cx.round) return;
  journal.round = cx.round;
  for (const entry of journal.entries) {
    if (typeof entry === "function") entry(cx.found as Findings);
    else replay(entry, cx);
  }
}

export function noteUse<Use>(cx: Journaling, first: FirstUse<Use> | undefined, use: Use): void {
  if (!first || first.lastReader === cx.journal) return;
  first.lastReader = cx.journal;
  note(cx, () => {
    if (first.round === cx.round) return;
    first.round = cx.round;
    first.adopt(use);
  });
}
