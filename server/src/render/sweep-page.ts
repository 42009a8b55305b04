// A sweep as one page without scripts: time against memory, then the table.
import { groupBy } from "../base/collections";
import { type Sweep, type SweepPoint, timeFieldOf } from "../report/sweep";
import { count, shorten } from "./format";
import { escapeHtml, pageHead } from "./html";
import { columnsOf, footnotesOf, labelOf, metric } from "./sweep";

const PLOT = { width: 820, height: 440, left: 84, right: 790, top: 20, bottom: 384 };
const LABEL = { characterWidth: 7, height: 14, offset: 9 };
/** An axis whose values differ by more than this factor is logarithmic. */
const WIDE_RANGE = 20;

const STYLE = `
:root { color-scheme: light dark; --best: light-dark(#0b62c4, #6cb2ff); --faint: light-dark(#d9dde3, #3a3f47); --quiet: light-dark(#5c6570, #a4adb8) }
body { font: 14px/1.5 system-ui, sans-serif; margin: 2em auto; max-width: 72em; padding: 0 1em }
h1 { font-size: 1.4em }
svg { width: 100%; max-width: ${PLOT.width}px; font-size: 12px }
text { fill: currentColor } .tick { fill: var(--quiet) } line { stroke: var(--faint) }
circle { fill: Canvas; stroke: var(--quiet); stroke-width: 1.5 } circle.best { fill: var(--best); stroke: var(--best) }
path { fill: none; stroke: var(--best); stroke-dasharray: 4 3 }
table { border-collapse: collapse; margin: 1em 0; font-variant-numeric: tabular-nums }
th, td { border-bottom: 1px solid var(--faint); padding: 0.25em 0.8em; text-align: left } .figure { text-align: right; white-space: nowrap }
tr.best { font-weight: 600 } tr.untimed, p { color: var(--quiet) } p { margin: 0.3em 0 }
`;

interface Scale {
  at(value: number): number;
  ticks: number[];
}

/** The least of 1, 2 and 5 times a power of ten that is not below `value`. */
function roundStep(value: number): number {
  const power = 10 ** Math.floor(Math.log10(value));
  return [1, 2, 5, 10].map((factor) => factor * power).find((step) => step >= value)!;
}

function scaleOf(values: number[], start: number, end: number): Scale {
  const [least, most] = [Math.min(...values), Math.max(...values) || 1];
  const isLogarithmic = least > 0 && most / least > WIDE_RANGE;
  const measure = isLogarithmic ? Math.log10 : (value: number): number => value;
  const step = isLogarithmic ? 1 : roundStep(most / 5);
  const low = isLogarithmic ? Math.floor(measure(least)) : 0;
  const steps = Math.floor((measure(most) - low) / step) + 1;
  return {
    at: (value) => Math.round(start + ((measure(value) - low) / (steps * step)) * (end - start)),
    ticks: Array.from({ length: steps + 1 }, (_, index) => (isLogarithmic ? 10 ** (low + index) : index * step)),
  };
}

/** A label that would cover an earlier one is left out: the point's tooltip still has it. */
function labels(marks: { x: number; y: number; text: string }[]): string[] {
  const taken: { left: number; right: number; y: number }[] = [];
  return marks.flatMap(({ x, y, text }) => {
    const width = text.length * LABEL.characterWidth;
    const left = x + LABEL.offset + width > PLOT.width ? x - LABEL.offset - width : x + LABEL.offset;
    if (taken.some((box) => left < box.right && box.left < left + width && Math.abs(box.y - y) < LABEL.height)) return [];
    taken.push({ left, right: left + width, y });
    return [`<text x="${left}" y="${y - LABEL.offset / 2}">${escapeHtml(text)}</text>`];
  });
}

