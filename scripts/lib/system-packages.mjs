import { findProgram, run } from "./run.mjs";

/** Where a program's Debian package has another name. */
const PACKAGES = { rg: "ripgrep" };

/** Makes sure that programs are on the PATH, by installing their Debian packages as root or through sudo. */
export function requirePrograms(...programs) {
  const missing = programs.filter((program) => !findProgram(program)).map((program) => PACKAGES[program] ?? program);
  if (missing.length === 0) return;

  const root = process.getuid?.() === 0;
  if (!findProgram("apt-get") || !(root || findProgram("sudo"))) throw new Error(`Install these first: ${missing.join(", ")}.`);
  console.log(`Installing ${missing.join(", ")} with apt-get.`);
  const aptGet = (...args) => {
    const words = [...(root ? [] : ["sudo"]), "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq", ...args];
    run(words[0], words.slice(1));
  };
  aptGet("update");
  aptGet("install", "--yes", "--no-install-recommends", ...missing);
}
