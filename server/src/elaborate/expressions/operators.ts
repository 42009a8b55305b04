// Applies an operator to elaborated operands: an overload if one fits, else the built-in one.
import { inLibrary, type Span } from "../../base/span";
import type { Expression } from "../../ir/code";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import { asValue, condition, conversion, conversionFunctions, convert } from "../calls/conversions";
import { forget, isHandle } from "../calls/escapes";
import { beatsImplicitCopy, bestOf, candidateFor, resolveCall } from "../calls/overloads";
import { RANK } from "../calls/standard-conversions";
import { keepLoads } from "../calls/kept-loads";
import { fail, type Context } from "../core/context";
import { describe } from "../core/describe";
import type { Candidate, ClassType, CppType, CppValue, Entity, FunctionEntity, Operand, Scope } from "../core/model";
import { lastId, simpleName } from "../core/scope";
import { BOOL, classOf, constOf, decayed, INT, isConst, pointerTo, referenceTo, unqualified, unreferenced } from "../core/types";
import { lookup, lookupByArguments, lookupMember } from "../names/lookup";
import { membersOf } from "../names/members";
import { isAccessible } from "../objects/access";
import { layOut, lower } from "../objects/layout";
import { assignObject, elementValue } from "../objects/lifetime";
import { isTrial } from "../objects/narrowing";
import { convertScalar, isNumeric } from "../objects/numbers";
import { isUserProvided, needsAssigning, noticesRelocation, specialMembers, userCopiers } from "../objects/properties";
import {
  asBase,
  contents,
  fieldValue,
  glvalue,
  isUnknown,
  lvalue,
  placeOf,
  prvalue,
  snapshot,
  store,
  unknownValue,
  valueOfType,
} from "../objects/values";
import { builtinBinary, builtinUnary, isScalar, offsetBy, scalarValue, stepped } from "./builtin-operators";
import { isTemplate } from "../templates/functions";
import { CONSOLE } from "./branches";
import { tryAssignment } from "./trials";

const RELATIONS = new Set(["<", "<=", ">", ">="]);
const MEMBER_ONLY = ["=", "[]", "()", "->"];
export const COMPOUND_ASSIGNMENTS: ReadonlySet<string> = new Set(["+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="]);

function isDeleted({ declaration }: FunctionEntity): boolean {
  return declaration.specifiers.includes("delete");
}

function functionsAmong(entities: Entity[], withDeleted: boolean = false): FunctionEntity[] {
  return entities.filter(
    (entity): entity is FunctionEntity => entity.kind === "function" && (isUserProvided(entity) || (withDeleted && isDeleted(entity))),
  );
}

function mayBeOverloaded(operand: Operand): boolean {
  const kind = operand.kind === "value" ? unqualified(operand.type).kind : undefined;
  return kind === "class" || kind === "enum";
}

export function callOperator(cx: Context, operator: string, operands: Operand[], scope: Scope, span: Span): CppValue | undefined {
  const first = operands[0];
  return first.kind === "value" && operands.some(mayBeOverloaded) ? callOverload(cx, operator, first, operands, scope, span) : undefined;
}

/** The console's own `<<` takes anything and formats nothing, but must not hide the user's, which may have effects. */
function isUsersPrinter(candidate: Candidate | undefined): boolean {
  if (!candidate || inLibrary(candidate.instance.entity.declaration.span)) return false;
  const { rank } = candidate.ranks[1];
  return rank < RANK.promotion || (rank < RANK.scalarClass && classOf(unreferenced(candidate.instance.parameters[1].type)) !== undefined);
}

/** The prelude's operators take more than the real ones, which are templates: none of those fits by conversions alone. */
function isOnlyInPrelude(cx: Context, { instance, ranks }: Candidate, types: CppType[]): boolean {
  const { declaration } = instance.entity;
  if (!inLibrary(declaration.span)) return false;
  if (ranks.every(({ rank }) => rank >= RANK.user && rank < RANK.unknown))
    return types.every((type) => type.kind !== "class" || !inLibrary(type.span));
  // A last resort keeps a program going, but must not satisfy a test for the operator.
  const last = types[types.length - 1];
  const isPlain = last.kind === "class" ? isScalar(cx, last) || conversionFunctions(cx, last).length > 0 : !isScopedEnum(last);
  return cx.strict && !isPlain && declaration.attributes.some(({ name }) => name === "last_resort");
}

