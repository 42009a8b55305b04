// Indexes the members of a class declaration, once for all its instances.
import type * as ast from "../../syntax/ast";
import { lastId } from "../core/scope";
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

function addMembers(index: MemberIndex, members: ast.Declaration[]): void {
  for (const member of members) {
    if (member.kind === "class" && member.anonymous) addMembers(index, member.members ?? []);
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
