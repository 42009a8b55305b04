import { findProgram, run } from "../lib/run.mjs";

/** Makes sure that programs are on the PATH, given the Debian package of each. */
export function requirePrograms(packageByProgram) {
  const missing = Object.entries(packageByProgram)
    .filter(([program]) => !findProgram(program))
    .map(([, debianPackage]) => debianPackage);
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
