// Initialises the bases, members and virtual slots of an object.
import type { Span } from "../../base/span";
import type { Expression, Place } from "../../ir/code";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import { functionValue } from "../calls/conversions";
import { thunkTo } from "../calls/thunks";
import type { Context } from "../core/context";
import type { ClassType, FieldInfo, Value } from "../core/model";
import { addEntity, lastId, newScope } from "../core/scope";
import { pointerTo } from "../core/types";
import { ownFunctions } from "../names/lookup";
import { membersOf } from "../names/members";
import { instanceWith, isTemplate } from "../templates/functions";
import { constructInto, type Initialization, initializationOf } from "./initialization";
import { DESTRUCTOR_SLOT, hasSlots, layOut, slotName } from "./layout";
import { needsDefaultInitializing, needsDestroying, specialMembers } from "./properties";
import { contents, lvalue, prvalue, slotOf, store, valueOfType } from "./values";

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

/** The function that destroys a `type` through its base; null if that takes nothing. */
function destroyerOf(cx: Context, type: ClassType, base: ClassType, span: Span): Expression {
  const [entity] = needsDestroying(cx, type) ? ownFunctions(cx, cx.global, "__destroy_derived") : [];
  const instance = entity && instanceWith(cx, entity, [type, base]);
  return instance ? contents(cx, functionValue(cx, instance, span)) : fold.zero(ir.FUNCTION_POINTER);
}

function fillVirtualSlots(cx: Context, type: ClassType, place: Place, span: Span): void {
  if (!hasSlots(cx, type)) return;
  const object = lvalue(type, place, span);
  const ids = new Set(
    membersOf(cx.body(type)?.declaration)
      .functions.filter(({ result }) => result)
      .map(({ name }) => lastId(name)),
  );
  for (const entity of [...ids].flatMap((id) => specialMembers(cx, type, id))) {
    const found = entity.owner === type && !isTemplate(entity) && slotOf(cx, object, type, slotName(cx, entity.declaration, entity.scope));
    const instance = found && instanceWith(cx, entity, []);
    if (found && instance) store(cx, found.slot, thunkTo(cx, instance, found.holder, span), span);
  }
  const destructor = slotOf(cx, object, type, DESTRUCTOR_SLOT);
  if (destructor) store(cx, destructor.slot, destroyerOf(cx, type, destructor.holder, span), span);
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
