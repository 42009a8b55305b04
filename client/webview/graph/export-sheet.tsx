// What an exported picture has around the graph, so that it can be read with no editor beside it.
import type { ComponentChildren, JSX } from "preact";
import type { Design } from "../../../server/src/report/report";
import { STATES } from "../legend";
import { captionOf } from "../model/caption";
import { Patterns } from "./shapes";
import type { Size } from "./sizes";

const MARGIN = 16;
const LINE = 18;
const LETTER = 6.4;
const TITLE_LETTER = 9.5;
const KEY_WIDTH = 165;

const WIRES = [
  { tone: "blocked", meaning: "writer stalls: pipe full" },
  { tone: "starved", meaning: "reader stalls: pipe empty" },
];
const PIPE_KEY = "A pipe's bar is its mean occupancy over its capacity; the pale part reaches to the peak.";

export interface SheetProps {
  design: Design;
  /** The design as its source stands, which differs in a what-if. */
  current: Design;
  graph: Size;
}

function measure({ design, current, graph }: SheetProps): Size & { lines: string[]; top: number } {
  const lines = captionOf(design, current);
  const top = MARGIN + LINE * (1 + lines.length);
  const texts = [design.name.length * TITLE_LETTER, STATES.length * KEY_WIDTH, ...[...lines, PIPE_KEY].map((line) => line.length * LETTER)];
  const width = Math.ceil(Math.max(graph.width, 2 * MARGIN + Math.max(...texts)));
  return { lines, top, width, height: Math.ceil(top + graph.height + 3 * LINE + MARGIN) };
}

export function Sheet({ children, ...props }: SheetProps & { children: ComponentChildren }): JSX.Element {
  const { lines, top, width, height } = measure(props);
  return (
    <svg width={width} height={height} viewBox={`0 0 ${width} ${height}`}>
      <title>{props.design.name}</title>
      <Patterns />
      <rect class="backdrop" width={width} height={height} />
      <text class="sheet-title" x={MARGIN} y={MARGIN + 10}>
        {props.design.name}
      </text>
      {lines.map((line, index) => (
        <text key={index} class={index === 0 ? "caption" : "sheet-warning"} x={MARGIN} y={MARGIN + 10 + LINE * (index + 1)}>
          {line}
        </text>
      ))}
      <g transform={`translate(${(width - props.graph.width) / 2} ${top})`}>{children}</g>
      <g transform={`translate(${MARGIN} ${top + props.graph.height + LINE / 2})`}>
        <Key />
      </g>
    </svg>
  );
}

function Key(): JSX.Element {
  return (
    <>
      {STATES.map(({ name, paint }, index) => (
        <g key={name} transform={`translate(${index * KEY_WIDTH} 0)`}>
          <rect {...paint} width="20" height="9" />
          <text class="caption" x="26" y="8">{`kernel ${name}`}</text>
        </g>
      ))}
      {WIRES.map(({ tone, meaning }, index) => (
        <g key={tone} class="wire pipe" transform={`translate(${index * KEY_WIDTH} ${LINE})`}>
          <path class={`line ${tone}`} d="M0 4.5H20" />
          <text class="caption" x="26" y="8">
            {meaning}
          </text>
        </g>
      ))}
      <text class="caption" y={2 * LINE + 8}>
        {PIPE_KEY}
      </text>
    </>
  );
}
