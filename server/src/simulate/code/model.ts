// The simulator's own form of a program: every value is one scalar, and lives in a register or in a cell of memory.
import type { Span } from "../../base/span";
import type { Kernel, Pipe } from "../../design/model";
import type { ArithmeticOperator, CallChain, ComparisonOperator, Loop, PipeCall, Routine, RuntimeOperation } from "../../ir/code";
import type { Type } from "../../ir/types";

export const IRRELEVANT = 0;
/** It decides only how long something takes. */
export const TIMING = 1;
/** It decides pipe calls, launches or waits. */
export const TRAFFIC = 2;
export type Relevance = typeof IRRELEVANT | typeof TIMING | typeof TRAFFIC;

/** A place in the user's code. */
export interface Origin {
  span: Span;
  via?: CallChain;
}

/** What the analyses tell apart: a register, one field of a pipe's word, or one field of all the elements of a storage. */
export interface Slot {
  type: Type;
  storage: Storage | undefined;
  /** Among the slots of its storage. */
  index: number;
  inArray: boolean;
  /** The value that a `pipelens: assume` comment gives it. */
  pinned: number | undefined;
  relevance: Relevance;
}

/** A variable that lives in memory, a string, or all that one statement allocates. */
export interface Storage {
  id: number;
  space: "local" | "global" | "heap";
  /** Of one element. */
  type: Type;
  slots: Slot[];
  /** A global's cells before anything runs; the rest are zero. */
  initial?: number[];
}

export type Value = { type: Type; operands: Value[] } &
  /** `NaN` is unknown. */
  (
    | { op: "constant"; value: number }
    /** What the program gets from outside. */
    | { op: "input"; why: string; origin: Origin }
    | { op: "register"; register: Slot }
    | { op: "storage"; storage: Storage }
    | { op: "function"; routine: Routine; id: number }
    /** Its operand's address, moved on by so many cells at run time, and by so many slots in the analyses. */
    | { op: "member"; cells: number; slots: number }
    | { op: "index" | "distance"; stride: number }
    | { op: "arithmetic"; operator: ArithmeticOperator }
    | { op: "compare"; operator: ComparisonOperator }
    | { op: "math"; name: string }
    | { op: "load" | "negate" | "complement" | "not" | "and" | "or" | "select" | "convert" }
  );

export interface Channel {
  index: number;
  pipe: Pipe;
  /** The cells of a word; none if it is too wide to follow. */
  fields: Slot[];
  /** A `source` always has a word and a `sink` always has room: their other end lies outside the program. */
  end: "inside" | "source" | "sink";
  /** Without a handshake, the reader never waits for a new word, and the writer never waits for room. */
  handshake: boolean;
  /** A control register holds one word, whatever its capacity says. */
  register: boolean;
}

export type Action =
  | { kind: "set"; register: Slot; value: Value }
  | { kind: "store"; address: Value; value: Value }
  | { kind: "copy"; target: Value; source: Value; type: Type; count: Value }
  /** `values` has one entry for each cell of `type`, or one for all. */
  | { kind: "fill"; target: Value; values: Value[]; type: Type; count: Value }
  | { kind: "table"; target: Value; cells: number[]; type: Type }
  | { kind: "forget"; target: Value; type: Type }
  | { kind: "allocate"; register: Slot; storage: Storage; count: Value; zeroed: boolean }
  | { kind: "if"; condition: Value; then: Step[]; else: Step[]; probability?: number }
  | { kind: "loop"; test: Step[]; condition: Value; body: Step[]; bodyFirst: boolean; source: Loop }
  | { kind: "block"; body: Step[] }
  /** `returns` is the constant that a `return` gives. */
  | { kind: "break"; block: Step; returns?: number }
  /** `target` is the function pointer of an indirect call, whose callees are added as they are found. */
  | { kind: "call"; callees: Procedure[]; target?: Value; arguments: Value[]; results: Slot[] }
  | { kind: "launch"; procedure: Procedure; command: Value; arguments: Value[] }
  | { kind: "runtime"; operation: RuntimeOperation; arguments: Value[]; results: Slot[] }
  | { kind: "taskCreate"; procedure: Procedure; register: Slot }
  | {
      kind: "task";
      operation: "async" | "get" | "finish";
      handle: Value;
      callee: Routine;
      callees: Procedure[];
      arguments: Value[];
      results: Slot[];
    }
  | { kind: "pipe"; channel: Channel; call: PipeCall; arguments: Value[]; results: Slot[]; flag?: Slot }
  | { kind: "exit"; failure: boolean }
  | { kind: "gap"; why: string };

export interface Placement {
  origin: Origin;
  owner: Procedure;
  /** The statement around it, and its rank in the text of its procedure: `linkSteps` sets both. */
  parent: Step | undefined;
  position: number;
  relevance: Relevance;
}

export type Step = Action & Placement;
export type StepOf<Kind extends Action["kind"]> = Extract<Step, { kind: Kind }>;

/** A kernel, or a host function as one call site sees it. */
export interface Procedure {
  index: number;
  routine: Routine;
  kernel: Kernel | undefined;
  /** The call that this copy was made for. */
  origin: Origin;
  caller: Procedure | undefined;
  parameters: Slot[];
  results: Slot[];
  storages: Storage[];
  body: Step[];
}

export interface Code {
  procedures: Procedure[];
  storages: Storage[];
  channels: Channel[];
  /** Runs the constructors of globals, then `main` if there is one. */
  start: Procedure;
  /** Without `main`: these run side by side once `start` is done. */
  entries: Procedure[];
}
