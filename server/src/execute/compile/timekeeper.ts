// All that compiled code leaves to the timing machine: clocks, pipes and SYCL's runtime.
import type { Code } from "../../base/wasm/code";
import type { Step, StepOf } from "../steps/model";
import type { Chunk } from "./chunks";
import type { Passing } from "./passing";
import type { Cell, Scope } from "./scope";
import type { MemoryWriter } from "./write-memory";
import type { ValueWriter } from "./write-values";

export type TimedStep = StepOf<"pipe" | "launch" | "runtime" | "taskCreate" | "task" | "exit">;

/** The writers of one procedure. */
export interface Writers {
  scope: Scope;
  values: ValueWriter;
  memory: MemoryWriter;
  passing: Passing;
}

/** Each method emits what a loop of a kernel does to the clock at that moment. */
export interface LoopTimer {
  enter(): void;
  startRound(): void;
  endRound(): void;
  leave(): void;
}

export interface Edges {
  prologue: Code;
  epilogue: Code;
  /** Once its state is saved. It may leave for another process. */
  handover: Code;
}

export interface Timekeeper {
  /** Absent for a loop that takes no time. */
  timerOf(loop: Step): LoopTimer | undefined;
  /** With a `guard`, a pipe call acts only if that is 1. */
  write(step: TimedStep, guard?: Cell): Chunk[];
  /** Ends a round of so much work, and lets other processes run if their time has come. */
  pause(loop: StepOf<"loop">, work: number): Chunk[];
  /** For each entry into the procedure, and each way out of it. Asked for once the body is written. */
  edges(): Edges;
}

/** For a loop whose rounds are all alike: how many the one that is run stands for. */
export function roundsOf(scope: Scope, loop: Step): Cell {
  return scope.state(loop, "rounds", "i64");
}
