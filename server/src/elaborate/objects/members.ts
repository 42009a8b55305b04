// Initialises the bases, members and virtual tables of an object.
import type { Span } from "../../base/span";
import type { Expression, Place } from "../../ir/code";
import * as fold from "../../ir/fold";
import type { Context } from "../core/context";
import type { ClassType, FieldInfo, CppValue } from "../core/model";
import { addEntity, newScope } from "../core/scope";
import { pointerTo } from "../core/types";
import { hasVirtualBases } from "./classes";
import { constructInto, type Initialization, initializationOf } from "./initialization";
import { layOut } from "./layout";
import { needsDefaultInitializing } from "./properties";
import { constructionOrder, fieldOfPart, partAt } from "./subobjects";
import { installTables } from "./tables";
import { prvalue, valueOfType } from "./values";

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
  const name = (id: string, value: CppValue): void =>
    addEntity(scope, id, { kind: "local", name: id, value, declaredType: value.type, frame: cx.frame });
  // An aggregate does not exist until all its elements do, so the earlier ones stand in for its members.
  if (Array.isArray(object))
    object.forEach((element, index) =>
      name(layOut(cx, type).fields[index].name, valueOfType(layOut(cx, type).fields[index].type, element, declaration.span)),
    );
  else name("this", prvalue(pointerTo(type), fold.address(object), declaration.span));
  return initializationOf(cx, declaration.initializer, scope, declaration.span);
}

/** Visits the bases and members of an object in the order of construction, and gives it its class between the two. */
export function constructParts(cx: Context, type: ClassType, place: Place, span: Span, build: (index: number, place: Place) => void): void {
  const part = partAt(place, type);
  const { fields } = layOut(cx, type);
  const order = constructionOrder(cx, part);
  const buildAll = (members: boolean): void => {
    for (const index of order)
      if ((fields[index].role === "member") === members) build(index, fieldOfPart(cx, fold.withSpan(place, span), part, index));
  };
  // The initialiser of a base may already name a virtual base.
  if (hasVirtualBases(cx, type)) installTables(cx, part, place, span);
  buildAll(false);
  installTables(cx, part, place, span);
  buildAll(true);
}

/** `given` may initialise a field itself, and then says so. `built` hears of each field once it is done. */
export function initializeMembers(
  cx: Context,
  type: ClassType,
  place: Place,
  span: Span,
  given?: (field: FieldInfo, place: Place) => boolean,
  built?: (field: FieldInfo, place: Place) => void,
): void {
  const isUnion = Boolean(cx.body(type)?.declaration?.union);
  const { fields } = layOut(cx, type);
  const byDefault = (field: FieldInfo, part: Place): void => {
    const initialization = defaultMemberInitialization(cx, type, field, place);
    if (initialization) constructInto(cx, field.type, part, initialization);
    else if (!isUnion && needsDefaultInitializing(cx, field.type))
      constructInto(cx, field.type, part, { operands: [], style: "direct", span });
  };
  if (isUnion && fields.some((field, index) => given?.(field, fold.field(place, index, span)))) return;
  constructParts(cx, type, place, span, (index, part) => {
    if (isUnion || !given?.(fields[index], part)) byDefault(fields[index], part);
    built?.(fields[index], part);
  });
}
