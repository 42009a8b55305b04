// npm run test:vendor: installs the vendor's front end and FPGA emulator from conda-forge (2 GB, x86-64 Linux), and holds PipeLens
// against them. It asks about the programs that have no verdict in test-fixtures/vendor, or with --all about every one, and saves the answers.
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import { findProgram, installDependencies, node, run, script } from "./lib/run.mjs";

/** The last compiler on conda-forge that knows FPGAs, and the last runtime there with the emulator. */
const PACKAGES = { compiler: "dpcpp_impl_linux-64=2024.2.1", emulator: "intel-opencl-rt=2023.2.0" };

function install(home) {
  if (existsSync(path.join(home, "ready"))) return;
  const manager = findProgram("micromamba", "mamba", "conda");
  if (!manager) throw new Error("Install micromamba first: it fetches the vendor's tools from conda-forge.");
  for (const [name, spec] of Object.entries(PACKAGES))
    run(manager, ["create", "--yes", "--quiet", "--prefix", path.join(home, name), "--channel", "conda-forge", spec]);
  mkdirSync(path.join(home, "icd"), { recursive: true });
  writeFileSync(path.join(home, "icd", "emulator.icd"), `${home}/emulator/lib/intel-ocl-cpu/libintelocl_emu.so\n`);
  writeFileSync(path.join(home, "ready"), "");
}

await script(() => {
  if (process.platform !== "linux" || process.arch !== "x64") throw new Error("The vendor's tools run only on x86-64 Linux.");
  const home = process.env.VENDOR_HOME ?? path.join(process.env.XDG_CACHE_HOME ?? path.join(homedir(), ".cache"), "pipelens-vendor");
  installDependencies();
  install(home);
  const filters = process.argv.slice(2).filter((word) => word !== "--all");
  const env = { ...process.env, PIPELENS_VENDOR_HOME: home, ...(process.argv.includes("--all") && { PIPELENS_VENDOR_ALL: "1" }) };
  node(["node_modules/vitest/vitest.mjs", "run", "--maxWorkers=1", ...(filters.length > 0 ? filters : ["server/test/vendor"])], { env });
});
