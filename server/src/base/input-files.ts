// The files that a simulated program may read. `project` finds them, and `execute` reads them.

export type InputEntry = {
  /** Every absolute path that was tried, in order. A change to any of them may change the entry. */
  tried: string[];
  /** Differs whenever the entry or its content does. */
  stamp: string;
} & (
  | { kind: "file"; path: string; bytes: number }
  | { kind: "directory"; path: string }
  | { kind: "absent" }
  /** `reason` follows the file's name, as in "is a device"; `remedy` is a sentence. */
  | { kind: "refused"; reason: string; remedy: string }
);

export interface InputFiles {
  /** The file to give as standard input, for `find`. */
  readonly standardInput?: string;
  /** `path` is as the program spells it. Nothing is opened. */
  find(path: string): InputEntry;
  /** The content of a file that `find` gave, or nothing if it can no longer be read. */
  read(path: string): Uint8Array | undefined;
  /** The names in a directory that `find` gave, sorted. */
  list(path: string): string[];
}

/** A path that a run asked for, as the program spells it, with what was there. */
export interface Probe {
  path: string;
  entry: InputEntry;
}

/** Whether a run that made these probes would read the same again. */
export function stillHold(probes: readonly Probe[], files: InputFiles): boolean {
  return probes.every(({ path, entry }) => files.find(path).stamp === entry.stamp);
}

export const NO_INPUT_FILES: InputFiles = {
  find: () => ({ kind: "absent", tried: [], stamp: "absent" }),
  read: () => undefined,
  list: () => [],
};
