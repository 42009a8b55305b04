// The nodes of a report's sections as one kind of tree. Nothing about their shape is taken on trust.
import type { ReportedPlace } from "../../base/vendor-report";
import type { Section } from "./sections";

export type Fields = Record<string, unknown>;

export interface Node {
  fields: Fields;
  parent?: Node;
}

function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function recordsIn(value: unknown): Fields[] {
  return (Array.isArray(value) ? value : [value]).filter(isFields);
}

export function textOf(value: unknown): string {
  return typeof value === "string" || typeof value === "number" ? String(value) : "";
}

/** Reads `"32 bits"`, `"~2"` and `">=1"`; absent for `"n/a"` and `"TBD"`. */
export function numberOf(value: unknown): number | undefined {
  const digits = /^[~>= ]*(\d{1,9}(\.\d+)?)(?!\d)/.exec(textOf(value))?.[1];
  return digits === undefined ? undefined : Number(digits);
}

/** The section's own fields, such as its links. */
export function headOf(section: Section | undefined): Fields {
  return (section && recordsIn("rows" in section ? section.rows : section.whole)[0]) ?? {};
}

/** Parents come before their children. */
export function nodesOf(section: Section | undefined): Node[] {
  const rows = section && "rows" in section ? recordsIn(section.rows).slice(1) : [];
  const byId = new Map(rows.map((row) => [row.id, row]));
  const byParent = new Map<unknown, Fields[]>();
  for (const row of rows)
    if (typeof row.parent === "number")
      byParent
        .set(row.parent, byParent.get(row.parent) ?? [])
        .get(row.parent)!
        .push(row);
  const childrenOf = (fields: Fields): Fields[] => {
    const listed = fields.children ?? fields.nodes;
    return Array.isArray(listed) ? recordsIn(listed.map((child) => byId.get(child) ?? child)) : (byParent.get(fields.id) ?? []);
  };
  const nodes: Node[] = [];
  const seen = new Set<Fields>();
  const pending = childrenOf(headOf(section))
    .map((fields): Node => ({ fields }))
    .reverse();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (seen.has(node.fields)) continue;
    seen.add(node.fields);
    nodes.push(node);
    for (const fields of childrenOf(node.fields).toReversed()) pending.push({ fields, parent: node });
  }
  return nodes;
}

export function rootOf(node: Node): Node {
  let root = node;
  while (root.parent) root = root.parent;
  return root;
}

export function tableOf({ fields }: Node): Fields {
  return recordsIn(fields.details).find(({ type }) => type === "table") ?? {};
}

/** The end of the chain of inlined calls. */
export function placeOf({ fields }: Node): ReportedPlace | undefined {
  const last = Array.isArray(fields.debug) ? recordsIn(fields.debug[0]).at(-1) : undefined;
  const line = numberOf(last?.line);
  return last && line ? { file: textOf(last.filename), line } : undefined;
}
