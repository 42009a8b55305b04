import { expect, test } from "vitest";
import schema from "../../../schemas/pipelens.schema.json";
import { BUDGET_KEYS } from "../../src/project/budgets";
import { checkSource } from "../support/check";
import { SHALLOW_BYPASS, SLOW_SINK } from "../support/designs";

async function findings(budget, source = SLOW_SINK, options = {}) {
  const { diagnostics } = await checkSource(source, { projectFile: JSON.stringify({ budgets: [budget] }), ...options });
  return diagnostics
    .filter(({ rule, file }) => rule === "budget-exceeded" || file.endsWith(".json"))
    .map(({ severity, message }) => `${severity}: ${message}`);
}

// Sink takes 10,000 words at an II of 4.
test.each([
  { maxCycles: 41000 },
  { kernel: "Source", maxII: 1 },
  { loop: "int i = 0", maxII: 1 },
  { loop: "main.cpp:8", maxII: 1 },
  { pipe: "Samples", maxWriterStall: 0.8, maxReaderStall: 0.01, minWordsPerCycle: 0.24 },
])("%j is met", async (budget) => expect(await findings(budget)).toEqual([]));

test.each([
  [{ maxCycles: 11000 }, /^error: .* takes about (39|40),\d+ cycles, and its budget is 11,000\. .*Sink/],
  [{ kernel: "Si*", maxCycles: 11000 }, /^error: Sink takes about/],
  [{ maxII: 3 }, /^error: This loop of Sink has an II of 4, and its budget is 3\./],
  [{ kernel: "Sink", loop: "j<10000", maxII: 1 }, /II of 4/],
  [{ pipe: "SamplesId", maxStall: 0.1 }, /^error: The writer of Samples stalls 7[45].*% of its time, and its budget is 10%/],
  [{ pipe: "Samples", minWordsPerCycle: 0.9 }, /^error: Samples carries 0\.2[45]\d* words a cycle/],
  [{ kernel: "Sinc", maxII: 1 }, /^error: .* has no kernel "Sinc"\. Did you mean Sink\?/],
  [{ loop: "int k", maxII: 1 }, /^error: .* has no loop at "int k"/],
  [{ maxCycles: 0.5 }, /maxCycles must be a whole number from 1/],
  [{ pipe: "Samples", maxStall: 10 }, /maxStall must be a share from 0 to 1/],
  [{ maxStall: 0.1 }, /maxStall is for a pipe, not a design/],
  [{ maxCycle: 5 }, /did you mean maxCycles\?/],
  [{ kernel: "Sink" }, /a budget needs one of/],
  [7, /a budget is an object/],
])("%j is reported", async (budget, message) => expect(await findings(budget)).toEqual([expect.stringMatching(message)]));

test("no error rests on a guess, and a hang misses any limit on cycles", async () => {
  const guessed = SLOW_SINK.replace("int main() {", "int Count();\nint main() { int n = Count();").replaceAll("10000", "n");
  expect(await findings({ maxCycles: 1 }, guessed)).toEqual([expect.stringMatching(/^info: maxCycles was not checked/)]);
  expect(await findings({ maxCycles: 1e6 }, SHALLOW_BYPASS)).toEqual([expect.stringMatching(/^error: .* since it hangs/)]);
  expect(await findings({ maxCycles: 1 }, SLOW_SINK, { simulate: false })).toEqual([]);
});

test("levels and waivers apply", async () => {
  expect(await findings({ maxII: 1 }, SLOW_SINK, { rules: { "budget-exceeded": "warning" } })).toEqual([expect.stringMatching(/^warning/)]);
  expect(await findings({ maxII: 1 }, SLOW_SINK.replace("j++)", "j++) // pipelens-ignore budget-exceeded"))).toEqual([]);
});

test("the schema has the keys that are read", () => {
  expect(Object.keys(schema.properties.budgets.items.properties)).toEqual(BUDGET_KEYS);
});
