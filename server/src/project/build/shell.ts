// What the few commands that Makefiles use for paths, lists of files and arithmetic would print. Nothing is run.
import path from "node:path";
import { NEVER_CANCELLED } from "../../base/cancellation";
import { evaluateInteger } from "../../preprocess/condition";
import { lex } from "../../preprocess/lexer";
import { resolveFrom } from "../files/paths";
import { FileStore } from "../files/store";
import { Budget } from "./budget";
import { splitCommand } from "./command-line";
import { glob } from "./glob";

/** Integer arithmetic as in `#if`, but that a leading zero does not make a number octal. */
export function calculate(expression: string): string | undefined {
  const [item] = lex({ path: "", text: expression.replace(/\b0+(?=\d)/g, "") }, NEVER_CANCELLED).items;
  const value = item?.kind === "text" ? evaluateInteger(item.tokens) : "";
  return typeof value === "bigint" ? String(value) : undefined;
}

/** Replaces each operand such as `src/*.cpp` with the files that it matches. */
export function expandWildcards(store: FileStore, folder: string, operands: string[], budget: Budget): string[] {
  return operands.flatMap((word) => (/^[^-].*\*|^\*/.test(word) ? filesMatching(store, folder, word, false, budget) : [word]));
}

function filesMatching(store: FileStore, folder: string, pattern: string, recursive: boolean, budget: Budget): string[] {
  const found = glob(store, resolveFrom(folder, pattern), recursive, budget);
  if (path.isAbsolute(pattern)) return found;
  return found.map((file) => (pattern.startsWith("./") ? "./" : "") + path.relative(folder, file).replaceAll("\\", "/"));
}

function find(store: FileStore, folder: string, operands: string[], budget: Budget): string[] {
  const firstTest = operands.findIndex((word) => /^[-(!]/.test(word));
  if (operands.some((word) => ["!", "-not", "-prune", "-maxdepth"].includes(word))) return [];
  const patterns = operands.filter((_, index) => /^-i?name$/.test(operands[index - 1] ?? ""));
  const roots = firstTest > 0 ? operands.slice(0, firstTest) : ["."];
  return roots.flatMap((root) => patterns.flatMap((pattern) => filesMatching(store, folder, `${root}/${pattern}`, true, budget)));
}

/** Empty for any other command. */
export function shellOutput(store: FileStore, folder: string, command: string, budget: Budget): string {
  if (/[|;`]|&&/.test(command)) return "";
  const calculated = command.replace(/\$\(\((.*?)\)\)(?!\))/g, (_, expression: string) => calculate(expression) ?? "");
  const [program, ...operands] = splitCommand(calculated, false);
  switch (program) {
    case "pwd":
      return folder;
    case "uname":
      return operands.includes("-m") ? "x86_64" : "Linux";
    case "echo":
      return operands.join(" ");
    case "expr":
      return calculate(operands.join(" ")) ?? "";
    case "dirname":
      return path.dirname(operands[0] ?? "");
    case "realpath":
    case "readlink":
      return resolveFrom(folder, operands.at(-1) ?? "");
    case "ls":
      return expandWildcards(
        store,
        folder,
        operands.filter((word) => word.includes("*")),
        budget,
      ).join(" ");
    case "find":
      return find(store, folder, operands, budget).join(" ");
    default:
      return "";
  }
}