function isScopedEnum(type: CppType): boolean {
  const plain = unqualified(type);
  return plain.kind === "enum" && plain.scoped;
}

function callOverload(cx: Context, operator: string, first: CppValue, operands: Operand[], scope: Scope, span: Span): CppValue | undefined {
  const rest = operands.slice(1);
  const types = operands.filter((operand) => operand.kind === "value").map(({ type }) => unqualified(type));
  const id = `operator${operator}`;
  const owner = classOf(first.type);
  const mayFail = cx.strict && operator !== "=";
  const members = owner ? functionsAmong(lookupMember(cx, owner, id), mayFail) : [];
  const isFree = (entity: { kind: string }): boolean => entity.kind === "function" && !(entity as FunctionEntity).owner;
  const free = MEMBER_ONLY.includes(operator)
    ? []
    : [
        ...new Set([
          ...functionsAmong(lookup(cx, scope, id, isFree), mayFail),
          ...functionsAmong(lookupByArguments(cx, id, types), mayFail),
        ]),
      ];
  // None of the prelude's can beat the console's own, and a test bench prints a lot.
  const prints = owner?.name === CONSOLE && operator === "<<";
  const rivals = prints ? free.filter(({ declaration }) => !inLibrary(declaration.span)) : free;
  const freeCandidates = rivals.map((entity) => candidateFor(cx, entity, { operands }));
  const printer = owner?.name === CONSOLE ? bestOf(cx, freeCandidates.filter(isUsersPrinter)) : undefined;
  if (printer) {
    cx.invoke(printer.instance, undefined, operands, span);
    return first;
  }
  const best = bestOf(cx, [...members.map((entity) => candidateFor(cx, entity, { object: first, operands: rest })), ...freeCandidates]);
  // Between numbers, the built-in operator beats an overload that needs a conversion.
  const builtinFits = !MEMBER_ONLY.includes(operator) && types.length === operands.length && types.every((type) => isScalar(cx, type));
  if (!best || (builtinFits && best.ranks.some(({ rank }) => rank >= RANK.conversion))) return undefined;
  if (isOnlyInPrelude(cx, best, types)) return undefined;
  const { entity } = best.instance;
  if (mayFail && (isDeleted(entity) || (owner && entity.owner && !isAccessible(cx, owner, id, scope, entity))))
    fail(cx, `${id} cannot be called here.`, span);
  return entity.owner ? cx.invoke(best.instance, first, rest, span) : cx.invoke(best.instance, undefined, operands, span);
}

/** An overloaded `&&` or `||` evaluates both operands. */
export function overloadsLogic(cx: Context, operator: string, left: CppValue, scope: Scope): boolean {
  const type = classOf(left.type);
  if (!type || (inLibrary(type.span) && !/^(?:vec|marray)$/.test(type.name))) return false;
  const id = `operator${operator}`;
  const takesIt = (entity: FunctionEntity): boolean => candidateFor(cx, entity, { operands: [left, left] }) !== undefined;
  return (
    lookupMember(cx, type, id).length > 0 || [...functionsAmong(lookup(cx, scope, id)), ...lookupByArguments(cx, id, [type])].some(takesIt)
  );
}

function noOperator(cx: Context, operator: string, operands: CppValue[], span: Span): CppValue {
  const unknown = operands.find(isUnknown);
  if (!unknown) fail(cx, `There is no operator ${operator} for ${operands.map(({ type }) => describe(type)).join(" and ")}.`, span);
  keepLoads(cx, operands);
  const source = unknown && contents(cx, unknown);
  return unknownValue(cx, source?.kind === "unknown" ? source.why : "a value of a type that is not modelled", span);
}

function hasRivalOfAssignment(cx: Context, object: CppValue, source: Operand, span: Span): boolean {
  const type = classOf(object.type);
  if (!type || source.kind !== "value" || inLibrary(type.span) || inLibrary(span)) return false;
  return specialMembers(cx, type, "operator=").some((entity) => {
    const candidate = isTemplate(entity) ? candidateFor(cx, entity, { object, operands: [source] }) : undefined;
    return candidate !== undefined && beatsImplicitCopy(cx, type, source, candidate.ranks[1]);
  });
}

