// Initialises objects: by constructor, as aggregates, by copy or by default.
import { inLibrary, type Span } from "../../base/span";
import type { Expression, Place } from "../../ir/code";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import type * as ast from "../../syntax/ast";
import { conversion, convert, listElement } from "../calls/conversions";
import { constructorFor, constructorsOf, lastResort, listConstructorFor } from "../calls/overloads";
import { baseRank } from "../calls/standard-conversions";
import { thunkTo } from "../calls/thunks";
import { noteIfHiding, unknownCall } from "../calls/unknown";
import { fail, type Context } from "../core/context";
import { describe } from "../core/describe";
import type { Braces, ClassType, CppType, FieldInfo, FunctionInstance, InitStyle, Operand, Scope, Value } from "../core/model";
import { addEntity, lastId, newScope } from "../core/scope";
import { classOf, pointerTo, unqualified } from "../core/types";
import { CONSTRUCTORS } from "../names/declare";
import { membersOf } from "../names/members";
import { createTask } from "../sycl/kernels";
import { instanceWith, isTemplate } from "../templates/functions";
import { scopesFor } from "../templates/packs";
import { basePath, roleOf } from "./classes";
import { layOut, lower, slotName, slotOwner } from "./layout";
import { elementValue, forEachFieldPair } from "./lifetime";
import { isScalarClass } from "./numbers";
import { inheritedFrom, isAggregate, needsCopying, needsDefaultInitializing, specialMembers, userCopiers } from "./properties";
import {
  asBase,
  contents,
  declareTemporary,
  forEachElement,
  glvalue,
  isUnknown,
  lvalue,
  placeOf,
  prvalue,
  snapshot,
  store,
  unknownExpression,
  valueOfType,
} from "./values";

type Target = (() => Place) | undefined;

export interface Initialization {
  operands: Operand[];
  style: InitStyle;
  span: Span;
}

/** Elaborates a list of arguments or elements, expanding packs. */
export function operandList(cx: Context, nodes: ast.Expression[], scope: Scope): Operand[] {
  return nodes.flatMap((node) =>
    node.kind === "expansion"
      ? scopesFor(node.pattern, true, scope).map((inner) => cx.operand(node.pattern, inner))
      : [cx.operand(node, scope)],
  );
}

export function inParentheses(operands: Operand[]): Operand[] {
  return operands.map((operand) => (operand.kind === "braces" ? { ...operand, inParentheses: true } : operand));
}

export function initializationOf(cx: Context, { style, arguments: nodes }: ast.Initializer, scope: Scope, span: Span): Initialization {
  const operands = style === "braces" ? [cx.operand({ kind: "braces", elements: nodes, span }, scope)] : operandList(cx, nodes, scope);
  return { operands: style === "parentheses" ? inParentheses(operands) : operands, style: style === "equals" ? "copy" : "direct", span };
}

export function emptyBraces(span: Span): Braces {
  return { kind: "braces", elements: [], designators: [], span };
}

export function constructInto(cx: Context, type: CppType, place: Place, { operands, style, span }: Initialization): void {
  const value = construct(cx, type, operands, style, span, () => place);
  if (value) store(cx, place, value, span);
}

/** Builds an object in `target`, or in a temporary whose value is then given. */
function inPlace(cx: Context, type: CppType, span: Span, target: Target, build: (place: Place) => void): Expression | undefined {
  const place = target ? target() : declareTemporary(cx, lower(cx, type), span);
  build(place);
  return target ? undefined : fold.load(place);
}

function constructValue(cx: Context, type: CppType, initialization: Initialization): Expression {
  const { operands, style, span } = initialization;
  return construct(cx, type, operands, style, span) ?? fold.zero(lower(cx, type));
}

function defaultMemberInitialization(
  cx: Context,
  type: ClassType,
  field: FieldInfo,
  object: Place | Expression[],
): Initialization | undefined {
  const { declaration } = field;
  const body = cx.body(type);
  if (!declaration?.initializer || !body) return undefined;
  const scope = newScope("block", body.scope);
  const name = (id: string, value: Value): void =>
    addEntity(scope, id, { kind: "local", name: id, value, declaredType: value.type, frame: cx.frame });
  // An aggregate does not exist until all its elements do, so the earlier ones stand in for its members.
  if (Array.isArray(object))
    object.forEach((element, index) =>
      name(layOut(cx, type).fields[index].name, valueOfType(layOut(cx, type).fields[index].type, element, declaration.span)),
    );
  else name("this", prvalue(pointerTo(type), fold.address(object), declaration.span));
  return initializationOf(cx, declaration.initializer, scope, declaration.span);
}

