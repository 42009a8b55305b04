// The drawn graph, and what mouse and keyboard do in it.
import type { JSX, TargetedKeyboardEvent, TargetedPointerEvent, TargetedWheelEvent } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import type { Graph } from "../model/graph";
import { overlaps, type Selection } from "../model/selection";
import { neighbour, showing, zoomed, type Camera } from "./camera";
import type { Box, Layout, Point } from "./layout";
import type { Marks } from "./marks";
import { NodeShape, Patterns, PipeShape, Wire } from "./shapes";
import { edgeTitle, nodeTitle, type Size } from "./sizes";

export interface CanvasProps {
  graph: Graph;
  layout: Layout;
  marks: Marks;
  viewport: Size;
  camera: Camera;
  /** `undefined` fits the graph to the view. */
  onCamera(camera: Camera | undefined): void;
  selection?: Selection;
  onSelect(selection: Selection | undefined): void;
  onOpen(selection: Selection): void;
  onToggleFold(family: string): void;
}

/** Something that can be selected. */
interface Item {
  id: string;
  box: Box;
  selection: Selection;
  family?: string;
}

const ARROWS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};
const DRAG_THRESHOLD = 4;
const PAN_STEP = 60;
export const ZOOM_STEP = 1.25;

export function Canvas(props: CanvasProps): JSX.Element {
  const { graph, layout, marks, viewport, camera, onCamera, selection, onSelect, onOpen, onToggleFold } = props;
  const items = useMemo(() => itemsOf(graph, layout), [graph, layout]);
  // The host, and a pipe with too many ends, are drawn more than once: the arrow keys go on from the one last chosen.
  const chosenId = useRef<string>(undefined);
  const selected = items.filter((item) => overlaps(item.selection, selection));
  const active = selected.find(({ id }) => id === chosenId.current) ?? selected[0];
  const drag = useRef<{ from: Point; camera: Camera; moved: boolean }>(undefined);

  const choose = (item: Item | undefined): void => {
    chosenId.current = item?.id;
    onSelect(item?.selection);
  };
  const clicked = useRef(false);
  useEffect(() => {
    // What the user has clicked on is in sight, and must not move from under the pointer.
    const next = active && !clicked.current ? showing(camera, active.box, layout, viewport) : camera;
    clicked.current = false;
    if (next !== camera) onCamera(next);
  }, [JSON.stringify(selection), active?.id]);

  const itemAt = (event: Event): Item | undefined => {
    const index = (event.target as Element).closest("[data-item]")?.getAttribute("data-item");
    return index ? items[Number(index)] : undefined;
  };

  const onPointerMove = (event: TargetedPointerEvent<SVGSVGElement>): void => {
    if (!drag.current || event.buttons === 0) return;
    const { from, camera: start } = drag.current;
    const [dx, dy] = [event.clientX - from.x, event.clientY - from.y];
    if (!drag.current.moved && Math.hypot(dx, dy) < DRAG_THRESHOLD) return;
    drag.current.moved = true;
    event.currentTarget.setPointerCapture(event.pointerId);
    onCamera({ ...start, x: start.x + dx, y: start.y + dy });
  };

  const onClick = (event: MouseEvent): void => {
    if (drag.current?.moved) return;
    const item = itemAt(event);
    clicked.current = item !== active;
    choose(item);
    if (item && event.detail < 2) onOpen(item.selection);
    else if (item?.family) onToggleFold(item.family);
  };

  const onWheel = (event: TargetedWheelEvent<SVGSVGElement>): void => {
    event.preventDefault();
    const { left, top } = event.currentTarget.getBoundingClientRect();
    // A pinch on a touchpad arrives as a wheel with the control key, in small steps.
    const factor = Math.exp(-Math.max(-100, Math.min(100, event.deltaY * (event.ctrlKey ? 4 : 1))) / 400);
    onCamera(zoomed(camera, factor, { x: event.clientX - left, y: event.clientY - top }));
  };

  const onKeyDown = (event: TargetedKeyboardEvent<SVGSVGElement>): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const { key, shiftKey } = event;
    const arrow = ARROWS[key];
    const centre = { x: viewport.width / 2, y: viewport.height / 2 };
    if (arrow && shiftKey) onCamera({ ...camera, x: camera.x - arrow.x * PAN_STEP, y: camera.y - arrow.y * PAN_STEP });
    else if (arrow) choose(active ? (neighbour(items, active.box, arrow) ?? active) : items[0]);
    else if (key === "Enter" && active) onOpen(active.selection);
    else if (key === " " && active?.family) onToggleFold(active.family);
    else if (key === "Escape") choose(undefined);
    else if (key === "+" || key === "=" || key === "-") onCamera(zoomed(camera, key === "-" ? 1 / ZOOM_STEP : ZOOM_STEP, centre));
    else if (key === "0") onCamera(undefined);
    else return;
    event.preventDefault();
  };

  // Panning changes only the transform, however large the graph.
  const scene = useMemo(() => drawScene(graph, layout, marks, items, selection), [graph, layout, marks, JSON.stringify(selection)]);
  return (
    <svg
      class="canvas"
      tabindex={0}
      role="listbox"
      aria-label="Dataflow graph. Arrow keys select, Enter goes to the source, Space folds an array, plus and minus zoom."
      aria-activedescendant={active && `item-${items.indexOf(active)}`}
      onPointerDown={(event) => (drag.current = { from: { x: event.clientX, y: event.clientY }, camera, moved: false })}
      onPointerMove={onPointerMove}
      onClick={onClick}
      onWheel={onWheel}
      onKeyDown={onKeyDown}
    >
      <Patterns />
      <g class="scene" transform={`translate(${camera.x} ${camera.y}) scale(${camera.scale})`}>
        {scene}
      </g>
    </svg>
  );
}

