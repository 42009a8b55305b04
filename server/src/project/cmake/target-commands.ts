import path from "node:path";
import { splitCommand } from "../build/command-line";
import { resolveFrom } from "../files/paths";
import type { Command } from "./parser";
import { byKeyword, type CMakeTarget, type CommandHandler, Properties, splitList, type State } from "./state";

const TARGET_KEYWORDS = /^(?:WIN32|MACOSX_BUNDLE|EXCLUDE_FROM_ALL|STATIC|SHARED|MODULE|OBJECT|INTERFACE|IMPORTED|GLOBAL|UNKNOWN)$/;
const PLACEMENT_KEYWORDS = /^(?:SYSTEM|BEFORE|AFTER|general)$/;
const CUSTOM_KEYWORDS =
  /^(?:OUTPUT|DEPENDS|MAIN_DEPENDENCY|BYPRODUCTS|IMPLICIT_DEPENDS|WORKING_DIRECTORY|COMMENT|DEPFILE|VERBATIM|APPEND|USES_TERMINAL|COMMAND_EXPAND_LISTS|SOURCES)$/;
/** Each target may become a design, which costs far more than a command. */
const STEPS_PER_TARGET = 200;

function addTarget(state: State, [name, ...rest]: string[], declaration: Command): void {
  if (name === undefined) return;
  if (rest[0] === "ALIAS") {
    const original = state.targets.get(rest[1]);
    if (original) state.targets.set(name, original);
    return;
  }
  state.budget.spend(STEPS_PER_TARGET);
  const isBuilt = !rest.includes("INTERFACE") && !rest.includes("IMPORTED");
  const kind = !isBuilt ? "interface" : declaration.name === "add_executable" ? "executable" : "library";
  // A directory's definitions count as they are at its end, and its other properties as they are now.
  const properties = new Properties(isBuilt ? state.directory.properties : []);
  properties.delete("COMPILE_DEFINITIONS");
  const standard = state.get("CMAKE_CXX_STANDARD");
  if (standard) properties.set("CXX_STANDARD", [standard]);
  properties.set("SOURCES", rest.filter((word) => !TARGET_KEYWORDS.test(word)).flatMap(splitList));
  // Folders of a repository that are built one at a time may use the same names, and none of them should be lost.
  const earlier = state.targets.get(name);
  if (earlier) state.targets.set(`${name} ${state.targets.size}`, earlier);
  state.targets.set(name, { name, kind, directory: state.directory, properties, declaration });
}

function items(state: State, words: readonly string[], arePaths: boolean): string[] {
  const found = words
    .filter((word) => !PLACEMENT_KEYWORDS.test(word))
    .flatMap(splitList)
    .filter((item) => item !== "");
  return arePaths ? found.map((item) => state.sourcePath(item) + state.skips.marksIn(item)) : found;
}

function append(state: State, properties: Properties, name: string, values: readonly string[], before = false): void {
  state.budget.spend(properties.list(name).length / 32);
  properties.append(name, values, before);
}

/** `debug a optimized b` links one library or the other, by the type of build. */
function linking(handler: CommandHandler): CommandHandler {
  const conditions = new Map([
    ["debug", "$<CONFIG:Debug>"],
    ["optimized", "$<NOT:$<CONFIG:Debug>>"],
  ]);
  const guarded = (word: string, at: number, words: string[]): string =>
    at > 1 && conditions.has(words[at - 1]) ? `$<${conditions.get(words[at - 1])}:${word}>` : word;
  return (state, words, command) => handler(state, words.map(guarded), command);
}

function directoryCommand(property: string, arePaths = false): CommandHandler {
  return (state, words) => append(state, state.directory.properties, property, items(state, words, arePaths), words[0] === "BEFORE");
}

function targetCommand(property: string, arePaths = false): CommandHandler {
  return (state, [name, ...words]) => {
    const target = state.targets.get(name);
    if (!target) return;
    for (const [scope, given] of byKeyword(words, ["PRIVATE", "PUBLIC", "INTERFACE", "LINK_PRIVATE", "LINK_PUBLIC"])) {
      const values = items(state, given, arePaths);
      if (scope !== "INTERFACE") append(state, target.properties, property, values, words.includes("BEFORE"));
      if (!scope.endsWith("PRIVATE")) append(state, target.properties, `INTERFACE_${property}`, values);
    }
  };
}

/** Such a command also reaches the targets that the directory already has. */
function retroactive(handler: (state: State, properties: Properties, words: string[]) => void): CommandHandler {
  return (state, words) => {
    state.budget.spend(state.targets.size / 16);
    const isOwn = (target: CMakeTarget): boolean => target.directory === state.directory && target.kind !== "interface";
    for (const { properties } of [state.directory, ...new Set([...state.targets.values()].filter(isOwn))])
      handler(state, properties, words);
  };
}

function propertiesOf(state: State, scope: string, names: readonly string[]): Properties[] {
  if (scope === "TARGET") return names.flatMap((name) => state.targets.get(name)?.properties ?? []);
  if (scope === "DIRECTORY") return [state.directory.properties];
  const keys = scope === "SOURCE" ? names.map((name) => path.resolve(state.sourcePath(name))) : [scope];
  for (const key of keys) if (!state.sourceProperties.has(key)) state.sourceProperties.set(key, new Properties());
  return keys.flatMap((key) => state.sourceProperties.get(key) ?? []);
}

