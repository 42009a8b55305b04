// The code of the IR. Expressions have no effects, and every effect is a statement. Constructors,
// destructors, virtual calls, references, lambdas and `switch` are gone: all are spelled out in these terms.
import type { Span } from "../base/span";
import type { Attribute } from "./attributes";
import type { OutsideOperation } from "./outside";
import type { KernelDefinition, PipeDefinition } from "./program";
import type { RecordType, Type } from "./types";

export interface Variable {
  name: string;
  type: Type;
  /** Static locals and static members are global. A temporary has no name in the source. */
  storage: "local" | "parameter" | "temporary" | "global";
  /** A C++ reference or `this`: a pointer that is set once. */
  reference: boolean;
  attributes: Attribute[];
  span: Span;
  /** A global's value before `Program.startup` runs; it needs no other variable's value. Absent means zero. */
  initial?: Expression;
  /** A global that nothing changes. */
  constant?: boolean;
  deviceGlobal?: boolean;
  /** A temporary that code which is not modelled reads. */
  observed?: boolean;
}

/** Where a value is stored. The outermost place of an access has the span of the access. */
export type Place = { type: Type; span: Span } & (
  | { kind: "variable"; variable: Variable }
  | { kind: "field"; base: Place; index: number }
  /** `base` is an array. */
  | { kind: "element"; base: Place; index: Expression }
  | { kind: "deref"; pointer: Expression }
  /** The object of `type` whose field `index` is `base`: a cast from a base to a derived class. */
  | { kind: "enclosing"; type: RecordType; base: Place; index: number }
);

export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "<<" | ">>";
export type ComparisonOperator = "==" | "!=" | "<" | "<=" | ">" | ">=";

export type Expression = { type: Type } &
  /** A `Scalar`: see `operations/operation.ts`. */
  (
    | { kind: "constant"; value: bigint | number }
    /** Every scalar in it is zero; a pointer is null. */
    | { kind: "zero" }
    /** A pointer to these characters and a closing zero. */
    | { kind: "string"; value: string }
    /** `why` completes "It comes from ...": `std::cin`, `rand()`. Its span may lie in the prelude. */
    | { kind: "unknown"; why: string; span: Span }
    /** Records and arrays are loaded, passed and stored whole, by value. */
    | { kind: "load"; place: Place }
    | { kind: "address"; place: Place }
    | { kind: "function"; function: Routine }
    /** One element per field or array element; those missing at the end are zero. */
    | { kind: "aggregate"; elements: Expression[] }
    /** `!` takes and gives `bool`. */
    | { kind: "unary"; operator: "-" | "~" | "!"; operand: Expression }
    /** Both operands have the result's type, but for a shift's count. The result wraps to its type. */
    | { kind: "arithmetic"; operator: ArithmeticOperator; left: Expression; right: Expression }
    /** Both operands have one type, which may be a pointer. */
    | { kind: "compare"; operator: ComparisonOperator; left: Expression; right: Expression }
    /** The right operand is evaluated only if needed. */
    | { kind: "logical"; operator: "&&" | "||"; left: Expression; right: Expression }
    | { kind: "select"; condition: Expression; whenTrue: Expression; whenFalse: Expression }
    /** Between numbers it wraps or truncates, also to one bit: `bool(x)` is a comparison. Between pointers it keeps the address. */
    | { kind: "convert"; operand: Expression }
    /** The bits of a scalar, as a scalar of the same size. */
    | { kind: "reinterpret"; operand: Expression }
    /** `pointer + index`, in elements. */
    | { kind: "offset"; pointer: Expression; index: Expression }
    /** `left - right`, in elements. */
    | { kind: "distance"; left: Expression; right: Expression }
    /** A row of `operations` that has no operator, by its name: `sqrt`, `ldexp`, `popcount`. */
    | { kind: "math"; name: string; operands: Expression[] }
  );

/** The calls that lead to a statement, innermost first. */
export interface CallChain {
  callee: Routine;
  span: Span;
  caller?: CallChain;
}

interface Located {
  /** In a prelude function it lies in the prelude: the user's place is then that of the nearest call. */
  span: Span;
  /** Set where calls were inlined. */
  via?: CallChain;
}

/** The identity of a block. */
export interface Label {
  purpose: "break" | "continue" | "return" | "goto";
}

/** Each round runs `test`, leaves unless `condition` holds, then runs `body` and `step`. */
export interface Loop extends Located {
  kind: "loop";
  test: Statement[];
  condition: Expression;
  body: Statement[];
  step: Statement[];
  /** `do ... while`: the first round skips `test` and `condition`. */
  bodyFirst: boolean;
  attributes: Attribute[];
  /** From the keyword to the closing parenthesis. */
  head: Span;
}

export interface PipeCall extends Located {
  kind: "pipe";
  pipe: PipeDefinition;
  direction: "read" | "write";
  /** `host` if a queue is passed; `unknown` if the type of the argument that would tell is unknown. */
  form: "kernel" | "host" | "unknown";
  value?: Expression;
  result?: Variable;
  /** Present in a non-blocking call. */
  flag?: Place;
  argumentSpans: Span[];
  /** The name of a queue that is in scope at the call, if any. */
  queueInScope?: string;
}

