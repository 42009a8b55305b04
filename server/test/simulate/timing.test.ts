import { describe, expect, test } from "vitest";
import { compile, inMain, kernel, simulate } from "./design";

const source = (count: number | string, pipe = "P<0>", ii = 1) =>
  kernel("Source", `[[intel::initiation_interval(${ii})]] for (long i = 0; i < ${count}; i++) ${pipe}::write(i);`);
const sink = (count: number | string, pipe = "P<0>", ii = 1) =>
  kernel("Sink", `[[intel::initiation_interval(${ii})]] for (long i = 0; i < ${count}; i++) ${pipe}::read();`);

describe("pipes", () => {
  test("one word of room sustains full rate, and a word takes one cycle", async () => {
    const run = await simulate(inMain(source(1000, "P<0, 0>") + sink(1000, "P<0, 0>")));
    expect(run.cycles).toBe(1001);
    expect(run.pipe(0)).toMatchObject({ writes: 1000, reads: 1000, peakOccupancy: 1, writerStall: 0, readerStall: 1 / 1001, leftover: 0 });
  });

  test("a slow reader fills the pipe and stalls the writer", async () => {
    const run = await simulate(inMain(source(10000, "P<0, 16>") + sink(10000, "P<0, 16>", 4)));
    expect(run.cycles).toBe(40001);
    expect(run.pipe(0).writerStall).toBeCloseTo(0.75, 2);
    expect(run.pipe(0).peakOccupancy).toBe(16);
    expect(run.pipe(0).histogram).toHaveLength(17);
    expect(run.pipe(0).histogram[16]).toBeGreaterThan(0.99);
  });

  test("a slow writer starves the reader", async () => {
    const run = await simulate(inMain(source(1000, "P<0>", 5) + sink(1000)));
    expect(run.pipe(0).readerStall).toBeCloseTo(0.8, 2);
    expect(run.pipe(0).meanOccupancy).toBeCloseTo(0.2, 2);
    expect(run.kernel("Sink").starvedCycles).toBe(1 + 999 * 4);
  });

  test("an end moves one word a cycle, however the loop is unrolled", async () => {
    const writer = kernel("Source", "\n#pragma unroll 4\nfor (int i = 0; i < 800; i++) P<0>::write(i);");
    const run = await simulate(inMain(writer + kernel("Sink", "for (int i = 0; i < 400; i++) { P<0>::read(); P<0>::read(); }")));
    expect(run.cycles).toBe(801);
    expect(run.pipe(0).writerStall).toBe(0);
  });

  test("a non-blocking write to a full pipe fails, in a kernel with many pipes too", async () => {
    const pipes = Array.from({ length: 8 }, (_, index) => `P<${index}, 2>`);
    const writer = kernel(
      "Source",
      `for (int i = 0; i < 10; i++) { bool sent; ${pipes.map((pipe) => `${pipe}::write(i, sent);`).join(" ")} }`,
    );
    const reader = kernel("Sink", `for (int i = 0; i < 2; i++) { ${pipes.map((pipe) => `${pipe}::read();`).join(" ")} }`);
    const run = await simulate(inMain(`${writer} q.wait(); ${reader}`));
    expect(run.outcome).toBe("completed");
    expect(run.calls.filter(({ call }) => call.flag)).toMatchObject(pipes.map(() => ({ words: 2, failures: 8 })));
  });

  test("a non-blocking write succeeds or fails by the state in its cycle", async () => {
    const writer = kernel("Source", "for (int i = 1; i <= 2025; i++) { bool sent; P<0, 2>::write(i, sent); } P<0, 2>::write(-1);");
    const reader = kernel("Sink", "int word = 0; [[intel::initiation_interval(3)]] while (word >= 0) word = P<0, 2>::read();");
    const run = await simulate(inMain(writer + reader));
    expect(run.pipe(0).writes).toBe(678);
    expect(run.calls.find((call) => call.call.flag)).toMatchObject({ words: 677, failures: 2025 - 677, stalledCycles: 0 });
  });

  test("a poll does not see a word of the future", async () => {
    const writer = kernel("Source", "int sum = 0; for (int i = 0; i < 500; i++) sum += i; P<0>::write(sum);");
    const run = await simulate(inMain(writer + kernel("Sink", "bool ok = false; while (!ok) P<0>::read(ok);")));
    expect(run.calls.find((call) => call.call.flag)).toMatchObject({ words: 1, failures: 501 });
  });

  test("a port without a host end never runs dry or fills", async () => {
    const run = await simulate(inMain(kernel("Through", "for (int i = 0; i < 5000; i++) H<1>::write(H<0>::read());")));
    expect([run.outcome, run.cycles, run.pipe(0).reads, run.pipe(1).writes, run.pipe(1).leftover]).toEqual([
      "completed",
      5000,
      5000,
      5000,
      0,
    ]);
  });

  test("a register without a valid signal gives its last word again", async () => {
    const declarations = `namespace x = sycl::ext::intel::experimental;
      using Gain = x::pipe<Id<0>, int, 0, decltype(sycl::ext::oneapi::experimental::properties(x::protocol_avalon_mm, x::uses_valid<false>))>;`;
    const reader = kernel("Scale", "for (int i = 0; i < 10; i++) { int n = Gain::read(); for (int j = 0; j < n; j++) H<1>::write(j); }");
    const run = await simulate(
      inMain(`Gain::write(q, 9); Gain::write(q, 3); H<2>::write(q, 0);${reader.replace("{\n", "{ H<2>::read();")}`, declarations),
    );
    expect([run.outcome, run.pipe(1).writes, run.pipe(0).leftover]).toEqual(["completed", 30, 0]);
  });
});

