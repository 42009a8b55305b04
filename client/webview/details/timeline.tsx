// Occupancy over time, and each kernel running, starved or blocked.
import type { JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import { groupBy } from "../../../server/src/base/collections";
import { NOTABLE_SHARE } from "../../../server/src/render/format";
import type { Design, Kernel, Timeline as Series } from "../../../server/src/report/report";
import { compact, decimal, percent, shorten, count } from "../format";
import { roomOf, sum } from "../model/figures";
import { familyOf, foldsByDefault } from "../model/graph";
import type { Selection } from "../model/selection";
import { useSize } from "../use-size";
import { Section, useShortList } from "./parts";

interface Lane {
  name: string;
  height: number;
  draw(width: number): JSX.Element;
  /** What it says at the right: of one slice, or of none. */
  reading(slice: number | undefined): string;
}

interface ChartProps {
  lanes: Lane[];
  slices: number;
  cyclesPerSlice: number;
  cycles: number;
}

const LABEL_HEIGHT = 17;
const AXIS_HEIGHT = 20;

export function Timeline({ design, selection, title }: { design: Design; selection?: Selection; title: string }): JSX.Element | null {
  const series = design.simulation?.timeline;
  const lanes = useMemo(() => (series ? lanesFor(design, series, selection) : []), [design, JSON.stringify(selection)]);
  const { shown, more } = useShortList(lanes);
  const slices = series?.kernels[0]?.running.length ?? 0;
  if (!series || slices === 0 || lanes.length === 0) return null;
  return (
    <Section title={title}>
      <Chart lanes={shown} slices={slices} cyclesPerSlice={series.cyclesPerSlice} cycles={design.simulation?.cycles ?? 0} />
      {more}
    </Section>
  );
}

function Chart({ lanes, slices, cyclesPerSlice, cycles }: ChartProps): JSX.Element {
  const frame = useRef<HTMLDivElement>(null);
  const width = useSize(frame)?.width ?? 0;
  const [pointed, setSlice] = useState<number>();
  const clamp = (value: number): number => Math.max(0, Math.min(slices - 1, value));
  const slice = pointed === undefined ? undefined : clamp(pointed);

  const tops = lanes.reduce((list, lane) => [...list, list[list.length - 1] + LABEL_HEIGHT + lane.height + 3], [0]);
  const bottom = tops[lanes.length];
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowLeft: -1, ArrowRight: 1, Home: -slices, End: slices }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    setSlice(clamp((slice ?? -1) + step * (event.shiftKey ? 10 : 1)));
  };
  const now = slice === undefined ? undefined : `cycle ${count(slice * cyclesPerSlice)}`;
  return (
    <div ref={frame}>
      <svg
        class="timeline"
        height={bottom + AXIS_HEIGHT}
        tabindex={0}
        role="slider"
        aria-label="Timeline. Arrow keys move through the run."
        aria-valuenow={slice ?? 0}
        aria-valuemax={slices - 1}
        aria-valuetext={now && `${now}: ${lanes.map((lane) => `${lane.name} ${lane.reading(slice)}`).join("; ")}`}
        onPointerMove={(event) =>
          setSlice(Math.floor(((event.clientX - event.currentTarget.getBoundingClientRect().left) / width) * slices))
        }
        onPointerLeave={() => setSlice(undefined)}
        onBlur={() => setSlice(undefined)}
        onKeyDown={onKeyDown}
      >
        {lanes.map((lane, index) => (
          <g key={index} transform={`translate(0 ${tops[index]})`}>
            <text class="name" y={13}>
              {shorten(lane.name, Math.max(8, Math.floor((width - lane.reading(slice).length * 6 - 8) / 6.7)))}
            </text>
            <text class="caption" x={width} y={13} text-anchor="end">
              {lane.reading(slice)}
            </text>
            <g transform={`translate(0 ${LABEL_HEIGHT})`}>
              <rect class="track" width={width} height={lane.height} />
              {lane.draw(width)}
            </g>
          </g>
        ))}
        <text class="caption" y={bottom + 12}>
          0
        </text>
        <text class="amount" x={width / 2} y={bottom + 12} text-anchor="middle">
          {now}
        </text>
        <text class="caption" x={width} y={bottom + 12} text-anchor="end">
          {compact(cycles)} cycles
        </text>
        {slice !== undefined && (
          <rect class="needle" x={((slice + 0.5) / slices) * width} y={LABEL_HEIGHT} width={1} height={bottom - LABEL_HEIGHT} />
        )}
      </svg>
    </div>
  );
}

