import type { Design } from "../design/model";
import { DESIGN_SETTING_NAMES } from "../project/design-settings";
import type { DesignSettings, ProjectSettings } from "../project/model";
import { DEFAULT_RUN_OPTIONS, type RunOptions } from "../simulate/run";

/**
 * The steps of an analysis, in order; each ends with a report. `estimate` is a short run, after which
 * `run` is needed only if the short one reached its cap. `suggestions` runs changed copies of the design, if it has any to try.
 */
export const STEPS = ["static", "estimate", "run", "advice", "suggestions"] as const;

export type Step = (typeof STEPS)[number];

/** From the command line or the editor. What they leave out comes from the project file, or else is the default. */
export interface AnalysisOptions extends DesignSettings, Pick<ProjectSettings, "rules" | "arguments" | "hostBuffering" | "hostCallCycles"> {
  /** The files and folders that the command line names. The program may read what lies under them. */
  givenPaths?: readonly string[];
  simulate: boolean;
  advice: boolean;
  /** For an editor: a short run comes before the full one, and results are kept for the next edit or what-if. */
  interactive: boolean;
  /** Stops after the short run. */
  quick?: boolean;
  maxCycles?: number;
  timelineSlices: number;
}

export const DEFAULT_ANALYSIS_OPTIONS: AnalysisOptions = { simulate: true, advice: true, interactive: false, timelineSlices: 0 };

/** The user's settings, with the project file's for those that they leave out. */
export function designSettingsOf(options: DesignSettings, project: DesignSettings): DesignSettings {
  return Object.fromEntries(DESIGN_SETTING_NAMES.map((name) => [name, options[name] ?? project[name]]));
}

export type RunSettings = Omit<RunOptions, "checkpoint" | "effort">;

/** An editor gets the timeline anew after each edit, so a large design has a coarser one. */
const MOST_INTERACTIVE_SAMPLES = 40_000;

export function runSettingsOf(options: AnalysisOptions, project: ProjectSettings, { kernels, pipes, target }: Design): RunSettings {
  const mostSlices = options.interactive ? Math.ceil(MOST_INTERACTIVE_SAMPLES / (kernels.length + pipes.length)) : Infinity;
  return {
    hostBuffering: options.hostBuffering ?? project.hostBuffering ?? DEFAULT_RUN_OPTIONS.hostBuffering,
    hostCallCycles: options.hostCallCycles ?? project.hostCallCycles ?? (target.isKnownIpFlow ? 0 : DEFAULT_RUN_OPTIONS.hostCallCycles),
    programArguments: [...(options.arguments ?? project.arguments ?? [])],
    maxCycles: options.maxCycles,
    timelineSlices: Math.min(options.timelineSlices, mostSlices),
    skipAhead: true,
  };
}
