// What a type's special members amount to.
import { inLibrary, type Span } from "../../base/span";
import type * as ast from "../../syntax/ast";
import { askOfBody, type Context } from "../core/context";
import { describe } from "../core/describe";
import type { ClassType, CppType, FunctionEntity } from "../core/model";
import { lastId, qualifierOf } from "../core/scope";
import { classOf, flatten, innermostElement } from "../core/types";
import { CONSTRUCTORS, DESTRUCTOR } from "../names/declare";
import { ownFunctions } from "../names/lookup";
import { definedOutside } from "../names/out-of-line";
import { INHERITED_CONSTRUCTORS, membersOf } from "../names/members";
import { isDynamic, roleOf } from "./classes";
import { layOut, scalarOf } from "./layout";

/** `Box::~Box() = default;` */
function isDefaultedOutside(cx: Context, { declaration, scope }: FunctionEntity): boolean {
  const id = lastId(declaration.name);
  if (declaration.body || !cx.outOfLine.has(id)) return false;
  const outside = definedOutside(cx, scope, id, "function").filter(
    (other) => other.declaration.parameters.length === declaration.parameters.length,
  );
  return outside.length > 0 && outside.every((other) => other.declaration.specifiers.includes("default"));
}

export function specialMembers(cx: Context, type: ClassType, key: string): FunctionEntity[] {
  const body = cx.body(type);
  return body ? ownFunctions(cx, body.scope, key).filter((entity) => !isDefaultedOutside(cx, entity)) : [];
}

export function isUserProvided({ declaration }: FunctionEntity): boolean {
  return !declaration.specifiers.includes("default") && !declaration.specifiers.includes("delete");
}

/** Whether it is a copy or move constructor or assignment. */
export function takesOwnClass(cx: Context, { declaration, scope, owner }: FunctionEntity): boolean {
  const [first, second] = declaration.parameters;
  if (!first || first.pack || declaration.templates.length > 0 || (second && !second.defaultValue)) return false;
  const type = cx.type(first.type, scope);
  return innermostElement(type.kind === "reference" ? type.target : type) === owner;
}

export function userCopiers(cx: Context, type: ClassType, key: typeof CONSTRUCTORS | "operator="): FunctionEntity[] {
  return specialMembers(cx, type, key).filter((entity) => isUserProvided(entity) && takesOwnClass(cx, entity));
}

export function userDestructor(cx: Context, type: ClassType): FunctionEntity | undefined {
  return specialMembers(cx, type, DESTRUCTOR).find(isUserProvided);
}

/** Makes a test that holds for a class if it holds for the class itself or for any of its parts. */
function anyPart(own: (cx: Context, type: ClassType) => boolean): (cx: Context, type: CppType) => boolean {
  const known = new WeakMap<ClassType, boolean>();
  return function holds(cx, whole): boolean {
    const type = innermostElement(whole);
    if (type.kind !== "class") return false;
    // The other captures of a closure are plain data, and are not all known until its last use.
    if (type.closure) return type.closure.owned.some((index) => holds(cx, layOut(cx, type).fields[index].type));
    let answer = known.get(type);
    if (answer === undefined) {
      const layout = layOut(cx, type);
      answer = own(cx, type) || layout.fields.some((field) => holds(cx, field.type));
      if (layout.finished) known.set(type, answer);
    }
    return answer;
  };
}

function doesNothing(_: Context, { body, memberInitializers }: ast.FunctionDeclaration): boolean {
  const block = body?.parse();
  return memberInitializers.length === 0 && block?.kind === "block" && block.statements.length === 0;
}

export const needsCopying = anyPart((cx, type) => isDynamic(cx, type) || userCopiers(cx, type, CONSTRUCTORS).length > 0);
/** Not the tuple in which the prelude's `variant` keeps its slots. */
export function isPairOrTuple(type: ClassType): boolean {
  if (!inLibrary(type.span) || !["pair", "tuple"].includes(type.name)) return false;
  const [first] = flatten(type.arguments);
  return first?.kind !== "class" || first.name !== "__slot";
}

/** A pair or a tuple of references assigns to what they refer to. */
export function assignsThroughReferences(cx: Context, type: ClassType): boolean {
  return isPairOrTuple(type) && layOut(cx, type).fields.some((field) => field.type.kind === "reference");
}

export const needsAssigning = anyPart(
  (cx, type) => isDynamic(cx, type) || assignsThroughReferences(cx, type) || userCopiers(cx, type, "operator=").length > 0,
);

/** The user's code could tell if an object were moved to another address without a constructor. */
export const noticesRelocation = anyPart(
  (cx, type) => !inLibrary(type.span) && (userCopiers(cx, type, CONSTRUCTORS).length > 0 || userDestructor(cx, type) !== undefined),
);

