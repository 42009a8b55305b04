// Completes a class: chooses its definition, and resolves its bases.
import type * as ast from "../../syntax/ast";
import { type Context, instantiatingAt } from "../core/context";
import type { ClassBody, ClassType, CppType, Scope } from "../core/model";
import { newScope } from "../core/scope";
import { classOf } from "../core/types";
import { membersOf } from "../names/members";
import { definedOutside } from "../names/out-of-line";
import { scopeWith } from "../templates/bind";
import { scopesFor } from "../templates/packs";
import { chooseSpecialization } from "../templates/specialize";

function findDefinition(cx: Context, type: ClassType): { declaration: ast.ClassDeclaration; scope: Scope } | undefined {
  if (type.definition) return { declaration: type.definition, scope: type.outer };
  if (type.template) {
    const { declaration, scope } = chooseSpecialization(cx, type.template, type.arguments);
    if (scope.binding) scope.binding.mention = type.mention;
    if (declaration.kind === "class" && "members" in declaration) return { declaration, scope };
  }
  const [outside] = definedOutside(cx, type.outer, type.name, "class");
  return (
    outside && {
      declaration: outside.declaration,
      scope: scopeWith(outside.ownTemplates[0]?.parameters ?? [], type.arguments, outside.scope),
    }
  );
}

/** The steps from a class to one of its bases, each the index of a base; `undefined` if it is none. */
export function basePath(cx: Context, derived: ClassType, base: ClassType): number[] | undefined {
  if (derived === base) return [];
  for (const [index, direct] of (cx.body(derived)?.bases ?? []).entries()) {
    const rest = basePath(cx, direct, base);
    if (rest) return [index, ...rest];
  }
  return undefined;
}

/** Whether code outside the classes may convert to the base: there is one of it, and a public way to it. */
export function isPublicBase(cx: Context, derived: ClassType, base: ClassType): boolean {
  const isReached = (type: ClassType): boolean => {
    const { bases = [], hiddenBases = [] } = cx.body(type) ?? {};
    return type === base || bases.some((direct) => !hiddenBases.includes(direct) && isReached(direct));
  };
  const copiesIn = (type: ClassType): number => {
    const { bases = [], plainBases = 0 } = cx.body(type) ?? {};
    return bases.slice(0, plainBases).reduce((sum, direct) => sum + copiesIn(direct), Number(type === base));
  };
  return isReached(derived) && [derived, ...(cx.body(derived)?.virtualBases ?? [])].reduce((sum, part) => sum + copiesIn(part), 0) === 1;
}

export function classBody(cx: Context, type: ClassType): ClassBody | undefined {
  return type.body.use(cx, completeClass, type);
}

function addBase(body: ClassBody, base: ClassType, inherited: ClassBody, isVirtual: boolean): void {
  body.bases.splice(isVirtual ? body.bases.length : body.plainBases++, 0, base);
  body.isDynamic ||= isVirtual || inherited.isDynamic;
  for (const shared of isVirtual ? [...inherited.virtualBases, base] : inherited.virtualBases)
    if (!body.virtualBases.includes(shared)) body.virtualBases.push(shared);
}

export function isDynamic(cx: Context, type: ClassType): boolean {
  return cx.body(type)?.isDynamic ?? false;
}

export function hasVirtualBases(cx: Context, type: CppType): boolean {
  return type.kind === "class" && (cx.body(type)?.virtualBases.length ?? 0) > 0;
}

/** The base whose pointer to a virtual table the class shares. */
export function primaryBase(cx: Context, type: ClassType): ClassType | undefined {
  const body = cx.body(type);
  return body?.isDynamic ? body.bases.find((base, index) => index < body.plainBases && isDynamic(cx, base)) : undefined;
}

function completeClass(cx: Context, type: ClassType): ClassBody | undefined {
  return instantiatingAt(cx, type.span, () => {
    type.body.set(undefined);
    const found = findDefinition(cx, type);
    if (!found) return undefined;
    const { declaration } = found;
    const scope = newScope("class", found.scope, type.name);
    scope.class = type;
    scope.members = membersOf(declaration).byName;
    const role = declaration.attributes.find(({ namespace }) => namespace === "pipelens");
    const body: ClassBody = {
      scope,
      declaration,
      bases: [],
      plainBases: 0,
      virtualBases: [],
      isDynamic: membersOf(declaration).functions.some(({ specifiers }) => specifiers.includes("virtual")),
      hasUnknownBase: false,
      role,
      slots: undefined,
      hiddenBases: undefined,
    };
    type.body.set(body);
    for (const base of declaration.bases) {
      for (const inner of scopesFor(base.type, base.expand, found.scope)) {
        const baseClass = classOf(cx.type(base.type, inner));
        const baseBody = baseClass && cx.body(baseClass);
        if (baseClass && baseBody && !basePath(cx, baseClass, type)) addBase(body, baseClass, baseBody, base.virtual);
        else body.hasUnknownBase = true;
        if (baseClass && base.hidden) (body.hiddenBases ??= []).push(baseClass);
      }
    }
    return body;
  });
}

/** The built-in meaning of a prelude class, such as `pipe` or `queue`. */
export function roleOf(cx: Context, type: CppType): string | undefined {
  const classType = classOf(type);
  return classType && cx.body(classType)?.role?.name;
}
