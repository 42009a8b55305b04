import * as fold from "../../ir/fold";
import type * as ast from "../../syntax/ast";
import { asValue } from "../calls/conversions";
import type { Context } from "../core/context";
import type { Closure, Local, Scope, CppValue } from "../core/model";
import { addEntity, newScope } from "../core/scope";
import { decayed, newClass, referenceTo } from "../core/types";
import { functionEntity } from "../names/declare";
import { lower } from "../objects/layout";
import { needsCopying } from "../objects/properties";
import { declareTemporary, glvalue, prvalue, rvalue } from "../objects/values";
import { scopesFor } from "../templates/packs";
import { addCapture, addOwnedCapture, captureOwnedObjects } from "./captures";

/** Its captures are found as its body is elaborated, which for a generic lambda is at each call. */
export function lambda(cx: Context, node: Extract<ast.Expression, { kind: "lambda" }>, outer: Scope): CppValue {
  const { span, captures, captureDefault } = node;
  const closure: Closure = {
    frame: cx.frame,
    round: cx.round,
    captureDefault,
    captures,
    fieldOf: new Map(),
    initializers: [],
    owned: [],
    used: new Set(),
    function: node.function,
  };
  const type = newClass("(lambda)", outer, span);
  const initCaptures = newScope("block", outer);
  const scope = newScope("class", initCaptures);
  scope.class = type;
  type.closure = closure;
  type.body.set({ scope, bases: [], plainBases: 0, virtualBases: [], isDynamic: false, hasUnknownBase: false });
  addEntity(scope, "operator()", functionEntity(node.function, scope));
  for (const { name, initializer, byReference, pack } of captures) {
    if (!initializer) continue;
    const locals = scopesFor(initializer, pack === true, outer).map((inner) => {
      const written = asValue(cx, cx.operand(initializer, inner));
      const value = byReference ? glvalue(cx, written) : rvalue(cx, written);
      const declaredType = byReference ? referenceTo(value.type) : decayed(value.type);
      const local: Local = { kind: "local", name, value, declaredType, frame: cx.frame };
      if (needsCopying(cx, declaredType)) addOwnedCapture(cx, type, closure, local, written);
      else addCapture(cx, type, closure, local, declaredType, value);
      return local;
    });
    addEntity(initCaptures, name, pack ? { kind: "localPack", items: locals } : locals[0]);
  }
  if (cx.frame.mode !== "unevaluated") captureOwnedObjects(cx, type, closure, outer);
  const record = lower(cx, type);
  return prvalue(
    type,
    fold.load(declareTemporary(cx, record, span, { kind: "aggregate", elements: closure.initializers, type: record })),
    span,
  );
}
