// node scripts/bench-repository.mjs [FOLDER]   Times a design beside a vendored library, and a folder of designs with one job and two.
import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { cost, inScratchFolder, measureCheck, printHeader, printRow } from "./lib/measure.mjs";
import { ROOT, script } from "./lib/run.mjs";

const LIBRARY_SOURCES = 2000;

const lines = (count, make) => Array.from({ length: count }, (_, index) => `${make(index)}\n`).join("");

/** About 30 MB of host-only code, with a sample program for every fourth source. */
function writeLibrary(folder) {
  mkdirSync(folder);
  const write = (name, text) => writeFileSync(path.join(folder, name), text);
  write(
    "image.hpp",
    lines(3000, (i) => `struct Shape${i} { int area(int scale) const { return scale * ${i}; } };`),
  );
  for (let n = 0; n < LIBRARY_SOURCES; n++) {
    const functions = lines(150, (i) => `int filter${n}_${i}(int x) { for (int k = 0; k < 9; k++) x += Shape${i}().area(k); return x; }`);
    write(`filter${n}.cpp`, `#include "image.hpp"\n${functions}`);
    if (n % 4 === 0) write(`sample${n}.cpp`, `#include "image.hpp"\nint filter${n}_0(int);\nint main() { return filter${n}_0(1); }\n`);
  }
}

await script(() => {
  inScratchFolder((folder) => {
    copyFileSync(path.join(ROOT, "test-fixtures/cases/timing/balanced.cpp"), path.join(folder, "main.cpp"));
    const alone = measureCheck([folder]);
    writeLibrary(path.join(folder, "vendor"));
    const beside = measureCheck([folder]);
    printHeader("A design alone", "Beside a vendored library", "Ratio");
    printRow(cost(alone), cost(beside), `${(beside.seconds / alone.seconds).toFixed(1)}×`);
  });

  const root = path.resolve(process.argv[2] ?? path.join(ROOT, "test-fixtures"));
  const [one, two] = ["1", "2"].map((jobs) => measureCheck([root, "--jobs", jobs], 1));
  if (one.stdout !== two.stdout) throw new Error("The report depends on the number of jobs.");
  printHeader("Designs", "One job", "Two jobs", "Gain");
  printRow(one.report.designs.length, cost(one), cost(two), `${(one.seconds / two.seconds).toFixed(2)}×`);
});
