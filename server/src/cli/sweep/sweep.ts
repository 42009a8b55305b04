import path from "node:path";
import { closestWord } from "../../base/spelling";
import { RefusedInput } from "../../project/model";
import { renderSweepCsv, renderSweepText } from "../../render/sweep";
import { renderSweepHtml } from "../../render/sweep-page";
import { type PointReport, type Sweep, summariseSweep } from "../../report/sweep";
import type { Rule } from "../../rules/rule";
import type { WorkerClient } from "../../worker/client";
import { type Analysed, analyseProgram, choose, shareOf } from "../analyse";
import { type Format, type Invocation, parseInvocation } from "../arguments";
import { guardOutput, write } from "../files";
import type { GivenOptions } from "../options";
import { displayPath, rootOf, withoutAbsolutePaths } from "../paths";
import { ProgressLine } from "../progress";
import { Workers } from "../workers";
import { type Point, pointsOf } from "./axes";

interface Result extends Analysed, PointReport {
  unused: string[];
}

const FORMATS_BY_EXTENSION: Record<string, Format> = { ".csv": "csv", ".json": "json", ".html": "html" };

async function analysePoint(worker: WorkerClient, { parameters }: Point, invocation: Invocation): Promise<Result> {
  const { paths, build, analysis } = invocation;
  const found = await worker.request("programsForPaths", { paths, build });
  // With some values a build may make no program.
  if (found.length === 0) return { parameters, report: { schemaVersion: 1, diagnostics: [], designs: [] }, inputs: [], unused: [] };
  const programs = choose(found, invocation);
  const unused = (await worker.request("unusedOptions", { programs, build })).map(({ message }) => message);
  return { parameters, unused, ...(await analyseProgram(worker, programs[0], analysis)) };
}

async function analysePoints(points: Point[], invocations: Map<Point, Invocation>, jobs: number | undefined): Promise<Result[]> {
  const workers = new Workers(jobs);
  const progress = new ProgressLine();
  let done = 0;
  try {
    return await workers.map(points, (worker, point) => {
      const values = Object.entries(point.parameters).map(([name, value]) => `${name}=${value}`);
      progress.show(`[${done + 1}/${points.length}] ${values.join(" ")}`);
      return analysePoint(worker, point, invocations.get(point)!).finally(() => done++);
    });
  } finally {
    progress.end();
    workers.stop();
  }
}

function requirePipe(name: string | undefined, results: readonly Result[]): void {
  const names = [...new Set(results.flatMap(({ report }) => report.designs.flatMap(({ pipes }) => pipes.map((pipe) => pipe.name))))];
  if (name === undefined || results.length === 0 || names.includes(name)) return;
  const closest = closestWord(name, names);
  throw new RefusedInput(
    `There is no pipe "${name}". ${closest ? `Did you mean ${closest}?` : `Found: ${names.slice(0, 20).join(", ") || "none"}.`}`,
  );
}

function render(table: Sweep, format: Format, paths: string[]): string {
  if (format === "json") return `${JSON.stringify(table, undefined, 2)}\n`;
  if (format === "html") return renderSweepHtml(withoutAbsolutePaths(table, rootOf(paths)));
  return format === "csv" ? renderSweepCsv(table) : renderSweepText(table, displayPath);
}

/** The errors that stop a compiler, as opposed to those of a run or a budget. */
function stopsCompiler(rule: Rule | undefined): boolean {
  return rule?.severity === "error" && rule.stage !== "run";
}

export async function sweep(given: GivenOptions): Promise<void> {
  const points = pointsOf(given);
  // A bad value is refused before any point runs.
  const invocations = new Map(points.map((point) => [point, parseInvocation("sweep", point.options)]));
  const [invocation] = invocations.values();
  const { paths, output, jobs } = invocation;
  guardOutput(output, paths);
  const results = await analysePoints(shareOf(points, invocation), invocations, jobs);
  if (results.length > 0 && results.every(({ report }) => report.designs.length === 0)) choose([], invocation);
  requirePipe(given.last("pipe"), results);
  guardOutput(
    output,
    results.flatMap(({ inputs }) => inputs),
  );
  const notes = results[0]?.unused.filter((note) => results.every(({ unused }) => unused.includes(note))) ?? [];
  const { ruleNamed } = await import("../../rules/registry");
  const table = summariseSweep(Object.keys(points[0].parameters), results, {
    pipe: given.last("pipe"),
    notes,
    stopsCompiler: (rule) => stopsCompiler(ruleNamed(rule)),
  });
  const format = given.last("format") ? invocation.format : (FORMATS_BY_EXTENSION[path.extname(output ?? "")] ?? invocation.format);
  write(render(table, format, paths), output);
  if (format === "csv") process.stderr.write(notes.map((note) => `pipelens: ${note}\n`).join(""));
}
