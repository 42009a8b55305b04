// What a class's virtual table holds, and in which order.
import type * as ast from "../../syntax/ast";
import { attempt, type Context } from "../core/context";
import type { ClassType, CppType, FunctionEntity, Slot } from "../core/model";
import { lastId } from "../core/scope";
import { classOf, decayed, UNKNOWN } from "../core/types";
import { functionKey } from "../names/declare";
import { ownFunctions } from "../names/lookup";
import { membersOf } from "../names/members";
import { isDynamic, primaryBase } from "./classes";

export function signatureOf(cx: Context, { declaration, scope }: FunctionEntity): string {
  const resolved = (type: ast.TypeNode): CppType => attempt(cx, () => cx.type(type, scope)) ?? UNKNOWN;
  const types = declaration.parameters.map(({ type }) => resolved(type)).map((type) => (type.kind === "reference" ? type : decayed(type)));
  if (lastId(declaration.name) === "operator" && declaration.result) types.push(resolved(declaration.result));
  return `${types.map((type) => (type.kind === "unknown" ? "?" : type.id)).join()} ${declaration.specifiers.includes("const")}`;
}

/** An overrider may return a pointer or a reference to a more derived class, and then has a slot of its own too. */
function covariantResult(cx: Context, { declaration: { result }, scope }: FunctionEntity): CppType | undefined {
  const type = result && attempt(cx, () => cx.type(result, scope));
  return (type?.kind === "pointer" || type?.kind === "reference") && classOf(type.target) ? type : undefined;
}

/** The first slot that fits, in the table of the class or else in those of its bases. */
export function findSlot(cx: Context, type: ClassType, fits: (slot: Slot) => boolean): Slot | undefined {
  return slotsOf(cx, type).find(fits) ?? inheritedSlot(cx, type, fits);
}

function inheritedSlot(cx: Context, type: ClassType, fits: (slot: Slot) => boolean): Slot | undefined {
  for (const base of cx.body(type)?.bases ?? []) {
    const slot = findSlot(cx, base, fits);
    if (slot) return slot;
  }
  return undefined;
}

export function isDestructorSlot({ kind }: Slot): boolean {
  return kind === "destructor";
}

function functionSlots(cx: Context, owner: ClassType, id: string): Slot[] {
  const scope = cx.body(owner)?.scope;
  const isInherited = inheritedSlot(cx, owner, (slot) => slot.kind === "function" && slot.id === id) !== undefined;
  return (scope ? ownFunctions(cx, scope, id) : []).flatMap((entity): Slot[] => {
    const { specifiers, templates } = entity.declaration;
    if (entity.owner !== owner || templates.length > 0 || !(isInherited || specifiers.includes("virtual"))) return [];
    const [signature, result] = [signatureOf(cx, entity), covariantResult(cx, entity)];
    const overrides = (slot: Slot): slot is Extract<Slot, { kind: "function" }> =>
      slot.kind === "function" && slot.id === id && slot.signature === signature;
    if (inheritedSlot(cx, owner, (slot) => overrides(slot) && slot.result === result)) return [];
    const isVirtual = specifiers.includes("virtual") || inheritedSlot(cx, owner, overrides) !== undefined;
    return isVirtual ? [{ kind: "function", owner, id, signature, result, entity }] : [];
  });
}

/** They start with those of the primary base. */
export function slotsOf(cx: Context, owner: ClassType): Slot[] {
  const body = cx.body(owner);
  if (!body?.isDynamic) return [];
  if (body.slots) return body.slots;
  const primary = primaryBase(cx, owner);
  const slots: Slot[] = (body.slots = primary ? [...slotsOf(cx, primary)] : [{ kind: "identity", owner }]);
  for (const base of body.bases.slice(body.plainBases)) slots.push({ kind: "base", owner, base });
  const { functions } = membersOf(body.declaration);
  const hasVirtualDestructor = functions.some(({ result, specifiers }) => !result && specifiers.includes("virtual"));
  if (hasVirtualDestructor && !inheritedSlot(cx, owner, isDestructorSlot)) slots.push({ kind: "destructor", owner });
  for (const id of new Set(functions.filter(({ result }) => result).map(functionKey))) slots.push(...functionSlots(cx, owner, id));
  return slots;
}

/** The slot through which a member function is called, if it is virtual. */
export function slotFor(cx: Context, entity: FunctionEntity): Slot | undefined {
  const { owner, declaration } = entity;
  const id = functionKey(declaration);
  if (!owner || !isDynamic(cx, owner) || !findSlot(cx, owner, (slot) => slot.kind === "function" && slot.id === id)) return undefined;
  const [signature, result] = [signatureOf(cx, entity), covariantResult(cx, entity)];
  return findSlot(
    cx,
    owner,
    (slot) => slot.kind === "function" && slot.id === id && slot.signature === signature && slot.result === result,
  );
}
