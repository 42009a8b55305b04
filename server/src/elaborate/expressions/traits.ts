// The type traits that the prelude asks for with `__trait<Types...>("name")`.
import { inLibrary, NOWHERE } from "../../base/span";
import { conversion } from "../calls/conversions";
import { attempt, type Context, inFrame, newFrame } from "../core/context";
import type { ClassType, CppType, CppValue, FunctionEntity, InitStyle } from "../core/model";
import {
  BOOL,
  classOf,
  constOf,
  decayed,
  flatten,
  innermostElement,
  isType,
  referenceTo,
  unqualified,
  unreferenced,
  VOID,
} from "../core/types";
import { cannotThrow } from "../exceptions/noexcept";
import { CONSTRUCTORS, DESTRUCTOR } from "../names/declare";
import { lookupMember, ownFunctions } from "../names/lookup";
import { isAggregateType } from "../objects/aggregates";
import { basePath, isDynamic, isPublicBase } from "../objects/classes";
import { construct } from "../objects/construct";
import { layOut } from "../objects/layout";
import { isNumeric, isScalarClass } from "../objects/numbers";
import {
  copyFault,
  isEmpty,
  isPairOrTuple,
  isPolymorphic,
  isUserProvided,
  layoutFault,
  needsDefaultInitializing,
  needsDestroying,
  noticesRelocation,
  specialMembers,
  userDestructor,
} from "../objects/properties";
import { findSlot, isDestructorSlot } from "../objects/slots";
import { assignment, construction, destruction, USE } from "../objects/special-calls";
import { isAbstract } from "../objects/tables";
import { isUnknown, unknownValue } from "../objects/values";
import { instanceWith, isDeclaredNoexcept, shapeOf } from "../templates/functions";

const ABOUT_BUILD = /^(?:trivial|nothrow_constructible|aggregate|polymorphic|virtual_destructor|standard_layout)/;
const BUILT_OTHERWISE = new Set(["ios", "streambuf", "future", "promise", "condition_variable", "unique_lock"]);
const ARRANGED_OTHERWISE = new Set(["tuple", "function", "__ring"]);

function declval(cx: Context, type: CppType): CppValue {
  return unknownValue(cx, "", NOWHERE, type.kind === "function" ? type : referenceTo(type, true));
}

function needsHiddenBase(cx: Context, from: CppType, to: CppType): boolean {
  const [derived, base] = [from, to].map(decayed).map((type) => classOf(type.kind === "pointer" ? type.target : type));
  return Boolean(derived && base && basePath(cx, derived, base) && !isPublicBase(cx, derived, base));
}

function succeeds(cx: Context, action: () => unknown): boolean {
  return attempt(cx, () => [action()]) !== undefined;
}

function isObjectType(cx: Context, type: CppType): boolean {
  if (type.kind === "array") return type.length !== undefined;
  return type !== VOID && type.kind !== "function" && !(type.kind === "class" && isAbstract(cx, type));
}

/** One of `USE`, for making a variable of the type and destroying it. */
function useOfConstructor(cx: Context, whole: CppType, parts: CppType[], style: InitStyle = "direct"): number {
  const type = unqualified(whole);
  if (!isObjectType(cx, type) || parts.some((part) => unqualified(part) === VOID)) return USE.refused;
  if (type.kind === "array") return parts.length === 0 ? useOfConstructor(cx, type.element, []) : USE.refused;
  if (type.kind !== "class" && parts.length !== 1) return parts.length === 0 && type.kind !== "reference" ? USE.trivial : USE.refused;
  if (parts.length === 1 && needsHiddenBase(cx, parts[0], type)) return USE.refused;
  if (type === BOOL && style === "direct" && decayed(parts[0]).kind === "nullptr") return USE.trivial;
  const operands = parts.map((part) => declval(cx, part));
  const isObject = type.kind === "class" && !isScalarClass(cx, type);
  const chosen = isObject ? attempt(cx, () => construction(cx, type, operands, style, undefined)) : undefined;
  const converts = isObject || operands.some((operand) => classOf(operand.type) && !classOf(unreferenced(type)));
  const use = Math.max(chosen ?? (converts ? USE.runsCode : USE.trivial), destruction(cx, type, undefined));
  // A class that declares a constructor is never filled from parentheses.
  const mayConvert = operands.length === 1 && (classOf(operands[0].type) !== undefined || isUnknown(operands[0]));
  if (isObject && chosen === undefined && !mayConvert && declaredConstructors(cx, type).length > 0) return USE.refused;
  // Writing the code shows what it calls, and whether it can be done where no constructor was chosen.
  if (use === USE.refused || (chosen !== undefined && !cx.frame.invoked)) return use;
  return succeeds(cx, () => construct(cx, type, operands, style, NOWHERE)) ? use : USE.refused;
}

