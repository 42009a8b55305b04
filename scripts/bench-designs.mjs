// node scripts/bench-designs.mjs [FOLDER]   Times `pipelens check` on each design under a folder, statically and in full.
import path from "node:path";
import { cost, measureCheck, printHeader, printRow } from "./lib/measure.mjs";
import { ROOT, script } from "./lib/run.mjs";

await script(() => {
  const root = path.resolve(process.argv[2] ?? path.join(ROOT, "test-fixtures/receiver"));
  const all = measureCheck([root, "--no-simulate"], 1);
  const folders = [...new Set(all.report.designs.filter(({ pipes }) => pipes.length > 0).map(({ entry }) => path.dirname(entry)))];
  printHeader(`${folders.length} folders with pipes`, "Median", "Slowest", "Most memory");
  for (const [title, flags] of [
    ["Static analysis", ["--no-simulate"]],
    ["With the first estimates", ["--quick", "--no-advice"]],
  ]) {
    const results = folders.map((folder) => ({ ...measureCheck([folder, ...flags], 1), name: path.relative(root, folder) }));
    const [byTime, byMemory] = ["seconds", "megabytes"].map((key) => results.toSorted((a, b) => a[key] - b[key]));
    const [slowest, largest] = [byTime.at(-1), byMemory.at(-1)];
    printRow(title, cost(byTime[results.length >> 1]), `${cost(slowest)} (${slowest.name})`, `${largest.megabytes} MB (${largest.name})`);
  }
  console.log(`\nAll ${all.report.designs.length} designs at once, statically: ${cost(all)}.`);
});
