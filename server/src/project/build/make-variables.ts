import path from "node:path";
import { resolveFrom } from "../files/paths";
import type { FileStore } from "../files/store";
import type { Budget } from "./budget";
import { glob } from "./glob";
import type { BuildVariables } from "./model";
import { shellOutput } from "./shell";

export function words(text: string): string[] {
  return text.match(/\S+/g) ?? [];
}

/** What `%` stands for if `word` matches `pattern`. */
export function matchStem(pattern: string, word: string): string | undefined {
  if (!pattern.includes("%")) return pattern === word ? "" : undefined;
  const [prefix, suffix] = pattern.split("%");
  const fits = word.length >= prefix.length + suffix.length && word.startsWith(prefix) && word.endsWith(suffix);
  return fits ? word.slice(prefix.length, word.length - suffix.length) : undefined;
}

/** The variables of a Makefile, and the functions that lists of files and flags are commonly made with. */
export class MakeVariables {
  /** The names that were read. The command line can give any of them. */
  readonly open = new Set<string>();
  /** Unexpanded: the `$` of a value that was expanded when it was assigned is doubled. */
  private readonly values = new Map([
    ["CXX", "c++"],
    ["AR", "ar"],
    ["@D", "$(patsubst %/,%,$(dir $@))"],
    ["@F", "$(notdir $@)"],
  ]);

  constructor(
    private readonly store: FileStore,
    private readonly folder: string,
    private readonly budget: Budget,
    /** Reads the lines of `$(eval ...)`. */
    private readonly evaluate: (text: string) => void,
    private readonly given: BuildVariables,
  ) {
    for (const [name, value] of Object.entries(given)) this.values.set(name, value);
    this.assign("CURDIR", ":", folder);
    this.assign("PWD", ":", folder);
  }

  /** `operator` is what stands before the `=`. Only `override` changes a variable of the command line. */
  assign(name: string, operator: string | undefined, value: string, overrides = false): void {
    if (Object.hasOwn(this.given, name) && !overrides) return;
    const earlier = this.values.get(name);
    if (operator === ":") this.values.set(name, this.expand(value).split("$").join("$$"));
    else if (operator === "!") this.assign(name, ":", `$(shell ${value})`, overrides);
    else if (operator === "+") this.values.set(name, `${earlier ?? ""} ${value}`);
    else if (operator !== "?" || earlier === undefined) this.values.set(name, value);
  }

  expand(text: string): string {
    let result = "";
    let at = 0;
    for (let dollar = this.budget.spendOn(text).indexOf("$"); dollar >= 0; dollar = text.indexOf("$", at)) {
      result += text.slice(at, dollar);
      const mark = text[dollar + 1] ?? "$";
      const isBracketed = mark === "(" || mark === "{";
      const end = isBracketed ? endOfOperand(text, dollar + 2, false) : dollar + 1;
      result += mark === "$" ? "$" : this.budget.nested(() => this.reference(isBracketed ? text.slice(dollar + 2, end) : mark));
      at = end + 1;
    }
    return this.budget.spendOn(result + text.slice(at));
  }

  operands(text: string): string[] {
    const found: string[] = [];
    for (let at = 0; at <= text.length; at += found[found.length - 1].length + 1) found.push(text.slice(at, endOfOperand(text, at, true)));
    return found;
  }

  private reference(body: string): string {
    this.budget.spend(1);
    const call = /^([a-z-]+)\s+/.exec(body);
    if (call) return this.apply(call[1], body.slice(call[0].length));
    const [name, from, to] = this.expand(body).split(/[:=]/);
    this.open.add(name);
    const value = this.expand(this.values.get(name) ?? "");
    if (to === undefined) return value;
    return this.call("patsubst", from.includes("%") ? [from, to, value] : [`%${from}`, `%${to}`, value]).join(" ");
  }

  /** Runs `work`, then takes back what it assigned to these variables. */
  scoped<Result>(names: readonly string[], work: () => Result): Result {
    const earlier = names.map((name) => this.values.get(name));
    const result = work();
    names.forEach((name, index) => (earlier[index] === undefined ? this.values.delete(name) : this.values.set(name, earlier[index])));
    return result;
  }

  private expandWith(bindings: [string, string][], text: string): string {
    return this.scoped(
      bindings.map(([name]) => name),
      () => {
        for (const [name, value] of bindings) this.values.set(name, value.split("$").join("$$"));
        return this.expand(text);
      },
    );
  }

  /** The functions that decide for themselves what to expand. */
  private apply(name: string, text: string): string {
    if (name === "shell") return shellOutput(this.store, this.folder, this.expand(text), this.budget);
    if (name === "eval") {
      this.evaluate(this.expand(text));
      return "";
    }
    const operands = this.operands(text);
    const [first, second = ""] = operands;
    if (name === "if") return this.expand(this.expand(first).trim() ? second : operands.slice(2).join());
    if (name === "foreach")
      return words(this.expand(second))
        .map((word) => this.expandWith([[first.trim(), word]], operands.slice(2).join()))
        .join(" ");
    const expanded = operands.map((operand) => this.expand(operand));
    if (name !== "call") return this.call(name, expanded).join(" ");
    return this.expandWith(
      expanded.map((value, index) => [String(index), value]),
      this.values.get(expanded[0].trim()) ?? "",
    );
  }

  private call(name: string, [first, second = "", third = ""]: string[]): string[] {
    this.budget.spend((first.length * second.length + second.length * third.length) / 256);
    const matches = (word: string): boolean => words(first).some((pattern) => matchStem(pattern, word) !== undefined);
    const replace = (word: string, stem = matchStem(first.trim(), word)): string =>
      stem === undefined ? word : second.trim().replace("%", () => stem);
    const find = (pattern: string): string[] => glob(this.store, resolveFrom(this.folder, pattern), false, this.budget);
    switch (name) {
      case "wildcard":
        return words(first)
          .flatMap(find)
          .map((file) => path.relative(this.folder, file).replaceAll("\\", "/"));
      case "patsubst":
        return words(third).map((word) => replace(word));
      case "subst":
        return [first === "" ? third : third.split(first).join(second)];
      case "addprefix":
        return words(second).map((word) => first.trim() + word);
      case "addsuffix":
        return words(second).map((word) => word + first.trim());
      case "filter":
        return words(second).filter(matches);
      case "filter-out":
        return words(second).filter((word) => !matches(word));
      case "findstring":
        return second.includes(first) ? [first] : [];
      case "or":
        return [first.trim() || second.trim() || third];
      case "firstword":
        return words(first).slice(0, 1);
      case "lastword":
        return words(first).slice(-1);
      case "word":
        return words(second).slice(Number(first) - 1, Number(first));
      case "words":
        return [String(words(first).length)];
      case "strip":
        return words(first);
      case "sort":
        return [...new Set(words(first))].sort();
      case "notdir":
        return words(first).map((word) => path.basename(word));
      case "dir":
        return words(first).map((word) => `${path.dirname(word)}/`);
      case "basename":
        return words(first).map((word) => word.slice(0, word.length - path.extname(word).length));
      case "abspath":
      case "realpath":
        return words(first).map((word) => resolveFrom(this.folder, word));
      default:
        return [];
    }
  }
}

function endOfOperand(text: string, start: number, endsAtComma: boolean): number {
  for (let at = start, depth = 0; at < text.length; at++) {
    if (text[at] === "(" || text[at] === "{") depth++;
    else if ((text[at] === ")" || text[at] === "}") && depth-- === 0) return at;
    else if (text[at] === "," && depth === 0 && endsAtComma) return at;
  }
  return text.length;
}
