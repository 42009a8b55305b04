// As in a schematic, a wire that would run past many rows is cut, and starts again at a tag that names its source.
// Layout time grows with the rows that wires cross, so this also keeps a large graph quick.
import { groupBy } from "../../../server/src/base/collections";
import { sum } from "./figures";
import type { Graph, GraphEdge, GraphNode } from "./graph";

/** The rows that all wires together may cross. */
const ROW_BUDGET = 300;
/** The host is no part of the structure, so its wires are cut sooner. */
const HOST_ROWS = 1;

export function cutLongEdges(graph: Graph): Graph {
  const nodes = new Map(graph.nodes.map((node) => [node.id, node]));
  const rows = rowsOf(graph);
  const crossed = ({ from, to }: GraphEdge): number => Math.max(0, Math.abs((rows.get(to) ?? 0) - (rows.get(from) ?? 0)) - 1);
  let total = sum(graph.edges.map(crossed));

  const tags = new Map<string, GraphNode>();
  const replacements = new Map<GraphEdge, GraphEdge>();
  for (const edge of graph.edges.toSorted((a, b) => crossed(b) - crossed(a))) {
    // A host that is drawn whole is part of a ring of waits, which must stay closed.
    const hostEnd = (["from", "to"] as const).find((end) => edge[end].startsWith("host "));
    if (total <= ROW_BUDGET && !(hostEnd && crossed(edge) > HOST_ROWS)) continue;
    const end = hostEnd ?? "from";
    const far = nodes.get(edge[end]);
    if (!far) continue;
    const id = `${far.id}\nat ${edge[end === "from" ? "to" : "from"]}`;
    tags.set(
      id,
      far.kind === "kernel" ? { id, kind: "port", label: `from ${far.label}`, kernels: [], selection: far.selection } : { ...far, id },
    );
    replacements.set(edge, { ...edge, [end]: id });
    total -= crossed(edge);
  }
  return { nodes: [...graph.nodes, ...tags.values()], edges: graph.edges.map((edge) => replacements.get(edge) ?? edge) };
}

/** About the rows that the layout will choose: each node below all that feed it, with cycles broken depth first. */
function rowsOf({ nodes, edges }: Graph): Map<string, number> {
  const leaving = groupBy(edges, (edge) => edge.from);
  const next = (id: string): string[] => leaving.get(id)?.map((edge) => edge.to) ?? [];
  const fed = new Set(edges.map((edge) => edge.to));
  const ids = nodes.map(({ id }) => id);
  const sources = ids.filter((id) => !fed.has(id));

  const seen = new Set<string>();
  const finished: string[] = [];
  const visit = (id: string): void => {
    if (seen.has(id)) return;
    seen.add(id);
    next(id).forEach(visit);
    finished.push(id);
  };
  [...sources, ...ids].forEach(visit);

  const rows = new Map<string, number>();
  const least = new Map<string, number>();
  for (const id of finished.reverse()) {
    const row = least.get(id) ?? 0;
    rows.set(id, row);
    for (const target of next(id)) least.set(target, Math.max(least.get(target) ?? 0, row + 1));
  }
  // A source sits just above the first node that it feeds.
  for (const id of sources) if (next(id).length > 0) rows.set(id, Math.min(...next(id).map((target) => rows.get(target) ?? 1)) - 1);
  return rows;
}
