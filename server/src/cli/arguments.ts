import { existsSync, statSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { listed, withCommas } from "../base/english";
import type { AnalysisOptions } from "../analysis/options";
import { DESIGN_SETTING_NAMES, MACRO_NAME, readDesignSetting, VARIABLE_NAME } from "../project/design-settings";
import { type BuildOptions, type DesignSettings, TARGETS } from "../project/model";
import { UsageError } from "./usage";

/** The commands that analyse, with their formats. The first is the default. */
const FORMATS = {
  check: ["text", "json", "sarif"],
  graph: ["dot", "mermaid"],
  trace: ["vcd"],
  report: ["html"],
} as const;

export type AnalysingCommand = keyof typeof FORMATS;
export type Format = (typeof FORMATS)[AnalysingCommand][number];

export interface Invocation {
  command: AnalysingCommand;
  paths: string[];
  format: Format;
  output?: string;
  design?: string;
  build: BuildOptions;
  analysis: AnalysisOptions;
}

const OPTIONS = {
  include: { type: "string", short: "I" },
  define: { type: "string", short: "D" },
  undefine: { type: "string", short: "U" },
  set: { type: "string" },
  "working-directory": { type: "string" },
  stdin: { type: "string" },
  device: { type: "string" },
  board: { type: "string" },
  "target-mhz": { type: "string" },
  clock: { type: "string" },
  "vendor-report": { type: "string" },
  "compiler-version": { type: "string" },
  format: { type: "string" },
  output: { type: "string", short: "o" },
  target: { type: "string" },
  design: { type: "string" },
  arg: { type: "string" },
  "host-buffering": { type: "string" },
  "host-call-cycles": { type: "string" },
  "max-cycles": { type: "string" },
  slices: { type: "string" },
  "no-simulate": { type: "boolean" },
  quick: { type: "boolean" },
  "no-advice": { type: "boolean" },
} as const;

type OptionName = keyof typeof OPTIONS;

const DEFAULT_SLICES = { check: 0, graph: 0, trace: 4096, report: 240 };
const MOST_SLICES = 1_000_000;

export function isAnalysingCommand(name: string): name is AnalysingCommand {
  return Object.hasOwn(FORMATS, name);
}

class GivenOptions {
  readonly paths: string[] = [];
  private readonly values = new Map<string, string[]>();

  constructor(args: string[]) {
    // Not strict, so that the messages are ours and `--arg` can take a value that starts with a dash.
    for (const token of parseArgs({ args, options: OPTIONS, strict: false, tokens: true }).tokens) {
      if (token.kind === "positional") this.paths.push(token.value);
      if (token.kind !== "option") continue;
      const { name, rawName, value, inlineValue, index } = token;
      if (!Object.hasOwn(OPTIONS, name)) throw new UsageError(`There is no option ${args[index].split("=")[0]}.`);
      const takesValue = OPTIONS[name as OptionName].type === "string";
      const lacksValue = name === "arg" ? value === undefined : !value || (!inlineValue && /^-\D/.test(value));
      if (takesValue && lacksValue) throw new UsageError(`${rawName} needs a value.`);
      if (!takesValue && value !== undefined) throw new UsageError(`${rawName} takes no value.`);
      // As with a compiler, the last word on a macro counts.
      if (name === "undefine") this.values.set("define", this.all("define")?.filter((define) => define.split(/[=(]/)[0] !== value) ?? []);
      this.values.set(name, [...(this.values.get(name) ?? []), value ?? ""]);
    }
  }

  all(name: OptionName): string[] | undefined {
    return this.values.get(name);
  }

  last(name: OptionName): string | undefined {
    return this.all(name)?.at(-1);
  }

  choice<Choice extends string>(name: OptionName, choices: readonly Choice[]): Choice | undefined {
    const value = this.last(name);
    if (value === undefined || choices.includes(value as Choice)) return value as Choice | undefined;
    throw new UsageError(`--${name} must be ${listed(choices, "or")}, not "${value}".`);
  }

  integer(name: OptionName, least: number, most: number = Number.MAX_SAFE_INTEGER): number | undefined {
    const text = this.last(name);
    if (text === undefined) return undefined;
    const value = /^\d+(e\d+)?$/.test(text) ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    throw new UsageError(`--${name} must be a whole number from ${least} to ${withCommas(most)}, not "${text}".`);
  }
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

function buildOptionsOf(given: GivenOptions): BuildOptions {
  const malformed = given.all("define")?.find((define) => !/^[\p{L}_$][\p{L}\p{N}_$]*($|[=(])/u.test(define));
  if (malformed) throw new UsageError(`-D needs NAME or NAME=VALUE, not "${malformed}".`);
  const misnamed = given.all("undefine")?.find((name) => !MACRO_NAME.test(name));
  if (misnamed) throw new UsageError(`-U needs the name of a macro, not "${misnamed}".`);
  return {
    target: given.choice("target", TARGETS),
    includePaths: given.all("include"),
    defines: given.all("define"),
    undefines: given.all("undefine"),
    set: given.all("set") && Object.fromEntries(given.all("set")!.map(variableOf)),
  };
}

export function parseInvocation(command: AnalysingCommand, args: string[]): Invocation {
  const given = new GivenOptions(args);
  if (command === "trace" && given.all("no-simulate"))
    throw new UsageError("A trace needs the simulation, so --no-simulate cannot be used.");
  return {
    command,
    paths: given.paths.length > 0 ? given.paths : ["."],
    format: given.choice<Format>("format", FORMATS[command]) ?? FORMATS[command][0],
    output: given.last("output"),
    design: given.last("design"),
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
