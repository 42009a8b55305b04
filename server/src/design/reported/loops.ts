// Puts the figures of the vendor's report in place of a loop's estimates.
import { groupBy, maxBy } from "../../base/collections";
import { rangeOf, startOf } from "../../base/offsets";
import { inLibrary } from "../../base/span";
import type { ReportedAccess, ReportedLoop } from "../../base/vendor-report";
import type { Loop, PipeCall } from "../../ir/code";
import type { Kernel } from "../model";
import { SCHEDULED_OVER_REAL } from "../target/memory";
import type { Cause, LoadStoreUnit, LoopTiming } from "../timing/model";
import { isNameOf } from "./kernels";
import type { ReportedSources } from "./sources";

/** The report may give the line of a loop's attribute, or of its first statement. */
const MOST_LINES_OFF = 2;
/** No on-chip access is scheduled to take this long. */
const LEAST_GLOBAL_LATENCY = 20;

/** The report's loops by today's file and line. */
export type LoopIndex = Map<string, ReportedLoop[]>;

export function indexLoops(sources: ReportedSources): LoopIndex {
  return groupBy(sources.report.loops, ({ place }) => {
    const now = sources.locate(place);
    return now ? `${now.file}:${now.line}` : "";
  });
}

/** Those of a kernel of that name; else of an unnamed kernel that is written in the same place; else all. */
function ownRows(rows: ReportedLoop[], kernel: Kernel, sources: ReportedSources): ReportedLoop[] {
  if (sources.report.kernels.some(({ name }) => isNameOf(kernel, name))) return rows.filter((row) => isNameOf(kernel, row.kernel.name));
  const { file, start } = rangeOf(kernel.definition.bodySpan);
  const here = rows.filter(({ kernel: { place } }) => {
    const now = place && sources.locate(place);
    return now?.file === file && Math.abs(now.line - sources.lineOf(file, start)) <= MOST_LINES_OFF;
  });
  return here.length > 0 ? here : rows;
}

export function matchLoops(kernel: Kernel, loops: Loop[], index: LoopIndex, sources: ReportedSources): Map<Loop, ReportedLoop> {
  const written = loops.filter(({ head }) => !inLibrary(head));
  const lineOf = ({ head }: Loop): number => sources.lineOf(head.file, startOf(head));
  const byLine = groupBy(written, (loop) => `${loop.head.file}:${lineOf(loop)}`);
  const matched = new Map<Loop, ReportedLoop>();
  for (const copies of byLine.values()) {
    const [first] = copies;
    const nearby = Array.from({ length: MOST_LINES_OFF }, (_, off) => [off + 1, -off - 1]).flat();
    const keys = [0, ...nearby].map((off) => `${first.head.file}:${lineOf(first) + off}`).filter((key, at) => at === 0 || !byLine.has(key));
    const rows = keys.map((key) => ownRows(index.get(key) ?? [], kernel, sources)).find((found) => found.length > 0);
    if (rows)
      copies.forEach((loop, at) => matched.set(loop, rows.length === copies.length ? rows[at] : maxBy(rows, ({ ii }) => ii ?? Infinity)));
  }
  return matched;
}

function causeOf({ ii, bottleneck = "" }: ReportedLoop, estimate: LoopTiming): Cause {
  if (ii === undefined) return "not-pipelined";
  if (estimate.cause === "attribute" && estimate.ii === ii) return "attribute";
  if (ii === 1) return "none";
  return /depend/i.test(bottleneck) ? "dependence" : /exit/i.test(bottleneck) ? "exit-condition" : estimate.cause;
}

/** An II that crosses global memory allows for the worst case, so it is no rate. Nor does the report count calls to one pipe. */
function expectedOf(ii: number, row: ReportedLoop, estimate: LoopTiming, units: LoadStoreUnit[]): number {
  const structural = estimate.limits.filter(({ cause }) => cause === "pipe-calls" || cause === "memory-ports").map((limit) => limit.ii);
  const isSlowAccess = ({ operation, cycles }: ReportedLoop["path"][number]): boolean =>
    /^(Load|Store)/.test(operation) && cycles >= LEAST_GLOBAL_LATENCY;
  const crossesMemory =
    row.path.length > 0 ? row.path.some(isSlowAccess) : units.some(({ latency }) => latency >= LEAST_GLOBAL_LATENCY && latency <= ii);
  const foreseen = estimate.expectedII < estimate.ii;
  const real = !crossesMemory ? ii : Math.min(ii, foreseen ? estimate.expectedII : Math.round(ii / SCHEDULED_OVER_REAL));
  return Math.max(1, real, ...structural);
}

