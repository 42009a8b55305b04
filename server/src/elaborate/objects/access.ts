// Access to private and protected members. The user's code compiles, so only a substitution or a trait needs to ask.
import type * as ast from "../../syntax/ast";
import type { Context } from "../core/context";
import type { ClassType, FunctionEntity, Scope } from "../core/model";
import { lastId } from "../core/scope";
import { lookup, lookupMember } from "../names/lookup";
import { membersOf } from "../names/members";
import { identifiersIn } from "../templates/packs";
import { basePath } from "./classes";

function scopesAround(from: Scope | undefined): Scope[] {
  return from ? [from, ...scopesAround(from.parent)] : [];
}

function accessOf(member: ast.Declaration): ast.Access | undefined {
  return "access" in member ? member.access : undefined;
}

/** Whether the code in `from` belongs to the class or to one of its friends. */
function isTrusted(cx: Context, type: ClassType, id: string, from: Scope | undefined): boolean {
  const scopes = scopesAround(from);
  const body = cx.body(type);
  const isFriendClass = (other: ClassType): boolean =>
    body?.declaration?.friends?.some(
      (name) => name === other.name || lookup(cx, body.scope, name).some((found) => found.kind === "argument" && found.argument === other),
    ) ?? false;
  if (scopes.some((scope) => scope.class && (scope.class === type || isFriendClass(scope.class)))) return true;
  const friends = membersOf(body?.declaration).functions.filter(({ specifiers }) => specifiers.includes("friend"));
  if (friends.length === 0 || !from) return false;
  // A scope does not tell whose signature it binds, but a friend's declaration has to repeat that signature.
  if (friends.some(({ result, requires }) => [result, requires].some((part) => part && identifiersIn(part).includes(id)))) return true;
  return [...cx.definitions.values()].some(
    ({ state, instance }) =>
      state === "active" &&
      friends.some(({ name }) => lastId(name) === lastId(instance.entity.declaration.name)) &&
      scopes.some(({ kind, parent }) => kind === "block" && parent === instance.scope),
  );
}

function isInDerived(cx: Context, type: ClassType, from: Scope | undefined): boolean {
  return scopesAround(from).some((scope) => scope.class && basePath(cx, scope.class, type));
}

/** Whether code in `from` may use the member `id` of a class. `chosen` is the overload that it calls. */
export function isAccessible(cx: Context, type: ClassType, id: string, from: Scope | undefined, chosen?: FunctionEntity): boolean {
  const accessIn = (owner: ClassType): ast.Access | undefined => {
    const body = cx.body(owner);
    const own = body?.scope.members?.get(id);
    if (own) {
      const meant = chosen
        ? own.filter((member) => (chosen.owner === owner ? member === chosen.declaration : member.kind === "using"))
        : own;
      const levels = meant.map(accessOf);
      return levels.includes(undefined) ? undefined : levels.includes("protected") ? "protected" : levels[0];
    }
    const base = body?.bases.find((each) => lookupMember(cx, each, id).length > 0);
    const inherited = base && accessIn(base);
    return inherited ?? (base && body?.hiddenBases?.includes(base) ? "protected" : undefined);
  };
  const access = accessIn(type);
  if (!access) return true;
  const isOpenIn = (owner: ClassType): boolean => {
    const body = cx.body(owner);
    const declares = body?.scope.members?.has(id);
    if ((declares || access === "protected") && isTrusted(cx, owner, id, from)) return true;
    if (declares) return access === "protected" && isInDerived(cx, owner, from);
    return body?.bases.some((base) => lookupMember(cx, base, id).length > 0 && isOpenIn(base)) ?? false;
  };
  return isOpenIn(type);
}

/** The same for a constructor, a destructor or a conversion function, which have no name to look up. */
export function mayCall(cx: Context, { owner, declaration }: FunctionEntity, from: Scope | undefined): boolean {
  if (declaration.specifiers.includes("delete")) return false;
  if (!owner || !declaration.access || isTrusted(cx, owner, "", from)) return true;
  return declaration.access === "protected" && isInDerived(cx, owner, from);
}
