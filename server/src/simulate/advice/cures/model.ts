import type { Sources, TextEdit } from "../../../base/source-text";
import type { SpanOrRange } from "../../../base/span";
import type { Design, Kernel, Pipe } from "../../../design/model";
import type { LoopTiming } from "../../../design/timing/model";
import type { Loop } from "../../../ir/code";
import type { Run } from "../../run";

export type CureKind =
  | "capacity"
  | "restrict"
  | "ivdep"
  | "private-copies"
  | "speculation"
  | "interleaving"
  | "coalesce"
  | "memory-cache"
  | "relax-dependence"
  | "banking"
  | "unroll"
  | "credits";

/** An edit of the source or, for a rewrite that no edit can make, what the rewritten design would be like. */
export interface Change {
  /** Completes "It would be 4× as fast with ...". */
  what: string;
  /** Why it helps, what it costs, and what the user must promise. */
  advice: string;
  edits?: TextEdit[];
  intervals?: ReadonlyMap<Loop, number>;
  capacities?: ReadonlyMap<Pipe, number>;
  /** The shape of a rewrite, in C++. */
  example?: string;
}

/** Counts what a probe saw. It is a loop, since a run tells the iterations of each. */
export type Counter = Loop;

export interface Observation {
  counts: number[];
  /** The run was cut short. */
  isPartial: boolean;
}

/** Runs a copy of the design to which `instrument` has added code. Undefined if what that saw rests on a guess, or if nothing ran. */
export type Probe = (instrument: (copy: Design) => Counter[] | undefined) => Observation | undefined;

export interface Cure {
  kind: CureKind;
  kernel: Kernel;
  at: SpanOrRange;
  /** From the cheapest in hardware to the one that should gain most. */
  changes: Change[];
  /** For a cure that is a promise: the change that the run does not contradict, if there is one. */
  vet?(probe: Probe): Change | undefined;
}

/** A loop that takes a notable part of its kernel's time. */
export interface SlowLoop {
  kernel: Kernel;
  loop: Loop;
  timing: LoopTiming;
  /** The loops directly in it that are not fully unrolled. */
  inner: Loop[];
  /** Rounds in the whole run, and how often it was entered. */
  iterations: number;
  entries: number;
}

export interface CureContext {
  design: Design;
  run: Run;
  sources: Sources;
}

export interface Suggestion extends Pick<Cure, "kind" | "kernel" | "at">, Pick<Change, "what" | "advice" | "edits" | "example"> {
  /** Of the kernel. */
  speedUp: number;
}

export interface Suggestions {
  /** The largest gain first. */
  found: Suggestion[];
  /** The work cap left some cures untried. */
  capped: boolean;
}
