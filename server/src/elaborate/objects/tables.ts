// Virtual tables: constant arrays of functions, which an object points at while it has a given class.
import { NOWHERE, type Span } from "../../base/span";
import type { Expression, Place, Statement, Variable } from "../../ir/code";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import { convert } from "../calls/conversions";
import { generatedFunction } from "../calls/thunks";
import { type Context, emit } from "../core/context";
import { describe } from "../core/describe";
import { Memo, memoAt } from "../core/memo";
import type { ClassType, FunctionEntity, Slot, Subobject } from "../core/model";
import { constOf, pointerTo, VOID } from "../core/types";
import { ownFunctions } from "../names/lookup";
import { definitionOf, resultOf } from "../templates/definitions";
import { instanceWith } from "../templates/functions";
import { isDynamic, primaryBase } from "./classes";
import { signatureOf, slotsOf } from "./slots";
import {
  contains,
  containsPublicly,
  directBasesOf,
  keyOfPart,
  markAsPart,
  placeOfPart,
  subobjectsOf,
  virtualBaseIn,
  wholeObject,
} from "./subobjects";
import { identityOfType, libraryType } from "./type-identity";
import { contents, lvalue, newVariable, store, tablePointerOf, valueOfType } from "./values";

/** A slot in the table of `self`, for as long as the object's class is that of `current`. */
interface Entry {
  current: Subobject;
  self: Subobject;
  span: Span;
}

const tables = new WeakMap<ClassType, Map<string, Memo<Variable>>>();

function reaching(cx: Context, pointer: Expression, from: Subobject, to: Subobject): Place {
  return placeOfPart(cx, fold.deref(pointer, NOWHERE), from, to);
}

function finalOverrider(
  cx: Context,
  { current, self }: Entry,
  slot: Extract<Slot, { kind: "function" }>,
): { part: Subobject; entity: FunctionEntity } {
  let best = { part: self, entity: slot.entity };
  for (const part of subobjectsOf(cx, current)) {
    const scope = contains(cx, part, best.part) ? cx.body(part.type)?.scope : undefined;
    const entity = (scope ? ownFunctions(cx, scope, slot.id) : []).find(
      (each) => each.owner === part.type && each.declaration.templates.length === 0 && signatureOf(cx, each) === slot.signature,
    );
    if (entity) best = { part, entity };
  }
  return best;
}

export function isAbstract(cx: Context, type: ClassType): boolean {
  const current = wholeObject(type);
  const isPure = (self: Subobject, slot: Slot): boolean =>
    slot.kind === "function" &&
    slot.owner === self.type &&
    finalOverrider(cx, { current, self, span: NOWHERE }, slot).entity.declaration.specifiers.includes("pure");
  return isDynamic(cx, type) && subobjectsOf(cx, current).some((self) => slotsOf(cx, self.type).some((slot) => isPure(self, slot)));
}

function overridingFunction(cx: Context, entry: Entry, slot: Extract<Slot, { kind: "function" }>): Expression {
  const { self, span } = entry;
  const { part, entity } = finalOverrider(cx, entry, slot);
  const instance = entity.declaration.specifiers.includes("pure") ? undefined : instanceWith(cx, entity, []);
  if (!instance) return fold.zero(ir.FUNCTION_POINTER);
  const callee = definitionOf(cx, instance, span)?.routine;
  if (callee && part.type === self.type) return { kind: "function", function: callee, type: ir.FUNCTION_POINTER };
  const own = resultOf(cx, instance, span);
  const types = instance.parameters.map(({ type }) => type);
  const name = `${describe(part.type)}::${slot.id}`;
  return generatedFunction(cx, name, [pointerTo(self.type), ...types], slot.result ?? own, ([pointer, ...passed], call) => {
    const object = reaching(cx, pointer, self, part);
    const operands = callee ? [] : passed.map((value, index) => valueOfType(types[index], value, span));
    const result = callee
      ? call(callee, [fold.address(object), ...passed], own)
      : cx.invoke(instance, lvalue(part.type, object, span), operands, span, false);
    if (result.category !== "prvalue" || slot.result) return convert(cx, result, slot.result ?? own);
    return own === VOID ? undefined : contents(cx, result);
  });
}

