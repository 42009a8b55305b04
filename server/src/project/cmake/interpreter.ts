import path from "node:path";
import { GaveUp } from "../build/budget";
import type { Build, BuildVariables } from "../build/model";
import { resolveFrom } from "../files/paths";
import type { FileStore } from "../files/store";
import { problemAt, readOrReport } from "../problems";
import { evaluateCondition } from "./condition";
import { FILE_COMMANDS } from "./file-commands";
import { doubtBranches, OUTSIDE_COMMANDS, skipCommand } from "./outside-commands";
import { type Command, parseCMake } from "./parser";
import { byKeyword, cmakePath, Properties, State } from "./state";
import { TARGET_COMMANDS } from "./target-commands";
import { TargetResolver } from "./targets";
import { VARIABLE_COMMANDS } from "./variable-commands";

export interface CMakeBuild extends Build {
  /** The source folders whose CMakeLists.txt was read. */
  folders: Set<string>;
  generatedFiles: ReadonlyMap<string, string>;
}

type Jump = "break" | "continue" | "return" | undefined;

const HANDLERS = new Map(Object.entries({ ...VARIABLE_COMMANDS, ...FILE_COMMANDS, ...TARGET_COMMANDS, ...OUTSIDE_COMMANDS }));
/** The machine that the preprocessor's macros describe too. */
const PLATFORM = {
  UNIX: "1",
  LINUX: "1",
  CMAKE_HOST_UNIX: "1",
  CMAKE_SYSTEM_NAME: "Linux",
  CMAKE_HOST_SYSTEM_NAME: "Linux",
  CMAKE_SYSTEM_PROCESSOR: "x86_64",
  CMAKE_SIZEOF_VOID_P: "8",
  CMAKE_VERSION: "3.28.0",
  CMAKE_COMMAND: "cmake",
  CMAKE_CXX_COMPILER: "icpx",
  CMAKE_CXX_COMPILER_ID: "IntelLLVM",
  CMAKE_CXX_COMPILER_VERSION: "2025.0.0",
  CMAKE_CXX_FLAGS_RELEASE: "-O3 -DNDEBUG",
  CMAKE_CXX_FLAGS_RELWITHDEBINFO: "-O2 -g -DNDEBUG",
  CMAKE_CXX_FLAGS_MINSIZEREL: "-Os -DNDEBUG",
  CMAKE_CXX_OUTPUT_EXTENSION: ".o",
};

/** Interprets the project in `root` as far as sources and flags go. It runs nothing, writes nothing, and skips what it does not know. */
export function readCMakeProject(store: FileStore, root: string, variables: BuildVariables = {}): CMakeBuild {
  const state = new State(store, root, variables, HANDLERS);
  const interpreter = new Interpreter(state);
  const { problems, generatedFiles } = state;
  const build: CMakeBuild = {
    kind: "cmake",
    file: path.join(root, "CMakeLists.txt"),
    targets: [],
    problems,
    folders: interpreter.folders,
    generatedFiles,
    openVariables: state.openVariables,
  };
  for (const step of [() => interpreter.runProject(), () => new TargetResolver(state).resolve(build.targets)]) {
    try {
      step();
    } catch (error) {
      if (!(error instanceof GaveUp) || !interpreter.current) throw error;
      const { source, start, name } = interpreter.current;
      problems.push({
        ...problemAt(source, start, start + name.length, `${error.message}, so the rest was skipped.`, true),
        kind: "limit",
      });
      state.budget.renew();
    }
  }
  for (const [file, text] of generatedFiles) {
    // The macros of a configured header are flags by another route.
    const definitions = [...text.matchAll(/^.*?(\w+)[ \t]+(\S*[\ue000-\uefff].*)$/gm)].map(([, name, value]) => `-D${name}=${value}`);
    for (const target of build.targets) (target.problems ??= []).push(...state.skips.settle(definitions).problems);
    generatedFiles.set(file, state.skips.plain(text));
  }
  return build;
}

class Interpreter {
  readonly folders = new Set<string>();
  current: Command | undefined;
  private readonly parsed = new Map<string, Command[]>();
  private readonly guarded = new Set<string>();
  private readonly packages = new Set<string>();

  constructor(private readonly state: State) {}

