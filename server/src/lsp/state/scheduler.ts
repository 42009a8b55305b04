// Gives the worker the most urgent work, one piece at a time, and takes from it only results that are still current.
import { type Step, STEPS } from "../../analysis/options";
import { Cancelled } from "../../base/cancellation";
import type { ProgramSpec } from "../../project/model";
import { reportAfterFailure } from "../../report/failure";
import type { Changes } from "../../report/protocol";
import { lacksVariants, type LiveDesign, type LiveState, type OpenFile } from "./live-state";
import type { WorkerClient } from "../../worker/client";
import type { Job, Method, WorkerApi } from "../../worker/protocol";

interface Task {
  /** The lowest goes first. */
  rank: number;
  /** False once its result would be stale. */
  wanted(): boolean;
  /** While this holds it runs on, even if it is not wanted, since the next such task reuses its work. */
  isWorthFinishing?(): boolean;
  run(): Promise<void>;
  /** Called if it fails while it is wanted. */
  fail(cause: string): void;
}

type ChangeMethod = "whatIf" | "write";

type Answer<Name extends ChangeMethod> = ReturnType<WorkerApi[Name]>;

interface WhatIf {
  method: ChangeMethod;
  design: LiveDesign;
  revision: number;
  changes: Changes;
  resolve(answer: Answer<ChangeMethod>): void;
  reject(error: Error): void;
}

const LOCATE_RANK = -1;
const PREVIEW_RANK = -0.5;
/** These come after the static steps, before the runs. */
const VARIANTS_RANK = 0.25;
const WHAT_IF_RANK = 0.5;

export interface SchedulerEvents {
  changed(): void;
  failed(cause: string): void;
}

/** The first analysis of a design takes longest, and most of it is of other files than this header. */
function lacksPreview(open: OpenFile, { files, report, program }: LiveDesign): boolean {
  return !files && !report && !open.preview && !program.units.some((unit) => unit.path === open.path);
}

export class Scheduler {
  private running?: Task;
  private whatIf?: WhatIf;
  private wakeUp?: NodeJS.Immediate;
  private holds = 0;
  private updatedGeneration = -1;
  private readonly begun = new WeakSet<LiveDesign>();

  constructor(
    private readonly state: LiveState,
    private readonly worker: WorkerClient,
    private readonly events: SchedulerEvents,
  ) {}

  /** To be called after each change of the state. */
  reconsider(): void {
    if (this.whatIf && !this.isCurrent(this.whatIf.design, this.whatIf.revision)) this.endWhatIf()?.resolve(undefined);
    const { running } = this;
    if (!running) {
      // Edits that have arrived together are taken in first.
      this.wakeUp ??= setImmediate(() => void this.work());
    } else if (!running.isWorthFinishing?.()) {
      const outranked = running.rank > WHAT_IF_RANK && (this.nextTask()?.rank ?? Infinity) < running.rank;
      if (outranked || !running.wanted()) this.worker.cancel();
    }
  }

  /** No new work starts meanwhile. */
  holdUntil(done: Promise<unknown>): void {
    this.holds++;
    void done.finally(() => {
      this.holds--;
      this.reconsider();
    });
  }

  /** Gives undefined if an edit or a newer what-if comes first. */
  tryChanges<Name extends ChangeMethod>(method: Name, design: LiveDesign, changes: Changes): Promise<Answer<Name>> {
    this.endWhatIf()?.resolve(undefined);
    return new Promise((resolve, reject) => {
      this.whatIf = { method, design, revision: design.revision, changes, resolve: (answer) => resolve(answer as Answer<Name>), reject };
      this.reconsider();
    });
  }

  private async work(): Promise<void> {
    this.wakeUp = undefined;
    const task = (this.running = this.holds > 0 ? undefined : this.nextTask());
    if (!task) return;
    try {
      await task.run();
    } catch (error) {
      const cause = error instanceof Error ? error.message : String(error);
      if (!(error instanceof Cancelled)) {
        if (task.wanted()) task.fail(cause);
        this.events.failed(cause);
      }
    }
    this.running = undefined;
    this.reconsider();
    this.events.changed();
  }

  private nextTask(): Task | undefined {
    const latestFirst = [...this.state.files.values()].sort((a, b) => b.touched - a.touched);
    const tasks = latestFirst.flatMap((open) => {
      if (open.unlocatedSince !== undefined) return this.locateTask(open);
      if (open.design && lacksPreview(open, open.design)) return this.previewTask(open, open.design);
      const steps = open.design?.nextStep ? [this.stepTask(open.design, open.design.nextStep)] : [];
      return lacksVariants(open) ? [...steps, this.variantsTask(open, open.programs!)] : steps;
    });
    if (this.whatIf) tasks.push(this.whatIfTask(this.whatIf));
    return tasks.sort((a, b) => a.rank - b.rank).at(0);
  }

