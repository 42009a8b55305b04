// Casts, and objects made by naming their type.
import type { Span } from "../../base/span";
import type { Expression } from "../../ir/code";
import * as fold from "../../ir/fold";
import { layoutOf } from "../../ir/layout";
import { hasPlainBits, reinterpret } from "../../ir/reinterpret";
import * as ir from "../../ir/types";
import { asValue, conversion } from "../calls/conversions";
import { allocations } from "../calls/invoke";
import { forget } from "../calls/unknown";
import { type Context, DEPENDENT, fail } from "../core/context";
import { describe } from "../core/describe";
import type { CppType, Operand, Value } from "../core/model";
import { classOf, isConst, unqualified, VOID, withoutConst } from "../core/types";
import { basePath } from "../objects/classes";
import { construct } from "../objects/construct";
import { completeType } from "../objects/deduce-type";
import { emptyBraces } from "../objects/initialization";
import { lower } from "../objects/layout";
import { convertScalar, isNumeric } from "../objects/numbers";
import {
  contents,
  declareTemporary,
  enclosingPlace,
  isUnknown,
  placeOf,
  prvalue,
  unknownValue,
  valueOfType,
  voidValue,
} from "../objects/values";
import { isScalar, scalarValue } from "./builtin-operators";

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
  if (base && derived && basePath(cx, derived, base)) return fold.address(enclosingPlace(cx, fold.deref(pointer, span), base, derived));
  const target = lower(cx, to);
  if (to.kind === "function") return fold.convert(pointer, target);
  return retypeAllocation(pointer, target) ?? fold.convert(pointer, ir.pointerTo(target));
}

function castReference(cx: Context, value: Value, type: Extract<CppType, { kind: "reference" }>, span: Span): Value {
  const [base, derived] = [classOf(value.type), classOf(type.target)];
  const related = withoutConst(cx, value.type) === withoutConst(cx, type.target) || (base && derived && basePath(cx, derived, base));
  if (related) return valueOfType(type, castPointer(cx, fold.address(placeOf(cx, value)), value.type, type.target, span), span);
  const asLvalue: Value = value.category === "xvalue" ? { ...value, category: "lvalue" } : value;
  const bound = conversion(cx, value, type, false, true) ?? conversion(cx, asLvalue, { ...type, rvalue: false });
  if (bound) return valueOfType(type, bound.apply(), span);
  const target = lower(cx, type.target);
  const isReadOnly = type.rvalue || isConst(type.target);
  if (
    isReadOnly &&
    value.category !== "prvalue" &&
    hasPlainBits(value.place.type) &&
    hasPlainBits(target) &&
    layoutOf(target).bytes <= layoutOf(value.place.type).bytes
  )
    return valueOfType(type, fold.address(declareTemporary(cx, target, span, reinterpret(value.place, target))), span);
  // A store through the reference could not be followed back.
  if (!type.rvalue && type.target.kind !== "const") forget(cx, value, "a reinterpreting cast");
  return unknownValue(cx, "a reinterpreting cast", span, type);
}

export function cast(cx: Context, type: CppType, operand: Operand, span: Span): Value {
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
  const value = isUnknown(operand) ? undefined : scalarValue(cx, operand);
  if (value && isNumeric(cx, value.type) && isNumeric(cx, plain))
    return prvalue(plain, convertScalar(cx, contents(cx, value), plain), span);
  if (value?.type.kind === "pointer" && plain.kind === "pointer")
    return prvalue(plain, castPointer(cx, contents(cx, value), value.type.target, plain.target, span), span);
  if (!value) fail(cx, `${describe(operand.type)} cannot be cast to ${describe(type)}.`, span);
  return unknownValue(cx, "a cast between a pointer and a number", span, plain);
}

function makeObject(cx: Context, declared: CppType, operands: Operand[], span: Span): Value {
  const type = completeType(cx, declared, { operands, style: "direct", span });
  return valueOfType(type, construct(cx, type, operands, "direct", span) ?? fold.zero(lower(cx, type)), span);
}

/** `T(a, b)`, or with one braced operand `T{a, b}`. */
export function functionalCast(cx: Context, type: CppType, operands: Operand[], span: Span): Value {
  if (type.dependent) throw DEPENDENT;
  if (unqualified(type) === VOID) return voidValue(span);
  if (operands.length === 1 && operands[0].kind !== "braces" && type.kind !== "deduced") return cast(cx, type, operands[0], span);
  return makeObject(cx, type, operands.length > 0 ? operands : [emptyBraces(span)], span);
}
