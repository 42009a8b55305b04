// The graph with its tools: folding, direction, zoom, search and export.
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Design, Diagnostic } from "../../../server/src/report/report";
import { buildGraph, foldsByDefault, type Graph } from "../model/graph";
import { cutLongEdges } from "../model/long-edges";
import { overlaps, select, type Selection } from "../model/selection";
import { useSize } from "../use-size";
import { fitScale, fitted, zoomed, type Camera } from "./camera";
import { Canvas, ZOOM_STEP } from "./canvas";
import { exportSvg } from "./export";
import { layOut, shapeOf, type Direction, type Layout } from "./layout";
import { Marks } from "./marks";
import type { Size } from "./sizes";

interface GraphViewProps {
  /** With the changes of the what-if, if there is one. */
  design: Design;
  current: Design;
  diagnostics: Diagnostic[];
  selection?: Selection;
  onSelect(selection: Selection | undefined): void;
  onOpen(selection: Selection): void;
  /** Says once whether the graph is so tall that it needs the view's whole height. */
  onTall(tall: boolean): void;
}

/** Up to this many boxes, both directions are tried to see which suits the view. */
const QUICK_LAYOUT = 120;
const TALL = 640;

export function GraphView({ design, current, diagnostics, selection, onSelect, onOpen, onTall }: GraphViewProps): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const svg = useRef<SVGSVGElement>(null);
  const viewport = useSize(frame);
  const [folding, setFolding] = useState({ folded: foldsByDefault(design), except: [] as string[] });
  const [chosenDirection, setDirection] = useState<Direction>();
  const [movedCamera, setCamera] = useState<Camera>();

  const isFolded = (family: string): boolean => folding.folded !== folding.except.includes(family);
  const graph = useMemo(() => cutLongEdges(buildGraph(design, isFolded)), [design, folding]);
  const marks = useMemo(() => new Marks(design, current, diagnostics), [design, current, diagnostics]);
  const shape = useMemo(() => shapeOf(graph), [graph]);
  const placed = useMemo(
    () => viewport && arrange(graph, viewport, chosenDirection),
    [shape, chosenDirection, viewport && isWide(viewport)],
  );

  useLayoutEffect(() => onTall(isTall(graph)), []);

  const toggleFold = (family: string): void => {
    const { folded, except } = folding;
    setFolding({ folded, except: except.includes(family) ? except.filter((other) => other !== family) : [...except, family] });
    setCamera(undefined);
  };
  const families = [...graph.nodes, ...graph.edges].filter(({ family }) => family !== undefined);
  const selectedFamily = families.find((item) => overlaps(item.selection, selection))?.family;
  const anyFolded = families.some(({ family = "" }) => isFolded(family));
  const refit = (change: () => void) => () => {
    change();
    setCamera(undefined);
  };

  const camera = placed && viewport && graph.nodes.length > 0 ? (movedCamera ?? fitted(placed.layout, viewport)) : undefined;
  const zoom = (factor: number): void =>
    camera && viewport && setCamera(zoomed(camera, factor, { x: viewport.width / 2, y: viewport.height / 2 }));
  return (
    <section class="graph" aria-label="Graph">
      <div class="tools">
        <Search design={design} onSelect={onSelect} />
        {selectedFamily !== undefined ? (
          <button title={`${selectedFamily} (double-click or Space)`} onClick={() => toggleFold(selectedFamily)}>
            {isFolded(selectedFamily) ? "Unfold this array" : "Fold this array"}
          </button>
        ) : (
          families.length > 0 && (
            <button onClick={refit(() => setFolding({ folded: !anyFolded, except: [] }))}>
              {anyFolded ? "Unfold arrays" : "Fold arrays"}
            </button>
          )
        )}
        <button class="apart" title="Turn the graph" onClick={refit(() => setDirection(placed?.direction === "down" ? "right" : "down"))}>
          Turn
        </button>
        <button title="Zoom out (−)" aria-label="Zoom out" onClick={() => zoom(1 / ZOOM_STEP)}>
          −
        </button>
        <button title="Zoom in (+)" aria-label="Zoom in" onClick={() => zoom(ZOOM_STEP)}>
          +
        </button>
        <button title="Show the whole graph (0)" onClick={() => setCamera(undefined)}>
          Fit
        </button>
        <button onClick={() => svg.current && placed && exportSvg(svg.current, sizeOf(placed.layout), design.name)}>Export SVG</button>
      </div>
      <div class="viewport" ref={frame}>
        {graph.nodes.length === 0 && <p class="empty">This design has no kernels yet.</p>}
        {placed && viewport && camera && (
          <Canvas
            {...{ graph, marks, svg, viewport, camera, selection, onSelect, onOpen }}
            layout={placed.layout}
            onCamera={setCamera}
            onToggleFold={toggleFold}
          />
        )}
      </div>
    </section>
  );
}

function Search({ design, onSelect }: Pick<GraphViewProps, "design" | "onSelect">): JSX.Element {
  const find = (text: string): void => {
    const wanted = text.trim().toLowerCase();
    const tests = [(name: string) => name === wanted, (name: string) => name.includes(wanted)];
    const found = tests.flatMap((test) => [
      select(
        "side",
        design.kernels.filter(({ name }) => test(name.toLowerCase())),
      ),
      select(
        "pipe",
        design.pipes.filter(({ name }) => test(name.toLowerCase())),
      ),
    ]);
    onSelect(wanted ? found.find(({ names }) => names.length > 0) : undefined);
  };
  return <input type="search" placeholder="Find" aria-label="Find a kernel or pipe" onInput={(event) => find(event.currentTarget.value)} />;
}

function arrange(graph: Graph, viewport: Size, chosen: Direction | undefined): { layout: Layout; direction: Direction } {
  const inDirection = (direction: Direction): ReturnType<typeof arrange> => ({ layout: layOut(graph, direction), direction });
  if (chosen || !isQuick(graph)) return inDirection(chosen ?? "down");
  const [down, right] = [inDirection("down"), inDirection("right")];
  return fitScale(right.layout, viewport) > fitScale(down.layout, viewport) ? right : down;
}

function isTall(graph: Graph): boolean {
  if (!isQuick(graph)) return false;
  const { width, height } = layOut(graph, "down");
  return height > Math.max(TALL, 1.3 * width);
}

function isQuick(graph: Graph): boolean {
  return graph.nodes.length + graph.edges.length <= QUICK_LAYOUT;
}

function isWide(viewport: Size): boolean {
  return viewport.width > 1.8 * viewport.height;
}

function sizeOf({ width, height }: Size): Size {
  return { width: Math.ceil(width), height: Math.ceil(height) };
}
