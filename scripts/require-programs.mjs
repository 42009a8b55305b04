// Installs the named programs where they are missing.   node scripts/require-programs.mjs g++
import { script } from "./lib/run.mjs";
import { requirePrograms } from "./lib/system-packages.mjs";

await script(() => requirePrograms(...process.argv.slice(2)));
