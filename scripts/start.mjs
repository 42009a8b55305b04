// npm start: package the extension, install it into VS Code, and open an example. Without VS Code, print the example's analysis.
import path from "node:path";
import { findVsCodeCommand, hasDisplay } from "./lib/desktop-vscode.mjs";
import { node, ROOT, run, script } from "./lib/run.mjs";
import { packageExtension } from "./lib/vsix.mjs";

const EXAMPLE = path.join("test-fixtures", "stall", "stall.cpp");

function openInVsCode(vsix) {
  const code = findVsCodeCommand();
  // In the terminal of a remote session, `code` reaches the window on the user's own machine.
  if (!code || !(hasDisplay() || process.env.VSCODE_IPC_HOOK_CLI)) return false;
  try {
    run(code, ["--install-extension", vsix, "--force"]);
    run(code, ["--new-window", path.join(ROOT, "test-fixtures"), path.join(ROOT, EXAMPLE)]);
    return true;
  } catch (error) {
    console.error(error.message);
    return false;
  }
}

await script(() => {
  const vsix = packageExtension();
  if (openInVsCode(vsix)) return;
  console.log(`\nThere is no VS Code to open here. To install PipeLens in one:\n  code --install-extension ${path.basename(vsix)}\n`);
  console.log(`$ pipelens check ${EXAMPLE}`);
  node(["dist/pipelens.js", "check", EXAMPLE]);
});
