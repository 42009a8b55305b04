import path from "node:path";
import type { Checkpoint } from "../../base/cancellation";
import { ancestors, isCppFile, isHeaderFile, isSourceFile, isWithin, nearestFirst } from "../files/paths";
import type { FileStore } from "../files/store";
import { walk } from "../files/tree";
import { outlineOf } from "./outline";

const MOST_FOLDERS = 2000;
const MOST_FILES = 4000;
const MOST_NEIGHBOURS = 200;
const MOST_INCLUDERS = 24;

/** Searches outwards from one file, so that the size of the workspace seldom matters. */
export class Surroundings {
  constructor(
    private readonly store: FileStore,
    private readonly root: string,
    private readonly checkpoint: Checkpoint,
  ) {}

  /** The sources in the file's folder and under its parent. */
  sourcesNear(file: string): string[] {
    const level = this.levels(file).slice(0, 2).at(-1) ?? this.root;
    return this.store.cached(`near ${level} ${file}`, () => this.filesUnder(level, file, isSourceFile).slice(0, MOST_NEIGHBOURS));
  }

  hasSyclNear(file: string): boolean {
    return this.store.cached(`sycl near ${this.root} ${path.dirname(file)}`, () =>
      this.filesUnder(this.levels(file).slice(0, 2).at(-1) ?? this.root, file, isCppFile)
        .slice(0, 2 * MOST_NEIGHBOURS)
        .some((each) => {
          const result = this.store.read(each);
          return result.kind === "file" && outlineOf(result.source).usesSycl;
        }),
    );
  }

  /** The sources that include a file, directly or not, within the smallest folder around it that has any. */
  includersOf(file: string, confirm: (source: string) => boolean): string[] {
    for (const level of this.levels(file).slice(0, isHeaderFile(file) ? undefined : 2)) {
      const found: string[] = [];
      for (const source of this.store.cached(`includers ${level} ${file}`, () => this.includersByName(level, file))) {
        if (found.length < MOST_INCLUDERS && confirm(source)) found.push(source);
      }
      if (found.length > 0) return found;
    }
    return [];
  }

  private levels(file: string): string[] {
    return ancestors(path.dirname(file)).filter((folder) => isWithin(this.root, folder));
  }

  private filesUnder(level: string, near: string, accept: (file: string) => boolean): string[] {
    return nearestFirst(near, walk(this.store, level, MOST_FOLDERS, this.checkpoint).files.filter(accept), (file) => file);
  }

  /** Goes by file names alone, so that no flags are needed. */
  private includersByName(level: string, file: string): string[] {
    const nameOf = (name: string): string => name.slice(Math.max(name.lastIndexOf("/"), name.lastIndexOf("\\")) + 1).toLowerCase();
    const includers = new Map<string, string[]>();
    for (const each of this.filesUnder(level, file, isCppFile).slice(0, MOST_FILES)) {
      this.checkpoint();
      const result = this.store.read(each);
      for (const { name } of result.kind === "file" ? outlineOf(result.source).includes : []) {
        if (!includers.has(nameOf(name))) includers.set(nameOf(name), []);
        includers.get(nameOf(name))?.push(each);
      }
    }
    const identity = this.store.identity(file);
    const reached = new Set([file, identity]);
    for (const each of reached) for (const includer of includers.get(nameOf(each)) ?? []) reached.add(includer);
    return nearestFirst(
      file,
      [...reached].filter((each) => isSourceFile(each) && each !== file && each !== identity),
      (each) => each,
    );
  }
}
