// Completes a class: chooses its definition, and resolves its bases.
import type * as ast from "../../syntax/ast";
import { type Context, instantiatingAt } from "../core/context";
import { journaled, newJournal, recall } from "../core/journal";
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

export function classBody(cx: Context, type: ClassType): ClassBody | undefined {
  if (type.body === undefined) return journaled(cx, (type.bodyJournal = newJournal(cx)), () => completeClass(cx, type));
  recall(cx, type.bodyJournal);
  return type.body ?? undefined;
}

function completeClass(cx: Context, type: ClassType): ClassBody | undefined {
  return instantiatingAt(cx, type.span, () => {
    type.body = null;
    const found = findDefinition(cx, type);
    if (!found) return undefined;
    const { declaration } = found;
    const scope = newScope("class", found.scope, type.name);
    scope.class = type;
    scope.members = membersOf(declaration).byName;
    const role = declaration.attributes.find(({ namespace }) => namespace === "pipelens");
    const body: ClassBody = { scope, declaration, bases: [], hasUnknownBase: false, role, slots: undefined };
    type.body = body;
    for (const base of declaration.bases) {
      for (const inner of scopesFor(base.type, base.expand, found.scope)) {
        const baseClass = classOf(cx.type(base.type, inner));
        if (baseClass && cx.body(baseClass) && !basePath(cx, baseClass, type)) body.bases.push(baseClass);
        else body.hasUnknownBase = true;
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
