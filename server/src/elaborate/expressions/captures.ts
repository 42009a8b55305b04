// Reaches a local variable from the current function, capturing it through each lambda in between.
import type { Span } from "../../base/span";
import * as fold from "../../ir/fold";
import type { Context } from "../core/context";
import { note } from "../core/memo";
import type { ClassType, Closure, CppType, Frame, Local, Scope, CppValue } from "../core/model";
import { classOf, pointerTo, referenceTo, unqualified, withoutConst } from "../core/types";
import { constructValue } from "../objects/initialization";
import { addField, lower } from "../objects/layout";
import { isEmpty, needsCopying } from "../objects/properties";
import { contents, fieldValue, lvalue, newVariable, placeOf, prvalue } from "../objects/values";

function at(value: CppValue, span: Span): CppValue {
  return value.category === "prvalue"
    ? prvalue(value.type, value.expression, span)
    : lvalue(value.type, fold.withSpan(value.place, span), span);
}

export function addCapture(
  cx: Context,
  type: ClassType,
  closure: Closure,
  local: Local,
  fieldType: CppType,
  initializer: CppValue,
): number {
  const reference = fieldType.kind === "reference" || (local.name === "this" && fieldType.kind === "pointer");
  const index = addField(cx, type, { name: local.name, type: fieldType, role: "capture" }, { span: local.value.span, reference });
  closure.initializers.push(fieldType.kind === "reference" ? fold.address(placeOf(cx, initializer)) : contents(cx, initializer));
  closure.fieldOf.set(local, index);
  cx.captureCount++;
  return index;
}

/** The copy constructor runs now, so this is only for the time at which the lambda expression is elaborated. */
export function addOwnedCapture(cx: Context, type: ClassType, closure: Closure, local: Local, source: CppValue): void {
  const { span } = type;
  const copied = withoutConst(cx, source.type);
  const copy = prvalue(copied, constructValue(cx, copied, { operands: [source], style: "direct", span }), span);
  closure.owned.push(addCapture(cx, type, closure, local, copied, copy));
}

function forEachVisibleLocal(from: Scope, visit: (name: string, local: Local) => void): void {
  const seen = new Set<string>();
  for (let scope: Scope | undefined = from; scope && scope.kind !== "namespace"; scope = scope.parent) {
    if (scope.kind === "class" && !scope.class?.closure) return;
    for (const [name, [entity]] of scope.names) {
      if (seen.has(name)) continue;
      seen.add(name);
      for (const local of entity?.kind === "local" ? [entity] : entity?.kind === "localPack" ? entity.items : []) visit(name, local);
    }
  }
}

export function captureOwnedObjects(cx: Context, type: ClassType, closure: Closure, outer: Scope): void {
  const { captures, captureDefault, function: declaration } = closure;
  if (captureDefault !== "=" && captures.every(({ byReference, initializer }) => byReference || initializer)) return;
  const consider = (name: string, local: Local): void => {
    const named = captures.find((each) => each.name === (name === "this" ? "*this" : name));
    const held = name === "this" && named && local.value.type.kind === "pointer" ? local.value.type.target : local.value.type;
    if (!local.frame || named?.byReference || named?.initializer || (!named && captureDefault !== "=") || !needsCopying(cx, held)) return;
    if (!named && !declaration.body?.mentions(name)) return;
    note(cx, (found) => found.captures.push(type.span));
    const value = reach(cx, local, cx.frame, type.span);
    addOwnedCapture(
      cx,
      type,
      closure,
      local,
      name === "this" ? lvalue(held, fold.deref(contents(cx, value), type.span), type.span) : value,
    );
  };
  forEachVisibleLocal(outer, consider);
}

/** For a closure whose body may never be elaborated, and so never asks for its captures. */
export function captureAllMentioned(cx: Context, type: ClassType, closure: Closure): void {
  const { body } = closure.function;
  forEachVisibleLocal(type.outer, (name, local) => {
    const isNamed = closure.captures.some((each) => each.name.replace("*", "") === name && !each.initializer);
    const isWanted = isNamed || (closure.captureDefault !== undefined && (name === "this" || body?.mentions(name)));
    if (isWanted && local.frame && !closure.fieldOf.has(local)) capture(cx, local, type, closure, type.span);
  });
}

function capture(cx: Context, local: Local, type: ClassType, closure: Closure, span: Span): number {
  // The function that holds this lambda is kept as it was, with what was worked out from it.
  if (closure.round !== cx.round) cx.isStale = true;
  note(cx, (found) => found.captures.push(span));
  const outer = reach(cx, local, closure.frame, type.span);
  const named = closure.captures.find(({ name }) => name === local.name || (name === "*this" && local.name === "this"));
  if (named?.name === "*this" && outer.type.kind === "pointer") {
    const object = lvalue(outer.type.target, fold.deref(contents(cx, outer), span), span);
    return addCapture(cx, type, closure, local, unqualified(object.type), object);
  }
  const byReference = outer.category !== "prvalue" && (named ? named.byReference : closure.captureDefault !== "=");
  return addCapture(cx, type, closure, local, byReference ? referenceTo(outer.type) : outer.type, outer);
}

function reach(cx: Context, local: Local, frame: Frame, span: Span): CppValue {
  const type = frame.self && classOf(frame.self.type);
  if (!local.frame || local.frame === frame || !frame.self || !type?.closure) return at(local.value, span);
  // An object without state, such as the index of an unrolled loop, needs no capture.
  if (isEmpty(cx, unqualified(local.value.type))) {
    const variable = { constant: true, ...newVariable(local.name, lower(cx, local.value.type), "global", span) };
    return lvalue(local.value.type, fold.variablePlace(variable, span), span);
  }
  type.closure.used.add(local.name);
  const captured = fieldValue(cx, frame.self, type.closure.fieldOf.get(local) ?? capture(cx, local, type, type.closure, span), span);
  if (local.name !== "this") return captured;
  const isCopy = classOf(captured.type) !== undefined;
  return isCopy
    ? prvalue(pointerTo(captured.type), fold.address(placeOf(cx, captured)), span)
    : prvalue(captured.type, contents(cx, captured), span);
}

export function localValue(cx: Context, local: Local, span: Span): CppValue {
  return reach(cx, local, cx.frame, span);
}
