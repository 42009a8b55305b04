// A real VS Code with packaged extensions, a profile of its own and an empty workspace.
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { launchCodeServer } from "./code-server.mjs";
import { launchDesktop } from "./desktop.mjs";
import { Workbench } from "./workbench.mjs";

const LAUNCHERS = { desktop: launchDesktop, "code-server": launchCodeServer };

/** Nothing may pop up, and what is typed must arrive as it is. */
const SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.tips.enabled": false,
  "workbench.editor.enablePreview": false,
  "workbench.welcomePage.walkthroughs.openOnInstall": false,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "security.workspace.trust.enabled": false,
  "extensions.ignoreRecommendations": true,
  "extensions.autoCheckUpdates": false,
  "telemetry.telemetryLevel": "off",
  "git.enabled": false,
  "chat.disableAIFeatures": true,
  "breadcrumbs.enabled": false,
  "files.autoSave": "off",
  "files.hotExit": "off",
  "files.simpleDialog.enable": true,
  "window.dialogStyle": "custom",
  "editor.quickSuggestions": { other: "off" },
  "editor.suggestOnTriggerCharacters": false,
  "editor.autoClosingBrackets": "never",
  "editor.minimap.enabled": false,
  "editor.stickyScroll.enabled": false,
};

/** Runs `use` with a Workbench, and ends the editor afterwards. PIPELENS_EDITOR may name the one kind of editor to try. */
export async function withEditor({ extensions, window = { width: 1600, height: 1000 }, settings = {} }, use) {
  const root = realpathSync(mkdtempSync(path.join(os.tmpdir(), "pipelens-")));
  const closers = [];
  const close = async () => {
    for (const closer of closers.splice(0).reverse()) await Promise.resolve().then(closer).catch(console.error);
  };
  const interrupted = () => close().then(() => process.exit(130));
  process.once("SIGINT", interrupted).once("SIGTERM", interrupted);
  closers.push(() => rmSync(root, { recursive: true, force: true, maxRetries: 5 }));

  try {
    const workspace = path.join(root, "designs");
    mkdirSync(workspace);
    const page = await launchAny((kind) => ({
      extensions,
      workspace,
      window,
      profile: makeProfile(path.join(root, kind), { ...SETTINGS, ...settings }),
      onClose: (closer) => closers.push(closer),
    }));
    const workbench = new Workbench(page, workspace);
    await workbench.ready();
    return await use(workbench);
  } finally {
    await close();
  }
}

async function launchAny(optionsFor) {
  const kinds = process.env.PIPELENS_EDITOR ? [process.env.PIPELENS_EDITOR] : Object.keys(LAUNCHERS);
  for (const kind of kinds) {
    if (!Object.hasOwn(LAUNCHERS, kind)) throw new Error(`PIPELENS_EDITOR is "${kind}", but must be desktop or code-server.`);
    try {
      const page = await LAUNCHERS[kind](optionsFor(kind));
      console.log(`Editor: ${kind}`);
      return page;
    } catch (error) {
      console.log(`Cannot use ${kind}: ${error.message}`);
    }
  }
  throw new Error("No VS Code could be started.");
}

function makeProfile(root, settings) {
  const data = path.join(root, "data");
  mkdirSync(path.join(data, "User"), { recursive: true });
  writeFileSync(path.join(data, "User", "settings.json"), JSON.stringify(settings));
  return { root, args: ["--user-data-dir", data, "--extensions-dir", path.join(root, "extensions")] };
}
