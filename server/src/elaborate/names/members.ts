// Indexes the members of a class declaration, once for all its instances.
import { inLibrary } from "../../base/span";
import type * as ast from "../../syntax/ast";
import { lastId, simpleName } from "../core/scope";
import { functionKey } from "./declare";

export const INHERITED_CONSTRUCTORS = "(inherited constructors)";

export interface MemberIndex {
  byName: Map<string, ast.Declaration[]>;
  fields: ast.VariableDeclaration[];
  functions: ast.FunctionDeclaration[];
}

const indexes = new WeakMap<ast.ClassDeclaration, MemberIndex>();

function namesDeclaredBy(member: ast.Declaration): string[] {
  switch (member.kind) {
    case "function":
      return [functionKey(member)];
    case "enum":
      return [lastId(member.name), ...(member.scoped ? [] : member.enumerators.map(({ name }) => name))];
    case "using": {
      const [qualifier, last] = member.target.parts.slice(-2);
      return [qualifier.id === last?.id ? INHERITED_CONSTRUCTORS : lastId(member.target)];
    }
    default:
      return "name" in member && typeof member.name === "object" ? [lastId(member.name)] : [];
  }
}

const anonymousClasses = new WeakMap<ast.VariableDeclaration, ast.ClassDeclaration>();

/** Whether a field is an anonymous union or struct with a member of this name. */
export function anonymousHolds(field: ast.VariableDeclaration | undefined, name: string): boolean {
  const inner = field && anonymousClasses.get(field);
  return inner !== undefined && membersOf(inner).byName.has(name);
}

/** It becomes a field without a name, and lends its own names to the class around it. */
function addAnonymous(index: MemberIndex, inner: ast.ClassDeclaration): void {
  const { span } = inner;
  const type: ast.TypeNode = { kind: "named", name: inner.name, elaborated: false };
  const field: ast.VariableDeclaration = {
    kind: "variable",
    name: simpleName(span, ""),
    type,
    specifiers: [],
    templates: [],
    attributes: [],
    span,
  };
  anonymousClasses.set(field, inner);
  index.fields.push(field);
  for (const [name, members] of membersOf(inner).byName) if (members[0].kind === "variable") index.byName.set(name, members);
}

function addMembers(index: MemberIndex, members: ast.Declaration[]): void {
  for (const member of members) {
    if (member.kind === "class" && member.anonymous) {
      // The prelude uses an anonymous union only to leave a member unconstructed.
      if (inLibrary(member.span)) addMembers(index, member.members ?? []);
      else addAnonymous(index, member);
    }
    if (member.kind === "variable" && !member.specifiers.includes("static")) index.fields.push(member);
    if (member.kind === "function") index.functions.push(member);
    for (const name of namesDeclaredBy(member)) index.byName.set(name, [...(index.byName.get(name) ?? []), member]);
  }
}

export function membersOf(declaration: ast.ClassDeclaration | undefined): MemberIndex {
  let index = declaration && indexes.get(declaration);
  if (index) return index;
  index = { byName: new Map(), fields: [], functions: [] };
  if (declaration) {
    addMembers(index, declaration.members ?? []);
    indexes.set(declaration, index);
  }
  return index;
}
