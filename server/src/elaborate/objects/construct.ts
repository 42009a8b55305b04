// Chooses how an object is initialised: by constructor, as an aggregate, by copy or by default.
import { inLibrary, type Span } from "../../base/span";
import type { Expression, Place } from "../../ir/code";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import { conversion, convert, listElement } from "../calls/conversions";
import { beatsImplicitCopy, constructorFor, constructorsOf, lastResort, listConstructorFor } from "../calls/overloads";
import { baseRank } from "../calls/standard-conversions";
import { forgetArguments, noteIfHiding, unknownCall } from "../calls/unknown";
import type { Context } from "../core/context";
import { describe } from "../core/describe";
import type { Braces, ClassType, CppType, FunctionInstance, InitStyle, Operand, Subobject, CppValue } from "../core/model";
import { classOf, constOf, unqualified } from "../core/types";
import { CONSTRUCTORS } from "../names/declare";
import { createTask } from "../sycl/kernels";
import { aggregateFrom, initializerList, isAggregateType, isCharArray } from "./aggregates";
import { basePath, hasVirtualBases, roleOf } from "./classes";
import { constructInto, emptyBraces, type Initialization } from "./initialization";
import { layOut, lower } from "./layout";
import { elementValue, movableOrNot, partOfValue } from "./lifetime";
import { constructParts, initializeMembers } from "./members";
import { isTrial, refuseNarrowing } from "./narrowing";
import { isNumeric, isScalarClass } from "./numbers";
import { inheritedFrom, isAggregate, needsCopying, needsDefaultInitializing, userCopiers } from "./properties";
import { keyOfPart, partAt } from "./subobjects";
import { whileBuilding } from "./unfinished";
import {
  asBase,
  contents,
  declareTemporary,
  forEachElement,
  glvalue,
  isUnknown,
  lvalue,
  placeOf,
  snapshot,
  store,
  stringIn,
  unknownExpression,
} from "./values";
import { isTemplate } from "../templates/functions";

type Target = (() => Place) | undefined;

/** Builds an object in `target`, or in a temporary whose value is then given. */
function inPlace(cx: Context, type: CppType, span: Span, target: Target, build: (place: Place) => void): Expression | undefined {
  const place = target ? target() : declareTemporary(cx, lower(cx, type), span);
  build(place);
  return target ? undefined : fold.load(place);
}

function buildElements(cx: Context, type: CppType, array: Place, build: (element: Place, index: Expression) => void): void {
  forEachElement(cx, array, (element, index) =>
    whileBuilding(cx, (finished) => {
      finished({ place: fold.element(array, fold.zero(ir.INT), array.span), type, count: index });
      build(element, index);
    }),
  );
}

const partBuilders = new WeakMap<FunctionInstance, Map<string, FunctionInstance>>();

function buildingPart(original: FunctionInstance, part: Subobject): FunctionInstance {
  if (part.path.length === 0) return original;
  const known = partBuilders.get(original) ?? new Map<string, FunctionInstance>();
  partBuilders.set(original, known);
  const builder = known.get(keyOfPart(part)) ?? { ...original, definition: undefined, builds: { part, original } };
  known.set(keyOfPart(part), builder);
  return builder;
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
    if (instance.entity.owner === type)
      return void cx.invoke(buildingPart(instance, partAt(place, type)), lvalue(type, place, span), operands, span, false);
    // An inherited constructor builds the base, and the rest gets its defaults.
    initializeMembers(cx, type, place, span, (field, part) => {
      const isBase =
        field.role !== "member" &&
        inheritedFrom(cx, type).includes(field.type as ClassType) &&
        basePath(cx, field.type as ClassType, instance.entity.owner ?? type) !== undefined;
      if (isBase) runConstructor(cx, field.type as ClassType, instance, operands, span, () => part);
      return isBase;
    });
  });
}

/** A template, or a constructor from a derived class, that fits better than a copy. The prelude is less careful with `const`, so never there. */
function rivalOfCopy(cx: Context, type: CppType, source: CppValue, style: InitStyle, span: Span): FunctionInstance | undefined {
  if (type.kind !== "class" || inLibrary(type.span) || inLibrary(span)) return undefined;
  const isSame = classOf(source.type) === type;
  if (isSame && (source.category === "prvalue" || !constructorsOf(cx, type).some(isTemplate))) return undefined;
  const chosen = constructorFor(cx, type, [source], style, true);
  return chosen && beatsImplicitCopy(cx, type, source, chosen.ranks[0]) ? chosen.instance : undefined;
}

