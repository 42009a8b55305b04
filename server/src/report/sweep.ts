// The table of a sweep: plain JSON, like the report.
import { groupBy, maxBy, sumOf } from "../base/collections";
import { placeKey } from "./places";
import type { Design, Note, Pipe, Report } from "./report";
import { bottleneckOf, memoryBitsOf, type Verdict, verdictOf } from "./verdict";

export interface Sweep {
  schemaVersion: 1;
  design?: string;
  /** The names of what is varied. */
  parameters: string[];
  /** The pipe whose traffic is the throughput. */
  pipe?: string;
  points: SweepPoint[];
  notes: string[];
}

/** Cycles and seconds are present only for a run that ended. One that was cut short still has its throughput. */
export interface SweepPoint {
  parameters: Record<string, string>;
  verdict: Verdict;
  cycles?: number;
  seconds?: number;
  bytesPerCycle?: number;
  bytesPerSecond?: number;
  /** A kernel, or the host. */
  bottleneck?: string;
  memoryBits?: number;
  errors: number;
  warnings: number;
  /** No other point is as fast with less memory, or faster with as little. */
  best: boolean;
  /** Why the verdict is not `completed`, or else the first error. */
  cause?: Partial<Note> & { message: string };
}

export interface PointReport {
  parameters: Record<string, string>;
  report: Report;
}

export interface SweepOptions {
  pipe: string | undefined;
  notes: string[];
  stopsCompiler(rule: string): boolean;
}

