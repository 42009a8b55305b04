// Makes values, reads them, and gives them storage.
import { NOWHERE, type Span } from "../../base/span";
import type { Expression, Place, Statement, Variable } from "../../ir/code";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import { type Context, emit, emitInto, userSpan } from "../core/context";
import type { ClassType, CppType, Operand, Slot, CppValue } from "../core/model";
import { BOOL, classOf, CONST, decayed, qualifiersOf, qualify, UNKNOWN, unqualified, VOID, VOLATILE } from "../core/types";
import { basePath, primaryBase } from "./classes";
import { layOut, lower } from "./layout";
import { needsDestroying } from "./properties";
import { slotsOf } from "./slots";

export function prvalue(type: CppType, expression: Expression, span: Span): CppValue {
  return { kind: "value", type: unqualified(type), category: "prvalue", expression, span };
}

export function lvalue(type: CppType, place: Place, span: Span): CppValue {
  return { kind: "value", type, category: "lvalue", place, span };
}

export function voidValue(span: Span): CppValue {
  return prvalue(VOID, fold.zero(ir.VOID), span);
}

export function boolValue(truth: boolean, span: Span): CppValue {
  return prvalue(BOOL, truth ? fold.TRUE : fold.FALSE, span);
}

export function unknownExpression(cx: Context, type: ir.Type, why: string, span: Span): Expression {
  return { kind: "unknown", type, why, span: userSpan(cx, span) };
}

export function newVariable(name: string, type: ir.Type, storage: Variable["storage"], span: Span, reference = false): Variable {
  return { name, type, storage, reference, attributes: [], span };
}

export function declareTemporary(cx: Context, type: ir.Type, span: Span, value?: Expression): Place {
  const variable = newVariable("", type, "temporary", span);
  emit(cx, { kind: "declare", variable, value, span });
  return fold.variablePlace(variable, span);
}

/** Fixes an expression's value now, before later statements can change it. */
export function snapshot(cx: Context, expression: Expression, span: Span): Expression {
  const settled = expression.kind === "constant" || expression.kind === "zero" || temporaryIn(expression) !== undefined;
  return settled ? expression : fold.load(declareTemporary(cx, expression.type, span, expression));
}

function temporaryIn(expression: Expression): Place | undefined {
  const place = expression.kind === "load" ? expression.place : undefined;
  return place?.kind === "variable" && place.variable.storage === "temporary" ? place : undefined;
}

/** The value of a declared type whose storage, or for a reference whose pointer, is `expression`. */
export function valueOfType(type: CppType, expression: Expression, span: Span): CppValue {
  if (type.kind !== "reference" || type.target.kind === "function")
    return prvalue(type.kind === "reference" ? decayed(type) : type, expression, span);
  return { kind: "value", type: type.target, category: type.rvalue ? "xvalue" : "lvalue", place: fold.deref(expression, span), span };
}

/** The lvalue that a variable or field of a declared type names. */
export function valueAt(type: CppType, place: Place, span: Span): CppValue {
  if (type.kind !== "reference") return lvalue(type, place, span);
  return type.target.kind === "function"
    ? prvalue(decayed(type), fold.load(place), span)
    : lvalue(type.target, fold.deref(fold.load(place), span), span);
}

export function unknownValue(cx: Context, why: string, span: Span, type: CppType = UNKNOWN): CppValue {
  if (type.dependent || type.kind === "deduced") return unknownValue(cx, why, span);
  if (type.kind !== "reference") return prvalue(type, unknownExpression(cx, lower(cx, type), why, span), span);
  const target = lower(cx, type.target);
  return valueOfType(type, fold.address(declareTemporary(cx, target, span, unknownExpression(cx, target, why, span))), span);
}

/** What a constant global holds at a place. */
function constantAt(place: Place): Expression | undefined {
  if (place.kind === "variable") return place.variable.constant ? place.variable.initial : undefined;
  if (place.kind !== "field" && place.kind !== "element") return undefined;
  const index = place.kind === "field" ? place.index : place.index.kind === "constant" ? Number(place.index.value) : undefined;
  const whole = index === undefined ? undefined : constantAt(place.base);
  // Only the member that was initialised can be read without the union's bytes.
  if (whole?.kind === "aggregate" && whole.type.kind === "record" && whole.type.union && index !== whole.elements.length - 1)
    return undefined;
  if (index === undefined || (whole?.kind !== "aggregate" && whole?.kind !== "zero")) return undefined;
  return (whole.kind === "aggregate" ? whole.elements[index] : undefined) ?? fold.zero(place.type);
}

