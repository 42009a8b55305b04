// The simple commands of a line of shell script, such as a Makefile's recipe.
import { resolveFrom } from "../files/paths";
import { splitCommand } from "./command-line";
import { expandWildcards, type Shell, substituted } from "./shell";

export interface SimpleCommand {
  words: string[];
  folder: string;
}

const PIECE = /(?:\\.|'[^']*'|"(?:\\.|[^"\\])*"|`[^`]*`|\$\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)|[<>]&|[^;&|()])+/g;
const REDIRECTION = /^\d?(?:>>?|<)/;

/** Both sides of a condition count, and a `for` is written out. */
export function commandsOf(shell: Shell, line: string, environment: (name: string) => string): SimpleCommand[] {
  const commands: SimpleCommand[] = [];
  const variables = new Map<string, string>();
  const pieces = (line.match(PIECE) ?? []).map((piece) => piece.replace(/^\s*(?:(?:do|then|else|\{)\s+)*/, ""));
  let { folder } = shell;
  const run = (from: number, to: number): void => {
    for (let at = from; at < to && !pieces[at].startsWith("#"); at++) {
      shell.budget.spend(1);
      const here = shell.within(folder);
      const typed = splitCommand(
        substituted(here, pieces[at], (name) => variables.get(name) ?? environment(name)),
        false,
      );
      const operands = typed.filter((word, index) => !REDIRECTION.test(word) && !/^\d?(?:>>?|<)$/.test(typed[index - 1] ?? ""));
      const words = expandWildcards(here, operands[0] === "export" ? operands.slice(1) : operands);
      while (/^\w+=/.test(words[0] ?? "")) variables.set(words[0].split("=", 1)[0], words.shift()!.replace(/^\w+=/, ""));
      if (words[0] === "for") {
        const [start, end] = [at + 1, endOfLoop(pieces, at)];
        for (const value of words.slice(3)) {
          variables.set(words[1], value);
          shell.budget.nested(() => run(start, end));
        }
        at = end;
      } else if (words[0] === "cd") folder = resolveFrom(folder, shell.skips.plain(words[1] ?? "."));
      else if (words.length > 0) commands.push({ words, folder });
    }
  };
  run(0, pieces.length);
  return commands;
}

function endOfLoop(pieces: readonly string[], start: number): number {
  for (let at = start, depth = 0; at < pieces.length; at++) {
    depth += Number(/^(?:for|while)\s/.test(pieces[at])) - Number(/^done\b/.test(pieces[at]));
    if (depth === 0) return at;
  }
  return pieces.length;
}
