// npm run test:editor [-- [--beside OTHER.vsix] [--settings FILE] WORDS]
// Runs the scenarios, or those with WORDS in their name, on the packaged extension in a real VS Code.
// FILE holds further User settings as JSON, such as those that the other extension needs.
import { rmSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { readJson, ROOT, script } from "./lib/run.mjs";
import { packageExtension } from "./lib/vsix.mjs";

const SCREENSHOTS = path.join(ROOT, ".vscode-test", "screenshots");

await script(async () => {
  const { values, positionals } = parseArgs({
    options: { beside: { type: "string", multiple: true, default: [] }, settings: { type: "string" } },
    allowPositionals: true,
  });
  const settings = values.settings ? readJson(values.settings) : {};
  const vsix = packageExtension();
  // These need the dependencies that packaging has just installed.
  const { withEditor } = await import("./editor/session.mjs");
  const { SCENARIOS } = await import("../client/test/editor/scenarios.mjs");

  const words = positionals.join(" ");
  const chosen = Object.entries(SCENARIOS).filter(([name]) => name.includes(words));
  if (chosen.length === 0) throw new Error(`No scenario has "${words}" in its name.`);
  rmSync(SCREENSHOTS, { recursive: true, force: true });

  let failures = 0;
  const extensions = [vsix, ...values.beside.map((other) => path.resolve(other))];
  await withEditor({ extensions, settings }, async (workbench) => {
    for (const [name, scenario] of chosen) {
      try {
        await scenario(workbench);
        console.log(`ok    ${name}`);
      } catch (error) {
        failures++;
        console.log(`FAIL  ${name}\n${error.stack}`);
      }
      await workbench.page.screenshot({ animations: "disabled", path: path.join(SCREENSHOTS, `${name.replace(/\W+/g, "-")}.png`) });
      await workbench.closeAll();
    }
  });
  console.log(
    `\n${chosen.length - failures} of ${chosen.length} scenarios passed. Screenshots are in ${path.relative(ROOT, SCREENSHOTS)}.`,
  );
  if (failures > 0) process.exitCode = 1;
});
