import path from "node:path";
import type { Problem } from "../base/problem";
import { closestWord } from "../base/spelling";
import type { SourceText } from "../preprocess/unit";
import { readBudgets } from "./budgets";
import { DESIGN_SETTING_NAMES, type DesignSettingName, MACRO_NAME, readDesignSetting, VARIABLE_NAME } from "./design-settings";
import { ancestors, isWithin, resolveFrom } from "./files/paths";
import type { FileStore } from "./files/store";
import { FAILING_LEVELS } from "./gates";
import { getNodeValue, type Node, parseJson } from "./json";
import { type ProjectSettings, RULE_LEVELS, type RuleLevel, TARGETS } from "./model";
import { namesOf } from "./names";
import { problemAt, readOrReport } from "./problems";

export interface ProjectFile {
  settings: ProjectSettings;
  sections: DesignSection[];
  problems: Problem[];
}

/** A member of `designs`. Its key is a design's name, or the path of its entry file or of a folder above that. */
interface DesignSection {
  key: string;
  path: string;
  settings: ProjectSettings;
  /** To be shown if no design fits it. */
  unused: Problem;
}

const DESIGN_KEYS = [
  "rules",
  "target",
  "includePaths",
  "defines",
  "undefines",
  "set",
  "arguments",
  "hostBuffering",
  "hostCallCycles",
  ...DESIGN_SETTING_NAMES,
  "budgets",
];
const KEYS = ["version", ...DESIGN_KEYS, "designs", "failOn", "requireVerdict", "baseline", "tolerance"];
const GATE_KEYS = ["budgets", "failOn", "requireVerdict", "baseline", "tolerance"];
const DEFINITION = /^[\p{ID_Start}_$][\p{ID_Continue}$]*(?:\([^()]*\))?(?:=.*)?$/u;

/** The nearest `pipelens.json` in this folder or above it. */
export function findProjectFile(store: FileStore, folder: string, ruleIds: readonly string[] | undefined): ProjectFile {
  const file = ancestors(folder)
    .map((ancestor) => path.join(ancestor, "pipelens.json"))
    .find((candidate) => store.kind(candidate) !== "missing");
  if (file === undefined) return { settings: {}, sections: [], problems: [] };
  return store.memo(`project ${file}`, () => {
    const problems: Problem[] = [];
    const source = readOrReport(store, file, problems);
    return source ? new SettingsReader(source, problems, ruleIds).read() : { settings: {}, sections: [], problems };
  });
}

/** The settings that apply to a design, the weakest first: the file's own, then its sections by folder, by entry and by name. */
export function settingsLayers({ settings, sections }: ProjectFile, entry: string, buildTarget?: string): ProjectSettings[] {
  const byPath = sections.filter((section) => isWithin(section.path, entry)).sort((a, b) => a.path.length - b.path.length);
  const names = [...namesOf(entry), buildTarget, ...namesOf(entry).map((name) => `${name} (${buildTarget})`)];
  const byName = names.flatMap((name) => sections.filter((section) => section.key === name && !byPath.includes(section)));
  return [settings, ...[...byPath, ...byName].map((section) => section.settings)];
}

/** Notes on the sections that fit none of these programs, and name no file or folder that a build may have left out. */
export function unusedSections(store: FileStore, file: ProjectFile, programs: readonly { entry: string; name: string }[]): Problem[] {
  const used = new Set(programs.flatMap(({ entry, name }) => settingsLayers(file, entry, name)));
  return file.sections
    .filter((section) => !used.has(section.settings) && store.kind(section.path) === "missing")
    .map(({ unused }) => unused);
}

export function mergeSettings(layers: readonly ProjectSettings[]): ProjectSettings {
  return layers.reduce((weaker, layer) => ({
    ...weaker,
    ...layer,
    ...(layer.rules && { rules: { ...weaker.rules, ...layer.rules } }),
    ...(layer.budgets && { budgets: [...(weaker.budgets ?? []), ...layer.budgets] }),
    ...(layer.set && { set: { ...weaker.set, ...layer.set } }),
  }));
}

/** Keeps what is valid, and reports the rest. */
class SettingsReader {
  constructor(
    private readonly source: SourceText,
    private readonly problems: Problem[],
    private readonly ruleIds?: readonly string[],
  ) {}

  read(): ProjectFile {
    const { root, problems } = parseJson(this.source);
    const hasGates = GATE_KEYS.some((key) => this.source.text.includes(`"${key}"`));
    this.problems.push(...problems.map((problem) => ({ ...problem, disablesGate: hasGates })));
    const file: ProjectFile = { settings: {}, sections: [], problems: this.problems };
    for (const [key, value] of root ? this.members(root, "The project file") : []) {
      if (key.value === "version" && value.value !== 1) {
        this.reject(value, "version must be the number 1 for this release, so the file");
        return { ...file, settings: {}, sections: [] };
      }
      if (key.value === "designs") file.sections = this.members(value, "designs").map((member) => this.section(...member));
      else if (key.value !== "$schema" && key.value !== "version") this.add(file.settings, key, value, KEYS);
    }
    return file;
  }

  private section(key: Node, node: Node): DesignSection {
    const settings: ProjectSettings = {};
    for (const member of this.members(node, "a design's section")) this.add(settings, ...member, DESIGN_KEYS);
    const fault = `no design has the name or lies at the path "${key.value}", so its section was ignored.`;
    return {
      key: key.value,
      path: this.resolve(key.value),
      settings,
      unused: problemAt(this.source, key.offset, key.offset + key.length, fault),
    };
  }

