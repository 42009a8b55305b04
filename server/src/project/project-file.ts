import path from "node:path";
import type { Problem } from "../base/problem";
import type { SourceText } from "../preprocess/unit";
import { ancestors, resolveFrom } from "./files/paths";
import type { FileStore } from "./files/store";
import { getNodeValue, type Node, parseJson } from "./json";
import { type ProjectSettings, RULE_LEVELS, type RuleLevel, TARGETS } from "./model";
import { problemAt, readOrReport } from "./problems";

export interface ProjectFile {
  settings: ProjectSettings;
  problems: Problem[];
}

const KEYS = ["version", "rules", "target", "includePaths", "defines", "arguments", "hostBuffering", "hostCallCycles"];
const DEFINITION = /^[\p{ID_Start}_$][\p{ID_Continue}$]*(?:\([^()]*\))?(?:=.*)?$/u;

/** The nearest `pipelens.json` in this folder or above it. */
export function findProjectFile(store: FileStore, folder: string, ruleIds: readonly string[] | undefined): ProjectFile {
  const file = ancestors(folder)
    .map((ancestor) => path.join(ancestor, "pipelens.json"))
    .find((candidate) => store.kind(candidate) !== "missing");
  if (file === undefined) return { settings: {}, problems: [] };
  return store.memo(`project ${file}`, () => {
    const problems: Problem[] = [];
    const source = readOrReport(store, file, problems);
    return { settings: source ? new SettingsReader(source, problems, ruleIds).read() : {}, problems };
  });
}

/** Keeps what is valid, and reports the rest. */
class SettingsReader {
  constructor(
    private readonly source: SourceText,
    private readonly problems: Problem[],
    private readonly ruleIds?: readonly string[],
  ) {}

  read(): ProjectSettings {
    const { root, problems } = parseJson(this.source);
    this.problems.push(...problems);
    const settings: ProjectSettings = {};
    for (const [key, value] of root ? this.members(root, "The project file") : []) {
      const name = String(key.value);
      switch (name) {
        case "$schema":
          break;
        case "version":
          if (value.value === 1) break;
          this.reject(value, "version must be the number 1 for this release, so the file");
          return {};
        case "rules":
          settings.rules = this.rules(value);
          break;
        case "target":
          settings.target = this.choice(value, name, TARGETS);
          break;
        case "hostBuffering":
          settings.hostBuffering = this.choice(value, name, ["unbounded", "declared"]);
          break;
        case "includePaths":
          settings.includePaths = this.strings(value, name).map((node) => resolveFrom(path.dirname(this.source.path), node.value));
          break;
        case "defines":
          settings.defines = this.strings(value, name).flatMap((node) =>
            DEFINITION.test(node.value)
              ? [String(node.value)]
              : (this.reject(node, "a definition is NAME or NAME=VALUE, so this one") ?? []),
          );
          break;
        case "arguments":
          settings.arguments = this.strings(value, name).map((node) => String(node.value));
          break;
        case "hostCallCycles":
          if (Number.isSafeInteger(value.value) && value.value >= 0) settings.hostCallCycles = value.value;
          else this.reject(value, "hostCallCycles must be a whole number from 0, so it");
          break;
        default:
          this.reject(key, `"${name}" is not one of ${KEYS.join(", ")}, so it`);
      }
    }
    return settings;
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
