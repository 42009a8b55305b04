// Functions that nobody wrote: from a virtual slot to its overrider, a function pointer to a lambda, or an object to its member.
import { NOWHERE, type Span } from "../../base/span";
import type { Expression, Routine, Variable } from "../../ir/code";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import type { Context } from "../core/context";
import type { ClassType, FieldEntity, FieldInfo, FunctionInstance, Value } from "../core/model";
import { dataMemberPointer, pointerTo } from "../core/types";
import { layOut, lower } from "../objects/layout";
import { enclosingPlace, newVariable, prvalue } from "../objects/values";
import { definitionOf, resultOf } from "../templates/definitions";

const thunks = new WeakMap<Routine, Routine>();

function read(variable: Variable): Expression {
  return fold.load(fold.variablePlace(variable, NOWHERE));
}

/** `slotOwner` is the class that `this` arrives as; without one, the callee needs no object. */
export function thunkTo(cx: Context, instance: FunctionInstance, slotOwner: ClassType | undefined, span: Span): Expression {
  const callee = definitionOf(cx, instance, span)?.routine;
  const owner = instance.entity.owner;
  if (!callee || !owner) return fold.zero(ir.FUNCTION_POINTER);
  if (slotOwner === owner) return { kind: "function", function: callee, type: ir.FUNCTION_POINTER };
  let thunk = thunks.get(callee);
  if (!thunk) {
    const self = slotOwner && newVariable("this", lower(cx, pointerTo(slotOwner)), "parameter", NOWHERE, true);
    const parameters = instance.parameters.map(({ type }) =>
      newVariable("", lower(cx, type), "parameter", NOWHERE, type.kind === "reference"),
    );
    const object =
      self && slotOwner
        ? fold.address(enclosingPlace(cx, fold.deref(read(self), NOWHERE), slotOwner, owner))
        : fold.zero(lower(cx, pointerTo(owner)));
    const type = lower(cx, resultOf(cx, instance, span));
    const result = type === ir.VOID ? undefined : newVariable("", type, "temporary", NOWHERE);
    thunk = {
      name: callee.name,
      parameters: self ? [self, ...parameters] : parameters,
      result: type,
      attributes: [],
      library: true,
      span: NOWHERE,
      body: [
        { kind: "call", callee, arguments: [object, ...parameters.map(read)], result, span: NOWHERE },
        { kind: "return", value: result && read(result), span: NOWHERE },
      ],
    };
    thunks.set(callee, thunk);
  }
  return { kind: "function", function: thunk, type: ir.FUNCTION_POINTER };
}

const accessors = new WeakMap<FieldInfo, Routine>();

/** `&Class::member`, for a data member. */
export function memberAccessor(cx: Context, { owner, name }: FieldEntity, span: Span): Value | undefined {
  const { fields } = layOut(cx, owner);
  const index = fields.findIndex((field) => field.name === name);
  if (index < 0) return undefined;
  let accessor = accessors.get(fields[index]);
  if (!accessor) {
    const self = newVariable("this", lower(cx, pointerTo(owner)), "parameter", NOWHERE, true);
    const value = fold.address(fold.field(fold.deref(read(self), NOWHERE), index, NOWHERE));
    accessor = {
      name,
      parameters: [self],
      result: value.type,
      attributes: [],
      library: true,
      span: NOWHERE,
      body: [{ kind: "return", value, span: NOWHERE }],
    };
    accessors.set(fields[index], accessor);
  }
  return prvalue(
    dataMemberPointer(cx, owner, fields[index].type),
    { kind: "function", function: accessor, type: ir.FUNCTION_POINTER },
    span,
  );
}
