import path from "node:path";
import type { UnitFlags } from "../../preprocess/unit";
import { isSourceFile, resolveFrom } from "../files/paths";

export interface CommandLine {
  flags: Omit<Required<UnitFlags>, "path" | "searchRoot">;
  sources: string[];
  /** Other operands, such as object files. */
  inputs: string[];
  output?: string;
  compileOnly: boolean;
}

/** Options whose operand follows, joined or apart. A longer name stands before one that it starts with. */
const WITH_OPERAND = [
  "--include-directory",
  "--define-macro",
  "--undefine-macro",
  "--include",
  "-include-pch",
  "-include",
  "-imacros",
  "-isystem",
  "-iquote",
  "-idirafter",
  "-isysroot",
  "-imsvc",
  "-external:I",
  "-FI",
  "-Fo",
  "-Fe",
  "-MF",
  "-MT",
  "-MQ",
  "-I",
  "-D",
  "-U",
  "-o",
];

/** Splits a command into arguments as a POSIX shell would, or as Windows does, where a backslash is part of a path. */
export function splitCommand(command: string, windows = /\b[A-Za-z]:\\|[\w.]\\[\w.]|\.exe\b/.test(command)): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let quote: string | undefined;
  for (let at = 0; at < command.length; at++) {
    const character = command[at];
    if (character === "\\" && windows) {
      let count = 1;
      while (command[at + count] === "\\") count++;
      const beforeQuote = command[at + count] === '"';
      word = (word ?? "") + "\\".repeat(beforeQuote ? count >> 1 : count) + (beforeQuote && count & 1 ? '"' : "");
      at += beforeQuote && count & 1 ? count : count - 1;
    } else if (character === "\\" && quote !== "'" && (!quote || '"\\$`'.includes(command[at + 1]))) {
      word = (word ?? "") + (command[++at] ?? "");
    } else if (character === quote) {
      quote = undefined;
    } else if (!quote && (character === '"' || (character === "'" && !windows))) {
      quote = character;
      word ??= "";
    } else if (quote || !/\s/.test(character)) {
      word = (word ?? "") + character;
    } else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
  }
  return word === undefined ? words : [...words, word];
}

export function macroName(definition: string): string {
  return definition.split(/[=(]/, 1)[0];
}

/** Reads a compiler's arguments, in GCC's or Microsoft's style. `locate` makes a path absolute. */
export function readCommandLine(words: readonly string[], locate: (name: string) => string): CommandLine {
  const line: CommandLine = {
    flags: { includeDirectories: [], defines: [], forcedIncludes: [] },
    sources: [],
    inputs: [],
    compileOnly: false,
  };
  const { flags } = line;
  const systemFolders: string[] = [];
  const isMicrosoft = words.slice(0, 2).some((word) => /(?:^|[\\/-])cl(?:\.exe)?$|\.exe$|^\/nologo$/i.test(word));
  for (let at = 0; at < words.length; at++) {
    const typed = words[at];
    const hasSlashOption = /^\/(?:D\w*(?:[=#]|$)|I(?:$|\.|[A-Za-z]:)|c$)/.test(typed) || (isMicrosoft && !isSourceFile(typed));
    const word = hasSlashOption ? typed.replace(/^\//, "-") : typed;
    if (!word.startsWith("-")) {
      (isSourceFile(word) ? line.sources : line.inputs).push(locate(word));
      continue;
    }
    line.compileOnly ||= word === "-c";
    const option = WITH_OPERAND.find((name) => word.startsWith(name));
    if (option === undefined) continue;
    if (word === option && words[at + 1] === "-Xclang") at++;
    const operand = word === option ? words[++at] : word.slice(option.length).replace(option.startsWith("--") ? /^=/ : /^:/, "");
    if (!operand) continue;
    if (["-I", "-iquote", "--include-directory"].includes(option)) flags.includeDirectories.push(locate(operand));
    else if (["-isystem", "-idirafter", "-imsvc", "-external:I"].includes(option)) systemFolders.push(locate(operand));
    else if (option === "-D" || option === "--define-macro") flags.defines.push(operand.replace(/^(\w+)#/, "$1="));
    else if (option === "-U" || option === "--undefine-macro")
      flags.defines = flags.defines.filter((define) => macroName(define) !== operand);
    else if (["-include", "--include", "-imacros", "-FI"].includes(option))
      flags.forcedIncludes.push(/^\.|[\\/]/.test(operand) ? locate(operand) : operand);
    else if (["-o", "-Fo", "-Fe"].includes(option)) line.output = locate(operand);
  }
  flags.includeDirectories = [...new Set([...flags.includeDirectories, ...systemFolders])];
  return line;
}

/** The commands of a build that is written out as compiler calls, joined by what each makes and the next one takes. */
export class CommandGraph {
  private readonly commands: { line: CommandLine; words: readonly string[] }[] = [];
  private readonly makers = new Map<string, number>();

  add(words: readonly string[], folder: string): void {
    const line = readCommandLine(words, (name) => resolveFrom(folder, name));
    if (line.compileOnly && line.sources.length === 1) line.output ??= path.join(folder, `${path.parse(line.sources[0]).name}.o`);
    if (line.output === undefined && line.sources.length === 0) return;
    if (line.output !== undefined) this.makers.set(line.output, this.commands.length);
    this.commands.push({ line, words });
  }

  /** The units and options that go into these files, as far as commands make them. */
  contentsOf(files: readonly string[]): { units: UnitFlags[]; options: string[] } {
    return this.gather(files.flatMap((file) => this.makers.get(file) ?? []));
  }

  /** What the commands make in the end, leaving out `consumed`, which something else takes. */
  products(consumed: readonly string[] = []): { name: string; units: UnitFlags[]; options: string[]; linked: boolean }[] {
    const inputs = new Set([...consumed, ...this.commands.flatMap(({ line }) => line.inputs)]);
    return this.commands.flatMap(({ line }, index) => {
      if (line.output !== undefined && inputs.has(line.output)) return [];
      const contents = this.gather([index]);
      // Objects that no known command makes hold units of their own.
      const linked = !line.compileOnly && line.inputs.every((input) => this.makers.has(input) || !/\.o(?:bj)?$/.test(input));
      return contents.units.length > 0 ? [{ name: path.basename(line.output ?? line.sources[0]), ...contents, linked }] : [];
    });
  }

  private gather(starts: readonly number[]): { units: UnitFlags[]; options: string[] } {
    const reached = new Set(starts);
    for (const index of reached) for (const input of this.commands[index].line.inputs) reached.add(this.makers.get(input) ?? index);
    const commands = [...reached].map((index) => this.commands[index]);
    return {
      units: commands.flatMap(({ line }) => line.sources.map((source) => ({ path: source, ...line.flags }))),
      options: commands.flatMap(({ words }) => words.filter((word) => word.startsWith("-"))),
    };
  }
}