/** Pipes of one declaration, such as an array's lanes, share a stream. */
function streamsOf({ pipes }: Design): Pipe[][] {
  const isElement = ({ name }: Pipe): boolean => /[<[]/.test(name);
  return [...groupBy(pipes, (pipe) => (isElement(pipe) ? `${placeKey(pipe.place)} ${pipe.name.split(/[<[]/)[0]}` : pipe.name)).values()];
}

function bytesThrough(design: Design, name: string | undefined): number | undefined {
  const stream = streamsOf(design).find((pipes) => pipes.some((pipe) => pipe.name === name));
  return stream && sumOf(stream, ({ bits, traffic }) => (bits * (traffic?.reads || (traffic?.writes ?? 0))) / 8);
}

/** Whether a pipe carries the design's own input or output: its writer reads no pipe, or its reader writes none. */
function isAtEdge({ pipes }: Design, name: string): boolean {
  const { kind, writers, readers } = pipes.find((pipe) => pipe.name === name)!;
  const isFed = pipes.some((pipe) => pipe.readers.some((side) => writers.includes(side)));
  const isDrained = pipes.some((pipe) => pipe.writers.some((side) => readers.includes(side)));
  return kind !== "kernel" || !isFed || !isDrained;
}

/** Wider words are often partly empty, so the pipe whose bytes vary least between points measures the same work in each. */
function steadiestPipe(designs: readonly Design[]): string | undefined {
  const candidates = (designs[0] ? streamsOf(designs[0]) : []).flatMap(([{ name }]) => {
    const amounts = designs.map((design) => bytesThrough(design, name) ?? 0);
    const [least, most] = [Math.min(...amounts), Math.max(...amounts)];
    return least > 0 ? [{ name, spread: most / least, least }] : [];
  });
  if (candidates.length === 0) return undefined;
  // A pipe of a few control words is steady too.
  const largest = Math.max(...candidates.map(({ least }) => least));
  const streams = candidates.filter(({ least }) => least >= largest / 100);
  const steadiest = Math.min(...streams.map(({ spread }) => spread));
  const steady = streams.filter(({ spread }) => spread <= steadiest * 1.01);
  const outer = steady.filter(({ name }) => isAtEdge(designs[0], name));
  return maxBy(outer.length > 0 ? outer : steady, ({ least }) => least).name;
}

function causeOf({ diagnostics, designs: [{ simulation, buildStop }] }: Report, verdict: Verdict): SweepPoint["cause"] {
  const error = diagnostics.find(({ severity }) => severity === "error");
  if (verdict === "completed") return error;
  const remedy = diagnostics.find(({ rule }) => rule === "run-inconclusive");
  if (remedy) return remedy;
  if (verdict === "inconclusive" && simulation?.stopReason) return { message: simulation.stopReason };
  const ofRun = verdict === "guessed" ? simulation?.assumptions.at(-1) : diagnostics.find(({ rule }) => /^(?:dead|live)lock/.test(rule));
  return buildStop ?? ofRun ?? error ?? diagnostics.find(({ rule }) => rule === "analysis-incomplete") ?? simulation?.waits?.at(0);
}

function noteOf(cause: SweepPoint["cause"]): SweepPoint["cause"] {
  return cause && { message: cause.message, file: cause.file, line: cause.line };
}

function pointOf({ parameters, report }: PointReport, stopsCompiler: SweepOptions["stopsCompiler"]): SweepPoint {
  const total = (level: string): number => report.diagnostics.filter(({ severity }) => severity === level).length;
  const common = { parameters, verdict: "does-not-compile", errors: total("error"), warnings: total("warning"), best: false } as const;
  const [design] = report.designs;
  if (!design) return { ...common, cause: { message: "The build makes no SYCL program." } };
  const refusal = design.buildStop ?? report.diagnostics.find(({ rule, severity }) => severity === "error" && stopsCompiler(rule));
  if (refusal) return { ...common, cause: noteOf(refusal) };
  const verdict = verdictOf(design);
  const run = design.simulation?.outcome === "completed" ? design.simulation : undefined;
  const figures = { cycles: run?.cycles, seconds: run?.seconds, bottleneck: run && bottleneckOf(design), memoryBits: memoryBitsOf(design) };
  return { ...common, verdict, ...figures, cause: noteOf(causeOf(report, verdict)) };
}

/** Seconds, if every point has them, since devices differ in their clocks. */
export function timeFieldOf(points: readonly SweepPoint[]): "seconds" | "cycles" {
  const timed = points.filter(({ cycles }) => cycles !== undefined);
  return timed.length > 0 && timed.every(({ seconds }) => seconds !== undefined) ? "seconds" : "cycles";
}

function markBest(points: SweepPoint[]): void {
  const ended = points.filter(({ cycles, errors }) => cycles !== undefined && errors === 0);
  const certain = ended.filter(({ verdict }) => verdict === "completed");
  const rivals = certain.length > 0 ? certain : ended;
  const time = timeFieldOf(points);
  const beats = (a: SweepPoint, b: SweepPoint): boolean =>
    a[time]! <= b[time]! && a.memoryBits! <= b.memoryBits! && (a[time]! < b[time]! || a.memoryBits! < b.memoryBits!);
  for (const point of rivals) point.best = !rivals.some((other) => beats(other, point));
}

const wasUnderWay = ({ simulation }: Design): boolean => !!simulation?.cycles && !simulation.waits?.length;

export function summariseSweep(parameters: string[], results: readonly PointReport[], options: SweepOptions): Sweep {
  const points = results.map((result) => pointOf(result, options.stopsCompiler));
  const designs = results.map(({ report }) => report.designs[0]);
  const ended = designs.filter((_, index) => points[index].cycles);
  const cutShort = designs.filter((design, index) => points[index].verdict === "inconclusive" && wasUnderWay(design));
  // Runs that were cut short did different amounts of work, so their totals cannot be compared.
  const pipe = options.pipe ?? steadiestPipe(ended.length > 0 ? ended : cutShort.slice(0, 1));
  for (const design of [...ended, ...cutShort]) {
    const [point, bytes] = [points[designs.indexOf(design)], bytesThrough(design, pipe)];
    const { cycles, seconds } = design.simulation!;
    if (bytes === undefined) continue;
    point.bytesPerCycle = bytes / cycles;
    if (seconds) point.bytesPerSecond = bytes / seconds;
  }
  markBest(points);
  const design = results.flatMap(({ report }) => report.designs).at(0)?.name;
  return { schemaVersion: 1, design, parameters, pipe, points, notes: options.notes };
}
