// Implicit conversions of an operand to any type.
import { flatMapped } from "../../base/collections";
import { inLibrary, type Span } from "../../base/span";
import type { Expression } from "../../ir/code";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import { type Context, fail } from "../core/context";
import { describe } from "../core/describe";
import type { Braces, ClassType, CppType, FunctionEntity, FunctionInstance, Operand, Overloads, CppValue } from "../core/model";
import {
  BOOL,
  CHAR,
  classOf,
  CONST,
  constOf,
  isConst,
  isVolatile,
  pointerTo,
  qualifiersOf,
  UNKNOWN,
  unqualified,
  unreferenced,
  withoutConst,
} from "../core/types";
import { CONVERSIONS } from "../names/declare";
import { lookupMember } from "../names/lookup";
import { hasUnknownBase } from "../names/resolve";
import { mayCall } from "../objects/access";
import { layOut, lower } from "../objects/layout";
import { isTrial } from "../objects/narrowing";
import { isScalarClass } from "../objects/numbers";
import { isAggregate, specialMembers } from "../objects/properties";
import { asBase, contents, glvalue, placeOf, prvalue, stringIn, unknownExpression, unknownValue, valueOfType } from "../objects/values";
import { definitionOf, resultOf } from "../templates/definitions";
import { instanceOfType, isTemplate, soleInstance, typeOfInstance } from "../templates/functions";
import { escapeAll, passingTo } from "./escapes";
import { addedQualifiers, baseRank, type Conversion, RANK, standardConversion } from "./standard-conversions";
import { dispatcherOf, standInFor, thunkTo } from "./thunks";
import { textAsArray } from "../expressions/literals";

export function functionValue(cx: Context, instance: FunctionInstance, span: Span): CppValue {
  const type = pointerTo(typeOfInstance(cx, instance, resultOf(cx, instance, span)));
  const dispatcher = dispatcherOf(cx, instance, span);
  if (dispatcher) return prvalue(type, dispatcher, span);
  const routine = definitionOf(cx, instance, span)?.routine;
  return routine
    ? prvalue(type, { kind: "function", function: routine, type: ir.FUNCTION_POINTER }, span)
    : prvalue(type, standInFor(cx, instance, span), span);
}

/** Free functions do not count, since each of their declarations is there. */
function isOverloadedMember({ functions, explicit }: Overloads): boolean {
  return !explicit && functions.length > 1 && functions.every(({ owner }) => owner && !inLibrary(owner.span));
}

/** An operand as a value, where no target decides its meaning. */
export function asValue(cx: Context, operand: Operand): CppValue {
  if (operand.kind === "value") return operand;
  if (operand.kind === "braces" && operand.elements.length === 1) return asValue(cx, operand.elements[0]);
  if (operand.kind === "functions" && cx.strict && isOverloadedMember(operand)) fail(cx, "The member is overloaded.", operand.span);
  const instance = operand.kind === "functions" ? soleInstance(cx, operand.functions, operand.explicit) : undefined;
  if (instance) return functionValue(cx, instance, operand.span);
  fail(cx, "The operand has no type.", operand.span);
  return unknownValue(cx, "an expression that PipeLens could not resolve", operand.span);
}

export function listElement(type: CppType): CppType | undefined {
  const isList = type.kind === "class" && type.template?.name === "initializer_list" && inLibrary(type.span);
  return isList ? (type.arguments[0] as CppType) : undefined;
}

export function conversionFunctions(cx: Context, type: ClassType): FunctionEntity[] {
  return [...specialMembers(cx, type, CONVERSIONS), ...flatMapped(cx.body(type)?.bases ?? [], (base) => conversionFunctions(cx, base))];
}

function constructed(cx: Context, type: CppType, operand: Operand, rank: number): Conversion {
  return {
    rank,
    apply: () =>
      cx.construct(type, [operand], "copy", operand.span) ?? unknownExpression(cx, lower(cx, type), "an uninitialised value", operand.span),
  };
}

/** A value of the right type and category, only to rank conversions with. */
function sample(cx: Context, type: CppType, span: Span): CppValue {
  return valueOfType(type, unknownExpression(cx, type.kind === "reference" ? ir.pointerTo(ir.UNKNOWN) : ir.UNKNOWN, "", span), span);
}

function throughFunction(cx: Context, value: CppValue, from: ClassType, to: CppType, explicit: boolean): Conversion | undefined {
  let best: { instance: FunctionInstance; rank: number } | undefined;
  for (const entity of conversionFunctions(cx, from)) {
    const { specifiers } = entity.declaration;
    const constMismatch = Number(specifiers.includes("const") !== isConst(value.type));
    if ((specifiers.includes("explicit") && !explicit) || (constMismatch && isConst(value.type))) continue;
    const instance = instanceOfType(cx, entity, withoutConst(cx, unreferenced(to)), []);
    const rest = instance && conversion(cx, sample(cx, resultOf(cx, instance, value.span), value.span), to, true);
    if (rest && rest.rank >= RANK.promotion && specifiers.includes("explicit") && isTrial(cx)) continue;
    const rank = rest && rest.rank + (constMismatch + Number(isTemplate(entity))) * RANK.step;
    if (instance && rank !== undefined && (!best || rank < best.rank)) best = { instance, rank };
  }
  if (!best) return undefined;
  const { instance } = best;
  if (isTrial(cx) && !mayCall(cx, instance.entity, cx.frame.scope)) return undefined;
  return { rank: RANK.user + best.rank / 10, apply: () => convert(cx, cx.invoke(instance, value, [], value.span), to) };
}