  private add(settings: ProjectSettings, key: Node, value: Node, known: readonly string[]): void {
    const name = String(key.value);
    const meant = known.includes(name) ? name : closestWord(name, KEYS);
    const earlierProblems = this.problems.length;
    const read = known.includes(name) ? this.setting(name, value) : this.reject(key, `"${name}" is not one of ${known.join(", ")}, so it`);
    // A value that is rejected must not hide that of a weaker layer.
    Object.assign(settings, Object.fromEntries(Object.entries(read ?? {}).filter(([, each]) => each !== undefined)));
    if (meant && GATE_KEYS.includes(meant)) for (const problem of this.problems.slice(earlierProblems)) problem.disablesGate = true;
  }

  private setting(name: string, value: Node): ProjectSettings {
    switch (name) {
      case "rules":
        return { rules: this.rules(value) };
      case "target":
        return { target: this.choice(value, name, TARGETS) };
      case "hostBuffering":
        return { hostBuffering: this.choice(value, name, ["unbounded", "declared"]) };
      case "includePaths":
        return { includePaths: this.strings(value, name).map((node) => this.resolve(node.value)) };
      case "defines":
        return { defines: this.matching(value, name, DEFINITION, "a definition is NAME or NAME=VALUE") };
      case "undefines":
        return { undefines: this.matching(value, name, MACRO_NAME, "undefines holds the names of macros") };
      case "set":
        return { set: this.variables(value) };
      case "arguments":
        return { arguments: this.strings(value, name).map((node) => String(node.value)) };
      case "hostCallCycles":
        if (Number.isSafeInteger(value.value) && value.value >= 0) return { hostCallCycles: value.value };
        return this.reject(value, "hostCallCycles must be a whole number from 0, so it") ?? {};
      case "budgets":
        return { budgets: readBudgets(value, this.source.path, (node, reason) => this.reject(node, reason)) };
      case "failOn":
        return { failOn: this.choice(value, name, FAILING_LEVELS) };
      case "requireVerdict":
        return {
          requireVerdict: value.type === "boolean" ? value.value : this.reject(value, "requireVerdict must be true or false, so it"),
        };
      case "baseline":
        return {
          baseline:
            value.type === "string" ? this.resolve(value.value) : this.reject(value, "baseline must be the path of a report, so it"),
        };
      case "tolerance":
        return {
          tolerance:
            value.type === "number" && value.value >= 0 ? value.value : this.reject(value, "tolerance must be a percentage from 0, so it"),
        };
      default: {
        const origin = { resolve: (given: string) => this.resolve(given), fromUser: false };
        const read = readDesignSetting(name as DesignSettingName, getNodeValue(value), origin);
        return typeof read === "string" ? (this.reject(value, `${name} must be ${read}, so it`) ?? {}) : read;
      }
    }
  }

  private resolve(given: string): string {
    return resolveFrom(path.dirname(this.source.path), given);
  }

  private matching(node: Node, name: string, pattern: RegExp, rule: string): string[] {
    return this.strings(node, name).flatMap((item) =>
      pattern.test(item.value) ? [String(item.value)] : (this.reject(item, `${rule}, so this one`) ?? []),
    );
  }

  private variables(node: Node): Record<string, string> {
    const variables = this.members(node, "set").flatMap(([key, value]): [string, string][] => {
      if (!VARIABLE_NAME.test(key.value)) return this.reject(key, `"${key.value}" is not the name of a build variable, so it`) ?? [];
      if (value.type === "string" || value.type === "number") return [[key.value, String(value.value)]];
      return this.reject(value, `the value of ${key.value} must be a string or a number, so it`) ?? [];
    });
    return Object.fromEntries(variables);
  }

  private rules(node: Node): Record<string, RuleLevel> {
    const levels = this.members(node, "rules").flatMap(([key, value]): [string, RuleLevel][] => {
      const rule = String(key.value);
      const isKnown = this.ruleIds?.includes(rule) ?? true;
      const level = isKnown
        ? this.choice(value, `the level of ${rule}`, RULE_LEVELS)
        : this.reject(key, `there is no rule "${rule}", so it`);
      return level ? [[rule, level]] : [];
    });
    return Object.fromEntries(levels);
  }

  private members(node: Node, name: string): [Node, Node][] {
    if (node.type !== "object") return this.reject(node, `${name.toLowerCase()} must be an object, so it`) ?? [];
    return (node.children ?? []).flatMap(({ children }): [Node, Node][] => (children?.length === 2 ? [[children[0], children[1]]] : []));
  }

  private strings(node: Node, name: string): Node[] {
    if (node.type === "array" && node.children?.every((child) => child.type === "string")) return node.children;
    return this.reject(node, `${name} must be a list of strings, so it`) ?? [];
  }

  private choice<Choice extends string>(node: Node, name: string, choices: readonly Choice[]): Choice | undefined {
    const value: unknown = getNodeValue(node);
    return choices.find((choice) => choice === value) ?? this.reject(node, `${name} must be one of ${choices.join(", ")}, so it`);
  }

  private reject(node: Node, reason: string): undefined {
    if (this.problems.length < 50)
      this.problems.push(problemAt(this.source, node.offset, node.offset + node.length, `${reason} was ignored.`));
    return undefined;
  }
}
