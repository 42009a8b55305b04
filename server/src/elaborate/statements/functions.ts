// Elaborates the body of a function instance.
import type { Place } from "../../ir/code";
import * as fold from "../../ir/fold";
import type * as ast from "../../syntax/ast";
import { type Context, emit, inFrame, instantiatingAt, LimitExceeded, newFrame, skipDesign } from "../core/context";
import { Memo } from "../core/memo";
import type { ClassType, Definition, FieldInfo, Local, Scope } from "../core/model";
import { addEntity, lastId, newScope } from "../core/scope";
import { classOf, pointerTo, selfType, UNKNOWN, VOID } from "../core/types";
import { fieldOf } from "../expressions/names";
import { anonymousHolds } from "../names/members";
import { constructInto, emptyBraces, initializationOf } from "../objects/initialization";
import { lower } from "../objects/layout";
import { fullExpression, runCleanups } from "../objects/lifetime";
import { initializeMembers } from "../objects/members";
import { needsCopying, needsDestroying } from "../objects/properties";
import { afterRelocation } from "../objects/relocation";
import { markAsPart } from "../objects/subobjects";
import { lvalue, newVariable, placeOf, prvalue } from "../objects/values";
import { startConduct } from "../refusals/conduct";
import { isStatic } from "../templates/definitions";
import { declareParameters, shapeOf } from "../templates/functions";
import { scopesFor } from "../templates/packs";
import { localFor } from "./globals";
import { endsInJump } from "./jumps";
import { guarded } from "./recovery";
import { elaborateStatements } from "./statement";

function declareThis(cx: Context, { routine, instance: { entity, builds } }: Definition, owner: ClassType, scope: Scope): Place {
  const { span } = routine;
  const type = selfType(cx, owner, entity.declaration);
  const variable = newVariable("this", lower(cx, pointerTo(owner)), "parameter", span, true);
  const pointer = fold.load(fold.variablePlace(variable, span));
  const place = fold.deref(pointer, span);
  routine.parameters.push(variable);
  if (owner.closure) cx.frame.self = lvalue(type, place, span);
  else
    addEntity(scope, "this", {
      kind: "local",
      name: "this",
      value: prvalue(pointerTo(type), pointer, span),
      declaredType: pointerTo(type),
      frame: cx.frame,
    });
  return builds ? markAsPart(cx, place, builds.part) : place;
}

function declareParameter(cx: Context, { routine, instance }: Definition, index: number, name: string, scope: Scope): Local {
  const {
    type,
    declaration: { span, attributes },
  } = instance.parameters[index];
  const variable = newVariable(name, lower(cx, type), "parameter", span, type.kind === "reference");
  variable.attributes = cx.attributes(attributes, scope, { subject: "parameter", name, span });
  routine.parameters.push(variable);
  if (needsCopying(cx, type)) afterRelocation(cx, type, fold.variablePlace(variable, span), span);
  if (needsDestroying(cx, type)) cx.frame.cleanups.push({ place: fold.variablePlace(variable, span), type });
  return localFor(variable, type, cx.frame);
}

