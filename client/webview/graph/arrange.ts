// Chooses the layout that suits a view.
import type { Graph } from "../model/graph";
import { fitScale, LEGIBLE } from "./camera";
import { layOut, type Layout, type Style } from "./layout";
import type { Size } from "./sizes";

/** Up to this many boxes, it is cheap to try several layouts. */
const QUICK_LAYOUT = 120;
const TALL = 640;

/** What the user has not chosen is chosen so that the whole graph can be read. */
export function arrange(graph: Graph, viewport: Size, chosen: Partial<Style>): Layout {
  if (!isQuick(graph)) return layOut(graph, { direction: "down", compact: true, ...chosen });
  const best = (compact: boolean): Layout => {
    const down = layOut(graph, { direction: "down", compact, ...chosen });
    const right = layOut(graph, { direction: "right", compact, ...chosen });
    return fitScale(right, viewport) > fitScale(down, viewport) ? right : down;
  };
  const detailed = best(false);
  return fitScale(detailed, viewport) >= LEGIBLE ? detailed : best(true);
}

/** Whether the graph needs the view's whole height. */
export function isTall(graph: Graph): boolean {
  if (!isQuick(graph)) return false;
  const { width, height } = layOut(graph, { direction: "down", compact: false });
  return height > Math.max(TALL, 1.1 * width);
}

function isQuick(graph: Graph): boolean {
  return graph.nodes.length + graph.edges.length <= QUICK_LAYOUT;
}
