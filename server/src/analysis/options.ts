import type { ProjectSettings } from "../project/model";
import { DEFAULT_RUN_OPTIONS, type RunOptions } from "../simulate/run";

/**
 * The steps of an analysis, in order; each ends with a report. `estimate` is a short run, after which
 * `run` is needed only if the short one reached its cap.
 */
export const STEPS = ["static", "estimate", "run", "advice"] as const;

export type Step = (typeof STEPS)[number];

/** From the command line or the editor. What they leave out comes from the project file, or else is the default. */
export interface AnalysisOptions extends Pick<ProjectSettings, "rules" | "arguments" | "hostBuffering" | "hostCallCycles"> {
  simulate: boolean;
  advice: boolean;
  /** Shows a short run before the full one. */
  estimateFirst: boolean;
  maxCycles?: number;
  timelineSlices: number;
}

export const DEFAULT_ANALYSIS_OPTIONS: AnalysisOptions = { simulate: true, advice: true, estimateFirst: false, timelineSlices: 0 };

export type RunSettings = Omit<RunOptions, "checkpoint" | "effort">;

export function runSettingsOf(options: AnalysisOptions, project: ProjectSettings): RunSettings {
  return {
    hostBuffering: options.hostBuffering ?? project.hostBuffering ?? DEFAULT_RUN_OPTIONS.hostBuffering,
    hostCallCycles: options.hostCallCycles ?? project.hostCallCycles ?? DEFAULT_RUN_OPTIONS.hostCallCycles,
    programArguments: [...(options.arguments ?? project.arguments ?? [])],
    maxCycles: options.maxCycles,
    timelineSlices: options.timelineSlices,
    skipAhead: true,
  };
}
