// Instantiates the signature of a function, deducing its template arguments from a call.
import { flatMapped } from "../../base/collections";
import type * as ast from "../../syntax/ast";
import { attempt, type Context, countInstance, Failure, inFrame, instantiatingAt, newFrame } from "../core/context";
import { memoAt } from "../core/memo";
import type { Argument, CppType, FunctionEntity, FunctionInstance, Local, Operand, Scope, CppValue } from "../core/model";
import { newScope, simpleName } from "../core/scope";
import {
  arrayOf,
  AUTO,
  CHAR,
  constOf,
  functionType,
  integerArgument,
  isConst,
  isVolatile,
  keyOf,
  numberIn,
  OPAQUE,
  placeholderFor,
  pointerTo,
  selfType,
  SIZE,
  UNKNOWN,
  unqualified,
  unreferenced,
  VOID,
  withoutConst,
} from "../core/types";
import { parameterTypes } from "../names/type-nodes";
import { lower } from "../objects/layout";
import { stringIn, unknownExpression, valueOfType } from "../objects/values";
import { applyConcept, complete, distribute, placeholderScope } from "./bind";
import { type Bindings, deduce, deduceEach, deduceFromValue, deduceList, placeholdersIn } from "./deduce";
import { constraintsOf } from "./specialize";
import { inLibrary } from "../../base/span";

/** A declaration with each `auto` parameter turned into a template parameter. */
export interface Shape {
  head: ast.TemplateHead;
  parameters: ast.Parameter[];
  constraints: ast.Expression[];
  /** How many arguments a call needs at least, and takes at most. */
  fewest: number;
  most: number;
}

const shapes = new WeakMap<ast.FunctionDeclaration, Shape>();

function inventParameters(parameter: ast.Parameter, shape: Shape): ast.Parameter {
  const replace = (node: ast.TypeNode): ast.TypeNode => {
    if ("inner" in node) return { ...node, inner: replace(node.inner) };
    if (node.kind !== "auto") return node;
    const name = `(auto ${shape.head.parameters.length})`;
    shape.head.parameters.push({ kind: "type", name, pack: parameter.pack });
    const type: ast.TypeNode = { kind: "named", name: simpleName(parameter.span, name), elaborated: false };
    if (node.constraint && !parameter.pack) shape.constraints.push(applyConcept(node.constraint, type));
    return type;
  };
  return { ...parameter, type: replace(parameter.type) };
}

export function shapeOf(declaration: ast.FunctionDeclaration): Shape {
  let shape = shapes.get(declaration);
  if (shape) return shape;
  const written = declaration.templates.at(-1);
  const parameters = declaration.parameters.filter(({ type }) => type.kind !== "builtin" || type.name !== "void");
  const invented: Shape = {
    head: { parameters: [...(written?.parameters ?? [])], requires: written?.requires },
    parameters: [],
    constraints: declaration.requires ? [declaration.requires] : [],
    fewest: parameters.filter((parameter) => !parameter.defaultValue && !parameter.pack).length,
    most: declaration.variadic || parameters.some((parameter) => parameter.pack) ? Infinity : parameters.length,
  };
  invented.parameters = parameters.map((parameter) => inventParameters(parameter, invented));
  shapes.set(declaration, (shape = invented));
  return shape;
}

export function isTemplate(entity: FunctionEntity): boolean {
  return shapeOf(entity.declaration).head.parameters.length > 0;
}

/** A stand-in for a parameter, for `decltype` and `requires`. */
export function standIn(cx: Context, name: string, type: CppType, span: ast.Parameter["span"]): Local {
  const target = unreferenced(type);
  const reference: CppType = { id: 0, dependent: false, kind: "reference", target, rvalue: false };
  return {
    kind: "local",
    name,
    declaredType: type,
    value: valueOfType(reference, unknownExpression(cx, lower(cx, reference), name, span), span),
  };
}

/** Declares parameters, grouping those that come from one pack. */
export function declareParameters(
  written: ast.Parameter[],
  expanded: FunctionInstance["parameters"],
  scope: Scope,
  make: (index: number, name: string) => Local,
): void {
  const locals = expanded.map(({ declaration }, index) => make(index, declaration.name ?? ""));
  for (const parameter of written) {
    const items = locals.filter((_, index) => expanded[index].declaration === parameter);
    if (parameter.name && (parameter.pack || items.length > 0))
      scope.names.set(parameter.name, [parameter.pack ? { kind: "localPack", items } : items[0]]);
  }
}

export function expandParameters(cx: Context, written: ast.Parameter[], scope: Scope): FunctionInstance["parameters"] {
  return flatMapped(written, (declaration) =>
    parameterTypes(cx, declaration, scope).map((type) => ({ type: type as CppType, declaration })),
  );
}

function mayNameParameters(node: ast.TypeNode): boolean {
  return "inner" in node
    ? mayNameParameters(node.inner)
    : node.kind === "decltype" || (node.kind === "named" && node.name.parts.some((part) => part.arguments));
}

