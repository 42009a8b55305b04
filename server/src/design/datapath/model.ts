// A kernel as hardware: a graph of signals, cut into loops. Memory geometry and loop timing both read it.
import type { Span } from "../../base/span";
import type { Attribute } from "../../ir/attributes";
import type { CallChain, ComparisonOperator, Loop, PipeCall, Variable } from "../../ir/code";
import type { Type } from "../../ir/types";
import type { Operation, Operations } from "./latency";

/** `constant` plus each signal times its factor. The terms are in order of `id`. */
export interface Linear {
  terms: readonly { signal: Signal; factor: number }[];
  constant: number;
}

/** `low <= subject <= high`, or its opposite. */
export interface Fact {
  subject: Signal;
  low: number;
  high: number;
  holds: boolean;
}

/** One scalar value. Its inputs were all made before it. */
export interface Signal {
  id: number;
  inputs: readonly Signal[];
  /** The depth of the innermost loop in which it varies, and its position among that loop's signals. */
  depth: number;
  slot: number;
  /** Constant once loops are fully unrolled. */
  fixed: boolean;
  /** It depends on data from memory or a pipe, so no compiler can know it. */
  opaque: boolean;
  /** The depth of the innermost loop in which such data changes; -1 without any. */
  dataDepth: number;
  used: boolean;
  operation: Operation | undefined;
  /** How many of one associative operation in a row end here. */
  chain: number;
  /** An integer in terms of other signals, or a constant. */
  linear: Linear | undefined;
  /** It is known to lie between 0 and this. */
  most: number;
  /** For a condition on integers or on other conditions: how it comes from its inputs. */
  test: ComparisonOperator | "!" | "&&" | "||" | undefined;
  /** Absent for most signals. */
  notes: SignalNotes | undefined;
}

export interface SignalNotes {
  /** For a loop's variable that moves by a constant step: its value in terms of the loop's `counter`. */
  progression?: Linear;
  /** It moves by a step that is the same in every iteration, but not a constant. */
  strides?: boolean;
  /** The pointer that this one was derived from. */
  base?: Signal;
  argument?: PointerArgument;
}

/** A pointer or an accessor that a kernel is started with. */
export interface PointerArgument {
  name: string;
  /** It leads to work-group memory. */
  onChip?: boolean;
  /** The accessor has `no_alias`. */
  unaliased?: boolean;
  /** Its `buffer_location`: pointers into different memories cannot overlap. */
  location?: string;
}

/** A stretch of straight-line code. The two sides of a `?:` in it share its `id`. */
export interface Point {
  id: number;
  sources: Point[];
  /** Where the paths that join here parted. */
  fork?: Point;
  branch?: Branch;
}

/** One side of an `if`. */
export interface Branch {
  facts: Fact[];
  /** All conditions that lead here. */
  guard: Signal;
  outer?: Branch;
}

/** A variable, or a member of one, that the compiler places as a whole. */
export interface Storage {
  name: string;
  variable: Variable;
  type: Type;
  span: Span;
  /** Its memory attributes. */
  attributes: Attribute[];
  /** It lies inside one of the library's classes that is no container. */
  internal: boolean;
  /** For a member of an array of split structs: the bytes per index of the array's dimensions. */
  outerStrides: number[];
  /** The first of its register cells, if each scalar in it is followed singly. Otherwise it has `accesses`. */
  firstCell?: number;
  /** A pointer to it is kept, so it may have accesses that are not seen. */
  escapes: boolean;
  inRam: boolean;
  /** The loop whose body declares it. */
  scope?: Region;
  /** The calls that lead to its declaration. */
  via?: CallChain;
  accesses: Access[];
}

export interface Access {
  storage: Storage;
  writes: boolean;
  /** In bytes. */
  address: Linear;
  bytes: number;
  /** The value loaded, or the store. */
  signal: Signal;
  /** A load of what the same iteration has certainly stored. */
  forwarded: boolean;
  region: Region;
  point: Point;
  span: Span;
}

/** A register that a loop hands from one iteration to the next. */
export interface Carried {
  start: Signal;
  next: Signal;
  storage: Storage;
  /** Which scalar of the storage. */
  leaf: number;
}

/** A load or a store outside the kernel. */
export interface GlobalAccess extends Omit<Access, "storage" | "forwarded"> {
  /** The pointer that its address is derived from. */
  base: Signal;
  /** Equal for accesses whose pointers may overlap. */
  resource: Resource;
  via: CallChain | undefined;
}

/** What loops can share, apart from registers: a storage, a pipe, a task, or memory outside the kernel. */
export type Resource = object;

/** One loop; at depth 0, the kernel's body. */
export interface Region {
  loop?: Loop;
  attributes: Attribute[];
  parent?: Region;
  /** Where it stands in its parent. */
  entry?: Point;
  children: Region[];
  depth: number;
  signals: Signal[];
  carried: Carried[];
  /** Those outside inner loops. */
  accesses: Access[];
  globalAccesses: GlobalAccess[];
  pipeCalls: { call: PipeCall; signal: Signal; point: Point }[];
  /** The conditions on which it is left. */
  exits: Signal[];
  /** Counts its iterations from 0. */
  counter: Signal;
  /** Stands for the whole loop among its parent's signals. */
  signal?: Signal;
  /** Its trip count, if that is known on entry. */
  trips?: Linear;
  /** A constant limits its trip count. */
  bounded: boolean;
  unroll: number;
  /** These include inner loops. Calls to a pipe or a task count as both. */
  reads: Set<Resource>;
  writes: Set<Resource>;
  /** It calls a pipe or a task, or holds a fence, at any depth. */
  communicates: boolean;
}

export interface Datapath {
  operations: Operations;
  storages: Storage[];
  /** Outer loops come before inner ones; the first is the kernel's body. */
  regions: Region[];
}
