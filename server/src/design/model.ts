// What the rules, the simulator and the report know of a program.
import type { Problem } from "../base/problem";
import type { CallChain, Fence, Loop, PipeCall, Routine, Statement, Variable } from "../ir/code";
import type { KernelDefinition, PipeDefinition, Program } from "../ir/program";
import type { Memory } from "./memory/model";
import type { LoopTiming } from "./timing/model";

/**
 * A kernel with every call inlined, so that each statement is one piece of hardware. No `call` or `return`
 * is left (a task's value is stored to `result`); every statement and local is a copy of its own, with `via`.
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
}

export interface Pipe {
  name: string;
  definition: PipeDefinition;
  kind: "kernel" | "host-to-kernel" | "kernel-to-host" | "io-in" | "io-out";
  uses: PipeUse[];
  writers: Side[];
  readers: Side[];
}

export interface FenceUse {
  kernel: Kernel;
  fence: Fence;
  via?: CallChain;
}

export interface Design {
  program: Program;
  /** `main`, or else the launching functions that nothing calls, which are taken to run side by side. */
  hostEntries: Routine[];
  /** It has `main`, and no problem or gap hides a part of it. */
  complete: boolean;
  kernels: Kernel[];
  /** Those that something reads or writes. */
  pipes: Pipe[];
  fences: FenceUse[];
  memories: Memory[];
  /** For every loop of every flat kernel. */
  timings: Map<Loop, LoopTiming>;
  /** The program's, and those met since. */
  problems: Problem[];
}
