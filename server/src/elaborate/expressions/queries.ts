// `sizeof`, `alignof`, `offsetof` and `typeid`.
import { inLibrary, type Span } from "../../base/span";
import type { Expression, Place } from "../../ir/code";
import * as fold from "../../ir/fold";
import { layoutOf } from "../../ir/layout";
import * as ir from "../../ir/types";
import type * as ast from "../../syntax/ast";
import { asValue } from "../calls/conversions";
import { unevaluated } from "../constants/constants";
import { type Context, DEPENDENT, fail } from "../core/context";
import type { ClassType, CppType, Scope, CppValue } from "../core/model";
import { numberIn, SIZE, unqualified, unreferenced } from "../core/types";
import { guessedArrays, typeArgument } from "../names/type-nodes";
import { isDynamic, primaryBase } from "../objects/classes";
import { alignmentOf, layOut, lower } from "../objects/layout";
import { typeIdentity } from "../objects/type-identity";
import { prvalue, stringIn, unknownValue } from "../objects/values";

type Query = Extract<ast.Expression, { kind: "sizeof" | "alignof" | "typeid" }>;

const POINTER_BYTES = 8;
/** The prelude keeps other data in these than the real library does. */
const LAID_OUT_OTHERWISE = new Set(["string", "function", "variant", "any", "deque", "__ring", "ios_base", "mutex", "exception"]);

/** A compiler lets a class share its pointer to a virtual table with a virtual base that holds nothing else. PipeLens keeps two. */
function sharesTableWithVirtualBase(cx: Context, type: ClassType): boolean {
  const isBare = (base: ClassType): boolean => isDynamic(cx, base) && layoutOf(lower(cx, base)).asBase?.bytes === POINTER_BYTES;
  return !primaryBase(cx, type) && (cx.body(type)?.virtualBases.some(isBare) ?? false);
}

function hasUncertainSize(cx: Context, whole: CppType, isForUser: boolean): boolean {
  if (whole.kind === "array") return (isForUser && guessedArrays.has(whole)) || hasUncertainSize(cx, whole.element, isForUser);
  const type = unqualified(whole);
  if (type.kind !== "class") return type.kind === "unknown";
  const body = cx.body(type);
  if (isForUser && inLibrary(type.span) && LAID_OUT_OTHERWISE.has(type.name)) return true;
  if (isForUser && inLibrary(type.span) && type.name === "span" && (numberIn(type.arguments[1]) ?? 0) < 2 ** 63) return true;
  // Its captures are not all known until its last use.
  if (type.closure) return type.closure.captures.length > 0 || type.closure.captureDefault !== undefined;
  if (!body || body.hasUnknownBase || sharesTableWithVirtualBase(cx, type)) return true;
  return layOut(cx, type).fields.some((field) => hasUncertainSize(cx, field.type, isForUser));
}

function size(bytes: number, span: Span): CppValue {
  return prvalue(SIZE, fold.constant(bytes, ir.SIZE), span);
}

export function sizeOf(cx: Context, { kind, operand, span }: Query, scope: Scope): CppValue {
  let subject = operand.expression;
  while (subject?.kind === "parenthesized") subject = subject.inner;
  if (subject?.kind === "string") return size(kind === "sizeof" ? subject.value.length + 1 : 1, span);
  const written = typeArgument(cx, operand, scope) ?? (subject && unevaluated(cx, subject, scope).type);
  if (written?.dependent) throw DEPENDENT;
  const type = written && unreferenced(written);
  if (type?.kind === "class" && !cx.body(type)) fail(cx, `${type.name} is incomplete.`, span);
  const named = subject?.kind === "name" ? cx.meaning(subject.name, scope) : undefined;
  if (named?.kind === "local" && named.variableLength) return unknownValue(cx, "the size of an array of variable length", span, SIZE);
  if (!type || hasUncertainSize(cx, type, !inLibrary(span))) return unknownValue(cx, "the size of a type that is not modelled", span, SIZE);
  return size(kind === "sizeof" ? layoutOf(lower(cx, type)).bytes : alignmentOf(cx, type), span);
}

function offsetIn(place: Place): number {
  const indexed = (index: Expression): number => (index.kind === "constant" ? Number(index.value) * layoutOf(place.type).bytes : NaN);
  if (place.kind === "field") return offsetIn(place.base) + (layoutOf(place.base.type).offsets?.[place.index] ?? NaN) / 8;
  if (place.kind === "element") return offsetIn(place.base) + indexed(place.index);
  return place.kind === "deref" && place.pointer.kind === "zero" ? 0 : NaN;
}

/** The macro `offsetof` gives a member of the object at address 0. */
export function offsetOf(cx: Context, member: ast.Expression, scope: Scope): CppValue {
  const value = unevaluated(cx, member, scope);
  const bytes = value.category === "prvalue" ? NaN : offsetIn(value.place);
  return Number.isNaN(bytes) ? unknownValue(cx, "offsetof()", member.span, SIZE) : size(bytes, member.span);
}

export function typeIdOf(cx: Context, { operand, span }: Query, scope: Scope): CppValue {
  const { expression } = operand;
  const named = typeArgument(cx, operand, scope);
  const subject = named ? undefined : expression && unevaluated(cx, expression, scope);
  const type = named ?? subject?.type;
  if (type?.dependent) throw DEPENDENT;
  if (!type || type.kind === "unknown" || stringIn(subject) !== undefined) return unknownValue(cx, "typeid()", span);
  const object =
    expression && subject && subject.category !== "prvalue" ? (): CppValue => asValue(cx, cx.operand(expression, scope)) : undefined;
  return typeIdentity(cx, type, object, span);
}
