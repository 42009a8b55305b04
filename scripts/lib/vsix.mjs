import { statSync } from "node:fs";
import path from "node:path";
import { node, readJson, ROOT } from "./run.mjs";

const LARGEST_BYTES = 3_000_000;

/** Installs, builds and packages the extension, and returns the path of its .vsix. */
export function packageExtension() {
  node(["scripts/prepare.mjs"]);
  const { name, version } = readJson(path.join(ROOT, "package.json"));
  const vsix = path.join(ROOT, `${name}-${version}.vsix`);
  const options = ["--no-dependencies", "--allow-missing-repository", "--no-rewrite-relative-links"];
  node(["node_modules/@vscode/vsce/vsce", "package", ...options, "--out", vsix]);
  const { size } = statSync(vsix);
  if (size > LARGEST_BYTES) throw new Error(`${vsix} has ${size} bytes; it must stay under ${LARGEST_BYTES}. Check .vscodeignore.`);
  return vsix;
}
