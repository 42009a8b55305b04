// A misspelt macro or variable changes nothing, and the user would take the results for those of another build.
import path from "node:path";
import type { Problem } from "../base/problem";
import { closestWord } from "../base/spelling";
import type { SourceText } from "../preprocess/unit";
import { macroName } from "./build/command-line";
import { targetOfMacro } from "./build/variants";
import type { BuildOptions, ProgramSpec } from "./model";
import type { UnitInspector } from "./sources/inspector";
import { codeOf } from "./sources/outline";

/** Macros that libraries read, whose headers PipeLens does not. */
const LIBRARY_MACRO = /^(?:_|NDEBUG$|SYCL|CL_|ONEAPI_|ONEDPL_|MKL_|NOMINMAX$|WIN32|AC_)/;
const WORD = /[\p{ID_Start}_$][\p{ID_Continue}$]*/gu;
const MACRO_LIKE = /^[A-Z][A-Z\d_]+$/;

function sourcesOf(programs: readonly ProgramSpec[], inspector: UnitInspector): SourceText[] {
  const reached = programs.flatMap(({ units }) => units.flatMap((unit) => [...inspector.reach(unit)]));
  return [...new Map(reached.map(({ identity, source }) => [identity, source])).values()];
}

/** Every name in the code, and in the values of macros. */
function wordsOf(programs: readonly ProgramSpec[], sources: readonly SourceText[]): Set<string> {
  const values = programs.flatMap(({ units }) => units.flatMap(({ defines }) => defines.map((define) => define.replace(/^[^=]*/, ""))));
  const words = new Set<string>();
  for (const text of [...sources.map(codeOf), ...new Set(values)]) for (const word of text.match(WORD) ?? []) words.add(word);
  return words;
}

function suggestion(name: string, known: Iterable<string>): string {
  const closest = closestWord(name, [...known]);
  return closest === undefined ? "" : ` Did you mean ${closest}?`;
}

/** Notes on the macros and build variables of `options` that none of the programs uses. */
export function unusedOptions(programs: readonly ProgramSpec[], options: BuildOptions, inspector: UnitInspector): Problem[] {
  const macros = [
    ...(options.defines ?? []).map((definition) => ({ flag: "-D", name: macroName(definition) })),
    ...(options.undefines ?? []).map((name) => ({ flag: "-U", name })),
  ].filter(({ name }) => !LIBRARY_MACRO.test(name) && targetOfMacro(name) === undefined);
  const open = new Set(programs.flatMap((program) => program.buildVariables ?? []));
  const hasBuild = programs.some((program) => program.buildVariables);
  const variables = Object.keys(options.set ?? {}).filter((name) => !open.has(name) && !(hasBuild && name.startsWith("CMAKE_")));
  if (programs.length === 0 || macros.length + variables.length === 0) return [];

  const words = wordsOf(programs, sourcesOf(programs, inspector));
  const macroNote = ({ flag, name }: { flag: string; name: string }): string => {
    const hint = open.has(name)
      ? " It is a variable of the build: give it with --set."
      : suggestion(
          name,
          [...words].filter((word) => MACRO_LIKE.test(word) || !MACRO_LIKE.test(name) || word.toUpperCase() === name),
        );
    return `${flag} ${name} changes nothing, since no source uses that macro.${hint}`;
  };
  const variableNote = (name: string): string => {
    const build = programs.find((program) => program.buildVariables)?.buildFile;
    const cause = hasBuild
      ? `${build ? path.basename(build) : "the build"} does not read that variable, or sets it itself`
      : "no CMakeLists.txt or Makefile was read: those count only when a folder is named";
    const hint = suggestion(name, open) || (words.has(name) ? " The sources use a macro of that name: give it with -D." : "");
    return `--set ${name} changes nothing, since ${cause}.${hint}`;
  };
  const span = { file: programs[0].entry, start: 0, end: 0 };
  return [...macros.filter(({ name }) => !words.has(name)).map(macroNote), ...variables.map(variableNote)].map((message) => ({
    kind: "project",
    message,
    span,
    hidesDesign: false,
  }));
}
