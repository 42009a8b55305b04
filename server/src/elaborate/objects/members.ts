// Initialises the bases, members and virtual tables of an object.
import { inLibrary, type Span } from "../../base/span";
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
import { whileBuilding } from "./unfinished";
import { lvalue, prvalue, valueOfType } from "./values";
import { lookupMember } from "../names/lookup";
import { resolveCall } from "../calls/overloads";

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

/** A class of the prelude that has no virtual functions of its own learns through `__attach` which class overrides them. */
function attachToBase(cx: Context, type: ClassType, place: Place, span: Span): void {
  if (inLibrary(type.span) || !cx.body(type)?.bases.length) return;
  const functions = lookupMember(cx, type, "__attach").filter((entity) => entity.kind === "function");
  const operands = [lvalue(type, place, span)];
  const chosen = resolveCall(cx, functions, { operands });
  if (chosen) cx.invoke(chosen.instance, undefined, operands, span);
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
  attachToBase(cx, type, place, span);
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
  whileBuilding(cx, (finished) =>
    constructParts(cx, type, place, span, (index, part) => {
      if (isUnion || !given?.(fields[index], part)) byDefault(fields[index], part);
      if (built) built(fields[index], part);
      else if (!isUnion) finished({ place: part, type: fields[index].type });
    }),
  );
}