/** In reading order. */
function itemsOf(graph: Graph, layout: Layout): Item[] {
  return [...graph.nodes, ...graph.edges]
    .flatMap(({ id, selection, family }) => {
      const box = layout.nodes.get(id) ?? layout.edges.get(id)?.label;
      return box && selection ? [{ id, box, selection, family }] : [];
    })
    .sort((a, b) => a.box.y - b.box.y || a.box.x - b.box.x);
}

export function drawScene(graph: Graph, layout: Layout, marks: Marks, items: Item[], selection: Selection | undefined): JSX.Element {
  const indexById = new Map(items.map(({ id }, index) => [id, index]));
  const option = (id: string, description: (string | undefined)[]): JSX.IntrinsicElements["g"] => {
    const index = indexById.get(id);
    if (index === undefined) return {};
    const label = description.filter(Boolean).join(", ");
    const state = { "data-item": index, "aria-label": label, "aria-selected": overlaps(items[index].selection, selection) };
    return { id: `item-${index}`, role: "option", ...state };
  };
  const edges = graph.edges.flatMap((edge) => {
    const route = layout.edges.get(edge.id);
    return route ? [{ edge, route, said: edge.kind === "pipe" ? marks.edge(edge) : undefined }] : [];
  });
  return (
    <>
      {edges.map(({ edge, route, said }) => (
        <Wire key={`wire ${edge.id}`} edge={edge} route={route} marks={said} selected={overlaps(edge.selection, selection)} />
      ))}
      {edges.map(({ edge, route, said }) => {
        const group = option(edge.id, [`Pipe ${edgeTitle(edge)}`, said?.amount, said?.caption, said?.badge]);
        return said && <PipeShape key={edge.id} edge={edge} box={route.label} marks={said} compact={layout.compact} group={group} />;
      })}
      {graph.nodes.map((node) => {
        const [box, said] = [layout.nodes.get(node.id), marks.node(node)];
        const group = option(node.id, [node.kind === "kernel" ? `Kernel ${nodeTitle(node)}` : node.label, said.caption, said.badge]);
        return box && <NodeShape key={node.id} node={node} box={box} marks={said} compact={layout.compact} group={group} />;
      })}
    </>
  );
}
