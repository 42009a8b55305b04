import { basename } from "node:path";
import { DesignAnalysis, type Session } from "../analysis/design-analysis";
import type { FaultListener } from "../analysis/faults";
import type { FrontEnd } from "../analysis/front-end";
import { KeptWork } from "../analysis/kept-work";
import { STEPS } from "../analysis/options";
import { previewOf } from "../analysis/preview";
import { RunCache } from "../analysis/run-cache";
import type { Checkpoint } from "../base/cancellation";
import type { Problem } from "../base/problem";
import type { ProgramSpec } from "../project/model";
import { Workspace } from "../project/workspace";
import type { TriedDesign, Writing } from "../report/changes";
import { listOf } from "../rules/connections/wording";
import type { Diagnostic } from "../report/report";
import { RULE_IDS } from "../rules/registry";
import { tuneEngineForRuns } from "./engine-flags";
import type { ChangeRequest, Job, Method, Progress, WorkerApi, WorkspaceUpdate } from "./protocol";

type Argument<Name extends Method> = Parameters<WorkerApi[Name]>[0];

/** An analysis holds a whole program, so few are kept. */
const KEPT_ANALYSES = 3;

interface Slot {
  /** Absent if it was cancelled. */
  latest?: { revision: number; analysis: DesignAnalysis };
  kept?: KeptWork;
}

/** What the worker thread does for each request. */
export class WorkerService implements WorkerApi {
  private readonly workspace = new Workspace({ ruleIds: RULE_IDS });
  private readonly runs = new RunCache();
  /** By the job's key, the most recently used last. */
  private readonly slots = new Map<string, Slot>();
  private roots: string[] = [];

  constructor(
    private readonly frontEnd: FrontEnd,
    private readonly checkpoint: Checkpoint,
    private readonly onFault: FaultListener,
  ) {}

  update({ roots, overlays, changedOnDisk, dropped }: WorkspaceUpdate): void {
    if (roots.join("\n") !== this.roots.join("\n")) this.workspace.setRoots((this.roots = roots));
    for (const [path, text] of overlays) this.workspace.setOverlay(path, text);
    this.workspace.refresh(changedOnDisk);
    for (const key of dropped) this.slots.delete(key);
  }

  programsForPaths({ paths, build }: Argument<"programsForPaths">): ProgramSpec[] {
    return this.workspace.programsForPaths(paths, build, this.checkpoint);
  }

  unusedOptions({ programs, build }: Argument<"unusedOptions">): Problem[] {
    return this.workspace.unusedOptions(programs, build);
  }

  programsForFile({ path, build }: Argument<"programsForFile">): ProgramSpec[] {
    return this.workspace.programsForFile(path, build, this.checkpoint).filter((program) => this.workspace.usesSycl(program));
  }

  variantsOf({ programs, build }: Argument<"variantsOf">): ProgramSpec[] {
    return this.workspace.withVariants(programs, build, this.checkpoint).slice(programs.length);
  }

  preview({ job, file }: Argument<"preview">): Diagnostic[] {
    const slot = this.slotOf(job);
    return previewOf(this.startOver(slot, job), job.program, job.options, file, this.checkpoint);
  }

  analyse({ job, step }: Argument<"analyse">): Progress {
    const analysis = this.analysisOf(job);
    while (analysis.nextStep && STEPS.indexOf(analysis.nextStep) <= STEPS.indexOf(step)) analysis.advance(this.checkpoint);
    const { nextStep, files } = analysis;
    if (!nextStep && !job.options.interactive) this.slots.delete(job.key);
    return { report: analysis.report(), nextStep, files };
  }

  whatIf(request: ChangeRequest): TriedDesign | undefined {
    const tried = this.analysisOf(request.job).whatIf(request.changes, this.checkpoint);
    return tried && { ...tried, writing: this.withSharers(tried.writing, request) };
  }

  write(request: ChangeRequest): Writing | undefined {
    return this.withSharers(this.analysisOf(request.job).write(request.changes, this.checkpoint), request);
  }

  textsOf({ files }: Argument<"textsOf">): Map<string, string> {
    return new Map(files.map((file) => [file, this.workspace.textOf(file) ?? ""]));
  }

  /** Warns of each edited file that other designs hold too. */
  private withSharers(writing: Writing | undefined, { job: { program }, build }: ChangeRequest): Writing | undefined {
    const warnings = [...new Set(writing?.edits.map(({ file }) => file))].flatMap((file) => {
      const others = this.programsForFile({ path: file, build }).filter(
        ({ entry, name }) => entry !== program.entry || name !== program.name,
      );
      const names = listOf(others.map(({ name }) => name));
      return others.length > 0 ? `${basename(file)} is also part of ${names}, where this change was not tried.` : [];
    });
    return writing && { ...writing, warnings: [...writing.warnings, ...warnings] };
  }

  private analysisOf(job: Job): DesignAnalysis {
    const { revision, program, options } = job;
    const slot = this.slotOf(job);
    if (slot.latest?.revision === revision) return slot.latest.analysis;
    const analysis = new DesignAnalysis(this.startOver(slot, job), program, options, this.checkpoint);
    slot.latest = { revision, analysis };
    return analysis;
  }

  private slotOf({ key, options }: Job): Slot {
    const slot = this.slots.get(key) ?? { kept: options.interactive ? new KeptWork() : undefined };
    this.slots.delete(key);
    if (this.slots.size >= KEPT_ANALYSES) this.slots.delete(this.slots.keys().next().value!);
    this.slots.set(key, slot);
    return slot;
  }

  /** New work on what is kept ends the latest analysis. */
  private startOver(slot: Slot, { program, options }: Job): Session {
    slot.latest = undefined;
    this.workspace.prepare(program);
    const runs = options.interactive ? this.runs : undefined;
    return {
      frontEnd: this.frontEnd,
      files: this.workspace,
      roots: this.roots,
      runs,
      kept: slot.kept,
      onFault: this.onFault,
      beforeRuns: tuneEngineForRuns,
    };
  }
}
