import type { Design, Loop } from "../../report/report";
import { count, plural } from "../format";
import { code, instanceTable, list, paragraphs, prose } from "./markdown";
import { wholeNames } from "./kernel";

/** `loops` are the instances of one loop. */
export function loopHover({ simulation, kernels }: Design, loops: Loop[]): string {
  const slowestFirst = loops.toSorted((a, b) => b.ii - a.ii);
  const { kernel, ii, reason, unroll, iterations, file, line } = slowestFirst[0];
  if (unroll === undefined) return `**Loop** in ${code(kernel)} · fully unrolled: every iteration is hardware of its own.`;
  const bottleneck = simulation?.bottleneck;
  const rows = slowestFirst.map((loop) => [code(loop.kernel), count(loop.ii), loop.iterations === undefined ? "" : count(loop.iterations)]);
  return paragraphs(
    `**Loop** in ${code(kernel)} · **II ${count(ii)}** (estimated): an iteration starts every ${ii === 1 ? "cycle" : plural(ii, "cycle")}.`,
    list([
      reason && `Why: ${prose(reason)}`,
      unroll > 1 && `Unrolled ${count(unroll)} times`,
      iterations !== undefined &&
        `${plural(iterations, "iteration")} in ${simulation?.outcome === "inconclusive" ? "the part that was simulated" : "all"}`,
    ]),
    bottleneck?.file === file && bottleneck.line === line && `**Bottleneck:** ${prose(bottleneck.message)}`,
    wholeNames(kernels, [kernel]),
    loops.length > 1 && instanceTable(["Kernel", "II", "Iterations"], rows),
  );
}
