// Functions that only pass a call on: from a virtual slot to its overrider, or from a function pointer to a lambda.
import { NOWHERE, type Span } from "../../base/span";
import type { Expression, Routine, Variable } from "../../ir/code";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import type { Context } from "../core/context";
import type { ClassType, FunctionInstance } from "../core/model";
import { pointerTo } from "../core/types";
import { lower } from "../objects/layout";
import { enclosingPlace, newVariable } from "../objects/values";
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
