import { createRequire } from "node:module";
import path from "node:path";
import { compileFunction } from "node:vm";
import { build } from "esbuild";
import { BUNDLES } from "./bundles.mjs";
import { ROOT } from "./run.mjs";

/** The exports of a TypeScript module of the server, for a script to call. */
export async function loadSource(source) {
  const { platform, format, target, plugins, alias } = BUNDLES.analysis;
  const file = path.join(ROOT, source);
  const { outputFiles } = await build({ platform, format, target, plugins, alias, entryPoints: [file], bundle: true, write: false });
  const module = { exports: {} };
  const run = compileFunction(outputFiles[0].text, ["module", "exports", "require", "__filename", "__dirname"], { filename: file });
  run(module, module.exports, createRequire(file), file, path.dirname(file));
  return module.exports;
}
