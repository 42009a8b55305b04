import type { Span } from "../../base/span";
import type { Pipe, Side } from "../../design/model";
import type { Wait } from "../run";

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
}

export interface Advice {
  pipes: Map<Pipe, PipeAdvice>;
  /** The length of the run with unbounded pipes. */
  bestCycles?: number;
  /** The search stopped at its work cap. */
  capped: boolean;
}

export interface Bottleneck {
  side: Side;
  /** The head of the loop, if one is to blame. */
  span: Span;
  /** Which loop and why, and whether more room could help. */
  message: string;
}
