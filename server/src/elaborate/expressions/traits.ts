// The type traits that the prelude asks for with `__trait<Types...>("name")`.
import { inLibrary, NOWHERE } from "../../base/span";
import { conversion } from "../calls/conversions";
import { constructorFor, constructorsOf } from "../calls/overloads";
import { attempt, type Context, inFrame, newFrame } from "../core/context";
import type { ClassType, CppType, CppValue } from "../core/model";
import { classOf, decayed, innermostElement, isConst, referenceTo, unqualified, unreferenced, VOID } from "../core/types";
import { cannotThrow } from "../exceptions/noexcept";
import { CONSTRUCTORS } from "../names/declare";
import { lookupMember } from "../names/lookup";
import { isAggregateType } from "../objects/aggregates";
import { basePath, isPublicBase } from "../objects/classes";
import { construct } from "../objects/construct";
import { isNumeric } from "../objects/numbers";
import {
  copyFault,
  isEmpty,
  isPolymorphic,
  isUncopyable,
  layoutFault,
  needsCopying,
  needsDefaultInitializing,
  needsDestroying,
  noticesRelocation,
  specialMembers,
  takesOwnClass,
  userDestructor,
} from "../objects/properties";
import { findSlot, isDestructorSlot } from "../objects/slots";
import { isAbstract } from "../objects/tables";
import { unknownValue } from "../objects/values";
import { shapeOf } from "../templates/functions";
import { layOut } from "../objects/layout";

function declval(cx: Context, type: CppType): CppValue {
  return unknownValue(cx, "", NOWHERE, type.kind === "function" ? type : referenceTo(type, true));
}

function needsHiddenBase(cx: Context, from: CppType, to: CppType): boolean {
  const [derived, base] = [from, to].map(decayed).map((type) => classOf(type.kind === "pointer" ? type.target : type));
  return Boolean(derived && base && basePath(cx, derived, base) && !isPublicBase(cx, derived, base));
}

/** Whether the default constructor is deleted, in so many words or by a member. */
function lacksDefault(cx: Context, type: ClassType): boolean {
  const declared = specialMembers(cx, type, CONSTRUCTORS).find(({ declaration }) => shapeOf(declaration).fewest === 0);
  if (declared && !declared.declaration.specifiers.includes("default")) return declared.declaration.specifiers.includes("delete");
  if (inLibrary(type.span)) return false;
  return layOut(cx, type).fields.some(({ type: part, declaration }) => {
    const inner = innermostElement(part);
    if (declaration?.initializer) return false;
    return inner.kind === "class" ? !isConstructible(cx, inner, []) : part.kind === "reference" || isConst(part);
  });
}

function deletesMove(cx: Context, type: ClassType, key: typeof CONSTRUCTORS | "operator="): boolean {
  const own = specialMembers(cx, type, key).filter((entity) => takesOwnClass(cx, entity));
  const mover = own.find(({ declaration: { parameters } }) => parameters[0].type.kind === "reference" && parameters[0].type.rvalue);
  return (mover ?? own[0])?.declaration.specifiers.includes("delete") ?? false;
}

function isConstructible(cx: Context, type: CppType, parts: CppType[]): boolean {
  const [source] = parts;
  const copies = parts.length === 1 && source.kind === "reference" && !source.rvalue && unqualified(source.target) === type;
  if (type.kind === "class" && (isAbstract(cx, type) || (copies && isUncopyable(cx, type, CONSTRUCTORS)))) return false;
  const moves = parts.length === 1 && !copies && unqualified(unreferenced(source)) === type;
  if (type.kind === "class" && (moves ? deletesMove(cx, type, CONSTRUCTORS) : parts.length === 0 && lacksDefault(cx, type))) return false;
  if (type.kind !== "class" && (parts.length > 1 || (parts.length === 0 && type.kind === "reference"))) return false;
  const operands = parts.map((part) => declval(cx, part));
  if (type.kind === "class" && parts.length === 0 && !(cx.frame.invoked && constructorFor(cx, type, [], "direct", false))) {
    const declaresDefault = cx
      .body(type)
      ?.declaration?.members?.some((member) => member.kind === "function" && !member.result && member.parameters.length === 0);
    return constructorsOf(cx, type).length === 0 || Boolean(declaresDefault) || constructorFor(cx, type, [], "direct", false) !== undefined;
  }
  return type !== VOID && attempt(cx, () => [construct(cx, type, operands, "direct", NOWHERE)]) !== undefined;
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
      return isAggregateType(cx, type);
    case "polymorphic":
      return type.kind === "class" && isPolymorphic(cx, type);
    case "abstract":
      return type.kind === "class" && isAbstract(cx, type);
    case "unassignable":
      return isUncopyable(cx, type, "operator=");
    case "immovable":
      return type.kind === "class" && deletesMove(cx, type, "operator=");
    case "virtual_destructor":
      return type.kind === "class" && findSlot(cx, type, isDestructorSlot) !== undefined;
    case "scoped_enum":
      return type.kind === "enum" && type.scoped;
    case "base_of": {
      const derived = classOf(second);
      return type.kind === "class" && derived !== undefined && basePath(cx, derived, type) !== undefined;
    }
    case "convertible":
      if (type === VOID || second === VOID) return type === second;
      return !needsHiddenBase(cx, first, second) && conversion(cx, declval(cx, first), second) !== undefined;
    case "constructible":
      return isConstructible(cx, first.kind === "reference" ? first : type, types.slice(1));
    case "nothrow_constructible":
    case "may_move": {
      let isPossible = false;
      const isSafe = cannotThrow(cx, () => (isPossible = isConstructible(cx, first.kind === "reference" ? first : type, types.slice(1))));
      return name === "may_move" ? isSafe !== false || isUncopyable(cx, type, CONSTRUCTORS) : isPossible && isSafe;
    }
    case "final":
      return type.kind === "class" && cx.body(type)?.declaration?.final === true;
    case "trivially_copyable":
      return !copyFault(cx, type);
    case "trivially_copied":
      return !needsCopying(cx, type) && !needsDestroying(cx, type);
    case "own_destructor":
      return type.kind === "class" && !inLibrary(type.span) && userDestructor(cx, type) !== undefined;
    case "trivially_destructible":
      return !needsDestroying(cx, type) && !(type.kind === "class" && findSlot(cx, type, isDestructorSlot));
    case "trivially_constructible":
      return !needsDefaultInitializing(cx, type);
    case "relocatable":
      return !noticesRelocation(cx, type);
    case "standard_layout":
      return !layoutFault(cx, type);
    default:
      return undefined;
  }
}

export function trait(cx: Context, name: string, types: CppType[]): boolean | undefined {
  return inFrame(cx, newFrame("unevaluated"), () => judge(cx, name, types));
}
