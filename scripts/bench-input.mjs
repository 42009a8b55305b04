// Times a design whose traffic depends on its data file, beside building it and running it on the vendor's FPGA emulator.
// The compiler is `icpx` on the PATH, or $ICPX, in an environment where it finds the emulator. Without one, only PipeLens is timed.
import { writeFileSync } from "node:fs";
import path from "node:path";
import { cost, inScratchFolder, measure, measureCheck, printHeader, printRow } from "./lib/measure.mjs";
import { findProgram, ROOT, script } from "./lib/run.mjs";

const DESIGN = path.join(ROOT, "scripts/bench-input/trigger.cpp");
const SIZES = [10_000, 300_000, 3_000_000];

/** Noise on a baseline, and a pulse that decays about once in 200 samples. */
function samples(count) {
  let state = 1;
  let pulse = 0;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  return Array.from({ length: count }, () => {
    pulse = Math.floor(pulse * 0.8) + (below(200) === 0 ? 100 + below(800) : 0);
    return 100 + below(16) + pulse;
  }).join("\n");
}

function simulate(file) {
  const result = measureCheck([DESIGN, "--arg", file, "--no-advice"]);
  const [{ pipes, simulation }] = result.report.designs;
  if (simulation.outcome !== "completed" || simulation.guessed) throw new Error(`The run on ${file} was not exact.`);
  const words = ["Samples", "Windows", "Runs"].map((name) => pipes.find((pipe) => pipe.name === name).traffic.writes);
  return { ...result, words: words.join(" ") };
}

await script(() => {
  const compiler = process.env.ICPX ?? findProgram("icpx");
  inScratchFolder((folder) => {
    const [program, file] = ["trigger", "samples.txt"].map((name) => path.join(folder, name));
    const build = compiler && measure(compiler, ["-fsycl", "-DFPGA_EMULATOR", DESIGN, "-o", program]);
    printHeader("Samples", "PipeLens", ...(build ? ["Build", "Emulator", "Share of their time"] : []));
    for (const count of SIZES) {
      writeFileSync(file, samples(count));
      const ours = simulate(file);
      const run = build && measure(program, [file]);
      if (run && run.stdout.trim() !== ours.words) throw new Error(`The emulator moved ${run.stdout.trim()} words, not ${ours.words}.`);
      const peer = run ? [cost(build), cost(run), (ours.seconds / (build.seconds + run.seconds)).toFixed(2)] : [];
      printRow(count, cost(ours), ...peer);
    }
  });
});
