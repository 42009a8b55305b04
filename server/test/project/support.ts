import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";
import { PREDEFINED_MACROS } from "../../src/library/macros";
import { Preprocessor } from "../../src/preprocess/preprocessor";
import { Workspace } from "../../src/project/workspace";

export const SYCL = "#include <sycl/sycl.hpp>\n";
export const MAIN = `${SYCL}int main() {}\n`;

/** Writes files into a new folder, with `@ROOT@` standing for it, and opens a workspace there. */
export function openProject(files, options = {}) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "pipelens project ")));
  onTestFinished(() => fs.rmSync(root, { recursive: true, force: true }));
  const at = (name) => path.join(root, name);
  const relative = (file) => path.relative(root, file).replaceAll(path.sep, "/");
  const write = (name, content) => {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), typeof content === "string" ? content.replaceAll("@ROOT@", root.replaceAll(path.sep, "/")) : content);
  };
  fs.mkdirSync(at(".git"));
  for (const [name, content] of Object.entries(files)) write(name, content);
  const workspace = new Workspace({ roots: [root], ...options });
  const preprocessor = new Preprocessor(PREDEFINED_MACROS);
  const describe = (program) => ({
    ...program,
    files: program.units.map((unit) => relative(unit.path)),
    defines: program.units[0].defines,
    includes: program.units[0].includeDirectories.map(relative),
    messages: program.problems.map((problem) => problem.message),
    preprocess() {
      const unit = preprocessor.run(program.units[0], workspace);
      return {
        ...unit,
        text: unit.runs
          .flat()
          .map((token) => token.text)
          .join(" "),
      };
    },
  });
  return {
    root,
    at,
    write,
    workspace,
    check: (paths = ["."], given = {}) => workspace.programsForPaths(paths.map(at), given).map(describe),
    open: (name, given = {}) => workspace.programsForFile(at(name), given).map(describe),
  };
}

export const filesOf = (programs) => programs.map((program) => program.files);
