// After an edit, most of a program is taken from memos. Each records what its work found and which other memos it used,
// so that using it finds the same things, in the same order, as doing the work again would.
import type { Findings, Found } from "./findings";

/** Adds one thing to the findings of the current round. */
type Finding = (found: Findings) => void;

/** What one piece of work has found and used. */
export class Trace {
  readonly entries: (Finding | Trace)[] = [];
  /** The trace that listed it last, and so need not list it again. */
  lastReader: Trace | undefined = undefined;

  /** `round` is the last one that has had its findings. */
  constructor(public round: number) {}
}

export interface Tracing {
  /** Counts the edits. */
  round: number;
  found: Found;
  /** That of the work under way. There is none if the elaboration will not be kept. */
  trace: Trace | undefined;
}

/** The only way to add a finding: everywhere else they are read-only. */
export function note(cx: Tracing, finding: Finding): void {
  cx.trace?.entries.push(finding);
  finding(cx.found as Findings);
}

function replay(trace: Trace, cx: Tracing): void {
  trace.round = cx.round;
  for (const entry of trace.entries) {
    if (typeof entry === "function") entry(cx.found as Findings);
    else if (entry.round !== cx.round) replay(entry, cx);
  }
}

export class Memo<Result> {
  isKnown: boolean = false;
  /** Using it from here repeats none of its findings. */
  result: Result | undefined = undefined;
  private trace: Trace | undefined = undefined;

  /** Does the work the first time. Work that throws is tried again, unless it has `set` a result. */
  use<Cx extends Tracing, Subject>(cx: Cx, work: (cx: Cx, subject: Subject) => Result, subject?: Subject): Result {
    if (this.isKnown) return this.recall(cx)!;
    const outer = cx.trace;
    if (!outer) return this.set(work(cx, subject!));
    const trace = (cx.trace = this.trace = new Trace(cx.round));
    trace.lastReader = outer;
    outer.entries.push(trace);
    try {
      return this.set(work(cx, subject!));
    } finally {
      cx.trace = outer;
      // Most work finds nothing.
      this.trace = trace.entries.length > 0 ? trace : void outer.entries.pop();
    }
  }

  /** Undefined if the work has not been done. */
  recall(cx: Tracing): Result | undefined {
    const { trace } = this;
    if (trace && this.isKnown && trace.lastReader !== cx.trace) {
      trace.lastReader = cx.trace;
      cx.trace?.entries.push(trace);
      if (trace.round !== cx.round) replay(trace, cx);
    }
    return this.result;
  }

  /** Work calls this early if it may come to need its own result, as a class that points to itself does. */
  set(result: Result): Result {
    this.isKnown = true;
    return (this.result = result);
  }
}

export function memoAt<Key, Result>(
  memos: { get(key: Key): Memo<Result> | undefined; set(key: Key, memo: Memo<Result>): unknown },
  key: Key,
): Memo<Result> {
  let memo = memos.get(key);
  if (!memo) memos.set(key, (memo = new Memo()));
  return memo;
}

/** What depends on the first use of something, which an edit can change. */
export class FirstUse<Use> {
  round: number = -1;
  lastReader: Trace | undefined = undefined;

  constructor(readonly adopt: (use: Use) => void) {}
}

export function noteUse<Use>(cx: Tracing, first: FirstUse<Use> | undefined, use: Use): void {
  if (!first || first.lastReader === cx.trace) return;
  first.lastReader = cx.trace;
  note(cx, () => {
    if (first.round === cx.round) return;
    first.round = cx.round;
    first.adopt(use);
  });
}
