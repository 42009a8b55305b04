// What passes between the main thread and the worker that analyses.
import type { AnalysisOptions, Step } from "../analysis/options";
import type { Problem } from "../base/problem";
import type { BuildOptions, ProgramSpec } from "../project/model";
import type { TriedDesign, Writing } from "../report/changes";
import type { Changes } from "../report/protocol";
import type { Diagnostic, Report } from "../report/report";

/** The slots of the integers that the two threads share. */
export const CANCELLED_REQUEST = 0;
export const HEARTBEAT = 1;
export const SIGNAL_COUNT = 2;

/** What the worker is started with. */
export interface WorkerSetup {
  signals: Int32Array;
  /** It serves one command, so time counts for more than memory. */
  endsSoon: boolean;
}

/** One design at one moment. The worker keeps the latest few, and analyses afresh one that it has not kept. */
export interface Job {
  key: string;
  revision: number;
  program: ProgramSpec;
  options: AnalysisOptions;
}

export interface Progress {
  report: Report;
  nextStep: Step | undefined;
  /** The source files that the report depends on. */
  files: string[];
}

/** What has changed since the last request. */
export interface WorkspaceUpdate {
  roots: string[];
  /** Unsaved texts by path; undefined once the file on disk counts again. */
  overlays: [string, string | undefined][];
  changedOnDisk: string[];
  /** The keys of jobs that are over. */
  dropped: string[];
}

export interface ChangeRequest {
  job: Job;
  changes: Changes;
  /** To find the other designs that an edit reaches. */
  build: BuildOptions;
}

export interface WorkerApi {
  programsForPaths(request: { paths: string[]; build: BuildOptions }): ProgramSpec[];
  unusedOptions(request: { programs: ProgramSpec[]; build: BuildOptions }): Problem[];
  /** Those that use SYCL, the best first. */
  programsForFile(request: { path: string; build: BuildOptions }): ProgramSpec[];
  /** The other builds of these programs that their build files offer. */
  variantsOf(request: { programs: ProgramSpec[]; build: BuildOptions }): ProgramSpec[];
  /** The findings in one header that need no more of the design than leads to it. */
  preview(request: { job: Job; file: string }): Diagnostic[];
  /** Takes the steps of the job up to and including `step`. */
  analyse(request: { job: Job; step: Step }): Progress;
  whatIf(request: ChangeRequest): TriedDesign | undefined;
  /** The edits that write a what-if, if the edited source is the design that was tried. */
  write(request: ChangeRequest): Writing | undefined;
  textsOf(request: { files: string[] }): Map<string, string>;
}

export type Method = keyof WorkerApi;

export interface WorkerRequest {
  id: number;
  method: Method;
  argument: unknown;
  update?: WorkspaceUpdate;
}

export type WorkerReply = { kind: "result"; result: unknown } | { kind: "cancelled" } | { kind: "refused" | "failed"; message: string };