function fillVirtualSlots(cx: Context, type: ClassType, place: Place, span: Span): void {
  const ids = new Set(
    membersOf(cx.body(type)?.declaration)
      .functions.filter(({ result }) => result)
      .map(({ name }) => lastId(name)),
  );
  const hasSlots = (at: ClassType): boolean =>
    layOut(cx, at).fields.some((field) => field.role === "virtual" || (field.role === "base" && hasSlots(field.type as ClassType)));
  if (!hasSlots(type)) return;
  for (const entity of [...ids].flatMap((id) => specialMembers(cx, type, id))) {
    const name = slotName(entity.declaration);
    const holder = entity.owner === type && !isTemplate(entity) ? slotOwner(cx, type, name) : undefined;
    const instance = holder && instanceWith(cx, entity, []);
    if (!holder || !instance) continue;
    const index = layOut(cx, holder).fields.findIndex((field) => field.name === name);
    store(
      cx,
      fold.field(placeOf(cx, asBase(cx, lvalue(type, place, span), holder)), index, span),
      thunkTo(cx, instance, holder, span),
      span,
    );
  }
}

/** Initialises the bases and members of an object in order. `given` may initialise a field itself, and then says so. */
export function initializeMembers(
  cx: Context,
  type: ClassType,
  place: Place,
  span: Span,
  given?: (field: FieldInfo, place: Place) => boolean,
): void {
  layOut(cx, type).fields.forEach((field, index) => {
    const part = fold.field(place, index, span);
    if (field.role === "virtual" || given?.(field, part)) return;
    const initialization = defaultMemberInitialization(cx, type, field, place);
    if (initialization) constructInto(cx, field.type, part, initialization);
    else if (needsDefaultInitializing(cx, field.type)) constructInto(cx, field.type, part, { operands: [], style: "direct", span });
  });
  fillVirtualSlots(cx, type, place, span);
}

function runConstructor(
  cx: Context,
  type: ClassType,
  instance: FunctionInstance,
  operands: Operand[],
  span: Span,
  target: Target,
): Expression | undefined {
  return inPlace(cx, type, span, target, (place) => {
    if (instance.entity.owner === type) return void cx.invoke(instance, lvalue(type, place, span), operands, span, false);
    // An inherited constructor builds the base, and the rest gets its defaults.
    initializeMembers(cx, type, place, span, (field, part) => {
      const isBase =
        field.role === "base" &&
        inheritedFrom(cx, type).includes(field.type as ClassType) &&
        basePath(cx, field.type as ClassType, instance.entity.owner ?? type) !== undefined;
      if (isBase) runConstructor(cx, field.type as ClassType, instance, operands, span, () => part);
      return isBase;
    });
  });
}

function copy(cx: Context, type: CppType, source: Value, span: Span, target: Target): Expression | undefined {
  if (source.category === "prvalue" && source.type === type) return source.expression;
  const from = type.kind === "class" ? asBase(cx, glvalue(cx, source), type) : source;
  if (!needsCopying(cx, type)) return contents(cx, from);
  const copyInto = (part: CppType, place: Place, value: Value): void =>
    constructInto(cx, part, place, { operands: [value], style: "direct", span });
  if (type.kind === "array") {
    return inPlace(cx, type, span, target, (place) =>
      forEachElement(cx, place, (to, index) => copyInto(type.element, to, elementValue(cx, from, type.element, index))),
    );
  }
  if (type.kind !== "class") return contents(cx, from);
  const copiers = userCopiers(cx, type, CONSTRUCTORS);
  const chosen = copiers.length > 0 ? constructorFor(cx, type, [from], "direct", true) : undefined;
  if (chosen) return runConstructor(cx, type, chosen.instance, [from], span, target);
  return inPlace(cx, type, span, target, (place) => forEachFieldPair(cx, type, place, from, copyInto));
}

