import type { Problem } from "../base/problem";
import type { UnitFlags } from "../preprocess/unit";

export const TARGETS = ["hardware", "emulator", "simulator"] as const;
export type Target = (typeof TARGETS)[number];

export const RULE_LEVELS = ["error", "warning", "info", "off"] as const;
export type RuleLevel = (typeof RULE_LEVELS)[number];

/** From the command line or the editor's settings. They override the project file, which overrides what is discovered. */
export interface BuildOptions {
  target?: Target;
  /** Absolute, or relative to the current directory. */
  includePaths?: readonly string[];
  defines?: readonly string[];
  /** A compile_commands.json, or its folder, to use instead of looking for one. */
  compileCommands?: string;
}

/** The valid parts of a `pipelens.json`. */
export interface ProjectSettings extends BuildOptions {
  rules?: Readonly<Record<string, RuleLevel>>;
  /** The arguments of the analysed program's `main`, without its name. */
  arguments?: readonly string[];
  hostBuffering?: "unbounded" | "declared";
  hostCallCycles?: number;
}

/** The units that link with one `main`, each with its flags. All paths are absolute. */
export interface ProgramSpec {
  /** Short, for a person to choose by. Programs with one entry differ in their names. */
  name: string;
  /** The unit that holds `main`, else the first. */
  entry: string;
  target: Target;
  units: UnitFlags[];
  /** Faults of the build files and the project file, with spans in those files. */
  problems: Problem[];
  /** From the nearest project file. Its target, include paths and defines are already in `target` and `units`. */
  settings: ProjectSettings;
  /** The compile_commands.json or CMakeLists.txt that gave the flags. */
  buildFile?: string;
}

/** Input that cannot be analysed at all, such as a path that does not exist. The message names the cause. */
export class RefusedInput extends Error {}
