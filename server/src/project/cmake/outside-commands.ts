// The commands whose results come from the machine, and those that PipeLens does not know.
import path from "node:path";
import { outputOf, Shell } from "../build/shell";
import { couldChangeFlags } from "../build/skips";
import { resolveFrom } from "../files/paths";
import type { Command } from "./parser";
import { byKeyword, cmakePath, type CommandHandler, placeOf, type State } from "./state";

const PROCESS_KEYWORDS = ["COMMAND", "WORKING_DIRECTORY", "OUTPUT_VARIABLE", "ERROR_VARIABLE", "RESULT_VARIABLE", "TIMEOUT"].concat(
  ["OUTPUT", "ERROR"].flatMap((stream) => [`${stream}_QUIET`, `${stream}_FILE`, `${stream}_STRIP_TRAILING_WHITESPACE`]),
);
/** They may name a target, but define none of its macros. */
const HARMLESS =
  /^(?:install|export|add_dependencies|add_test|set_tests_properties|target_link_directories|add_sycl_to_target|source_group|mark_as_advanced|(?:gtest|catch|doctest)_\w+|(?:fetchcontent|externalproject|doxygen|cpack|ctest|cmake)_\w+|enable_\w+|\w+_package_\w+|generate_export_header)$/;
const SETS_FLAGS =
  /^(?:target_compile_(?:definitions|options)|add_(?:compile_)?definitions|add_compile_options|remove_definitions|set_\w*propert\w+)$/;

function executeProcess(state: State, words: string[], command: Command): void {
  const groups = byKeyword(words, PROCESS_KEYWORDS);
  const folder = resolveFrom(state.directory.binary, groups.list("WORKING_DIRECTORY")[0] ?? ".");
  const shell = new Shell(state.store, folder, state.budget, state.skips, placeOf(command));
  const line = groups.list("COMMAND");
  const isSingle = words.indexOf("COMMAND") === words.lastIndexOf("COMMAND");
  const output = isSingle ? outputOf(shell, line[1] === "-E" ? line.slice(2) : line) : undefined;
  const unknown = state.skip(command, "`execute_process` is not run");
  state.set(groups.list("OUTPUT_VARIABLE")[0], output ?? unknown);
  state.set(groups.list("ERROR_VARIABLE")[0], output === undefined ? unknown : "");
  state.set(groups.list("RESULT_VARIABLE")[0], output === undefined ? `0${unknown}` : "0");
}

/** It looks in the folders that are named. Failing that, the design is read as on a machine that has what it asks for. */
function findFile(state: State, [variable, ...words]: string[], command: Command): void {
  if (variable === undefined || state.get(variable)) return;
  const groups = byKeyword(words, ["NAMES", "HINTS", "PATHS", "PATH_SUFFIXES", "DOC", "REQUIRED", "NO_DEFAULT_PATH"]);
  const [name = "", ...plain] = [...groups.list(""), ...groups.list("NAMES")];
  const roots = [...groups.list("HINTS"), ...groups.list("PATHS"), ...plain].map((folder) => state.sourcePath(folder));
  const folders = roots.flatMap((root) => [root, ...groups.list("PATH_SUFFIXES").map((suffix) => `${root}/${suffix}`)]);
  state.budget.spend(folders.length);
  const folder = folders.find((each) => state.store.kind(path.resolve(each, name)) === "file") ?? "/usr/local";
  state.cache.set(variable, command.name === "find_path" ? folder : cmakePath(path.join(folder, name)));
}

/** Taken to succeed, which counts as a guess. */
function probe(position: number): CommandHandler {
  return (state, words, command) => state.set(words.at(position), `1${state.skip(command, `\`${command.name}\` is not run`)}`);
}

export const OUTSIDE_COMMANDS: Record<string, CommandHandler> = {
  execute_process: executeProcess,
  find_file: findFile,
  find_path: findFile,
  find_library: findFile,
  find_program: findFile,
  try_compile: probe(0),
  try_run: probe(0),
  site_name: probe(0),
  processorcount: probe(0),
  cmake_host_system_information: probe(1),
  check_cxx_compiler_flag: probe(1),
  check_cxx_source_compiles: probe(1),
  check_cxx_source_runs: probe(1),
  check_include_file: probe(1),
  check_include_files: probe(1),
  check_include_file_cxx: probe(1),
  check_function_exists: probe(1),
  check_type_size: probe(1),
  check_compiler_flag: probe(2),
  check_symbol_exists: probe(2),
  check_cxx_symbol_exists: probe(2),
};

/** A command of a module that was not read could give flags to the targets that it names. */
export function skipCommand(state: State, words: string[], command: Command): void {
  if (HARMLESS.test(command.name)) return;
  for (const word of words)
    state.targets.get(word)?.properties.append("COMPILE_OPTIONS", [state.skip(command, `the command \`${command.name}\` is not known`)]);
}

/** Marks what any branch of an `if` sets, where the choice among them is a guess. */
export function doubtBranches(state: State, command: Command, mark: string): void {
  for (const inner of [...command.body, ...command.branches]) {
    state.budget.spend(1 + inner.arguments.length);
    state.budget.nested(() => doubtBranches(state, inner, mark));
    const [first = "", second = ""] = state.evaluate(inner.arguments.slice(0, 2)).map(({ text }) => text);
    const variable = inner.name === "set" || inner.name === "option" ? first : /^(?:list|string|math)$/.test(inner.name) ? second : "";
    const given = inner.arguments.slice(variable === "" ? Number(inner.name.startsWith("target_")) : variable === first ? 1 : 2);
    const text = given
      .map((argument) => argument.text.replace(`\${${variable}}`, "").replace(/^(?:PRIVATE|PUBLIC|INTERFACE)$/, ""))
      .join(" ");
    if (variable !== "" && couldChangeFlags(text)) state.set(variable, (state.get(variable) ?? "") + mark);
    else if ((SETS_FLAGS.test(inner.name) && couldChangeFlags(text)) || state.definedCommands.has(inner.name)) {
      const target = state.targets.get(first);
      if (target) for (const name of ["COMPILE_OPTIONS", "INTERFACE_COMPILE_OPTIONS"]) target.properties.append(name, [mark]);
      else if (!inner.name.startsWith("target_")) state.doubts += mark;
    }
  }
}
