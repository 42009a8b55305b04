// Functions that nobody wrote: those in a virtual table, from a function pointer to a lambda, or from an object to its member.
import { NOWHERE, type Span } from "../../base/span";
import type { Expression, Routine, Variable } from "../../ir/code";
import * as fold from "../../ir/fold";
import * as ir from "../../ir/types";
import { type Context, emit, inFrame, instantiating, newFrame } from "../core/context";
import { describeFunction } from "../core/describe";
import type { CppType, FieldEntity, FieldInfo, FunctionInstance, Slot, CppValue } from "../core/model";
import { dataMemberPointer, pointerTo } from "../core/types";
import { layOut, lower } from "../objects/layout";
import { slotFor } from "../objects/slots";
import { dispatch, lvalue, newVariable, prvalue, valueOfType, voidValue } from "../objects/values";
import { definitionOf, isStatic, resultOf } from "../templates/definitions";

type Forward = (callee: Routine, passed: Expression[], result: CppType) => CppValue;

const thunks = new WeakMap<Routine, Expression>();

function read(variable: Variable): Expression {
  return fold.load(fold.variablePlace(variable, NOWHERE));
}

/** `write` emits the body, and gives the result. With `call` it can pass arguments on as they are. */
export function generatedFunction(
  cx: Context,
  name: string,
  types: CppType[],
  resultType: CppType,
  write: (parameters: Expression[], call: Forward) => Expression | undefined,
): Expression {
  const parameters = types.map((type) => newVariable("", lower(cx, type), "parameter", NOWHERE, type.kind === "reference"));
  const call: Forward = (callee, passed, type) => {
    const result = type.kind === "void" ? undefined : newVariable("", lower(cx, type), "temporary", NOWHERE, type.kind === "reference");
    emit(cx, { kind: "call", callee, arguments: passed, result, span: NOWHERE });
    return result ? valueOfType(type, read(result), NOWHERE) : voidValue(NOWHERE);
  };
  const frame = newFrame("code");
  instantiating(cx, () => inFrame(cx, frame, () => emit(cx, { kind: "return", value: write(parameters.map(read), call), span: NOWHERE })));
  const routine: Routine = {
    name,
    parameters,
    result: lower(cx, resultType),
    attributes: [],
    library: true,
    span: NOWHERE,
    body: frame.out,
  };
  return { kind: "function", function: routine, type: ir.FUNCTION_POINTER };
}

function returned(value: CppValue): Expression | undefined {
  return value.type.kind === "void" ? undefined : value.category === "prvalue" ? value.expression : fold.address(value.place);
}

/** The function that a lambda without captures converts to. */
export function thunkTo(cx: Context, instance: FunctionInstance, span: Span): Expression {
  const callee = definitionOf(cx, instance, span)?.routine;
  const owner = instance.entity.owner;
  if (!callee || !owner) return fold.zero(ir.FUNCTION_POINTER);
  const type = resultOf(cx, instance, span);
  const types = instance.parameters.map((parameter) => parameter.type);
  const thunk =
    thunks.get(callee) ??
    generatedFunction(cx, callee.name, types, type, (passed, call) =>
      returned(call(callee, [fold.zero(lower(cx, pointerTo(owner))), ...passed], type)),
    );
  thunks.set(callee, thunk);
  return thunk;
}

/** The address of a function without a body. A call through it has the effects of a direct one. */
export function standInFor(cx: Context, instance: FunctionInstance, span: Span): Expression {
  const { owner } = instance.entity;
  const self = owner && !isStatic(instance.entity) ? [pointerTo(owner)] : [];
  const types = [...self, ...instance.parameters.map(({ type }) => type)];
  const type = resultOf(cx, instance, span);
  if (cx.frame.mode === "unevaluated") return fold.zero(ir.FUNCTION_POINTER);
  return generatedFunction(cx, describeFunction(instance), types, type, (passed) => {
    const operands = passed.map((value, index) => valueOfType(types[index], value, span)).slice(self.length);
    const object = owner && self.length > 0 ? lvalue(owner, fold.deref(passed[0], span), span) : undefined;
    return returned(cx.invoke(instance, object, operands, span, false));
  });
}

const dispatchers = new WeakMap<Slot, Expression>();

/** `&Class::function`, if it is virtual. */
export function dispatcherOf(cx: Context, instance: FunctionInstance, span: Span): Expression | undefined {
  const { owner, declaration } = instance.entity;
  const slot = instance.arguments.length === 0 && declaration.result ? slotFor(cx, instance.entity) : undefined;
  if (!owner || !slot) return undefined;
  const type = resultOf(cx, instance, span);
  const types = [pointerTo(owner), ...instance.parameters.map((parameter) => parameter.type)];
  const dispatcher =
    (slot.owner === owner ? dispatchers.get(slot) : undefined) ??
    generatedFunction(cx, describeFunction(instance), types, type, ([pointer, ...passed]) => {
      const { target, self } = dispatch(cx, lvalue(owner, fold.deref(pointer, NOWHERE), NOWHERE), slot);
      const result = type.kind === "void" ? undefined : newVariable("", lower(cx, type), "temporary", NOWHERE);
      emit(cx, { kind: "callIndirect", target, arguments: [self, ...passed], result, span: NOWHERE });
      return result && read(result);
    });
  if (slot.owner === owner) dispatchers.set(slot, dispatcher);
  return dispatcher;
}

const accessors = new WeakMap<FieldInfo, Routine>();

/** `&Class::member`, for a data member. */
export function memberAccessor(cx: Context, { owner, name }: FieldEntity, span: Span): CppValue | undefined {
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
