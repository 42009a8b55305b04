// What a declaration holds: the names that it gives its namespace, and its spans.
import type { Span } from "../../base/span";
import type * as ast from "../../syntax/ast";
import { Body } from "../../syntax/body";
import { LazyBody } from "../../syntax/lazy-body";
import { LazyTable } from "../../syntax/lower/tables";
import { lastId } from "../core/scope";

function childrenOf(node: object): unknown[] {
  return node instanceof Body ? [node.parse()] : node instanceof LazyTable ? [node.span] : Object.values(node);
}

/** Visits every node outside the lazy bodies, and those bodies themselves. */
function forEachNode(root: object, visit: (node: object) => void): void {
  const seen = new Set<object>([root]);
  for (const node of seen) {
    visit(node);
    for (const child of childrenOf(node)) if (child && typeof child === "object") seen.add(child);
  }
}

export function addSpans(declaration: ast.Declaration, spans: Set<Span>): void {
  forEachNode(declaration, (node) => {
    if (node instanceof LazyBody) for (const span of node.spans) spans.add(span);
    else if ("file" in node) spans.add(node as Span);
  });
}

/** `class Id` declares `Id` wherever it is written. */
export function tagsIn(declaration: ast.Declaration): string[] {
  const tags: string[] = [];
  forEachNode(declaration, (node) => {
    const type = node as ast.TypeNode;
    if (type.kind === "named" && type.elaborated) tags.push(lastId(type.name));
  });
  return tags;
}

/** One that is defined outside its class counts as a part of that class. */
export function namesGivenBy(declaration: ast.Declaration, namespaces: ReadonlySet<string>): string[] {
  switch (declaration.kind) {
    case "namespace":
    case "usingNamespace":
    case "instantiation":
      return [];
    case "namespaceAlias":
      return [declaration.name];
    case "using":
      return [lastId(declaration.target)];
    case "deductionGuide":
      return [lastId(declaration.function.name)];
    default: {
      if (!("name" in declaration)) return [];
      const own = declaration.name.parts.find(({ id }) => !namespaces.has(id))?.id ?? lastId(declaration.name);
      const inner = declaration.kind === "enum" && !declaration.scoped ? declaration.enumerators.map(({ name }) => name) : [];
      return declaration.kind === "alias" ? [own, ...tagsIn(declaration)] : [own, ...inner];
    }
  }
}
