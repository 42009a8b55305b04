// npm test: install, lint, check types, build, and run the tests. Arguments go to Vitest.
import { installDependencies, node, npm, script } from "./lib/run.mjs";

await script(() => {
  installDependencies();
  for (const step of ["lint", "typecheck", "build"]) npm(["run", step]);
  node(["node_modules/vitest/vitest.mjs", "run", ...process.argv.slice(2)]);
});
