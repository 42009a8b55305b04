// Emits the call of a function that has been chosen.
import { inLibrary, type Span } from "../../base/span";
import type { Expression, Variable } from "../../ir/code";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import type * as ast from "../../syntax/ast";
import { askOfBody, type Context, emit, userSpan } from "../core/context";
import { describeFunction } from "../core/describe";
import { note } from "../core/memo";
import type { CppType, Definition, FunctionInstance, Operand, CppValue } from "../core/model";
import { lastId } from "../core/scope";
import { classOf, DECLTYPE_AUTO, isConst, pointerTo } from "../core/types";
import { emitThrowing } from "../exceptions/sites";
import { lower } from "../objects/layout";
import { SKIPPED_CONSTANT } from "../objects/narrowing";
import { afterRelocation } from "../objects/relocation";
import { inItsTurn } from "../objects/sequence";
import { slotFor } from "../objects/slots";
import { waiting } from "../objects/unfinished";
import { asBase, dispatch, glvalue, newVariable, placeOf, unknownValue, valueOfType, voidValue } from "../objects/values";
import { noteCall } from "../refusals/conduct";
import { emitFence } from "../sycl/fences";
import { definitionOf, isStatic, resultOf } from "../templates/definitions";
import { convert } from "./conversions";
import { escapeAll, type Passing, passingTo } from "./escapes";
import { forgetGlobalsNamedIn } from "./forgotten-globals";
import { inlineThrough, isLongAccessor, kept } from "./forwarding";
import { noteIfHiding } from "./unknown";
import { passVariadic } from "./variadic";
import { keepLoads } from "./kept-loads";
import { noteChoice, withConstElements } from "./library-results";

/** Below this depth, a one-line function is elaborated at once so that it can be inlined. */
const EAGER_DEPTH = 200;

/** The statement that made each allocation, so that a cast can give `malloc`'s bytes a type. */
export const allocations = new WeakMap<Variable, { element: ir.Type; count: Expression }>();

export function passArguments(cx: Context, instance: FunctionInstance, operands: Operand[], span: Span): Expression[] {
  return instance.parameters.map(({ type, declaration }, index) => {
    const byDefault = (): Operand =>
      declaration.defaultValue ? cx.operand(declaration.defaultValue, instance.scope) : unknownValue(cx, "a missing argument", span);
    return inItsTurn(cx, operands[index], () => waiting(cx, type, span, () => convert(cx, operands[index] ?? byDefault(), type)));
  });
}

/** Emits a statement that may declare a result, and gives that result. */
export function withResult(cx: Context, type: CppType, span: Span, emitCall: (result: Variable | undefined) => void): CppValue {
  if (type.kind === "void") {
    emitCall(undefined);
    return voidValue(span);
  }
  const result = newVariable("", lower(cx, type), "temporary", span, type.kind === "reference");
  emitCall(result);
  if (type.kind === "class") afterRelocation(cx, type, fold.variablePlace(result, span), span);
  return valueOfType(type, fold.load(fold.variablePlace(result, span)), span);
}

function isOneLiner(_: Context, { body, memberInitializers, result }: ast.FunctionDeclaration): boolean {
  const block = result && memberInitializers.length === 0 ? body?.parse() : undefined;
  if (block?.kind !== "block") return false;
  const [only, second] = block.statements.filter((each) => each.kind !== "declaration" || each.declarations[0]?.kind !== "assertion");
  if (second) return false;
  return !only || only.kind === "return" || (only.kind === "expression" && inLibrary(only.span));
}

function readsVariadic(_: Context, { body }: ast.FunctionDeclaration): boolean {
  return body?.mentions("__start_arguments") ?? false;
}

/** It does not matter what else has been elaborated so far, or an edit elsewhere would change this call. */
function mayInline(cx: Context, { instance, state }: Definition): boolean {
  const { owner, declaration } = instance.entity;
  if (owner?.closure || instance.result.dependent) return true;
  return (state !== "waiting" || cx.depth < EAGER_DEPTH) && askOfBody(cx, isOneLiner, declaration);
}

/** A function that returns `auto&` is elaborated before its callers go on, so they can inline what it forwards to. */
function mayForward({ frame }: Context): boolean {
  const result = frame.definition?.instance.result;
  return result !== undefined && result.dependent && (result.kind === "reference" || result === DECLTYPE_AUTO);
}

function noteUndefined(cx: Context, instance: FunctionInstance, call: Span): void {
  const { declaration } = instance.entity;
  note(cx, (found) => {
    const { undefinedFunctions } = found;
    if (!undefinedFunctions.has(declaration)) undefinedFunctions.set(declaration, { name: describeFunction(instance), call });
  });
}

