// Names are set in a fixed-width font, so a box's size follows from its text without measuring it.
import { shorten } from "../format";
import type { GraphEdge, GraphNode } from "../model/graph";

export interface Size {
  width: number;
  height: number;
}

export const PADDING = 9;

const LONGEST_NAME = 30;
const NODE_LETTER = 7.9;
const PIPE_LETTER = 7.3;
const PORT_LETTER = 6.7;

export function nodeTitle(node: GraphNode): string {
  return withCount(node.label, node.kernels.length);
}

export function edgeTitle(edge: GraphEdge): string {
  return withCount(edge.label, edge.pipes.length);
}

/** The compact form of a graph keeps the names of kernels, and only the bars of everything else. */
export function nodeSize(node: GraphNode, compact = false): Size {
  const fitting = (letter: number): number => Math.ceil(nodeTitle(node).length * letter) + 2 * PADDING;
  if (node.kind === "port") return { width: fitting(PORT_LETTER), height: 26 };
  if (node.kind === "host") return compact ? { width: 64, height: 26 } : { width: 96, height: 32 };
  return { width: Math.max(compact ? 90 : 156, fitting(NODE_LETTER)), height: compact ? 41 : 58 };
}

export function edgeLabelSize(edge: GraphEdge, compact = false): Size {
  if (edge.kind !== "pipe") return { width: 60, height: 16 };
  if (compact) return { width: 70, height: 18 };
  return { width: Math.max(140, Math.ceil(edgeTitle(edge).length * PIPE_LETTER) + 2 * PADDING), height: 46 };
}

function withCount(label: string, count: number): string {
  return shorten(label, LONGEST_NAME) + (count > 1 ? ` ×${count}` : "");
}
