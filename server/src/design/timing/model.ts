import type { Span, SpanOrRange } from "../../base/span";
import type { PipeCall } from "../../ir/code";

export type Cause = "none" | "attribute" | "assumed" | "dependence" | "pipe-calls" | "memory-ports" | "exit-condition" | "not-pipelined";

/** One operation on a critical path. Logic takes a fraction of a cycle. */
export interface PathStep {
  operation: string;
  cycles: number;
}

/** What a dependence is carried in. */
export interface Carrier {
  kind: "register" | "on-chip" | "global";
  /** The variable, the `Memory.name`, or the pointer. */
  name: string;
  /** In iterations. */
  distance: number;
  /**
   * Why the compiler sees a dependence in memory: the addresses do meet; it cannot predict them, which `ivdep` would settle;
   * or two pointers may overlap, which `kernel_args_restrict` would settle too.
   */
  basis?: "certain" | "unpredictable" | "aliasing";
  /** With `aliasing`: the pointer that is stored through. */
  aliasOf?: string;
  load?: Span;
  store?: Span;
}

/** One lower bound on a loop's II. */
export interface Limit {
  ii: number;
  /** What it costs in a run, where that is not `ii`. */
  expectedII?: number;
  cause: Cause;
  /** For the hover, in the user's names: `sum is carried through a double add (12 cycles)`. */
  reason: string;
  causeSpan?: SpanOrRange;
  /** It rests on an estimate, so it gives way to a stated II: the vendor's compiler must meet that, or fail. */
  estimated?: boolean;
  /** For a dependence. */
  carrier?: Carrier;
  path?: PathStep[];
  /** For `memory-ports`: the `Memory.name`. */
  memory?: string;
}

/** The hardware of one access to global memory, or of several that are coalesced. */
export interface LoadStoreUnit {
  span: Span;
  direction: "load" | "store";
  style: "burst-coalesced" | "prefetching" | "pipelined";
  modifiers: ("cached" | "write-acknowledge" | "non-aligned")[];
  bits: number;
  /** As scheduled. */
  latency: number;
  pattern: "contiguous" | "strided" | "random" | "invariant";
  /** What one iteration takes of the memory's bandwidth, with the bytes that its pattern wastes. */
  busBytes: number;
  reported?: boolean;
}

/** A loop's body, or a kernel's, without its inner loops. */
export interface BlockTiming {
  /** The depth of its pipeline, as the vendor's report would print it. */
  latency: number;
  /** The depth in a run: memory answers sooner than it is scheduled to. */
  expectedLatency: number;
  /** The cycles from the start of an iteration to each of its pipe calls. */
  stages: ReadonlyMap<PipeCall, number>;
  loadStoreUnits: LoadStoreUnit[];
}

export interface KernelTiming extends BlockTiming {
  /** Present if its launches overlap: the cycles between two starts. */
  launchInterval?: number;
}

export interface LoopTiming extends BlockTiming, Pick<Limit, "cause" | "reason" | "causeSpan" | "path"> {
  /** Cycles between the starts of two iterations of the unrolled loop, as the vendor's report would print it. */
  ii: number;
  /** What an iteration costs in a run if no pipe stalls it, before interleaving and bandwidth. It may be fractional. */
  expectedII: number;
  /** Every bound above 1, the highest first. */
  limits: Limit[];
  /**
   * Present if other iterations of the enclosing loop fill this loop's idle cycles: what an iteration then costs, below `expectedII`.
   * Only a loop without pipe calls has it.
   */
  interleavedIi?: number;
  /** Rounds of the IR loop in one hardware iteration; `Infinity` for a fully unrolled loop that was not written out. */
  unroll: number;
  /** Cycles lost each time that the loop is entered, beyond its iterations. */
  entryCycles: number;
  /**
   * For a loop around several loops: how many of its iterations may be in flight, each inner loop working
   * on another. 1 runs them in turn; `Infinity` lets the slowest inner loop alone set the pace.
   */
  concurrency: number;
  /** It needs no result of the loop before it, so hardware runs the two side by side. */
  overlapsPrevious: boolean;
  /** The next run of this loop, or the loop after it, has to wait until its last iteration has left the pipeline. */
  drains: boolean;
  /** What the vendor's report says. */
  reported?: { ii?: number; latency?: number; mhz?: number };
}