function runMemberInitializers(cx: Context, declaration: ast.FunctionDeclaration, owner: ClassType, self: Place, scope: Scope): void {
  const written = declaration.memberInitializers.flatMap((item) =>
    scopesFor(item, item.expand, scope).map((inner) => {
      const { name, initializer } = item;
      const isField =
        name.parts.length === 1 &&
        cx
          .body(owner)
          ?.scope.members?.get(lastId(name))
          ?.some(({ kind }) => kind === "variable");
      const type = isField ? undefined : classOf(cx.type({ kind: "named", name, elaborated: false }, inner));
      return { name, initializer, type, scope: inner };
    }),
  );
  const run = (item: (typeof written)[number], type: FieldInfo["type"], place: Place): void =>
    fullExpression(cx, () => {
      const initialization = initializationOf(cx, item.initializer, item.scope, item.name.span);
      if (initialization.operands.length === 0) initialization.operands = [emptyBraces(item.name.span)];
      constructInto(cx, type, place, initialization);
    });
  const delegation = written.find(({ type }) => type === owner);
  if (delegation) {
    run(delegation, owner, self);
    if (needsDestroying(cx, owner)) cx.frame.cleanups.push({ place: self, type: owner, onlyIfThrown: true });
    return;
  }
  const given = (field: FieldInfo, place: Place): boolean => {
    const item = written.find(({ name, type }) => (field.role === "member" ? !type && lastId(name) === field.name : type === field.type));
    if (item) run(item, field.type, place);
    const within = written.filter(({ name }) => anonymousHolds(field.declaration, lastId(name)));
    for (const each of within) {
      const member = fieldOf(cx, { kind: "field", owner, name: lastId(each.name) }, lvalue(owner, self, each.name.span), each.name.span);
      run(each, member.type, placeOf(cx, member));
    }
    return item !== undefined || within.length > 0;
  };
  initializeMembers(cx, owner, self, declaration.name.span, given, ({ type }, place) => {
    if (needsDestroying(cx, type)) cx.frame.cleanups.push({ place, type, onlyIfThrown: true });
  });
}

function elaborateBody(cx: Context, definition: Definition): void {
  const { routine, instance } = definition;
  const { declaration, owner } = instance.entity;
  const scope = newScope("block", instance.scope);
  const self = owner && !isStatic(instance.entity) ? declareThis(cx, definition, owner, scope) : undefined;
  declareParameters(shapeOf(declaration).parameters, instance.parameters, scope, (index, name) =>
    declareParameter(cx, definition, index, name, scope),
  );
  routine.attributes = cx.attributes(declaration.attributes, scope, {
    subject: "function",
    name: lastId(declaration.name),
    span: routine.span,
  });
  const isConstructor = !declaration.result && !lastId(declaration.name).startsWith("~");
  if (owner && self && isConstructor) guarded(cx, routine.span, () => runMemberInitializers(cx, declaration, owner, self, scope));
  const body = (definition.source = declaration.body?.parse());
  // A function-try-block has the span of its `try`.
  if (isConstructor && body?.kind === "block" && body.statements[0]?.kind === "try" && body.statements[0].span === body.span)
    skipDesign(cx, "unsupported", "The handlers of this constructor do not see exceptions from its member initialisers.", routine.span);
  elaborateStatements(cx, body?.kind === "block" ? body.statements : body ? [body] : [], scope);
  if (endsInJump(cx.frame.out)) return;
  runCleanups(cx, cx.frame.cleanups);
  if (lastId(declaration.name) === "main" && !owner)
    emit(cx, { kind: "return", value: fold.zero(lower(cx, instance.result)), span: routine.span });
}

function writeRoutine(cx: Context, definition: Definition): void {
  const { routine } = definition;
  const frame = newFrame("code", definition);
  definition.state = "active";
  definition.code.set();
  startConduct(definition, frame);
  try {
    instantiatingAt(cx, routine.span, () => inFrame(cx, frame, () => elaborateBody(cx, definition)));
    definition.result ??= frame.out.some(({ kind }) => kind === "gap") ? UNKNOWN : VOID;
  } catch (error) {
    const why = `${error instanceof LimitExceeded ? error.message : "A limit was reached"} in this function.`;
    frame.out = [{ kind: "gap", why, span: routine.span }];
    definition.result ??= UNKNOWN;
    throw error;
  } finally {
    definition.state = "done";
    routine.body = frame.out;
    routine.result = lower(cx, definition.result ?? UNKNOWN);
  }
}

export function define(cx: Context, definition: Definition): void {
  if (definition.state === "waiting") cx.checkpoint();
  definition.code.use(cx, writeRoutine, definition);
}

/** Lets the function be defined again, from its edited body. */
export function undefine(definition: Definition): void {
  definition.state = "waiting";
  definition.source = undefined;
  definition.code = new Memo();
  Object.assign(definition.routine, { parameters: [], body: [] });
}