function closureToPointer(cx: Context, value: CppValue, from: ClassType, to: CppType): Conversion | undefined {
  const [entity] = lookupMember(cx, from, "operator()");
  if (to.kind !== "pointer" || to.target.kind !== "function" || entity?.kind !== "function") return undefined;
  const instance = instanceOfType(cx, entity, undefined, to.target.parameters);
  return instance && { rank: RANK.user, apply: () => thunkTo(cx, instance, value.span) };
}

function fromValue(cx: Context, value: CppValue, to: CppType, nested: boolean, explicit: boolean): Conversion | undefined {
  const from = classOf(value.type);
  if (value.type.kind === "unknown") {
    const isNumber = to.kind === "int" || to.kind === "float" || isScalarClass(cx, to);
    const why =
      value.category === "prvalue" && value.expression.kind === "unknown" ? value.expression.why : "a value of a type that is not modelled";
    const apply = (): Expression =>
      isNumber ? fold.convert(contents(cx, value), lower(cx, to)) : unknownExpression(cx, lower(cx, to), why, value.span);
    return { rank: RANK.unknown + (isNumber ? 0 : RANK.step), apply };
  }
  if (to.kind === "class" && !isScalarClass(cx, to)) {
    const rank = baseRank(cx, from, to);
    if (rank !== undefined) return constructed(cx, to, value, rank);
    if (!nested && cx.constructorFor(to, [value], "copy", true)) return constructed(cx, to, value, RANK.user);
  } else {
    const standard = standardConversion(cx, value, to);
    if (standard) return standard;
  }
  if (!from || nested) return undefined;
  if (from.closure) return closureToPointer(cx, value, from, to);
  const scalarBase = cx.body(from)?.bases.find((base) => isScalarClass(cx, base));
  const inherited = scalarBase && conversion(cx, sample(cx, scalarBase, value.span), to, true);
  if (scalarBase && inherited) return { rank: RANK.user, apply: () => convert(cx, asBase(cx, value, scalarBase), to) };
  return (
    throughFunction(cx, value, from, to, explicit) ??
    (hasUnknownBase(cx, from)
      ? { rank: RANK.ellipsis, apply: () => unknownExpression(cx, lower(cx, to), `a base of ${describe(from)}`, value.span) }
      : undefined)
  );
}

function worstElement(cx: Context, elements: Operand[], type: CppType): number | undefined {
  let worst = RANK.exact;
  for (const element of elements) {
    const rank = conversion(cx, element, type)?.rank;
    if (rank === undefined) return undefined;
    worst = Math.max(worst, rank);
  }
  return worst;
}

function fitsAggregate(cx: Context, type: CppType, first: Operand): boolean {
  const plain = unqualified(type);
  const part =
    plain.kind === "array"
      ? plain.element
      : plain.kind === "class" && isAggregate(cx, plain)
        ? layOut(cx, plain).fields[0]?.type
        : undefined;
  return part !== undefined && (conversion(cx, first, part) !== undefined || fitsAggregate(cx, part, first));
}

function bracesRank(cx: Context, braces: Braces, to: CppType): number | undefined {
  const { elements } = braces;
  const element = to.kind === "array" ? to.element : listElement(to);
  if (element) {
    const worst = worstElement(cx, elements, element);
    // An `initializer_list` beats any other use of the braces.
    return worst === undefined || to.kind === "array" ? worst : (worst - RANK.ellipsis) * RANK.step;
  }
  if (to.kind !== "class" || isScalarClass(cx, to)) return elements.length > 1 ? undefined : worstElement(cx, elements, to);
  const [first] = elements;
  if (elements.length === 1 && first.kind === "value" && baseRank(cx, classOf(first.type), to) !== undefined) return RANK.user - RANK.step;
  if (!first || braces.designators[0]) return RANK.user;
  if (isAggregate(cx, to)) return fitsAggregate(cx, to, first) ? RANK.user : undefined;
  return (cx.constructorFor(to, [braces], "copy", true) ?? cx.constructorFor(to, elements, "direct", false)) ? RANK.user : undefined;
}

function fromFunctions(cx: Context, operand: Overloads & { span: Span }, to: CppType, nested: boolean): Conversion | undefined {
  const signature = to.kind === "pointer" && to.target.kind === "function" ? to.target : undefined;
  const matching =
    signature && !operand.explicit
      ? operand.functions.map((entity) => instanceOfType(cx, entity, undefined, signature.parameters)).find((instance) => instance)
      : undefined;
  const instance = matching ?? soleInstance(cx, operand.functions, operand.explicit);
  return instance && fromValue(cx, functionValue(cx, instance, operand.span), to, nested, false);
}

