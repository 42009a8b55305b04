// Runs other programs from the project's scripts. Uses only Node.js, because it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { accessSync, constants, existsSync, readFileSync, statSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const WINDOWS = process.platform === "win32";

/** Runs a program with the terminal attached, and throws unless it exits with one of `accept`. */
export function run(command, args, { accept = [0], ...options } = {}) {
  // Windows starts npm.cmd and code.cmd only through a shell.
  const shell = WINDOWS && !command.endsWith(".exe");
  const quote = (word) => (shell ? `"${word}"` : word);
  const result = spawnSync(quote(command), args.map(quote), { cwd: ROOT, stdio: "inherit", shell, ...options });
  if (result.error) throw new Error(`Cannot run ${command}: ${result.error.message}`);
  if (!accept.includes(result.status)) {
    throw new Error(`${[command, ...args].join(" ")} failed (${result.signal ?? `exit status ${result.status}`}).`);
  }
}

export function node(args, options) {
  run(process.execPath, args, options);
}

export function npm(args, options) {
  run(findProgram("npm") ?? "npm", args, options);
}

/** The first of the named programs that is on the PATH. */
export function findProgram(...names) {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter(Boolean);
  const files = names.flatMap((name) => (WINDOWS ? [`${name}.cmd`, `${name}.exe`] : [name]));
  return files.flatMap((file) => folders.map((folder) => path.join(folder, file))).find(isExecutable);
}

export function isExecutable(file) {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

export function readJson(file) {
  return JSON.parse(readFileSync(file, "utf8"));
}

/** Installs the dependencies, unless each is already there at its locked version. */
export function installDependencies() {
  const locked = readJson(path.join(ROOT, "package-lock.json")).packages;
  const installed = Object.keys(locked[""].devDependencies).every((name) => {
    const manifest = path.join(ROOT, "node_modules", name, "package.json");
    return existsSync(manifest) && readJson(manifest).version === locked[`node_modules/${name}`].version;
  });
  // `npm install --global` and `npm pack --dry-run` pass their options on to the scripts that they run.
  if (!installed) npm(["ci", "--global=false", "--dry-run=false", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund"]);
}

/** Runs a script's body; a failure ends with its message, not a stack trace. */
export async function script(body) {
  try {
    await body();
  } catch (error) {
    console.error(`\n${error.message}`);
    process.exitCode = 1;
  }
}