function substitute(cx: Context, entity: FunctionEntity, items: Argument[], scope: Scope, checkConstraints: boolean): FunctionInstance {
  const { declaration } = entity;
  const shape = shapeOf(declaration);
  const check = (conditions: ast.Expression[], where: Scope): void => {
    if (checkConstraints && !conditions.every((condition) => cx.satisfied(condition, where)))
      throw new Failure("A constraint is not satisfied.");
  };
  check(constraintsOf(cx, shape.head, scope), scope);
  const parameters = expandParameters(cx, shape.parameters, scope);
  let inner = scope;
  if (shape.constraints.length > 0 || (declaration.result && mayNameParameters(declaration.result))) {
    inner = newScope("parameters", scope);
    declareParameters(shape.parameters, parameters, inner, (index, name) => standIn(cx, name, parameters[index].type, declaration.span));
  }
  check(shape.constraints, inner);
  return {
    entity,
    arguments: items,
    scope,
    parameters,
    definition: undefined,
    result: declaration.result ? cx.type(declaration.result, inner) : VOID,
  };
}

/** `lenient` is the last resort for a function that must be the one meant: what fails becomes unknown. */
export function instanceWith(
  cx: Context,
  entity: FunctionEntity,
  given: (Argument | undefined)[],
  lenient = false,
): FunctionInstance | undefined {
  const shape = shapeOf(entity.declaration);
  const instances: NonNullable<FunctionEntity["instances"]> = (entity.instances ??= new Map());
  const known = shape.head.parameters.length === 0 ? instances.get("")?.recall(cx) : undefined;
  if (known) return known;
  const mayFail = !lenient && (shape.head.parameters.length > 0 || shape.constraints.length > 0);
  return attempt(cx, () =>
    instantiatingAt(
      cx,
      entity.declaration.span,
      () => {
        const { arguments: items, scope } = complete(cx, shape.head.parameters, given, entity.scope, lenient ? UNKNOWN : undefined);
        const memo = memoAt(instances, lenient ? `lenient ${keyOf(items)}` : keyOf(items));
        return memo.use(cx, () => {
          countInstance(cx);
          memo.set(undefined);
          return substitute(cx, entity, items, items.length > 0 ? scope : entity.scope, !lenient);
        });
      },
      mayFail,
    ),
  );
}

/** The parameter types in terms of placeholders, one for each declared parameter. */
export function patternsOf(cx: Context, entity: FunctionEntity): Argument[] {
  if (entity.patterns) return entity.patterns;
  const shape = shapeOf(entity.declaration);
  const scope = placeholderScope(cx, shape.head.parameters, entity.scope);
  entity.patterns = shape.parameters.map((parameter) => {
    const types = attempt(cx, () => parameterTypes(cx, parameter, scope));
    return types?.length === 1 ? types[0] : OPAQUE;
  });
  return entity.patterns;
}

/** Absent if the condition of its `noexcept` cannot be evaluated. */
export function isDeclaredNoexcept(cx: Context, { entity: { declaration }, parameters, scope }: FunctionInstance): boolean | undefined {
  const { noexcept, span } = declaration;
  if (typeof noexcept !== "object") return noexcept === true;
  const inner = newScope("parameters", scope);
  inFrame(cx, newFrame("unevaluated"), () =>
    declareParameters(shapeOf(declaration).parameters, parameters, inner, (index, name) => standIn(cx, name, parameters[index].type, span)),
  );
  const truth = numberIn(attempt(cx, () => cx.constant(noexcept, inner)));
  return truth === undefined ? undefined : truth !== 0;
}

/** A member function takes its object's address as a first argument. */
export function typeOfInstance(cx: Context, instance: FunctionInstance, result: CppType = instance.result): CppType {
  const { owner, declaration } = instance.entity;
  const self = owner && !declaration.specifiers.includes("static") ? [pointerTo(selfType(cx, owner, declaration))] : [];
  return functionType(cx, result, [...self, ...instance.parameters.map(({ type }) => type)], {
    noexcept: isDeclaredNoexcept(cx, instance) || undefined,
    member: self.length > 0 ? "function" : undefined,
  });
}

/** The function that a name stands for where nothing else decides, as in `&f` or `task_sequence<f>`. */
export function soleInstance(cx: Context, functions: FunctionEntity[], explicit?: Argument[]): FunctionInstance | undefined {
  for (const entity of functions) {
    if (isTemplate(entity) !== (explicit !== undefined)) continue;
    const given = attempt(cx, () => distribute(cx, shapeOf(entity.declaration).head.parameters, explicit ?? []));
    const instance = given && instanceWith(cx, entity, given);
    if (instance) return instance;
  }
  return undefined;
}

