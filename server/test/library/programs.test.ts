// Runs each program in programs/ through the simulator. check.hpp there says how a program tells its result.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { checkSource } from "../support/check";

const FOLDER = "server/test/library/programs";
/** What every run says that uses these features. */
const CAVEATS = /whose last bit may differ|launches are taken not to overlap/;
const read = (name) => readFileSync(`${FOLDER}/${name}`, "utf8");

async function run(text) {
  const report = await checkSource(text, { files: { "check.hpp": read("check.hpp") }, advice: false });
  const [{ pipes, simulation }] = report.designs;
  const failedLine = pipes.find((pipe) => pipe.name === "Outcome").traffic.writes - 1;
  return {
    outcome: simulation.outcome,
    failed: text.split("\n")[failedLine - 1]?.trim(),
    notes: [...report.diagnostics, ...simulation.assumptions]
      .filter(({ message }) => !CAVEATS.test(message))
      .map(({ line, message }) => `${line}: ${message}`),
  };
}

test.each(readdirSync(FOLDER).filter((name) => name.endsWith(".cpp")))("every check holds in %s", async (name) => {
  expect(await run(read(name))).toEqual({ outcome: "completed", failed: undefined, notes: [] });
});

test("a check that fails is noticed", async () => {
  const { failed } = await run('#include "check.hpp"\nvoid Run() {\n  CHECK(std::vector<int>(2).empty());\n}');
  expect(failed).toBe("CHECK(std::vector<int>(2).empty());");
});
