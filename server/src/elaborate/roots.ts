// Chooses what to elaborate even if nothing calls it.
import { NOWHERE } from "../base/span";
import type { Routine } from "../ir/code";
import type * as ast from "../syntax/ast";
import { mentionsLaunch } from "./calls/unknown";
import { attempt, type Context, report } from "./core/context";
import type { ClassType, Entity, FunctionEntity, Scope } from "./core/model";
import { lastId, simpleName } from "./core/scope";
import { functionKey, isExplicitSpecialization } from "./names/declare";
import { ownFunctions } from "./names/lookup";
import { membersOf } from "./names/members";
import type { Placed } from "./names/units";
import { layOut } from "./objects/layout";
import { addToStartup, resolveGlobal } from "./statements/globals";
import { definitionOf } from "./templates/definitions";
import { instanceWith, isTemplate, soleInstance } from "./templates/functions";

/** Not a lookup, since nothing depends on the name. */
function entitiesNamed(scope: Scope, id: string): Entity[] {
  return scope.names.get(id) ?? [];
}

function routineOf(cx: Context, entity: FunctionEntity): Routine[] {
  const instance = isTemplate(entity) ? undefined : instanceWith(cx, entity, []);
  const routine = instance && definitionOf(cx, instance, entity.declaration.name.span)?.routine;
  return routine ? [routine] : [];
}

function methodsOf(cx: Context, type: ClassType, wanted: (declaration: ast.FunctionDeclaration) => boolean): Routine[] {
  const body = cx.body(type);
  const keys = new Set(membersOf(body?.declaration).functions.filter(wanted).map(functionKey));
  return body ? [...keys].flatMap((key) => ownFunctions(cx, body.scope, key)).flatMap((entity) => routineOf(cx, entity)) : [];
}

function named(cx: Context, name: ast.Name, scope: Scope): Routine[] {
  const meaning = attempt(cx, () => cx.meaning(name, scope));
  if (meaning?.kind === "argument" && meaning.argument.kind === "class") return methodsOf(cx, meaning.argument, mentionsLaunch);
  const instance = meaning?.kind === "functions" ? soleInstance(cx, meaning.functions, meaning.explicit) : undefined;
  const routine = instance && definitionOf(cx, instance, name.span)?.routine;
  return routine ? [routine] : [];
}

/** Whether making a global may run code, as the constructor of an autorun kernel does. */
function mayRunCode({ type, initializer, specifiers }: ast.VariableDeclaration): boolean {
  let core = type;
  while (core.kind === "const" || core.kind === "array") core = core.inner;
  const calls = initializer?.arguments.some(({ kind }) => kind === "call" || kind === "construct" || kind === "new") ?? false;
  return !specifiers.includes("constexpr") && !specifiers.includes("extern") && (calls || core.kind === "named");
}

function runsBeforeMain({ attributes }: ast.FunctionDeclaration): boolean {
  return attributes.some(({ name }) => name === "constructor");
}

/** In a unit's own file everything counts; in a header, only `main` and what launches. */
export function rootsOf(cx: Context, { declaration, scope, unit }: Placed): Routine[] {
  const isOwn = declaration.span.file === unit;
  const isWanted = (candidate: ast.FunctionDeclaration): boolean =>
    candidate.body !== undefined && (isOwn || lastId(candidate.name) === "main" || runsBeforeMain(candidate) || mentionsLaunch(candidate));
  if (declaration.kind === "instantiation") return named(cx, declaration.declaration.name, scope);
  if (!("templates" in declaration) || declaration.templates.length > 0) return [];
  if (
    declaration.kind === "variable" &&
    declaration.name.parts.length === 1 &&
    (declaration.attributes.length > 0 || mayRunCode(declaration))
  ) {
    const entity = entitiesNamed(scope, lastId(declaration.name)).find(
      (other) => other.kind === "global" && other.declaration === declaration,
    );
    if (entity?.kind === "global") resolveGlobal(cx, entity);
  }
  if (declaration.kind === "class") {
    const type = entitiesNamed(scope, lastId(declaration.name))
      .flatMap((entity) => (entity.kind === "argument" && entity.argument.kind === "class" ? [entity.argument] : []))
      .find(({ definition }) => definition === declaration);
    if (type && isOwn) layOut(cx, type);
    return type ? methodsOf(cx, type, isWanted) : [];
  }
  if (declaration.kind === "function" && declaration.attributes.some(({ name }) => name === "destructor")) {
    const [message, { span }] = ["A function with the attribute `destructor` is not run.", declaration.name];
    report(cx, { kind: "unsupported", message, span, hidesDesign: true });
    addToStartup(cx, [{ kind: "gap", why: message, span }]);
  }
  if (declaration.kind !== "function" || !isWanted(declaration) || isExplicitSpecialization(declaration)) return [];
  if (declaration.name.parts.length > 1) return named(cx, declaration.name, scope);
  const routines = entitiesNamed(scope, functionKey(declaration)).flatMap((entity) =>
    entity.kind === "function" && entity.declaration === declaration ? routineOf(cx, entity) : [],
  );
  if (!runsBeforeMain(declaration)) return routines;
  addToStartup(
    cx,
    routines.map((callee) => ({ kind: "call", callee, arguments: [], span: declaration.name.span })),
  );
  return [];
}

/** The `main` that a test framework supplies, if the program defines tests. */
export function frameworkMain(cx: Context): Routine | undefined {
  const hasTests = cx.userDeclarations.some(
    (declaration) => declaration.kind === "variable" && lastId(declaration.name).endsWith("__added"),
  );
  return hasTests ? named(cx, simpleName(NOWHERE, "__tests", "main"), cx.global)[0] : undefined;
}