  runProject(): void {
    const { state } = this;
    const { source, binary } = state.directory;
    for (const [name, value] of Object.entries(PLATFORM)) state.cache.set(name, value);
    // The choices that were made with `cmake -D`, if the project has been configured.
    const cacheText = state.store.text(path.join(binary, "CMakeCache.txt")) ?? "";
    for (const [, name, value] of cacheText.matchAll(/^(\w+):(?:BOOL|STRING|UNINITIALIZED)=(.*)/gm)) state.cache.set(name, value);
    for (const [name, value] of Object.entries(state.given)) state.cache.set(name, value);
    state.set("CMAKE_SOURCE_DIR", cmakePath(source));
    state.set("CMAKE_BINARY_DIR", cmakePath(binary));
    this.runDirectory();
  }

  private runDirectory(): void {
    const { source, binary } = this.state.directory;
    this.folders.add(source);
    this.state.set("CMAKE_CURRENT_SOURCE_DIR", cmakePath(source));
    this.state.set("CMAKE_CURRENT_BINARY_DIR", cmakePath(binary));
    this.runFile(path.join(source, "CMakeLists.txt"));
  }

  private runFile(file: string): void {
    const { state } = this;
    let commands = this.parsed.get(file);
    if (!commands) {
      const source = readOrReport(state.store, file, state.problems);
      if (source) this.current ??= { name: "", arguments: [], source, start: 0, body: [], branches: [] };
      state.budget.spendOnFile(source?.text ?? "");
      const result = source ? parseCMake(source) : { commands: [], problems: [] };
      state.problems.push(...result.problems);
      this.parsed.set(file, (commands = result.commands));
    }
    const place = { CMAKE_CURRENT_LIST_FILE: cmakePath(file), CMAKE_CURRENT_LIST_DIR: cmakePath(path.dirname(file)) };
    this.withVariables(Object.entries(place), () => this.run(commands));
  }

  private withVariables<Result>(values: [string, string][], work: () => Result): Result {
    const { variables } = this.state;
    const earlier = values.map(([name]) => variables.get(name));
    for (const [name, value] of values) variables.set(name, value);
    const result = work();
    for (const [index, [name]] of values.entries()) {
      const value = earlier[index];
      if (value === undefined) variables.delete(name);
      else variables.set(name, value);
    }
    return result;
  }

  private inScope<Result>(work: () => Result): Result {
    const { state } = this;
    state.budget.spend(state.variables.size / 8);
    state.scopes.push(new Map(state.variables));
    const result = work();
    state.scopes.pop();
    return result;
  }

  private run(commands: readonly Command[]): Jump {
    return this.state.budget.nested(() => {
      this.state.budget.spend(1);
      for (const command of commands) {
        const jump = this.execute(command);
        if (jump) return jump;
      }
      return undefined;
    });
  }

  private test(command: Command): { holds: boolean; doubt: string } {
    this.current = command;
    this.state.budget.spend(1 + command.arguments.length / 4);
    return command.name === "else" ? { holds: true, doubt: "" } : evaluateCondition(this.state, this.state.evaluate(command.arguments));
  }

  private branch(command: Command): Jump {
    const { state } = this;
    const readsBefore = state.givenReads;
    let doubt = "";
    const branch = [command, ...command.branches].find((each) => {
      const result = this.test(each);
      doubt ||= result.doubt;
      return result.holds;
    });
    const stops = (inner: Command): boolean => inner.name === "message" && inner.arguments[0]?.text === "FATAL_ERROR";
    const stop = state.givenReads > readsBefore ? branch?.body.find(stops) : undefined;
    if (stop) {
      const [, ...words] = state.evaluate(stop.arguments).map(({ text }) => text);
      const fault = `CMake would stop here with these variables: ${words.join("").replace(/\s+/g, " ").slice(0, 300)}`;
      state.problems.push({ ...problemAt(stop.source, stop.start, stop.start + stop.name.length, fault, true), stopsBuild: true });
    }
    // A file that stops unless `cmake -D` chooses one of several parts is read with its first.
    const jump = this.run((branch?.name === "else" && branch.body.some(stops) ? command : branch)?.body ?? []);
    if (doubt) doubtBranches(this.state, command, doubt);
    return jump;
  }

  /** Its body has a scope of its own, but for the variables that it hands out. */
  private block(command: Command, words: string[]): Jump {
    const groups = byKeyword(words, ["SCOPE_FOR", "PROPAGATE"]);
    if (groups.has("SCOPE_FOR") && !groups.list("SCOPE_FOR").includes("VARIABLES")) return this.run(command.body);
    return this.inScope(() => {
      const jump = this.run(command.body);
      this.propagate(groups.list("PROPAGATE"));
      return jump;
    });
  }

