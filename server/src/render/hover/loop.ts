import type { Design, Loop } from "../../report/report";
import { count, plural } from "../format";
import { clockOf, megahertz, platformOf, timeOf } from "../units";
import { code, instanceTable, list, paragraphs, prose } from "./markdown";
import { wholeNames } from "./kernel";

const MOST_STEPS = 12;

/** Neighbours that are alike are one step. */
function pathLine(path: NonNullable<Loop["criticalPath"]>): string {
  const steps: { operation: string; cycles: number; times: number }[] = [];
  for (const step of path) {
    const last = steps.at(-1);
    if (last?.operation === step.operation && last.cycles === step.cycles) last.times++;
    else steps.push({ ...step, times: 1 });
  }
  const slowest = new Set(steps.toSorted((a, b) => b.cycles * b.times - a.cycles * a.times).slice(0, MOST_STEPS));
  const shown = steps
    .filter((step) => slowest.has(step))
    .map(({ operation, cycles, times }) => `${times > 1 ? `${times} × ` : ""}${prose(operation)} (${Number(cycles.toFixed(1)) || cycles})`);
  const rest = steps.length - slowest.size;
  return `Critical path, in cycles: ${shown.join(" → ")}${rest > 0 ? `, and ${plural(rest, "shorter step")}` : ""}`;
}

/** `loops` are the instances of one loop. An editor shows about twelve lines without scrolling, and suggestions follow these. */
export function loopHover(design: Design, loops: Loop[]): string {
  const { simulation, kernels, hardware } = design;
  const slowestFirst = loops.toSorted((a, b) => b.ii - a.ii);
  const { kernel, ii, expectedII, latency, criticalPath, reported, reason, unroll, iterations, file, line } = slowestFirst[0];
  if (unroll === undefined) return `**Loop** in ${code(kernel)} · fully unrolled: every iteration is hardware of its own.`;
  const bottleneck = simulation?.bottleneck;
  const isBottleneck = bottleneck?.file === file && bottleneck.line === line;
  const facts = [
    latency !== undefined && `Latency ${plural(latency, "cycle")} (${reported?.latency === undefined ? "estimated" : "reported"})`,
    unroll > 1 && `unrolled ${count(unroll)} times`,
    iterations !== undefined &&
      `${plural(iterations, "iteration")} in ${simulation?.outcome === "inconclusive" ? "the part that was simulated" : "all"}`,
  ];
  const rows = slowestFirst.map((loop) => [code(loop.kernel), count(loop.ii), loop.iterations === undefined ? "" : count(loop.iterations)]);
  return paragraphs(
    `**Loop** in ${code(kernel)} · **II ${count(ii)}** (${reported ? "reported" : "estimated"}): an iteration starts every ${ii === 1 ? "cycle" : plural(ii, "cycle")}.` +
      (isBottleneck ? " It is the **bottleneck**." : ""),
    list([
      reason && `Why: ${prose(reason)}`,
      ii > 1 && criticalPath && pathLine(criticalPath),
      expectedII !== undefined &&
        `In a run, one starts about every ${plural(expectedII, "cycle")}${expectedII < ii ? ": memory answers sooner than it is scheduled to" : ""}`,
      hardware &&
        reported?.mhz !== undefined &&
        reported.mhz < hardware.targetMHz &&
        `Scheduled at ${megahertz(reported.mhz)}, below the target (reported)`,
      hardware && `An iteration takes ${timeOf(expectedII ?? ii, design)} on ${prose(platformOf(hardware))} at ${clockOf(hardware)}`,
      facts.filter(Boolean).join(" · "),
    ]),
    wholeNames(kernels, [kernel]),
    loops.length > 1 && instanceTable(["Kernel", "II", "Iterations"], rows),
  );
}
