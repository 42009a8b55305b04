import path from "node:path";
import { glob } from "../build/glob";
import { isHeaderFile, isSourceFile, resolveFrom } from "../files/paths";
import { isTrue } from "./condition";
import type { Command } from "./parser";
import { byKeyword, cmakePath, type CommandHandler, type State } from "./state";

function file(state: State, [action, first = "", ...rest]: string[], command: Command): void {
  if (action === "GLOB" || action === "GLOB_RECURSE") {
    const base = rest.includes("RELATIVE") ? rest.splice(rest.indexOf("RELATIVE"), 2)[1] : undefined;
    const found = rest.flatMap((pattern) => glob(state.store, path.resolve(state.sourcePath(pattern)), action !== "GLOB", state.budget));
    state.set(
      first,
      found.map((match) => cmakePath(base === undefined ? match : path.relative(base, match))),
    );
  } else if (action === "RELATIVE_PATH" && rest.length === 2) {
    state.set(first, cmakePath(path.relative(rest[0], rest[1])));
  } else if (action === "TO_CMAKE_PATH" || action === "TO_NATIVE_PATH") {
    state.set(rest[0], first.replaceAll("\\", "/"));
  } else if (action === "REAL_PATH") {
    state.set(rest[0], state.sourcePath(first));
  } else if (action === "READ" || action === "STRINGS") {
    const text = state.store.text(path.resolve(state.sourcePath(first))) ?? state.skip(command, `${path.basename(first)} was not found`);
    const groups = byKeyword(rest, ["REGEX", "LIMIT_COUNT"]);
    const lines = text.match(/[^\r\n]+/g) ?? [];
    const chosen = state.withPattern(groups.list("REGEX")[0] ?? "", "", (pattern) => lines.filter((line) => pattern.test(line)));
    state.set(rest[0], action === "READ" ? text : chosen.slice(0, Number(groups.list("LIMIT_COUNT")[0] ?? Infinity)));
  } else if (action === "GENERATE" || action === "CONFIGURE") {
    const groups = byKeyword([first, ...rest], ["OUTPUT", "CONTENT", "@ONLY", "CONDITION", "TARGET", "NEWLINE_STYLE"]);
    const [[output = ""], [content]] = [groups.list("OUTPUT"), groups.list("CONTENT")];
    if (isHeaderFile(output) && content !== undefined && !content.includes("$<"))
      state.generatedFiles.set(resolveFrom(state.directory.binary, output), configured(state, content, groups.has("@ONLY")));
  } else if ((action === "WRITE" || action === "APPEND") && isHeaderFile(first)) {
    const output = path.resolve(state.sourcePath(first));
    state.generatedFiles.set(output, (action === "APPEND" ? (state.generatedFiles.get(output) ?? "") : "") + rest.join(""));
  }
}

function getFilenameComponent(state: State, [name, given = "", component, option, base]: string[]): void {
  const { base: fileName, dir, ext, name: stem } = path.posix.parse(given.replaceAll("\\", "/"));
  const shortest = fileName.split(".", 1)[0];
  const absolute = option === "BASE_DIR" && base ? cmakePath(resolveFrom(state.sourcePath(base), given)) : state.sourcePath(given);
  const components: Record<string, string> = {
    DIRECTORY: dir,
    PATH: dir,
    NAME: fileName,
    EXT: fileName.slice(shortest.length),
    NAME_WE: shortest,
    LAST_EXT: ext,
    NAME_WLE: stem,
    ABSOLUTE: absolute,
    REALPATH: absolute,
  };
  state.set(name, Object.hasOwn(components, component) ? components[component] : "");
}

const PATH_COMPONENTS = new Map([
  ["PARENT_PATH", "DIRECTORY"],
  ["FILENAME", "NAME"],
  ["STEM", "NAME_WE"],
  ["EXTENSION", "EXT"],
]);

function pathCommand(state: State, [action, name = "", ...rest]: string[]): void {
  const output = rest.includes("OUTPUT_VARIABLE") ? rest.splice(rest.indexOf("OUTPUT_VARIABLE"), 2)[1] : name;
  const value = state.get(name) ?? "";
  if (action === "SET") state.set(name, path.posix.normalize(rest.at(-1) ?? ""));
  else if (action === "GET") getFilenameComponent(state, [rest.at(-1) ?? "", value, PATH_COMPONENTS.get(rest[0]) ?? ""]);
  else if (action === "APPEND") state.set(output, path.posix.join(value, ...rest));
  else if (action === "NORMAL_PATH") state.set(output, path.posix.normalize(value));
  else if (action === "ABSOLUTE_PATH")
    getFilenameComponent(state, [output, value, "ABSOLUTE", rest[0]?.replace("DIRECTORY", "DIR"), rest[1]]);
}

function configured(state: State, template: string, atSignsOnly: boolean): string {
  const references = atSignsOnly ? /@([\w./+-]+)@/g : /@([\w./+-]+)@|\$\{([\w./+-]+)\}/g;
  return state.budget
    .spendOn(template)
    .replace(/#[ \t]*cmakedefine(01)?[ \t]+(\w+)(.*)/g, (_, numeric: string | undefined, name: string, value: string) => {
      const isSet = isTrue(state.skips.plain(state.get(name) ?? ""));
      const line = numeric ? `#define ${name} ${Number(isSet)}` : isSet ? `#define ${name}${value}` : `// #undef ${name}`;
      return `${line} ${state.skips.marksIn(state.get(name) ?? "")}`.trimEnd();
    })
    .replace(references, (reference: string) => state.budget.spendOn(state.get(reference.replace(/[@${}]/g, "")) ?? ""));
}

/** A configured header is kept in memory: nothing is written. */
function configureFile(state: State, [input = "", output = "", ...options]: string[]): void {
  const template = isHeaderFile(output) ? state.store.text(path.resolve(state.sourcePath(input))) : undefined;
  if (template === undefined) return;
  const text = options.includes("COPYONLY") ? template : configured(state, template, options.includes("@ONLY"));
  state.generatedFiles.set(resolveFrom(state.directory.binary, output), text);
}

function auxSourceDirectory(state: State, [folder = ".", name]: string[]): void {
  const names = state.store.list(path.resolve(state.sourcePath(folder))).map((entry) => entry.name);
  state.set(name, [...state.list(name), ...names.filter(isSourceFile).map((source) => `${folder}/${source}`)]);
}

export const FILE_COMMANDS: Record<string, CommandHandler> = {
  file,
  get_filename_component: getFilenameComponent,
  cmake_path: pathCommand,
  configure_file: configureFile,
  aux_source_directory: auxSourceDirectory,
};