function bindReference(
  cx: Context,
  operand: Operand,
  to: Extract<CppType, { kind: "reference" }>,
  nested: boolean,
  explicit: boolean,
): Conversion | undefined {
  const target = withoutConst(cx, to.target);
  if (target.kind === "function") return conversion(cx, operand, pointerTo(target), nested);
  const takesRvalues = to.rvalue || qualifiersOf(to.target) === CONST;
  const preferRvalue = to.rvalue ? 0 : 2;
  if (operand.kind === "value") {
    const source = withoutConst(cx, operand.type);
    const text = target.kind === "array" && target.element === CHAR ? stringIn(operand) : undefined;
    if (text !== undefined) return { rank: RANK.exact, apply: () => fold.address(placeOf(cx, textAsArray(cx, text, operand.span))) };
    const sameElements =
      source.kind === "array" && target.kind === "array" && source.element === target.element && target.length === undefined;
    const rank = source === target || sameElements ? RANK.exact : baseRank(cx, classOf(source), classOf(target));
    if (rank !== undefined) {
      const isLvalue = operand.category === "lvalue";
      if (source.kind !== "unknown" && ((isConst(operand.type) && !isConst(to.target)) || (isLvalue ? to.rvalue : !takesRvalues)))
        return undefined;
      const losesVolatile = isVolatile(operand.type) && !isVolatile(to.target);
      if (losesVolatile && cx.strict) return undefined;
      const added = addedQualifiers(operand.type, to.target) / 2;
      const apply = (): Expression =>
        fold.address(placeOf(cx, target.kind === "class" ? asBase(cx, glvalue(cx, operand), target) : operand));
      return { rank: losesVolatile ? RANK.unknown : rank, binding: added + (isLvalue ? 0 : preferRvalue), apply };
    }
    const from = classOf(source);
    if (!takesRvalues && source.kind !== "unknown" && target.kind !== "unknown")
      return from && !nested ? throughFunction(cx, operand, from, to, explicit) : undefined;
  }
  const inner = conversion(cx, operand, target, nested, explicit);
  return (
    inner && {
      rank: inner.rank,
      binding: preferRvalue,
      apply: () => fold.address(placeOf(cx, prvalue(target, inner.apply(), operand.span))),
    }
  );
}

/** The result of a conversion that is not modelled may be a way to write to what the operand points at or holds. */
function lost(cx: Context, operand: Operand, type: ir.Type, why: string): Expression {
  escapeAll(cx, [[operand, "view"]], why, operand.span);
  return unknownExpression(cx, type, why, operand.span);
}

/** `nested` rules out constructors and conversion functions, since one is already in use. */
export function conversion(cx: Context, operand: Operand, type: CppType, nested = false, explicit = false): Conversion | undefined {
  if (type.kind === "reference") return bindReference(cx, operand, type, nested, explicit);
  const to = unqualified(type);
  if (to.kind === "unknown" || to.kind === "deduced" || to.dependent) {
    const same = operand.kind === "value" && operand.type.kind === "unknown";
    return {
      rank: same ? RANK.exact : RANK.unknown,
      apply: () => (same ? contents(cx, operand) : lost(cx, operand, ir.UNKNOWN, `a ${describe(to)}`)),
    };
  }
  if (operand.kind === "value") return fromValue(cx, operand, to, nested, explicit);
  if (operand.kind === "functions") return fromFunctions(cx, operand, to, nested);
  const rank = nested && to.kind === "class" && !listElement(to) ? undefined : bracesRank(cx, operand, to);
  return rank === undefined ? undefined : constructed(cx, to, operand, rank);
}

/** Converts an operand, or gives an unknown of the type if it cannot be converted. */
export function convert(cx: Context, operand: Operand, type: CppType, explicit = false): Expression {
  const found = conversion(cx, operand, type, false, explicit);
  if (found) return found.apply();
  // Dropping `const` is better than losing the value.
  if (!cx.strict && operand.kind === "value" && type.kind === "reference" && (type.rvalue || qualifiersOf(type.target) !== CONST)) {
    return convert(cx, operand, { ...type, target: constOf(cx, withoutConst(cx, type.target)), rvalue: false }, explicit);
  }
  fail(
    cx,
    `There is no conversion from ${describe(operand.kind === "value" ? operand.type : UNKNOWN)} to ${describe(type)}.`,
    operand.span,
  );
  const why = "a conversion that PipeLens could not resolve";
  escapeAll(cx, [[operand, passingTo(type) ?? "value"]], why, operand.span);
  const value = unknownValue(cx, why, operand.span, type);
  return value.category === "prvalue" ? value.expression : fold.address(value.place);
}

export function condition(cx: Context, operand: Operand): Expression {
  const isNull = operand.kind === "value" && operand.type.kind === "nullptr";
  return isNull ? fold.FALSE : convert(cx, operand, BOOL, true);
}