/** They could tell a list that is assigned from one that makes a new container first. */
function hasWatchfulElements(cx: Context, { arguments: [element] }: ClassType): boolean {
  return element?.kind === "class" && noticesRelocation(cx, element);
}

function assignClass(cx: Context, target: CppValue, source: Operand, scope: Scope, span: Span): void {
  const type = unqualified(target.type);
  const isCopy = source.kind !== "value" || classOf(source.type) === type || isUnknown(source);
  const hasOwn = type.kind === "class" && userCopiers(cx, type, "operator=").length > 0;
  const mayTakeList =
    source.kind === "braces" &&
    source.elements.length > 0 &&
    type.kind === "class" &&
    (!inLibrary(type.span) || hasWatchfulElements(cx, type));
  const isOverloaded = !isCopy || mayTakeList || (!isUnknown(source) && (hasOwn || hasRivalOfAssignment(cx, target, source, span)));
  if (isOverloaded && callOperator(cx, "=", [target, source], scope, span)) return;
  const place = placeOf(cx, target);
  if (!needsAssigning(cx, type) || isUnknown(source)) return store(cx, place, convert(cx, source, type), span);
  const reference = source.kind === "value" && source.category === "lvalue" ? referenceTo(constOf(cx, type)) : referenceTo(type, true);
  assignObject(cx, type, place, valueOfType(reference, convert(cx, source, reference), span), span);
}

function assign(cx: Context, left: CppValue, right: Operand, scope: Scope, span: Span): CppValue {
  const type = unqualified(left.type);
  if (type.kind === "class" && !isScalar(cx, type)) {
    const target = glvalue(cx, left);
    if (isTrial(cx)) tryAssignment(cx, target, right, span);
    assignClass(cx, target, right, scope, span);
    return lvalue(left.type, placeOf(cx, target), span);
  }
  // The user's code compiles, so outside a substitution the `const` is likely ours.
  const isFixed = isConst(left.type) || type.kind === "array" || (left.category === "xvalue" && type.kind !== "class" && isTrial(cx));
  if (left.category === "prvalue" || (isFixed && cx.strict)) return noOperator(cx, "=", [left], span);
  store(cx, left.place, convert(cx, right, type), span);
  return left;
}

function compoundAssign(cx: Context, operator: string, left: CppValue, right: CppValue, scope: Scope, span: Span): CppValue {
  if (left.category === "prvalue" || isConst(left.type) || (!isScalar(cx, left.type) && !isUnknown(right))) {
    forget(cx, left, `an operator ${operator}= that is not modelled`);
    return noOperator(cx, `${operator}=`, [left, right], span);
  }
  const result = binaryOperator(cx, operator, left, right, scope, span);
  const bothNumbers = isNumeric(cx, left.type) && isNumeric(cx, result.type);
  store(
    cx,
    left.place,
    bothNumbers ? convertScalar(cx, contents(cx, result), left.type) : convert(cx, result, unqualified(left.type)),
    span,
  );
  return left;
}

/** In arithmetic with a number, a value of unknown type is taken to be such a number. */
function withUnknownAsNumber(cx: Context, operator: string, left: CppValue, right: CppValue): [CppValue, CppValue] {
  if (!isUnknown(left) && !isUnknown(right)) return [left, right];
  const like = (unknown: CppValue, known: CppValue): CppValue => {
    const isVariable = isUnknown(unknown) && unknown.category !== "prvalue" && operator !== "<<" && operator !== ">>";
    const isComparison = isUnknown(unknown) && /^(<|>|[<>=!]=)$/.test(operator);
    const type = decayed(known.type);
    return (isVariable || isComparison) && isScalar(cx, type) && (isComparison || isNumeric(cx, type))
      ? prvalue(type, convert(cx, unknown, type), unknown.span)
      : unknown;
  };
  return [like(left, right), like(right, left)];
}

function isDefaulted(cx: Context, type: ClassType, names: string[]): boolean {
  return membersOf(cx.body(type)?.declaration).functions.some(
    ({ name, specifiers }) => names.includes(lastId(name)) && specifiers.includes("default"),
  );
}

