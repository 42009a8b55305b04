// Reads earlier reports, and writes output so that nothing of the user's is lost.
import { accessSync, chmodSync, constants, readFileSync, renameSync, rmSync, type Stats, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { decode } from "../project/files/decode";
import { realPathOf } from "../project/files/disk";
import { isBuildFile, isCppFile } from "../project/files/paths";
import { RefusedInput } from "../project/model";
import { printable } from "../render/format";
import { faultOfReport } from "../report/compare/validation";
import type { Report } from "../report/report";

/** What a build reads besides the files that `isBuildFile` knows. */
const BUILD_INPUT = /^Makefile\.|\.(?:in|c|cl)$/;

function causeOf(error: unknown): string {
  return (error as Error).message.replace(/^\w+: |, \w+(?: '.*)?$/g, "");
}

function statsOf(file: string): Stats | undefined {
  try {
    return statSync(file);
  } catch {
    return undefined;
  }
}

export function readReport(file: string): Report {
  const refusal = (cause: string): RefusedInput =>
    new RefusedInput(`${file} is not a PipeLens report: ${cause}. "pipelens check --format json -o FILE" writes one.`);
  // A shell's `<(git show main:report.json)` is a FIFO, but a device may never end.
  if (statsOf(file)?.isCharacterDevice()) throw refusal("it is a device");
  let text: string | undefined;
  try {
    text = decode(readFileSync(file));
  } catch (error) {
    throw new RefusedInput(`Cannot read the report ${file}: ${causeOf(error)}.`);
  }
  if (!text?.trim()) throw refusal(text === undefined ? "it is a binary file" : "it is empty");
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const detail = printable((error as Error).message).replace(/ is not valid JSON$/, "");
    throw refusal(/^<{7} /m.test(text) ? "it holds the marks of a merge conflict" : `it is not valid JSON (${detail})`);
  }
  const fault = faultOfReport(value);
  if (fault) throw refusal(fault);
  return value as Report;
}

export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map(statsOf);
  if (!first || !second || first.ino === 0) return path.resolve(a) === path.resolve(b);
  return first.ino === second.ino && first.dev === second.dev;
}

/** Refuses an output that cannot be written, or would replace an input. Sources count even if this run did not read them. */
export function guardOutput(output: string | undefined, inputs: Iterable<string | undefined>): void {
  if (output === undefined) return;
  const stats = statsOf(output);
  if (stats?.isDirectory()) throw new RefusedInput(`Cannot write ${output}: it is a folder.`);
  if (!stats && !statsOf(path.dirname(output))?.isDirectory()) throw new RefusedInput(`Cannot write ${output}: its folder does not exist.`);
  if (!stats?.isFile()) return;
  const names = [output, realPathOf(output) ?? output];
  const isInput = [...inputs].some((input) => input !== undefined && isSameFile(input, output));
  if (isInput || names.some((name) => isCppFile(name) || isBuildFile(name) || BUILD_INPUT.test(path.basename(name))))
    throw new RefusedInput(`-o would overwrite ${output}, which is ${isInput ? "an input" : "a source or build file"}. Name another file.`);
}

/** The earlier content stays whole until the new one is. */
function replace(file: string, text: string): void {
  const stats = statsOf(file);
  if (stats && !stats.isFile()) return writeFileSync(file, text);
  const target = realPathOf(file) ?? file;
  if (stats) accessSync(target, constants.W_OK);
  const draft = path.join(path.dirname(target), `.pipelens-${process.pid}.tmp`);
  try {
    writeFileSync(draft, text, { flag: "wx" });
    if (stats) chmodSync(draft, stats.mode);
    renameSync(draft, target);
  } catch (error) {
    rmSync(draft, { force: true });
    // The file may be writable where its folder is not, or be mounted on its own.
    if (!stats || !/^(?:EACCES|EPERM|EROFS|EBUSY)$/.test((error as NodeJS.ErrnoException).code ?? "")) throw error;
    writeFileSync(target, text);
  }
}

export function write(text: string, file?: string): void {
  if (file === undefined || file === "/dev/stdout") return void process.stdout.write(text);
  try {
    replace(file, text);
  } catch (error) {
    throw new RefusedInput(`Cannot write ${file}: ${causeOf(error)}.`);
  }
}