function constructDefault(cx: Context, type: CppType, zeroed: boolean, span: Span, target: Target): Expression | undefined {
  if (!needsDefaultInitializing(cx, type)) return zeroed ? fold.zero(lower(cx, type)) : inPlace(cx, type, span, target, () => {});
  if (roleOf(cx, type) === "task") return createTask(cx, type as ClassType, span);
  const chosen = type.kind === "class" ? constructorFor(cx, type, [], "direct", false) : undefined;
  if (chosen) return runConstructor(cx, type as ClassType, chosen.instance, [], span, target);
  return inPlace(cx, type, span, target, (place) => {
    if (zeroed) store(cx, place, fold.zero(place.type), span);
    if (type.kind === "class") initializeMembers(cx, type, place, span);
    if (type.kind === "array")
      forEachElement(cx, place, (element) => constructInto(cx, type.element, element, { operands: [], style: "direct", span }));
  });
}

/** The elements of a braced list, of which an inner aggregate without braces of its own takes as many as it needs. */
interface Cursor {
  braces: Braces;
  next: number;
}

function isAggregateType(cx: Context, type: CppType): boolean {
  return type.kind === "array" || (type.kind === "class" && isAggregate(cx, type) && !listElement(type));
}

function stringIn(operand: Operand | undefined): string | undefined {
  return operand?.kind === "value" && operand.category === "prvalue" && operand.expression.kind === "string"
    ? operand.expression.value
    : undefined;
}

function isCharArray(type: CppType): boolean {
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
  return constructValue(cx, whole, { operands: [operand], style: "copy", span: operand.span });
}

function aggregate(cx: Context, type: CppType, cursor: Cursor, outermost: boolean): Expression {
  const { elements: operands, designators, span } = cursor.braces;
  const lowered = lower(cx, type);
  const elements: Expression[] = [];
  const byDefault = (part: CppType): Expression => constructValue(cx, part, { operands: [emptyBraces(span)], style: "copy", span });
  if (type.kind === "array" && lowered.kind === "array") {
    while (elements.length < lowered.length && cursor.next < operands.length) elements.push(nextElement(cx, type.element, cursor));
    while (elements.length < lowered.length && needsDefaultInitializing(cx, type.element)) elements.push(byDefault(type.element));
  } else if (type.kind === "class" && lowered.kind === "record") {
    layOut(cx, type).fields.forEach((field, index) => {
      const designator = outermost ? designators[cursor.next] : undefined;
      const isGiven = cursor.next < operands.length && (designator ? designator === field.name : !lowered.union || index === 0);
      const initialization = isGiven ? undefined : defaultMemberInitialization(cx, type, field, elements);
      const value = isGiven
        ? nextElement(cx, field.type, cursor)
        : initialization
          ? constructValue(cx, field.type, initialization)
          : byDefault(field.type);
      elements.push(lowered.fields[index].type.kind === "int" ? fold.convert(value, lowered.fields[index].type) : value);
    });
  }
  if (outermost && cursor.next < operands.length) fail(cx, `There are too many initialisers for ${describe(type)}.`, span);
  return { kind: "aggregate", elements, type: lowered };
}

function initializerList(cx: Context, type: CppType, element: CppType, { elements: operands, span }: Braces): Expression {
  const elements = operands.map((operand) => constructValue(cx, element, { operands: [operand], style: "copy", span }));
  const arrayType = ir.arrayOf(lower(cx, element), Math.max(1, elements.length));
  const array = declareTemporary(cx, arrayType, span, { kind: "aggregate", elements, type: arrayType });
  const first = fold.address(fold.element(array, fold.zero(ir.INT), span));
  return { kind: "aggregate", elements: [first, fold.constant(elements.length, ir.SIZE)], type: lower(cx, type) };
}

function isSameOrDerived(cx: Context, operand: Operand | undefined, type: CppType): operand is Value {
  if (operand?.kind !== "value") return false;
  return type.kind === "array"
    ? lower(cx, operand.type) === lower(cx, type)
    : baseRank(cx, classOf(operand.type), classOf(type)) !== undefined;
}

