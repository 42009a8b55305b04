// node scripts/dump-ir.mjs FILE... [-I DIR] [-D NAME] [--library] [--unknowns]
// Prints the IR of a program; --library adds the prelude's functions, and --unknowns lists what was not resolved instead.
import { parseArgs } from "node:util";
import { loadSource } from "./lib/load-source.mjs";
import { where } from "./lib/where.mjs";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    include: { type: "string", short: "I", multiple: true },
    define: { type: "string", short: "D", multiple: true },
    library: { type: "boolean" },
    unknowns: { type: "boolean" },
  },
});

const { elaborateFiles } = await loadSource("server/test/support/front-end.ts");
const { printRoutine } = await loadSource("server/src/ir/print.ts");
const unknowns = new Set();
const onUnknown = (message, span) => unknowns.add(`${where(span)}: ${message}`);
const program = await elaborateFiles(positionals, {
  includes: values.include,
  defines: values.define,
  onUnknown: values.unknowns ? onUnknown : undefined,
});

if (values.unknowns) console.log([...unknowns].join("\n"));
else
  console.log(
    program.routines
      .filter((routine) => values.library || !routine.library)
      .map(printRoutine)
      .join("\n\n"),
  );
for (const problem of program.problems) console.log(`${where(problem.span)}: problem: ${problem.message}`);
