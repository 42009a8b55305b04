// How the command line names the user's files.
import { readFileSync, statSync } from "node:fs";
import path from "node:path";
import { realPathOf, statusOf } from "../project/files/disk";
import { ancestors, isWithin } from "../project/files/paths";
import type { Place } from "../report/report";

export function displayPath(file: string): string {
  const relative = path.relative("", file);
  return relative.split(path.sep)[0] === ".." ? file : relative;
}

export function displayPlace({ file, line }: Place): string {
  return `${displayPath(file)}:${line}`;
}

export function folderOf(given: string): string {
  const file = path.resolve(given);
  return statusOf(file).kind === "directory" ? file : path.dirname(file);
}

export function commonFolder(folders: readonly string[]): string {
  return ancestors(folders[0] ?? process.cwd()).find((top) => folders.every((folder) => isWithin(top, folder))) ?? folders[0];
}

/** A submodule belongs to the repository around it; a work tree is a top of its own. */
function isRepositoryTop(folder: string): boolean {
  const marker = path.join(folder, ".git");
  try {
    return statSync(marker).isDirectory() || (statSync(marker).isFile() && !/[\\/]modules[\\/]/.test(readFileSync(marker, "utf8")));
  } catch {
    return false;
  }
}

export function repositoryOf(folder: string): string | undefined {
  return [folder, realPathOf(folder) ?? folder].flatMap(ancestors).find(isRepositoryTop);
}

/** Where paths start in output that leaves the machine: the repository's top, else the current folder if it holds them, else their own. */
export function rootOf(paths: readonly string[]): string {
  const common = commonFolder(paths.map(folderOf));
  return repositoryOf(common) ?? (isWithin(process.cwd(), common) ? process.cwd() : common);
}

/** Under `root` if any path to it is, which a link may hide. */
export function spelledUnder(root: string, file: string): string {
  if (isWithin(root, file)) return file;
  const [realRoot, realFile] = [root, file].map((each) => realPathOf(each) ?? each);
  return isWithin(realRoot, realFile) ? path.join(root, path.relative(realRoot, realFile)) : file;
}

/** The folders at the start of an absolute path, within a sentence. */
const ABSOLUTE_FOLDERS = /(?<=^|[\s"'`(<=,]|-I)(?:\/|[A-Za-z]:[\\/])(?:[^\s\\/"'`*]+[\\/])+/g;

/** A copy in which no string tells where the files lie on this machine. */
export function withoutAbsolutePaths<Data>(data: Data, root: string): Data {
  const outside = new Set<string>();
  const json = JSON.stringify(data, (key, value: unknown) => {
    if ((key === "file" || key === "entry") && typeof value === "string" && !isWithin(root, value)) outside.add(path.dirname(value));
    return value;
  });
  // Folders outside the root keep their last name, so that two files of one name stay apart.
  const prefixes = [
    [root, ""],
    ...[...outside].sort((a, b) => b.length - a.length).map((folder) => [folder, `…/${path.basename(folder)}/`]),
  ]
    .filter(([folder]) => path.dirname(folder) !== folder)
    .map(([folder, shown]) => [new RegExp(`(?<![\\w.…-])${(folder + path.sep).replace(/[^\w ]/g, "\\$&")}`, "g"), shown] as const);
  const scrub = (text: string): string =>
    prefixes.reduce((rest, [folder, shown]) => rest.replace(folder, () => shown), text).replace(ABSOLUTE_FOLDERS, "…/");
  return JSON.parse(json, (_, value: unknown) => (typeof value === "string" && /[\\/]/.test(value) ? scrub(value) : value));
}
