// npm run bench [-- FOLDER]   Runs every benchmark of docs/performance.md. FOLDER holds the real designs to time.
import { installDependencies, node, script } from "./lib/run.mjs";

await script(() => {
  installDependencies();
  node(["scripts/build.mjs"]);
  node(["scripts/bench-designs.mjs", ...process.argv.slice(2)]);
  for (const name of ["simulator", "scale", "layout", "editor"]) node([`scripts/bench-${name}.mjs`]);
});
