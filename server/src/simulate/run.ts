// What goes into a simulation, and what comes out.
import type { Checkpoint } from "../base/cancellation";
import type { InputFiles, Probe } from "../base/input-files";
import type { Span } from "../base/span";
import type { Kernel, Pipe, Side } from "../design/model";
import type { Tracking } from "../execute/slice/unknowns";
import type { Assumption, Cure } from "../execute/steps/model";
import type { CallChain, Loop, PipeCall } from "../ir/code";
import type { Scalar } from "../ir/operations/operation";

/** What a run takes for granted, so that a program which would give up gets as far as its kernels. */
export interface Leniency {
  absentFilesOpen: boolean;
  waivesChecks: boolean;
}

/** What a run found out by trial and error. */
export interface Start extends Leniency {
  tracking: Tracking;
}

export interface RunOptions {
  hostBuffering: "unbounded" | "declared";
  hostCallCycles: number;
  /** Caps the cycles that are stepped one by one. Absent means what `effort` allows. */
  maxCycles?: number;
  /** Caps the run's `work`, whatever `effort` and `maxCycles` would allow. */
  maxWork?: number;
  /** A deterministic work cap: `quick` is about a second's worth, `full` about ten. */
  effort: "quick" | "full";
  programArguments: string[];
  /** The files that the program may read. Absent means none. */
  input?: InputFiles;
  /** Replaces declared capacities; `Infinity` is allowed. */
  capacities?: ReadonlyMap<Pipe, number>;
  intervals?: ReadonlyMap<Loop, number>;
  /** Takes a cost away, to show how much of the run it explains: the limit on global memory's bandwidth, or the latency of pipelines. */
  ideal?: { memory?: boolean; latency?: boolean };
  /** For a trial that varies an earlier run. It gives no histograms. */
  start?: Start;
  /** How many slices of time the timeline has at most; 0 for none. */
  timelineSlices: number;
  /** False steps through repeating states, for tests and benchmarks. */
  skipAhead: boolean;
  /** For tests: looks for repeating states before the run is long enough to repay that. */
  probesEarly?: boolean;
  /** For tests: gives `Run.words`. The simulator must keep words. */
  recordsWords?: boolean;
  checkpoint: Checkpoint;
}

export type { Assumption, Cure };

/** What would change with the outcome of a guess. */
export interface Guessed {
  /** The pipes whose counts of words would. */
  pipes: Set<Pipe>;
  /** Those whose stalls and need for room would too. */
  rates: Set<Pipe>;
  kernels: Set<Kernel>;
}

/** The first index outside its array that an access of a kernel used. Only accesses that decide something are run. */
export interface OutOfBounds {
  kernel: Kernel;
  span: Span;
  via?: CallChain;
  index: number;
  length: number;
}

export interface Traffic {
  writes: number;
  reads: number;
  peakOccupancy: number;
  meanOccupancy: number;
  writerStall: number;
  readerStall: number;
  /** The share of time at each occupancy from 0 to the capacity (or the peak, if larger), in equal bins. */
  histogram: number[];
  /** Words that the host wrote before the reading kernel, or the one that holds the reading task, was first launched. */
  writesBeforeLaunch: number;
  /** Words left at the end that count: not those of a kernel that never ends. */
  leftover: number;
}

export interface KernelActivity {
  launches: number;
  /** From each launch to its end, summed. */
  cycles: number;
  starvedCycles: number;
  blockedCycles: number;
  finished: boolean;
}

export interface CallActivity {
  side: Side;
  /** Of the flat kernel, or of the host's IR. */
  call: PipeCall;
  words: number;
  failures: number;
  stalledCycles: number;
}

export interface LoopActivity {
  kernel: Kernel;
  loop: Loop;
  /** Absent if the run did not need to count them. */
  iterations?: number;
}

/** One side that cannot go on when the run hangs. Its span is in the user's code. */
export type Wait = { side: Side; span: Span; via?: CallChain } &
  /** `wanted` is the words that it would move in all if nothing held it up, where that is known. */
  (
    | { kind: "pipe"; pipe: Pipe; direction: "read" | "write"; polling: boolean; wanted?: number }
    | {
        kind:
          | "event"
          | "queue"
          | "buffer-destructor"
          | "host-accessor"
          | "task"
          // A launch that cannot start:
          | "depends-on"
          | "in-order-queue"
          | "accessor-conflict"
          | "earlier-launch";
        on: Side[];
      }
  );

export interface Timeline {
  cyclesPerSlice: number;
  /** Per slice: mean occupancy, and the share of the slice in which each end stalled. */
  pipes: Map<Pipe, { occupancy: number[]; writerStall: number[]; readerStall: number[] }>;
  /** Per slice, shares of it. The rest is idle. */
  kernels: Map<Kernel, { running: number[]; starved: number[]; blocked: number[] }>;
}

export interface Run {
  outcome: "completed" | "deadlock" | "livelock" | "inconclusive";
  /** Why it is inconclusive. */
  stopReason?: string;
  /** It stopped at its work cap, so more effort would get further. */
  capped: boolean;
  cycles: number;
  /** The work done, in the unit of `maxCycles`. */
  steppedCycles: number;
  /** The same work in the unit of `effort`: about a nanosecond's worth each, but counted and not timed. */
  work: number;
  /** The part of it before the first launch. */
  setupWork: number;
  start?: Start;
  assumptions: Assumption[];
  guessed: Guessed;
  /** If it stood still but has no verdict: the assumptions that its waits depend on. */
  restsOn?: Assumption[];
  outOfBounds: OutOfBounds[];
  /** It ran code that the fingerprint does not cover, so it must not be kept. */
  unrepeatable?: boolean;
  /** The scalars of each word that was written; undefined for one that is unknown. */
  words?: Map<Pipe, (Scalar | undefined)[][]>;
  /** The absolute paths of the files that the program read. */
  inputs?: string[];
  /** Every path that it asked for. The run stands for as long as these hold. */
  probes?: Probe[];
  traffic: Map<Pipe, Traffic>;
  kernels: Map<Kernel, KernelActivity>;
  calls: CallActivity[];
  loops: LoopActivity[];
  /** Of a run that stood still, whether or not that is a verdict. */
  waits: Wait[];
  timeline?: Timeline;
}

export interface Identity {
  /** Two designs with one fingerprint give the same runs. */
  readonly fingerprint: string;
  /** Every pipe, kernel, call, loop, span and call chain that a run can mention, in an order that the fingerprint fixes. */
  readonly parts: readonly object[];
}

/** A design that is sliced and compiled once, and can be run many times. */
export interface Simulator {
  identify(checkpoint: Checkpoint): Identity;
  run(options: RunOptions): Run;
}

/** The `stopReason` of a run that stood still without a verdict. */
export const STUCK_ON_GUESSES = "With the values that were assumed, the run cannot go on.";

export const DEFAULT_RUN_OPTIONS: Omit<RunOptions, "checkpoint"> = {
  hostBuffering: "unbounded",
  hostCallCycles: 100,
  effort: "full",
  programArguments: [],
  timelineSlices: 0,
  skipAhead: true,
};
