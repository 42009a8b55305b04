// The `__name(...)` calls through which the prelude reaches the IR.
import type { Span } from "../../base/span";
import { bitCast } from "../../ir/bit-cast";
import type { Expression, MemorySpace, Routine, RuntimeOperation, Statement } from "../../ir/code";
import * as fold from "../../ir/fold";
import { asValue, condition, convert } from "../calls/conversions";
import { forgetGlobalsNamedIn } from "../calls/forgotten-globals";
import { passArguments, withResult } from "../calls/invoke";
import { type Context, DEPENDENT, emit, skipDesign, userSpan } from "../core/context";
import type { Argument, CppType, Operand, CppValue } from "../core/model";
import { anyDependent, BOOL, decayed, INT, NUMBERS, pointerTo, SIZE, UNKNOWN, unqualified, VOID } from "../core/types";
import { constructInto, emptyBraces } from "../objects/initialization";
import { lower } from "../objects/layout";
import { destroyWhole } from "../objects/lifetime";
import { isNumeric } from "../objects/numbers";
import { boolValue, contents, placeOf, prvalue, rvalue, stringIn, unknownValue, voidValue } from "../objects/values";
import { kernelFor } from "../sycl/kernels";
import { definitionOf } from "../templates/definitions";
import { soleInstance } from "../templates/functions";
import { OUTSIDE_INTRINSICS } from "./outside";
import { trait } from "./traits";

interface Call {
  types: CppType[];
  operands: Operand[];
  span: Span;
}

type Intrinsic = (cx: Context, call: Call) => CppValue | undefined;

export const PAGE_BYTES = 4096;

function text(operand: Operand | undefined): string {
  return stringIn(operand) ?? "";
}

function pointerIn(cx: Context, operand: Operand): { pointer: Expression; target: CppType } | undefined {
  const value = rvalue(cx, asValue(cx, operand));
  return value.type.kind === "pointer" ? { pointer: contents(cx, value), target: unqualified(value.type.target) } : undefined;
}

/** An intrinsic whose first operand is a pointer; it does nothing with one of unknown type. */
function throughPointer(action: (cx: Context, pointer: Expression, target: CppType, rest: Operand[], span: Span) => void): Intrinsic {
  return (cx, { operands: [first, ...rest], span }) => {
    const found = pointerIn(cx, first);
    if (found) action(cx, found.pointer, found.target, rest, span);
    return undefined;
  };
}

function runtime(operation: RuntimeOperation, parameters: CppType[], result: CppType = VOID): Intrinsic {
  return (cx, { operands, span }) => {
    const passed = parameters.map((type, index) => convert(cx, operands[index], type));
    return withResult(cx, result, span, (variable) => emit(cx, { kind: "runtime", operation, arguments: passed, result: variable, span }));
  };
}

/** The function that a command will run, with its arguments. */
function deferredCall(cx: Context, [callee, ...operands]: Operand[], span: Span): { routine: Routine; passed: Expression[] } | undefined {
  const address = callee.kind === "value" ? contents(cx, callee) : undefined;
  const instance =
    callee.kind === "functions"
      ? soleInstance(cx, callee.functions, callee.explicit)
      : address?.kind === "function"
        ? cx.definitions.get(address.function)?.instance
        : undefined;
  const routine = instance && definitionOf(cx, instance, span)?.routine;
  if (instance && routine) return { routine, passed: passArguments(cx, instance, operands, span) };
  skipDesign(cx, "unsupported", "PipeLens could not resolve what this launches, so it is left out.", span);
  return undefined;
}

const launch: Intrinsic = (cx, { types, operands: [kind, command, ...rest], span }) => {
  if (decayed(types[1]).kind === "unknown") {
    skipDesign(cx, "unsupported", "The type of this kernel is not known, so the kernel is left out.", span);
    return undefined;
  }
  const call = cx.frame.mode === "code" ? deferredCall(cx, rest, span) : undefined;
  if (!call) return undefined;
  const kernel = kernelFor(
    cx,
    text(kind) === "nd-range" ? "nd-range" : "single-task",
    [types[0], decayed(types[1]), ...types.slice(2)],
    call.routine,
    span,
  );
  return void emit(cx, { kind: "launch", kernel, command: convert(cx, command, INT), arguments: call.passed, span });
};

export function allocate(
  cx: Context,
  type: CppType,
  count: Expression,
  space: MemorySpace,
  zeroed: boolean,
  span: Span,
  alignment?: number,
): CppValue {
  const element = lower(cx, type);
  return withResult(
    cx,
    pointerTo(type),
    span,
    (result) => result && emit(cx, { kind: "allocate", element, count, space, zeroed, alignment, result, span }),
  );
}

