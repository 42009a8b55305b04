import path from "node:path";
import { type AnalysisOptions, designSettingsOf, type Step } from "../analysis/options";
import { type ProgramSpec, RefusedInput } from "../project/model";
import { fingerprintedFiles, withFingerprints } from "../report/compare/fingerprints";
import { mergeReports } from "../report/diagnostics";
import { reportAfterFailure } from "../report/failure";
import type { Report } from "../report/report";
import { type WorkerClient, WorkerFailure } from "../worker/client";
import type { Invocation } from "./arguments";
import { ProgressLine } from "./progress";
import { Workers } from "./workers";

export interface Analysed {
  report: Report;
  /** The files that were read for it. */
  inputs: string[];
}

export interface Outcome extends Analysed {
  /** Of the files that diagnostics point into. */
  texts: Map<string, string>;
  /** The designs in all shards. */
  found: number;
}

const ACTIVITIES: Record<Step, string> = {
  static: "Checking",
  estimate: "Simulating",
  run: "Simulating",
  advice: "Sizing the pipes of",
  suggestions: "Trying cures for",
};
const ONE_DESIGN: Partial<Record<Invocation["command"], string>> = { trace: "A trace shows", sweep: "A sweep varies" };

function namesOf(programs: ProgramSpec[]): string {
  return programs.map((program) => `\n  ${program.name} (${path.relative("", program.entry)})`).join("");
}

export function choose(found: ProgramSpec[], { command, design, paths }: Invocation): ProgramSpec[] {
  if (found.length === 0 && command !== "check") throw new RefusedInput(`There is no SYCL design in ${paths.join(", ")}.`);
  const chosen = design === undefined ? found : found.filter(({ name, entry }) => name === design || entry === path.resolve(design));
  if (design !== undefined && chosen.length === 0)
    throw new RefusedInput(`There is no design "${design}". Found:${namesOf(found) || " none"}`);
  if (ONE_DESIGN[command] && chosen.length > 1)
    throw new RefusedInput(`${ONE_DESIGN[command]} one design. Choose with --design:${namesOf(chosen)}`);
  return chosen;
}

/** Neighbours tend to cost alike, so they are dealt out in turn. */
export function shareOf<Item>(items: readonly Item[], { shard }: Invocation): Item[] {
  return items.filter((_, index) => !shard || index % shard.count === shard.index - 1);
}

function settingFilesOf(program: ProgramSpec, options: AnalysisOptions): string[] {
  const { stdin, board } = designSettingsOf(options, program.settings);
  return [program.entry, program.buildFile, stdin?.path, board].filter((file) => file !== undefined);
}

let lastRevision = 0;

/** A design that takes the worker down costs only its own remaining steps. */
export async function analyseProgram(
  worker: WorkerClient,
  program: ProgramSpec,
  options: AnalysisOptions,
  onStep?: (step: Step) => void,
): Promise<Analysed> {
  const job = { key: `${program.entry} ${program.name}`, revision: ++lastRevision, program, options };
  let report: Report | undefined;
  let files: string[] = [];
  try {
    for (let step: Step | undefined = "static"; step;) {
      onStep?.(step);
      ({ report, files, nextStep: step } = await worker.request("analyse", { job, step }));
    }
  } catch (error) {
    if (!(error instanceof WorkerFailure)) throw error;
    report = reportAfterFailure(program, report, error.message);
  }
  return { report: report!, inputs: [...files, ...settingFilesOf(program, options), ...(report!.designs[0].simulation?.inputs ?? [])] };
}

async function findPrograms(worker: WorkerClient, invocation: Invocation): Promise<ProgramSpec[]> {
  const { paths, build, command } = invocation;
  const programs = choose(await worker.request("programsForPaths", { paths, build }), invocation);
  const broken = command === "check" && programs.flatMap(({ problems }) => problems).find(({ disablesGate }) => disablesGate);
  if (broken) throw new RefusedInput(`A gate cannot be applied. ${broken.message}`);
  programs[0]?.problems.push(...(await worker.request("unusedOptions", { programs, build })));
  return programs;
}

export async function analyse(invocation: Invocation): Promise<Outcome> {
  const workers = new Workers(invocation.jobs);
  const progress = new ProgressLine();
  try {
    progress.show("Looking for designs");
    const found = await findPrograms(workers.first, invocation);
    const programs = shareOf(found, invocation);
    let done = 0;
    const results = await workers.map(programs, async (worker, program) => {
      const position = (): string => (programs.length > 1 ? `[${done + 1}/${programs.length}] ` : "");
      const onStep = (step: Step): void => progress.show(`${position()}${ACTIVITIES[step]} ${program.name}`);
      return analyseProgram(worker, program, invocation.analysis, onStep).finally(() => done++);
    });
    const report = mergeReports(results.map((result) => result.report));
    const related = report.diagnostics.flatMap((diagnostic) => diagnostic.related.map(({ file }) => file));
    const files = [...new Set([...fingerprintedFiles(report), ...related])];
    const texts = files.length > 0 ? await workers.first.request("textsOf", { files }) : new Map<string, string>();
    return { report: withFingerprints(report, texts), texts, inputs: results.flatMap(({ inputs }) => inputs), found: found.length };
  } finally {
    progress.end();
    workers.stop();
  }
}