  private propagate(names: readonly string[]): void {
    for (const name of names) this.state.scopes.at(-2)?.set(name, this.state.get(name) ?? "");
  }

  /** `cmake_language`. What it defers is run at once. */
  private language(command: Command, words: string[]): Jump {
    const [name = "", ...rest] = words.slice(words.indexOf("CALL") + 1);
    const given = rest.map((text) => ({ text, quoting: "brackets" as const }));
    if (words.includes("CALL")) return this.run([{ ...command, name: name.toLowerCase(), arguments: given }]);
    if (words[0] !== "EVAL") return undefined;
    const { commands } = parseCMake({ path: command.source.path, text: this.state.budget.spendOn(words.slice(2).join(" ")) });
    return this.run(commands.map((each) => ({ ...each, source: command.source, start: command.start })));
  }

  private execute(command: Command): Jump {
    const { state } = this;
    const { name } = command;
    this.current = command;
    state.budget.spend(1);
    if (name === "message") return undefined;
    if (name === "if") return this.branch(command);
    if (name === "while") return this.loop(command, () => this.test(command).holds);
    if (name === "break" || name === "continue") return name;
    const words = state.evaluate(command.arguments).map((argument) => argument.text);
    state.budget.spend(words.length / 4);
    const [first = "", second] = words.map((word) => state.skips.plain(word));
    if (name === "return") {
      this.propagate(words.slice(1));
      return name;
    }
    if (name === "cmake_language") return this.language(command, words);
    if (name === "foreach") return this.forEach(command, words);
    if (name === "block") return this.block(command, words);
    if (name === "include_guard") return this.guarded.has(command.source.path) ? "return" : void this.guarded.add(command.source.path);
    if (name === "function" || name === "macro") state.definedCommands.set(first.toLowerCase(), { ...command, parameters: words.slice(1) });
    else if (name === "include") this.includeOrDoubt(command, words);
    else if (name === "find_package") this.findPackage(first);
    else if (name === "add_subdirectory") this.addSubdirectory(first, second === "EXCLUDE_FROM_ALL" ? undefined : second);
    else if (name === "subdirs") words.forEach((folder) => this.addSubdirectory(folder));
    else if (name === "project") this.project(first, byKeyword(words, ["VERSION"]).list("VERSION")[0]);
    else if (HANDLERS.has(name)) HANDLERS.get(name)?.(state, words, command);
    else if (state.definedCommands.has(name)) return this.call(name, words);
    else skipCommand(state, words, command);
    return undefined;
  }

  private loop(command: Command, advance: () => boolean): Jump {
    while (advance()) {
      const jump = this.run(command.body);
      if (jump === "return") return jump;
      if (jump === "break") break;
    }
    return undefined;
  }

  private forEach(command: Command, words: string[]): Jump {
    const { state } = this;
    const groups = byKeyword(words, words.includes("IN") ? ["IN", "LISTS", "ITEMS", "ZIP_LISTS"] : []);
    let names = [words[0] ?? ""];
    let columns = [
      groups.has("IN") ? [...groups.list("LISTS").flatMap((list) => state.list(list)), ...groups.list("ITEMS")] : words.slice(1),
    ];
    if (groups.has("ZIP_LISTS")) {
      columns = groups.list("ZIP_LISTS").map((list) => state.list(list));
      names = groups.list("").length > 1 ? groups.list("") : columns.map((_, index) => `${words[0]}_${index}`);
    } else if (words[1] === "RANGE") {
      const [from, to, step = 1] = words.length > 3 ? words.slice(2).map(Number) : [0, Number(words[2])];
      const length = Math.floor(Math.abs((to - from) / (step || 1))) + 1 || 0;
      state.budget.spend(length);
      columns = [Array.from({ length }, (_, index) => String(from + index * Math.abs(step) * Math.sign(to - from)))];
    }
    let row = -1;
    const advance = (): boolean => {
      row++;
      names.forEach((name, index) => state.set(name, columns[index]?.[row] ?? ""));
      return columns.some((column) => row < column.length);
    };
    return this.withVariables(
      names.map((name) => [name, ""]),
      () => this.loop(command, advance),
    );
  }

