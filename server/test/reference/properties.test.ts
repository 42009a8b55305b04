import { describe, expect, test } from "vitest";
import { NEVER_CANCELLED } from "../../src/base/cancellation";
import { buildDesign } from "../../src/design/build";
import { advise } from "../../src/simulate/advice/capacity";
import { hangs, judgeHang } from "../../src/simulate/advice/hang";
import { DEFAULT_RUN_OPTIONS } from "../../src/simulate/run";
import { createSimulator } from "../../src/simulate/simulator";
import { elaborateSource } from "../support/front-end";
import { interpret } from "./interpreter";
import { networkSource, randomNetwork, widened } from "./networks";

const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 30) }, (_, index) => index + 1);
const OPTIONS = { ...DEFAULT_RUN_OPTIONS, probesEarly: true, checkpoint: NEVER_CANCELLED, ideal: { latency: true } };

async function compile(network) {
  const design = buildDesign(await elaborateSource(networkSource(network)), NEVER_CANCELLED);
  const pipes = network.capacities.map((_, index) => design.pipes.find(({ name }) => name === `P${index}`));
  return { design, pipes, simulator: createSimulator(design, NEVER_CANCELLED) };
}

/** Cycles and stalls are compared only if the run ends: those of a hang depend on when it is noticed. */
function expectAgreement(run, pipes, expected, source) {
  expect(run.outcome, source).toBe(expected.outcome);
  const figures = pipes.map((pipe) => {
    const stalls = (direction) =>
      run.calls.filter(({ call }) => call.pipe === pipe.definition && call.direction === direction)[0].stalledCycles;
    const { writes, reads, peakOccupancy } = run.traffic.get(pipe);
    return expected.outcome === "completed" ? [writes, reads, peakOccupancy, stalls("write"), stalls("read")] : [writes, reads];
  });
  const wanted = expected.pipes.map((pipe) =>
    [pipe.writes, pipe.reads, pipe.peak, pipe.writerStalls, pipe.readerStalls].slice(0, figures[0].length),
  );
  expect(figures, source).toEqual(wanted);
  if (expected.outcome === "completed") expect(run.cycles, source).toBe(expected.cycles);
}

describe.each([false, true])("with polling %s, compiled code agrees with the reference interpreter", (polling) => {
  test("on short runs, of which some hang", async () => {
    const outcomes = new Set();
    for (const seed of SEEDS) {
      const network = randomNetwork(seed, { polling });
      const { pipes, simulator } = await compile(network);
      const expected = interpret(network);
      expectAgreement(simulator.run(OPTIONS), pipes, expected, networkSource(network));
      outcomes.add(expected.outcome);
    }
    expect([...outcomes].sort()).toEqual(["completed", "deadlock"]);
  });

  // Kernels with few, several and very many pipes are each compiled in their own way.
  test.each([7, 65])("on kernels with %i times the pipes", async (copies) => {
    const outcomes = new Set();
    for (const seed of SEEDS.slice(0, SEEDS.length / 5)) {
      const network = widened(randomNetwork(3000 + seed, { polling, length: 480 }), copies);
      const { pipes, simulator } = await compile(network);
      const expected = interpret(network);
      expectAgreement(simulator.run(OPTIONS), pipes, expected, `seed ${seed}`);
      outcomes.add(expected.outcome);
    }
    expect(outcomes).toContain("completed");
  });

  test("on long runs, with and without skipping ahead", async () => {
    let skipped = 0;
    for (const seed of SEEDS.slice(0, SEEDS.length / 2)) {
      const network = randomNetwork(1000 + seed, { polling, length: 72_000 });
      const { pipes, simulator } = await compile(network);
      const expected = interpret(network);
      const stepped = simulator.run({ ...OPTIONS, skipAhead: false });
      const skipping = simulator.run(OPTIONS);
      for (const run of [stepped, skipping]) expectAgreement(run, pipes, expected, networkSource(network));
      skipped += Number(skipping.steppedCycles < stepped.steppedCycles / 2);
    }
    expect(skipped).toBeGreaterThan(0);
  });
});

test("each advised capacity works, and one less does not", async () => {
  const seen = { cured: 0, incurable: 0, undersized: 0 };
  for (const seed of SEEDS) {
    const network = randomNetwork(2000 + seed, { length: 96 });
    const source = networkSource(network);
    const { design, pipes, simulator } = await compile(network);
    const run = simulator.run(OPTIONS);
    const hang = hangs(run) ? judgeHang(design, simulator, run, OPTIONS) : undefined;
    const unbounded = interpret(
      network,
      pipes.map(() => Infinity),
    );
    expect(hang?.curable ?? true, source).toBe(unbounded.outcome === "completed");
    if (hang) seen[hang.curable ? "cured" : "incurable"]++;
    if (unbounded.outcome !== "completed") continue;
    const advice = advise(design, simulator, run, OPTIONS, hang);
    const goals = {
      deadlockFree: ({ outcome }) => outcome === "completed",
      fullThroughput: ({ outcome, cycles }) => outcome === "completed" && cycles <= 1.01 * unbounded.cycles,
    };
    for (const [kind, isMet] of Object.entries(goals)) {
      const advised = pipes.map((pipe) => advice.pipes.get(pipe)[kind]);
      expect(isMet(interpret(network, advised)), `${kind} ${advised}\n${source}`).toBe(true);
      advised.forEach((capacity, index) => {
        if (capacity > 1)
          expect(isMet(interpret(network, advised.with(index, capacity - 1))), `${kind} ${advised}, P${index}\n${source}`).toBe(false);
      });
    }
    seen.undersized += Number(!hang && !goals.fullThroughput(run));
  }
  expect(Math.min(...Object.values(seen))).toBeGreaterThan(0);
});
