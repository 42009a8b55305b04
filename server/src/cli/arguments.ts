import { existsSync, statSync } from "node:fs";
import path from "node:path";
import type { AnalysisOptions } from "../analysis/options";
import { DESIGN_SETTING_NAMES, MACRO_NAME, readDesignSetting, VARIABLE_NAME } from "../project/design-settings";
import { FAILING_LEVELS, type GateSettings } from "../project/gates";
import { type BuildOptions, type DesignSettings, TARGETS } from "../project/model";
import { GivenOptions, type OptionName } from "./options";
import { UsageError } from "./usage";

/** The commands that analyse, with their formats. The first is the default. */
const FORMATS = {
  check: ["text", "json", "sarif"],
  graph: ["dot", "mermaid"],
  trace: ["vcd"],
  report: ["html"],
  sweep: ["text", "csv", "json", "html"],
} as const;

export type AnalysingCommand = keyof typeof FORMATS;
export type Format = (typeof FORMATS)[AnalysingCommand][number];

export interface Invocation {
  command: AnalysingCommand;
  paths: string[];
  format: Format;
  output?: string;
  design?: string;
  jobs?: number;
  /** `index` counts from 1. */
  shard?: { index: number; count: number };
  gate: GateSettings;
  build: BuildOptions;
  analysis: AnalysisOptions;
}

export interface ComparisonInvocation {
  files: readonly string[];
  format?: "text" | "markdown";
  output?: string;
  tolerance?: number;
}

const ONLY_FOR: Partial<Record<OptionName, AnalysingCommand[]>> = {
  "fail-on": ["check"],
  "require-verdict": ["check"],
  baseline: ["check"],
  tolerance: ["check"],
  shard: ["check", "graph", "report", "sweep"],
  pipe: ["sweep"],
};

const DEFAULT_SLICES = { check: 0, graph: 0, trace: 4096, report: 240, sweep: 0 };
const MOST_SLICES = 1_000_000;
const MOST_JOBS = 256;

export function isAnalysingCommand(name: string): name is AnalysingCommand {
  return Object.hasOwn(FORMATS, name);
}

function requirePath(option: OptionName, file: string | undefined, kind: "file" | "folder"): void {
  if (file === undefined || !path.isAbsolute(file)) return;
  const found = existsSync(file) ? statSync(file) : undefined;
  if (!(kind === "file" ? found?.isFile() : found?.isDirectory()))
    throw new UsageError(`--${option} needs a ${kind}, but ${file} ${found ? "is not one" : "does not exist"}.`);
}

function designSettingsOf(given: GivenOptions): DesignSettings {
  const settings: DesignSettings = {};
  for (const name of DESIGN_SETTING_NAMES) {
    const option = name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`) as OptionName;
    const value = given.last(option);
    if (value === undefined) continue;
    const read = readDesignSetting(name, value, { resolve: path.resolve, fromUser: true });
    if (typeof read === "string") throw new UsageError(`--${option} must be ${read}, not "${value}".`);
    Object.assign(settings, read);
  }
  // The working directory is not among these: it may be a build folder that is yet to be made.
  requirePath("stdin", settings.stdin?.path, "file");
  requirePath("board", settings.board, "file");
  requirePath("vendor-report", settings.vendorReport, "folder");
  return settings;
}

function variableOf(assignment: string): [string, string] {
  // CMake allows a type after the name.
  const [, name = "", value] = /^([^:=]*)(?::[A-Z]+)?=(.*)$/s.exec(assignment) ?? [];
  if (!VARIABLE_NAME.test(name)) throw new UsageError(`--set needs NAME=VALUE, not "${assignment}".`);
  return [name, value];
}

/** As with a compiler, the last word on a macro counts. */
function definesOf({ options }: GivenOptions): string[] {
  const isUndone = (definition: string, index: number): boolean =>
    options.slice(index).some(({ name, value }) => name === "undefine" && value === definition.split(/[=(]/)[0]);
  return options.filter(({ name, value }, index) => name === "define" && !isUndone(value, index)).map(({ value }) => value);
}

function buildOptionsOf(given: GivenOptions): BuildOptions {
  const malformed = given.all("define")?.find((define) => !/^[\p{L}_$][\p{L}\p{N}_$]*($|[=(])/u.test(define));
  if (malformed) throw new UsageError(`-D needs NAME or NAME=VALUE, not "${malformed}".`);
  const misnamed = given.all("undefine")?.find((name) => !MACRO_NAME.test(name));
  if (misnamed) throw new UsageError(`-U needs the name of a macro, not "${misnamed}".`);
  return {
    target: given.choice("target", TARGETS),
    includePaths: given.all("include"),
    defines: definesOf(given),
    undefines: given.all("undefine"),
    set: given.all("set") && Object.fromEntries(given.all("set")!.map(variableOf)),
  };
}

function shardOf(given: GivenOptions): Invocation["shard"] {
  const text = given.last("shard");
  if (text === undefined) return undefined;
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new UsageError(`--shard must be I/N with I from 1 to N, as in 2/4, not "${text}".`);
}

function toleranceOf(given: GivenOptions): number | undefined {
  const text = given.last("tolerance");
  if (text === undefined) return undefined;
  if (/^\d+(\.\d+)?%?$/.test(text)) return parseFloat(text);
  throw new UsageError(`--tolerance must be a percentage from 0, as in 5 or 2.5%, not "${text}".`);
}

export function parseComparison(args: string[]): ComparisonInvocation {
  const given = GivenOptions.parse(args);
  given.refuse("compare", (name) => !["format", "output", "tolerance"].includes(name));
  if (given.paths.length !== 2) throw new UsageError("compare needs two reports: OLD.json and NEW.json.");
  return {
    files: given.paths,
    format: given.choice("format", ["text", "markdown"]),
    output: given.last("output"),
    tolerance: toleranceOf(given),
  };
}

export function parseInvocation(command: AnalysingCommand, given: GivenOptions): Invocation {
  given.refuse(command, (name) => (ONLY_FOR[name] ?? [command]).every((owner) => owner !== command));
  if (given.all("require-verdict") && given.all("no-simulate"))
    throw new UsageError("A verdict needs the simulation, so --require-verdict and --no-simulate cannot both be used.");
  if (command === "trace" && given.all("no-simulate"))
    throw new UsageError("A trace needs the simulation, so --no-simulate cannot be used.");
  return {
    command,
    paths: given.paths.length > 0 ? [...given.paths] : ["."],
    format: given.choice<Format>("format", FORMATS[command]) ?? FORMATS[command][0],
    output: given.last("output"),
    design: given.last("design"),
    jobs: given.integer("jobs", 1, MOST_JOBS),
    shard: shardOf(given),
    gate: {
      failOn: given.choice("fail-on", FAILING_LEVELS),
      requireVerdict: given.all("require-verdict") && true,
      baseline: given.last("baseline"),
      tolerance: toleranceOf(given),
    },
    build: buildOptionsOf(given),
    analysis: {
      ...designSettingsOf(given),
      simulate: !given.all("no-simulate"),
      advice: !given.all("no-advice") && (command === "check" || command === "report"),
      interactive: false,
      quick: given.all("quick") !== undefined,
      givenPaths: given.paths.map((name) => path.resolve(name)),
      arguments: given.all("arg"),
      hostBuffering: given.choice("host-buffering", ["unbounded", "declared"]),
      hostCallCycles: given.integer("host-call-cycles", 0, 1_000_000_000),
      maxCycles: given.integer("max-cycles", 1),
      timelineSlices: given.integer("slices", 1, MOST_SLICES) ?? DEFAULT_SLICES[command],
    },
  };
}