/** A pipe between its two kernels; a kernel between the pipes that it reads and writes; or else every kernel. */
function lanesFor(design: Design, series: Series, selection: Selection | undefined): Lane[] {
  const polls = ({ activity }: Kernel): boolean =>
    !!activity?.idlePolls && activity.idlePolls.empty + activity.idlePolls.full >= NOTABLE_SHARE * activity.cycles;
  const polling = new Set(design.kernels.filter(polls).map(({ name }) => name));
  const laneOf = (kernel: Series["kernels"][number]): Lane => kernelLane(kernel, polling.has(kernel.name));
  const kernels = (names: string[]): Lane[] => series.kernels.filter(({ name }) => names.includes(name)).map(laneOf);
  const pipes = (wanted: Design["pipes"]): Lane[] =>
    wanted.flatMap((pipe) => series.pipes.filter(({ name }) => name === pipe.name).map((each) => pipeLane(each, roomOf([pipe]))));
  if (!selection) {
    const keyOf = foldsByDefault(design) ? familyOf : String;
    return [...groupBy(series.kernels, ({ name }) => keyOf(name)).values()].map(meanOf).map(laneOf);
  }

  const { kind, names } = selection;
  if (kind === "pipe") {
    const chosen = design.pipes.filter(({ name }) => names.includes(name));
    return chosen.length === 1 ? [...kernels(chosen[0].writers), ...pipes(chosen), ...kernels(chosen[0].readers)] : pipes(chosen);
  }
  if (names.length > 1) return kernels(names);
  return [...kernels(names), ...pipes(design.pipes.filter(({ readers, writers }) => [...readers, ...writers].includes(names[0])))];
}

function meanOf(array: Series["kernels"]): Series["kernels"][number] {
  if (array.length === 1) return array[0];
  const mean = (state: "running" | "starved" | "blocked"): number[] =>
    array[0][state].map((_, slice) => sum(array.map((kernel) => kernel[state][slice])) / array.length);
  return {
    name: `${familyOf(array[0].name)} ×${array.length}`,
    running: mean("running"),
    starved: mean("starved"),
    blocked: mean("blocked"),
  };
}

/** The run does not tell when a kernel polled in vain, so its row shows that time as running, and says so. */
function kernelLane({ name, running, starved, blocked }: Series["kernels"][number], polls: boolean): Lane {
  const height = 14;
  const floor = running.map(() => 0);
  const upToStarved = running.map((share, slice) => share + starved[slice]);
  const upToBlocked = upToStarved.map((share, slice) => share + blocked[slice]);
  return {
    name,
    height,
    draw: (width) => (
      <>
        <path class="fill-running" d={band(floor, running, width, height)} />
        <path fill="url(#starved)" d={band(running, upToStarved, width, height)} />
        <path fill="url(#blocked)" d={band(upToStarved, upToBlocked, width, height)} />
      </>
    ),
    reading(slice) {
      if (slice === undefined) return polls ? "runs or polls" : "";
      const states = Object.entries({ runs: running[slice], starved: starved[slice], blocked: blocked[slice] });
      return states.flatMap(([state, share]) => (share >= 0.005 ? `${state} ${percent(share)}` : [])).join(" · ") || "idle";
    },
  };
}

function pipeLane({ name, occupancy: words }: Series["pipes"][number], room: number): Lane {
  const height = 34;
  const top = Math.max(room, ...words);
  return {
    name,
    height,
    draw: (width) => (
      <>
        <path
          class="occupancy"
          d={band(
            words.map(() => 0),
            words.map((held) => held / top),
            width,
            height,
          )}
        />
        <path class="limit" d={`M0 ${height * (1 - room / top)}H${width}`} />
      </>
    ),
    reading: (slice) => (slice === undefined ? `holds ${count(room)}` : `${decimal(words[slice])} of ${count(room)} words`),
  };
}

/** The area between two stepped lines, whose values are shares of the height. */
function band(lower: number[], upper: number[], width: number, height: number): string {
  const x = (slice: number): string => ((slice / upper.length) * width).toFixed(1);
  const y = (share: number): string => (height * (1 - Math.min(1, share))).toFixed(1);
  const forth = upper.map((share, slice) => `V${y(share)}H${x(slice + 1)}`);
  const back = lower.map((share, slice) => `V${y(share)}H${x(slice)}`).reverse();
  return `M0 ${y(lower[0])}${forth.join("")}${back.join("")}Z`;
}