function equality(cx: Context, left: CppValue, right: CppValue, scope: Scope, span: Span): Expression | undefined {
  const type = unqualified(left.type);
  const isMixed = type !== unqualified(right.type);
  const overloaded =
    callOperator(cx, "==", [left, right], scope, span) ?? (isMixed ? callOperator(cx, "==", [right, left], scope, span) : undefined);
  if (overloaded || isMixed) return overloaded && condition(cx, overloaded);
  const [a, b] = [left, right].map((value) => (type.kind === "class" || type.kind === "array" ? glvalue(cx, value) : value));
  const all = (count: number, part: (whole: CppValue, index: number) => CppValue): Expression =>
    Array.from({ length: count }, (_, index) => {
      const [x, y] = [part(a, index), part(b, index)];
      return equality(cx, x, y, scope, span) ?? condition(cx, binaryOperator(cx, "==", x, y, scope, span));
    }).reduce((sofar, next) => fold.logical("&&", sofar, next), fold.TRUE);
  if (type.kind === "array")
    return all(Number(type.length), (whole, index) => elementValue(cx, whole, type.element, fold.constant(index, ir.INT)));
  return type.kind === "class" && isDefaulted(cx, type, ["operator==", "operator<=>"])
    ? all(layOut(cx, type).fields.length, (whole, index) => fieldValue(cx, whole, index, span))
    : undefined;
}

function callPrelude(cx: Context, name: string, operands: CppValue[], span: Span): CppValue | undefined {
  const meaning = cx.meaning({ ...simpleName(span, "std", name), global: true }, cx.global);
  const chosen = meaning.kind === "functions" ? resolveCall(cx, meaning.functions, { operands }) : undefined;
  return chosen && cx.invoke(chosen.instance, undefined, operands, span);
}

/** `left <=> right`, by an overload either way round or by the members in turn. If `byAnyMeans`, also by `<` and `==`. */
function ordering(cx: Context, left: CppValue, right: CppValue, byAnyMeans: boolean, scope: Scope, span: Span): CppValue | undefined {
  const direct = callOperator(cx, "<=>", [left, right], scope, span);
  const reversed = direct ? undefined : callOperator(cx, "<=>", [right, left], scope, span);
  if (direct ?? reversed) return direct ?? (reversed && callPrelude(cx, "__reversed", [reversed], span));
  const type = classOf(left.type);
  if (!type || type !== classOf(right.type) || !isDefaulted(cx, type, ["operator<=>"]))
    return byAnyMeans && !isUnknown(left) && !isUnknown(right) ? callPrelude(cx, "__order_of", [left, right], span) : undefined;
  const [a, b] = [glvalue(cx, left), glvalue(cx, right)];
  const parts = layOut(cx, type).fields.flatMap(({ role }, index) =>
    role === "table" ? [] : [fieldValue(cx, a, index, span), fieldValue(cx, b, index, span)],
  );
  return callPrelude(cx, "__order_of_parts", parts, span);
}

/** Any binary operator but `&&`, `||` and the comma. */
export function binaryOperator(
  cx: Context,
  operator: string,
  leftOperand: Operand,
  rightOperand: Operand,
  scope: Scope,
  span: Span,
): CppValue {
  if (operator === "=") return assign(cx, asValue(cx, leftOperand), rightOperand, scope, span);
  if (isUnknown(leftOperand) && operator === "<<") return noOperator(cx, operator, [asValue(cx, leftOperand)], span);
  const overloaded = isUnknown(leftOperand) ? undefined : callOperator(cx, operator, [leftOperand, rightOperand], scope, span);
  if (overloaded) return overloaded;
  const [left, right] = withUnknownAsNumber(cx, operator, asValue(cx, leftOperand), asValue(cx, rightOperand));
  if (operator === ">>" && (isUnknown(left) || isHandle(cx, unqualified(left.type)))) forget(cx, right, "a stream's input");
  if (COMPOUND_ASSIGNMENTS.has(operator)) return compoundAssign(cx, operator.slice(0, -1), left, right, scope, span);
  const hasObject = !isUnknown(left) && !isUnknown(right) && [left, right].some(({ type }) => classOf(type) && !isScalar(cx, type));
  const ordered =
    operator === "<=>" || (hasObject && RELATIONS.has(operator)) ? ordering(cx, left, right, operator === "<=>", scope, span) : undefined;
  if (ordered)
    return operator === "<=>" ? ordered : binaryOperator(cx, operator, ordered, prvalue(INT, fold.zero(ir.INT), span), scope, span);
  const equal = hasObject && (operator === "==" || operator === "!=") ? equality(cx, left, right, scope, span) : undefined;
  if (equal) return prvalue(BOOL, operator === "==" ? equal : fold.unary("!", equal), span);
  const lacksArithmetic = cx.strict && !/^(<|>|[<>=!]=)$/.test(operator) && (isScopedEnum(left.type) || isScopedEnum(right.type));
  const a = isUnknown(right) || lacksArithmetic ? undefined : scalarValue(cx, left);
  const b = a && scalarValue(cx, right);
  return (a && b && builtinBinary(cx, operator, a, b, span)) ?? noOperator(cx, operator, [left, right], span);
}

