import type { Problem } from "../base/problem";
import type { UnitFlags } from "../preprocess/unit";
import type { Budget } from "./budgets";
import type { GateSettings } from "./gates";
import type { BackendFlags } from "./build/backend-flags";

export const TARGETS = ["hardware", "emulator", "simulator"] as const;
export type Target = (typeof TARGETS)[number];

export const RULE_LEVELS = ["error", "warning", "info", "off"] as const;
export type RuleLevel = (typeof RULE_LEVELS)[number];

export const DEVICES = ["arria10", "stratix10", "agilex5", "agilex7", "cyclone5"] as const;
export type DeviceName = (typeof DEVICES)[number];

export const BOARDS = ["pac-a10", "pac-d5005", "n6001"] as const;

/** A path that the analysed program may read from. */
export interface GivenPath {
  path: string;
  /** From the user's command line or settings, and not a checked-in project file. Only such a path widens what may be read. */
  fromUser: boolean;
}

/** What a design runs on, and with which input. Paths are absolute. */
export interface DesignSettings {
  workingDirectory?: GivenPath;
  stdin?: GivenPath;
  device?: DeviceName;
  /** One of `BOARDS`, or the path of a board_spec.xml. */
  board?: string;
  /** The clock that the compiler schedules for. */
  targetMhz?: number;
  /** The clock that the design runs at, in MHz. */
  clock?: number;
  /** A NAME.prj folder, or its reports folder. */
  vendorReport?: string;
  /** YEAR.N */
  compilerVersion?: string;
}

/** From the command line or the editor's settings. They override the project file, which overrides what is discovered. */
export interface BuildOptions {
  target?: Target;
  /** Absolute, or relative to the current directory. */
  includePaths?: readonly string[];
  defines?: readonly string[];
  /** Macros to take away from those of the build and of weaker options. */
  undefines?: readonly string[];
  /** Variables of CMake or Make, as if given on its command line. */
  set?: Readonly<Record<string, string>>;
  /** A compile_commands.json, or its folder, to use instead of looking for one. */
  compileCommands?: string;
}

/** The valid parts of a `pipelens.json`. */
export interface ProjectSettings extends BuildOptions, DesignSettings, GateSettings {
  budgets?: readonly Budget[];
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
  /** From the nearest project file, with its section for this design laid over the rest. Its target, include paths and defines are already in `target` and `units`. */
  settings: ProjectSettings;
  /** The compile_commands.json or CMakeLists.txt that gave the flags. */
  buildFile?: string;
  /** What its build passes to the FPGA back end. */
  backend?: BackendFlags;
  /** Its build makes it for the emulator, and neither for hardware, a report nor the simulator. */
  emulatorOnly?: boolean;
  /** The variables that its CMake or Make files read from outside. Absent if it has no such files. */
  buildVariables?: string[];
  /** The headers that its build would write. With `stale`, a copy on disk was made with other variables. */
  generatedFiles?: { path: string; text: string; stale: boolean }[];
}

/** Input that cannot be analysed at all, such as a path that does not exist. The message names the cause. */
export class RefusedInput extends Error {}