describe("loops", () => {
  const cyclesOf = async (body: string) =>
    (await simulate(inMain(`int* out = sycl::malloc_shared<int>(1000, q);${kernel("K", body)}`))).cycles;

  test("a kernel without pipes gets its cycles without stepping through them", async () => {
    const run = await simulate(inMain(kernel("K", "for (int i = 0; i < 100000; i++) for (long j = 0; j < 3000000; j += 3) {}")));
    expect(run.cycles).toBeGreaterThanOrEqual(1e11);
    expect(run.cycles).toBeLessThan(1.001e11);
    expect(run.loops.map(({ iterations }) => iterations)).toEqual([1e5, 1e11]);
    expect(run.work).toBeLessThan(1e5);
  });

  test.each([
    ["for (int i = 100; i > 0; i -= 7) out[0] = i;", 15],
    ["for (unsigned i = 5; i <= 104; i++) out[0] = i;", 100],
    ["for (int* p = out; p != out + 60; p++) *p = 0;", 60],
    ["for (unsigned char i = 250; i != 4; i++) out[0] = i;", 10],
    ["for (int i = 1; i < 1000; i *= 2) out[0] = i;", 10],
    ["\n#pragma unroll 4\nfor (int i = 0; i < 101; i++) out[i] = i;", 26],
  ])("%s takes %i cycles", async (body, cycles) => {
    expect(await cyclesOf(body)).toBe(cycles);
  });

  test("a triangular nest counts each inner loop", async () => {
    const run = await simulate(inMain(kernel("K", "for (int i = 0; i < 100; i++) for (int j = 0; j < i; j++) {}")));
    expect(run.loops[1].iterations).toBe(4950);
  });

  test("private copies let two inner loops work on different outer iterations", async () => {
    const body = (copies: number) => `int r = 0;
      for (int i = 0; i < 1000; i++) {
        [[intel::private_copies(${copies})]] int a[512];
        for (int j = 0; j < 512; j++) a[j] = out[j] + i;
        for (int j = 0; j < 256; j++) r += a[j];
      }
      out[0] = r;`;
    expect((await cyclesOf(body(1))) / (await cyclesOf(body(2)))).toBeCloseTo(1.5, 1);
  });

  test("loops with pipes overlap too, and still hold the writer back", async () => {
    const relay = kernel(
      "Relay",
      `for (int i = 0; i < 200; i++) {
      [[intel::private_copies(2)]] int a[512];
      for (int j = 0; j < 512; j++) a[j] = P<0>::read();
      for (int j = 0; j < 512; j++) P<1>::write(a[511 - j]);
    }`,
    );
    const run = await simulate(inMain(source(102400) + relay + sink(102400, "P<1>", 2)));
    expect(run.cycles / 204800).toBeCloseTo(1, 1);
    expect(run.pipe(0).writerStall).toBeCloseTo(0.5, 1);
  });
});

