// Pipe types, and calls on them.
import type { Span } from "../../base/span";
import type { Expression, PipeCall, Place } from "../../ir/code";
import type { PipeClass, PipeDefinition, PipeProperty } from "../../ir/program";
import * as ir from "../../ir/types";
import { convert } from "../calls/conversions";
import { withResult } from "../calls/invoke";
import { emit, fail, skipDesign, type Context } from "../core/context";
import { describe } from "../core/describe";
import { memoAt, note } from "../core/memo";
import type { ClassType, CppType, Operand, Scope, CppValue } from "../core/model";
import { BOOL, classOf, hasNamelessUnknown, intern, keyOf, numberIn, unqualified, VOID } from "../core/types";
import { lookupMember } from "../names/lookup";
import { roleOf } from "../objects/classes";
import { lower } from "../objects/layout";
import { copyFault, layoutFault } from "../objects/properties";
import { declareTemporary, isUnknown, unknownValue, voidValue } from "../objects/values";
import { checkPipeCall } from "../refusals/pipe-calls";
import { propertiesIn, propertyValue } from "./properties";

const PROTOTYPE_PARAMETERS = ["ready_latency", "bits_per_symbol", "uses_valid", "first_symbol_in_high_order_bits", "protocol"];

function pipeProperties(type: ClassType, pipeClass: PipeClass): PipeProperty[] {
  const rest = type.arguments.slice(3);
  if (pipeClass !== "prototype") return rest.flatMap(propertiesIn);
  const written = Math.max(0, (type.mention?.arguments.length ?? 0) - 3);
  return rest.slice(0, written).map((item, index) => ({ name: PROTOTYPE_PARAMETERS[index], value: propertyValue(item) }));
}

/** Its name and places are filled in once all aliases are known. */
function definePipe(cx: Context, type: ClassType, span: Span): PipeDefinition {
  const [identity, payload, capacity] = type.arguments as [CppType, CppType, CppType];
  const [spelled] = cx.body(type)?.role?.arguments ?? [];
  const pipeClass = (spelled?.kind === "string" ? spelled.value : "intel") as PipeClass;
  const isIo = pipeClass.startsWith("io-") && identity.kind === "class";
  return {
    name: describe(identity),
    id: describe(identity),
    identity: identity.id,
    pipeClass,
    dataType: describe(payload),
    payload: lower(cx, payload),
    payloadFault: copyFault(cx, payload) ?? layoutFault(cx, payload),
    capacity: numberIn(capacity) ?? 0,
    capacityKnown: numberIn(capacity) !== undefined,
    properties: pipeProperties(type, pipeClass),
    hasIoId: isIo ? lookupMember(cx, identity, "id").length > 0 : undefined,
    span,
    declarationSpan: span,
    aliasSpans: [],
    capacitySpans: [],
  };
}

/** The vendor's headers sort a property list, so two orders of it make one pipe. */
function pipeOf(cx: Context, written: ClassType, span: Span): PipeDefinition {
  const properties = written.arguments
    .slice(3)
    .flatMap(propertiesIn)
    .map(({ name, value }) => `${name}=${value}`);
  const key = `pipe ${written.template?.id} ${keyOf(written.arguments.slice(0, 3))} ${properties.sort().join()}`;
  const type = properties.length > 1 ? intern(cx, key, () => written) : written;
  const pipe = memoAt(cx.pipes, type).use(cx, () => definePipe(cx, type, span));
  note(cx, (found) => found.pipes.has(type) || found.pipes.set(type, { pipe, firstCall: span }));
  return pipe;
}

function isQueue(cx: Context, operand: Operand): boolean {
  const type = operand.kind === "value" ? classOf(operand.type) : undefined;
  return (
    type !== undefined && (roleOf(cx, type) === "queue" || (cx.body(type)?.bases.some((base) => roleOf(cx, base) === "queue") ?? false))
  );
}

function isFlag(operand: Operand): boolean {
  return operand.kind === "value" && operand.category === "lvalue" && unqualified(operand.type) === BOOL;
}

function queueInScope(cx: Context, from: Scope): string | undefined {
  for (let scope: Scope | undefined = from; scope && scope.kind !== "namespace"; scope = scope.parent) {
    for (const [name, [entity]] of scope.names) if (entity?.kind === "local" && isQueue(cx, entity.value)) return name;
  }
  return undefined;
}

/** The arguments' types tell the forms apart: their number cannot. */
function classify(cx: Context, direction: PipeCall["direction"], operands: Operand[]): PipeCall["form"] {
  if (operands.length === 0) return "kernel";
  if (isQueue(cx, operands[0])) return "host";
  const mayBeQueue =
    isUnknown(operands[0]) && (direction === "read" || (operands.length > 1 && !(operands.length === 2 && isFlag(operands[1]))));
  return mayBeQueue ? "unknown" : "kernel";
}

export function pipeCall(
  cx: Context,
  type: ClassType,
  direction: PipeCall["direction"],
  operands: Operand[],
  scope: Scope,
  span: Span,
): CppValue {
  const payload = unqualified(type.arguments[1] as CppType);
  const form = classify(cx, direction, operands);
  const rest = operands.slice(form === "kernel" ? 0 : 1);
  const word = direction === "write" ? rest.shift() : undefined;
  if (direction === "write" && !word) fail(cx, "A pipe write needs a value.", span);
  if (cx.frame.mode === "unevaluated") return direction === "read" ? unknownValue(cx, "", span, payload) : voidValue(span);
  if (hasNamelessUnknown(type.arguments[0])) {
    skipDesign(
      cx,
      "unsupported",
      `Which pipe ${describe(type.arguments[0])} is depends on a value that PipeLens could not evaluate, so this call is left out.`,
      span,
    );
    return unknownValue(cx, "a pipe that could not be identified", span, payload);
  }
  const pipe = pipeOf(cx, type, span);
  const value: Expression | undefined =
    direction === "write" ? convert(cx, word ?? unknownValue(cx, "a missing argument", span), payload) : undefined;
  checkPipeCall(cx, type, { pipe, direction, form }, rest, span);
  const [last] = rest;
  let flag: Place | undefined = last?.kind === "value" && last.category === "lvalue" && isFlag(last) ? last.place : undefined;
  if (last && isUnknown(last) && rest.length === 1 && form === "kernel") flag = declareTemporary(cx, ir.BOOL, last.span);
  const common = {
    kind: "pipe",
    pipe,
    direction,
    form,
    value,
    flag,
    argumentSpans: operands.map((operand) => operand.span),
    span,
  } as const;
  return withResult(cx, direction === "read" ? payload : VOID, span, (result) =>
    emit(cx, { ...common, result, queueInScope: queueInScope(cx, scope) }),
  );
}