const INTRINSICS = new Map<string, Intrinsic>(
  Object.entries<Intrinsic>({
    __trait: (cx, { types, operands, span }) => {
      const truth = trait(cx, text(operands[0]), types);
      return truth === undefined ? unknownValue(cx, "a type trait", span, BOOL) : boolValue(truth, span);
    },
    __unknown: (cx, { types, operands, span }) => unknownValue(cx, text(operands[0]), span, types[0] ?? UNKNOWN),
    __reinterpret: (cx, { types: [type], operands, span }) => {
      const [value, target] = [asValue(cx, operands[0]), lower(cx, type)];
      if (isNumeric(cx, value.type) && isNumeric(cx, type)) return prvalue(type, fold.reinterpret(contents(cx, value), target), span);
      return prvalue(type, bitCast(placeOf(cx, value), target), span);
    },
    // Every alignment that programs ask for divides that of a page.
    __allocate_aligned: (cx, { operands: [count], span }) =>
      allocate(cx, NUMBERS["unsigned char"], convert(cx, count, SIZE), "heap", false, span, PAGE_BYTES),
    __allocate: (cx, { types, operands: [count, space, zeroed], span }) => {
      const cleared = condition(cx, zeroed);
      return allocate(
        cx,
        types[0],
        convert(cx, count, SIZE),
        text(space) as MemorySpace,
        cleared.kind === "constant" && cleared.value === 1n,
        span,
      );
    },
    __copy: throughPointer((cx, target, _type, [from, count], span) => {
      const source = pointerIn(cx, from)?.pointer;
      emit(
        cx,
        source ? { kind: "copy", target, source, count: convert(cx, count, SIZE), span } : { kind: "forget", target, why: "a copy", span },
      );
    }),
    __fill: throughPointer((cx, target, type, [value, count], span) =>
      emit(cx, { kind: "fill", target, value: convert(cx, value, type), count: convert(cx, count, SIZE), span }),
    ),
    __forget: throughPointer((cx, target, _type, [why], span) => emit(cx, { kind: "forget", target, why: text(why), span })),
    __construct_at: throughPointer((cx, pointer, type, operands, span) =>
      constructInto(cx, type, fold.deref(pointer, span), {
        operands: operands.length > 0 ? operands : [emptyBraces(span)],
        style: "direct",
        span,
      }),
    ),
    __destroy_at: throughPointer((cx, pointer, type, _rest, span) => destroyWhole(cx, type, fold.deref(pointer, span), span)),
    __exit: (cx, { operands, span }) => {
      const [failed, orderly] = [condition(cx, operands[0]), operands.length > 1];
      const leave = (failure: boolean): Statement[] => [{ kind: "exit", failure, orderly, span }];
      return void emit(
        cx,
        failed.kind === "constant"
          ? leave(failed.value === 1n)[0]
          : { kind: "if", condition: failed, then: leave(true), else: leave(false), span },
      );
    },
    __unsupported: (cx, { operands, span }) => void skipDesign(cx, "unsupported", text(operands[0]), span),
    // `__math<Result>` passes its operands as they are. Without a type, all have that of the first.
    __math: (cx, { types, operands: [name, ...rest], span }) => {
      const own = rest.map((operand) => decayed(asValue(cx, operand).type));
      const type = types[0] ?? own[0];
      const operands = rest.map((operand, index) => convert(cx, operand, types[0] ? own[index] : type));
      const lowered = lower(cx, type);
      const areNumbers = [lowered, ...operands.map((operand) => operand.type)].every(({ kind }) => kind === "int" || kind === "float");
      return areNumbers ? prvalue(type, fold.math(text(name), operands, lowered), span) : unknownValue(cx, `${text(name)}()`, span, type);
    },
    __spawn: (cx, { operands: [command, ...rest], span }) => {
      const call = deferredCall(cx, rest, span);
      return void (
        call && emit(cx, { kind: "spawn", command: convert(cx, command, INT), callee: call.routine, arguments: call.passed, span })
      );
    },
    __forget_thread_locals: (cx, { span }) =>
      void forgetGlobalsNamedIn(cx, "per thread", "a thread_local variable that two threads use", userSpan(cx, span)),
    __launch: launch,
    ...OUTSIDE_INTRINSICS,
    __queue: runtime("queue", [BOOL], INT),
    __buffer: runtime("buffer", [], INT),
    __command: runtime("command", [INT], INT),
    __depend: runtime("depend", [INT, INT]),
    __access: runtime("access", [INT, INT, BOOL]),
    __submit: runtime("submit", [INT]),
    __wait: runtime("wait", [INT]),
    __wait_queue: runtime("waitQueue", [INT]),
    __wait_buffer: runtime("waitBuffer", [INT]),
    __hold: runtime("hold", [INT, BOOL], INT),
    __release: runtime("release", [INT]),
    __thread_id: runtime("thread", [], INT),
    __is_complete: runtime("isComplete", [INT], BOOL),
  }),
);

export function isIntrinsic(id: string): boolean {
  return INTRINSICS.has(id);
}

export function callIntrinsic(cx: Context, id: string, items: Argument[], operands: Operand[], span: Span): CppValue {
  if (anyDependent(items)) throw DEPENDENT;
  return INTRINSICS.get(id)?.(cx, { types: items as CppType[], operands, span }) ?? voidValue(span);
}
