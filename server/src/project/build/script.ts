// The simple commands that a piece of shell script, such as a Makefile's recipe, would run.
import { isSourceFile, resolveFrom } from "../files/paths";
import { splitCommand } from "./command-line";
import { expandWildcards, type Shell, substituted } from "./shell";

export interface SimpleCommand {
  words: string[];
  folder: string;
  /** What the script adds to its environment. */
  environment: ReadonlyMap<string, string>;
}

interface Piece {
  /** The `&&` or `||` before it. */
  operator: string;
  /** The `then`, `else` or `elif` before it. */
  keyword: string;
  text: string;
}

/** An `if` or a `case`. Where its test is not understood, every branch counts. */
interface Choice {
  isActive: boolean;
  isSettled: boolean;
  isGuessed: boolean;
}

const PIECE = /(&&|\|\|)?[\s(]*((?:\\.|'[^']*'|"(?:\\.|[^"\\])*"|`[^`]*`|\$\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)|[<>]&|[^;&|()\n])+)/g;
const REDIRECTION = /^\d?(?:>>?|<)/;
const SHELLS = /(?:^|\/)(?:ba|da|z)?sh$/;
const MAY_COMPILE = /icp?x|dpcpp|ahls|\+\+|CXX/;

function piecesOf(script: string): Piece[] {
  const plain = script.replace(/\\\r?\n/g, " ").replace(/'[^'\n]*'|"[^"\n]*"|(?<=^|\s)(#.*)/gm, (all, comment) => (comment ? "" : all));
  return [...plain.matchAll(PIECE)].map(([, operator = "", piece]) => {
    const [, keyword = "", text] = /^(?:do\s+)?(?:(then|else|elif)(?:\s+|$))?(?:\{\s+)?([^]*)/.exec(piece)!;
    return { operator, keyword, text };
  });
}

function endOfLoop(pieces: readonly Piece[], start: number): number {
  for (let at = start, depth = 0; at < pieces.length; at++) {
    depth += Number(/^(?:for|while)\s/.test(pieces[at].text)) - Number(/^done\b/.test(pieces[at].text));
    if (depth === 0) return at;
  }
  return pieces.length;
}

/** The result of `test`, if it is sure. A file that is absent may be one that the build makes. */
function resultOfTest({ store, folder, skips }: Shell, operands: string[]): boolean | undefined {
  const [first, second, third] = operands;
  if (operands.length > 3 || skips.marksIn(operands.join("")) !== "") return undefined;
  if (third !== undefined && /^(?:==?|!=|-eq|-ne)$/.test(second)) return (first === third) === /^=|eq/.test(second);
  if (first === "-z" || first === "-n") return !second === (first === "-z");
  return /^-[efd]$/.test(first) && /^(?:file|directory)$/.test(store.kind(resolveFrom(folder, second ?? "")) ?? "") ? true : undefined;
}

class Script {
  private readonly variables = new Map<string, string>();
  private readonly exported = new Set<string>();
  private readonly choices: Choice[] = [];
  /** The compiler calls that a guess lets run. */
  private readonly rivals: SimpleCommand[] = [];
  /** Of the latest command. Only a test can fail for sure. */
  private succeeded: boolean | undefined = true;
  private isAfterTest = false;

  constructor(
    private shell: Shell,
    private readonly inherited: (name: string) => string,
    private readonly commands: SimpleCommand[],
  ) {}

  run(script: string): void {
    const pieces = piecesOf(script);
    this.shell.budget.nested(() => this.runPieces(pieces, 0, pieces.length));
    if (this.rivals.length > 1) for (const { words } of this.rivals.splice(0)) words.push(this.doubt());
  }

  private doubt(): string {
    return this.shell.skips.choiceOn(this.shell.skip("a test in this command is not run"));
  }

  private valueOf(name: string): string {
    return this.variables.get(name) ?? this.inherited(name);
  }

  private runPieces(pieces: readonly Piece[], from: number, to: number): void {
    for (let at = from; at < to; at++) {
      this.shell.budget.spend(1);
      const { operator } = pieces[at];
      const text = this.follow(pieces[at]);
      if (!this.choices.every(({ isActive }) => isActive) || (operator !== "" && this.succeeded === (operator === "||"))) continue;
      const isUnsure = operator !== "" && this.succeeded === undefined && (operator === "||" || this.isAfterTest);
      const words = this.wordsOf(text);
      if (words[0] !== "for") {
        this.perform(words, isUnsure || this.choices.some(({ isGuessed }) => isGuessed));
        if (isUnsure) this.succeeded = undefined;
        continue;
      }
      const [start, end] = [at + 1, endOfLoop(pieces, at)];
      for (const value of words.slice(3)) {
        this.variables.set(words[1], value);
        this.shell.budget.nested(() => this.runPieces(pieces, start, end));
      }
      at = end;
    }
  }

  /** Opens, turns and closes choices. Gives the command that is left of the piece. */
  private follow({ keyword, text }: Piece): string {
    const choice = this.choices.at(-1);
    if (choice && keyword === "then" && choice.isActive) {
      choice.isActive = this.succeeded !== false;
      choice.isSettled = this.succeeded === true;
      choice.isGuessed ||= this.succeeded === undefined;
    } else if (choice && keyword !== "then" && keyword !== "") choice.isActive = !choice.isSettled;
    const [, word, rest] = /^(?:(if|case|fi|esac)(?:\s+|$))?([^]*)/.exec(text)!;
    if (word === "if" || word === "case") this.choices.push({ isActive: true, isSettled: false, isGuessed: word === "case" });
    else if (word) this.choices.pop();
    return word && word !== "if" ? "" : rest;
  }

  private wordsOf(text: string): string[] {
    const typed = splitCommand(
      substituted(this.shell, text, (name) => this.valueOf(name)),
      false,
    );
    const operands = typed.filter((word, index) => !REDIRECTION.test(word) && !/^\d?(?:>>?|<)$/.test(typed[index - 1] ?? ""));
    return expandWildcards(this.shell, operands);
  }

  private perform(typed: string[], isGuessed: boolean): void {
    const { shell } = this;
    const exports = typed[0] === "export";
    const words = typed.slice(Number(exports || typed[0] === "env"));
    const assigned = new Map<string, string>();
    while (/^\w+=/.test(words[0] ?? "")) assigned.set(words[0].split("=", 1)[0], words.shift()!.replace(/^\w+=/, ""));
    if (exports) for (const name of [...assigned.keys(), ...words.splice(0)]) this.exported.add(name);
    const [program, ...operands] = words;
    if (/^(?:test|\[\[?)$/.test(program)) return this.test(operands.filter((word) => !/^\]\]?$/.test(word)));
    if (program === undefined) for (const [name, value] of assigned) this.variables.set(name, value + (isGuessed ? this.doubt() : ""));
    else if (program === "cd") this.shell = shell.within(resolveFrom(shell.folder, shell.skips.plain(operands[0] ?? ".")));
    else if (program === "." || program === "source") this.run(this.textOf(operands[0]) ?? "");
    else {
      const environment = new Map([...[...this.exported].map((name): [string, string] => [name, this.valueOf(name)]), ...assigned]);
      this.start({ words, folder: shell.folder, environment }, isGuessed);
    }
    if (typed.length === 0) return;
    this.succeeded = program === undefined || program === "true" ? true : program === "false" ? false : undefined;
    this.isAfterTest = false;
  }

  private test(operands: string[]): void {
    const isNegated = operands[0] === "!";
    const result = resultOfTest(this.shell, operands.slice(Number(isNegated)));
    this.succeeded = result === undefined ? undefined : result !== isNegated;
    this.isAfterTest = true;
  }

  private start(command: SimpleCommand, isGuessed: boolean): void {
    const { words, environment } = command;
    const [name, ...operands] = SHELLS.test(words[0]) ? words.slice(1).filter((word, at) => at > 0 || !/^-[eux]+$/.test(word)) : words;
    const isInline = SHELLS.test(words[0]) && /^-\w*c$/.test(name);
    const text = isInline ? operands.shift() : SHELLS.test(words[0]) || name.endsWith(".sh") ? this.textOf(name) : undefined;
    if (text !== undefined && (isInline || MAY_COMPILE.test(text))) {
      const child = new Script(this.shell, (each) => environment.get(each) ?? this.inherited(each), this.commands);
      [name, ...operands].forEach((operand, position) => child.variables.set(String(position), operand));
      child.variables.set("@", operands.join(" "));
      return child.run(text);
    }
    if (name === "xargs") words.push(this.shell.skip("`xargs` is not run"));
    if (isGuessed && words.some(isSourceFile)) this.rivals.push(command);
    this.commands.push(command);
  }

  private textOf(name = ""): string | undefined {
    const { store, folder, skips, budget } = this.shell;
    const text = store.text(resolveFrom(folder, skips.plain(name)));
    return text === undefined ? undefined : budget.spendOn(text);
  }
}

/** A `for` is written out, and the project's own scripts are read in place. */
export function commandsOf(shell: Shell, script: string, environment: (name: string) => string): SimpleCommand[] {
  const commands: SimpleCommand[] = [];
  new Script(shell, environment, commands).run(script);
  return commands;
}
