// Finds the VS Code that is installed on this machine.
import { existsSync, realpathSync } from "node:fs";
import path from "node:path";
import { findProgram, isExecutable } from "./run.mjs";

const MAC_COMMAND = "/Applications/Visual Studio Code.app/Contents/Resources/app/bin/code";

export function hasDisplay() {
  return process.platform !== "linux" || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

/** The `code` command. */
export function findVsCodeCommand() {
  return findProgram("code", "code-insiders", "codium") ?? (existsSync(MAC_COMMAND) ? MAC_COMMAND : undefined);
}

/** The Electron program behind the `code` command. A remote session's `code` has none. */
export function findVsCodeExecutable() {
  const command = findVsCodeCommand();
  if (!command) return undefined;
  const app = path.resolve(realpathSync(command), "../..");
  const candidates = ["code", "code-insiders", "codium", "Code.exe", "../../MacOS/Code", "../../MacOS/Electron"];
  return candidates.map((candidate) => path.join(app, candidate)).find(isExecutable);
}
