import { readFile, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { COPIES } from "./bundles.mjs";
import { loadSource } from "./load-source.mjs";

/** Writes the parsed prelude, which the worker loads as it starts. */
export async function writePreludeSnapshot(outdir) {
  const { snapshotPrelude } = await loadSource("server/src/analysis/prelude.ts");
  const [runtime, grammar] = await Promise.all([readFile(COPIES["web-tree-sitter.wasm"]), readFile(COPIES["tree-sitter-cpp.wasm"])]);
  const snapshot = await snapshotPrelude({ runtime, grammar });
  // A server that is running keeps reading the old file.
  await rm(path.join(outdir, "prelude.bin"), { force: true });
  await writeFile(path.join(outdir, "prelude.bin"), snapshot);
}
