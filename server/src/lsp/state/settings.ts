import path from "node:path";
import type { AnalysisOptions } from "../../analysis/options";
import { DESIGN_SETTING_NAMES, readDesignSetting, VARIABLE_NAME } from "../../project/design-settings";
import { onDriveOf } from "../../project/files/paths";
import { type BuildOptions, type DesignSettings, RULE_LEVELS, TARGETS } from "../../project/model";
import type { Settings } from "../../report/protocol";
import { RULE_IDS } from "../../rules/registry";

export const DEFAULT_SETTINGS: Settings = {
  target: "auto",
  includePaths: [],
  defines: [],
  undefines: [],
  set: {},
  compilerVersion: "",
  device: "",
  board: "",
  targetMhz: 0,
  clock: 0,
  vendorReport: "",
  compileCommands: "",
  rules: {},
  simulation: {
    enabled: true,
    advice: true,
    hostBuffering: "auto",
    hostCallCycles: null,
    arguments: null,
    workingDirectory: "",
    stdin: "",
  },
  hints: { pipes: true, stalls: true, loops: true, memories: true, kernelLens: true, hotCalls: true },
};

const CHOICES: Record<string, readonly string[]> = {
  target: ["auto", ...TARGETS],
  "simulation.hostBuffering": ["auto", "unbounded", "declared"],
};

/** Examples of the settings whose default does not show their type. */
const EXAMPLES: Record<string, unknown> = { "simulation.hostCallCycles": 0, "simulation.arguments": [] };

const TIMELINE_SLICES = 240;

function isSection(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Lua sends an empty table as either an array or an object. */
export function isUnset(value: unknown): boolean {
  return value === undefined || value === null || (typeof value === "object" && Object.keys(value).length === 0);
}

/** What the value should be, if it is not. The default shows the type. */
function expectationOf(name: string, value: unknown, fallback: unknown): string | false {
  const shared = DESIGN_SETTING_NAMES.find((known) => known === name.replace(/^simulation\./, ""));
  if (shared) {
    const read = value !== fallback && readDesignSetting(shared, value, { resolve: (given) => given, fromUser: true });
    return typeof read === "string" && read;
  }
  if (Object.hasOwn(CHOICES, name)) return !CHOICES[name].includes(value as string) && `one of ${CHOICES[name].join(", ")}`;
  if (Array.isArray(fallback)) return !(Array.isArray(value) && value.every((item) => typeof item === "string")) && "a list of strings";
  if (isSection(fallback)) return !isSection(value) && "an object";
  if (typeof fallback === "number") return !(Number.isSafeInteger(value) && (value as number) >= 0) && "a whole number of 0 or more";
  return typeof value !== typeof fallback && `a ${typeof fallback}`;
}

function readLevels(given: Record<string, unknown>, faults: string[]): Record<string, unknown> {
  const valid = Object.entries(given).filter(([rule, level]) => {
    if (!RULE_IDS.includes(rule)) faults.push(`pipelens.rules names "${rule}", which is no rule.`);
    else if (!RULE_LEVELS.some((known) => known === level)) faults.push(`pipelens.rules.${rule} must be one of ${RULE_LEVELS.join(", ")}.`);
    else return true;
    return false;
  });
  return Object.fromEntries(valid);
}

function readVariables(given: Record<string, unknown>, faults: string[]): Record<string, string> {
  const valid = Object.entries(given).filter(([name, value]) => {
    if (!VARIABLE_NAME.test(name)) faults.push(`pipelens.set names "${name}", which is no build variable.`);
    else if (typeof value !== "string" && typeof value !== "number") faults.push(`pipelens.set.${name} must be a string or a number.`);
    else return true;
    return false;
  });
  return Object.fromEntries(valid.map(([name, value]) => [name, String(value)]));
}

function readValue(name: string, value: unknown, fallback: unknown, faults: string[]): unknown {
  // No arguments is a choice too, which overrides the project file.
  if (isUnset(value)) return value && name === "simulation.arguments" ? [] : fallback;
  const expected = expectationOf(name, value, fallback ?? EXAMPLES[name]);
  if (expected) {
    faults.push(`${name ? `pipelens.${name}` : "pipelens"} must be ${expected}.`);
    return fallback;
  }
  if (!isSection(value) || !isSection(fallback)) return value;
  if (name === "rules") return readLevels(value, faults);
  if (name === "set") return readVariables(value, faults);
  return Object.fromEntries(
    Object.keys(fallback).map((key) => [key, readValue(name ? `${name}.${key}` : key, value[key], fallback[key], faults)]),
  );
}

/** Takes the `pipelens` section, or an object that holds it. A wrong value gives way to the default, and is named. */
export function readSettings(given: unknown): { settings: Settings; faults: string[] } {
  const faults: string[] = [];
  const section = isSection(given) && "pipelens" in given ? given.pipelens : given;
  return { settings: readValue("", section, DEFAULT_SETTINGS, faults) as Settings, faults };
}

/** The `pipelens` section of what an editor sends for all its servers, or a section that is sent alone. */
export function sectionIn(settings: unknown): unknown {
  if (!isSection(settings) || isUnset(settings)) return undefined;
  if ("pipelens" in settings) return settings.pipelens ?? {};
  return Object.keys(settings).every((key) => Object.hasOwn(DEFAULT_SETTINGS, key)) ? settings : undefined;
}

/** The folder that settings are read for, and all that are open. */
export interface Folders {
  root: string;
  roots: readonly string[];
}

/** Relative paths start at `root`, which is also `${workspaceFolder}`. `${workspaceFolder:NAME}` is another open folder. */
function resolverFrom({ root, roots }: Folders): (given: string) => string {
  const folderFor = (variable: string, name?: string): string =>
    name === undefined ? root : (roots.find((folder) => path.basename(folder) === name) ?? variable);
  return (given) => onDriveOf(root, path.resolve(root, given.replace(/\$\{workspaceFolder(?::([^}]+))?\}/g, folderFor)));
}

function designSettingsOf(settings: Settings, folders: Folders): DesignSettings {
  const given = { ...settings, ...settings.simulation };
  const origin = { resolve: resolverFrom(folders), fromUser: true };
  const read = DESIGN_SETTING_NAMES.map((name) => readDesignSetting(name, given[name], origin));
  return Object.assign({}, ...read.filter((setting) => typeof setting !== "string"));
}

export function buildOptionsOf(settings: Settings, folders: Folders): BuildOptions {
  const resolve = resolverFrom(folders);
  return {
    target: settings.target === "auto" ? undefined : settings.target,
    includePaths: settings.includePaths.map(resolve),
    defines: settings.defines,
    undefines: settings.undefines,
    set: settings.set,
    ...(settings.compileCommands && { compileCommands: resolve(settings.compileCommands) }),
  };
}

export function analysisOptionsOf(settings: Settings, folders: Folders): AnalysisOptions {
  const { rules, simulation } = settings;
  return {
    ...designSettingsOf(settings, folders),
    rules,
    simulate: simulation.enabled,
    advice: simulation.advice,
    interactive: true,
    timelineSlices: TIMELINE_SLICES,
    hostBuffering: simulation.hostBuffering === "auto" ? undefined : simulation.hostBuffering,
    hostCallCycles: simulation.hostCallCycles ?? undefined,
    arguments: simulation.arguments ?? undefined,
  };
}