/** Makes `command` run a kernel: `kernel.entry` with these arguments. */
export interface Launch extends Located {
  kind: "launch";
  kernel: KernelDefinition;
  command: Expression;
  arguments: Expression[];
}

export interface Fence extends Located {
  kind: "fence";
  /** Absent if not constant. */
  order?: "relaxed" | "acquire" | "release" | "acq_rel" | "seq_cst";
  scope?: "work_item" | "sub_group" | "work_group" | "device" | "system";
  /** Of the order and the scope; empty for a barrier. */
  argumentSpans: Span[];
  /** The order and the scope, if either is not constant here; else empty. It may be constant once calls are inlined. */
  arguments: Expression[];
  barrier: boolean;
}

/**
 * The SYCL runtime, over handles that are positive `int`s; 0 is no queue, or an event that is complete.
 * An event is the handle of its command.
 */
export type RuntimeOperation =
  | "queue" // (inOrder) -> queue
  | "buffer" // () -> buffer
  | "command" // (queue) -> command
  | "depend" // (command, event)
  | "access" // (command, buffer, writes)
  | "submit" // (command)
  | "wait" // (event)
  | "waitQueue" // (queue)
  | "waitBuffer" // (buffer): its last owner is destroyed
  | "hold" // (buffer, writes) -> hold: a host accessor waits for conflicting commands, and holds back later ones
  | "release" // (hold)
  | "thread" // () -> a number that no other thread has
  | "isComplete"; // (event) -> bool

export type MemorySpace = "heap" | "buffer" | "host" | "device" | "shared";

/** A `result` is a new variable, which that statement declares. */
export type Statement =
  | Loop
  | PipeCall
  | Launch
  | Fence
  | (Located &
      /** Starts a variable's life, uninitialised if there is no value. It stays usable to the end of the function. */
      (
        | { kind: "declare"; variable: Variable; value?: Expression }
        | { kind: "assign"; target: Place; value: Expression }
        /** Its condition may be constant: the branch never taken still connects pipes. */
        | {
            kind: "if";
            condition: Expression;
            then: Statement[];
            else: Statement[];
            /** The test of an `assert`, which only the host makes. */
            assertion?: boolean;
          }
        /** `break` leaves a block that encloses it. C++'s `break` leaves one around the loop, `continue` one around its body. */
        | { kind: "block"; label: Label; body: Statement[] }
        | { kind: "break"; label: Label }
        | { kind: "return"; value?: Expression }
        | { kind: "call"; callee: Routine; arguments: Expression[]; result?: Variable }
        | { kind: "callIndirect"; target: Expression; arguments: Expression[]; result?: Variable }
        /** Makes `command` run a host function: a copy, a host task, or (with no queue) a thread. */
        | { kind: "spawn"; command: Expression; callee: Routine; arguments: Expression[] }
        | { kind: "runtime"; operation: RuntimeOperation; arguments: Expression[]; result?: Variable }
        /** Files, the environment and numbers as text. `OUTSIDE_OPERATIONS` says what each reads and stores. */
        | { kind: "outside"; operation: OutsideOperation; arguments: Expression[]; result?: Variable }
        /** A `task_sequence` object comes to life; `result` is its handle. */
        | { kind: "taskCreate"; kernel: KernelDefinition; result: Variable }
        /** `finish` waits for every call that was started. `callee` is the task's function. */
        | {
            kind: "task";
            operation: "async" | "get" | "finish";
            handle: Expression;
            callee: Routine;
            arguments: Expression[];
            result?: Variable;
          }
        /** `result` points at the first of `count` elements. Memory is never freed. */
        | {
            kind: "allocate";
            element: Type;
            count: Expression;
            space: MemorySpace;
            zeroed: boolean;
            /** In bytes, where the program asks for more than the type needs. */
            alignment?: number;
            result: Variable;
          }
        /** Counts are in elements of the target pointer's type. */
        | { kind: "copy"; target: Expression; source: Expression; count: Expression }
        | { kind: "fill"; target: Expression; value: Expression; count: Expression }
        /** What `target` points at becomes unknown: all of its array or allocation, if it is an element. */
        | { kind: "forget"; target: Expression; why: string }
        /** `exit`, `abort`, `terminate` or `throw`. Only the first is `orderly`, and so destroys the globals. */
        | { kind: "exit"; failure: boolean; orderly?: boolean }
        /** Code that was broken or not understood, and might have launched a kernel or called a pipe. */
        | { kind: "gap"; why: string }
      ));

/** One function, or one instance of a function template. A member function's first parameter is `this`. */
export interface Routine {
  /** As the user would write it: `Filter<8>::operator()`. */
  readonly name: string;
  parameters: Variable[];
  result: Type;
  body: Statement[];
  attributes: Attribute[];
  library: boolean;
  span: Span;
}
