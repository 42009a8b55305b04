import { expect, test } from "vitest";
import { compile, inMain, kernel, simulate } from "./design";

const loop = (count: number | string, body: string, ii = 1) =>
  `[[intel::initiation_interval(${ii})]] for (long i = 0; i < ${count}; i++) { ${body} }`;

test("ten billion words take no longer than a few", async () => {
  const run = await simulate(inMain(kernel("A", loop(1e10, "P<0, 16>::write(i);")) + kernel("B", loop(1e10, "P<0, 16>::read();", 3))), {
    timelineSlices: 64,
  });
  expect([run.outcome, run.cycles, run.pipe(0).reads]).toEqual(["completed", 3e10 + 1, 1e10]);
  expect(run.work).toBeLessThan(1e7);
  expect([...run.timeline!.pipes.values()][0].writerStall[20]).toBeCloseTo(2 / 3, 3);
});

test("nested counters are skipped at every level", async () => {
  const nest = (call: string) =>
    `for (int a = 0; a < 30000; a++) for (int b = 0; b < 20000; b++) for (int c = 0; c < 10000; c++) P<0>::${call};`;
  const run = await simulate(inMain(kernel("A", nest("write(c)")) + kernel("B", loop(6e12, "P<0>::read();", 2))), { effort: "quick" });
  expect([run.outcome, run.pipe(0).reads]).toEqual(["completed", 6e12]);
});

test("a loop of the host's is skipped too", async () => {
  const run = await simulate(
    inMain(
      `${kernel("K", loop(1e9, "H<1>::write(H<0>::read());"))} for (int i = 0; i < 1000000000; i++) { H<0>::write(q, i); H<1>::read(q); }`,
    ),
  );
  expect([run.outcome, run.cycles, run.pipe(1).reads]).toEqual(["completed", 2e11, 1e9]);
});

test.each([
  ["a phase that starts late", loop(9e5, "if (i < 300000 || i % 3 == 0) P<0>::write(0);"), loop(5e5, "P<0>::read();", 2)],
  ["one odd round", loop(6e5, "if (i != 444444) P<0>::write(0);", 2), loop(6e5 - 1, "P<0>::read();")],
  [
    "a counter that wraps",
    `unsigned short n = 0; ${loop(6e5, "if (n++ < 60000) P<0>::write(0);")}`,
    loop(9 * 60000 + 10176, "P<0>::read();"),
  ],
  ["two counters that meet", "for (int up = 0, down = 900000; up < down; up += 2, down--) P<0>::write(0);", loop(3e5, "P<0>::read();", 3)],
  [
    "rows and columns by hand",
    `int x = 0, y = 0; while (y < 900) { if (x < 500) P<0>::write(0); if (++x == 640) { x = 0; y++; } }`,
    loop(45e4, "P<0>::read();"),
  ],
  [
    "lengths in the stream",
    `${loop(5e4, "P<0>::write(1 + i % 7); for (int j = 0; j <= i % 7; j++) P<0>::write(0);")} P<0>::write(0);`,
    "while (int n = P<0>::read()) while (n--) P<0>::read();",
  ],
  [
    "polling at both ends",
    "for (int n = 0; n < 200000; ) { bool ok; P<0>::write(0, ok); n += ok; }",
    "[[intel::initiation_interval(3)]] for (int n = 0; n < 200000; ) { bool ok; P<0>::read(ok); n += ok; }",
  ],
  [
    "a run long enough to be optimised",
    `${loop(4e6, "P<0>::write(i & 3);")} P<0>::write(9);`,
    "int word = 0; [[intel::initiation_interval(2)]] while (word != 9) word = P<0>::read();",
  ],
  ["a triangle", "for (int i = 0; i < 1000; i++) for (int j = 0; j < i; j++) P<0>::write(0);", loop(499500, "P<0>::read();", 2)],
  [
    "loops that overlap",
    "for (int i = 0; i < 3000; i++) { [[intel::private_copies(3)]] int a[512]; for (int j = 0; j < 150; j++) a[j] = j; for (int j = 0; j < 100; j++) P<0>::write(a[j]); }",
    loop(3e5, "P<0>::read();"),
  ],
])("skipping changes no figure: %s", async (_, writer, reader) => {
  const { run } = await compile(inMain(kernel("A", writer) + kernel("B", reader)));
  const [skipped, stepped] = [run(), run({ skipAhead: false })];
  const figures = ({ outcome, cycles, kernels, calls, loops, pipe }: typeof skipped) => ({
    outcome,
    cycles,
    kernels,
    calls,
    loops,
    ...pipe(0),
    histogram: [],
  });
  expect(skipped.outcome).toBe("completed");
  expect(figures(skipped)).toEqual(figures(stepped));
  skipped.pipe(0).histogram.forEach((share, words) => expect(share).toBeCloseTo(stepped.pipe(0).histogram[words], 1));
  expect(skipped.steppedCycles).toBeLessThan(stepped.steppedCycles);
});

test("the fast form of a hot loop gives the figures of the plain one", async () => {
  const stage = (name: string, seed: number, calls: string) =>
    kernel(
      name,
      `unsigned noise = ${seed}; [[intel::initiation_interval(1)]] for (int moved = 0; moved < 800000; ) {
      noise = noise * 1664525u + 1013904223u;
      if (noise >> 30 == 0) continue;
      if (noise >> 29 != 7) { moved++; ${calls} }
    }`,
    );
  const { run, pipe } = await compile(
    inMain(stage("A", 1, "P<0>::write(0);") + stage("B", 2, "P<0>::read(); P<1>::write(0);") + stage("C", 3, "P<1>::read();")),
  );

  const times = (seed: number) => {
    const gaps: number[] = [];
    for (let noise = seed, gap = 0; gaps.length < 800000;) {
      noise = (Math.imul(noise, 1664525) + 1013904223) >>> 0;
      gap = noise >>> 30 === 0 || noise >>> 29 === 7 ? gap + 1 : (gaps.push(gap), 0);
    }
    return gaps;
  };
  const gaps = [1, 2, 3].map(times);
  const [a, b, c]: number[][] = [[], [], []];
  const reads: number[] = [];
  for (let word = 0; word < 800000; word++) {
    const ready = (done: number[], stage: number) => (done[word - 1] ?? -1) + 1 + gaps[stage][word];
    a[word] = Math.max(ready(a, 0), reads[word - 4] ?? 0);
    reads[word] = Math.max(ready(b, 1), a[word] + 1);
    b[word] = Math.max(reads[word], c[word - 4] ?? 0);
    c[word] = Math.max(ready(c, 2), b[word] + 1);
  }
  expect(run().cycles).toBe(c.at(-1)! + 1);
  expect(run().traffic.get(pipe(1))!.meanOccupancy).toBeCloseTo(
    c.reduce((sum, time, word) => sum + time - b[word], 0) / (c.at(-1)! + 1),
    9,
  );
});
