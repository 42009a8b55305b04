// Declares the contents of translation units in one set of namespaces.
import { groupByPlace, inLibrary } from "../../base/span";
import type * as ast from "../../syntax/ast";
import { attempt, type Context } from "../core/context";
import { LibraryNames } from "../core/library-names";
import type { Scope } from "../core/model";
import { addEntity, bound, lastId, qualifierOf } from "../core/scope";
import { isType, newClass } from "../core/types";
import { addOutOfLine, declare, openNamespace, ownArgument } from "./declare";
import { isVisibleInUnit, ownEntities, scopeOf } from "./lookup";
import { declareIfNew } from "./resolve";

export interface Placed {
  declaration: ast.Declaration;
  scope: Scope;
  unit: string;
  /** It stands in an unnamed namespace. */
  isInternal: boolean;
}

/** In an unnamed namespace, `class Id` is not the `Id` of another unit. */
function setApart(cx: Context, name: ast.Name, scope: Scope): void {
  const id = lastId(name);
  const earlier = name.parts.length === 1 && !name.parts[0].arguments ? ownArgument(scope, id, "class") : undefined;
  if (earlier && !isVisibleInUnit(cx, earlier.span)) addEntity(scope, id, bound(newClass(id, scope, name.span)));
}

/** `using P = pipe<class Id, int>;` declares `Id` whether or not anything uses `P`. */
function declareElaborated(cx: Context, node: ast.TypeNode | undefined, placed: Placed): void {
  if (node && "inner" in node) return declareElaborated(cx, node.inner, placed);
  if (node?.kind !== "named") return;
  if (node.elaborated && placed.isInternal) setApart(cx, node.name, placed.scope);
  if (node.elaborated) declareIfNew(cx, node.name, placed.scope);
  for (const part of node.name.parts) for (const argument of part.arguments ?? []) declareElaborated(cx, argument.type, placed);
}

/** For `T x(a, b);`: whether `a` is a value. */
function isReallyVariable(cx: Context, { parameters }: ast.FunctionDeclaration, scope: Scope): boolean {
  return parameters.some(({ type }) => {
    let core = type;
    while ("inner" in core || core.kind === "function") core = "inner" in core ? core.inner : core.result;
    const name = core.kind === "named" ? core.name : undefined;
    const meaning = name && attempt(cx, () => cx.meaning(name, scope));
    return meaning !== undefined && (meaning.kind !== "argument" || (!isType(meaning.argument) && meaning.argument.kind !== "template"));
  });
}

function declareOne(cx: Context, placed: Placed): ast.Declaration {
  const { declaration: written, scope, isInternal } = placed;
  const isVariable = written.kind === "function" && written.otherwise && !inLibrary(written.span) && isReallyVariable(cx, written, scope);
  const declaration = (isVariable ? written.otherwise : undefined) ?? written;
  if (declaration.kind === "alias" && !inLibrary(declaration.span)) declareElaborated(cx, declaration.type, placed);
  if (declaration.kind === "class" && isInternal) setApart(cx, declaration.name, scope);
  const isQualified =
    (declaration.kind === "function" || declaration.kind === "variable" || declaration.kind === "class") &&
    declaration.name.parts.length > 1;
  if (declaration.kind === "enum" && declaration.name.parts.length > 1) {
    const home = attempt(cx, () => scopeOf(cx, cx.meaning(qualifierOf(declaration.name), scope)));
    if (home && ownEntities(cx, home, lastId(declaration.name)).length > 0) declare(declaration, home);
  } else if (!isQualified) {
    declare(declaration, scope);
  } else if (declaration.kind !== "function" && declaration.name.parts.at(-1)?.arguments) {
    // A specialisation such as `std::hash<Key>` joins its template, but sees the names around it.
    const home = attempt(cx, () => scopeOf(cx, cx.meaning(qualifierOf(declaration.name), scope)));
    if (home) declare(declaration, { ...home, parent: scope });
  } else {
    addOutOfLine(cx, declaration, scope);
  }
  return declaration;
}

function pathOf({ parent, name }: Scope): string {
  return parent ? `${pathOf(parent)}::${name}` : name;
}

/** What another unit has written before, at the same place and in the same namespace. */
function repeatsIn(placed: Placed[]): Set<Placed> {
  const groups = groupByPlace(
    placed.filter(isUsers),
    ({ declaration }) => declaration.span,
    ({ scope }) => pathOf(scope),
  );
  return new Set(groups.flatMap((same) => same.filter(({ unit }) => unit !== same[0].unit)));
}

function isUsers({ declaration }: Placed): boolean {
  return declaration.kind !== "namespace" && !inLibrary(declaration.span);
}

/** Lists what the units write, and opens their namespaces. A header that several of them include is listed once. */
export function placeUnits(cx: Context, units: ast.TranslationUnit[]): Placed[] {
  const placed: Placed[] = [];
  const visit = (declarations: ast.Declaration[], scope: Scope, unit: string, isInternal: boolean): void => {
    for (const declaration of declarations) {
      const item = { declaration, scope, unit, isInternal };
      const { file } = declaration.span;
      if (isUsers(item)) cx.unitsOfFile.set(file, (cx.unitsOfFile.get(file) ?? new Set<string>()).add(unit));
      placed.push(item);
      if (declaration.kind === "namespace")
        visit(
          declaration.declarations,
          openNamespace(scope, declaration.name, declaration.inline),
          unit,
          isInternal || declaration.name === "",
        );
    }
  };
  for (const unit of units) {
    cx.checkpoint();
    visit(unit.declarations, cx.global, unit.path, false);
  }
  const repeats = repeatsIn(units.length > 1 ? placed : []);
  return placed.filter((item) => !repeats.has(item));
}

/** Gives it as it was declared, which may be its other reading. */
export function declarePlaced(cx: Context, placed: Placed): Placed {
  cx.unit = placed.unit;
  return placed.declaration.kind === "namespace" ? placed : { ...placed, declaration: declareOne(cx, placed) };
}

function defer({ deferred }: ast.DeclarationList, scope: Scope): void {
  if (!deferred) return;
  const names = scope.names instanceof LibraryNames ? scope.names : new LibraryNames(scope.names, (each) => declare(each, scope));
  names.defer(deferred);
  scope.names = names;
}

export function declareLibrary(cx: Context, library: ast.TranslationUnit): void {
  const all = placeUnits(cx, [library]);
  defer(library, cx.global);
  for (const { declaration, scope } of all)
    if (declaration.kind === "namespace") defer(declaration, openNamespace(scope, declaration.name, declaration.inline));
  for (const placed of all) declarePlaced(cx, placed);
}