export function loadPlace(place: Place): Expression {
  if (place.kind === "deref" && place.pointer.kind === "select") {
    const { condition, whenTrue, whenFalse } = place.pointer;
    return fold.select(condition, loadPlace(fold.deref(whenTrue, place.span)), loadPlace(fold.deref(whenFalse, place.span)));
  }
  const known = place.type.kind === "record" || place.type.kind === "array" ? undefined : constantAt(place);
  return known ?? fold.load(place);
}

/** The bits of a value, with no conversion and no constructor. */
export function contents(cx: Context, value: CppValue): Expression {
  if (value.category === "prvalue") return value.expression;
  const type = lower(cx, value.type);
  const loaded = loadPlace(value.place);
  // A bit-field is narrower than its declared type.
  return type.kind === "int" ? fold.convert(loaded, type) : loaded;
}

/** Gives a prvalue a temporary, which is destroyed when the statement ends. */
export function placeOf(cx: Context, value: CppValue): Place {
  if (value.category !== "prvalue") return value.place;
  const place = temporaryIn(value.expression) ?? declareTemporary(cx, lower(cx, value.type), value.span, value.expression);
  const { temporaries } = cx.frame;
  if (needsDestroying(cx, value.type) && !temporaries.some((other) => other.place === place)) temporaries.push({ place, type: value.type });
  return place;
}

export function glvalue(cx: Context, value: CppValue): CppValue {
  return value.category === "prvalue"
    ? { kind: "value", type: value.type, category: "xvalue", place: placeOf(cx, value), span: value.span }
    : value;
}

/** Reads a value that is no class; an array becomes a pointer to its first element. */
export function rvalue(cx: Context, value: CppValue): CppValue {
  const type = unqualified(value.type);
  if (type.kind !== "array") return prvalue(decayed(type), contents(cx, value), value.span);
  return prvalue(decayed(type), fold.address(fold.element(placeOf(cx, value), fold.zero(ir.INT), value.span)), value.span);
}

export function fieldValue(cx: Context, object: CppValue, index: number, span: Span): CppValue {
  const type = classOf(object.type);
  const info = type && layOut(cx, type).fields[index];
  if (!info) return unknownValue(cx, "a member of an incomplete class", span);
  const place = fold.field(placeOf(cx, object), index, span);
  if (info.type.kind === "reference") return valueAt(info.type, place, span);
  const qualifiers = qualifiersOf(object.type) & (info.declaration?.specifiers.includes("mutable") ? VOLATILE : CONST | VOLATILE);
  return {
    kind: "value",
    type: qualify(cx, info.type, qualifiers),
    category: object.category === "lvalue" ? "lvalue" : "xvalue",
    place,
    span,
  };
}

/** The pointer to the virtual table of an object of a dynamic class. */
export function tablePointerOf(cx: Context, type: ClassType, object: Place): Place {
  const primary = primaryBase(cx, type);
  const index = layOut(cx, type).fields.findIndex((field) => (primary ? field.type === primary : field.role === "table"));
  const part = fold.field(object, index, object.span);
  return primary ? tablePointerOf(cx, primary, part) : part;
}

/** The function in a slot of an object, and the `this` to call it with. */
export function dispatch(cx: Context, object: CppValue, slot: Slot): { target: Expression; self: Expression } {
  const base = placeOf(cx, asBase(cx, glvalue(cx, object), slot.owner));
  const index = fold.constant(slotsOf(cx, slot.owner).indexOf(slot), ir.INT);
  const entry = fold.offset(fold.load(tablePointerOf(cx, slot.owner, base)), index);
  return { target: fold.load(fold.deref(entry, object.span)), self: fold.address(base) };
}

function virtualBaseOf(cx: Context, object: CppValue, type: ClassType, base: ClassType): CppValue {
  const { span } = object;
  const place = placeOf(cx, object);
  const slot = slotsOf(cx, type).find((each) => each.kind === "base" && each.owner === type && each.base === base);
  const isWhole = place.kind === "variable" || place.kind === "element";
  const index = layOut(cx, type).fields.findIndex((field) => field.role === "virtualBase" && field.type === base);
  if (isWhole || !slot) return fieldValue(cx, object, index, span);
  const { target, self } = dispatch(cx, object, slot);
  const result = newVariable("", ir.pointerTo(lower(cx, base)), "temporary", span, true);
  emit(cx, { kind: "callIndirect", target, arguments: [self], result, span });
  const found = fold.deref(fold.load(fold.variablePlace(result, span)), span);
  const category = object.category === "lvalue" ? "lvalue" : "xvalue";
  return { kind: "value", type: qualify(cx, base, qualifiersOf(object.type)), category, place: found, span };
}

