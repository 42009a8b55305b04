// Kernels and tasks, each defined once however often it is launched.
import { inLibrary, type Span } from "../../base/span";
import type { Expression, Routine } from "../../ir/code";
import * as fold from "../../ir/fold";
import type { KernelDefinition } from "../../ir/program";
import * as ir from "../../ir/types";
import { passArguments, withResult } from "../calls/invoke";
import { emit, skipDesign, userSpan, type Context } from "../core/context";
import { namedFunction } from "../core/describe";
import type { Argument, ClassType, FunctionInstance, Operand, CppValue } from "../core/model";
import { classOf, flatten, hasNamelessUnknown, identityOf, isType, keyOfInstance, numberIn, VOID } from "../core/types";
import { lookupMember } from "../names/lookup";
import { contents, newVariable, unknownValue } from "../objects/values";
import { definitionOf, resultOf } from "../templates/definitions";
import { propertiesIn } from "./properties";
import { shortNames, uniqueName } from "./short-names";

const namingTypes = new WeakMap<KernelDefinition, Argument>();
const lambdas = new WeakMap<KernelDefinition, ClassType>();
/** As they were before they were made unique. */
const plainNames = new WeakMap<KernelDefinition, string>();

const launched = new WeakMap<KernelDefinition, { name: Argument; functor: Argument }>();

/** The kernel's name, which is `void` if it has none, and the type of its lambda or functor. A task has neither. */
export function launchTypes(kernel: KernelDefinition): { name: Argument; functor: Argument } | undefined {
  return launched.get(kernel);
}

function lambdaName(type: ClassType): string {
  const holder = namedFunction(type.closure?.frame.definition);
  return holder ? `lambda in ${holder}` : "lambda";
}

export function kernelFor(
  cx: Context,
  kind: KernelDefinition["kind"],
  [name, functor, ...propertyLists]: Argument[],
  entry: Routine,
  callSpan: Span,
): KernelDefinition {
  const type = isType(functor) ? classOf(functor) : undefined;
  const key = `${name.id} ${functor.id}`;
  let kernel = cx.kernels.get(key);
  if (kernel) return kernel;
  const span = userSpan(cx, callSpan);
  const [operator] = type ? lookupMember(cx, type, "operator()") : [];
  const body = type?.closure ? type.span : operator?.kind === "function" ? operator.declaration.span : span;
  const isNamed = name.kind !== "void" && !hasNamelessUnknown(name);
  cx.kernels.set(key, (kernel = { name: "", kind, entry, span, bodySpan: inLibrary(body) ? span : body }));
  const pipelined = propertyLists.flatMap(propertiesIn).find((property) => property.name === "pipelined");
  if (pipelined) kernel.pipelinedInterval = typeof pipelined.value === "number" ? pipelined.value : -1;
  launched.set(kernel, { name, functor });
  if (isNamed || !type?.closure) namingTypes.set(kernel, isNamed ? name : functor);
  else lambdas.set(kernel, type);
  return kernel;
}

/** Names are settled last, since each must differ from the rest. */
export function nameKernels(kernels: KernelDefinition[]): void {
  for (const kernel of kernels) {
    const lambda = lambdas.get(kernel);
    plainNames.set(kernel, (kernel.name = lambda ? lambdaName(lambda) : (plainNames.get(kernel) ?? kernel.name)));
  }
  const typed = kernels.filter((kernel) => namingTypes.has(kernel));
  shortNames(typed.flatMap((kernel) => namingTypes.get(kernel) ?? [])).forEach((name, index) => (typed[index].name = name));
  const taken = new Map([["host", 1]]);
  for (const kernel of kernels) kernel.name = uniqueName(kernel.name, taken);
}

function taskFunction(cx: Context, type: ClassType, span: Span): { instance: FunctionInstance; routine: Routine } | undefined {
  const [first] = type.arguments;
  const instance = first.kind === "value" ? first.function : undefined;
  const routine = instance && definitionOf(cx, instance, span)?.routine;
  if (instance && routine) return { instance, routine };
  skipDesign(
    cx,
    "unsupported",
    "The function of this task_sequence has no definition that PipeLens can find, so the task is left out.",
    span,
  );
  return undefined;
}

export function createTask(cx: Context, type: ClassType, span: Span): Expression {
  const task = cx.frame.mode === "code" ? taskFunction(cx, type, span) : undefined;
  if (!task) return fold.zero(ir.INT);
  const key = `task ${type.id} ${identityOf(span)} ${cx.frame.definition && keyOfInstance(cx.frame.definition.instance)}`;
  const options = flatten(type.arguments).slice(1);
  const capacity = (name: string, position: number): number | undefined => {
    const value = options.flatMap(propertiesIn).find((property) => property.name === name)?.value;
    return typeof value === "number" ? value : numberIn(options[position]);
  };
  const kernel = cx.kernels.get(key) ?? {
    name: task.routine.name,
    kind: "task",
    entry: task.routine,
    span,
    bodySpan: task.instance.definition?.instance.entity.declaration.span ?? span,
    invocationCapacity: capacity("invocation_capacity", 0),
    responseCapacity: capacity("response_capacity", 1),
  };
  cx.kernels.set(key, kernel);
  const result = newVariable("", ir.INT, "temporary", span);
  emit(cx, { kind: "taskCreate", kernel, result, span });
  return fold.load(fold.variablePlace(result, span));
}

export function taskCall(
  cx: Context,
  type: ClassType,
  operation: "async" | "get" | "finish",
  object: CppValue,
  operands: Operand[],
  span: Span,
): CppValue {
  const task = taskFunction(cx, type, span);
  if (!task) return unknownValue(cx, "a task", span);
  const handle = contents(cx, object);
  const passed = operation === "async" ? passArguments(cx, task.instance, operands, span) : [];
  const resultType = operation === "get" ? resultOf(cx, task.instance, span) : VOID;
  return withResult(cx, resultType, span, (result) =>
    emit(cx, { kind: "task", operation, handle, callee: task.routine, arguments: passed, result, span }),
  );
}