describe("options", () => {
  test("capacities and intervals replace what is declared, and a run can be repeated", async () => {
    const { run, pipe, design } = await compile(inMain(source(1000) + sink(1000, "P<0>", 4)));
    const first = run();
    expect(run({ capacities: new Map([[pipe(0), Infinity]]) }).pipe(0)).toMatchObject({ writerStall: 0, peakOccupancy: 750 });
    expect(run({ intervals: new Map([...design.timings.keys()].map((loop) => [loop, 2])) }).cycles).toBe(2001);
    expect(run().raw).toEqual(first.raw);
  });

  test("the timeline shows when each end stalls", async () => {
    const reader = kernel(
      "Sink",
      "for (int i = 0; i < 4096; i++) P<0>::read(); [[intel::initiation_interval(4)]] for (int i = 0; i < 1023; i++) P<0>::read();",
    );
    const { run, pipe, design } = await compile(inMain(source(4096 + 1023) + reader));
    const timeline = run({ timelineSlices: 8 }).timeline!;
    expect(timeline.cyclesPerSlice).toBe(1024);
    const rounded = (shares: number[]) => shares.map((share) => Math.round(share * 4) / 4);
    expect(rounded(timeline.pipes.get(pipe(0))!.writerStall)).toEqual([0, 0, 0, 0, 0.75, 0.75, 0.75, 0.75]);
    expect(rounded(timeline.pipes.get(pipe(0))!.occupancy)).toEqual([1, 1, 1, 1, 4, 4, 4, 4]);
    expect(rounded(timeline.kernels.get(design.kernels[0])!.running)).toEqual([1, 1, 1, 1, 0.25, 0.25, 0.25, 0.25]);
  });

  test("a capped run reports the rates that it saw", async () => {
    const run = await simulate(inMain(source("1L << 40") + sink("1L << 40", "P<0>", 2)), { maxCycles: 5000, skipAhead: false });
    expect([run.outcome, run.capped]).toEqual(["inconclusive", true]);
    expect(run.steppedCycles).toBeLessThanOrEqual(5001);
    expect(run.pipe(0).writerStall).toBeCloseTo(0.5, 1);
  });

  test("a run can be cancelled", async () => {
    const { run } = await compile(inMain(source("1L << 40") + sink("1L << 40")));
    let calls = 0;
    const checkpoint = () => {
      if (++calls > 3) throw new Error("cancelled");
    };
    expect(() => run({ skipAhead: false, checkpoint })).toThrow("cancelled");
  });

  test("the fingerprint changes with what decides the run, and with nothing else", async () => {
    const fingerprint = async (body: string) => (await compile(inMain(body))).simulator.identify(() => {}).fingerprint;
    const original = await fingerprint(source(10) + sink(10));
    expect(await fingerprint(`\n// moved\nint unused = 7;${source(10)}${sink(10)}`)).toBe(original);
    expect(await fingerprint(source(11) + sink(10))).not.toBe(original);
    expect(await fingerprint(source(10) + sink(10, "P<0>", 2))).not.toBe(original);
    expect(await fingerprint(source(10, "P<0, 5>") + sink(10, "P<0, 5>"))).not.toBe(original);
  });
});

test("a run that is stopped in the middle of a kernel keeps the times of its words", async () => {
  const writer = kernel("A", "for (int i = 0; i < 9000; i++) { if (i == last) std::exit(0); P<0, 100>::write(i); }");
  const reader = kernel("B", "[[intel::initiation_interval(2)]] for (int i = 0; i < 9000; i++) P<0, 100>::read();");
  const { run } = await compile(inMain(`int last = atoi(argv[1]);\n${writer}${reader}`));
  for (let last = 200; last < 1200; last += 25) {
    const { writes, meanOccupancy } = run({ programArguments: [`${last}`] }).pipe(0);
    expect([writes <= last, meanOccupancy > 10 && meanOccupancy <= 100]).toEqual([true, true]);
  }
});
