// A compiled design, as the machine sees it.
import type { Design, Kernel, Side } from "../../design/model";
import type { Loop } from "../../ir/code";
import type { Channel, Origin, Procedure, Step, StepOf, Storage } from "../code/model";
import type { WideIntegers } from "../code/wide-integers";
import type { Assumption } from "../run";
import type { Arena } from "./arena";
import type { LaneCode } from "./lane-layout";
import type { Process } from "./process";

/** Runs a procedure, from its start if `fresh`, else from where its frame says. False means that it is suspended. */
export type Entry = (process: Process, frame: number, depth: number, fresh: boolean) => boolean;

/** A frame starts with the point to resume at and the unit's index; the registers follow. */
export const FRAME_HEADER = 2;

export type Variant = "plain" | "watched" | "anchored";

export interface Unit {
  index: number;
  kernel: Kernel | undefined;
  /** Its loop has no way out. */
  endless: boolean;
  frameSize: number;
  /** How many times its estimated work it really takes. */
  slowness: number;
  /** The cells of the frame that hold times. */
  clocks: Set<number>;
  /** The variables that it keeps in memory. */
  storages: Storage[];
  parameterCount: number;
  resultCount: number;
  plain: Entry;
  /** The same, but it reports its values to `Watch`es. */
  watched: Entry;
  /** The same as `plain`, but faster, for a kernel whose pipes have their logs in the arena. */
  anchored: Entry;
}

/**
 * A condition under which a stretch of the run can be repeated with its counters moved on.
 * The watched value changes from one repeat to the next by the sum of each term's factor times its cell's change.
 */
export interface Watch {
  unit: Unit;
  terms: [cell: number, factor: number][];
  rule:
    | { kind: "fixed" }
    /** It changes by the period. */
    | { kind: "clock" }
    | { kind: "sign" }
    | { kind: "range"; least: number; most: number; multipleOf: number };
  /** What was seen since the watcher last collected it. */
  low: number;
  high: number;
  seen: boolean;
}

/** A step at which a process can be suspended. */
export interface Stop {
  kind: "round" | "read" | "write" | "poll-read" | "poll-write" | "runtime";
  step: Step;
  channel: number;
  /** Where a pipe call's counters start. */
  counters: number;
}

/** The counters of a pipe call. */
export const WORDS = 0;
export const STALLED = 1;
export const FAILURES = 2;

/** A place where the run may need a value that it does not have. */
export interface Guess {
  kind: "size" | "branch" | "preferred-branch" | "trip-count" | "exit" | "stay" | "long-loop" | "check" | "callee" | "gap";
  origin: Origin;
  owner: Procedure;
  blocksVerdicts: boolean;
  /** Where the unknown comes from, if that is known. */
  why?: string;
  probability?: number;
}

export interface TimedLoop {
  kernel: Kernel;
  loop: Loop;
  interval: number;
  counter: number;
}

export interface CompiledProgram {
  design: Design;
  units: Unit[];
  start: Unit;
  entries: Unit[];
  channels: Channel[];
  /** For each channel, the cells of a word that steer the run. */
  widths: number[];
  stops: Stop[];
  calls: { side: Side; step: StepOf<"pipe">; counters: number }[];
  loops: TimedLoop[];
  guesses: Guess[];
  arena: Arena;
  /** Made on first use. Absent if too few loops are simple enough. */
  lane(): LaneCode | undefined;
  /** The most values that a call passes or returns. */
  passedCount: number;
  /** What it costs to make one variant of the huge units. That of the others is too small to count. */
  variantWork: number;
  globals: Storage[];
  argumentList: Storage;
  argumentText: Storage;
  integers: WideIntegers;
  /** Those that hold for every run. */
  assumptions: Assumption[];
}
