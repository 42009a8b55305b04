import path from "node:path";
import type { Problem } from "../../base/problem";
import { Budget } from "../build/budget";
import { CommandGraph } from "../build/command-graph";
import type { BuildVariables } from "../build/model";
import { type BuildPlace, Skips } from "../build/skips";
import { resolveFrom } from "../files/paths";
import type { FileStore } from "../files/store";
import type { Argument, Command } from "./parser";

/** Lists under CMake's own names, such as `COMPILE_DEFINITIONS`. */
export class Properties extends Map<string, string[]> {
  list(name: string): string[] {
    return this.get(name) ?? [];
  }

  append(name: string, values: readonly string[], before = false): void {
    this.set(name, before ? [...values, ...this.list(name)] : [...this.list(name), ...values]);
  }
}

export interface Directory {
  source: string;
  binary: string;
  properties: Properties;
  /** Flag variables count with the value that they have at the end of the directory. */
  variables: Map<string, string>;
}

export interface CMakeTarget {
  name: string;
  kind: "executable" | "library" | "interface";
  directory: Directory;
  properties: Properties;
  declaration: Command;
}

export type CommandHandler = (state: State, words: string[], command: Command) => void;

const ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t", ";": "\\;", "\n": "", "\r\n": "" };
const REFERENCE_PART = /\\(\r\n|[^])|\$(ENV|CACHE)?\{|\}|[^\\$}]+|[^]/g;

export function splitList(value: string): string[] {
  return value === "" ? [] : value.split(/(?<!\\);/).map((item) => item.replaceAll("\\;", ";"));
}

/** CMake writes paths with forward slashes on every system. */
export function cmakePath(file: string): string {
  return path.sep === "/" ? file : file.replaceAll(path.sep, "/");
}

export function placeOf({ source, start, name }: Command): BuildPlace {
  return { source, start, end: start + name.length };
}

/** Everything that interpreting one CMake project reads and changes. */
export class State {
  readonly budget = new Budget();
  readonly cache = new Map<string, string>();
  /** The names that were looked for in the cache, where `cmake -D` puts its variables. */
  readonly openVariables = new Set<string>();
  /** Counts the reads of variables that the user gave. */
  givenReads = 0;
  readonly targets = new Map<string, CMakeTarget>();
  readonly sourceProperties = new Map<string, Properties>();
  readonly definedCommands = new Map<string, Command & { parameters: string[] }>();
  readonly skips = new Skips();
  readonly customCommands: CommandGraph;
  readonly environment = new Map<string, string>();
  /** The marks of skipped parts that could have changed any target. */
  doubts = "";
  readonly generatedFiles = new Map<string, string>();
  readonly problems: Problem[] = [];
  /** The variables of each open function and directory, the innermost last. */
  readonly scopes = [new Map<string, string>()];
  directory: Directory;

  constructor(
    readonly store: FileStore,
    root: string,
    readonly given: BuildVariables,
    readonly builtInCommands: ReadonlyMap<string, CommandHandler>,
  ) {
    this.customCommands = new CommandGraph(store, this.skips);
    this.directory = { source: root, binary: path.join(root, "build"), properties: new Properties(), variables: this.variables };
  }

  get variables(): Map<string, string> {
    return this.scopes[this.scopes.length - 1];
  }

  get(name: string): string | undefined {
    const own = this.variables.get(name);
    if (own !== undefined) return own;
    this.openVariables.add(name);
    if (Object.hasOwn(this.given, name)) this.givenReads++;
    return this.cache.get(name);
  }

  /** As `get`, for a word that may be no variable at all. */
  peek(name: string): string | undefined {
    return this.variables.get(name) ?? this.cache.get(name);
  }

  /** The mark for text that this command would give. */
  skip(command: Command, cause: string): string {
    return this.skips.text(placeOf(command), cause);
  }

  list(name: string): string[] {
    const items = splitList(this.budget.spendOn(this.get(name) ?? ""));
    this.budget.spend(items.length / 4);
    return items;
  }

  set(name: string | undefined, value: string | number | readonly string[]): void {
    if (name !== undefined) this.variables.set(name, this.budget.spendOn(typeof value === "object" ? value.join(";") : String(value)));
  }

  /** A path relative to the current source folder, made absolute. Generator expressions are left for later. */
  sourcePath(name: string): string {
    return name.startsWith("$<") ? name : cmakePath(resolveFrom(this.directory.source, this.skips.plain(name)));
  }

  /** Replaces escapes and `${...}`, which may nest. The environment starts empty. */
  expand(text: string): string {
    if (!/[\\$]/.test(text)) return text;
    const open: { before: string; kind: string | undefined }[] = [];
    let result = "";
    for (const [part, escaped, kind] of this.budget.spendOn(text).matchAll(REFERENCE_PART)) {
      const reference = part === "}" ? open.pop() : undefined;
      if (reference) {
        const name = this.skips.plain(result);
        const value = reference.kind === undefined ? this.get(name) : (reference.kind === "ENV" ? this.environment : this.cache).get(name);
        result = reference.before + this.budget.spendOn(value ?? "") + this.skips.choiceOn(result);
      } else if (escaped !== undefined) {
        result += ESCAPES[escaped] ?? (/\w/.test(escaped) ? part : escaped);
      } else if (part[0] === "$" && part.endsWith("{")) {
        open.push({ before: result, kind });
        result = "";
      } else {
        result += part;
      }
    }
    return result;
  }

  /** The arguments as a command receives them: an unquoted one is split into its list items. */
  evaluate(given: readonly Argument[]): Argument[] {
    return given.flatMap(({ text, quoting }): Argument[] => {
      if (quoting !== "none") return [{ text: quoting === "quotes" ? this.expand(text) : text, quoting }];
      const items = splitList(this.expand(text));
      this.budget.spend(items.length / 4);
      return items.filter((item) => item !== "").map((item) => ({ text: item, quoting }));
    });
  }

  /** Applies a regular expression of the user's. One that is malformed matches nothing. */
  withPattern<Result>(pattern: string, flags: string, apply: (expression: RegExp) => Result, subject?: string): Result {
    const work = (): Result => {
      try {
        return apply(new RegExp(pattern, `s${flags}`));
      } catch (error) {
        if (!(error instanceof SyntaxError)) throw error;
        return apply(new RegExp("[]", flags));
      }
    };
    // A few choices on a short text cannot take long, and need no timer.
    const isQuick = subject !== undefined && subject.length <= 40 && pattern.split(/[*+?|]/).length <= 4 && !/\)[*+]|\{/.test(pattern);
    this.budget.spend(20);
    return isQuick ? work() : this.budget.matching(work);
  }

  /** Matches, and sets `CMAKE_MATCH_n`. */
  match(pattern: string, text: string): string | undefined {
    const match = this.withPattern(pattern, "", (expression) => expression.exec(text), text);
    for (let group = 0; group < 10; group++) this.set(`CMAKE_MATCH_${group}`, match?.[group] ?? "");
    return match?.[0];
  }
}

/** Groups words under the keyword that they follow. Those before any keyword are under "". */
export function byKeyword(words: readonly string[], keywords: readonly string[]): Properties {
  const groups = new Properties([["", []]]);
  let current = groups.list("");
  for (const word of words) {
    if (keywords.includes(word)) groups.set(word, (current = groups.list(word)));
    else current.push(word);
  }
  return groups;
}
