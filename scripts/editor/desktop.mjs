// Desktop VS Code: the installed one, or one that @vscode/test-electron downloads into .vscode-test.
import path from "node:path";
import { downloadAndUnzipVSCode, resolveCliPathFromVSCodeExecutablePath } from "@vscode/test-electron";
import { _electron } from "playwright-core";
import { findVsCodeCommand, findVsCodeExecutable, hasDisplay } from "../lib/desktop-vscode.mjs";
import { ROOT, run } from "../lib/run.mjs";

export async function launchDesktop({ extensions, profile, workspace, window, onClose }) {
  if (!hasDisplay()) throw new Error("There is no display.");
  const installed = findVsCodeExecutable();
  const executablePath = installed ?? (await downloadAndUnzipVSCode({ cachePath: path.join(ROOT, ".vscode-test") }));
  const command = installed ? findVsCodeCommand() : resolveCliPathFromVSCodeExecutablePath(executablePath);
  // Started from VS Code's own terminal, these would make it run as Node.js or hand over to that window.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(VSCODE_|ELECTRON_)/.test(name)));
  const args = [...profile.args, "--no-sandbox"];
  for (const vsix of extensions) run(command, [...args, "--install-extension", vsix], { env });

  const quiet = ["--disable-updates", "--disable-telemetry", "--skip-welcome", "--skip-release-notes"];
  const app = await _electron.launch({ executablePath, args: [...args, ...quiet, workspace], env });
  onClose(() => app.close());
  const page = await app.firstWindow();
  await page.setViewportSize(window);
  return page;
}
