import { editor } from "../host";
import type { Size } from "./sizes";

const PAINT = ["fill", "fill-opacity", "stroke", "stroke-width", "stroke-opacity", "stroke-dasharray"];
const FONT = ["font-family", "font-size", "font-weight"];

/** Saves the whole graph as an SVG file that needs no style sheet, in the colours of the current theme. */
export function exportSvg(live: SVGSVGElement, size: Size, designName: string): void {
  const copy = live.cloneNode(true) as SVGSVGElement;
  const copies = copy.querySelectorAll("*");
  live.querySelectorAll("*").forEach((element, index) => {
    if (!element.matches("rect, circle, path, text")) return;
    const style = getComputedStyle(element);
    for (const property of element.matches("text") ? [...PAINT, ...FONT] : PAINT) {
      copies[index].setAttribute(property, style.getPropertyValue(property).replace(/^url\("?.*(#\w+)"?\)$/, "url($1)"));
    }
  });
  copy.querySelectorAll(".ring, .halo").forEach((selectionMark) => selectionMark.remove());
  copy.querySelector(".scene")?.removeAttribute("transform");
  for (const element of [copy, ...copies]) {
    for (const name of element.getAttributeNames()) if (/^(class|role|tabindex|aria-|data-)/.test(name)) element.removeAttribute(name);
  }

  const background = document.createElementNS("http://www.w3.org/2000/svg", "rect");
  setAttributes(background, { ...size, fill: getComputedStyle(document.body).backgroundColor });
  copy.prepend(background);
  setAttributes(copy, { ...size, viewBox: `0 0 ${size.width} ${size.height}` });
  save(`${designName.replace(/\.\w+$/, "").replace(/[^\p{L}\p{N}_.-]+/gu, "_")}.svg`, new XMLSerializer().serializeToString(copy));
}

function setAttributes(element: Element, values: Record<string, string | number>): void {
  for (const [name, value] of Object.entries(values)) element.setAttribute(name, String(value));
}

function save(name: string, svg: string): void {
  if (editor) return editor.send({ type: "export", name, svg });
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}
