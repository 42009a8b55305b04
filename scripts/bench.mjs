// npm run bench [-- FOLDER]   Runs every benchmark of docs/performance.md. FOLDER is a checkout of altera-fpga/hls-samples.
import { existsSync } from "node:fs";
import path from "node:path";
import { installDependencies, node, script } from "./lib/run.mjs";

/** A tutorial, the main files of reference designs, and headers that hold a kernel. */
const EDITED_SAMPLES = [
  "Tutorials/Features/pipes/src/pipes.cpp",
  "ReferenceDesigns/crr/src/main.cpp",
  "ReferenceDesigns/board_test/src/board_test.cpp",
  "ReferenceDesigns/cholesky/src/cholesky_demo.cpp",
  "ReferenceDesigns/matmul/src/matmul_demo.cpp",
  "ReferenceDesigns/merge_sort/src/main.cpp",
  "ReferenceDesigns/mvdr_beamforming/src/mvdr_beamforming.cpp",
  "ReferenceDesigns/merge_sort/src/merge.hpp",
  "ReferenceDesigns/mvdr_beamforming/src/Beamformer.hpp",
];

function editorArguments(folder) {
  const files = folder ? EDITED_SAMPLES.map((file) => path.resolve(folder, file)).filter(existsSync) : [];
  return files.length > 0 ? [...files, "-I", path.resolve(folder, "include")] : [];
}

await script(() => {
  const [folder] = process.argv.slice(2);
  installDependencies();
  node(["scripts/build.mjs"]);
  node(["scripts/bench-designs.mjs", ...process.argv.slice(2)]);
  node(["scripts/bench-repository.mjs", ...process.argv.slice(2)]);
  for (const name of ["simulator", "input", "scale", "layout"]) node([`scripts/bench-${name}.mjs`]);
  node(["scripts/bench-editor.mjs", ...editorArguments(folder)]);
});