function isConvertible(cx: Context, from: CppType, to: CppType): boolean {
  const target = unqualified(to);
  if (unqualified(from) === VOID || target === VOID) return unqualified(from) === target;
  if (target.kind === "array" || !isObjectType(cx, target) || needsHiddenBase(cx, from, to)) return false;
  const value = declval(cx, from);
  const isRefused = (): boolean =>
    target.kind === "class" &&
    !isScalarClass(cx, target) &&
    (construction(cx, target, [value], "copy", undefined) === USE.refused || destruction(cx, target, undefined) === USE.refused);
  return attempt(cx, () => conversion(cx, value, to) !== undefined && !isRefused()) ?? false;
}

function useOfDestructor(cx: Context, type: CppType): number {
  return type === VOID || type.kind === "function" || (type.kind === "array" && type.length === undefined)
    ? USE.refused
    : destruction(cx, type, undefined);
}

function isSafelyDestroyed(cx: Context, whole: CppType): boolean {
  const type = innermostElement(whole);
  if (type.kind !== "class") return true;
  const own = specialMembers(cx, type, DESTRUCTOR).find(({ declaration }) => declaration.noexcept);
  const instance = own && instanceWith(cx, own, []);
  return instance
    ? isDeclaredNoexcept(cx, instance) !== false
    : layOut(cx, type).fields.every((field) => isSafelyDestroyed(cx, field.type));
}

function declaredConstructors(cx: Context, type: ClassType): FunctionEntity[] {
  const body = cx.body(type);
  return body ? ownFunctions(cx, body.scope, CONSTRUCTORS) : [];
}

/** A class whose constructors are all defaulted or deleted is an aggregate in C++17, but not in C++20. */
function staysAggregate(cx: Context, type: ClassType): boolean | undefined {
  const constructors = declaredConstructors(cx, type);
  if (constructors.some(isUserProvided) || cx.body(type)?.hiddenBases) return false;
  return constructors.length === 0 || undefined;
}

function holds(cx: Context, whole: CppType, test: (type: ClassType) => boolean): boolean {
  const type = innermostElement(whole);
  return type.kind === "class" && (test(type) || layOut(cx, type).fields.some((field) => holds(cx, field.type, test)));
}

/** Whether destroying it may run a destructor of the user's, also for the elements of a container. */
function endsVisibly(cx: Context, whole: CppType, seen: Set<CppType>): boolean {
  const type = innermostElement(whole);
  if (type.kind !== "class" || seen.has(type) || !needsDestroying(cx, type)) return false;
  seen.add(type);
  if (inLibrary(type.span)) return flatten(type.arguments).some((item) => isType(item) && endsVisibly(cx, item, seen));
  return userDestructor(cx, type) !== undefined || layOut(cx, type).fields.some((field) => endsVisibly(cx, field.type, seen));
}

/** Whether the answer would describe a class of the prelude that is built otherwise than the library's. */
function restsOnPrelude(cx: Context, name: string, type: CppType): boolean {
  if (!ABOUT_BUILD.test(name)) return false;
  const differs = (part: ClassType): boolean =>
    inLibrary(part.span) && (BUILT_OTHERWISE.has(part.name) || (name === "standard_layout" && ARRANGED_OTHERWISE.has(part.name)));
  const isInherited = (part: ClassType): boolean => differs(part) || (cx.body(part)?.bases.some(isInherited) ?? false);
  const plain = classOf(type);
  return /^(?:aggregate|polymorphic|virtual_destructor)$/.test(name) ? plain !== undefined && isInherited(plain) : holds(cx, type, differs);
}

/** As g++ has it, a default constructor that is deleted or private may still be trivial. */
function hasTrivialDefault(cx: Context, whole: CppType): boolean {
  const type = innermostElement(whole);
  if (type.kind !== "class") return true;
  const constructors = declaredConstructors(cx, type);
  const own = constructors.find(({ declaration }) => shapeOf(declaration).fewest === 0);
  if (own ? isUserProvided(own) : constructors.length > 0) return false;
  return layOut(cx, type).fields.every((field) => !field.declaration?.initializer && hasTrivialDefault(cx, field.type));
}

