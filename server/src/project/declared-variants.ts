// The other builds of a design that its build files offer through their variables.
import path from "node:path";
import type { FileStore } from "./files/store";
import { projectAncestors } from "./files/tree";
import type { ProgramSpec } from "./model";

/** Each costs one more reading of the build. */
const MOST_TRIED = 24;

/** Without a value, the build only asks whether the variable is set. */
type Assignment = [name: string, value?: string];

function* cmakeAssignments(text: string): Generator<Assignment> {
  for (const [, name] of text.matchAll(/option\s*\(\s*(\w+)/gi)) yield* [[name, "ON"] as Assignment, [name, "OFF"] as Assignment];
  for (const [, name, values] of text.matchAll(/\bCACHE\s+(\w+)\s+PROPERTY\s+STRINGS\s([^)]*)/g))
    for (const value of values.match(/[^\s";]+/g) ?? []) yield [name, value];
  for (const [, condition] of text.matchAll(/^\s*(?:else)?if\s*\(([^#]*?)\)\s*(?:#.*)?$/gim)) {
    const tests = condition.replace(/"?\$\{(\w+)\}"?/g, "$1").matchAll(/(\w+)(?:\s+(?:STREQUAL|EQUAL|MATCHES)\s+"?([^\s")]+))?/g);
    // One that the file gives a default takes a value.
    for (const [, name, value] of tests) if (value || !new RegExp(`\\bset\\s*\\(\\s*${name}\\s`, "i").test(text)) yield [name, value];
  }
}

function* makeAssignments(text: string): Generator<Assignment> {
  for (const [, name] of text.matchAll(/\bifn?def\s+(\w+)/g)) yield [name];
  for (const [, name, value] of text.matchAll(/\bifn?eq\s*[("']\s*["']?\$[({](\w+)[)}]["']?[\s,]+["']?([\w.+-]+)/g)) yield [name, value];
}

/** Comments and messages often show how to call the tool, as in `cmake .. -DLANES=2`. */
function* shownAssignments(text: string): Generator<Assignment> {
  for (const [line] of text.matchAll(/#.*|\bmessage\s*\(.*/g))
    for (const [, name, value] of line.matchAll(/(?:-D|\bmake\s(?:\S+\s)*?)(\w+)=([\w.+-]*\w)/g)) yield [name, value];
}

function assignmentsFor(store: FileStore, { entry, buildFile, buildVariables }: ProgramSpec): Assignment[] {
  const names = ["CMakeLists.txt", "GNUmakefile", "makefile", "Makefile", "Makefile.fpga"];
  const files = projectAncestors(store, path.dirname(entry)).flatMap((folder) => names.map((name) => path.join(folder, name)));
  const found = [...new Set([...files, ...(buildFile?.endsWith(".json") === false ? [buildFile] : [])])].flatMap((file) => {
    const text = store.text(file) ?? "";
    return [...(file.endsWith(".txt") ? cmakeAssignments(text) : makeAssignments(text)), ...shownAssignments(text)];
  });
  const open = new Set(buildVariables);
  const isTheUsers = (name: string): boolean =>
    open.has(name) && !/^(?:CMAKE_|WIN32$|UNIX$|APPLE$|MSVC|MINGW$|CYGWIN$|OS$)|_FOUND$/.test(name);
  const distinct = new Map(
    found.filter(([name, value = "1"]) => isTheUsers(name) && /^[\w.+-]+$/.test(value)).map((each) => [each.join("="), each]),
  );
  return [...distinct.values()].slice(0, MOST_TRIED);
}

/** All of a program that a variable can change, but for its name and notes. */
function signatureOf(program: ProgramSpec): string {
  const generatedFiles = program.generatedFiles?.map(({ text }) => text);
  return JSON.stringify({ ...program, name: "", problems: [], buildVariables: [], generatedFiles });
}

/** `rebuild` gives the programs of the same entry when a variable is set. Only those that differ are variants. */
export function declaredVariants(
  store: FileStore,
  program: ProgramSpec,
  rebuild: (set: Record<string, string>) => ProgramSpec[],
): ProgramSpec[] {
  if (!program.buildVariables) return [];
  const seen = new Set([program, ...rebuild({})].map(signatureOf));
  return assignmentsFor(store, program).flatMap(([name, given]) => {
    const value = given ?? "1";
    const variant = rebuild({ [name]: value }).find((each) => !seen.has(signatureOf(each)));
    if (!variant || variant.problems.some(({ stopsBuild }) => stopsBuild)) return [];
    // A variable whose value matters is no switch, and 1 would be a choice of ours.
    if (
      given === undefined &&
      !rebuild({ [name]: "ON" })
        .map(signatureOf)
        .includes(signatureOf(variant))
    )
      return [];
    seen.add(signatureOf(variant));
    return [{ ...variant, name: `${program.name} (${name}=${value})` }];
  });
}
