// `new` and `delete`.
import { inLibrary, type Span } from "../../base/span";
import type { Expression, Place, Statement } from "../../ir/code";
import * as fold from "../../ir/fold";
import { layoutOf } from "../../ir/layout";
import * as ir from "../../ir/types";
import type * as ast from "../../syntax/ast";
import { asValue, convert } from "../calls/conversions";
import { resolveCall } from "../calls/overloads";
import { type Context, emit, emitInto } from "../core/context";
import type { CppType, Scope, CppValue } from "../core/model";
import { classOf, decayed, pointerTo, SIZE } from "../core/types";
import { lookupMember } from "../names/lookup";
import { completeType } from "../objects/deduce-type";
import { constructInto, emptyBraces, type Initialization, initializationOf } from "../objects/initialization";
import { lower } from "../objects/layout";
import { destroyElements, destroyWhole } from "../objects/lifetime";
import { isTrial } from "../objects/narrowing";
import { truthOf } from "../objects/numbers";
import { needsDefaultInitializing, needsDestroying } from "../objects/properties";
import { whileBuilding } from "../objects/unfinished";
import { contents, countingLoop, prvalue, rvalue, snapshot, store, voidValue } from "../objects/values";
import { noteAllocation } from "../refusals/conduct";
import { allocate, PAGE_BYTES } from "./intrinsics";
import { tryConstruction } from "./trials";

/** `delete[]` must know how many objects to destroy, so their number is kept in extra elements before the first. */
function countBefore(first: Expression, span: Span): Place {
  return fold.deref(fold.offset(fold.convert(first, ir.pointerTo(ir.SIZE)), fold.constant(-1, ir.INT)), span);
}

function allocateArray(cx: Context, type: CppType, count: Expression, zeroed: boolean, span: Span, alignment?: number): CppValue {
  if (!needsDestroying(cx, type)) return allocate(cx, type, count, "heap", zeroed, span, alignment);
  const extra = fold.constant(Math.ceil(layoutOf(ir.SIZE).bytes / layoutOf(lower(cx, type)).bytes), ir.SIZE);
  const first = fold.offset(contents(cx, allocate(cx, type, fold.arithmetic("+", count, extra), "heap", zeroed, span)), extra);
  store(cx, countBefore(first, span), count, span);
  return prvalue(pointerTo(type), first, span);
}

function callOwnOperator(cx: Context, type: CppType, name: string, passed: () => CppValue[], span: Span): CppValue | undefined {
  const owner = classOf(type);
  const functions = owner && !inLibrary(owner.span) ? lookupMember(cx, owner, name).filter((entity) => entity.kind === "function") : [];
  const operands = functions.length > 0 ? passed() : [];
  const chosen = resolveCall(cx, functions, { operands });
  return chosen && cx.invoke(chosen.instance, undefined, operands, span);
}

function bytesOf(cx: Context, type: CppType, span: Span, count?: Expression): CppValue {
  const each = fold.constant(layoutOf(lower(cx, type)).bytes, ir.SIZE);
  return prvalue(SIZE, count ? fold.arithmetic("*", count, each) : each, span);
}

export function newExpression(cx: Context, node: Extract<ast.Expression, { kind: "new" }>, scope: Scope): CppValue {
  const { span } = node;
  const initialization: Initialization = node.initializer
    ? initializationOf(cx, node.initializer, scope, span)
    : { operands: [], style: "direct", span };
  if (node.initializer && initialization.operands.length === 0) initialization.operands = [emptyBraces(span)];
  const type = completeType(cx, cx.type(node.type, scope), initialization);
  if (isTrial(cx) && !node.count)
    tryConstruction(cx, type, node.initializer?.arguments.length === 0 ? [] : initialization.operands, "direct", span);
  if (!node.placement) noteAllocation(cx, span);

  const written = node.placement && asValue(cx, cx.operand(node.placement, scope));
  const count = node.count && snapshot(cx, convert(cx, cx.operand(node.count, scope), SIZE), span);
  const ownOperands = (): CppValue[] => [bytesOf(cx, type, span, count), ...(written ? [written] : [])];
  // An array of objects to destroy has its count before it, which only `allocateArray` makes room for.
  const isOwn = !count || !needsDestroying(cx, type);
  const placement =
    (isOwn ? callOwnOperator(cx, type, count ? "operator new[]" : "operator new", ownOperands, span) : undefined) ?? written;
  const isPlaced = placement !== undefined && decayed(placement.type).kind === "pointer";
  const alignment = placement?.type.kind === "enum" && placement.type.name === "align_val_t" ? PAGE_BYTES : undefined;
  const result = isPlaced
    ? prvalue(pointerTo(type), snapshot(cx, fold.convert(contents(cx, rvalue(cx, placement)), lower(cx, pointerTo(type))), span), span)
    : count
      ? allocateArray(cx, type, count, node.initializer !== undefined, span, alignment)
      : allocate(cx, type, fold.constant(1n, ir.SIZE), "heap", false, span, alignment);
  const pointer = contents(cx, result);
  const elementAt = (index: Expression): Place => fold.deref(fold.offset(pointer, index), span);
  if (!count) {
    constructInto(cx, type, fold.deref(pointer, span), initialization);
    return result;
  }
  const [list] = initialization.operands;
  const listed = list?.kind === "braces" ? list.elements : [];
  const build = (index: Expression, from: Initialization): void =>
    whileBuilding(cx, (finished) => {
      finished({ place: fold.deref(pointer, span), type, count: index });
      constructInto(cx, type, elementAt(index), from);
    });
  listed.forEach((element, index) => build(fold.constant(index, ir.INT), { operands: [element], style: "copy", span }));
  if (needsDefaultInitializing(cx, type) || (isPlaced && list)) {
    const given = fold.constant(listed.length, ir.SIZE);
    const rest: Initialization = { operands: list ? [emptyBraces(span)] : [], style: "direct", span };
    countingLoop(cx, fold.arithmetic("-", count, given), span, false, (index) => build(fold.arithmetic("+", index, given), rest));
  }
  return result;
}

function destroyArray(cx: Context, type: CppType, first: Expression, span: Span): void {
  if (!needsDestroying(cx, type)) return;
  destroyElements(cx, type, first, snapshot(cx, fold.load(countBefore(first, span)), span), span);
}

export function deleteExpression(cx: Context, node: Extract<ast.Expression, { kind: "delete" }>, scope: Scope): CppValue {
  const { span } = node;
  const value = rvalue(cx, asValue(cx, cx.operand(node.operand, scope)));
  const { type } = value;
  const then: Statement[] = [];
  if (type.kind === "pointer") {
    const pointer = contents(cx, value);
    emitInto(cx, then, () => {
      if (node.array) destroyArray(cx, type.target, pointer, span);
      else destroyWhole(cx, type.target, fold.deref(pointer, span), span);
      if (callOwnOperator(cx, type.target, node.array ? "operator delete[]" : "operator delete", () => [value], span) || node.array) return;
      callOwnOperator(cx, type.target, "operator delete", () => [value, bytesOf(cx, type.target, span)], span);
    });
  }
  if (then.length > 0) emit(cx, { kind: "if", condition: truthOf(contents(cx, value)), then, else: [], span });
  return voidValue(span);
}