function judge(cx: Context, name: string, types: CppType[]): boolean | undefined {
  const [first, second] = types;
  const type = unqualified(first);
  switch (name) {
    case "same":
      return first === second;
    case "unknown":
      return type.kind === "unknown";
    case "integral":
      return type.kind === "int";
    case "floating_point":
      return type.kind === "float";
    case "arithmetic":
      return type.kind === "int" || type.kind === "float";
    case "number":
      return isNumeric(cx, type) || type.kind === "unknown";
    case "signed":
      return (type.kind === "int" || type.kind === "float") && type.signed;
    case "enum":
      return type.kind === "enum";
    case "function":
      return type.kind === "function";
    case "pointer":
      return type.kind === "pointer" && !(type.target.kind === "function" && type.target.member);
    case "member_function":
    case "member_object":
      return (
        type.kind === "pointer" &&
        type.target.kind === "function" &&
        type.target.member === (name === "member_object" ? "data" : "function")
      );
    case "class":
      return type.kind === "class" && !cx.body(type)?.declaration?.union;
    case "union":
      return type.kind === "class" && Boolean(cx.body(type)?.declaration?.union);
    case "empty":
      return isEmpty(cx, type);
    case "takes_argument": {
      const operators = type.kind === "class" ? lookupMember(cx, type, "operator()") : [];
      return operators.length > 0 && operators.every((entity) => entity.kind === "function" && shapeOf(entity.declaration).fewest === 1);
    }
    case "aggregate":
      return type.kind === "class" && isAggregateType(cx, type) ? staysAggregate(cx, type) : type.kind === "array";
    case "polymorphic":
      return type.kind === "class" && isPolymorphic(cx, type);
    case "abstract":
      return type.kind === "class" && isAbstract(cx, type);
    case "virtual_destructor":
      return type.kind === "class" && findSlot(cx, type, isDestructorSlot) !== undefined;
    case "scoped_enum":
      return type.kind === "enum" && type.scoped;
    case "base_of": {
      const derived = classOf(second);
      return (
        type.kind === "class" && derived !== undefined && !cx.body(type)?.declaration?.union && basePath(cx, derived, type) !== undefined
      );
    }
    case "convertible":
      return isConvertible(cx, first, second);
    case "constructible":
      return useOfConstructor(cx, first, types.slice(1)) !== USE.refused;
    case "trivially_constructible":
      return useOfConstructor(cx, first, types.slice(1)) === USE.trivial;
    case "destructible":
      return useOfDestructor(cx, type) !== USE.refused;
    case "nothrow_destructible":
      return useOfDestructor(cx, type) !== USE.refused && isSafelyDestroyed(cx, type);
    case "trivial_default":
      return hasTrivialDefault(cx, type);
    case "trivially_destructible":
      return useOfDestructor(cx, type) === USE.trivial;
    case "trivially_assignable":
      return classOf(unreferenced(first))
        ? assignment(cx, declval(cx, first), declval(cx, second), undefined) === USE.trivial
        : !classOf(unreferenced(second));
    case "nothrow_constructible":
    case "safely_moved":
    case "may_move": {
      let isPossible = false;
      const isSafe = cannotThrow(cx, () => (isPossible = useOfConstructor(cx, first, types.slice(1)) !== USE.refused));
      if (name === "safely_moved") return isSafe !== false;
      return name === "may_move"
        ? isSafe !== false || useOfConstructor(cx, type, [referenceTo(constOf(cx, type))]) === USE.refused
        : isPossible && isSafelyDestroyed(cx, type) && isSafe;
    }
    case "final":
      return type.kind === "class" && cx.body(type)?.declaration?.final === true;
    case "trivially_copyable":
      return judge(cx, "copied_as_bytes", types) && !holds(cx, type, isPairOrTuple);
    case "copied_as_bytes":
      return type !== VOID && type.kind !== "reference" && type.kind !== "function" && !copyFault(cx, type);
    case "own_destructor":
      return type.kind === "class" && !inLibrary(type.span) && userDestructor(cx, type) !== undefined;
    case "idle_destructor":
      return !needsDestroying(cx, type) && !(type.kind === "class" && findSlot(cx, type, isDestructorSlot));
    case "idle_constructor":
      return !needsDefaultInitializing(cx, type);
    case "ends_visibly":
      return endsVisibly(cx, type, new Set());
    case "relocatable":
      return !noticesRelocation(cx, type);
    case "standard_layout":
      return (
        type !== VOID &&
        type.kind !== "reference" &&
        type.kind !== "function" &&
        !layoutFault(cx, type) &&
        !(type.kind === "class" && isDynamic(cx, type))
      );
    default:
      return undefined;
  }
}

export function trait(cx: Context, name: string, types: CppType[]): boolean | undefined {
  return inFrame(cx, newFrame("unevaluated"), () =>
    restsOnPrelude(cx, name, name === "trivially_assignable" ? unreferenced(types[0]) : types[0]) ? undefined : judge(cx, name, types),
  );
}
