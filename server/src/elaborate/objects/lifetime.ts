// Copies, assigns and destroys objects whose classes leave that to the compiler, and runs pending destructors.
import { inLibrary, type Span } from "../../base/span";
import type { Expression, Place } from "../../ir/code";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import { resolveCall } from "../calls/overloads";
import { type Context, emit } from "../core/context";
import type { ClassType, Cleanup, CppType, FunctionEntity, CppValue } from "../core/model";
import { classOf, constOf, isConst, unqualified } from "../core/types";
import { CONSTRUCTORS, DESTRUCTOR } from "../names/declare";
import { taskCall } from "../sycl/kernels";
import { propertiesIn } from "../sycl/properties";
import { roleOf } from "./classes";
import { layOut } from "./layout";
import {
  assignsThroughReferences,
  needsAssigning,
  needsCopying,
  needsDestroying,
  specialMembers,
  takesOwnClass,
  userCopiers,
  userDestructor,
} from "./properties";
import { findSlot, isDestructorSlot } from "./slots";
import { constructionOrder, fieldOfPart, isBaseField, partAt } from "./subobjects";
import { installTables } from "./tables";
import { asBase, contents, countingLoop, dispatch, fieldValue, forEachElement, lvalue, placeOf, store } from "./values";

export function elementValue(cx: Context, array: CppValue, element: CppType, index: Expression): CppValue {
  const place = fold.element(placeOf(cx, array), index, array.span);
  const type = isConst(array.type) ? constOf(cx, element) : element;
  return { kind: "value", type, category: array.category === "lvalue" ? "lvalue" : "xvalue", place, span: array.span };
}

/** The base or member of `source` that is this field of its class. */
export function partOfValue(cx: Context, source: CppValue, type: ClassType, index: number): CppValue {
  const field = layOut(cx, type).fields[index];
  return field.role === "virtualBase" ? asBase(cx, source, field.type as ClassType) : fieldValue(cx, source, index, source.span);
}

/** A class that declares a destructor or a way to be copied has no implicit way to be moved, so it is copied instead. */
export function movableOrNot(cx: Context, type: ClassType, source: CppValue, key: typeof CONSTRUCTORS | "operator="): CppValue {
  if (source.category !== "xvalue" || inLibrary(type.span) || type.closure || !(needsCopying(cx, type) || needsAssigning(cx, type)))
    return source;
  const own = (name: string): FunctionEntity[] =>
    specialMembers(cx, type, name).filter((entity) => name === DESTRUCTOR || takesOwnClass(cx, entity));
  const moves = ({ declaration: { parameters } }: FunctionEntity): boolean =>
    parameters[0].type.kind !== "reference" || parameters[0].type.rvalue;
  const canMove = own(key).some(moves) || [CONSTRUCTORS, "operator=", DESTRUCTOR].every((name) => own(name).length === 0);
  return canMove ? source : lvalue(constOf(cx, source.type), source.place, source.span);
}

/** An assignment leaves the object's class as it is, so it skips the pointer to the virtual table. */
function assignParts(cx: Context, type: ClassType, target: Place, source: CppValue, span: Span): void {
  const { bases = [], plainBases = 0 } = cx.body(type) ?? {};
  layOut(cx, type).fields.forEach((field, index) => {
    const isShared = field.role === "virtualBase";
    if (field.role === "table" || (isShared && !bases.includes(field.type as ClassType, plainBases))) return;
    const to = isShared ? placeOf(cx, partOfValue(cx, lvalue(type, target, span), type, index)) : fold.field(target, index, span);
    if (field.type.kind !== "reference") assignObject(cx, field.type, to, partOfValue(cx, source, type, index), span);
    else if (!assignsThroughReferences(cx, type)) store(cx, to, fold.load(fold.field(placeOf(cx, source), index, span)), span);
    else assignObject(cx, field.type.target, fold.deref(fold.load(to), span), partOfValue(cx, source, type, index), span);
  });
}

/** `source` has the type `whole`, and a place. */
export function assignObject(cx: Context, whole: CppType, target: Place, source: CppValue, span: Span): void {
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
  else assignParts(cx, type, target, movableOrNot(cx, type, source, "operator="), span);
}

/** `isBase`: the object has had a more derived class until now. */
export function destroy(cx: Context, whole: CppType, place: Place, span: Span, isBase: boolean = false): void {
  const type = unqualified(whole);
  if (!needsDestroying(cx, type)) return;
  if (type.kind === "array" && place.type.kind === "array") {
    const last = fold.constant(place.type.length - 1, ir.INT);
    return forEachElement(cx, place, (_, index) =>
      destroy(cx, type.element, fold.element(place, fold.arithmetic("-", last, index), span), span),
    );
  }
  if (type.kind !== "class") return;
  const object = lvalue(type, place, span);
  if (roleOf(cx, type) === "task") {
    const balanced = propertiesIn(type).some(({ name }) => name === "balanced");
    if (!balanced) taskCall(cx, type, "finish", object, [], span);
    return;
  }
  const part = partAt(place, type);
  const entity = userDestructor(cx, type);
  const destructor = entity && resolveCall(cx, [entity], { operands: [] });
  if (destructor && isBase) installTables(cx, part, place, span);
  if (destructor) cx.invoke(destructor.instance, object, [], span, false);
  if (cx.body(type)?.declaration?.union) return;
  const { fields } = layOut(cx, type);
  for (const index of (type.closure?.owned ?? constructionOrder(cx, part)).toReversed())
    destroy(cx, fields[index].type, fieldOfPart(cx, fold.withSpan(place, span), part, index), span, isBaseField(fields[index]));
}

/** The last goes first. */
export function destroyElements(cx: Context, type: CppType, first: Expression, count: Expression, span: Span): void {
  const last = fold.arithmetic("-", count, fold.constant(1n, count.type));
  countingLoop(cx, count, span, false, (index) =>
    destroy(cx, type, fold.deref(fold.offset(first, fold.arithmetic("-", last, index)), span), span),
  );
}

/** As `delete` does: a virtual destructor destroys the whole object around `place`. */
export function destroyWhole(cx: Context, type: CppType, place: Place, span: Span): void {
  const owner = classOf(type);
  const slot = owner && findSlot(cx, owner, isDestructorSlot);
  if (!slot) return destroy(cx, type, place, span);
  const { target, self } = dispatch(cx, lvalue(owner, place, span), slot);
  emit(cx, { kind: "callIndirect", target, arguments: [self], span });
}

/** Each destructor is reported where its object was declared. */
export function runCleanups(cx: Context, cleanups: Cleanup[]): void {
  for (const { type, place, onlyIfThrown } of cleanups.toReversed()) if (!onlyIfThrown) destroy(cx, type, place, place.span);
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
