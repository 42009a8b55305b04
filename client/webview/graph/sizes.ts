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

export function nodeSize(node: GraphNode): Size {
  if (node.kind === "port") return { width: Math.ceil(nodeTitle(node).length * PORT_LETTER) + 2 * PADDING, height: 26 };
  if (node.kind === "host") return { width: 96, height: 32 };
  return { width: Math.max(156, Math.ceil(nodeTitle(node).length * NODE_LETTER) + 2 * PADDING), height: 58 };
}

export function edgeLabelSize(edge: GraphEdge): Size {
  if (edge.kind !== "pipe") return { width: 60, height: 16 };
  return { width: Math.max(140, Math.ceil(edgeTitle(edge).length * PIPE_LETTER) + 2 * PADDING), height: 46 };
}

function withCount(label: string, count: number): string {
  return shorten(label, LONGEST_NAME) + (count > 1 ? ` ×${count}` : "");
}
