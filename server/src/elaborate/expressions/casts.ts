// Casts, and objects made by naming their type.
import type { Span } from "../../base/span";
import type { Expression } from "../../ir/code";
import * as fold from "../../ir/fold";
import { layoutOf } from "../../ir/layout";
import * as ir from "../../ir/types";
import type * as ast from "../../syntax/ast";
import { asValue, conversion } from "../calls/conversions";
import { allocations } from "../calls/invoke";
import { resolveCall } from "../calls/overloads";
import { type Context, DEPENDENT, fail } from "../core/context";
import { describe } from "../core/describe";
import type { CppType, Operand, CppValue } from "../core/model";
import { classOf, constOf, decayed, pointerTo, referenceTo, unqualified, VOID, withoutConst } from "../core/types";
import { ownFunctions } from "../names/lookup";
import { hasUnknownBase } from "../names/resolve";
import { basePath } from "../objects/classes";
import { construct } from "../objects/construct";
import { completeType } from "../objects/deduce-type";
import { emptyBraces } from "../objects/initialization";
import { lower } from "../objects/layout";
import { isTrial } from "../objects/narrowing";
import { convertScalar, isNumeric } from "../objects/numbers";
import { isPolymorphic } from "../objects/properties";
import { dynamicCast } from "../objects/type-identity";
import {
  contents,
  enclosingPlace,
  isUnknown,
  movedPointer,
  placeOf,
  prvalue,
  rvalue,
  unknownValue,
  valueOfType,
  voidValue,
} from "../objects/values";
import { isScalar, scalarValue } from "./builtin-operators";
import { tryConstruction, tryTemporary } from "./trials";

/** `(T*)malloc(bytes)` becomes an allocation of `T`s. */
function retypeAllocation(pointer: Expression, element: ir.Type): Expression | undefined {
  const inner = pointer.kind === "convert" ? pointer.operand : pointer;
  const variable = inner.kind === "load" && inner.place.kind === "variable" ? inner.place.variable : undefined;
  const allocation = variable && allocations.get(variable);
  if (!variable || !allocation || allocation.element !== ir.intType(8, false) || element.kind === "void") return undefined;
  allocation.count = fold.arithmetic("/", allocation.count, fold.constant(layoutOf(element).bytes, allocation.count.type));
  allocation.element = element;
  variable.type = ir.pointerTo(element);
  return fold.load(fold.variablePlace(variable, variable.span));
}

function castPointer(cx: Context, pointer: Expression, from: CppType, to: CppType, span: Span): Expression {
  const [base, derived] = [classOf(from), classOf(to)];
  if (base && derived && basePath(cx, derived, base))
    return movedPointer(cx, pointer, [derived, base], span, (object) => enclosingPlace(cx, object, base, derived));
  const target = lower(cx, to);
  if (to.kind === "function") return fold.convert(pointer, target);
  return retypeAllocation(pointer, target) ?? fold.convert(pointer, ir.pointerTo(target));
}

function castReference(cx: Context, value: CppValue, type: Extract<CppType, { kind: "reference" }>, span: Span): CppValue {
  const [base, derived] = [classOf(value.type), classOf(type.target)];
  const related = withoutConst(cx, value.type) === withoutConst(cx, type.target) || (base && derived && basePath(cx, derived, base));
  if (related) {
    const place = placeOf(cx, value);
    return valueOfType(type, fold.address(base && derived ? enclosingPlace(cx, place, base, derived) : place), span);
  }
  const asLvalue: CppValue = value.category === "xvalue" ? { ...value, category: "lvalue" } : value;
  const bound =
    conversion(cx, value, type, false, true) ??
    conversion(cx, asLvalue, referenceTo(base && derived ? constOf(cx, type.target) : type.target));
  if (bound) return valueOfType(type, bound.apply(), span);
  return reinterpreted(cx, value, type, span);
}

/** The same bytes, as a pointer or a reference to another type. */
function reinterpreted(cx: Context, value: CppValue, type: CppType, span: Span): CppValue {
  const pointer = type.kind === "reference" ? fold.address(placeOf(cx, value)) : contents(cx, rvalue(cx, value));
  return valueOfType(type, fold.convert(pointer, lower(cx, type)), span);
}

