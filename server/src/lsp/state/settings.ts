import path from "node:path";
import type { AnalysisOptions } from "../../analysis/options";
import { type BuildOptions, RULE_LEVELS, TARGETS } from "../../project/model";
import type { Settings } from "../../report/protocol";
import { RULE_IDS } from "../../rules/registry";

export const DEFAULT_SETTINGS: Settings = {
  target: "hardware",
  includePaths: [],
  defines: [],
  compileCommands: "",
  rules: {},
  simulation: { enabled: true, advice: true, hostBuffering: "unbounded", hostCallCycles: 100, arguments: [] },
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

function readValue(name: string, value: unknown, fallback: unknown, faults: string[]): unknown {
  if (isUnset(value)) return fallback;
  const expected = expectationOf(name, value, fallback);
  if (expected) {
    faults.push(`${name ? `pipelens.${name}` : "pipelens"} must be ${expected}.`);
    return fallback;
  }
  if (!isSection(value) || !isSection(fallback)) return value;
  if (name === "rules") return readLevels(value, faults);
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
export function buildOptionsOf(settings: Settings, root: string): BuildOptions {
  const resolve = (given: string): string => path.resolve(root, given.replaceAll("${workspaceFolder}", root));
  return {
    target: unlessDefault(settings.target, DEFAULT_SETTINGS.target),
    includePaths: settings.includePaths.map(resolve),
    defines: settings.defines,
    ...(settings.compileCommands && { compileCommands: resolve(settings.compileCommands) }),
  };
}

export function analysisOptionsOf({ rules, simulation }: Settings): AnalysisOptions {
  return {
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
