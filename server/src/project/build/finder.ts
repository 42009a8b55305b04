import path from "node:path";
import { type CMakeBuild, readCMakeProject } from "../cmake/interpreter";
import type { FileStore } from "../files/store";
import { projectAncestors } from "../files/tree";
import { MAKEFILES, readMakefile } from "../make/makefile";
import { readCompileCommands } from "./compile-commands";
import { type Build, type BuildVariables, readsAny } from "./model";

const BUILD_FOLDER = /^(?:_?build|cmake-build|out$|bld$)|[-_.]build$/i;

export interface BuildChoice {
  /** A compile_commands.json, or its folder, to use instead of looking for one. */
  database?: string;
  /** Override those of `variablesIn`. */
  variables?: BuildVariables;
  /** What the project file gives to a build in this folder. */
  variablesIn(folder: string): BuildVariables;
}

/** The builds that may compile the files of a folder, the most trusted first. */
export function buildsFor(store: FileStore, folder: string, { database, variables, variablesIn }: BuildChoice): Build[] {
  return store.cached(`builds ${folder} ${database} ${JSON.stringify(variables)}`, () => {
    const variablesOf = (file: string): BuildVariables => ({ ...variablesIn(path.dirname(file)), ...variables });
    const folders = projectAncestors(store, folder);
    const existing = (files: string[]): string[] => files.filter((file) => store.kind(file) !== "missing");
    const named = database !== undefined && store.kind(database) === "directory" ? path.join(database, "compile_commands.json") : database;
    const databases = named === undefined ? folders.flatMap((each) => databaseFiles(store, each)) : [named];
    const listFolders = existing(folders.map((each) => path.join(each, "CMakeLists.txt"))).map((file) => path.dirname(file));
    const makefiles = folders.flatMap((each) => [
      ...existing(MAKEFILES.map((name) => path.join(each, name))).slice(0, 1),
      ...existing([path.join(each, "Makefile.fpga")]),
    ]);
    const interpreted = [
      ...cmakeBuilds(store, listFolders, variablesOf),
      ...makefiles.map((file) => {
        const given = variablesOf(file);
        return store.memo(`make ${file} ${JSON.stringify(given)}`, () => readMakefile(store, file, given));
      }),
    ];
    // A database that happens to be there was made with other variables.
    if (named === undefined && interpreted.some((build) => readsAny(build, variablesOf(build.file)))) return interpreted;
    return [...databases.map((file) => store.memo(`database ${file}`, () => readCompileCommands(store, file))), ...interpreted];
  });
}

function databaseFiles(store: FileStore, folder: string): string[] {
  return store.cached(`databases ${folder}`, () => {
    const children = (parent: string, pattern: RegExp): string[] =>
      store
        .list(parent)
        .filter(({ name, kind }) => kind !== "file" && pattern.test(name))
        .map(({ name }) => path.join(parent, name));
    const builds = children(folder, BUILD_FOLDER);
    // Presets build in `build/NAME` or `out/build/NAME`.
    const presets = builds.flatMap((build) => children(path.basename(build) === "out" ? path.join(build, "build") : build, /^[^.]/));
    const candidates = [folder, ...builds, ...presets.slice(0, 50)].map((each) => path.join(each, "compile_commands.json"));
    const found = candidates.filter((file) => store.kind(file) !== "missing");
    return found.filter((file, index) => found.findIndex((other) => store.identity(other) === store.identity(file)) === index);
  });
}

/** Each CMakeLists.txt is read as part of the outermost project that adds it, since it may inherit flags from there. */
function cmakeBuilds(store: FileStore, listFolders: readonly string[], variablesOf: (file: string) => BuildVariables): CMakeBuild[] {
  const builds: CMakeBuild[] = [];
  for (const root of listFolders.toReversed()) {
    if (builds.some((build) => build.folders.has(root))) continue;
    const given = variablesOf(path.join(root, "CMakeLists.txt"));
    const build = store.memo(`cmake ${root} ${JSON.stringify(given)}`, () => readCMakeProject(store, root, given));
    for (const [file, text] of build.generatedFiles) store.setGenerated(file, text);
    builds.unshift(build);
  }
  return builds;
}
