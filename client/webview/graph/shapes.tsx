// The boxes and arrows of the graph. Every state has a word or a pattern as well as a colour.
import type { JSX } from "preact";
import type { Shares } from "../model/figures";
import type { GraphEdge, GraphNode } from "../model/graph";
import type { Box, Route } from "./layout";
import type { EdgeMarks, NodeMarks } from "./marks";
import { edgeTitle, nodeTitle, PADDING } from "./sizes";

/** The fills for time lost, which the timeline and the legend use too. */
export function Patterns(): JSX.Element {
  return (
    <defs>
      <pattern id="blocked" width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
        <rect class="tone-blocked faint" width="5" height="5" />
        <rect class="tone-blocked" width="3" height="5" />
      </pattern>
      <pattern id="starved" width="4" height="4" patternUnits="userSpaceOnUse">
        <rect class="tone-starved faint" width="4" height="4" />
        <circle class="tone-starved" cx="2" cy="2" r="1" />
      </pattern>
    </defs>
  );
}

interface ShapeProps<Marks> {
  box: Box;
  marks: Marks;
  compact: boolean;
  group: JSX.IntrinsicElements["g"];
}

export function NodeShape({ node, box, marks, compact, group }: ShapeProps<NodeMarks> & { node: GraphNode }): JSX.Element {
  const { width, height } = box;
  const kernel = node.kind === "kernel";
  const task = node.kernels[0]?.kind === "task";
  return (
    <g {...group} class={classes("node", node.kind, task && "task", marks.emphasis)} transform={corner(box)}>
      <title>{kernel ? `${node.label}: ${marks.caption}` : node.label}</title>
      <Frame box={box} radius={kernel ? 5 : height / 2} stacked={node.kernels.length > 1} />
      <text class="name" x={kernel ? PADDING : width / 2} y={kernel ? 20 : height / 2 + 4} text-anchor={kernel ? "start" : "middle"}>
        {nodeTitle(node)}
      </text>
      {marks.shares && <ActivityBar shares={marks.shares} x={PADDING} y={27} width={width - 2 * PADDING} />}
      {kernel && !compact && (
        <text class="caption" x={PADDING} y={marks.shares ? 49 : 42}>
          {marks.caption}
        </text>
      )}
      {(marks.badge ?? task) && <Badge text={marks.badge ?? "task"} right={width} />}
    </g>
  );
}

function ActivityBar({ shares, x, y, width }: { shares: Shares; x: number; y: number; width: number }): JSX.Element {
  const { running, starved, blocked } = shares;
  return (
    <>
      <rect class="fill-running" x={x} y={y} width={running * width} height={8} />
      <rect fill="url(#starved)" x={x + running * width} y={y} width={starved * width} height={8} />
      <rect fill="url(#blocked)" x={x + (running + starved) * width} y={y} width={blocked * width} height={8} />
    </>
  );
}

export function Wire({
  edge,
  route,
  marks,
  selected,
}: {
  edge: GraphEdge;
  route: Route;
  marks?: EdgeMarks;
  selected: boolean;
}): JSX.Element {
  const plain = edge.kind === "wait" ? "hung" : "calm";
  const { writerTone = plain, readerTone = plain } = marks ?? {};
  return (
    <g class={classes("wire", edge.kind, selected && "selected")}>
      {selected && <path class="halo" d={route.toLabel + route.fromLabel} />}
      <path class={`line ${writerTone}`} d={route.toLabel} />
      <path class={`line ${readerTone}`} d={route.fromLabel} />
      <path class={`tone-${readerTone}`} d={route.head} />
      {!marks && (
        <g transform={corner(route.label)}>
          <rect class="backdrop" width={route.label.width} height={route.label.height} />
          <text class={`caption ${plain}`} x={route.label.width / 2} y={12} text-anchor="middle">
            {edge.label}
          </text>
        </g>
      )}
    </g>
  );
}

export function PipeShape({ edge, box, marks, compact, group }: ShapeProps<EdgeMarks> & { edge: GraphEdge }): JSX.Element {
  const amount = compact ? marks.capacity : marks.amount;
  const bar = box.width - 2 * PADDING - Math.max(compact ? 0 : 42, amount.length * 6.4 + 6);
  const top = compact ? 6 : 21;
  return (
    <g {...group} class={classes("pipe-label", marks.tone, marks.emphasis)} transform={corner(box)}>
      <title>{`${edge.label}: ${marks.amount}, ${marks.caption}`}</title>
      <Frame box={box} radius={compact ? 9 : 12} stacked={edge.pipes.length > 1} />
      <rect class="track" x={PADDING} y={top} width={bar} height={6} />
      <rect class={`tone-${marks.tone} faint`} x={PADDING} y={top} width={bar * marks.peak} height={6} />
      <rect class={`tone-${marks.tone}`} x={PADDING} y={top} width={bar * marks.mean} height={6} />
      <text class="amount" x={box.width - PADDING} y={top + 7} text-anchor="end">
        {amount}
      </text>
      {!compact && (
        <>
          <text class="name" x={PADDING} y={15}>
            {edgeTitle(edge)}
          </text>
          <text class={`caption ${marks.tone}`} x={PADDING} y={40}>
            {marks.caption}
          </text>
        </>
      )}
      {marks.badge && <Badge text={marks.badge} right={box.width} />}
    </g>
  );
}

/** A folded array looks like a stack of cards. */
function Frame({ box: { width, height }, radius, stacked }: { box: Box; radius: number; stacked: boolean }): JSX.Element {
  const extra = stacked ? 6 : 0;
  return (
    <>
      <rect class="ring" x={-4} y={-4} width={width + 8 + extra} height={height + 8 + extra} rx={radius + 4} />
      {(stacked ? [6, 3, 0] : [0]).map((offset) => (
        <rect key={offset} class="frame" x={offset} y={offset} width={width} height={height} rx={radius} />
      ))}
    </>
  );
}

function Badge({ text, right }: { text: string; right: number }): JSX.Element {
  const width = text.length * 5.9 + 12;
  // On the corner, clear of the wire that arrives in the middle.
  const left = Math.max(right / 2 + 10, right - width + Math.min(18, width / 2));
  return (
    <g class="badge" transform={`translate(${left} -9)`}>
      <rect width={width} height={15} rx={7.5} />
      <text x={width / 2} y={11} text-anchor="middle">
        {text}
      </text>
    </g>
  );
}

function corner(box: Box): string {
  return `translate(${box.x - box.width / 2} ${box.y - box.height / 2})`;
}

export function classes(...names: (string | false | undefined)[]): string {
  return names.filter(Boolean).join(" ");
}
