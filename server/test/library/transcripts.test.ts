// Runs each program in transcripts/, and compares what it says with what it said when g++ built it. See say.hpp there.
// To renew NAME.txt, run `g++ -std=c++20 -fno-builtin -DNATIVE NAME.cpp && ./a.out < data/table.txt` in a copy of that folder.
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { NEVER_CANCELLED as checkpoint } from "../../src/base/cancellation";
import { buildDesign } from "../../src/design/build";
import { DEFAULT_RUN_OPTIONS } from "../../src/simulate/run";
import { createSimulator } from "../../src/simulate/simulator";
import { DiskInput, elaborateFiles, interpret, Outside } from "../support/interpreter";

const FOLDER = resolve("server/test/library/transcripts");
const stdin = { path: `${FOLDER}/data/table.txt`, fromUser: true };

function interpreted(program, files) {
  const { ending, pipes } = interpret(program, { outside: new Outside({ files }) });
  expect(ending).toMatchObject({ kind: "returned", status: 0 });
  return [...pipes.values()][0].words;
}

function compiled(program, input) {
  const simulator = createSimulator(buildDesign(program, checkpoint), checkpoint, { keepsWords: true });
  const run = simulator.run({ ...DEFAULT_RUN_OPTIONS, checkpoint, input, recordsWords: true });
  expect([run.outcome, run.assumptions.filter(({ blocksVerdicts }) => blocksVerdicts)]).toEqual(["completed", []]);
  return [...run.words.values()][0].flat();
}

test.each(readdirSync(FOLDER).filter((name) => name.endsWith(".cpp")))("%s says what it does natively", async (name) => {
  const entry = `${FOLDER}/${name}`;
  const program = await elaborateFiles([entry]);
  const files = new DiskInput({ entry, stdin, workingDirectory: { path: FOLDER, fromUser: true } });
  const expected = readFileSync(entry.replace(/cpp$/, "txt"), "utf8");
  for (const run of [interpreted, compiled]) expect(Buffer.from(run(program, files).map(Number)).toString(), run.name).toBe(expected);
});
