import path from "node:path";
import type { Checkpoint } from "../../base/cancellation";
import type { FileStore } from "./store";
import { ancestors } from "./paths";

const SKIPPED_FOLDER = /^\.|^(?:node_modules|CMakeFiles|_deps|__pycache__)$|\.prj$/;

export interface Tree {
  /** Shallow ones first. A file that several paths lead to may be listed more than once. */
  files: string[];
  complete: boolean;
}

/** The files under a folder, without hidden folders, build trees and the vendor's report folders. */
export function walk(store: FileStore, root: string, folderLimit: number, checkpoint: Checkpoint): Tree {
  return store.cached(`walk ${folderLimit} ${root}`, () => {
    const files: string[] = [];
    const seen = new Set<string>();
    const folders = [{ folder: root, identity: store.identity(root) }];
    const links: string[] = [];
    // Links come last, so that a file is known by its own path where it has one in the tree.
    for (let next = 0; next < folders.length || links.length > 0; next++) {
      if (next === folders.length) folders.push(...links.splice(0, 1).map((folder) => ({ folder, identity: store.identity(folder) })));
      const { folder, identity } = folders[next];
      if (seen.has(identity)) continue;
      if (seen.size >= folderLimit) return { files, complete: false };
      seen.add(identity);
      checkpoint();
      const entries = store.list(folder);
      const has = (name: string): boolean => entries.some((entry) => entry.name === name);
      if (folder !== root && has("CMakeCache.txt") && !has("CMakeLists.txt")) continue;
      for (const entry of entries) {
        const child = path.join(folder, entry.name);
        const kind = entry.kind === "link" ? store.kind(child) : entry.kind;
        if (kind === "file" && !entry.name.startsWith(".")) files.push(child);
        if (kind !== "directory" || SKIPPED_FOLDER.test(entry.name)) continue;
        if (entry.kind !== "link") folders.push({ folder: child, identity: path.join(identity, entry.name) });
        else if (!ancestors(identity).includes(store.identity(child))) links.push(child);
      }
    }
    return { files, complete: true };
  });
}

/** The folder and those above it, as far as the top of its repository. */
export function projectAncestors(store: FileStore, folder: string): string[] {
  const all = ancestors(folder);
  const top = all.findIndex((ancestor) => store.kind(path.join(ancestor, ".git")) === "directory");
  return top < 0 ? all : all.slice(0, top + 1);
}

/** Finds a path that was written on a system where letter case does not matter. */
export function findIgnoringCase(store: FileStore, file: string): string | undefined {
  if (store.kind(file) !== "missing") return file;
  const parent = path.dirname(file) === file || file.length > 4096 ? undefined : findIgnoringCase(store, path.dirname(file));
  if (parent === undefined) return undefined;
  const name = path.basename(file);
  if (store.kind(path.join(parent, name)) !== "missing") return path.join(parent, name);
  const folded = name.normalize().toLowerCase();
  const entry = store.list(parent).find((candidate) => candidate.name.normalize().toLowerCase() === folded);
  return entry && path.join(parent, entry.name);
}