function forgetPassed(
  cx: Context,
  instance: FunctionInstance,
  object: CppValue | undefined,
  operands: Operand[],
  why: string,
  span: Span,
): void {
  const { declaration } = instance.entity;
  const library = inLibrary(declaration.span);
  const passed = operands.flatMap((operand, index): [Operand, Passing][] => {
    const type = instance.parameters[index]?.type;
    // The prelude declares a function with constant references to say that it changes nothing.
    const passing = !type ? "value" : library && type.kind === "reference" && isConst(type.target) ? undefined : passingTo(type);
    return passing ? [[operand, passing]] : [];
  });
  const isConstant = declaration.specifiers.includes("const");
  if (object && !isStatic(instance.entity) && !(library && isConstant)) passed.push([object, isConstant ? "value" : "reference"]);
  escapeAll(cx, passed, why, span);
  if (!library) forgetGlobalsNamedIn(cx, "another unit", why, span);
}

function callWithoutBody(cx: Context, instance: FunctionInstance, object: CppValue | undefined, operands: Operand[], span: Span): CppValue {
  const { declaration } = instance.entity;
  const role = declaration.attributes.find(({ namespace }) => namespace === "pipelens")?.name;
  if (role === "fence" || role === "barrier") {
    emitFence(cx, role === "barrier", operands, span);
    return voidValue(span);
  }
  const library = inLibrary(declaration.span);
  const why = `${library ? lastId(declaration.name) : describeFunction(instance)}()`;
  if (cx.frame.mode === "code") {
    if (!library && !declaration.specifiers.includes("pure")) noteUndefined(cx, instance, userSpan(cx, span));
    noteIfHiding(
      cx,
      { name: describeFunction(instance), operands, span, explicit: instance.arguments, library },
      "has no definition in this program",
    );
    keepLoads(cx, operands);
    forgetPassed(cx, instance, object, operands, why, span);
  }
  return instance.result.kind === "void" ? voidValue(span) : unknownValue(cx, why, span, instance.result);
}

function callVirtual(cx: Context, instance: FunctionInstance, object: CppValue, operands: Operand[], span: Span): CppValue | undefined {
  const slot = instance.arguments.length === 0 ? slotFor(cx, instance.entity) : undefined;
  // A variable's class is the one that it was declared with.
  const isExact = object.category !== "prvalue" && object.place.kind === "variable" && classOf(object.type) === instance.entity.owner;
  if (!slot || isExact) return undefined;
  const { target, self } = dispatch(cx, object, slot);
  const passed = [self, ...passArguments(cx, instance, operands, span)];
  return withResult(cx, resultOf(cx, instance, span), span, (result) =>
    emitThrowing(cx, { kind: "callIndirect", target, arguments: passed, result, span }),
  );
}

export function invoke(
  cx: Context,
  instance: FunctionInstance,
  object: CppValue | undefined,
  operands: Operand[],
  span: Span,
  virtual = true,
): CppValue {
  const declared = resultOf(cx, instance, span);
  const type = object ? withConstElements(cx, instance, object, declared, span) : declared;
  cx.frame.invoked?.push(instance);
  const { owner, declaration } = instance.entity;
  if (cx.frame.mode === "unevaluated") {
    const mayBeConstant =
      declaration.specifiers.includes("constexpr") && operands.every((each) => each.kind !== "value" || each.category === "prvalue");
    return type.kind === "void" ? voidValue(span) : unknownValue(cx, mayBeConstant ? SKIPPED_CONSTANT : "", span, type);
  }
  const needsObject = owner !== undefined && !isStatic(instance.entity);
  const dispatched = needsObject && object && virtual && declaration.result ? callVirtual(cx, instance, object, operands, span) : undefined;
  const definition = dispatched ? undefined : definitionOf(cx, instance, span);
  noteCall(cx, instance, definition, span);
  if (dispatched) return dispatched;
  if (!definition) return callWithoutBody(cx, instance, object, operands, span);
  const self = !needsObject
    ? []
    : [object ? fold.address(placeOf(cx, asBase(cx, glvalue(cx, object), owner))) : fold.zero(lower(cx, pointerTo(owner)))];
  const passed = [...self, ...passArguments(cx, instance, operands, span)];
  if (declaration.variadic && askOfBody(cx, readsVariadic, definition.instance.entity.declaration))
    passVariadic(cx, operands.slice(instance.parameters.length), span);
  const isEager = mayInline(cx, definition);
  if (isEager) cx.define(definition);
  const { routine } = definition;
  const isReady = isEager && definition.state === "done";
  if (isReady && mayForward(cx) && isLongAccessor(routine))
    return withResult(cx, type, span, (result) => emit(cx, kept({ kind: "call", callee: routine, arguments: passed, result, span })));
  const inlined = isReady ? inlineThrough(routine, passed, span) : undefined;
  if (inlined && (inlined.value || type.kind === "void")) {
    if (inlined.statement) emit(cx, inlined.statement);
    if (inlined.statement?.kind === "allocate") allocations.set(inlined.statement.result, inlined.statement);
    return inlined.value ? noteChoice(instance, valueOfType(type, inlined.value, span)) : voidValue(span);
  }
  return withResult(cx, type, span, (result) => emitThrowing(cx, { kind: "call", callee: routine, arguments: passed, result, span }));
}
