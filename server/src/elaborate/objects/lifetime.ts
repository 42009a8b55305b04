// Copies, assigns and destroys objects whose classes leave that to the compiler, and runs pending destructors.
import type { Span } from "../../base/span";
import type { Expression, Place, Statement } from "../../ir/code";
import * as fold from "../../ir/fold";
import { resolveCall } from "../calls/overloads";
import { type Context, emit } from "../core/context";
import type { ClassType, Cleanup, CppType, Value } from "../core/model";
import { classOf, constOf, isConst, unqualified } from "../core/types";
import { taskCall } from "../sycl/kernels";
import { propertiesIn } from "../sycl/properties";
import { roleOf } from "./classes";
import { DESTRUCTOR_SLOT, layOut } from "./layout";
import { truthOf } from "./numbers";
import { needsAssigning, needsDestroying, userCopiers, userDestructor } from "./properties";
import { contents, fieldValue, forEachElement, lvalue, placeOf, slotOf, store } from "./values";

export function elementValue(cx: Context, array: Value, element: CppType, index: Expression): Value {
  const place = fold.element(placeOf(cx, array), index, array.span);
  const type = isConst(array.type) ? constOf(cx, element) : element;
  return { kind: "value", type, category: array.category === "lvalue" ? "lvalue" : "xvalue", place, span: array.span };
}

/** Visits the fields of two objects of one class side by side. References and virtual slots are copied as they are. */
export function forEachFieldPair(
  cx: Context,
  type: ClassType,
  target: Place,
  source: Value,
  visit: (type: CppType, target: Place, source: Value) => void,
): void {
  const from = placeOf(cx, source);
  layOut(cx, type).fields.forEach((field, index) => {
    const to = fold.field(target, index, target.span);
    if (field.type.kind === "reference" || field.role === "virtual")
      store(cx, to, fold.load(fold.field(from, index, source.span)), source.span);
    else visit(field.type, to, fieldValue(cx, source, index, source.span));
  });
}

/** `source` has the type `whole`, and a place. */
export function assignObject(cx: Context, whole: CppType, target: Place, source: Value, span: Span): void {
  const type = unqualified(whole);
  if (!needsAssigning(cx, type)) return store(cx, target, contents(cx, source), span);
  if (type.kind === "array")
    return forEachElement(cx, target, (to, index) =>
      assignObject(cx, type.element, to, elementValue(cx, source, type.element, index), span),
    );
  if (type.kind !== "class") return;
  const object = lvalue(type, target, span);
  const operator = resolveCall(cx, userCopiers(cx, type, "operator="), { object, operands: [source] });
  if (operator) cx.invoke(operator.instance, object, [source], span);
  else forEachFieldPair(cx, type, target, source, (part, to, from) => assignObject(cx, part, to, from, span));
}

export function destroy(cx: Context, whole: CppType, place: Place, span: Span): void {
  const type = unqualified(whole);
  if (!needsDestroying(cx, type)) return;
  if (type.kind === "array") return forEachElement(cx, place, (element) => destroy(cx, type.element, element, span));
  if (type.kind !== "class") return;
  const object = lvalue(type, place, span);
  if (roleOf(cx, type) === "task") {
    const balanced = propertiesIn(type).some(({ name }) => name === "balanced");
    if (!balanced) taskCall(cx, type, "finish", object, [], span);
    return;
  }
  const entity = userDestructor(cx, type);
  const destructor = entity && resolveCall(cx, [entity], { operands: [] });
  if (destructor) cx.invoke(destructor.instance, object, [], span, false);
  const { fields } = layOut(cx, type);
  for (let index = fields.length - 1; index >= 0; index--) destroy(cx, fields[index].type, fold.field(place, index, span), span);
}

/** As `delete` does: a virtual destructor destroys the whole object around `place`. */
export function destroyWhole(cx: Context, type: CppType, place: Place, span: Span): void {
  const owner = classOf(type);
  const found = owner && slotOf(cx, lvalue(owner, place, span), owner, DESTRUCTOR_SLOT);
  if (!found) return destroy(cx, type, place, span);
  const target = fold.load(found.slot);
  const then: Statement[] = [{ kind: "callIndirect", target, arguments: [fold.address(found.base)], span }];
  emit(cx, { kind: "if", condition: truthOf(target), then, else: [], span });
}

/** Each destructor is reported where its object was declared. */
export function runCleanups(cx: Context, cleanups: Cleanup[]): void {
  for (const { type, place } of cleanups.toReversed()) destroy(cx, type, place, place.span);
}

/** Runs `action`, then destroys the temporaries that it made. `settle` saves what must outlive them. */
export function fullExpression<T>(cx: Context, action: () => T, settle?: (result: T) => T): T {
  const frame = cx.frame;
  const outer = frame.temporaries;
  frame.temporaries = [];
  try {
    const result = action();
    if (frame.temporaries.length === 0) return result;
    const settled = settle ? settle(result) : result;
    runCleanups(cx, frame.temporaries);
    return settled;
  } finally {
    frame.temporaries = outer;
  }
}
