// The files that a simulated program may read: where a relative path is sought, and what is refused. See docs/input.md.
import fs from "node:fs";
import path from "node:path";
import type { InputEntry, InputFiles } from "../../base/input-files";
import { LIMITS, limitReached } from "../../base/limits";
import type { GivenPath } from "../model";
import { readDirectory, readText, realPathOf, statusOf } from "./disk";
import { ancestors, isWithin } from "./paths";

export interface InputSetup {
  entry: string;
  workingDirectory?: GivenPath;
  stdin?: GivenPath;
  /** The editor's workspace folders. */
  roots?: readonly string[];
  /** What the user gave on the command line or in their own settings, of which any may be a path: folders to check, and arguments. */
  given?: readonly string[];
}

const BUILD_FILES = ["CMakeLists.txt", "GNUmakefile", "makefile", "Makefile", "Makefile.fpga"];

const OUTSIDE = {
  reason: "lies outside the design's folders",
  remedy: "To allow it, name it or its folder on the command line or in your own settings (`--arg`, `--working-directory` or `--stdin`).",
};
const LINKS_OUTSIDE = { ...OUTSIDE, reason: "is reached through a link that leads out of the design's folders" };
const NOT_REGULAR = { reason: "is a device, a FIFO or a socket", remedy: "Give the program a regular file." };
const TOO_LARGE = { reason: "is too large", remedy: `${limitReached("inputBytes")}: give the program a smaller file.` };

function holds(folder: string, name: string): boolean {
  return statusOf(path.join(folder, name)).kind !== "missing";
}

/** A CMakeLists.txt that names no project is a part of the one above it, which is where the build is made. */
function isPartOfParent(folder: string): boolean {
  const parent = path.dirname(folder);
  if (parent === folder || !holds(parent, "CMakeLists.txt")) return false;
  const list = readText(path.join(folder, "CMakeLists.txt"));
  return "text" in list && !/^\s*project\s*\(/im.test(list.text);
}

interface Surroundings {
  /** Where a relative path is tried, in order. */
  searched: string[];
  /** What may be read, as spelt and with links followed. */
  allowed: string[];
  reallyAllowed: string[];
}

function surroundingsOf({ entry, workingDirectory, stdin, roots = [], given = [] }: InputSetup): Surroundings {
  // A text that was never saved has no folder.
  const above = path.isAbsolute(entry) ? ancestors(path.dirname(entry)) : [];
  const repository = above.find((folder) => holds(folder, ".git"));
  const within = repository === undefined ? above : above.slice(0, above.indexOf(repository) + 1);
  const builds = within.filter((folder) => BUILD_FILES.some((name) => holds(folder, name))).slice(0, 1);
  while (builds.length > 0 && builds.at(-1) !== repository && isPartOfParent(builds.at(-1)!)) builds.push(path.dirname(builds.at(-1)!));
  const usual = [...builds.flatMap((folder) => [path.join(folder, "build"), folder]), ...above.slice(0, 1), process.cwd()];

  const inWorkspace = above.length === 0 || roots.some((root) => isWithin(root, entry));
  const tree = inWorkspace ? roots : [repository ?? builds.at(-1) ?? above[0]];
  // A project file's working directory must not decide what the user's relative paths allow.
  const bases = workingDirectory?.fromUser ? [workingDirectory.path] : usual;
  const named = given.flatMap((text) => [text, text.slice(text.indexOf("=") + 1)]).filter((text) => text !== "");
  const allowed = [
    ...tree,
    ...[workingDirectory, stdin].flatMap((setting) => (setting?.fromUser ? [setting.path] : [])),
    ...named.flatMap((text) => bases.map((base) => path.resolve(base, text)).find((file) => realPathOf(file) !== undefined) ?? []),
  ];
  return {
    searched: workingDirectory ? [workingDirectory.path] : [...new Set(usual)],
    allowed,
    reallyAllowed: allowed.flatMap((file) => realPathOf(file) ?? []),
  };
}

function readBytes(file: string): Uint8Array | undefined {
  let descriptor: number | undefined;
  try {
    // The file may have become a FIFO or a link since it was looked at.
    descriptor = fs.openSync(file, fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0) | (fs.constants.O_NOFOLLOW ?? 0));
    const stats = fs.fstatSync(descriptor);
    if (!stats.isFile() || stats.size > LIMITS.inputBytes) return undefined;
    // Files of the kernel claim to be empty, and some of them never end.
    return stats.size === 0 ? new Uint8Array(0) : fs.readFileSync(descriptor);
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

/** It remembers what it finds, so that all runs of one analysis read the same. Make a new one to see changes. */
export class DiskInput implements InputFiles {
  readonly standardInput?: string;
  private surroundings?: Surroundings;
  private readonly entries = new Map<string, InputEntry>();
  private readonly contents = new Map<string, Uint8Array | undefined>();
  /** From the path that an entry shows to the one without links, which is what was checked. */
  private readonly realPaths = new Map<string, string>();
  private keptBytes = 0;

  constructor(private readonly setup: InputSetup) {
    this.standardInput = setup.stdin?.path;
  }

  find(spelling: string): InputEntry {
    let entry = this.entries.get(spelling);
    if (!entry) this.entries.set(spelling, (entry = this.search(spelling)));
    return entry;
  }

  read(file: string): Uint8Array | undefined {
    const real = this.realPaths.get(file);
    if (real === undefined || this.contents.has(real)) return real === undefined ? undefined : this.contents.get(real);
    const bytes = readBytes(real);
    if ((this.keptBytes += bytes?.length ?? 0) <= LIMITS.inputBytes) this.contents.set(real, bytes);
    return bytes;
  }

  list(folder: string): string[] {
    const real = this.realPaths.get(folder);
    return real === undefined ? [] : readDirectory(real).map(({ name }) => name);
  }

  private search(spelling: string): InputEntry {
    const { searched, allowed, reallyAllowed } = (this.surroundings ??= surroundingsOf(this.setup));
    const tried: string[] = [];
    let outside: typeof OUTSIDE | undefined;
    // The program takes the first folder for its working directory. If that does not exist, a path built on it is sought as widely.
    const isBuiltOn = path.isAbsolute(spelling) && isWithin(searched[0], spelling) && realPathOf(searched[0]) === undefined;
    const name = isBuiltOn ? path.relative(searched[0], spelling) : spelling;
    for (const file of new Set(spelling === "" ? [] : searched.map((folder) => path.resolve(folder, name)))) {
      tried.push(file);
      const real = realPathOf(file);
      if (real === undefined) {
        // Only a folder that exists can be watched.
        tried.push(ancestors(file).findLast((above) => realPathOf(above) === undefined) ?? file);
        continue;
      }
      const { kind, stamp, bytes } = statusOf(real);
      if (kind === "missing") continue;
      if (kind === "special") return { kind: "refused", ...NOT_REGULAR, tried, stamp: `special ${file}` };
      if (!reallyAllowed.some((folder) => isWithin(folder, real))) {
        outside ??= allowed.some((folder) => isWithin(folder, file)) ? LINKS_OUTSIDE : OUTSIDE;
        continue;
      }
      if (kind === "file" && bytes > LIMITS.inputBytes) return { kind: "refused", ...TOO_LARGE, tried, stamp: `large ${file}` };
      this.realPaths.set(file, real);
      const found = { path: file, tried: real === file ? tried : [...tried, real], stamp: `${file} ${stamp}` };
      return kind === "file" ? { kind, bytes, ...found } : { kind, ...found };
    }
    return outside ? { kind: "refused", ...outside, tried, stamp: outside.reason } : { kind: "absent", tried, stamp: "absent" };
  }
}
