import { resolveFrom } from "../files/paths";
import { filesMatching, type Shell, shellOutput } from "../build/shell";
import { endOfOperand, operandsOf, WORD_FUNCTIONS, words } from "./functions";

type Origin = "default" | "environment" | "file" | "command line" | "override" | "automatic";

interface Variable {
  value: string;
  /** Its value was expanded when it was assigned. */
  simple: boolean;
  origin: Origin;
}

export interface Assignment {
  name: string;
  /** What stands before the `=`. */
  operator: "" | ":" | "+" | "?" | "!";
  value: string;
  origin: Origin;
}

const DEFAULTS = {
  CC: "cc",
  CXX: "g++",
  AR: "ar",
  ARFLAGS: "rv",
  RM: "rm -f",
  MAKE: "make",
  MAKELEVEL: "0",
  MAKE_VERSION: "4.3",
  OUTPUT_OPTION: "-o $@",
  "COMPILE.cc": "$(CXX) $(CXXFLAGS) $(CPPFLAGS) $(TARGET_ARCH) -c",
  "COMPILE.cpp": "$(COMPILE.cc)",
  "LINK.cc": "$(CXX) $(CXXFLAGS) $(CPPFLAGS) $(LDFLAGS) $(TARGET_ARCH)",
  "LINK.cpp": "$(LINK.cc)",
  "LINK.o": "$(CC) $(LDFLAGS) $(TARGET_ARCH)",
  ...Object.fromEntries(
    [..."@<*^+?"].flatMap((name) => [
      [`${name}D`, `$(patsubst %/,%,$(dir $${name}))`],
      [`${name}F`, `$(notdir $${name})`],
    ]),
  ),
};
const RANKS: readonly Origin[] = ["default", "environment", "file", "command line", "override", "automatic"];
const OTHER_FUNCTIONS =
  /^(?:shell|eval|if|or|and|foreach|call|value|origin|flavor|wildcard|abspath|realpath|file|info|warning|error|let|intcmp|guile)$/;

/** The variables of one run of Make, and the expansion of text with them. */
export class MakeVariables {
  private readonly values = new Map<string, Variable>();

  constructor(
    private readonly shell: Shell,
    /** Gathers the names that are read. The command line can give any of them. */
    private readonly read: Set<string>,
    /** Reads the lines of `$(eval ...)`. */
    private readonly evaluate: (text: string) => void,
  ) {
    for (const [name, value] of Object.entries(DEFAULTS)) this.values.set(name, { value, simple: false, origin: "default" });
    this.set("CURDIR", shell.folder, "file");
    this.set("PWD", shell.folder, "environment");
  }

  set(name: string, value: string, origin: Origin): void {
    this.values.set(name, { value, simple: true, origin });
  }

  assign({ name, operator, value, origin }: Assignment): void {
    const earlier = this.values.get(name);
    if (earlier && (operator === "?" || RANKS.indexOf(earlier.origin) > RANKS.indexOf(origin))) return;
    if (operator === ":") this.set(name, this.expand(value), origin);
    else if (operator === "!") this.set(name, shellOutput(this.shell, this.expand(value)), origin);
    else if (operator === "+" && earlier) {
      const added = earlier.simple ? this.expand(value) : value;
      this.values.set(name, { value: earlier.value === "" ? added : `${earlier.value} ${added}`, simple: earlier.simple, origin });
    } else this.values.set(name, { value, simple: false, origin });
  }

  /** Those that a bare `export` passes on. */
  assignedNames(): string[] {
    return [...this.values].flatMap(([name, { origin }]) => (origin === "file" && !/^(?:CURDIR|MAKE\w*)$|\W/.test(name) ? name : []));
  }

  undefine(name: string): void {
    if (this.values.get(name)?.origin !== "command line") this.values.delete(name);
  }

  /** Says that a branch which may or may not be taken assigns to it. */
  doubt(name: string, mark: string): void {
    const earlier = this.values.get(name) ?? { value: "", simple: false, origin: "file" };
    if (earlier.origin !== "command line") this.values.set(name, { ...earlier, value: earlier.value + mark });
  }

  unexpanded(name: string): string {
    this.read.add(name);
    return this.peek(name);
  }

  peek(name: string): string {
    return this.values.get(name)?.value ?? "";
  }

  valueOf(name: string): string {
    this.read.add(name);
    const variable = this.values.get(this.shell.skips.plain(name));
    const value = !variable ? "" : variable.simple ? variable.value : this.expand(variable.value);
    return value + this.shell.skips.choiceOn(name);
  }

