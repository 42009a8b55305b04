import type { Declaration, Expression, Statement } from "./ast";

export type SyntaxNode = Declaration | Statement | Expression;

/** Fields that hold no code of their own: types, places, and the second reading of something ambiguous. */
const SKIPPED_FIELDS = new Set(["span", "head", "name", "type", "result", "attributes", "templates", "otherwise"]);

/** The declarations, statements and expressions in `root`, outer ones first. It enters neither function bodies nor long tables. */
export function forEachNode(root: object, visit: (node: SyntaxNode, parent: SyntaxNode | undefined) => void, parent?: SyntaxNode): void {
  if (!Array.isArray(root) && Object.getPrototypeOf(root) !== Object.prototype) return;
  const node = "kind" in root && "span" in root ? (root as SyntaxNode) : undefined;
  if (node) visit(node, parent);
  for (const [field, value] of Object.entries(root) as [string, unknown][])
    if (typeof value === "object" && value && !SKIPPED_FIELDS.has(field)) forEachNode(value, visit, node ?? parent);
}