/** The report does not name a call's pipe, so calls are paired in their order, if their numbers agree. */
function stagesOf({ pipeCalls }: ReportedLoop, estimated: ReadonlyMap<PipeCall, number>): ReadonlyMap<PipeCall, number> {
  const reported = groupBy(
    pipeCalls.toSorted((a, b) => a.stage - b.stage),
    ({ direction }) => direction,
  );
  const first = Math.min(...pipeCalls.map(({ stage }) => stage));
  const stages = new Map<PipeCall, number>();
  let last = 0;
  for (const call of estimated.keys()) {
    const row = reported.get(call.direction)?.shift();
    if (!row || pipeCalls.length !== estimated.size) return estimated;
    stages.set(call, (last = Math.max(last, row.stage - first)));
  }
  return stages;
}

export function reportedUnits(units: LoadStoreUnit[], accesses: ReportedAccess[], sources: ReportedSources): LoadStoreUnit[] {
  const left = new Set(accesses);
  return units.map((unit) => {
    const { span, direction } = unit;
    const here = [...left].filter(({ place, ...access }) => {
      const now = sources.locate(place);
      return access.direction === direction && now?.file === span.file && now.line === sources.lineOf(span.file, startOf(span));
    });
    const row = here.find(({ style }) => style.toLowerCase().startsWith(unit.style)) ?? here[0];
    const words = row?.style.toLowerCase();
    const style = (["burst-coalesced", "prefetching", "pipelined"] as const).find((name) => words?.startsWith(name));
    if (!style) return unit;
    left.delete(row);
    const modifiers = (["cached", "write-acknowledge", "non-aligned"] as const).filter((name) => words.includes(name));
    return { ...unit, style, modifiers, bits: row.bits, latency: row.latency, reported: true };
  });
}

export function reportedTiming(estimate: LoopTiming, row: ReportedLoop, loadStoreUnits: LoadStoreUnit[], isRange: boolean): LoopTiming {
  const latency = row.latency ?? estimate.latency;
  const reported = { ii: row.ii, latency: row.latency, mhz: row.mhz };
  const isOnChip = loadStoreUnits.length === 0;
  const stages = isOnChip ? stagesOf(row, estimate.stages) : estimate.stages;
  const expectedLatency = isOnChip ? Math.max(Math.round(latency), ...stages.values()) : estimate.expectedLatency;
  const timing = { ...estimate, latency, expectedLatency, stages, loadStoreUnits, reported };
  // Work-items fill the loops of an nd-range kernel, which the report calls not pipelined.
  if (estimate.cause === "assumed" || (row.ii === undefined && isRange)) return timing;

  const ii = row.ii ?? Math.max(1, Math.round(latency));
  const expectedII = expectedOf(row.ii ?? Math.max(1, expectedLatency), row, estimate, loadStoreUnits);
  const cause = causeOf(row, estimate);
  const agrees = cause === estimate.cause;
  const verdict = row.ii === undefined ? "The vendor's report says that it is not pipelined" : `The vendor's report gives II ${ii}`;
  const why = row.bottleneck && ii > 1 ? ` (${row.bottleneck.toLowerCase()})` : "";
  const explained = estimate.ii > 1 && (agrees || expectedII > ii);
  const isInterleaved = estimate.interleavedIi !== undefined && estimate.interleavedIi < expectedII && row.interleaving !== 1;
  return {
    ...timing,
    ii,
    expectedII,
    cause,
    reason: `${verdict}${why}${explained ? `. By estimate: ${estimate.reason}` : ""}`,
    causeSpan: explained ? estimate.causeSpan : undefined,
    path: row.path.length > 0 && ii > 1 ? row.path : agrees ? estimate.path : undefined,
    limits: estimate.limits.filter((limit) => limit.cause === cause || limit.ii <= expectedII),
    interleavedIi: isInterleaved ? estimate.interleavedIi : undefined,
    entryCycles: row.speculated === undefined || expectedII < ii ? estimate.entryCycles : row.speculated * expectedII,
    concurrency: row.ii === undefined ? 1 : estimate.concurrency,
  };
}