function deduceFromOperand(cx: Context, pattern: CppType, operand: Operand, bindings: Bindings, isUsers = false): boolean {
  if (operand.kind === "value") {
    // The prelude's templates take a literal as a pointer, which saves an instance for each length.
    const text = pattern.kind === "reference" && (isUsers || pattern.target.kind === "array") ? stringIn(operand) : undefined;
    // The prelude also takes by constant reference much that the library takes by value.
    if (!isUsers && isVolatile(operand.type) && isConst(unreferenced(pattern)))
      return deduceFromValue(cx, pattern, { type: withoutConst(cx, operand.type), category: operand.category }, bindings);
    return deduceFromValue(
      cx,
      pattern,
      text === undefined ? operand : { type: arrayOf(cx, constOf(cx, CHAR), text.length + 1), category: "lvalue" },
      bindings,
    );
  }
  if (operand.kind === "functions") {
    const instance = soleInstance(cx, operand.functions, operand.explicit);
    const type = instance && pointerTo(typeOfInstance(cx, instance, instance.result === AUTO ? UNKNOWN : instance.result));
    return !type || deduceFromValue(cx, pattern, { type, category: "prvalue" }, bindings);
  }
  const list = unqualified(unreferenced(pattern));
  if (list.kind === "array") {
    const length = integerArgument(cx, SIZE, operand.elements.length);
    if (typeof list.length === "object" && !deduce(cx, list.length, length, bindings)) return false;
    return operand.elements.every((element) => deduceFromOperand(cx, list.element, element, bindings));
  }
  if (list.kind !== "pattern" || list.template.kind !== "template" || list.template.name !== "initializer_list") return true;
  return operand.elements.every((element) => deduceFromOperand(cx, list.arguments[0] as CppType, element, bindings));
}

function deduceArguments(
  cx: Context,
  entity: FunctionEntity,
  given: (Argument | undefined)[],
  operands: Operand[],
  lenient: boolean,
): (Argument | undefined)[] | undefined {
  const shape = shapeOf(entity.declaration);
  const parameters = shape.head.parameters;
  const hasNothingToDeduce = (pattern: Argument): boolean =>
    placeholdersIn(pattern).every(({ parameter }) => parameter && given[parameters.indexOf(parameter)] !== undefined);
  const bindings: Bindings = new Map();
  // What is given tells which of several bases is meant, as in `get<1>(leaf<I, T>&)`.
  given.forEach((argument, index) => argument && argument.kind !== "pack" && bindings.set(placeholderFor(parameters[index]), argument));
  const isUsers = !inLibrary(entity.declaration.span);
  let next = 0;
  const patterns = patternsOf(cx, entity);
  for (let index = 0; index < patterns.length; index++) {
    const pattern = patterns[index];
    const count = shape.parameters[index].pack ? (index === shape.parameters.length - 1 ? operands.length - next : 0) : 1;
    const mine = operands.slice(next, (next += count));
    if (!pattern.dependent || hasNothingToDeduce(pattern) || (mine.length === 0 && pattern.kind !== "expansion")) continue;
    const deduced =
      pattern.kind === "expansion"
        ? deduceEach(cx, pattern, mine.length, bindings, (at, own) =>
            deduceFromOperand(cx, pattern.pattern as CppType, mine[at], own, isUsers),
          )
        : deduceFromOperand(cx, pattern as CppType, mine[0], bindings, isUsers);
    if (!deduced && !lenient) return undefined;
  }
  const someUnknown = operands.some((operand) => operand.kind === "value" && operand.type.kind === "unknown");
  return parameters.map(
    (parameter, index) =>
      given[index] ??
      bindings.get(placeholderFor(parameter)) ??
      (someUnknown && !parameter.defaultValue && !parameter.pack ? UNKNOWN : undefined),
  );
}

export function instanceForCall(
  cx: Context,
  entity: FunctionEntity,
  explicit: Argument[] | undefined,
  operands: Operand[],
  lenient = false,
): FunctionInstance | undefined {
  const shape = shapeOf(entity.declaration);
  if (operands.length < shape.fewest || operands.length > shape.most) return undefined;
  if (shape.head.parameters.length === 0) return explicit ? undefined : instanceWith(cx, entity, [], lenient);
  const given = explicit ? attempt(cx, () => distribute(cx, shape.head.parameters, explicit)) : [];
  const deduced = given && deduceArguments(cx, entity, given, operands, lenient);
  return deduced && instanceWith(cx, entity, deduced, lenient);
}

/** For a conversion function template, or the address of a function template. */
export function instanceOfType(
  cx: Context,
  entity: FunctionEntity,
  result: CppType | undefined,
  parameters: CppType[],
): FunctionInstance | undefined {
  const head = shapeOf(entity.declaration).head.parameters;
  const bindings: Bindings = new Map();
  const declared = entity.declaration.result;
  const pattern = result && declared && attempt(cx, () => cx.type(declared, placeholderScope(cx, head, entity.scope)));
  if (pattern && result)
    deduceFromValue(cx, pattern, { type: result, category: "prvalue" } satisfies Pick<CppValue, "type" | "category">, bindings);
  if (!deduceList(cx, patternsOf(cx, entity), parameters, bindings)) return undefined;
  return instanceWith(
    cx,
    entity,
    head.map((parameter) => bindings.get(placeholderFor(parameter))),
  );
}
