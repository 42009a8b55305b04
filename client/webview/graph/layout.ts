// Places the boxes with dagre, and routes each arrow: straight along a row of boxes, curved only in the gaps between rows.
import { Graph as DagreGraph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from "@dagrejs/dagre";
import type { Graph, GraphEdge } from "../model/graph";
import { edgeLabelSize, nodeSize, type Size } from "./sizes";

export type Direction = "down" | "right";

export interface Point {
  x: number;
  y: number;
}

/** By its centre. */
export type Box = Point & Size;

export interface Route {
  label: Box;
  /** SVG paths: up to the label, on from it, and the arrow's head. */
  toLabel: string;
  fromLabel: string;
  head: string;
}

export interface Style {
  direction: Direction;
  compact: boolean;
}

export interface Layout extends Size, Style {
  nodes: Map<string, Box>;
  edges: Map<string, Route>;
}

const MARGIN = 20;
const GAPS = { down: { ranksep: 54, nodesep: 24, edgesep: 16 }, right: { ranksep: 64, nodesep: 24, edgesep: 16 } };
const COMPACT_GAPS = { ranksep: 36, nodesep: 14, edgesep: 8 };
const PORT_PITCH = 26;
const HEAD = 7;

/** All that a layout depends on. Figures are no part of it, so the picture holds still while they change. */
export function shapeOf(graph: Graph): string {
  return JSON.stringify([graph.nodes.map((node) => [node.id, nodeSize(node)]), graph.edges.map((edge) => [edge.id, edgeLabelSize(edge)])]);
}

export function layOut(graph: Graph, style: Style): Layout {
  const { direction } = style;
  // dagre always works downwards; a layout to the right is one of turned boxes, turned back.
  const turn = <T extends Size>(size: T): T => (direction === "down" ? size : { ...size, width: size.height, height: size.width });
  const turnPoint = ({ x, y }: Point): Point => (direction === "down" ? { x, y } : { x: y, y: x });
  const turnBox = (box: Box): Box => ({ ...turn(box), ...turnPoint(box) });

  const { nodes, courses, size } = place(graph, turn, style);
  const rowDepth = new Map<number, number>();
  for (const box of [...nodes.values(), ...courses.map(({ label }) => label)]) {
    rowDepth.set(box.y, Math.max(rowDepth.get(box.y) ?? 0, box.height));
  }
  spreadPorts(courses);

  const edges = courses.map((course): [string, Route] => {
    const { toLabel, fromLabel, head } = trace(course, rowDepth, (point) =>
      Object.values(turnPoint(point))
        .map((n) => n.toFixed(1))
        .join(" "),
    );
    return [course.edge.id, { label: turnBox(course.label), toLabel, fromLabel, head }];
  });
  return { ...style, ...turn(size), nodes: new Map([...nodes].map(([id, box]) => [id, turnBox(box)])), edges: new Map(edges) };
}

/** The way of an edge: one point in each row that it meets, its two nodes included. */
interface Course {
  edge: GraphEdge;
  from: Box;
  to: Box;
  label: Box;
  points: Point[];
}

function place(
  graph: Graph,
  turn: (size: Size) => Size,
  { direction, compact }: Style,
): { nodes: Map<string, Box>; courses: Course[]; size: Size } {
  const dagre = new DagreGraph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  dagre.setGraph({ ...(compact ? COMPACT_GAPS : GAPS[direction]), marginx: MARGIN, marginy: MARGIN });

  // dagre breaks cycles in the order of the nodes, so sources go first. Its keys are ours, since names could be any text.
  const fed = new Set(graph.edges.filter((edge) => edge.kind === "pipe").map((edge) => edge.to));
  const ordered = [...graph.nodes].sort((a, b) => Number(fed.has(a.id)) - Number(fed.has(b.id)));
  const keys = new Map(ordered.map((node, index) => [node.id, `node${index}`]));
  const keyOf = (id: string): string => keys.get(id) ?? "";
  for (const node of ordered) dagre.setNode(keyOf(node.id), { ...turn(nodeSize(node, compact)) });

  // dagre puts the edge that it gets last first, and an array should read 0, 1, 2.
  [...graph.edges.entries()].reverse().forEach(([index, edge]) => {
    const size = turn(edgeLabelSize(edge, compact));
    if (edge.from !== edge.to) return void dagre.setEdge(keyOf(edge.from), keyOf(edge.to), { ...size, labelpos: "c" }, `edge${index}`);
    // The label of a loop is a node of its own, in the next row.
    dagre.setNode(`loop${index}`, { ...size });
    dagre.setEdge(keyOf(edge.from), `loop${index}`, { width: 0, height: 0 }, `edge${index}`);
  });
  layout(dagre);

  const boxOf = ({ x = 0, y = 0, width = 0, height = 0 }: NodeLabel | EdgeLabel): Box => ({ x, y, width, height });
  const nodes = new Map(graph.nodes.map((node) => [node.id, boxOf(dagre.node(keyOf(node.id)))]));
  const courses = graph.edges.flatMap((edge, index): Course[] => {
    const [from, to] = [nodes.get(edge.from), nodes.get(edge.to)];
    if (!from || !to) return [];
    const routed = dagre.edge(keyOf(edge.from), from === to ? `loop${index}` : keyOf(edge.to), `edge${index}`);
    const label = boxOf(from === to ? dagre.node(`loop${index}`) : routed);
    const between = routed.points?.slice(1, -1) ?? [];
    const shifted = (points: Point[], by: number): Point[] => points.map(({ x, y }) => ({ x: x + by, y }));
    const middle = from === to ? [...shifted([...between, label], -6), ...shifted([label, ...between.reverse()], 6)] : between;
    return [{ edge, from, to, label, points: [{ x: from.x, y: from.y }, ...middle, { x: to.x, y: to.y }] }];
  });
  const { width = 0, height = 0 } = dagre.graph();
  return { nodes, courses, size: graph.nodes.length > 0 ? { width, height } : { width: 0, height: 0 } };
}

/** Gives each edge its own spot on the side of its node, in the order in which the edges leave, so that none cross there. */
function spreadPorts(courses: Course[]): void {
  const sides = new Map<string, { box: Box; ports: { port: Point; towards: number }[] }>();
  for (const { from, to, points } of courses) {
    for (const [box, port, next] of [
      [from, points[0], points[1]],
      [to, points[points.length - 1], points[points.length - 2]],
    ] as const) {
      const key = `${box.x} ${box.y} ${next.y > box.y}`;
      const side = sides.get(key) ?? { box, ports: [] };
      side.ports.push({ port, towards: next.x });
      sides.set(key, side);
    }
  }
  for (const { box, ports } of sides.values()) {
    const pitch = Math.min(PORT_PITCH, (box.width - 16) / ports.length);
    ports.sort((a, b) => a.towards - b.towards);
    ports.forEach(({ port }, index) => (port.x = box.x + (index - (ports.length - 1) / 2) * pitch));
  }
}

function trace({ from, to, label, points }: Course, rowDepth: Map<number, number>, at: (point: Point) => string): Omit<Route, "label"> {
  const step = (a: Point, b: Point): string => {
    const sign = Math.sign(b.y - a.y);
    const leave = a.y + (sign * (rowDepth.get(a.y) ?? 0)) / 2;
    const enter = b.y - sign * ((rowDepth.get(b.y) ?? 0) / 2 + (b === last ? HEAD : 0));
    const middle = (leave + enter) / 2;
    return `L${at({ x: a.x, y: leave })}C${at({ x: a.x, y: middle })} ${at({ x: b.x, y: middle })} ${at({ x: b.x, y: enter })}`;
  };
  const along = (part: Point[], start: Point, end: Point): string =>
    `M${at(start)}${part
      .slice(1)
      .map((point, index) => step(part[index], point))
      .join("")}L${at(end)}`;

  const [first, last] = [points[0], points[points.length - 1]];
  const arriving = Math.sign(last.y - points[points.length - 2].y);
  const start = { x: first.x, y: first.y + (Math.sign(points[1].y - first.y) * from.height) / 2 };
  const tip = { x: last.x, y: last.y - (arriving * to.height) / 2 };
  const base = { x: tip.x, y: tip.y - arriving * HEAD };
  const before = points.slice(0, points.findIndex(({ y }) => y === label.y) + 1);
  const after = points.slice(points.findLastIndex(({ y }) => y === label.y));
  return {
    toLabel: along(before, start, before[before.length - 1]),
    fromLabel: along(after, after[0], base),
    head: `M${at(tip)}L${at({ ...base, x: base.x - 4.5 })}L${at({ ...base, x: base.x + 4.5 })}Z`,
  };
}
