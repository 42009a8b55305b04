// Initialises the bases, members and virtual slots of an object.
import type { Span } from "../../base/span";
import type { Expression, Place } from "../../ir/code";
import * as fold from "../../ir/fold";
import { thunkTo } from "../calls/thunks";
import type { Context } from "../core/context";
import type { ClassType, FieldInfo, Value } from "../core/model";
import { addEntity, lastId, newScope } from "../core/scope";
import { pointerTo } from "../core/types";
import { membersOf } from "../names/members";
import { instanceWith, isTemplate } from "../templates/functions";
import { constructInto, type Initialization, initializationOf } from "./initialization";
import { layOut, slotName, slotOwner } from "./layout";
import { needsDefaultInitializing, specialMembers } from "./properties";
import { asBase, lvalue, placeOf, prvalue, store, valueOfType } from "./values";

export function defaultMemberInitialization(
  cx: Context,
  type: ClassType,
  field: FieldInfo,
  object: Place | Expression[],
): Initialization | undefined {
  const { declaration } = field;
  const body = cx.body(type);
  if (!declaration?.initializer || !body) return undefined;
  const scope = newScope("block", body.scope);
  const name = (id: string, value: Value): void =>
    addEntity(scope, id, { kind: "local", name: id, value, declaredType: value.type, frame: cx.frame });
  // An aggregate does not exist until all its elements do, so the earlier ones stand in for its members.
  if (Array.isArray(object))
    object.forEach((element, index) =>
      name(layOut(cx, type).fields[index].name, valueOfType(layOut(cx, type).fields[index].type, element, declaration.span)),
    );
  else name("this", prvalue(pointerTo(type), fold.address(object), declaration.span));
  return initializationOf(cx, declaration.initializer, scope, declaration.span);
}

function fillVirtualSlots(cx: Context, type: ClassType, place: Place, span: Span): void {
  const ids = new Set(
    membersOf(cx.body(type)?.declaration)
      .functions.filter(({ result }) => result)
      .map(({ name }) => lastId(name)),
  );
  const hasSlots = (at: ClassType): boolean =>
    layOut(cx, at).fields.some((field) => field.role === "virtual" || (field.role === "base" && hasSlots(field.type as ClassType)));
  if (!hasSlots(type)) return;
  for (const entity of [...ids].flatMap((id) => specialMembers(cx, type, id))) {
    const name = slotName(entity.declaration);
    const holder = entity.owner === type && !isTemplate(entity) ? slotOwner(cx, type, name) : undefined;
    const instance = holder && instanceWith(cx, entity, []);
    if (!holder || !instance) continue;
    const index = layOut(cx, holder).fields.findIndex((field) => field.name === name);
    store(
      cx,
      fold.field(placeOf(cx, asBase(cx, lvalue(type, place, span), holder)), index, span),
      thunkTo(cx, instance, holder, span),
      span,
    );
  }
}

/** Initialises the bases and members of an object in order. `given` may initialise a field itself, and then says so. */
export function initializeMembers(
  cx: Context,
  type: ClassType,
  place: Place,
  span: Span,
  given?: (field: FieldInfo, place: Place) => boolean,
): void {
  layOut(cx, type).fields.forEach((field, index) => {
    const part = fold.field(place, index, span);
    if (field.role === "virtual" || given?.(field, part)) return;
    const initialization = defaultMemberInitialization(cx, type, field, place);
    if (initialization) constructInto(cx, field.type, part, initialization);
    else if (needsDefaultInitializing(cx, field.type)) constructInto(cx, field.type, part, { operands: [], style: "direct", span });
  });
  fillVirtualSlots(cx, type, place, span);
}
