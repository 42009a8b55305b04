// Links a function's declaration to the declaration that has its body.
import { LIMITS } from "../../base/limits";
import { inLibrary, Referral, type Span } from "../../base/span";
import type { Routine } from "../../ir/code";
import * as ir from "../../ir/types";
import { attempt, type Context, LimitExceeded, userSpan } from "../core/context";
import { describeFunction } from "../core/describe";
import { FirstUse, Memo, noteUse } from "../core/memo";
import type { Argument, CppType, Definition, FunctionEntity, FunctionInstance, Scope } from "../core/model";
import { reading } from "../core/reads";
import { enclosingNamespace, lastId } from "../core/scope";
import { flatten, UNKNOWN } from "../core/types";
import { isExplicitSpecialization, specializationKey } from "../names/declare";
import { isVisibleInUnit, ownFunctions } from "../names/lookup";
import { definedOutside } from "../names/out-of-line";
import { sameArgument } from "./deduce";
import { instanceWith, shapeOf } from "./functions";

const ALLOCATORS = new Set(["operator new", "operator delete", "operator new[]", "operator delete[]"]);

/** Spells its name only on demand: most of the many instances are never named. */
class InstanceRoutine implements Routine {
  parameters: Routine["parameters"] = [];
  result: ir.Type = ir.UNKNOWN;
  body: Routine["body"] = [];
  attributes: Routine["attributes"] = [];
  library: boolean;
  span: Span;
  readonly #instance: FunctionInstance;
  #name?: string;

  constructor(instance: FunctionInstance) {
    this.#instance = instance;
    this.span = instance.entity.declaration.name.span;
    this.library = inLibrary(this.span);
  }

  get name(): string {
    const name = this.#name ?? describeFunction(this.#instance);
    // A pipe's capacity can change between edits.
    if (!name.includes("pipe<")) this.#name = name;
    return name;
  }
}

function outOfLineEntities(cx: Context, entity: FunctionEntity): FunctionEntity[] {
  const home = entity.owner ? entity.scope : enclosingNamespace(entity.scope);
  return definedOutside(cx, home, lastId(entity.declaration.name), "function").map(({ declaration, scope, ownTemplates }) => {
    const known = cx.outOfLineEntities.get(declaration) ?? new Map<Scope, FunctionEntity>();
    cx.outOfLineEntities.set(declaration, known);
    const specifiers = [
      ...declaration.specifiers,
      ...entity.declaration.specifiers.filter((word) => word === "static" || word === "constexpr"),
    ];
    const found = known.get(home) ?? {
      kind: "function",
      declaration: { ...declaration, templates: ownTemplates, specifiers },
      scope,
      owner: entity.owner,
    };
    known.set(home, found);
    return found;
  });
}

function sameParameters(a: FunctionInstance, b: FunctionInstance): boolean {
  const isConst = (instance: FunctionInstance): boolean => instance.entity.declaration.specifiers.includes("const");
  return (
    a.parameters.length === b.parameters.length &&
    isConst(a) === isConst(b) &&
    a.entity.declaration.volatile === b.entity.declaration.volatile &&
    a.entity.declaration.objectCategory === b.entity.declaration.objectCategory &&
    a.parameters.every(({ type }, index) => type === b.parameters[index].type || type === UNKNOWN)
  );
}

function specializes(cx: Context, { declaration, scope }: FunctionEntity, items: Argument[]): boolean {
  const written = attempt(cx, () => cx.templateArguments(declaration.name.parts.at(-1)?.arguments ?? [], scope));
  const flat = flatten(items);
  return written !== undefined && written.every((item, index) => index < flat.length && sameArgument(item, flat[index]));
}