  expand(text: string): string {
    const { budget } = this.shell;
    let result = "";
    let at = 0;
    for (let dollar = budget.spendOn(text).indexOf("$"); dollar >= 0; dollar = text.indexOf("$", at)) {
      result += text.slice(at, dollar);
      const mark = text[dollar + 1] ?? "$";
      const isBracketed = mark === "(" || mark === "{";
      const end = isBracketed ? endOfOperand(text, dollar + 2) : dollar + 1;
      result += mark === "$" ? "$" : budget.nested(() => this.reference(isBracketed ? text.slice(dollar + 2, end) : mark));
      at = end + 1;
    }
    return budget.spendOn(result + text.slice(at));
  }

  /** Runs `work`, then takes back what it assigned to these variables. */
  scoped<Result>(names: readonly string[], work: () => Result): Result {
    const earlier = names.map((name) => this.values.get(name));
    const result = work();
    names.forEach((name, index) => (earlier[index] === undefined ? this.values.delete(name) : this.values.set(name, earlier[index])));
    return result;
  }

  expandWith(bindings: [string, string][], text: string): string {
    return this.scoped(
      bindings.map(([name]) => name),
      () => {
        for (const [name, value] of bindings) this.set(name, value, "automatic");
        return this.expand(text);
      },
    );
  }

  private reference(body: string): string {
    this.shell.budget.spend(1);
    const [head, name = ""] = /^([a-z-]+)\s+/.exec(body) ?? [];
    if (head && WORD_FUNCTIONS.has(name)) return this.applyToWords(name, body.slice(head.length));
    if (head && OTHER_FUNCTIONS.test(name)) return this.apply(name, body.slice(head.length));
    const [, variable, from, to] = /^([^:]*)(?::([^=]*)=(.*))?/s.exec(this.expand(body))!;
    const value = this.valueOf(variable);
    if (to === undefined) return value;
    return this.onWords("patsubst", from.includes("%") ? [from, to, value] : [`%${from}`, `%${to}`, value]);
  }

  private applyToWords(name: string, text: string): string {
    const count = WORD_FUNCTIONS.get(name)!.length;
    const operands = operandsOf(text, count).map((operand) => this.expand(operand));
    return operands.length < count ? "" : this.onWords(name, operands);
  }

  private onWords(name: string, operands: string[]): string {
    const { budget, skips } = this.shell;
    const [first, second = "", third = ""] = operands;
    budget.spend((first.length * second.length + second.length * third.length) / 256);
    const result = WORD_FUNCTIONS.get(name)!(...operands).join(" ");
    // What is picked from unknown text is unknown, even if it is nothing.
    const lost = [...skips.marksIn(operands.join(""))].filter((mark) => !result.includes(mark));
    return result + lost.join("");
  }

  /** The functions that decide for themselves what to expand, or that look outside the text. */
  private apply(name: string, text: string): string {
    const { shell } = this;
    const { skips, store, folder } = shell;
    const operands = operandsOf(text, name === "if" || name === "foreach" ? 3 : Infinity);
    const [first, second = "", third = ""] = operands;
    switch (name) {
      case "shell":
        return shellOutput(shell, this.expand(text));
      case "eval":
        this.evaluate(this.expand(text));
        return "";
      case "if": {
        const tested = this.expand(first.trim());
        return this.expand(skips.plain(tested).trim() ? second : third) + skips.choiceOn(tested);
      }
      case "or":
      case "and": {
        let value = "";
        for (const operand of operands) if (((value = this.expand(operand.trim())) === "") === (name === "and")) break;
        return value;
      }
      case "foreach":
        return words(this.expand(second))
          .map((word) => this.expandWith([[this.expand(first).trim(), word]], third))
          .join(" ");
      case "call": {
        const given = operands.map((operand) => this.expand(operand));
        // The parameters of an outer call are hidden.
        const bindings = Array.from({ length: Math.max(10, given.length) }, (_, at): [string, string] => [String(at), given[at] ?? ""]);
        return this.expandWith(bindings, `$(${given[0].trim()})`);
      }
      case "value":
        return this.unexpanded(this.expand(text));
      case "origin":
        return this.values.get(this.expand(text))?.origin ?? "undefined";
      case "flavor":
        return { true: "simple", false: "recursive", undefined: "undefined" }[`${this.values.get(this.expand(text))?.simple}` as const];
      case "wildcard":
        return words(skips.plain(this.expand(text)))
          .flatMap((pattern) => filesMatching(shell, pattern))
          .join(" ");
      case "abspath":
      case "realpath":
        return words(this.expand(text))
          .map((word) => resolveFrom(folder, word))
          .filter((file) => name === "abspath" || store.kind(skips.plain(file)) !== "missing")
          .join(" ");
      case "file":
        return text.startsWith("<") ? (store.text(resolveFrom(folder, this.expand(text.slice(1)).trim())) ?? "").trimEnd() : "";
      case "info":
      case "warning":
      case "error":
        return "";
      default:
        return shell.skip(`the function \`${name}\` is not understood`);
    }
  }
}