function copy(cx: Context, type: CppType, source: CppValue, span: Span, target: Target): Expression | undefined {
  if (source.category === "prvalue" && source.type === type && !hasVirtualBases(cx, type)) return source.expression;
  const from = type.kind === "class" ? movableOrNot(cx, type, asBase(cx, glvalue(cx, source), type), CONSTRUCTORS) : source;
  if (!needsCopying(cx, type)) return contents(cx, from);
  const copyInto = (part: CppType, place: Place, value: CppValue): void =>
    constructInto(cx, part, place, {
      operands: [value.category === "lvalue" ? { ...value, type: constOf(cx, value.type) } : value],
      style: "direct",
      span,
    });
  if (type.kind === "array") {
    return inPlace(cx, type, span, target, (place) =>
      buildElements(cx, type.element, place, (to, index) => copyInto(type.element, to, elementValue(cx, from, type.element, index))),
    );
  }
  if (type.kind !== "class") return contents(cx, from);
  const { closure } = type;
  if (closure) {
    return inPlace(cx, type, span, target, (place) => {
      store(cx, place, contents(cx, from), span);
      for (const index of closure.owned)
        copyInto(layOut(cx, type).fields[index].type, fold.field(place, index, span), partOfValue(cx, from, type, index));
    });
  }
  const copiers = userCopiers(cx, type, CONSTRUCTORS);
  const chosen = copiers.length > 0 ? constructorFor(cx, type, [from], "direct", true) : undefined;
  if (chosen) return runConstructor(cx, type, chosen.instance, [from], span, target);
  const { fields } = layOut(cx, type);
  return inPlace(cx, type, span, target, (place) =>
    whileBuilding(cx, (finished) =>
      constructParts(cx, type, place, span, (index, part) => {
        if (fields[index].type.kind === "reference") store(cx, part, fold.load(fold.field(placeOf(cx, from), index, span)), span);
        else copyInto(fields[index].type, part, partOfValue(cx, from, type, index));
        finished({ place: part, type: fields[index].type });
      }),
    ),
  );
}

function constructDefault(cx: Context, type: CppType, zeroed: boolean, span: Span, target: Target): Expression | undefined {
  if (!needsDefaultInitializing(cx, type)) return zeroed ? fold.zero(lower(cx, type)) : inPlace(cx, type, span, target, () => {});
  if (roleOf(cx, type) === "task") return createTask(cx, type as ClassType, span);
  const chosen = type.kind === "class" ? constructorFor(cx, type, [], "direct", false) : undefined;
  if (chosen) return runConstructor(cx, type as ClassType, chosen.instance, [], span, target);
  return inPlace(cx, type, span, target, (place) => {
    if (zeroed && (type.kind !== "class" || partAt(place, type).path.length === 0)) store(cx, place, fold.zero(place.type), span);
    if (type.kind === "class") initializeMembers(cx, type, place, span);
    if (type.kind === "array")
      buildElements(cx, type.element, place, (element) =>
        constructInto(cx, type.element, element, { operands: [], style: "direct", span }),
      );
  });
}

function isSameOrDerived(cx: Context, operand: Operand | undefined, type: CppType): operand is CppValue {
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
  if (isAggregateType(cx, type)) return aggregateFrom(cx, type, braces);
  const listed = listConstructorFor(cx, type as ClassType, braces);
  if (listed && isTrial(cx)) convert(cx, braces, listed.instance.parameters[0].type);
  if (listed) return runConstructor(cx, type as ClassType, listed.instance, [braces], span, target);
  const parameters = isTrial(cx) ? constructorFor(cx, type as ClassType, elements, "direct", false)?.instance.parameters : undefined;
  parameters?.slice(0, elements.length).forEach((parameter, index) => refuseNarrowing(cx, elements[index], parameter.type));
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
    return aggregateFrom(cx, type, { ...emptyBraces(span), elements: operands, inParentheses: true });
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
  if (type.kind === "unknown") {
    const call = { name: type.name || "This type", operands, span, library: true };
    noteIfHiding(cx, call, "is not known");
    // The conversion of a single operand, below, takes care of all but a reference to a number.
    if (single?.kind !== "value" || (style === "direct" && isNumeric(cx, single.type))) forgetArguments(cx, call, `a ${describe(type)}`);
  }
  if (type.kind === "unknown" && (!single || single.kind !== "value"))
    return unknownExpression(cx, ir.UNKNOWN, `a ${describe(type)}`, span);
  if (type.kind !== "array" && (type.kind !== "class" || isScalarClass(cx, type))) {
    const [only] = first.kind === "braces" && first.elements.length === 1 ? first.elements : [];
    if (only) refuseNarrowing(cx, only, type.kind === "enum" && only.kind === "value" && only.type.kind === "int" ? type.underlying : type);
    if (type.kind === "enum" && only?.kind === "value" && only.type.kind !== "class")
      return fold.convert(contents(cx, only), lower(cx, type));
    if (first.kind !== "braces" || type.kind === "reference") return convert(cx, first, declared, style === "direct");
    return first.elements.length === 0 ? fold.zero(lower(cx, type)) : construct(cx, declared, first.elements, style, span, target);
  }
  if (single?.kind === "braces" && !(single.inParentheses && style === "direct" && type.kind === "class"))
    return fromBraces(cx, type, single, span, target);
  // A wide literal is a constant array, which may be shorter than the one that it fills.
  const literal = type.kind === "array" && single?.kind === "value" && single.category === "lvalue" ? single.place : undefined;
  const units = literal?.kind === "variable" && literal.variable.name === "" ? literal.variable.initial : undefined;
  if (units?.kind === "aggregate") return { ...units, type: lower(cx, type) };
  if (isSameOrDerived(cx, single, type)) {
    const rival = rivalOfCopy(cx, type, single, style, span);
    return rival ? runConstructor(cx, type as ClassType, rival, operands, span, target) : copy(cx, type, single, span, target);
  }
  if (type.kind === "class") return fromArguments(cx, type, { operands, style, span }, target);
  const text = isCharArray(type) ? stringIn(single) : undefined;
  if (text === undefined) return aggregateFrom(cx, type, { ...emptyBraces(span), elements: operands, inParentheses: true });
  return {
    kind: "aggregate",
    elements: [...text].map((letter) => fold.constant(letter.charCodeAt(0), lower(cx, type.element))),
    type: lower(cx, type),
  };
}