/** Given a `type_info` it finds that class in the object, given `void`'s the whole object, and given none the object's own `type_info`. */
function identityFunction(cx: Context, { current, self }: Entry): Expression {
  const parameters = [pointerTo(self.type), pointerTo(constOf(cx, libraryType(cx, "type_info")))];
  return generatedFunction(cx, "dynamic_cast", parameters, pointerTo(VOID), ([pointer, wanted]) => {
    const answer = (asked: Expression, value: Expression): void => {
      const then: Statement[] = [{ kind: "return", value: fold.convert(value, ir.pointerTo(ir.VOID)), span: NOWHERE }];
      emit(cx, { kind: "if", condition: fold.compare("==", wanted, asked), then, else: [], span: NOWHERE });
    };
    answer(fold.zero(wanted.type), identityOfType(cx, current.type));
    answer(identityOfType(cx, VOID), fold.address(reaching(cx, pointer, self, current)));
    const parts = subobjectsOf(cx, current);
    for (const type of new Set(parts.map((part) => part.type))) {
      const all = parts.filter((part) => part.type === type);
      const around = all.filter((part) => contains(cx, part, self));
      const isDowncast = around.length === 1 && containsPublicly(cx, around[0], self);
      const isCrossCast = all.length === 1 && containsPublicly(cx, current, self) && containsPublicly(cx, current, all[0]);
      if (isDowncast || isCrossCast)
        answer(identityOfType(cx, type), fold.address(reaching(cx, pointer, self, (isDowncast ? around : all)[0])));
    }
    return fold.zero(ir.pointerTo(ir.VOID));
  });
}

function functionIn(cx: Context, slot: Slot, entry: Entry): Expression {
  const { current, self, span } = entry;
  switch (slot.kind) {
    case "identity":
      return identityFunction(cx, entry);
    case "function":
      return overridingFunction(cx, entry, slot);
    case "base":
      return generatedFunction(cx, describe(slot.base), [pointerTo(self.type)], pointerTo(slot.base), ([pointer]) =>
        fold.address(reaching(cx, pointer, self, virtualBaseIn(cx, self.whole, slot.base))),
      );
    case "destructor":
      return generatedFunction(cx, `~${describe(current.type)}`, [pointerTo(self.type)], VOID, ([pointer]) => {
        cx.destroy(current.type, markAsPart(cx, reaching(cx, pointer, self, current), current), span);
        return undefined;
      });
  }
}

function primaryPart(cx: Context, part: Subobject): Subobject | undefined {
  return directBasesOf(cx, part).find(({ type }) => type === primaryBase(cx, part.type));
}

function tableOf(cx: Context, current: Subobject, holder: Subobject, span: Span): Variable {
  const known = tables.get(current.whole) ?? new Map<string, Memo<Variable>>();
  tables.set(current.whole, known);
  const memo = memoAt(known, `${keyOfPart(current)} ${keyOfPart(holder)}`);
  return memo.use(cx, () => {
    const slots = slotsOf(cx, holder.type);
    const variable = memo.set(newVariable("(virtual table)", ir.arrayOf(ir.FUNCTION_POINTER, slots.length), "global", NOWHERE));
    const sharing = new Map<ClassType, Subobject>();
    for (let part: Subobject | undefined = holder; part; part = primaryPart(cx, part)) sharing.set(part.type, part);
    const elements = slots.map((slot) => functionIn(cx, slot, { current, self: sharing.get(slot.owner) ?? holder, span }));
    variable.initial = { kind: "aggregate", elements, type: variable.type };
    variable.constant = true;
    return variable;
  });
}

/** Gives the object at `place` the class of `current`, as its constructor or destructor does. */
export function installTables(cx: Context, current: Subobject, place: Place, span: Span): void {
  if (!isDynamic(cx, current.type) || cx.frame.mode === "unevaluated") return;
  const parts = subobjectsOf(cx, current).filter(({ type }) => isDynamic(cx, type));
  const sharers = new Set(parts.flatMap((part) => primaryPart(cx, part) ?? []).map(keyOfPart));
  for (const holder of parts.filter((part) => !sharers.has(keyOfPart(part)))) {
    const first = fold.element(fold.variablePlace(tableOf(cx, current, holder, span), span), fold.zero(ir.INT), span);
    store(cx, tablePointerOf(cx, holder.type, placeOfPart(cx, place, current, holder)), fold.address(first), span);
  }
}