function one(cx: Context, span: Span): CppValue {
  return prvalue(INT, fold.constant(1n, lower(cx, INT)), span);
}

export function increment(cx: Context, operator: "++" | "--", operand: CppValue, postfix: boolean, scope: Scope, span: Span): CppValue {
  const overloaded = callOperator(cx, operator, postfix ? [operand, one(cx, span)] : [operand], scope, span);
  if (overloaded) return overloaded;
  const before = postfix && isScalar(cx, operand.type) ? prvalue(operand.type, snapshot(cx, contents(cx, operand), span), span) : undefined;
  const type = lower(cx, operand.type);
  if (type.kind === "int" && operand.category !== "prvalue" && !isConst(operand.type)) {
    store(cx, operand.place, stepped(operator === "++" ? "+" : "-", contents(cx, operand), type), span);
    return before ?? operand;
  }
  const after = compoundAssign(cx, operator[0], operand, one(cx, span), scope, span);
  return before ?? after;
}

export function dereference(cx: Context, operand: CppValue, scope: Scope, span: Span): CppValue {
  const overloaded = callOperator(cx, "*", [operand], scope, span);
  const pointer = overloaded ? undefined : scalarValue(cx, operand);
  if (pointer?.type.kind !== "pointer") return overloaded ?? noOperator(cx, "*", [operand], span);
  return pointer.type.target.kind === "function" ? pointer : lvalue(pointer.type.target, fold.deref(contents(cx, pointer), span), span);
}

export function unaryOperator(cx: Context, operator: "+" | "-" | "~" | "!" | "&", operand: CppValue, scope: Scope, span: Span): CppValue {
  if (operator === "&") {
    if (operand.category === "prvalue") return operand.type.kind === "pointer" ? operand : noOperator(cx, operator, [operand], span);
    return prvalue(pointerTo(operand.type), fold.address(operand.place), span);
  }
  const overloaded = callOperator(cx, operator, [operand], scope, span);
  if (overloaded) return overloaded;
  if (operator === "!") return prvalue(BOOL, fold.unary("!", condition(cx, operand)), span);
  const scalar = scalarValue(cx, operand);
  return (scalar && builtinUnary(cx, operator, scalar, span)) ?? noOperator(cx, operator, [operand], span);
}

export function subscript(cx: Context, object: CppValue, index: Operand, scope: Scope, span: Span): CppValue {
  const type = classOf(object.type);
  const overloaded = type && callOperator(cx, "[]", [object, index], scope, span);
  if (overloaded) return overloaded;
  const scalarBase = type && cx.body(type)?.bases.find((base) => isScalar(cx, base));
  const pointer = scalarValue(cx, scalarBase ? asBase(cx, object, scalarBase) : object);
  const written = asValue(cx, index);
  const asIndex = isUnknown(written) ? conversion(cx, written, INT) : undefined;
  const position = asIndex ? prvalue(INT, asIndex.apply(), span) : scalarValue(cx, written);
  if (position?.type.kind === "pointer" && pointer?.type.kind === "int") return subscript(cx, position, pointer, scope, span);
  if (pointer?.type.kind !== "pointer" || !position || !isNumeric(cx, position.type)) return noOperator(cx, "[]", [object, written], span);
  return lvalue(pointer.type.target, fold.deref(offsetBy(cx, contents(cx, pointer), position), span), span);
}
