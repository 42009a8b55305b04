import path from "node:path";
import type { AnalysisOptions } from "../../analysis/options";
import { DESIGN_SETTING_NAMES, readDesignSetting, VARIABLE_NAME } from "../../project/design-settings";
import { type BuildOptions, type DesignSettings, RULE_LEVELS, TARGETS } from "../../project/model";
import type { Settings } from "../../report/protocol";
import { RULE_IDS } from "../../rules/registry";

export const DEFAULT_SETTINGS: Settings = {
  target: "hardware",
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
    hostBuffering: "unbounded",
    hostCallCycles: 100,
    arguments: [],
    workingDirectory: "",
    stdin: "",
  },
  hints: { pipes: true, stalls: true, loops: true, memories: true, kernelLens: true, hotCalls: true },
};

const CHOICES: Record<string, readonly string[]> = { target: TARGETS, "simulation.hostBuffering": ["unbounded", "declared"] };

const TIMELINE_SLICES = 240;

function isSection(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Lua sends an empty table as either an array or an object. */
function isUnset(value: unknown): boolean {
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
  if (isUnset(value)) return fallback;
  const expected = expectationOf(name, value, fallback);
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

/** An editor sends its defaults too, and those must not hide the project file. */
function unlessDefault<Value>(value: Value, fallback: Value): Value | undefined {
  return value === fallback ? undefined : value;
}

/** Relative paths start at `root`. */
function resolverFrom(root: string): (given: string) => string {
  return (given) => path.resolve(root, given.replaceAll("${workspaceFolder}", root));
}

function designSettingsOf(settings: Settings, root: string): DesignSettings {
  const given = { ...settings, ...settings.simulation };
  const origin = { resolve: resolverFrom(root), fromUser: true };
  const read = DESIGN_SETTING_NAMES.map((name) => readDesignSetting(name, given[name], origin));
  return Object.assign({}, ...read.filter((setting) => typeof setting !== "string"));
}

export function buildOptionsOf(settings: Settings, root: string): BuildOptions {
  const resolve = resolverFrom(root);
  return {
    target: unlessDefault(settings.target, DEFAULT_SETTINGS.target),
    includePaths: settings.includePaths.map(resolve),
    defines: settings.defines,
    undefines: settings.undefines,
    set: settings.set,
    ...(settings.compileCommands && { compileCommands: resolve(settings.compileCommands) }),
  };
}

export function analysisOptionsOf(settings: Settings, root: string): AnalysisOptions {
  const { rules, simulation } = settings;
  return {
    ...designSettingsOf(settings, root),
    rules,
    simulate: simulation.enabled,
    advice: simulation.advice,
    interactive: true,
    timelineSlices: TIMELINE_SLICES,
    hostBuffering: unlessDefault(simulation.hostBuffering, DEFAULT_SETTINGS.simulation.hostBuffering),
    hostCallCycles: unlessDefault(simulation.hostCallCycles, DEFAULT_SETTINGS.simulation.hostCallCycles),
    arguments: simulation.arguments.length > 0 ? simulation.arguments : undefined,
  };
}