function setProperties(scope: string): CommandHandler {
  return (state, words) => {
    const groups = byKeyword(words, ["PROPERTIES"]);
    const pairs = groups.list("PROPERTIES");
    for (const properties of propertiesOf(state, scope, groups.list(""))) {
      state.budget.spend(pairs.length);
      for (let at = 0; at + 1 < pairs.length; at += 2) properties.set(pairs[at], splitList(pairs[at + 1]));
    }
  };
}

function setProperty(state: State, [scope, ...words]: string[]): void {
  const groups = byKeyword(words, ["APPEND", "APPEND_STRING", "PROPERTY"]);
  const [name, ...given] = groups.list("PROPERTY");
  const values = given.flatMap(splitList);
  if (scope === "CACHE" && name === "VALUE") state.cache.set(words[0], values.join(";"));
  for (const properties of propertiesOf(state, scope, groups.list(""))) {
    state.budget.spend(values.length);
    if (groups.has("APPEND_STRING")) properties.set(name, splitList(properties.list(name).join(";") + given.join(";")));
    else if (groups.has("APPEND")) append(state, properties, name, values);
    else properties.set(name, values);
  }
}

function getProperty(state: State, [variable, scope, ...words]: string[]): void {
  const groups = byKeyword(words, ["PROPERTY"]);
  state.set(variable, propertiesOf(state, scope, groups.list(""))[0]?.list(groups.list("PROPERTY")[0]) ?? []);
}

function getDirectoryProperty(state: State, [variable, ...words]: string[], command: Command): void {
  const name = words.at(-1) ?? "";
  if (words.includes("DIRECTORY")) state.set(variable, state.skip(command, "the properties of another directory are not followed"));
  else state.set(variable, words.includes("DEFINITION") ? (state.get(name) ?? "") : state.directory.properties.list(name));
}

/** Picks out the calls of the compiler, which is how older designs separate host and device code. */
function customCommand(state: State, words: string[]): void {
  const folderAt = words.indexOf("WORKING_DIRECTORY");
  const folder = resolveFrom(state.directory.binary, folderAt < 0 ? "." : (words[folderAt + 1] ?? "."));
  const commands: string[][] = [];
  let current: string[] | undefined;
  for (const word of words) {
    if (word === "COMMAND") commands.push((current = []));
    else if (CUSTOM_KEYWORDS.test(word)) current = undefined;
    else if (word !== "ARGS") current?.push(word);
  }
  for (const [program = "", ...rest] of commands) {
    if (program !== state.get("CMAKE_CXX_COMPILER") && !/(?:icpx|icx(?:-cl)?|dpcpp|\+\+)(?:\.exe)?$/.test(program)) continue;
    state.customCommands.add(
      rest.flatMap(splitList).flatMap((word) => (/^\s*-.* -/.test(word) ? splitCommand(word) : [word])),
      folder,
    );
  }
}

export const TARGET_COMMANDS: Record<string, CommandHandler> = {
  add_executable: addTarget,
  add_library: addTarget,
  pybind11_add_module: addTarget,
  nanobind_add_module: addTarget,
  add_custom_command: customCommand,
  add_custom_target: customCommand,
  add_compile_options: directoryCommand("COMPILE_OPTIONS"),
  add_link_options: directoryCommand("LINK_OPTIONS"),
  link_libraries: directoryCommand("LINK_LIBRARIES"),
  add_definitions: retroactive((state, properties, words) => append(state, properties, "DEFINITIONS", words)),
  add_compile_definitions: directoryCommand("COMPILE_DEFINITIONS"),
  remove_definitions: retroactive((_, properties, words) =>
    properties.set(
      "DEFINITIONS",
      properties.list("DEFINITIONS").filter((definition) => !words.includes(definition)),
    ),
  ),
  include_directories: retroactive((state, properties, words) =>
    append(state, properties, "INCLUDE_DIRECTORIES", items(state, words, true), words[0] === "BEFORE"),
  ),
  target_sources: targetCommand("SOURCES", true),
  target_include_directories: targetCommand("INCLUDE_DIRECTORIES", true),
  target_precompile_headers: targetCommand("PRECOMPILE_HEADERS"),
  target_compile_definitions: targetCommand("COMPILE_DEFINITIONS"),
  target_compile_options: targetCommand("COMPILE_OPTIONS"),
  target_compile_features: targetCommand("COMPILE_FEATURES"),
  target_link_options: targetCommand("LINK_OPTIONS"),
  target_link_libraries: linking(targetCommand("LINK_LIBRARIES")),
  set_target_properties: setProperties("TARGET"),
  set_source_files_properties: setProperties("SOURCE"),
  set_directory_properties: setProperties("DIRECTORY"),
  set_property: setProperty,
  get_property: getProperty,
  get_directory_property: getDirectoryProperty,
  get_target_property: (state, [variable, name, property]) =>
    state.set(variable, state.targets.get(name)?.properties.get(property) ?? `${variable}-NOTFOUND`),
};
