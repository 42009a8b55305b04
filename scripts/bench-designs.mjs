// node scripts/bench-designs.mjs [FOLDER]   Times `pipelens check` on each design under a folder.
import path from "node:path";
import { cost, measureCheck, printHeader, printRow } from "./lib/measure.mjs";
import { ROOT, script } from "./lib/run.mjs";

const SLOWEST_SHOWN = 7;
const STEPS = [["--no-simulate"], ["--quick"]];

await script(() => {
  const root = path.resolve(process.argv[2] ?? path.join(ROOT, "test-fixtures"));
  const all = measureCheck([root, "--no-simulate"], 1);
  const rows = all.report.designs.map(({ name, entry }) => ({
    name,
    results: STEPS.map((flags) => measureCheck([path.dirname(entry), "--design", entry, ...flags], 2)),
  }));
  const sortedBy = (step) => rows.toSorted((a, b) => b.results[step].seconds - a.results[step].seconds);
  printHeader("Design", "Static analysis", "With the first estimates");
  printRow(`Median of ${rows.length}`, ...STEPS.map((_, step) => cost(sortedBy(step)[rows.length >> 1].results[step])));
  for (const { name, results } of sortedBy(1).slice(0, SLOWEST_SHOWN)) printRow(name, ...results.map(cost));
  console.log(`\nAll ${all.report.designs.length} designs at once, statically: ${cost(all)}.`);
});
