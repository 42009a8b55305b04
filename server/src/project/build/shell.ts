// What the few commands that build files use for paths, lists of files and arithmetic would print. Nothing is run.
import path from "node:path";
import { NEVER_CANCELLED } from "../../base/cancellation";
import { evaluateInteger } from "../../preprocess/condition";
import { lex } from "../../preprocess/lexer";
import { resolveFrom } from "../files/paths";
import type { FileStore } from "../files/store";
import type { Budget } from "./budget";
import { splitCommand } from "./command-line";
import { glob } from "./glob";
import type { BuildPlace, Skips } from "./skips";

const SUBSTITUTION = /\\.|'[^']*'|\$\(\((.*?)\)\)(?!\))|`([^`]*)`|\$\(([^()]*)\)|\$(\w+|@|\{[^}]*\})/g;
const LONGEST_QUOTE = 60;

/** The folder in which a build file's commands would run, and the line that gives them. */
export class Shell {
  constructor(
    readonly store: FileStore,
    readonly folder: string,
    readonly budget: Budget,
    readonly skips: Skips,
    public place: BuildPlace,
  ) {}

  within(folder: string): Shell {
    return new Shell(this.store, folder, this.budget, this.skips, this.place);
  }

  skip(cause: string): string {
    return this.skips.text(this.place, cause);
  }
}

/** Integer arithmetic as in `#if`, but that a leading zero does not make a number octal. */
export function calculate(expression: string): string | undefined {
  const [item] = lex({ path: "", text: expression.replace(/\b0+(?=\d)/g, "") }, NEVER_CANCELLED).items;
  const value = item?.kind === "text" ? evaluateInteger(item.tokens) : "";
  return typeof value === "bigint" ? String(value) : undefined;
}

/** Replaces each operand such as `src/*.cpp` with the files that it matches. */
export function expandWildcards(shell: Shell, operands: string[]): string[] {
  return operands.flatMap((word) => (/^[^-$][^=$]*\*|^\*/.test(word) ? filesMatching(shell, word) : [word]));
}

/** They are spelt as the pattern is. */
export function filesMatching({ store, folder, budget }: Shell, pattern: string, recursive = false): string[] {
  const found = glob(store, resolveFrom(folder, pattern), recursive, budget);
  const prefix = /^[^*?[]*\//.exec(pattern)?.[0] ?? "";
  return found.map((file) => prefix + path.relative(resolveFrom(folder, prefix), file).replaceAll("\\", "/"));
}

function find(shell: Shell, operands: string[]): string[] | undefined {
  const firstTest = operands.findIndex((word) => /^[-(!]/.test(word));
  if (operands.some((word) => /^[-!]/.test(word) && !/^-(?:i?name|type|o|or|print)$/.test(word))) return undefined;
  const patterns = operands.filter((_, index) => /^-i?name$/.test(operands[index - 1] ?? ""));
  const roots = firstTest > 0 ? operands.slice(0, firstTest) : ["."];
  const found = roots.flatMap((root) => patterns.flatMap((pattern) => filesMatching(shell, `${root}/${pattern}`, true)));
  return patterns.length > 0 ? found : undefined;
}

/** Of `NAME`, `{NAME}` or `{NAME:-default}`. */
function variableValue(shell: Shell, reference: string, valueOf: (name: string) => string): string {
  const [, name, fallback = ""] = /^\{?(\w+|@)(?::?[-=]([^$]*?))?\}?$/.exec(reference) ?? [];
  return name === undefined ? shell.skip(`\`$${reference}\` is not understood`) : valueOf(name) || fallback;
}

/** A command with its variables, arithmetic and inner commands replaced. */
export function substituted(shell: Shell, command: string, valueOf: (name: string) => string = () => ""): string {
  const replace = (all: string, sum?: string, quoted?: string, bracketed?: string, name?: string): string => {
    if (name !== undefined) return variableValue(shell, name, valueOf);
    if (sum === undefined) return (quoted ?? bracketed) === undefined ? all : shellOutput(shell, (quoted ?? bracketed)!);
    const numbers = sum.replace(/\$?\b([A-Za-z_]\w*)/g, (_, variable: string) => valueOf(variable) || "0");
    return calculate(numbers) ?? shell.skip("this arithmetic is not understood");
  };
  return shell.budget.nested(() => shell.budget.spendOn(command.replace(SUBSTITUTION, replace)));
}

/** For any other command it gives a mark of `Skips`. */
export function shellOutput(shell: Shell, command: string): string {
  const line = substituted(shell, command).replace(/\s2>\s*\S+/g, "");
  const [, sum] = /^\s*echo\s+["']?([^"'|/^]*)["']?\s*\|\s*bc\s*$/.exec(line) ?? [];
  const output = sum !== undefined ? calculate(sum) : /[|;>]|&&/.test(line) ? undefined : outputOf(shell, splitCommand(line, false));
  const quote = shell.skips.plain(command).trim();
  return output ?? shell.skip(`\`${quote.length > LONGEST_QUOTE ? `${quote.slice(0, LONGEST_QUOTE)}...` : quote}\` is not run`);
}

export function outputOf(shell: Shell, [program = "", ...operands]: string[]): string | undefined {
  const { store, folder } = shell;
  const names = operands.filter((word) => !word.startsWith("-"));
  if (operands.includes("--version")) return shell.skips.newestVersion(shell.place, `\`${program}\` is not run`);
  switch (program) {
    case "pwd":
      return folder;
    case "uname":
      return operands.includes("-m") ? "x86_64" : "Linux";
    case "echo":
      return (operands[0] === "-n" ? operands.slice(1) : operands).join(" ");
    case "expr":
      return calculate(operands.join(" "));
    case "seq": {
      const [from, step, to] = (operands.length === 1 ? [1, 1, operands[0]] : operands.toSpliced(1, 0, ...(operands[2] ? [] : ["1"]))).map(
        Number,
      );
      const length = Math.floor((to - from) / step) + 1;
      if (!Number.isFinite(length)) return undefined;
      shell.budget.spend(Math.max(0, length));
      return Array.from({ length }, (_, index) => from + index * step).join(" ");
    }
    case "dirname":
      return path.dirname(operands[0] ?? "");
    case "basename":
      return path.basename(operands[0] ?? "", operands[1]);
    case "realpath":
    case "readlink":
      return resolveFrom(folder, operands.at(-1) ?? "");
    case "cat": {
      const texts = names.map((name) => store.text(resolveFrom(folder, name)));
      return texts.includes(undefined) ? undefined : texts.join("").trimEnd().replace(/\r?\n/g, " ");
    }
    case "ls":
      return names.length > 0 && names.every((word) => word.includes("*")) ? expandWildcards(shell, names).join(" ") : undefined;
    case "find":
      return find(shell, operands)?.join(" ");
    // The design is read as on a machine that has what it asks for.
    case "which":
    case "command":
      return `/usr/bin/${names[0]}`;
    case "mkdir":
    case "touch":
    case "rm":
      return "";
    default:
      return program.endsWith("-config") &&
        operands.some((word) => /^--(?:libs|ldflags)/.test(word)) &&
        !/cflags|cxxflags/.test(operands.join())
        ? ""
        : undefined;
  }
}