function findBody(cx: Context, instance: FunctionInstance): FunctionInstance | undefined {
  const { entity } = instance;
  const id = lastId(entity.declaration.name);
  const mayBeSpecialized =
    instance.arguments.length > 0 || (entity.owner?.template !== undefined && !inLibrary(entity.declaration.span) && cx.outOfLine.has(id));
  if (entity.declaration.body && (!mayBeSpecialized || entity.owner?.closure)) return instance;
  const home = entity.owner ? entity.scope : enclosingNamespace(entity.scope);
  const outside = cx.outOfLine.has(id) ? outOfLineEntities(cx, entity) : [];
  if (instance.arguments.length > 0) {
    for (const other of [...ownFunctions(cx, home, specializationKey(id)), ...outside]) {
      const fits = other.declaration.body && isExplicitSpecialization(other.declaration) && specializes(cx, other, instance.arguments);
      const special = fits ? instanceWith(cx, other, []) : undefined;
      if (special && sameParameters(instance, special)) return special;
    }
  }
  // Beside a body in the class, a definition outside can only be that of one instance: `template <> int Box<int>::size()`.
  if (entity.declaration.body && instance.arguments.length > 0) return instance;
  const isLocal = (other: FunctionEntity): boolean => isVisibleInUnit(cx, other.declaration.span);
  const siblings = entity.owner
    ? []
    : ownFunctions(cx, home, id).filter((other) => isLocal(other) || !other.declaration.specifiers.includes("static"));
  for (const other of [...siblings.filter(isLocal), ...siblings, ...outside]) {
    if (!other.declaration.body || shapeOf(other.declaration).head.parameters.length !== instance.arguments.length) continue;
    const defined = instanceWith(cx, other, instance.arguments);
    if (defined && sameParameters(instance, defined)) return defined;
  }
  return entity.declaration.body && instance;
}

/** `undefined` if the function has no body anywhere. The body is elaborated later, if it is reached. */
export function definitionOf(cx: Context, instance: FunctionInstance, span: Span): Definition | undefined {
  if (instance.definition === undefined && instance.builds) {
    const shared = definitionOf(cx, instance.builds.original, span);
    instance.definition = shared ? newDefinition(cx, { ...shared.instance, builds: instance.builds }, span) : null;
  } else if (instance.definition === undefined) {
    const defined = reading(cx, instance.entity.declaration.name, () => findBody(cx, instance));
    instance.definition = defined === instance ? newDefinition(cx, instance, span) : ((defined && definitionOf(cx, defined, span)) ?? null);
  }
  if (instance.definition?.firstUse) noteUse(cx, instance.definition.firstUse, userSpan(cx, span));
  return instance.definition ?? undefined;
}

function newDefinition(cx: Context, instance: FunctionInstance, span: Span): Definition {
  const routine = new InstanceRoutine(instance);
  const depth = instance.arguments.length > 0 || instance.entity.owner?.template ? (cx.frame.definition?.depth ?? 0) + 1 : 0;
  if (depth > LIMITS.templateDepth) throw new LimitExceeded("templateDepth");
  const result = instance.result.dependent ? undefined : instance.result;
  // The code that holds it outlives the call that it stands for.
  const origin = new Referral(userSpan(cx, span));
  const firstUse = cx.trace && new FirstUse<Span>((call) => origin.referTo(call));
  const definition: Definition = {
    instance,
    routine,
    state: "waiting",
    result,
    origin,
    firstUse,
    depth,
    source: undefined,
    code: new Memo(),
    isExposed: false,
  };
  cx.definitions.set(routine, definition);
  return definition;
}

/** Elaborates the body now if the result is `auto`. */
export function resultOf(cx: Context, instance: FunctionInstance, span: Span): CppType {
  if (!instance.result.dependent) return instance.result;
  const definition = definitionOf(cx, instance, span);
  if (definition) cx.define(definition);
  return definition?.result ?? UNKNOWN;
}

export function isStatic({ declaration, owner }: FunctionEntity): boolean {
  return !owner || declaration.specifiers.includes("static") || ALLOCATORS.has(lastId(declaration.name));
}
