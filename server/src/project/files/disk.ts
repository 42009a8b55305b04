import fs from "node:fs";
import { LIMITS, limitReached } from "../../base/limits";
import { decode } from "./decode";

/** `special` is a device, FIFO or socket, which could block or never end if it were read. */
export type FileKind = "file" | "directory" | "special" | "missing";

export interface Status {
  kind: FileKind;
  /** Changes when the file does, unless that is within one tick of the file system's clock. */
  stamp: string;
  modified: number;
  bytes: number;
}

export interface DirectoryEntry {
  name: string;
  kind: FileKind | "link";
}

export const TOO_LARGE = `${limitReached("fileBytes")}: the file has more bytes than that.`;
export const NOT_REGULAR = "It is not a regular file.";

const MISSING: Status = { kind: "missing", stamp: "", modified: 0, bytes: 0 };

export function statusOf(file: string): Status {
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    if (!stats) return MISSING;
    const kind = stats.isFile() ? "file" : stats.isDirectory() ? "directory" : "special";
    return { kind, stamp: `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`, modified: stats.ctimeMs, bytes: stats.size };
  } catch {
    return MISSING;
  }
}

export function realPathOf(file: string): string | undefined {
  try {
    return fs.realpathSync.native(file);
  } catch {
    return undefined;
  }
}

export function readText(file: string): { text: string } | { reason: string } {
  let descriptor: number | undefined;
  try {
    // The file may have become a FIFO since it was looked at, and opening one would wait for a writer.
    descriptor = fs.openSync(file, fs.constants.O_RDONLY | (fs.constants.O_NONBLOCK ?? 0));
    const stats = fs.fstatSync(descriptor);
    if (!stats.isFile()) return { reason: NOT_REGULAR };
    if (stats.size > LIMITS.fileBytes) return { reason: TOO_LARGE };
    // Files of the kernel claim to be empty, and some of them never end.
    const text = stats.size === 0 ? "" : decode(fs.readFileSync(descriptor));
    return text === undefined ? { reason: "It is a binary file, not text." } : { text };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return { reason: `It cannot be read (${code === "EACCES" || code === "EPERM" ? "permission denied" : code}).` };
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

export function readDirectory(directory: string): DirectoryEntry[] {
  try {
    return fs
      .readdirSync(directory, { withFileTypes: true })
      .map((entry): DirectoryEntry => ({
        name: entry.name,
        kind: entry.isFile() ? "file" : entry.isDirectory() ? "directory" : entry.isSymbolicLink() ? "link" : "special",
      }))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return [];
  }
}
