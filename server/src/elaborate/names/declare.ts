// Turns declarations into entities. Nothing is resolved here: an entity is elaborated when it is first used.
import { inLibrary } from "../../base/span";
import type * as ast from "../../syntax/ast";
import type { Context } from "../core/context";
import { Memo } from "../core/memo";
import type { ClassType, Entity, EnumEntity, FunctionEntity, Scope, Template, TemplateDeclaration } from "../core/model";
import { addEntity, bound, lastId, newScope } from "../core/scope";
import { newClass, newId } from "../core/types";
import { declaredInFunction } from "../refusals/refuse";

/** Names under which a class keeps its special members. None is an identifier. */
export const CONSTRUCTORS = "(constructor)";
export const DESTRUCTOR = "(destructor)";
export const CONVERSIONS = "operator";
export const friendKey = (name: string): string => `(friend) ${name}`;
export const specializationKey = (name: string): string => `(specialization) ${name}`;

export function isExplicitSpecialization(declaration: ast.FunctionDeclaration): boolean {
  return declaration.templates.at(-1)?.parameters.length === 0;
}

export function functionKey(declaration: ast.FunctionDeclaration): string {
  const id = lastId(declaration.name);
  if (declaration.specifiers.includes("friend")) return friendKey(id);
  if (id.startsWith("~")) return DESTRUCTOR;
  if (!declaration.result) return CONSTRUCTORS;
  return isExplicitSpecialization(declaration) ? specializationKey(id) : id;
}

export function ownArgument<K extends "class" | "template">(
  scope: Scope,
  id: string,
  kind: K,
): Extract<ClassType | Template, { kind: K }> | undefined {
  for (const entity of scope.names.get(id)?.toReversed() ?? []) {
    if (entity.kind === "argument" && entity.argument.kind === kind) return entity.argument as Extract<ClassType | Template, { kind: K }>;
  }
  return undefined;
}

function definesTemplate(declaration: TemplateDeclaration): boolean {
  return declaration.kind !== "class" || "members" in declaration;
}

function declareTemplate(declaration: TemplateDeclaration, scope: Scope): void {
  const name = lastId(declaration.name);
  const parameters = declaration.templates[declaration.templates.length - 1].parameters;
  const earlier = ownArgument(scope, name, "template");
  const defines = definesTemplate(declaration);
  // Two units may each define a template of one name.
  const isAnother =
    earlier &&
    defines &&
    definesTemplate(earlier.declaration) &&
    !inLibrary(earlier.declaration.span) &&
    earlier.declaration.span.file !== declaration.span.file;
  if (!earlier || isAnother) {
    const template: Template = {
      id: newId(),
      dependent: false,
      kind: "template",
      name,
      declaration,
      parameters,
      scope,
      specializations: [],
      guides: [],
      instances: new Map(),
    };
    return addEntity(scope, name, bound(template));
  }
  const [main, other] = defines ? [parameters, earlier.parameters] : [earlier.parameters, parameters];
  earlier.parameters = main.map((parameter, index) => ({
    ...parameter,
    defaultValue: parameter.defaultValue ?? other[index]?.defaultValue,
  }));
  if (defines) earlier.declaration = declaration;
}

function declareClass(declaration: ast.ClassDeclaration, scope: Scope): void {
  const name = lastId(declaration.name);
  const defines = "members" in declaration;
  let type = ownArgument(scope, name, "class");
  // Two units may each define a class of one name.
  if (!type || (defines && type.definition)) addEntity(scope, name, bound((type = newClass(name, scope, declaration.name.span))));
  if (scope.kind === "block") declaredInFunction.add(type);
  if (!defines) return;
  type.definition = declaration;
  type.span = declaration.name.span;
  type.body = new Memo();
}

function declareEnum(declaration: ast.EnumDeclaration, scope: Scope): void {
  const name = lastId(declaration.name);
  const others = scope.names.get(name) ?? [];
  // `enum class Mode : int;` and its definition are one type.
  const earlier = others
    .filter((other) => other.kind === "enumeration")
    .find((other) => other.declaration.enumerators.length === 0 || declaration.enumerators.length === 0);
  if (earlier && declaration.enumerators.length === 0) return;
  const entity: EnumEntity = earlier ?? { kind: "enumeration", declaration, scope };
  entity.declaration = declaration;
  if (!earlier) scope.names.set(name, [entity, ...others]);
  if (declaration.scoped) return;
  for (const { name: id } of declaration.enumerators) addEntity(scope, id, { kind: "enumerator", name: id, of: entity });
}

export function functionEntity(declaration: ast.FunctionDeclaration, scope: Scope): FunctionEntity {
  return { kind: "function", declaration, scope, owner: declaration.specifiers.includes("friend") ? undefined : scope.class };
}

function variableEntity(declaration: ast.VariableDeclaration, scope: Scope): Entity {
  if (scope.class && !declaration.specifiers.includes("static"))
    return { kind: "field", owner: scope.class, name: lastId(declaration.name) };
  return { kind: "global", declaration, scope };
}

export function addDirective(scope: Scope, target: ast.Name | Scope): void {
  (scope.directives ??= []).push(target);
}

export function openNamespace(scope: Scope, name: string, inline: boolean): Scope {
  if (name === "") return scope;
  const earlier = scope.names.get(name)?.find((entity) => entity.kind === "namespace");
  if (earlier) return earlier.scope;
  const inner = newScope("namespace", scope, name);
  addEntity(scope, name, { kind: "namespace", scope: inner });
  if (inline) (scope.inlineNamespaces ??= []).push(inner);
  return inner;
}

function isSpecialization(declaration: ast.ClassDeclaration | ast.VariableDeclaration): boolean {
  return declaration.name.parts[declaration.name.parts.length - 1].arguments !== undefined;
}

export function addOutOfLine(
  cx: Context,
  declaration: ast.FunctionDeclaration | ast.VariableDeclaration | ast.ClassDeclaration,
  scope: Scope,
): void {
  const id = lastId(declaration.name);
  const others = cx.outOfLine.get(id);
  if (others) others.push({ declaration, scope });
  else cx.outOfLine.set(id, [{ declaration, scope }]);
}

/** Declares anything but a namespace, a local variable, or a name with a qualifier. */
export function declare(declaration: ast.Declaration, scope: Scope): void {
  switch (declaration.kind) {
    case "function":
      return addEntity(scope, functionKey(declaration), functionEntity(declaration, scope));
    case "class":
    case "variable":
      if (isSpecialization(declaration)) {
        ownArgument(scope, lastId(declaration.name), "template")?.specializations.push({ declaration, scope });
        return;
      }
      if (declaration.templates.length > 0) return declareTemplate(declaration, scope);
      if (declaration.kind === "class") return declareClass(declaration, scope);
      return addEntity(scope, lastId(declaration.name), variableEntity(declaration, scope));
    case "alias":
      if (declaration.templates.length > 0) return declareTemplate(declaration, scope);
      return addEntity(scope, lastId(declaration.name), { kind: "alias", declaration, scope });
    case "concept":
      return declareTemplate(declaration, scope);
    case "enum":
      return declareEnum(declaration, scope);
    case "using":
      return addEntity(scope, lastId(declaration.target), { kind: "using", target: declaration.target, scope });
    case "namespaceAlias":
      return addEntity(scope, declaration.name, { kind: "using", target: declaration.target, scope });
    case "usingNamespace":
      return addDirective(scope, declaration.target);
    case "deductionGuide":
      ownArgument(scope, lastId(declaration.function.name), "template")?.guides.push(functionEntity(declaration.function, scope));
      return;
    default:
  }
}
