// What the advice promises is held against a fresh analysis of the source that it leads to.
import { expect, test } from "vitest";
import { NEVER_CANCELLED } from "../../src/base/cancellation";
import { analysisOf } from "../support/analysis";
import { applyEdits, checkSource } from "../support/check";
import { randomStages, stagesSource } from "./networks";

const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 12) }, (_, index) => index + 1);

const designOf = async (text, options = {}) => (await checkSource(text, options)).designs[0];
const runOf = (text) => designOf(text, { advice: false });
const wordsOf = ({ pipes }) => pipes.map(({ traffic }) => traffic.reads);

test("speeding up the named bottleneck shortens the run, by as much as it says", async () => {
  const seen = { slow: 0, fullRate: 0, task: 0 };
  for (const seed of SEEDS) {
    const stages = randomStages(seed);
    const text = stagesSource(stages);
    const { bottleneck, cycles } = (await designOf(text)).simulation;
    if (stages.every(({ ii }) => ii === 1)) continue;
    if (bottleneck?.kind !== "loop") {
      // Then no single loop is to blame.
      for (const [index, stage] of stages.entries())
        expect((await runOf(stagesSource(stages.with(index, { ...stage, ii: 1 })))).simulation.cycles, text).toBeGreaterThan(cycles / 1.05);
      continue;
    }
    const named = [bottleneck.side, ...(bottleneck.equals ?? [])].map((name) => Number(name.slice(1)));
    expect(bottleneck.side[0], text).toBe(stages[named[0]].isTask ? "S" : "K");
    const scale = stages[named[0]].ii > 1 ? 1 : 2;
    const slowed = stages.map((stage) => ({ ...stage, ii: stage.ii * scale }));
    const eased = slowed.map((stage, index) => (named.includes(index) ? { ...stage, ii: scale === 1 ? 1 : stages[index].ii } : stage));
    const [before, after] = [await runOf(stagesSource(slowed)), await runOf(stagesSource(eased))].map(
      ({ simulation }) => simulation.cycles,
    );
    expect(before / after, text).toBeGreaterThan(1.01);
    expect(before / after / bottleneck.speedUp, text).toBeCloseTo(1, 1);
    seen[scale === 1 ? "slow" : "fullRate"]++;
    seen.task += Number(stages[named[0]].isTask);
  }
  expect(Math.min(seen.slow, seen.task)).toBeGreaterThan(0);
});

test("every pipe at its advised capacity keeps the words and the speed", async () => {
  let shrunk = 0;
  for (const seed of SEEDS) {
    const stages = randomStages(100 + seed, { lossy: true });
    const text = stagesSource(stages);
    const design = await designOf(text);
    const advised = (index) => design.pipes.find(({ name }) => name === `P${index}`)?.advice.fullThroughput;
    const sized = await runOf(stagesSource(stages.map((stage, index) => ({ ...stage, capacity: advised(index) }))));
    wordsOf(sized).forEach((words, index) => expect(words, text).toBeGreaterThanOrEqual(wordsOf(design)[index]));
    expect(sized.simulation.cycles, text).toBeLessThanOrEqual(1.01 * design.simulation.bestCycles);
    expect(design.simulation.bestCycles).toBeLessThanOrEqual(design.simulation.cycles);
    shrunk += Number(stages.some(({ capacity, isLossy }, index) => isLossy && advised(index) < capacity));
  }
  expect(shrunk).toBeGreaterThan(0);
});

test("a written what-if gives the words and the cycles that it showed", async () => {
  for (const seed of SEEDS) {
    const text = stagesSource(randomStages(200 + seed, { lossy: true }));
    const analysis = await analysisOf(text, { advice: false });
    const [{ pipes, loops }] = analysis.report().designs;
    const changes = {
      capacities: [{ pipe: pipes[seed % pipes.length].name, capacity: 3 + seed }],
      intervals: [{ loop: loops[seed % loops.length].id, ii: 4 }],
    };
    const tried = analysis.whatIf(changes, NEVER_CANCELLED);
    const { edits, skipped, warnings } = analysis.write(changes, NEVER_CANCELLED);
    expect([...skipped, ...warnings], text).toEqual([]);
    const written = await runOf(applyEdits(text, edits));
    expect(wordsOf(written), text).toEqual(wordsOf(tried));
    expect(written.simulation.cycles / tried.simulation.cycles, text).toBeCloseTo(1, 2);
  }
});

test("the fix of a suggestion gives the words and the gain that it promised", async () => {
  let fixed = 0;
  for (const seed of SEEDS) {
    // Bursts into slower stages, so that room matters.
    const bursty = (stage, index) => ({ ...stage, ii: index === 0 ? 1 : Math.min(stage.ii + 1, 4), period: 32, passes: 8 });
    const text = stagesSource(randomStages(300 + seed, { lossy: seed % 2 === 0 }).map(bursty));
    const design = await designOf(text);
    for (const { kernel, speedUp, fixes } of design.suggestions ?? []) {
      const written = await runOf(applyEdits(text, fixes[0].edits));
      const [before, after] = [design, written].map(({ kernels }) => kernels.find(({ name }) => name === kernel).activity.cycles);
      expect(wordsOf(written), text).toEqual(wordsOf(design));
      expect(before / after, text).toBeCloseTo(speedUp, 1);
      fixed++;
    }
  }
  expect(fixed).toBeGreaterThan(0);
});