function plotOf(all: readonly SweepPoint[]): string {
  const points = all
    .filter(({ cycles }) => cycles !== undefined)
    .sort((a, b) => Number(b.best) - Number(a.best) || a.memoryBits! - b.memoryBits!);
  if (points.length === 0) return "<p>No point ran to its end, so there is nothing to plot.</p>";
  const time = timeFieldOf(points);
  const { width, height, left, right, top, bottom } = PLOT;
  const across = scaleOf(
    points.map(({ memoryBits }) => memoryBits!),
    left,
    right,
  );
  const up = scaleOf(
    points.map((point) => point[time]!),
    bottom,
    top,
  );
  const marks = points.map((point) => ({ point, x: across.at(point.memoryBits!), y: up.at(point[time]!) }));
  const front = marks.filter(({ point }) => point.best).map(({ x, y }, index) => (index === 0 ? `M${x} ${y}` : `H${x}V${y}`));
  const spots = [...groupBy(marks, ({ x, y }) => `${x} ${y}`).values()];
  const textOf = (spot: typeof marks): string =>
    shorten(Object.values(spot[0].point.parameters).join(", "), 30) + (spot.length > 1 ? ` and ${spot.length - 1} more` : "");
  const parts = [
    ...across.ticks.flatMap((tick) => [
      `<line x1="${across.at(tick)}" x2="${across.at(tick)}" y1="${top}" y2="${bottom}"/>`,
      `<text class="tick" x="${across.at(tick)}" y="${bottom + 18}" text-anchor="middle">${metric(tick, "")}</text>`,
    ]),
    ...up.ticks.flatMap((tick) => [
      `<line x1="${left}" x2="${right}" y1="${up.at(tick)}" y2="${up.at(tick)}"/>`,
      `<text class="tick" x="${left - 8}" y="${up.at(tick) + 4}" text-anchor="end">${metric(tick, time === "seconds" ? "s" : "")}</text>`,
    ]),
    `<text x="${(left + right) / 2}" y="${height - 12}" text-anchor="middle">Bits of memory</text>`,
    `<text transform="translate(16 ${(top + bottom) / 2}) rotate(-90)" text-anchor="middle">${time === "seconds" ? "Time" : "Cycles"}</text>`,
    ...(front.length > 1 ? [`<path d="${front.join("")}"/>`] : []),
    ...marks.toReversed().map(({ point, x, y }) => {
      const tip = `${labelOf(point)}: ${count(point.cycles!)} cycles, ${count(point.memoryBits!)} bits`;
      return `<circle${point.best ? ' class="best"' : ""} cx="${x}" cy="${y}" r="5"><title>${escapeHtml(tip)}</title></circle>`;
    }),
    ...labels(spots.map((spot) => ({ ...spot[0], text: textOf(spot) }))),
  ];
  return `<svg viewBox="0 0 ${width} ${height}" role="img" aria-label="Time against memory for each point">\n${parts.join("\n")}\n</svg>
<p>Lower and further left is better. The filled points are those that no other beats.</p>`;
}

function tableOf(sweep: Sweep): string {
  const columns = columnsOf(sweep);
  const cell = (tag: string, numeric: boolean, text: string): string =>
    `<${tag}${numeric ? ' class="figure"' : ""}>${escapeHtml(text)}</${tag}>`;
  const rows = sweep.points.map(({ best, cycles }, row) => {
    const kind = best ? ' class="best"' : cycles === undefined ? ' class="untimed"' : "";
    return `<tr${kind}>${columns.map(({ numeric, cells }) => cell("td", numeric, cells[row])).join("")}</tr>`;
  });
  return `<table>\n<tr>${columns.map(({ numeric, title }) => cell("th", numeric, title)).join("")}</tr>\n${rows.join("\n")}\n</table>`;
}

export function renderSweepHtml(sweep: Sweep): string {
  const title = `${sweep.design ?? "A sweep"} by ${sweep.parameters.join(", ")}`;
  return `${pageHead(`PipeLens: ${title}`, STYLE)}
<body>
<h1>${escapeHtml(title)}</h1>
${plotOf(sweep.points)}
${tableOf(sweep)}
${footnotesOf(sweep, (file) => file)
  .map((note) => `<p>${escapeHtml(note)}</p>`)
  .join("\n")}
</body>
</html>
`;
}
