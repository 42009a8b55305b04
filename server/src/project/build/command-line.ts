import path from "node:path";
import type { Problem } from "../../base/problem";
import type { UnitFlags } from "../../preprocess/unit";
import { isSourceFile } from "../files/paths";
import type { FileStore } from "../files/store";

export interface CommandLine {
  /** The arguments, with those of response files in their places. */
  words: string[];
  problems: Problem[];
  flags: Omit<UnitFlags, "path" | "searchRoot"> & { forcedIncludes: string[] };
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

const DEEPEST_RESPONSE_FILE = 8;
const MOST_RESPONSE_FILES = 64;
/** The year of each standard, by its provisional name. */
const DRAFT_STANDARDS: Record<string, number> = { "0x": 11, "1y": 14, "1z": 17, "2a": 20, "2b": 23, "2c": 26, latest: 23 };

/** Reads response files, and unwraps what is passed on to the preprocessor. */
function spellOut(given: readonly string[], store: FileStore, locate: (name: string) => string): { words: string[]; unread: string[] } {
  const unread: string[] = [];
  let room = MOST_RESPONSE_FILES;
  const expand = (word: string, depth: number): string[] => {
    if (word.startsWith("-Wp,")) return word.split(",").slice(1);
    if (word === "-Xpreprocessor" || word === "-Xclang") return [];
    if (!word.startsWith("@")) return [word];
    const text = depth < DEEPEST_RESPONSE_FILE && room-- > 0 ? store.text(locate(word.slice(1))) : undefined;
    // CMake's maps of C++ modules are written during the build, and define no macro.
    if (text === undefined && !word.endsWith(".modmap")) unread.push(word.slice(1));
    return splitCommand(text ?? "").flatMap((inner) => expand(inner, depth + 1));
  };
  return { words: given.flatMap((word) => expand(word, 0)), unread };
}

/** Reads a compiler's arguments, in GCC's or Microsoft's style. `locate` makes a path absolute. */
export function readCommandLine(given: readonly string[], store: FileStore, locate: (name: string) => string): CommandLine {
  const { words, unread } = spellOut(given, store, locate);
  const line: CommandLine = {
    words,
    problems: [],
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
    const [, standard] = /^--?(?:Q?std)[=:](?:c|gnu)\+\+(\w+)$/.exec(word) ?? [];
    if (standard !== undefined) flags.standard = Object.hasOwn(DRAFT_STANDARDS, standard) ? DRAFT_STANDARDS[standard] : Number(standard);
    const option = WITH_OPERAND.find((name) => word.startsWith(name));
    if (option === undefined) continue;
    const operand = word === option ? words[++at] : word.slice(option.length).replace(option.startsWith("--") ? /^=/ : /^:/, "");
    if (!operand) continue;
    if (["-I", "-iquote", "--include-directory"].includes(option)) flags.includeDirectories.push(locate(operand));
    else if (["-isystem", "-idirafter", "-imsvc", "-external:I"].includes(option)) systemFolders.push(locate(operand));
    else if (option === "-D" || option === "--define-macro") flags.defines.push(operand.replace(/^(\w+)#/, "$1="));
    else if (option === "-U" || option === "--undefine-macro")
      flags.defines = flags.defines.filter((define) => macroName(define) !== operand);
    else if (["-include", "--include", "-imacros", "-FI"].includes(option)) flags.forcedIncludes.push(operand);
    else if (["-o", "-Fo", "-Fe"].includes(option)) line.output = locate(operand);
  }
  flags.includeDirectories = [...new Set([...flags.includeDirectories, ...systemFolders])];
  // The compiler looks in its working folder first, then along the include path.
  flags.forcedIncludes = flags.forcedIncludes.map((name) => {
    const places = [locate(name), ...flags.includeDirectories.map((folder) => path.resolve(folder, name))];
    return places.find((file) => store.kind(file) === "file") ?? (/^\.|^[\\/]|^\w:/.test(name) ? places[0] : name);
  });
  for (const file of line.sources.slice(0, 1)) {
    for (const name of unread) {
      const message = `The response file ${name} of this file's compiler call cannot be read, so its flags are a guess.`;
      line.problems.push({ kind: "project", message, span: { file, start: 0, end: 0 }, hidesDesign: true });
    }
  }
  return line;
}
