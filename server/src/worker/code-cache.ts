// Runs a bundle from V8's bytecode, which the first start saves beside it: compiling on first use would slow the first analysis.
// Bytecode is as trusted as the script, so it is kept nowhere else. A read-only installation does without.
import { isAscii } from "node:buffer";
import { accessSync, constants, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { cachedDataVersionTag, setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { threadId } from "node:worker_threads";

/** Gives undefined if the disk refuses: the cache is only a help. */
function tolerantly<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

/** V8 itself only checks the length of the source. */
function cachePathOf(bundle: string): string {
  const stamp = [cachedDataVersionTag(), Math.floor(statSync(bundle).mtimeMs)].map((part) => part.toString(36)).join("-");
  return `${bundle}.${stamp}.cache`;
}

function compileEveryFunction(source: string, filename: string): Script {
  setFlagsFromString("--no-lazy");
  try {
    return new Script(source, { filename });
  } finally {
    setFlagsFromString("--lazy");
  }
}

/** Several processes and threads may start at once, and none must read half a file. */
function save(file: string, bytes: Uint8Array): void {
  const draft = `${file}.${process.pid}-${threadId}.cache`;
  try {
    writeFileSync(draft, bytes);
    renameSync(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Node.js keeps a long Latin-1 string outside the heap, and decodes it with a plain copy. */
function wrappedSourceOf(bundle: string): string {
  const bytes = Buffer.concat([
    Buffer.from("(function (module, exports, require, __filename, __dirname) {"),
    readFileSync(bundle),
    Buffer.from("\n})"),
  ]);
  return bytes.toString(isAscii(bytes) ? "latin1" : "utf8");
}

function compile(bundle: string): Script {
  const cache = cachePathOf(bundle);
  const source = wrappedSourceOf(bundle);
  const cachedData = tolerantly(() => readFileSync(cache));
  const cached = cachedData && new Script(source, { filename: bundle, cachedData });
  if (cached && !cached.cachedDataRejected) return cached;
  if (!tolerantly(() => (accessSync(path.dirname(bundle), constants.W_OK), true)))
    return cached ?? new Script(source, { filename: bundle });
  const script = compileEveryFunction(source, bundle);
  tolerantly(() => save(cache, script.createCachedData()));
  return script;
}

export function runBundle(bundle: string): void {
  const module = { exports: {} };
  compile(bundle).runInThisContext()(module, module.exports, require, bundle, path.dirname(bundle));
}
