// Random programs give the same words in the interpreter, as compiled code and from g++.
// PROGRAMS=1000 asks for more, and FIRST_SEED for others.
import { describe, expect, test } from "vitest";
import { NEVER_CANCELLED } from "../../src/base/cancellation";
import { buildDesign } from "../../src/design/build";
import { interpret } from "../../src/execute/interpret/interpret";
import { DEFAULT_RUN_OPTIONS } from "../../src/simulate/run";
import { createSimulator } from "../../src/simulate/simulator";
import { elaborateSource } from "../support/front-end";
import { designOf, generateProgram } from "./programs/generator";
import { HAS_COMPILER, nativeWords } from "./programs/native";

const COUNT = Number(process.env.PROGRAMS ?? 15);
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 1);
const BATCH = 25;

const batches = Array.from({ length: Math.ceil(COUNT / BATCH) }, (_, index) =>
  Array.from({ length: Math.min(BATCH, COUNT - index * BATCH) }, (_, offset) => FIRST_SEED + index * BATCH + offset),
);

/** What `read` gives for each pipe that was written, by the pipe's name. */
const byName = (entries, read) =>
  Object.fromEntries([...entries].map(([pipe, traffic]) => [(pipe.definition ?? pipe).name, read(traffic)]).filter(([, given]) => given));

function compiledRun(design, keepsWords) {
  const simulator = createSimulator(design, NEVER_CANCELLED, { keepsWords });
  const run = simulator.run({ ...DEFAULT_RUN_OPTIONS, checkpoint: NEVER_CANCELLED, recordsWords: keepsWords });
  expect(run.assumptions.filter(({ blocksVerdicts }) => blocksVerdicts)).toEqual([]);
  return run;
}

describe.each(batches)("from seed %i", (...seeds) => {
  let native;

  test.each(seeds)("program %i", async (seed) => {
    native ??= HAS_COMPILER ? nativeWords(seeds.map(generateProgram)) : new Map();
    const program = await elaborateSource(designOf(generateProgram(seed)));
    const { ending, pipes } = interpret(program);
    const { SourceWords, SinkWords } = byName(pipes, ({ words }) => words);
    expect(ending).toEqual({ kind: "returned", status: 0 });
    expect([...SourceWords, ...SinkWords]).not.toContain(undefined);
    if (native.has(seed)) expect({ SourceWords, SinkWords }).toEqual(native.get(seed));

    const design = buildDesign(program, NEVER_CANCELLED);
    const kept = byName(compiledRun(design, true).words, (words) => words.flat());
    expect({ SourceWords: kept.SourceWords, SinkWords: kept.SinkWords }).toEqual({ SourceWords, SinkWords });
    // This run drops all that decides no count.
    expect(byName(compiledRun(design, false).traffic, ({ writes }) => writes)).toEqual(byName(pipes, ({ words }) => words.length));
  });
});