  private call(name: string, words: string[]): Jump {
    const { state } = this;
    const definition = state.definedCommands.get(name)!;
    const { parameters, body, source } = definition;
    const bound: [string, string][] = [
      ...parameters.map((parameter, index): [string, string] => [parameter, words[index] ?? ""]),
      ...words.map((word, index): [string, string] => [`ARGV${index}`, word]),
      ["ARGC", String(words.length)],
      ["ARGV", words.join(";")],
      ["ARGN", words.slice(parameters.length).join(";")],
    ];
    state.budget.spend(bound.length);
    if (definition.name === "macro") {
      // A macro's parameters are replaced as text: they are not variables.
      const values = new Map(bound);
      return this.run(body.map((command) => this.substitute(command, values)));
    }
    bound.push(["CMAKE_CURRENT_FUNCTION_LIST_DIR", cmakePath(path.dirname(source.path))]);
    this.inScope(() => this.withVariables(bound, () => this.run(body)));
    return undefined;
  }

  private substitute(command: Command, values: ReadonlyMap<string, string>): Command {
    const { budget } = this.state;
    budget.spend(1 + command.arguments.length);
    const replace = (text: string): string => text.replace(/\$\{(\w+)\}/g, (all, name: string) => budget.spendOn(values.get(name) ?? all));
    const within = (commands: Command[]): Command[] => budget.nested(() => commands.map((inner) => this.substitute(inner, values)));
    const given = command.arguments.map((argument) =>
      argument.quoting === "brackets" ? argument : { ...argument, text: replace(argument.text) },
    );
    return { ...command, arguments: given, body: within(command.body), branches: within(command.branches) };
  }

  /** A name without a suffix or a folder is one of CMake's own modules. */
  private includeOrDoubt(command: Command, [marked = "", ...rest]: string[]): void {
    const { state } = this;
    const name = state.skips.plain(marked);
    state.doubts += state.skips.choiceOn(marked);
    if (!this.include(name) && /[./]/.test(name) && !rest.includes("OPTIONAL"))
      state.doubts += state.skip(command, `${path.basename(name)} was not found`);
  }

  private include(name: string): boolean {
    const { state } = this;
    const candidates = [...state.list("CMAKE_MODULE_PATH").map((folder) => `${folder}/${name}.cmake`), name];
    const file = candidates
      .map((candidate) => resolveFrom(state.directory.source, candidate))
      .find((each) => state.store.kind(each) === "file");
    if (file !== undefined) this.runFile(file);
    return file !== undefined;
  }

  /** Only the project's own modules are read. The design is read as on a machine that has what it asks for. */
  private findPackage(name: string): void {
    if (!this.packages.has(name)) {
      this.packages.add(name);
      this.include(`Find${name}`);
    }
    for (const spelling of [name, name.toUpperCase()]) this.state.set(`${spelling}_FOUND`, "TRUE");
  }

  private addSubdirectory(name: string, binaryName = name): void {
    const { state } = this;
    const parent = state.directory;
    const source = resolveFrom(parent.source, name);
    if (source === parent.source) return;
    const binary = resolveFrom(
      parent.binary,
      path.isAbsolute(binaryName) && binaryName === name ? path.relative(parent.source, source) : binaryName,
    );
    this.inScope(() => {
      state.directory = { source, binary, properties: new Properties(parent.properties), variables: state.variables };
      this.runDirectory();
    });
    state.directory = parent;
  }

  private project(name: string, version = ""): void {
    const { state } = this;
    const isTop = state.scopes.length === 1;
    for (const [kind, folder] of [
      ["SOURCE", state.directory.source],
      ["BINARY", state.directory.binary],
    ]) {
      state.set(`PROJECT_${kind}_DIR`, cmakePath(folder));
      state.cache.set(`${name}_${kind}_DIR`, cmakePath(folder));
    }
    state.set("PROJECT_NAME", name);
    state.set("PROJECT_VERSION", version);
    ["MAJOR", "MINOR", "PATCH"].forEach((part, index) => state.set(`PROJECT_VERSION_${part}`, version.split(".")[index] ?? ""));
    state.set("PROJECT_IS_TOP_LEVEL", isTop ? "ON" : "OFF");
    if (isTop) state.set("CMAKE_PROJECT_NAME", name);
    const initial = `${state.environment.get("CXXFLAGS") ?? ""} ${state.get("CMAKE_CXX_FLAGS_INIT") ?? ""}`.trim();
    if (!state.cache.has("CMAKE_CXX_FLAGS")) state.cache.set("CMAKE_CXX_FLAGS", initial);
  }
}
