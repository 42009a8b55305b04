// The engine's own form of a program: every value is one scalar, and lives in a register or in bytes of memory.
import type { Span, SpanOrRange } from "../../base/span";
import type { Kernel, Pipe } from "../../design/model";
import type { CallChain, Loop, PipeCall, Routine, RuntimeOperation, Variable } from "../../ir/code";
import type { Scalar, TypedOperation } from "../../ir/operations/operation";
import type { OutsideOperation } from "../../ir/outside";
import type { RecordType, Type } from "../../ir/types";

export const IRRELEVANT = 0;
/** It decides only how long something takes, or whether an error check passes. */
export const TIMING = 1;
/** It decides pipe calls, launches or waits. */
export const TRAFFIC = 2;
export type Relevance = typeof IRRELEVANT | typeof TIMING | typeof TRAFFIC;

/** A place in the user's code. */
export interface Origin {
  span: Span;
  via?: CallChain;
}

/** What would settle an assumption: a comment above its line, or something that the program is given. */
export type Cure = { kind: "comment"; text: string } | { kind: "arguments" | "stdin" | "file" };

export interface Assumption {
  span: SpanOrRange;
  /** What was assumed, and how to settle it. */
  message: string;
  /** False for the default run (no arguments, fixed seeds, error checks that pass) and for what the user settled. */
  blocksVerdicts: boolean;
  /** It only confirms a `pipelens: assume` comment. */
  settled?: boolean;
  cure?: Cure;
}

/** What the analyses tell apart: a register, one field of a pipe's word, or one field of all the elements of a storage. */
export interface Slot {
  type: Type;
  storage: Storage | undefined;
  /** Among the slots of its storage. */
  index: number;
  inArray: boolean;
  /** The value that a `pipelens: assume` comment gives it. */
  pinned: Scalar | undefined;
  /** The user's variable that it is part of, if that is declared without a value. */
  unsetVariable: Variable | undefined;
  relevance: Relevance;
}

/** A variable that lives in memory, a constant, or all that one statement allocates. */
export interface Storage {
  id: number;
  space: "local" | "global" | "heap";
  /** Of one element. */
  type: Type;
  slots: Slot[];
  /** Writes a global's first bytes. Without it they are zero. */
  initialize?: (view: DataView, address: number) => void;
  /** The one that it holds, if the user can name it. */
  variable?: Variable;
  /** In bytes, where the program asks for more than the type needs. */
  alignment?: number;
  /** Nothing stores to it. */
  constant?: boolean;
}

export type StepValue = { type: Type; operands: StepValue[] } & (
  | { op: "constant"; value: Scalar }
  /** `why` completes "It comes from ...". */
  | { op: "unknown"; why: string; origin: Origin }
  | { op: "register"; register: Slot }
  | { op: "storage"; storage: Storage }
  | { op: "function"; routine: Routine; id: number }
  /** The address of a field from that of its record, or the other way round. */
  | { op: "field" | "enclosing"; record: RecordType; index: number; bytes: number }
  /** With a `length`, memory is accessed there, and the index must lie below it. */
  | { op: "index"; element: Type; length: number | undefined }
  | { op: "distance"; stride: number }
  /** A bit-field starts at `bit`. */
  | { op: "load"; bit: number | undefined }
  /** These evaluate only the operands that they need. */
  | { op: "and" | "or" | "select" }
  | { op: "apply"; row: TypedOperation }
);
export type ValueOf<Op extends StepValue["op"]> = StepValue & { op: Op };

export interface Channel {
  index: number;
  pipe: Pipe;
  /** The scalars of a word, unless it is wide. */
  fields: Slot[];
  /** Stands for the bytes of wide words. */
  storage: Storage | undefined;
  /** A `source` always has a word and a `sink` always has room: their other end lies outside the program. */
  end: "inside" | "source" | "sink";
  /** Without a handshake, the reader never waits for a new word, and the writer never waits for room. */
  handshake: boolean;
  /** A control register holds one word, whatever its capacity says. */
  register: boolean;
}

/** `count` elements of `type`, `size` bytes each. */
export interface Range {
  target: StepValue;
  type: Type;
  size: number;
  count: StepValue;
}

export type Action =
  | { kind: "set"; register: Slot; value: StepValue }
  | { kind: "store"; address: StepValue; value: StepValue; bit: number | undefined }
  /** One that `repeats` copies the first element over all the others. */
  | ({ kind: "copy"; source: StepValue; repeats: boolean } & Range)
  | ({ kind: "clear" } & Range)
  /** One that `spreads` takes in the whole array, and all that pointers there lead to. */
  | { kind: "forget"; target: StepValue; type: Type; why: string; spreads: boolean }
  /** A variable of the host's starts without a value. */
  | { kind: "unset"; storage: Storage }
  | { kind: "allocate"; register: Slot; storage: Storage; count: StepValue; zeroed: boolean }
  | { kind: "if"; condition: StepValue; then: Step[]; else: Step[]; probability?: number }
  | { kind: "loop"; test: Step[]; condition: StepValue; body: Step[]; bodyFirst: boolean; source: Loop }
  | { kind: "block"; body: Step[] }
  /** `returns` is the constant that a `return` gives. */
  | { kind: "break"; block: Step; returns?: number }
  /** `target` is the function pointer of an indirect call, whose callees are added as they are found. */
  | { kind: "call"; callees: Procedure[]; target?: StepValue; arguments: StepValue[]; results: Slot[] }
  | { kind: "launch"; procedure: Procedure; command: StepValue; arguments: StepValue[] }
  | { kind: "runtime"; operation: RuntimeOperation; arguments: StepValue[]; results: Slot[] }
  | { kind: "outside"; operation: OutsideOperation; arguments: StepValue[]; results: Slot[] }
  | { kind: "taskCreate"; procedure: Procedure; register: Slot }
  | {
      kind: "task";
      operation: "async" | "get" | "finish";
      handle: StepValue;
      callee: Routine;
      callees: Procedure[];
      arguments: StepValue[];
      results: Slot[];
    }
  /** A wide word moves to or from the address `buffer`. */
  | { kind: "pipe"; channel: Channel; call: PipeCall; arguments: StepValue[]; results: Slot[]; flag?: Slot; buffer?: StepValue }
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

export interface LoweredProgram {
  procedures: Procedure[];
  storages: Storage[];
  channels: Channel[];
  /** Runs the constructors of globals, then `main` if there is one. */
  start: Procedure;
  /** Without `main`: these run side by side once `start` is done. */
  entries: Procedure[];
}
