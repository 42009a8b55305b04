// The graph with its tools: folding, direction, zoom, search and export.
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Design, Diagnostic } from "../../../server/src/report/report";
import { buildGraph, foldsByDefault } from "../model/graph";
import { cutLongEdges } from "../model/long-edges";
import { findByName, overlaps, type Selection } from "../model/selection";
import { useSize } from "../use-size";
import { arrange, isTall } from "./arrange";
import { fitted, zoomed, type Camera } from "./camera";
import { Canvas, ZOOM_STEP, type CanvasProps } from "./canvas";
import { exportSvg } from "./export";
import { shapeOf, type Style } from "./layout";
import { Marks } from "./marks";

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

/** The view must change by about this many pixels before another layout is considered. */
const RESIZE_STEP = 100;

export function GraphView({ design, current, diagnostics, selection, onSelect, onOpen, onTall }: GraphViewProps): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const viewport = useSize(frame);
  const [folding, setFolding] = useState({ folded: foldsByDefault(design), except: [] as string[] });
  const [style, setStyle] = useState<Partial<Style>>({});
  const [movedCamera, setCamera] = useState<Camera>();

  const isFolded = (family: string): boolean => folding.folded !== folding.except.includes(family);
  const graph = useMemo(() => cutLongEdges(buildGraph(design, isFolded)), [design, folding]);
  const marks = useMemo(() => new Marks(design, current, diagnostics), [design, current, diagnostics]);
  const shape = useMemo(() => shapeOf(graph), [graph]);
  const layout = useMemo(
    () => viewport && arrange(graph, viewport, style),
    [shape, style, viewport && Math.round(viewport.width / RESIZE_STEP)],
  );
  useLayoutEffect(() => onTall(isTall(graph)), []);
  // The user's pan and zoom outlast an edit, but mean nothing in another arrangement.
  useLayoutEffect(() => setCamera(undefined), [folding, layout?.direction, layout?.compact]);

  const toggleFold = (family: string): void => {
    const { folded, except } = folding;
    setFolding({ folded, except: except.includes(family) ? except.filter((other) => other !== family) : [...except, family] });
  };
  const families = [...graph.nodes, ...graph.edges].filter(({ family }) => family !== undefined);
  const selectedFamily = families.find((item) => overlaps(item.selection, selection))?.family;
  const anyFolded = families.some(({ family = "" }) => isFolded(family));

  const camera = layout && viewport && graph.nodes.length > 0 ? (movedCamera ?? fitted(layout, viewport)) : undefined;
  return (
    <section class="graph" aria-label="Graph">
      <div class="tools">
        <Search design={design} onSelect={onSelect} />
        {selectedFamily !== undefined && (
          <button title={`Only ${selectedFamily} (double-click or Space)`} onClick={() => toggleFold(selectedFamily)}>
            {isFolded(selectedFamily) ? "Unfold" : "Fold"}
          </button>
        )}
        {selectedFamily === undefined && families.length > 0 && (
          <button title="Every array of like kernels or pipes" onClick={() => setFolding({ folded: !anyFolded, except: [] })}>
            {anyFolded ? "Unfold" : "Fold"}
          </button>
        )}
        <button class="apart" title="Captions, and the names of pipes" onClick={() => setStyle({ ...style, compact: !layout?.compact })}>
          {layout?.compact ? "Detailed" : "Compact"}
        </button>
        <button
          title="Top-down or left-to-right"
          onClick={() => setStyle({ ...style, direction: layout?.direction === "down" ? "right" : "down" })}
        >
          Turn
        </button>
        <button onClick={() => layout && exportSvg({ design, current, graph, marks, direction: layout.direction })}>Export SVG</button>
      </div>
      <div class="viewport" ref={frame}>
        {graph.nodes.length === 0 && <p class="empty">This design has no kernels yet.</p>}
        {layout && viewport && camera && (
          <>
            <Canvas
              {...{ graph, layout, marks, viewport, camera, selection, onSelect, onOpen }}
              onCamera={setCamera}
              onToggleFold={toggleFold}
            />
            <ZoomButtons camera={camera} viewport={viewport} onCamera={setCamera} />
          </>
        )}
      </div>
    </section>
  );
}

function ZoomButtons({ camera, viewport, onCamera }: Pick<CanvasProps, "camera" | "viewport" | "onCamera">): JSX.Element {
  const zoom = (factor: number): void => onCamera(zoomed(camera, factor, { x: viewport.width / 2, y: viewport.height / 2 }));
  return (
    <div class="zoom">
      <button title="Zoom in (+)" aria-label="Zoom in" onClick={() => zoom(ZOOM_STEP)}>
        +
      </button>
      <button title="Zoom out (−)" aria-label="Zoom out" onClick={() => zoom(1 / ZOOM_STEP)}>
        −
      </button>
      <button title="Show the whole graph (0)" onClick={() => onCamera(undefined)}>
        Fit
      </button>
    </div>
  );
}

function Search({ design, onSelect }: Pick<GraphViewProps, "design" | "onSelect">): JSX.Element {
  const [text, setText] = useState("");
  const find = (typed: string): void => {
    setText(typed);
    onSelect(findByName(design, typed));
  };
  const isMissing = text.trim() !== "" && !findByName(design, text);
  return (
    <>
      <input
        type="search"
        placeholder="Find"
        aria-label="Find a kernel or pipe"
        aria-invalid={isMissing}
        onInput={(event) => find(event.currentTarget.value)}
      />
      <span class="muted" role="status">
        {isMissing && "no match"}
      </span>
    </>
  );
}
