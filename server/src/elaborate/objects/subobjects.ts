// The bases within an object whose own class is known. Where a virtual base lies depends on that class.
import type { Place } from "../../ir/code";
import * as fold from "../../ir/fold";
import type { Context } from "../core/context";
import type { ClassType, FieldInfo, Subobject } from "../core/model";
import { hasVirtualBases } from "./classes";
import { layOut, lower } from "./layout";

/** The places that are being constructed or destroyed as a base, of a class with virtual bases. */
const parts = new WeakMap<Place, Subobject>();

export function wholeObject(type: ClassType): Subobject {
  return { whole: type, type, path: [] };
}

export function isBaseField({ role }: FieldInfo): boolean {
  return role === "base" || role === "virtualBase";
}

export function keyOfPart({ whole, path }: Subobject): string {
  return `${whole.id}:${path.join(".")}`;
}

export function markAsPart(cx: Context, place: Place, part: Subobject): Place {
  if (hasVirtualBases(cx, part.type)) parts.set(place, part);
  return place;
}

/** Without virtual bases, a base is built and destroyed just as a whole object is. */
export function partAt(place: Place, type: ClassType): Subobject {
  return parts.get(place) ?? wholeObject(type);
}

/** The base in a field of the part, or of the whole if it is a virtual one. */
export function baseInField({ whole, path }: Subobject, index: number, type: ClassType): Subobject {
  return { whole, type, path: [...path, index] };
}

export function virtualBaseIn(cx: Context, whole: ClassType, type: ClassType): Subobject {
  return { whole, type, path: [layOut(cx, whole).fields.findIndex((field) => field.role === "virtualBase" && field.type === type)] };
}

export function directBasesOf(cx: Context, part: Subobject): Subobject[] {
  const { bases = [], plainBases = 0 } = cx.body(part.type) ?? {};
  return bases.map((base, index) => (index < plainBases ? baseInField(part, index, base) : virtualBaseIn(cx, part.whole, base)));
}

/** The part itself and then its bases at any depth, each once. */
export function subobjectsOf(cx: Context, part: Subobject): Subobject[] {
  const found = new Map([[keyOfPart(part), part]]);
  for (const each of found.values()) for (const base of directBasesOf(cx, each)) found.set(keyOfPart(base), base);
  return [...found.values()];
}

export function contains(cx: Context, outer: Subobject, inner: Subobject): boolean {
  return subobjectsOf(cx, outer).some((each) => keyOfPart(each) === keyOfPart(inner));
}

export function containsPublicly(cx: Context, outer: Subobject, inner: Subobject): boolean {
  const hidden = cx.body(outer.type)?.hiddenBases ?? [];
  return (
    keyOfPart(outer) === keyOfPart(inner) ||
    directBasesOf(cx, outer).some((base) => !hidden.includes(base.type) && containsPublicly(cx, base, inner))
  );
}

/** The place of `to`, in the object of which `from` is at `place`. */
export function placeOfPart(cx: Context, place: Place, from: Subobject, to: Subobject): Place {
  let shared = 0;
  while (shared < from.path.length && from.path[shared] === to.path[shared]) shared++;
  const records = [lower(cx, from.whole)];
  for (const index of from.path) {
    const record = records[records.length - 1];
    records.push(record.kind === "record" ? record.fields[index].type : record);
  }
  let at = place;
  for (let depth = from.path.length - 1; depth >= shared; depth--) {
    const [type, index] = [records[depth], from.path[depth]];
    if (at.kind === "field" && at.base.type === type) at = at.base;
    else if (type.kind === "record") at = { kind: "enclosing", type, base: at, index, span: place.span };
  }
  return to.path.slice(shared).reduce((outer, index) => fold.field(outer, index, place.span), at);
}

/** The fields of a class by index, in the order of construction. Only a whole object has its virtual bases among them. */
export function constructionOrder(cx: Context, { type, path }: Subobject): number[] {
  const { fields } = layOut(cx, type);
  const own = [...fields.keys()].filter((index) => fields[index].role !== "virtualBase" && fields[index].role !== "table");
  const shared = path.length === 0 ? (cx.body(type)?.virtualBases ?? []) : [];
  return [...shared.map((base) => virtualBaseIn(cx, type, base).path[0]), ...own];
}

/** The place of a field, which if it is a base knows the object that it is a part of. */
export function fieldOfPart(cx: Context, place: Place, part: Subobject, index: number): Place {
  const info = layOut(cx, part.type).fields[index];
  const { type } = info;
  const field = fold.field(place, index, place.span);
  return isBaseField(info) && type.kind === "class" ? markAsPart(cx, field, baseInField(part, index, type)) : field;
}
