// What the rules, the simulator and the report know of a program.
import type { Problem } from "../base/problem";
import type { Span } from "../base/span";
import type { CallChain, Fence, Loop, PipeCall, Routine, Statement, Variable } from "../ir/code";
import type { KernelDefinition, PipeDefinition, Program } from "../ir/program";
import type { Memory } from "./memory/model";
import type { Target } from "./target/target";
import type { KernelTiming, LoopTiming } from "./timing/model";

/**
 * A kernel with every call inlined, so that each statement is one piece of hardware. No `call` or `return`
 * is left (a task's value is stored to `result`); every statement and local is a copy of its own, with `via`.
 * Expressions and places may be shared.
 * References, and pointers that are set once, are replaced by what they point at, through closures too.
 * Constants are propagated, branches that are never taken are gone, and loops that are fully unrolled
 * are written out unless that would be too large. What pointers remain lead outside the kernel, or vary.
 */
export interface FlatKernel {
  /** Those of the definition's entry, in order. */
  parameters: Variable[];
  locals: Variable[];
  result?: Variable;
  body: Statement[];
  /** In the order of the code. */
  pipeCalls: PipeCall[];
  /** Outer ones first, each with whether a pipe is called in it. */
  loops: ReadonlyMap<Loop, boolean>;
}

export interface Kernel {
  name: string;
  definition: KernelDefinition;
  /** For a task, the kernel that holds it. */
  parent?: Kernel;
  readonly flat: FlatKernel;
}

export type Side = Kernel | "host";

/** A pipe call that is present in the code of one side, whether or not it ever runs. */
export interface PipeUse {
  pipe: Pipe;
  side: Side;
  call: PipeCall;
  via?: CallChain;
  /** The function that holds the call. */
  routine: Routine;
  /** Its rank among the calls of its side, in the order of the code. */
  order: number;
}

export interface Pipe {
  name: string;
  definition: PipeDefinition;
  kind: "kernel" | "host-to-kernel" | "kernel-to-host" | "io-in" | "io-out";
  uses: PipeUse[];
  writers: Side[];
  readers: Side[];
}

/** A fence that is present in the code of one kernel. */
export interface FenceUse {
  kernel: Kernel;
  fence: Fence;
  via?: CallChain;
  /** The allocations, by the user's names, that it makes visible to the reader of a pipe. */
  publishes: string[];
  /** Those that it lets its kernel load after the read of a pipe. */
  acquires: string[];
  /** The fences at the other ends of those hand-overs. */
  pairsWith: FenceUse[];
}

/** A load or store, in a flat kernel, of memory that other kernels can reach. */
export interface SharedAccess {
  span: Span;
  via?: CallChain;
}

/** One end of a hand-over. Its statements are those of the flat kernel. */
export interface HandoverEnd {
  kernel: Kernel;
  access: SharedAccess;
  call: PipeCall;
  /** The fences between the access and the call that do their job. */
  fences: Fence[];
  /** Set if some path passes none of those: with the fences that it passes instead, which may be none. */
  flawedFences?: Fence[];
}

/** One kernel stores and then writes a pipe; another reads that pipe, or one further on, and then loads. */
export interface Handover {
  /** The allocation or `device_global`, by the user's name. */
  memory: string;
  /** False if it rests on two uncalled functions being given one pointer for parameters of one name. */
  certain: boolean;
  producer: HandoverEnd;
  consumer: HandoverEnd;
}

export interface Design {
  program: Program;
  target: Target;
  /** `main`, or else the launching functions that nothing calls, which are taken to run side by side. */
  hostEntries: Routine[];
  /** It has `main`, and no problem or gap hides a part of it. */
  complete: boolean;
  kernels: Kernel[];
  /** Those that something reads or writes. */
  pipes: Pipe[];
  fences: FenceUse[];
  handovers: Handover[];
  memories: Memory[];
  /** For every loop of every flat kernel. */
  timings: Map<Loop, LoopTiming>;
  kernelTimings: Map<Kernel, KernelTiming>;
  /** The least cycles between two words, for each port whose rate a comment gives. */
  portIntervals: Map<Pipe, number>;
  /** Present if some of these figures are from the vendor's report. */
  vendorReport?: { folder: string; compiler?: string; builtDepths: Map<Pipe, number> };
  /** The program's, and those met since. */
  problems: Problem[];
}