function fromBraces(cx: Context, type: CppType, braces: Braces, span: Span, target: Target): Expression | undefined {
  const { elements } = braces;
  const element = listElement(type);
  if (
    elements.length === 1 &&
    !braces.designators[0] &&
    (isSameOrDerived(cx, elements[0], type) || (isCharArray(type) && stringIn(elements[0]) !== undefined))
  ) {
    return construct(cx, type, elements, "direct", span, target);
  }
  if (element) return initializerList(cx, type, element, braces);
  if (elements.length === 0) return constructDefault(cx, type, true, span, target);
  if (isAggregateType(cx, type)) return aggregate(cx, type, { braces, next: 0 }, true);
  const listed = listConstructorFor(cx, type as ClassType, braces);
  if (listed) return runConstructor(cx, type as ClassType, listed.instance, [braces], span, target);
  return fromArguments(cx, type as ClassType, { operands: elements, style: "direct", span }, target);
}

function fromArguments(cx: Context, type: ClassType, { operands, style, span }: Initialization, target: Target): Expression | undefined {
  const [first] = operands;
  const unknownObject = operands.length === 1 && isUnknown(first) && style === "copy";
  if (unknownObject) return convert(cx, first, type);
  const chosen =
    (style === "copy" ? constructorFor(cx, type, operands, style, true) : undefined) ??
    (style === "copy" ? undefined : constructorFor(cx, type, operands, style, false));
  if (chosen) return runConstructor(cx, type, chosen.instance, operands, span, target);
  const converted = operands.length === 1 ? conversion(cx, first, type, false, style === "direct") : undefined;
  if (converted) return converted.apply();
  if (style === "direct" && isAggregate(cx, type))
    return aggregate(cx, type, { braces: { ...emptyBraces(span), elements: operands }, next: 0 }, true);
  const functions = constructorsOf(cx, type);
  const library = inLibrary(type.span);
  const forced = library ? undefined : lastResort(cx, functions, { operands });
  if (forced) return runConstructor(cx, type, forced, operands, span, target);
  const unknown = contents(cx, unknownCall(cx, { name: type.name, operands, span, functions, library, result: type }));
  return snapshot(cx, unknown, span);
}

/** With no operands, this is default initialisation. */
export function construct(
  cx: Context,
  declared: CppType,
  operands: Operand[],
  style: InitStyle,
  span: Span,
  target?: () => Place,
): Expression | undefined {
  const type = unqualified(declared);
  const [first] = operands;
  if (!first) return constructDefault(cx, type, false, span, target);
  const single = operands.length === 1 ? first : undefined;
  if (type.kind === "unknown") noteIfHiding(cx, { name: type.name || "This type", operands, span, library: true }, "is not known");
  if (type.kind === "unknown" && (!single || single.kind !== "value"))
    return unknownExpression(cx, ir.UNKNOWN, `a ${describe(type)}`, span);
  if (type.kind !== "array" && (type.kind !== "class" || isScalarClass(cx, type))) {
    if (first.kind !== "braces" || type.kind === "reference") return convert(cx, first, declared, style === "direct");
    return first.elements.length === 0 ? fold.zero(lower(cx, type)) : construct(cx, declared, first.elements, style, span, target);
  }
  if (single?.kind === "braces" && !(single.inParentheses && style === "direct" && type.kind === "class"))
    return fromBraces(cx, type, single, span, target);
  if (isSameOrDerived(cx, single, type)) return copy(cx, type, single, span, target);
  if (type.kind === "class") return fromArguments(cx, type, { operands, style, span }, target);
  const text = isCharArray(type) ? stringIn(single) : undefined;
  if (text === undefined) return aggregate(cx, type, { braces: { ...emptyBraces(span), elements: operands }, next: 0 }, true);
  return {
    kind: "aggregate",
    elements: [...text].map((letter) => fold.constant(letter.charCodeAt(0), lower(cx, type.element))),
    type: lower(cx, type),
  };
}

/** The length that `T a[] = ...` takes from its initialiser. */
export function lengthFrom(cx: Context, element: CppType, [operand]: Operand[]): number {
  const text = stringIn(operand?.kind === "braces" && operand.elements.length === 1 ? operand.elements[0] : operand);
  if (text !== undefined && unqualified(element).kind === "int") return text.length + 1;
  if (operand?.kind !== "braces") return 1;
  const scalars = (type: CppType): number =>
    type.kind === "array" && typeof type.length === "number" ? type.length * scalars(type.element) : 1;
  const isFlat = operand.elements.every((item) => item.kind !== "braces" && stringIn(item) === undefined);
  return Math.ceil(operand.elements.length / (isFlat ? scalars(element) : 1));
}
