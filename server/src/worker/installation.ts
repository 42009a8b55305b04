// What the package ships beside the running bundle.
import { fstatSync, openSync, readFileSync, readSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { version } from "../../../package.json";

export const VERSION: string = version;

export function readBundled(name: string): Buffer {
  return readFileSync(path.join(__dirname, name));
}

/** Reads parts of a file on demand. Node.js closes it when the thread ends. */
export function openBundled(name: string): { length: number; subarray(start: number, end: number): Buffer } {
  const file = openSync(path.join(__dirname, name), "r");
  return {
    length: fstatSync(file).size,
    subarray(start, end) {
      const bytes = Buffer.allocUnsafe(end - start);
      return bytes.subarray(0, readSync(file, bytes, 0, bytes.length, start));
    },
  };
}

/** A page with one rule alone, since an editor opens a file at its first line whatever the link's fragment. */
export function rulePageUri(rule: string): string {
  return pathToFileURL(path.join(__dirname, "rules", `${rule}.md`)).href;
}

/** A rule's entry in the copy of the reference that is installed with PipeLens. */
export function ruleDocumentationUri(rule: string): string {
  return `${pathToFileURL(path.join(__dirname, "..", "docs", "rules.md")).href}#${rule}`;
}
