import { render } from "preact";
import type { Design } from "../../../server/src/report/report";
import { editor } from "../host";
import type { Graph } from "../model/graph";
import { drawScene } from "./canvas";
import { Sheet } from "./export-sheet";
import { layOut, type Style } from "./layout";
import type { Marks } from "./marks";

const PAINT = ["fill", "fill-opacity", "stroke", "stroke-width", "stroke-opacity", "stroke-dasharray"];
const FONT = ["font-family", "font-size", "font-weight"];

interface Picture {
  design: Design;
  current: Design;
  graph: Graph;
  marks: Marks;
  direction: Style["direction"];
}

/** Saves the whole graph as an SVG file. It is never compact, since a picture has no tooltips for the names of its pipes. */
export function exportSvg({ design, current, graph, marks, direction }: Picture): void {
  const layout = layOut(graph, { direction, compact: false });
  const holder = document.body.appendChild(Object.assign(document.createElement("div"), { hidden: true }));
  render(<Sheet {...{ design, current, graph: layout }}>{drawScene(graph, layout, marks, [], undefined)}</Sheet>, holder);
  const svg = standalone(holder.querySelector("svg")!);
  holder.remove();
  save(`${design.name.replace(/\.\w+$/, "").replace(/[^\p{L}\p{N}_.-]+/gu, "_")}.svg`, svg);
}

/** A copy that needs no style sheet, in the colours of the current theme. */
function standalone(live: SVGSVGElement): string {
  const copy = live.cloneNode(true) as SVGSVGElement;
  const copies = copy.querySelectorAll("*");
  live.querySelectorAll("*").forEach((element, index) => {
    if (!element.matches("rect, circle, path, text")) return;
    const style = getComputedStyle(element);
    for (const property of element.matches("text") ? [...PAINT, ...FONT] : PAINT) {
      copies[index].setAttribute(property, style.getPropertyValue(property).replace(/^url\("?.*(#\w+)"?\)$/, "url($1)"));
    }
  });
  copy.querySelectorAll(".ring").forEach((selectionMark) => selectionMark.remove());
  for (const element of copies) element.removeAttribute("class");
  return new XMLSerializer().serializeToString(copy);
}

function save(name: string, svg: string): void {
  if (editor) return editor.send({ type: "export", name, svg });
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}
