// Installs code-server, which is VS Code served to a browser, from npm into the user's cache.
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import os from "node:os";
import path from "node:path";
import { findProgram, npm } from "../lib/run.mjs";
import { requirePrograms } from "../lib/system-packages.mjs";

// The last release that runs on Node.js 20.
const VERSION = "4.100.3";

/** Returns the script that starts code-server. */
export function installCodeServer() {
  const cache = process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), ".cache");
  const home = path.join(cache, "pipelens", `code-server-${VERSION}`);
  const server = path.join(home, "node_modules", "code-server");
  const vscode = path.join(server, "lib", "vscode");
  const ready = path.join(home, "ready");

  requirePrograms("rg");
  if (!existsSync(ready)) {
    requirePrograms("g++", "make", "python3");
    console.log(`Installing code-server ${VERSION} into ${home}. This takes a few minutes, once.`);
    rmSync(home, { recursive: true, force: true });
    mkdirSync(home, { recursive: true });
    writeFileSync(path.join(home, "package.json"), JSON.stringify({ private: true }));

    // The install scripts would download binaries from outside the registry, so the native parts are compiled here.
    const env = buildEnvironment();
    const install = ["install", "--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];
    npm([...install, `code-server@${VERSION}`], { cwd: home, env });
    npm(["exec", "--no", "--", "node-pre-gyp", "install", "--build-from-source"], { cwd: path.join(home, "node_modules", "argon2"), env });
    npm(install, { cwd: vscode, env });
    npm(["rebuild", "@vscode/spdlog", "native-watchdog"], { cwd: vscode, env });
    npm(install, { cwd: path.join(vscode, "extensions"), env });
    writeFileSync(ready, "");
  }

  const ripgrep = path.join(vscode, "node_modules", "@vscode", "ripgrep", "bin", "rg");
  if (!existsSync(ripgrep)) {
    mkdirSync(path.dirname(ripgrep), { recursive: true });
    rmSync(ripgrep, { force: true });
    symlinkSync(findProgram("rg"), ripgrep);
  }
  return path.join(server, "out", "node", "entry.js");
}

function buildEnvironment() {
  const env = { ...process.env };
  // Under `npm run`, this would make the installs land in the project.
  delete env.npm_config_local_prefix;
  // Where Node.js came with its headers, node-gyp need not download them.
  const prefix = path.resolve(process.execPath, "../..");
  if (existsSync(path.join(prefix, "include", "node", "node.h"))) env.npm_config_nodedir ??= prefix;
  return env;
}
