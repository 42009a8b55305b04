// What the server needs to know of the disk by itself, since not every editor reports changes.
import { existsSync, type FSWatcher, readFileSync, statSync, watch } from "node:fs";
import path from "node:path";
import { ancestors, isBuildFile, isCppFile } from "../../project/files/paths";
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
  private sources = new Set<string>();
  private sourceFolders = new Set<string>();
  private timer?: NodeJS.Timeout;

  constructor(private readonly onChanges: (changes: DiskChange[]) => void) {}

  /** `openFiles` are those that are to be watched even if no design reads them. */
  follow(designs: LiveDesign[], openFiles: string[]): void {
    const read = designs.flatMap(({ program, files = [] }) => [...files, program.buildFile ?? program.entry]);
    this.sources = new Set([...openFiles, ...read].filter((file) => path.isAbsolute(file)));
    this.sourceFolders = new Set([...this.sources].map((file) => path.dirname(file)));
    // A project file or a CMakeLists.txt may lie in any folder above the entry.
    const above = designs.flatMap(({ program }) => (path.isAbsolute(program.entry) ? ancestors(path.dirname(program.entry)) : []));
    const folders = new Set([...new Set([...this.sourceFolders, ...above])].slice(0, MOST_FOLDERS));
    for (const [folder, watcher] of this.watchers) {
      if (folders.has(folder)) continue;
      watcher?.close();
      this.watchers.delete(folder);
    }
    for (const folder of folders) if (!this.watchers.has(folder)) this.watchers.set(folder, this.watch(folder));
  }

  /** A deleted folder is reported without its files. */
  notice(changed: string): void {
    const inside = existsSync(changed) ? [] : [...this.sources].filter((file) => file.startsWith(changed + path.sep));
    const matters = this.sources.has(changed) || isBuildFile(changed) || isCppFile(changed);
    for (const file of matters ? [changed] : inside) this.noticed.add(file);
    if (this.noticed.size > 0) this.timer ??= setTimeout(() => this.flush(), SETTLE_MS);
  }

  private watch(folder: string): FSWatcher | undefined {
    try {
      const watcher = watch(folder, { persistent: false }, (_event, name) => {
        if (name && (this.sourceFolders.has(folder) || !isCppFile(name))) this.notice(path.join(folder, name));
      });
      return watcher.on("error", () => watcher.close());
    } catch {
      // The change is still seen, at the next edit.
      return undefined;
    }
  }

  private flush(): void {
    const changes = [...this.noticed].map((file) => ({ path: file, exists: existsSync(file) }));
    this.noticed.clear();
    this.timer = undefined;
    this.onChanges(changes);
  }
}
