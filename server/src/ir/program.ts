import type { DirectiveComment } from "../base/comment";
import type { Problem } from "../base/problem";
import type { Span } from "../base/span";
import type { AttributeSite } from "./attributes";
import type { Routine, Variable } from "./code";
import type { Refusal } from "./refusals";
import type { Type } from "./types";

export interface KernelDefinition {
  /** Its name type, else its functor type, else where its lambda stands. Unique in the program. */
  name: string;
  kind: "single-task" | "nd-range" | "task";
  /** A prelude function that calls the functor (in a loop, for a range), or a task's own function. */
  entry: Routine;
  /** The user's first launch of it, or the declaration of the task object. */
  span: Span;
  /** The lambda, call operator or task function. */
  bodySpan: Span;
  /** From the property `pipelined`: the cycles between two launches; -1 lets the compiler choose, and 0 turns it off. */
  pipelinedInterval?: number;
  /** A task's queues, from its properties. */
  invocationCapacity?: number;
  responseCapacity?: number;
}

export type PipeClass = "intel" | "experimental" | "prototype" | "altera" | "io-read" | "io-write";

export interface PipeProperty {
  /** `ready_latency`, `bits_per_symbol`, `uses_valid`, `uses_ready`, `first_symbol_in_high_order_bits`, `protocol`, or one that is no pipe property. */
  name: string;
  /** A number, 0 or 1 for a switch, or a protocol such as `avalon_mm_uses_ready`. Absent if unknown. */
  value?: number | string;
}

/** One canonical pipe type. */
export interface PipeDefinition {
  /** As the user calls it: the alias. Unique in the program. */
  name: string;
  /** The name type as written, such as `LinkId<3>`. */
  id: string;
  /** The same for pipes that share a name type. It differs from one analysis to the next. */
  identity: number;
  pipeClass: PipeClass;
  dataType: string;
  payload: Type;
  /** Why the payload is certainly not trivially copyable with standard layout, if so. */
  payloadFault?: { reason: string; span: Span };
  capacity: number;
  /** False if the capacity could not be evaluated; it is then 0. */
  capacityKnown: boolean;
  properties: PipeProperty[];
  /** For an I/O pipe: whether the name type has the constant member `id`. */
  hasIoId?: boolean;
  /** The name in the alias declaration that names it, else its first mention. */
  span: Span;
  /** The whole of that declaration or mention. */
  declarationSpan: Span;
  /** The names of all aliases of it. */
  aliasSpans: Span[];
  /** The template argument that gives the capacity, in each spelling of the pipe; if it is left out, an empty span where `, N` would go. */
  capacitySpans: Span[];
}

/** One program, elaborated. */
export interface Program {
  entry: string;
  main?: Routine;
  /** Runs the constructors and initialisers of globals. */
  startup: Routine;
  /** Non-template functions that were elaborated whether or not anything calls them. */
  roots: Routine[];
  /** Every function that `main`, `startup` and `roots` reach, and perhaps more. */
  routines: Routine[];
  globals: Variable[];
  attributeSites: AttributeSite[];
  refusals: Refusal[];
  comments: DirectiveComment[];
  /** Those of every stage so far. */
  problems: Problem[];
}
