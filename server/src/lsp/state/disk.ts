// What the server needs to know of the disk by itself, since not every editor reports changes.
import { existsSync, type FSWatcher, readFileSync, statSync, watch } from "node:fs";
import path from "node:path";
import { ancestors, isBuildFile, isCppFile, isWithin } from "../../project/files/paths";
import type { DiskChange, LiveDesign } from "./live-state";

/** A save can be a rename and a write, and a checkout changes many files. */
const SETTLE_MS = 50;
const MOST_FOLDERS = 256;

export function differsFromDisk(file: string, text: string): boolean {
  try {
    const status = statSync(file);
    return !status.isFile() || status.size !== Buffer.byteLength(text) || readFileSync(file, "utf8") !== text;
  } catch {
    return true;
  }
}

/** Watches the folders that designs read from, and merges what it sees with what the editor reports. */
export class DiskWatcher {
  private readonly watchers = new Map<string, FSWatcher | undefined>();
  private readonly noticed = new Set<string>();
  /** Folders that were deleted or made. A watcher follows the folder that it started on, and not its path. */
  private readonly replaced = new Set<string>();
  /** With the files that it read earlier: one that has gone may come back. */
  private readonly everRead = new WeakMap<LiveDesign, Set<string>>();
  private sources = new Set<string>();
  private sourceFolders = new Set<string>();
  private timer?: NodeJS.Timeout;

  constructor(private readonly onChanges: (changes: DiskChange[]) => void) {}

  /** `openFiles` are those that are to be watched even if no design reads them. */
  follow(designs: LiveDesign[], openFiles: string[]): void {
    const read = designs.flatMap((design) => {
      const { program, files = [] } = design;
      const all = new Set([...files, program.buildFile ?? program.entry, ...(this.everRead.get(design) ?? [])]);
      this.everRead.set(design, all);
      return [...all];
    });
    this.sources = new Set([...openFiles, ...read].filter((file) => path.isAbsolute(file)));
    this.sourceFolders = new Set([...this.sources].map((file) => path.dirname(file)));
    // A project file or a CMakeLists.txt may lie in any folder above, and only there is a folder seen to come back.
    const above = [...this.sourceFolders].flatMap(ancestors);
    const folders = new Set([...new Set([...this.sourceFolders, ...above])].slice(0, MOST_FOLDERS));
    for (const [folder, watcher] of this.watchers) {
      if (folders.has(folder)) continue;
      watcher?.close();
      this.watchers.delete(folder);
    }
    for (const folder of folders) if (!this.watchers.has(folder)) this.watchers.set(folder, this.watch(folder));
  }

  /** A folder that is deleted or made is reported without its files. */
  notice(changed: string): void {
    if (this.watchers.has(changed)) this.replaced.add(changed);
    else if (this.sources.has(changed) || isBuildFile(changed) || isCppFile(changed)) this.noticed.add(changed);
    else return;
    this.timer ??= setTimeout(() => this.flush(), SETTLE_MS);
  }

  private watch(folder: string): FSWatcher | undefined {
    try {
      const watcher = watch(folder, { persistent: false }, (event, name) => {
        if (!name) return;
        const changed = path.join(folder, name);
        // Windows reports a change of a folder for each file that is written in it.
        const matters = this.watchers.has(changed) ? event === "rename" : this.sourceFolders.has(folder) || !isCppFile(name);
        if (matters) this.notice(changed);
      });
      return watcher.on("error", () => watcher.close());
    } catch {
      // It is tried again when the folder is made. Otherwise a change is still seen, at the next edit.
      return undefined;
    }
  }

  private flush(): void {
    const isReplaced = (file: string): boolean => [...this.replaced].some((folder) => isWithin(folder, file));
    // Outer folders first: one that is made after its parent is watched is then reported, and one made before is found.
    for (const folder of [...this.watchers.keys()].filter(isReplaced).sort()) {
      this.watchers.get(folder)?.close();
      this.watchers.set(folder, this.watch(folder));
    }
    const changed = new Set([...this.noticed, ...[...this.sources].filter(isReplaced)]);
    this.noticed.clear();
    this.replaced.clear();
    this.timer = undefined;
    this.onChanges([...changed].map((file) => ({ path: file, exists: existsSync(file) })));
  }
}
