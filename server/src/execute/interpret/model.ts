// What the reference interpreter computes with, and what it reports.
import type { Span } from "../../base/span";
import type { Scalar } from "../../ir/operations/operation";
import type { KernelDefinition, PipeDefinition } from "../../ir/program";

export class Unknown {
  /** `why` completes "It comes from ...". */
  constructor(readonly why: string) {}
}

/** A record or an array. */
export interface Bytes {
  data: Uint8Array;
  /** A set bit marks the same bit of `data` as known. */
  known: Uint8Array;
  origins: Uint16Array;
}

export type RunValue = Scalar | Unknown | Bytes;

/** A word of a pipe: a record or an array is the list of its parts, and what is unknown is `undefined`. */
export type Word = Scalar | undefined | Word[];

export type Ending =
  /** `status` is absent if it is unknown. */
  | { kind: "returned"; status?: number }
  | { kind: "exited"; failure: boolean }
  /** The host waits, and nothing can go on. */
  | { kind: "stuck" }
  /** An unknown decides control or an address. */
  | { kind: "unknown"; why: string; span: Span }
  /** The program does what C++ does not define. */
  | { kind: "fault"; what: string; span: Span }
  | { kind: "limit"; what: string };

export interface PipeTraffic {
  /** All that were written, in order. */
  words: Word[];
  reads: number;
}

export interface Interpretation {
  ending: Ending;
  pipes: Map<PipeDefinition, PipeTraffic>;
  /** In the order of submission. Each call of a task is one. */
  launches: KernelDefinition[];
  /** What each process that had not ended was waiting for. */
  waits: string[];
  steps: number;
}

/** Thrown to end the run. */
export class Stop {
  constructor(readonly ending: Ending) {}
}

/** A process yields what it waits for, or nothing to let the others have a turn. */
export type Wait = { what: string; isOver(): boolean } | undefined;
export type Running<Result = void> = Generator<Wait, Result, void>;

export function* waitUntil(what: string, isOver: () => boolean): Running {
  while (!isOver()) yield { what, isOver };
}