export const needsDestroying = anyPart((cx, type) => {
  const destructor = userDestructor(cx, type);
  return roleOf(cx, type) === "task" || (destructor !== undefined && !askOfBody(cx, doesNothing, destructor.declaration));
});

export const needsDefaultInitializing = anyPart((cx, type) => {
  const takesNothing = ({ parameters }: ast.FunctionDeclaration): boolean => parameters.every((item) => item.defaultValue || item.pack);
  const works = (entity: FunctionEntity): boolean =>
    isUserProvided(entity) && takesNothing(entity.declaration) && !askOfBody(cx, doesNothing, entity.declaration);
  return (
    roleOf(cx, type) === "task" ||
    specialMembers(cx, type, CONSTRUCTORS).some(works) ||
    layOut(cx, type).fields.some((field) => field.role === "table" || field.declaration?.initializer)
  );
});

export function isPolymorphic(cx: Context, type: ClassType): boolean {
  const body = cx.body(type);
  return (
    membersOf(body?.declaration).functions.some(({ specifiers }) => specifiers.includes("virtual")) ||
    (body?.bases.some((base) => isPolymorphic(cx, base)) ?? false)
  );
}

/** The bases whose constructors a class inherits. */
export function inheritedFrom(cx: Context, type: ClassType): ClassType[] {
  const body = cx.body(type);
  return (body?.scope.members?.get(INHERITED_CONSTRUCTORS) ?? []).flatMap((member) => {
    const base =
      body && member.kind === "using"
        ? classOf(cx.type({ kind: "named", name: qualifierOf(member.target), elaborated: false }, body.scope))
        : undefined;
    return base && body?.bases.includes(base) ? [base] : [];
  });
}

export function isAggregate(cx: Context, type: ClassType): boolean {
  return (
    !type.closure &&
    !scalarOf(cx, type) &&
    (inLibrary(type.span) || !cx.body(type)?.declaration?.hidesData) &&
    !specialMembers(cx, type, CONSTRUCTORS).some(isUserProvided) &&
    inheritedFrom(cx, type).length === 0 &&
    !isDynamic(cx, type)
  );
}

export function isEmpty(cx: Context, type: CppType): boolean {
  return (
    type.kind === "class" &&
    !type.closure &&
    !scalarOf(cx, type) &&
    layOut(cx, type).fields.every((field) => field.role === "base" && isEmpty(cx, field.type))
  );
}

export interface Fault {
  reason: string;
  span: Span;
}

function firstFault(cx: Context, whole: CppType, own: (type: ClassType) => Fault | undefined): Fault | undefined {
  const type = innermostElement(whole);
  if (type.kind !== "class") return undefined;
  let fault = own(type);
  for (const field of layOut(cx, type).fields) {
    fault ??= firstFault(cx, field.type, own);
    if (fault && inLibrary(fault.span) && field.declaration) fault = { ...fault, span: field.declaration.span };
    if (fault) break;
  }
  return fault;
}

/** Why a type is not trivially copyable. */
export function copyFault(cx: Context, whole: CppType): Fault | undefined {
  return firstFault(cx, whole, (type) => {
    const members: [string, FunctionEntity | undefined][] = [
      ["its own copy or move constructor", userCopiers(cx, type, CONSTRUCTORS)[0]],
      ["its own assignment operator", userCopiers(cx, type, "operator=")[0]],
      ["its own destructor", userDestructor(cx, type)],
    ];
    for (const [what, entity] of members)
      if (entity) return { reason: `${describe(type)} has ${what}`, span: entity.declaration.name.span };
    if (!isDynamic(cx, type)) return undefined;
    return { reason: `${describe(type)} has ${isPolymorphic(cx, type) ? "virtual functions" : "a virtual base"}`, span: type.span };
  });
}

/** Why a type does not have standard layout. The prelude's layouts are not the real ones, so they never count. */
export function layoutFault(cx: Context, whole: CppType): Fault | undefined {
  return firstFault(cx, whole, (type) => {
    if (inLibrary(type.span)) return undefined;
    const { fields } = layOut(cx, type);
    const fault = (what: string): Fault => ({ reason: `${describe(type)} ${what}`, span: type.span });
    const holders =
      fields.filter((field) => field.role === "base" && !isEmpty(cx, field.type)).length +
      Number(fields.some(({ role }) => role === "member"));
    if (cx.body(type)?.declaration?.mixedAccess) return fault("mixes public and private data members");
    if (fields.some((field) => field.type.kind === "reference")) return fault("has a reference member");
    return holders > 1 ? fault("has data members in more than one of its classes and bases") : undefined;
  });
}
