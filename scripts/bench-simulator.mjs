// Compares the simulator's cycles and speed with Verilator's and SystemC's, whose builds are not timed.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";
import { cost, inScratchFolder, measure, measureCheck, need, printHeader, printRow } from "./lib/measure.mjs";
import { ROOT, script } from "./lib/run.mjs";

const SOURCES = path.join(ROOT, "scripts/bench-simulator");
const NETWORKS = ["chain", "fork-join", "feedback", "deep-credits"];
/** It checks the timing of deep pipelines, for which RTL is the one peer. */
const ONLY_IN_VERILOG = "deep-credits";
const WORDS = Number(process.env.WORDS ?? 50_000_000);

function build(folder) {
  const inSources = { cwd: SOURCES, stdio: "pipe" };
  for (const name of NETWORKS) {
    const options = ["--cc", "--exe", "--build", "-O3", "-Wno-fatal", "-MAKEFLAGS", "OPT_FAST=-O3", "--prefix", "Vnetwork"];
    const top = ["--top-module", name.replace("-", "_"), `${name}.v`, path.join(SOURCES, "verilator-main.cpp")];
    execFileSync("verilator", [...options, "--Mdir", path.join(folder, name), ...top], inSources);
  }
  execFileSync("g++", ["-std=c++17", "-O3", "systemc-main.cpp", "-lsystemc", "-o", path.join(folder, "systemc")], inSources);
}

function simulate(name, words, runs) {
  const result = measureCheck([path.join(SOURCES, `${name}.cpp`), `-DWORDS=${words}`, "--max-cycles", "10000000000", "--no-advice"], runs);
  const { outcome, cycles } = result.report.designs[0].simulation;
  if (outcome !== "completed") throw new Error(`${name} gave the outcome ${outcome}.`);
  return { ...result, cycles };
}

await script(() => {
  need("verilator", "verilator libsystemc-dev");
  if (!existsSync("/usr/include/systemc")) throw new Error("This benchmark needs SystemC. On Debian: sudo apt-get install libsystemc-dev");
  inScratchFolder((folder) => {
    build(folder);
    printHeader("Network", "Cycles", "PipeLens", "Verilator", "Cycles apart", "Speed-up", "SystemC", "Cycles apart", "Speed-up");
    for (const name of NETWORKS) {
      const ours = simulate(name, WORDS, 3);
      const peers = [
        measure(path.join(folder, name, "Vnetwork"), [String(WORDS)]),
        ...(name === ONLY_IN_VERILOG ? [] : [measure(path.join(folder, "systemc"), [name, String(WORDS)], 1)]),
      ];
      printRow(
        name,
        ours.cycles,
        cost(ours),
        ...peers.flatMap(({ seconds, stdout }) => [
          `${seconds.toFixed(2)} s`,
          `${(100 * Math.abs(ours.cycles / Number(stdout.trim().split("\n").at(-1)) - 1)).toFixed(2)}%`,
          `${(seconds / ours.seconds).toFixed(1)}×`,
        ]),
      );
    }
  });
  printHeader("Words through the chain", "PipeLens");
  for (const words of [WORDS / 100, WORDS / 10, 4 * WORDS]) printRow(words, cost(simulate("chain", words, 1)));
  printRow(
    "10,000,000,000 through one pipe, skipping ahead",
    cost(measureCheck([path.join(ROOT, "test-fixtures/cases/timing/ten-billion-words.cpp")])),
  );
});
