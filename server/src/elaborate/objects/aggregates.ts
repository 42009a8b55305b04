// Fills arrays, aggregates and initialiser lists from braces.
import type { Expression } from "../../ir/code";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import { conversion, listElement } from "../calls/conversions";
import { type Context, fail, inFrame, newFrame } from "../core/context";
import { describe } from "../core/describe";
import type { Braces, CppType, FieldInfo, Operand } from "../core/model";
import { arrayOf, unqualified } from "../core/types";
import { anonymousHolds } from "../names/members";
import { constructElement, emptyBraces } from "./initialization";
import { layOut, lower } from "./layout";
import { defaultMemberInitialization } from "./members";
import { refuseNarrowing } from "./narrowing";
import { isAggregate, needsDefaultInitializing, needsDestroying } from "./properties";
import { declareTemporary, isUnknown, stringIn } from "./values";

/** The elements of a braced list, of which an inner aggregate without braces of its own takes as many as it needs. */
interface Cursor {
  braces: Braces;
  next: number;
}

export function isAggregateType(cx: Context, type: CppType): boolean {
  return type.kind === "array" || (type.kind === "class" && isAggregate(cx, type) && !listElement(type));
}

export function isCharArray(type: CppType): boolean {
  const element = type.kind === "array" ? unqualified(type.element) : undefined;
  return element?.kind === "int" && element.bits === 8;
}

function nextElement(cx: Context, whole: CppType, cursor: Cursor): Expression {
  const type = unqualified(whole);
  const operand = cursor.braces.elements[cursor.next];
  const takesItWhole =
    operand.kind === "braces" ||
    !isAggregateType(cx, type) ||
    (isCharArray(type) && stringIn(operand) !== undefined) ||
    (type.kind === "class" && !isUnknown(operand) && conversion(cx, operand, type) !== undefined);
  const before = cursor.next;
  const elided = takesItWhole ? undefined : aggregate(cx, type, cursor, false);
  if (elided && cursor.next > before) return elided;
  cursor.next++;
  if (!cursor.braces.inParentheses) refuseNarrowing(cx, operand, type);
  return constructElement(cx, whole, { operands: [operand], style: "copy", span: operand.span });
}

function aggregate(cx: Context, type: CppType, cursor: Cursor, outermost: boolean): Expression {
  const { elements: operands, designators, span } = cursor.braces;
  const lowered = lower(cx, type);
  const elements: Expression[] = [];
  let isSettled = false;
  const byDefault = (part: CppType): Expression => constructElement(cx, part, { operands: [emptyBraces(span)], style: "copy", span });
  if (type.kind === "array" && lowered.kind === "array") {
    while (elements.length < lowered.length && cursor.next < operands.length) elements.push(nextElement(cx, type.element, cursor));
    while (elements.length < lowered.length && needsDefaultInitializing(cx, type.element)) elements.push(byDefault(type.element));
  } else if (type.kind === "class" && lowered.kind === "record") {
    const isAnonymous = type.definition?.anonymous;
    const { fields } = layOut(cx, type);
    const hasDefault = (field: FieldInfo): boolean => field.declaration?.initializer !== undefined;
    fields.forEach((field, index) => {
      const designator = outermost || isAnonymous ? designators[cursor.next] : undefined;
      const isNamed = designator === field.name || (designator !== undefined && anonymousHolds(field.declaration, designator));
      const isGiven = cursor.next < operands.length && (designator ? isNamed : !lowered.union || index === 0);
      // A union's list ends with the one member that is initialised.
      if (lowered.union && isSettled) return;
      if (lowered.union && !isGiven && (cursor.next < operands.length || !hasDefault(field)))
        return void elements.push(fold.zero(lowered.fields[index].type));
      isSettled = true;
      const initialization = isGiven ? undefined : defaultMemberInitialization(cx, type, field, elements);
      const value = isGiven
        ? nextElement(cx, field.type, cursor)
        : initialization
          ? constructElement(cx, field.type, initialization)
          : byDefault(field.type);
      elements.push(lowered.fields[index].type.kind === "int" ? fold.convert(value, lowered.fields[index].type) : value);
    });
  }
  if (outermost && cursor.next < operands.length) fail(cx, `There are too many initialisers for ${describe(type)}.`, span);
  return { kind: "aggregate", elements, type: lowered };
}

export function initializerList(cx: Context, type: CppType, element: CppType, { elements: operands, span }: Braces): Expression {
  for (const operand of operands) refuseNarrowing(cx, operand, element);
  const elements = operands.map((operand) => constructElement(cx, element, { operands: [operand], style: "copy", span }));
  const arrayType = ir.arrayOf(lower(cx, element), Math.max(1, elements.length));
  const array = declareTemporary(cx, arrayType, span, { kind: "aggregate", elements, type: arrayType });
  if (elements.length > 0 && needsDestroying(cx, element))
    cx.frame.temporaries.push({ place: array, type: arrayOf(cx, element, elements.length) });
  const first = fold.address(fold.element(array, fold.zero(ir.INT), span));
  return { kind: "aggregate", elements: [first, fold.constant(elements.length, ir.SIZE)], type: lower(cx, type) };
}

/** The length that `T a[] = ...` takes from its initialiser. */
export function lengthFrom(cx: Context, element: CppType, [operand]: Operand[]): number {
  const text = stringIn(operand?.kind === "braces" && operand.elements.length === 1 ? operand.elements[0] : operand);
  if (text !== undefined && unqualified(element).kind === "int") return text.length + 1;
  const whole = operand?.kind === "value" ? operand.type : undefined;
  if (operand?.kind !== "braces") return whole?.kind === "array" && typeof whole.length === "number" ? whole.length : 1;
  if (!isAggregateType(cx, unqualified(element)) || operand.elements.every(({ kind }) => kind === "braces")) return operand.elements.length;
  const cursor: Cursor = { braces: operand, next: 0 };
  let length = 0;
  inFrame(cx, newFrame("unevaluated"), () => {
    for (; cursor.next < operand.elements.length; length++) nextElement(cx, element, cursor);
  });
  return length;
}

export function aggregateFrom(cx: Context, type: CppType, braces: Braces): Expression {
  return aggregate(cx, type, { braces, next: 0 }, true);
}
