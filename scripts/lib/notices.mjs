// The licences of the packages that end up in dist/.
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { readJson, ROOT } from "./run.mjs";

/** Work that a package carries inside its own files, under the same licence. */
const CARRIED = {
  "@dagrejs/dagre": "Includes @dagrejs/graphlib, copyright (c) Chris Pettitt.",
  "@vscode/tree-sitter-wasm": "PipeLens ships only its build of the tree-sitter-cpp grammar, copyright (c) Max Brunsfeld.",
};

/** `inputs` are the paths of all files that were bundled or copied. */
export function thirdPartyNotices(inputs) {
  const folderOf = (input) => input.replaceAll("\\", "/").match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0];
  const folders = new Set(inputs.flatMap((input) => folderOf(input) ?? []).map((folder) => path.resolve(ROOT, folder)));
  const notices = [...folders].map((folder) => {
    const { name, version, license } = readJson(path.join(folder, "package.json"));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    if (!file) throw new Error(`${name} has no licence file, so it cannot be shipped.`);
    return [`${name} ${version} (${license})`, CARRIED[name], readFileSync(path.join(folder, file), "utf8").trim()]
      .filter(Boolean)
      .join("\n\n");
  });
  return ["PipeLens includes the following software.", ...notices.sort()].join(`\n\n${"-".repeat(80)}\n\n`) + "\n";
}