export function asBase(cx: Context, object: CppValue, base: ClassType): CppValue {
  const type = classOf(object.type);
  const path = (type && basePath(cx, type, base)) ?? [];
  return path.reduce((outer, index) => {
    const derived = classOf(outer.type);
    const body = derived && cx.body(derived);
    return derived && body && index >= body.plainBases
      ? virtualBaseOf(cx, outer, derived, body.bases[index])
      : fieldValue(cx, outer, index, object.span);
  }, object);
}

/** The derived object around a base that is not virtual. */
export function enclosingPlace(cx: Context, place: Place, base: ClassType, derived: ClassType): Place {
  const [index] = basePath(cx, derived, base) ?? [];
  const record = lower(cx, derived);
  if (index === undefined || record.kind !== "record" || index >= (cx.body(derived)?.plainBases ?? 0)) return place;
  const inner = enclosingPlace(cx, place, base, cx.body(derived)?.bases[index] ?? base);
  if (inner.kind === "field" && inner.base.type === record) return inner.base;
  return { kind: "enclosing", type: record, base: inner, index, span: place.span };
}

export function startsAtItsBase(cx: Context, derived: ClassType, base: ClassType): boolean {
  const [index] = basePath(cx, derived, base) ?? [];
  const body = cx.body(derived);
  if (index === undefined || !body) return true;
  const isFirst = index < body.plainBases && (body.isDynamic ? body.bases[index] === primaryBase(cx, derived) : index === 0);
  return isFirst && startsAtItsBase(cx, body.bases[index], base);
}

/** Converts a pointer between a class and its base, either way, with `move`. A null pointer stays null. */
export function movedPointer(
  cx: Context,
  pointer: Expression,
  [derived, base]: ClassType[],
  span: Span,
  move: (object: Place) => Place,
): Expression {
  const isReference = pointer.kind === "load" && pointer.place.kind === "variable" && pointer.place.variable.reference;
  if (pointer.kind === "address" || isReference || startsAtItsBase(cx, derived, base)) return fold.address(move(fold.deref(pointer, span)));
  const then: Statement[] = [];
  const moved = emitInto(cx, then, () => fold.address(move(fold.deref(pointer, span))));
  const condition = fold.compare("!=", pointer, fold.zero(pointer.type));
  if (then.length === 0) return fold.select(condition, moved, fold.zero(moved.type));
  const result = declareTemporary(cx, moved.type, span, fold.zero(moved.type));
  emit(cx, { kind: "if", condition, then: [...then, { kind: "assign", target: result, value: moved, span }], else: [], span });
  return fold.load(result);
}

export function store(cx: Context, target: Place, value: Expression, span: Span): void {
  emit(cx, { kind: "assign", target, value: target.type.kind === "int" ? fold.convert(value, target.type) : value, span });
}

export function stringIn(operand: Operand | undefined): string | undefined {
  return operand?.kind === "value" && operand.category === "prvalue" && operand.expression.kind === "string"
    ? operand.expression.value
    : undefined;
}

export function isUnknown(operand: Operand): boolean {
  return operand.kind === "value" && operand.type.kind === "unknown";
}

/** Emits a counting loop. `unrolled` is for loops that the user did not write, which take no time in hardware. */
export function countingLoop(cx: Context, count: Expression, span: Span, unrolled: boolean, fill: (index: Expression) => void): void {
  const counter = declareTemporary(cx, count.type, span, fold.zero(count.type));
  const body: Statement[] = [];
  emitInto(cx, body, () => fill(fold.load(counter)));
  if (body.length === 0) return;
  const next = fold.arithmetic("+", fold.load(counter), fold.constant(1n, count.type));
  emit(cx, {
    kind: "loop",
    test: [],
    condition: fold.compare("<", fold.load(counter), count),
    body,
    bodyFirst: false,
    head: NOWHERE,
    span,
    step: [{ kind: "assign", target: counter, value: next, span }],
    attributes: unrolled
      ? [{ syntax: "pragma", namespace: "", name: "unroll", arguments: [], span: NOWHERE, nameSpan: NOWHERE, listSpan: NOWHERE }]
      : [],
  });
}

export function forEachElement(cx: Context, array: Place, visit: (element: Place, index: Expression) => void): void {
  if (array.type.kind !== "array") return;
  countingLoop(cx, fold.constant(array.type.length, ir.INT), array.span, true, (index) =>
    visit(fold.element(array, index, array.span), index),
  );
}
