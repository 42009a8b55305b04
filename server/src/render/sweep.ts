// A sweep as a table, for a terminal or a spreadsheet.
import type { Sweep, SweepPoint } from "../report/sweep";
import { displayWidth } from "./excerpt";
import { count, printable, sentence } from "./format";

export interface SweepColumn {
  title: string;
  numeric: boolean;
  cells: string[];
}

/** Three digits and a metric prefix, as in 1.25 GB/s. */
export function metric(value: number, unit: string): string {
  const rounded = Number(value.toPrecision(3));
  const thousands = rounded > 0 ? Math.max(-3, Math.min(4, Math.floor(Math.log10(rounded) / 3))) : 0;
  const prefix = ["n", "µ", "m", "", "k", "M", "G", "T"][thousands + 3];
  return `${Number((rounded / 1000 ** thousands).toPrecision(3))} ${prefix}${unit}`.trimEnd();
}

export function labelOf({ parameters }: SweepPoint): string {
  return Object.entries(parameters)
    .map(([name, value]) => `${name}=${value}`)
    .join(" ");
}

/** A column with no value in any row is left out. */
export function columnsOf({ parameters, points }: Sweep): SweepColumn[] {
  const words = (title: string, cellOf: (point: SweepPoint) => string | undefined): SweepColumn => ({
    title,
    numeric: false,
    cells: points.map((point) => printable(cellOf(point) ?? "")),
  });
  const figures = (title: string, valueOf: (point: SweepPoint) => number | undefined, spell = count): SweepColumn => ({
    title,
    numeric: true,
    cells: points.map(valueOf).map((value) => (value === undefined ? "" : spell(value))),
  });
  return [
    ...parameters.map((name) => words(printable(name), (point) => point.parameters[name])),
    words("Verdict", ({ verdict }) => verdict.replaceAll("-", " ")),
    figures("Cycles", ({ cycles }) => cycles),
    figures(
      "Time",
      ({ seconds }) => seconds,
      (seconds) => metric(seconds, "s"),
    ),
    figures(
      "Bytes/cycle",
      ({ bytesPerCycle }) => bytesPerCycle,
      (bytes) => (bytes >= 100 ? count(bytes) : bytes.toPrecision(3)),
    ),
    figures(
      "Throughput",
      ({ bytesPerSecond }) => bytesPerSecond,
      (rate) => metric(rate, "B/s"),
    ),
    words("Bottleneck", ({ bottleneck }) => bottleneck),
    figures("Memory bits", ({ memoryBits }) => memoryBits),
    figures("Errors", ({ errors }) => errors || undefined),
    figures("Warnings", ({ warnings }) => warnings || undefined),
    words("Best", ({ best }) => (best ? "*" : undefined)),
  ].filter(({ cells }) => cells.some(Boolean));
}

export function footnotesOf({ points, pipe, notes }: Sweep, displayPath: (file: string) => string): string[] {
  const causes = points.flatMap((point) => {
    const { message, file, line } = point.cause ?? {};
    return message ? [`${labelOf(point)}: ${sentence(message)}${file ? ` (${displayPath(file)}:${line})` : ""}`] : [];
  });
  return [
    ...(points.some(({ best }) => best) ? ["* No other point beats it in both time and memory."] : []),
    ...(pipe ? [`Throughput is that of ${pipe}; --pipe chooses another. Cycles are estimates.`] : []),
    ...causes,
    ...notes,
  ].map(printable);
}

export function renderSweepText(sweep: Sweep, displayPath: (file: string) => string): string {
  const columns = columnsOf(sweep).map(({ title, numeric, cells }) => {
    const all = [title, ...cells];
    const width = Math.max(...all.map(displayWidth));
    const pad = (cell: string): string => " ".repeat(width - displayWidth(cell));
    return all.map((cell) => (numeric ? pad(cell) + cell : cell + pad(cell)));
  });
  const rows = columns[0]?.map((_, row) =>
    columns
      .map((cells) => cells[row])
      .join("  ")
      .trimEnd(),
  ) ?? ["This shard has no points."];
  const footnotes = footnotesOf(sweep, displayPath);
  return `${[...rows, ...(footnotes.length > 0 ? ["", ...footnotes] : [])].join("\n")}\n`;
}

const CSV_FIELDS = [
  "verdict",
  "cycles",
  "seconds",
  "bytesPerCycle",
  "bytesPerSecond",
  "bottleneck",
  "memoryBits",
  "errors",
  "warnings",
  "best",
] as const;

/** An apostrophe keeps a spreadsheet from reading a text as a formula, a date or another number. */
function csvCell(value: string | number | boolean | undefined): string {
  if (typeof value !== "string") return String(value ?? "");
  if (/^-?(?:0|[1-9]\d{0,14})(?:\.\d*[1-9])?$/.test(value)) return value;
  const text = printable(value).replace(/^(?=\s*[-=+@\d＝＋－＠]|\t)/, "'");
  return /[",;\t]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function renderSweepCsv({ parameters, points }: Sweep): string {
  const rows = points.map((point) => [
    ...parameters.map((name) => point.parameters[name]),
    ...CSV_FIELDS.map((field) => point[field]),
    point.cause?.message,
  ]);
  return [[...parameters, ...CSV_FIELDS, "cause"], ...rows].map((row) => `${row.map(csvCell).join(",")}\n`).join("");
}
