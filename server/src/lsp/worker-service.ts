import { DesignAnalysis } from "../analysis/design-analysis";
import type { FaultListener } from "../analysis/faults";
import type { FrontEnd } from "../analysis/front-end";
import { STEPS } from "../analysis/options";
import { RunCache } from "../analysis/run-cache";
import type { Checkpoint } from "../base/cancellation";
import type { ProgramSpec } from "../project/model";
import { Workspace } from "../project/workspace";
import type { Design } from "../report/report";
import { RULE_IDS } from "../rules/registry";
import type { Job, Method, Progress, WorkerApi, WorkspaceUpdate } from "./worker-protocol";

type Argument<Name extends Method> = Parameters<WorkerApi[Name]>[0];

/** An analysis holds a whole program, so few are kept. */
const KEPT_ANALYSES = 3;

/** What the worker thread does for each request. */
export class WorkerService implements WorkerApi {
  private readonly workspace = new Workspace({ ruleIds: RULE_IDS });
  private readonly runs = new RunCache();
  /** By the job's key, the most recently used last. */
  private readonly analyses = new Map<string, { revision: number; analysis: DesignAnalysis }>();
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
    for (const key of dropped) this.analyses.delete(key);
  }

  programsForPaths({ paths, build }: Argument<"programsForPaths">): ProgramSpec[] {
    return this.workspace.programsForPaths(paths, build, this.checkpoint);
  }

  programsForFile({ path, build }: Argument<"programsForFile">): ProgramSpec[] {
    return this.workspace.programsForFile(path, build, this.checkpoint).filter((program) => this.workspace.usesSycl(program));
  }

  analyse({ job, step }: Argument<"analyse">): Progress {
    const analysis = this.analysisOf(job);
    while (analysis.nextStep && STEPS.indexOf(analysis.nextStep) <= STEPS.indexOf(step)) analysis.advance(this.checkpoint);
    const { nextStep, files } = analysis;
    if (!nextStep && !job.options.interactive) this.analyses.delete(job.key);
    return { report: analysis.report(), nextStep, files };
  }

  whatIf({ job, changes }: Argument<"whatIf">): Design | undefined {
    return this.analysisOf(job).whatIf(changes, this.checkpoint);
  }

  textsOf({ files }: Argument<"textsOf">): Map<string, string> {
    return new Map(files.map((file) => [file, this.workspace.textOf(file) ?? ""]));
  }

  private analysisOf({ key, revision, program, options }: Job): DesignAnalysis {
    let analysis = this.analyses.get(key)?.revision === revision ? this.analyses.get(key)!.analysis : undefined;
    this.analyses.delete(key);
    if (this.analyses.size >= KEPT_ANALYSES) this.analyses.delete(this.analyses.keys().next().value!);
    const session = {
      frontEnd: this.frontEnd,
      files: this.workspace,
      runs: options.interactive ? this.runs : undefined,
      onFault: this.onFault,
    };
    analysis ??= new DesignAnalysis(session, program, options, this.checkpoint);
    this.analyses.set(key, { revision, analysis });
    return analysis;
  }
}
