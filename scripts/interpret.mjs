// node scripts/interpret.mjs FILE... [-I DIR] [-D NAME] [--argument WORD] [--words N] [--steps N] [--bounded] [--garbage BYTE]
// Runs a program in the reference interpreter, and prints its launches, the first words of each pipe, and how it ended.
// --bounded gives each pipe its declared capacity. --garbage fills what was never written, which is otherwise unknown.
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { loadSource } from "./lib/load-source.mjs";
import { where } from "./lib/where.mjs";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    include: { type: "string", short: "I", multiple: true },
    define: { type: "string", short: "D", multiple: true },
    argument: { type: "string", multiple: true },
    words: { type: "string", default: "20" },
    steps: { type: "string" },
    garbage: { type: "string" },
    bounded: { type: "boolean" },
  },
});

function describe({ kind, status, failure, why, what, span }) {
  if (kind === "returned") return `main returned ${status ?? "an unknown"}`;
  if (kind === "exited") return failure ? "exited with a failure" : "exited";
  if (kind === "unknown") return `${where(span)}: stopped by an unknown from ${why}`;
  if (kind === "fault") return `${where(span)}: ${what}`;
  return kind === "limit" ? `reached the limit on ${what}` : "stuck";
}

const { DiskInput, elaborateFiles, interpret, Outside, printWord } = await loadSource("server/test/support/interpreter.ts");
const program = await elaborateFiles(positionals, { includes: values.include, defines: values.define });
for (const problem of program.problems) console.log(`${where(problem.span)}: problem: ${problem.message}`);

const { ending, pipes, launches, waits, steps } = interpret(program, {
  arguments: values.argument,
  outside: new Outside({ files: new DiskInput({ entry: resolve(positionals[0]), given: values.argument }) }),
  garbage: values.garbage && Number(values.garbage),
  mostSteps: values.steps && Number(values.steps),
  capacityOf: values.bounded ? (pipe) => Math.max(1, pipe.capacity) : undefined,
});

for (const kernel of new Set(launches))
  console.log(`kernel ${kernel.name}: ${launches.filter((other) => other === kernel).length} launched`);
for (const [pipe, { words, reads }] of pipes) {
  const shown = words.slice(0, Number(values.words)).map(printWord);
  console.log(`pipe ${pipe.name}: ${words.length} written, ${reads} read: ${shown.join(" ")}${shown.length < words.length ? " ..." : ""}`);
}
for (const wait of waits) console.log(wait);
console.log(`${describe(ending)}, after ${steps} steps`);
