import path from "node:path";
import type { Problem } from "../base/problem";
import type { SourceText } from "../preprocess/unit";
import type { FileStore } from "./files/store";

/** A fault in a build file or the project file. The message names the file and line, since it may be shown far from them. */
export function problemAt(source: SourceText, start: number, end: number, fault: string, hidesDesign = false): Problem {
  const line = source.text.slice(0, start).split(/\r\n?|\n/).length;
  const message = `${path.basename(source.path)}, line ${line}: ${fault}`;
  return { kind: "project", message, span: { file: source.path, start, end: Math.min(end, source.text.length) }, hidesDesign };
}

/** Reads a build file or the project file, or adds to `problems` why it cannot be read. */
export function readOrReport(store: FileStore, file: string, problems: Problem[]): SourceText | undefined {
  const result = store.read(file);
  if (result.kind === "refused") {
    const message = `${path.basename(file)} was skipped. ${result.reason}`;
    problems.push({ kind: "project", message, span: { file, start: 0, end: 0 }, hidesDesign: false });
  }
  return result.kind === "file" ? result.source : undefined;
}