function checkedCast(
  cx: Context,
  value: CppValue,
  type: Extract<CppType, { kind: "pointer" | "reference" }>,
  span: Span,
): CppValue | undefined {
  const source = type.kind === "reference" ? pointerTo(value.type) : decayed(value.type);
  const [from, to] = [source.kind === "pointer" ? classOf(source.target) : undefined, classOf(type.target)];
  if (!from || !isPolymorphic(cx, from) || (to && basePath(cx, from, to))) return undefined;
  if (hasUnknownBase(cx, from) || type.target.kind === "unknown") return unknownValue(cx, "a dynamic_cast", span, type);
  const pointer = type.kind === "reference" ? fold.address(placeOf(cx, value)) : contents(cx, value);
  const found = prvalue(pointerTo(type.target), dynamicCast(cx, pointer, from, type.target, span), span);
  if (type.kind === "pointer") return found;
  const check = resolveCall(cx, ownFunctions(cx, cx.global, "__checked_cast"), { operands: [found] });
  return check && valueOfType(type, fold.address(placeOf(cx, cx.invoke(check.instance, undefined, [found], span))), span);
}

/** A cast with a keyword, or in the style of C. */
export function writtenCast(
  cx: Context,
  { style, span }: Extract<ast.Expression, { kind: "cast" }>,
  type: CppType,
  operand: Operand,
): CppValue {
  const plain = unqualified(type);
  if (plain.dependent || operand.kind !== "value" || (plain.kind !== "pointer" && plain.kind !== "reference"))
    return cast(cx, type, operand, span);
  const source = decayed(operand.type);
  const joinsClasses = classOf(plain.target) && classOf(source.kind === "pointer" && plain.kind === "pointer" ? source.target : source);
  if (style === "reinterpret" && (joinsClasses || plain.kind === "reference")) return reinterpreted(cx, operand, plain, span);
  return (style === "dynamic" ? checkedCast(cx, operand, plain, span) : undefined) ?? cast(cx, type, operand, span);
}

export function cast(cx: Context, type: CppType, operand: Operand, span: Span): CppValue {
  const plain = unqualified(type);
  if (plain.dependent) throw DEPENDENT;
  if (plain === VOID) {
    if (operand.kind === "value" && operand.category === "prvalue" && classOf(operand.type)) placeOf(cx, operand);
    return voidValue(span);
  }
  if (plain.kind === "reference") return castReference(cx, asValue(cx, operand), plain, span);
  if (!isScalar(cx, plain) || operand.kind !== "value") return makeObject(cx, type, [operand], span);
  const implicit = conversion(cx, operand, plain, false, true);
  if (implicit) return prvalue(plain, implicit.apply(), span);
  const isRefused = isTrial(cx) && !isScalar(cx, decayed(operand.type));
  const value = isUnknown(operand) || isRefused ? undefined : scalarValue(cx, operand);
  if (value && isNumeric(cx, value.type) && isNumeric(cx, plain))
    return prvalue(plain, convertScalar(cx, contents(cx, value), plain), span);
  if (value?.type.kind === "pointer" && plain.kind === "pointer")
    return prvalue(plain, castPointer(cx, contents(cx, value), value.type.target, plain.target, span), span);
  if (value) {
    const address = fold.convert(contents(cx, value), ir.SIZE);
    return prvalue(plain, fold.convert(address, lower(cx, plain)), span);
  }
  fail(cx, `${describe(operand.type)} cannot be cast to ${describe(type)}.`, span);
  return unknownValue(cx, "a cast that PipeLens could not resolve", span, plain);
}

function makeObject(cx: Context, declared: CppType, operands: Operand[], span: Span): CppValue {
  const type = completeType(cx, declared, { operands, style: "direct", span });
  if (isTrial(cx)) tryTemporary(cx, type, operands, "direct", span);
  return valueOfType(type, construct(cx, type, operands, "direct", span) ?? fold.zero(lower(cx, type)), span);
}

/** `T(a, b)`, or with one braced operand `T{a, b}`. */
export function functionalCast(cx: Context, type: CppType, operands: Operand[], span: Span): CppValue {
  if (type.dependent) throw DEPENDENT;
  if (unqualified(type) === VOID) return voidValue(span);
  if (operands.length === 0 && isTrial(cx)) tryConstruction(cx, type, [], "direct", span);
  if (operands.length === 1 && operands[0].kind !== "braces" && type.kind !== "deduced") return cast(cx, type, operands[0], span);
  return makeObject(cx, type, operands.length > 0 ? operands : [emptyBraces(span)], span);
}
