import path from "node:path";
import type { Step } from "../analysis/options";
import { WorkerClient, WorkerFailure } from "../worker/client";
import { type ProgramSpec, RefusedInput } from "../project/model";
import { mergeReports } from "../report/diagnostics";
import { reportAfterFailure } from "../report/failure";
import type { Report } from "../report/report";
import type { Invocation } from "./arguments";
import { ProgressLine } from "./progress";

export interface Outcome {
  report: Report;
  /** Of the files that diagnostics point into, if the format shows them. */
  texts: Map<string, string>;
}

const ACTIVITIES: Record<Step, string> = { static: "Checking", estimate: "Simulating", run: "Simulating", advice: "Sizing the pipes of" };

function namesOf(programs: ProgramSpec[]): string {
  return programs.map((program) => `\n  ${program.name} (${path.relative("", program.entry)})`).join("");
}

function choose(found: ProgramSpec[], { command, design, paths }: Invocation): ProgramSpec[] {
  if (found.length === 0 && command !== "check") throw new RefusedInput(`There is no SYCL design in ${paths.join(", ")}.`);
  const chosen = design === undefined ? found : found.filter(({ name, entry }) => name === design || entry === path.resolve(design));
  if (design !== undefined && chosen.length === 0)
    throw new RefusedInput(`There is no design "${design}". Found:${namesOf(found) || " none"}`);
  if (command === "trace" && chosen.length > 1) throw new RefusedInput(`A trace shows one design. Choose with --design:${namesOf(chosen)}`);
  return chosen;
}

/** A design that takes the worker down costs only its own remaining steps. */
async function analyseProgram(
  worker: WorkerClient,
  program: ProgramSpec,
  invocation: Invocation,
  onStep: (step: Step) => void,
): Promise<Report> {
  const job = { key: `${program.entry} ${program.name}`, revision: 0, program, options: invocation.analysis };
  let report: Report | undefined;
  try {
    for (let step: Step | undefined = "static"; step;) {
      onStep(step);
      ({ report, nextStep: step } = await worker.request("analyse", { job, step }));
    }
    return report!;
  } catch (error) {
    if (error instanceof WorkerFailure) return reportAfterFailure(program, report, error.message);
    throw error;
  }
}

export async function analyse(invocation: Invocation): Promise<Outcome> {
  const worker = new WorkerClient("command");
  const progress = new ProgressLine();
  try {
    progress.show("Looking for designs");
    const programs = choose(await worker.request("programsForPaths", { paths: invocation.paths, build: invocation.build }), invocation);
    programs[0]?.problems.push(...(await worker.request("unusedOptions", { programs, build: invocation.build })));
    const reports: Report[] = [];
    for (const [index, program] of programs.entries()) {
      const position = programs.length > 1 ? `[${index + 1}/${programs.length}] ` : "";
      reports.push(
        await analyseProgram(worker, program, invocation, (step) => progress.show(`${position}${ACTIVITIES[step]} ${program.name}`)),
      );
    }
    const report = mergeReports(reports);
    const shown = invocation.format === "text" ? report.diagnostics.flatMap((diagnostic) => [diagnostic, ...diagnostic.related]) : [];
    const files = [...new Set(shown.map((place) => place.file))];
    return { report, texts: files.length > 0 ? await worker.request("textsOf", { files }) : new Map() };
  } finally {
    progress.end();
    worker.stop();
  }
}
