// The dataflow graph as DOT and as Mermaid. Node ids are made up, so a name only ever appears inside a quoted label.
import { type Design, HOST, type Pipe } from "../report/report";
import { forDisplay } from "../report/display";
import { count, decimal, hangs, isHostPipe, NOTABLE_SHARE, overflows, percent, plural, printable } from "./format";

interface Node {
  id: string;
  label: string[];
  shape: "kernel" | "task" | "outside";
  /** It is the bottleneck, or cannot go on. */
  marked: boolean;
}

interface Edge {
  from: string;
  to: string;
  label: string[];
  /** Its writer stalls, or a hang waits on it. */
  marked: boolean;
}

const MARK_COLOUR = "#d1242f";
const HOT_SHARE = 0.25;

function edgeLabel(pipe: Pipe): string[] {
  const { traffic } = pipe;
  const label = [pipe.name, `${pipe.dataType}, capacity ${count(pipe.capacity)}`];
  if (!traffic) return label;
  label.push(`${plural(traffic.writes, "word")}, mean ${decimal(traffic.meanOccupancy)} ${overflows(pipe) ? "buffered" : "held"}`);
  if (traffic.writerStall >= NOTABLE_SHARE) label.push(`writer stalls ${percent(traffic.writerStall)}`);
  if (traffic.readerStall >= NOTABLE_SHARE) label.push(`reader stalls ${percent(traffic.readerStall)}`);
  return label;
}

function graphOf(design: Design, prefix: string): { nodes: Node[]; edges: Edge[] } {
  const { bottleneck, waits = [] } = design.simulation ?? {};
  const wait = hangs(design.simulation) ? "(waits forever)" : "(may wait forever)";
  const waiting = new Set(waits.map((wait) => wait.side));
  const nodes: Node[] = [];
  const addNode = (name: string, shape: Node["shape"]): string => {
    const state = waiting.has(name) ? [wait] : bottleneck?.side === name ? ["(bottleneck)"] : [];
    nodes.push({ id: `${prefix}n${nodes.length}`, label: [name, ...state], shape, marked: state.length > 0 });
    return nodes[nodes.length - 1].id;
  };
  const ids = new Map(design.kernels.map(({ name, kind }) => [name, addNode(name, kind === "task" ? "task" : "kernel")]));
  const idOf = (side: string): string => ids.get(side) ?? ids.set(side, addNode(side, "outside")).get(side)!;

  const edges = design.pipes.flatMap((pipe) => {
    const openEnd = (): string => (isHostPipe(pipe) ? idOf(HOST) : addNode(pipe.kind === "kernel" ? "no kernel" : "I/O", "outside"));
    const end = (sides: string[]): string[] => (sides.length > 0 ? sides.map(idOf) : [openEnd()]);
    const [writers, readers] = [end(pipe.writers), end(pipe.readers)];
    const marked = (pipe.traffic?.writerStall ?? 0) >= HOT_SHARE || waits.some((wait) => wait.pipe === pipe.name);
    return writers.flatMap((from) => readers.map((to) => ({ from, to, label: edgeLabel(pipe), marked })));
  });
  return { nodes, edges };
}

/** Graphviz reads backslash escapes and entities even in quoted strings. */
function dotString(lines: string[]): string {
  return `"${lines.map((line) => printable(line).replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")).join("\\n")}"`;
}

const DOT_SHAPES = { kernel: "shape=box", task: "shape=box, style=rounded", outside: "shape=ellipse" };

export function renderDot(designs: readonly Design[]): string {
  const mark = (marked: boolean): string => (marked ? `, color="${MARK_COLOUR}", penwidth=2.5` : "");
  const body = designs.flatMap((design, index) => {
    const { nodes, edges } = graphOf(forDisplay(design), `d${index}`);
    const lines = [
      `label=${dotString([design.name])};`,
      ...nodes.map(({ id, label, shape, marked }) => `${id} [label=${dotString(label)}, ${DOT_SHAPES[shape]}${mark(marked)}];`),
      ...edges.map(({ from, to, label, marked }) => `${from} -> ${to} [label=${dotString(label)}${mark(marked)}];`),
    ];
    return designs.length > 1 ? [`subgraph cluster_${index} {`, ...lines.map((line) => `  ${line}`), "}"] : lines;
  });
  const defaults = ["rankdir=LR;", 'fontname="sans-serif";', 'node [fontname="sans-serif"];', 'edge [fontname="sans-serif", fontsize=10];'];
  return `digraph pipelens {\n${[...defaults, ...body].map((line) => `  ${line}\n`).join("")}}\n`;
}

/** Mermaid reads HTML, Markdown and directives in a label, so all but plain characters become entity codes. */
function mermaidString(lines: string[]): string {
  const escape = (line: string): string => printable(line).replace(/[^\p{L}\p{N} ,./-]/gu, (character) => `#${character.codePointAt(0)};`);
  return `"${lines.map(escape).join("<br/>")}"`;
}

const MERMAID_SHAPES = { kernel: ["[", "]"], task: ["(", ")"], outside: ["([", "])"] };

export function renderMermaid(designs: readonly Design[]): string {
  const body = designs.flatMap((design, index) => {
    const { nodes, edges } = graphOf(forDisplay(design), `d${index}`);
    const lines = [
      ...nodes.map(
        ({ id, label, shape, marked }) => `${id}${MERMAID_SHAPES[shape].join(mermaidString(label))}${marked ? ":::marked" : ""}`,
      ),
      ...edges.map(({ from, to, label, marked }) => `${from} ${marked ? "==>" : "-->"}|${mermaidString(label)}| ${to}`),
    ];
    return designs.length > 1 ? [`subgraph d${index}[${mermaidString([design.name])}]`, ...lines.map((line) => `  ${line}`), "end"] : lines;
  });
  return `flowchart LR\n${[...body, `classDef marked stroke:${MARK_COLOUR},stroke-width:3px`].map((line) => `  ${line}\n`).join("")}`;
}
