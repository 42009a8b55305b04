// The fast lane is the same run in another order, so every figure must equal that of the general code.
import { describe, expect, test } from "vitest";
import { compile, inMain, kernel } from "./design";

const ROUNDS = 50_000;

/** Gives the work done in the lane for each round. */
async function compareRuns(source) {
  const { run } = await compile(source);
  const [general, lane] = ["never", "always"].map((lane) => run({ skipAhead: false, timelineSlices: 64, lane }).raw);
  const figuresOf = ({ outcome, cycles, traffic, kernels, calls, loops, timeline, assumptions }) => ({
    outcome,
    cycles,
    assumptions: assumptions.map(({ message }) => message),
    traffic: [...traffic.values()].map((each) => ({ ...each, histogram: undefined })),
    kernels: [...kernels.values()],
    calls: calls.map(({ words, failures, stalledCycles }) => [words, failures, stalledCycles]),
    iterations: loops.map(({ iterations }) => iterations),
    stalls: [...timeline.pipes.values()].map(({ writerStall, readerStall }) => [writerStall, readerStall]),
  });
  expect(figuresOf(lane)).toEqual(figuresOf(general));
  expect(general.outcome).toBe("completed");
  return lane.laneWork / ROUNDS;
}

const NOISE = "x ^= x << 13; x ^= x >> 17; x ^= x << 5;";
const source = (state, round) =>
  kernel("Source", `unsigned x = 7; ${state} for (int i = 0; i < ${ROUNDS}; i++) { ${NOISE} ${round} } P<0, 8>::write(-1);`);
const SINK = kernel("Sink", "unsigned x = 9; for (int word = 0; word >= 0;) { " + NOISE + " if (x % 3 != 0) word = P<0, 8>::read(); }");

describe("integers are the same in the lane", () => {
  test.each([
    ["signed char c = 1;", "c = c * 5 + x; if (c < -20)"],
    ["unsigned short s = 1;", "s = ~s - (x >> 20); if (s / 7 % 3 == 1)"],
    ["int n = 1;", "n = (int)x >> (i & 15); if (-n % 5 > 0)"],
    ["long l = -1;", "l = (l * 31 + (int)x) % 1000003; if (l < 0 && l > -500000)"],
    ["size_t z = 0;", "z += x; if (z >> 8 & 1 || z < 100)"],
    ["ac_int<5, true> a = 0; ac_int<20, false> b = 1;", "a += x; b = b * 3 + a; if (a < 0 ? b > 500000 : (b & 4) != 0)"],
    ["unsigned d = 0;", "d = x / (2 + (x >> 28)) + x % (3 + i); if (d & 1)"],
  ])("%s %s", async (state, round) => {
    expect(await compareRuns(inMain(source(state, `${round} P<0, 8>::write(i);`) + SINK))).toBeGreaterThan(2);
  });

  test("beyond 53 bits", async () => {
    const round = "w = w * 6364136223846793005ULL + 1; if (w > (1ULL << 63)) P<0, 8>::write(i);";
    expect(await compareRuns(inMain(source("uint64_t w = 1;", round) + SINK))).toBeGreaterThan(2);
  });
});

describe("what the lane cannot do is left to the general code", () => {
  test.each([
    ["a division by zero", "if (x % 5000 != 0 && 1000 / (x % 5000) != 1) P<0, 8>::write(i);"],
    ["an early exit", "if (x % 20000 == 0) break; P<0, 8>::write(i);"],
    ["a rare store", "if (x % 10000 == 0) table[x & 3] = i; P<0, 8>::write(i);"],
    ["a rare unknown", "if (x % 10000 == 0 && data[i] > 0) continue; P<0, 8>::write(i);"],
  ])("%s", async (_, round) => {
    const after = kernel(
      "Source",
      `unsigned x = 7; int table[4] = {}; for (int i = 0; i < ${ROUNDS}; i++) { ${NOISE} ${round} } P<0, 8>::write(-1 - table[1]);`,
    );
    await compareRuns(inMain("int *data = sycl::malloc_shared<int>(8, q);" + after + SINK));
  });
});

test("two loops of one kernel share a pipe's end, and kernels run twice", async () => {
  const twice = `unsigned x = 7; for (int k = 0; k < 2; k++) { for (int i = 0; i < 60000; i++) { ${NOISE} if (x & 3) P<0, 8>::write(i); }
    for (int i = 0; i < 30000; i++) P<0, 8>::write(i); } P<0, 8>::write(-1);`;
  expect(await compareRuns(inMain(`for (int n = 0; n < 2; n++) { ${kernel("Source", twice)} ${SINK} }`))).toBeGreaterThan(2);
});

test("credits and a stop signal that are polled for", async () => {
  const sender = `unsigned x = 7; int credits = 6; for (bool stop = false; !stop;) { ${NOISE} bool returned, sent = false;
    P<2, 1>::read(stop); int amount = P<1, 8>::read(returned); if ((x & 3) && credits > 0) P<0, 4>::write(1, sent); credits += amount - sent; }`;
  const receiver = `unsigned x = 9; for (int i = 0; i < ${ROUNDS};) { ${NOISE} if (x & 3) { P<1, 8>::write(P<0, 4>::read()); i++; } } P<2, 1>::write(0);`;
  expect(await compareRuns(inMain(kernel("Sender", sender) + kernel("Receiver", receiver)))).toBeGreaterThan(2);
});