  private locateTask(open: OpenFile): Task {
    const since = open.unlocatedSince;
    const wanted = (): boolean => this.state.files.get(open.path) === open && open.unlocatedSince === since;
    return {
      rank: LOCATE_RANK,
      isWorthFinishing: () => true,
      wanted,
      run: async () => {
        const programs = await this.request("programsForFile", { path: open.path, build: this.state.optionsFor(open.path).build });
        if (wanted() && this.state.hasChoices) await this.findVariants(open, programs);
        if (wanted()) this.state.locate(open, programs);
      },
      fail: (cause) => this.state.locate(open, [], cause),
    };
  }

  private variantsTask(open: OpenFile, programs: ProgramSpec[]): Task {
    return {
      rank: VARIANTS_RANK,
      wanted: () => this.state.files.get(open.path) === open && open.unlocatedSince === undefined,
      run: () => this.findVariants(open, programs),
      fail: () => (open.variants = { of: programs, programs: [] }),
    };
  }

  private async findVariants(open: OpenFile, programs: ProgramSpec[]): Promise<void> {
    const { build } = this.state.optionsFor(open.path);
    open.variants = { of: programs, programs: await this.request("variantsOf", { programs, build }) };
  }

  private previewTask(open: OpenFile, design: LiveDesign): Task {
    const job = this.jobOf(design);
    const { revision } = job;
    return {
      rank: PREVIEW_RANK,
      isWorthFinishing: this.onlyTextChanges(design),
      wanted: () => this.isCurrent(design, revision),
      run: async () => void (open.preview = { revision, diagnostics: await this.request("preview", { job, file: open.path }) }),
      fail: () => (open.preview = { revision: -1, diagnostics: [] }),
    };
  }

  private stepTask(design: LiveDesign, step: Step): Task {
    const job = this.jobOf(design);
    const wanted = (): boolean => this.isCurrent(design, job.revision);
    return {
      rank: STEPS.indexOf(step),
      wanted,
      // The first analysis can take seconds, and typing would keep restarting it.
      isWorthFinishing: this.begun.has(design) ? undefined : this.onlyTextChanges(design),
      run: async () => {
        this.begun.add(design);
        const { report, nextStep, files } = await this.request("analyse", { job, step });
        if (wanted()) Object.assign(design, { report, nextStep, files: new Set(files) });
      },
      fail: (failure) =>
        Object.assign(design, { report: reportAfterFailure(design.program, design.report, failure), nextStep: undefined, failure }),
    };
  }

  private whatIfTask(whatIf: WhatIf): Task {
    const wanted = (): boolean => this.whatIf === whatIf;
    return {
      rank: WHAT_IF_RANK,
      wanted,
      run: async () => {
        const { method, design, changes } = whatIf;
        const answer = await this.request(method, {
          job: this.jobOf(design),
          changes,
          build: this.state.optionsFor(design.program.entry).build,
        });
        if (wanted()) this.endWhatIf()?.resolve(answer);
      },
      fail: (cause) => this.endWhatIf()?.reject(new Error(`The what-if run stopped, since ${cause}.`)),
    };
  }

  private endWhatIf(): WhatIf | undefined {
    const { whatIf } = this;
    this.whatIf = undefined;
    return whatIf;
  }

  private isCurrent(design: LiveDesign, revision: number): boolean {
    return this.state.designs.get(design.key) === design && design.revision === revision;
  }

  /** Gives a test of whether the design is still open, with the build and the settings that it has now. */
  private onlyTextChanges(design: LiveDesign): () => boolean {
    const [{ program }, { configuration }] = [design, this.state];
    return () => this.state.designs.get(design.key) === design && design.program === program && this.state.configuration === configuration;
  }

  private jobOf({ key, revision, program }: LiveDesign): Job {
    return { key, revision, program, options: this.state.optionsFor(program.entry).analysis };
  }

  private request<Name extends Method>(method: Name, argument: Parameters<WorkerApi[Name]>[0]): Promise<ReturnType<WorkerApi[Name]>> {
    const update = this.state.takeUpdate(this.updatedGeneration !== this.worker.generation);
    this.updatedGeneration = this.worker.generation;
    return this.worker.request(method, argument, update);
  }
}
