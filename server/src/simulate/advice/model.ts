import type { Pipe, Side } from "../../design/model";
import type { LoopActivity, Wait } from "../run";

/** Whether more room would end a hang. */
export interface HangVerdict {
  /** Absent if the work cap left it open. */
  curable?: boolean;
  /** The pipes that need more room, with the least that does. */
  cures: Map<Pipe, number>;
  /** The work cap ended the search, so less room may do. */
  capped?: boolean;
  /** Where it still hangs with all the room that it asks for, if that is elsewhere. */
  finalWaits?: Wait[];
}

/** Each figure holds with every other pipe at its own figure, so all can be applied at once. */
export interface PipeAdvice {
  deadlockFree?: number;
  fullThroughput?: number;
  /** Its traffic rests on a guess, so it has no figure below its declared capacity. */
  guessed?: boolean;
}

export interface Advice {
  pipes: Map<Pipe, PipeAdvice>;
  /** The length of the run with unbounded pipes. */
  bestCycles?: number;
  /** The search stopped at its work cap. */
  capped: boolean;
  /** The pipes that the cap left without a figure. */
  unsettled: Pipe[];
  /** From runs on nearby inputs, which come last. */
  mismatches?: Mismatch[];
}

/** Something that takes time in a run. */
export interface Constraint {
  /** `latency` is a pipeline that keeps filling and draining, and `feedback` a ring of kernels that wait for each other's words. */
  kind: "loop" | "memory" | "latency" | "feedback" | "host" | "port" | "pipe";
  side: Side;
  /** The cycles of the run that it accounts for. */
  load: number;
  /** For the longest loop of a kernel: the load of all its loops. */
  kernelLoad?: number;
  /** The heaviest first. They are of several kernels if those are equally slow, or share the memory. */
  loops: LoopActivity[];
  /** Those of the ring, the host's busiest, the port, or the pipe that moves a word in every cycle. */
  pipes: Pipe[];
}

export interface Bottleneck {
  /** Absent if nothing holds the run back, or the run does not show what. */
  constraint?: Constraint;
  /** From a run with the constraint eased. Absent if none was made. */
  speedUp?: number;
  /** That run delivers fewer words. */
  losesWords?: boolean;
  /** What sets the pace of that run. */
  next?: Constraint;
}

/** With `input` at `value` in place of `usual`, the two ends of a pipe disagree on the count. */
export interface Mismatch {
  pipe: Pipe;
  input: string;
  usual: number;
  value: number;
  writes: number;
  reads: number;
  hangs: boolean;
}
