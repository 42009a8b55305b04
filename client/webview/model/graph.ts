// A design as boxes and arrows, with arrays of like kernels and pipes folded into one.
import { groupBy } from "../../../server/src/base/collections";
import { HOST, type Design, type Kernel, type Pipe } from "../../../server/src/report/report";
import { select, type Selection } from "./selection";
import { awaited, hangOf } from "./waits";

export interface GraphNode {
  id: string;
  /** A `port` is the end of a pipe that lies outside the source, or elsewhere in the picture. */
  kind: "kernel" | "host" | "port";
  label: string;
  kernels: Kernel[];
  selection?: Selection;
  /** The array that it is, or is a member of. */
  family?: string;
}

export interface GraphEdge {
  id: string;
  /** `start` leads from a kernel to its task; `wait` is a wait in a hang that goes through no pipe. */
  kind: "pipe" | "start" | "wait";
  from: string;
  to: string;
  label: string;
  pipes: Pipe[];
  selection?: Selection;
  family?: string;
}

export interface Graph {
  nodes: GraphNode[];
  edges: GraphEdge[];
}

const LEAST_FAMILY = 3;
const SMALL_DESIGN = 12;

/** What the members of an array share: `Merge<0, 1>` and `Merge<2, 0>` are both `Merge<…>`. */
export function familyOf(name: string): string {
  return name
    .replace(/(?<=[<[(,#]\s*)-?\d+[ul]*\b/gi, "…")
    .replace(/(?<=[A-Za-z_])\d+$/, "…")
    .replace(/…(,\s*…)+/g, "…");
}

/** A small design reads best with every kernel in sight. */
export function foldsByDefault(design: Design): boolean {
  return design.kernels.length > SMALL_DESIGN || design.pipes.length > 1.5 * SMALL_DESIGN;
}

export function buildGraph(design: Design, isFolded: (family: string) => boolean): Graph {
  const nodes = new Map<string, GraphNode>();
  const nodeOfKernel = new Map<string, string>();
  for (const { members, family } of fold(design.kernels, (kernel) => kernel.name, isFolded)) {
    const label = members.length > 1 && family ? family : members[0].name;
    const id = `kernel ${label}`;
    nodes.set(id, { id, kind: "kernel", label, kernels: members, selection: select("side", members), family });
    for (const { name } of members) nodeOfKernel.set(name, id);
  }

  const hang = hangOf(design);
  const ensure = (id: string, kind: GraphNode["kind"], label: string): string => {
    const selection: Selection | undefined = kind === "host" ? { kind: "side", names: [HOST] } : undefined;
    if (!nodes.has(id)) nodes.set(id, { id, kind, label, kernels: [], selection });
    return id;
  };
  // The host stands once before the design and once after it, so that data flows one way. A ring of waits needs it whole.
  const wholeHost = hang !== undefined && (hang.ring.length === 0 || hang.ring.some(({ side }) => side === HOST));
  const sideNode = (side: string, role: "writer" | "reader"): string =>
    nodeOfKernel.get(side) ?? ensure(wholeHost ? "host" : `host ${role}`, "host", "Host");
  const ends = (pipe: Pipe, role: "writer" | "reader"): string[] => {
    const sides = role === "writer" ? pipe.writers : pipe.readers;
    if (sides.length > 0) return [...new Set(sides.map((side) => sideNode(side, role)))];
    return [ensure(`port ${role} ${familyOf(pipe.name)}`, "port", portLabel(pipe, role))];
  };

  const links = design.pipes.flatMap((pipe) =>
    ends(pipe, "writer").flatMap((from) => ends(pipe, "reader").map((to) => ({ from, to, pipe }))),
  );
  const edges = new Map<string, GraphEdge>();
  for (const parallel of groupBy(links, ({ from, to }) => `${from}\n${to}`).values()) {
    const { from, to } = parallel[0];
    const between = parallel.map(({ pipe }) => pipe);
    // The pipes of a folded kernel array fold with it.
    const foldedEnd = [from, to].some((id) => (nodes.get(id)?.kernels.length ?? 0) > 1);
    for (const { members, family } of fold(between, (pipe) => pipe.name, foldedEnd ? () => true : isFolded, foldedEnd ? 2 : LEAST_FAMILY)) {
      const label = members.length > 1 && family ? family : members[0].name;
      const id = `pipe ${label}\n${from}\n${to}`;
      edges.set(id, {
        id,
        kind: "pipe",
        from,
        to,
        label,
        pipes: members,
        selection: select("pipe", members),
        family: foldedEnd ? undefined : family,
      });
    }
  }

  const connect = (kind: "start" | "wait", from: string, to: string, label: string): void => {
    const id = `${kind} ${from}\n${to}`;
    edges.set(id, { id, kind, from, to, label, pipes: [] });
  };
  for (const { name, parent } of design.kernels) {
    if (parent !== undefined && nodeOfKernel.has(parent)) connect("start", sideNode(parent, "writer"), sideNode(name, "reader"), "starts");
  }
  for (const wait of hang ? (hang.ring.length > 0 ? hang.ring : hang.others) : []) {
    if (!hang || wait.pipe !== undefined) continue;
    for (const side of awaited(hang, wait)) connect("wait", sideNode(wait.side, "writer"), sideNode(side, "reader"), "waits for");
  }
  return { nodes: [...nodes.values()], edges: [...edges.values()] };
}

function portLabel(pipe: Pipe, role: "writer" | "reader"): string {
  if (pipe.kind === "kernel") return `no ${role}`;
  return `${pipe.kind.startsWith("io") ? "I/O " : ""}${role === "writer" ? "input" : "output"}`;
}

interface Folded<T> {
  members: T[];
  family?: string;
}

function fold<T>(items: T[], nameOf: (item: T) => string, isFolded: (family: string) => boolean, least = LEAST_FAMILY): Folded<T>[] {
  return [...groupBy(items, (item) => familyOf(nameOf(item)))].flatMap(([family, members]): Folded<T>[] => {
    if (members.length < least) return members.map((member) => ({ members: [member] }));
    return isFolded(family) ? [{ members, family }] : members.map((member) => ({ members: [member], family }));
  });
}

/** One name for several: that of their array, if they are of one. */
export function groupName(names: string[]): string {
  if (names.length === 1) return names[0];
  const families = [...new Set(names.map(familyOf))];
  return families.slice(0, 2).join(", ") + (families.length > 2 ? ", …" : "");
}
