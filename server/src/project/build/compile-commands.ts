import path from "node:path";
import type { SourceText } from "../../preprocess/unit";
import { ancestors, isSourceFile, resolveFrom } from "../files/paths";
import type { FileStore } from "../files/store";
import { findIgnoringCase } from "../files/tree";
import { getNodeValue, parseJson } from "../json";
import { problemAt, readOrReport } from "../problems";
import { readCommandLine, splitCommand } from "./command-line";
import type { Build, BuildTarget } from "./model";

interface Entry {
  directory?: string;
  file: string;
  command?: string;
  arguments?: string[];
  output?: string;
}

const WINDOWS_ROOT = /^(?:[A-Za-z]:[\\/]|\\\\)/;

export function readCompileCommands(store: FileStore, file: string): Build {
  const build: Build = { kind: "database", file, targets: [], problems: [] };
  const source = readOrReport(store, file, build.problems);
  if (!source) return build;
  const entries = readEntries(source, build).filter((entry) => isSourceFile(entry.file));
  const paths = new Relocation(store, path.dirname(file));
  const byName = new Map<string, BuildTarget>();
  for (const entry of entries) {
    const unitPath = paths.findSource(entry);
    if (unitPath === undefined) continue;
    const locate = (name: string): string => paths.locate(entry, name);
    const isWindows = WINDOWS_ROOT.test(entry.directory ?? entry.file) || undefined;
    const line = readCommandLine(entry.arguments ?? splitCommand(entry.command ?? "", isWindows), store, locate);
    // The database does not record links, but CMake puts the objects of a target in a folder named after it.
    const owner = /^(.*CMakeFiles[\\/]([^\\/]+))\.dir[\\/]/.exec(entry.output ? locate(entry.output) : (line.output ?? ""));
    const key = owner?.[1] ?? String(byName.size);
    const target = byName.get(key) ?? { name: owner?.[2] ?? path.parse(unitPath).name, units: [], options: line.words, linked: false };
    target.units.push({ path: unitPath, ...line.flags });
    if (line.problems.length > 0) (target.problems ??= []).push(...line.problems);
    byName.set(key, target);
  }
  build.targets = [...byName.values()];
  if (entries.length > 0 && byName.size === 0) {
    const at = Math.max(0, source.text.indexOf('"file"'));
    build.problems.push(
      problemAt(source, at, at + 6, `none of the files that it lists exists here (such as ${entries[0].file}), so it was ignored.`),
    );
  }
  return build;
}

function isEntry(value: unknown): value is Entry {
  if (typeof value !== "object" || value === null) return false;
  const { directory = "", file, command, arguments: words, output = "" } = value as Record<string, unknown>;
  const hasCommand =
    words === undefined ? typeof command === "string" : Array.isArray(words) && words.every((word) => typeof word === "string");
  return hasCommand && [directory, file, output].every((field) => typeof field === "string");
}

function readEntries(source: SourceText, build: Build): Entry[] {
  try {
    const parsed: unknown = JSON.parse(source.text);
    if (Array.isArray(parsed) && parsed.every(isEntry)) return parsed;
  } catch {
    // The slower reader below finds the place, and the entries that are whole.
  }
  const { root, problems } = parseJson(source);
  build.problems.push(...problems);
  const nodes = root?.type === "array" ? (root.children ?? []) : [];
  const values = nodes.map((node): unknown => getNodeValue(node));
  const faulty = root?.type === "array" ? nodes[values.findIndex((value) => !isEntry(value))] : root;
  if (faulty && problems.length === 0) {
    const fault = faulty === root ? "this must be a list of entries" : 'this entry needs "file", and "command" or "arguments"';
    build.problems.push(problemAt(source, faulty.offset, faulty.offset + 1, `${fault}, so it was ignored.`));
  }
  return values.filter(isEntry);
}

/** Maps the paths of a database that was written elsewhere, such as on Windows or in a container, onto this tree. */
class Relocation {
  private readonly moves: { from: string; to: string }[] = [];

  constructor(
    private readonly store: FileStore,
    private readonly home: string,
  ) {}

  locate(entry: Entry, name: string): string {
    const written = this.written(entry, name);
    const move = this.moves.find(({ from }) => `${written}/`.toLowerCase().startsWith(`${from}/`));
    if (!move) return resolveFrom(this.home, written);
    const moved = path.join(move.to, written.slice(move.from.length));
    return findIgnoringCase(this.store, moved) ?? moved;
  }

  findSource(entry: Entry): string | undefined {
    const located = this.locate(entry, entry.file);
    if (this.store.kind(located) === "file") return located;
    const parts = this.written(entry, entry.file).split("/");
    const homes = ancestors(this.home).slice(0, 4);
    // A file that was deleted from a tree that is still in place must not be mistaken for another of its name.
    const isInPlace =
      this.store.kind(path.dirname(located)) === "directory" && homes.slice(0, 2).some((home) => located.startsWith(home + path.sep));
    for (let cut = 1; cut < parts.length && !isInPlace; cut++) {
      for (const home of homes) {
        const found = findIgnoringCase(this.store, path.join(home, ...parts.slice(cut)));
        if (found === undefined) continue;
        this.moves.push({ from: parts.slice(0, cut).join("/").toLowerCase(), to: home });
        return found;
      }
    }
    return findIgnoringCase(this.store, located);
  }

  /** The absolute path as the writer saw it, with forward slashes. */
  private written(entry: Entry, name: string): string {
    const isAbsolute = (text: string): boolean => WINDOWS_ROOT.test(text) || text.startsWith("/");
    const directory = entry.directory ?? "";
    const parts = isAbsolute(name) ? [name] : isAbsolute(directory) ? [directory, name] : [this.home, directory, name];
    return path.posix.join(...parts.map((part) => part.replaceAll("\\", "/")));
  }
}
