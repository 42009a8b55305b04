// npm runs this before it packs the project, and when it installs it from a git URL.
import { installDependencies, node, script } from "./lib/run.mjs";

await script(() => {
  installDependencies();
  node(["scripts/build.mjs"]);
});
