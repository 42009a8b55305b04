import { expect, test } from "vitest";
import { NEVER_CANCELLED } from "../../src/base/cancellation";
import { kernel, pipe, program } from "../design/support";
import { analysisOf } from "../support/analysis";
import { applyEdits, checkSource, MAIN_FILE } from "../support/check";

const TEXT = `
template <int N> class LaneId;
template <int N> using Lane = sycl::ext::intel::pipe<LaneId<N>, double, 4>;
using Total = sycl::ext::intel::pipe<class TotalId, double>;
int main() {
  sycl::queue q;
  q.single_task<class Source>([] {
    for (int i = 0; i < 100; i++) { Lane<0>::write(i); Lane<1>::write(i); }
    Total::read();
  });
  q.single_task<class Sum>([] {
    double sum = 0;
    for (int j = 0; j < 100; j++) sum += Lane<0>::read() * Lane<1>::read();
    Total::write(sum);
  });
  q.wait();
}`;

async function changesTo(text, capacities, intervals = {}) {
  const analysis = await analysisOf(text);
  const [design] = analysis.report().designs;
  const changes = {
    capacities: Object.entries(capacities).map(([pipe, capacity]) => ({ pipe, capacity })),
    intervals: Object.entries(intervals).map(([kernel, ii]) => ({ loop: design.loops.find((loop) => loop.kernel === kernel).id, ii })),
  };
  return { tried: () => analysis.whatIf(changes, NEVER_CANCELLED), written: () => analysis.write(changes, NEVER_CANCELLED) };
}

async function write(capacities, intervals = {}, text = TEXT) {
  const { edits, skipped } = (await changesTo(text, capacities, intervals)).written();
  return { text: applyEdits(text, edits), skipped };
}

test("a capacity that was left out is added", async () => {
  expect((await write({ Total: 2 })).text).toContain("TotalId, double, 2>");
});

test("pipes that share a capacity get the largest", async () => {
  expect((await write({ "Lane<0>": 32, "Lane<1>": 9 })).text).toContain("LaneId<N>, double, 32>");
  expect((await write({ "Lane<0>": 1, "Lane<1>": 2 })).text).toContain("LaneId<N>, double, 2>");
});

test("one of them is not shrunk at the cost of the others", async () => {
  expect(await write({ "Lane<0>": 1 })).toEqual({ text: TEXT, skipped: [expect.stringContaining("shares its capacity")] });
});

test("a higher II becomes an attribute, which then takes effect", async () => {
  const { text } = await write({}, { Source: 3 });
  expect(text).toContain("[[intel::initiation_interval(3)]] for (int i");
  expect((await checkSource(text, { simulate: false })).designs[0].loops[0].ii).toBe(3);
});

test("an II that a dependence rules out is not written", async () => {
  expect(await write({}, { Sum: 1 })).toEqual({ text: TEXT, skipped: [expect.stringMatching(/No attribute gives II 1 .*sum/)] });
});

const pair = (declarations, count = "100", sink = "") =>
  program(
    declarations,
    kernel("Source", `for (int i = 0; i < ${count}; i++) Data::write(i);`),
    kernel("Sink", `${sink} for (int i = 0; i < ${count}; i++) Data::read();`),
  );

test("a what-if shows the file and the old text of each line that writing it would change", async () => {
  const { tried } = await changesTo(pair(`  constexpr int kDepth = 4;\r\n${pipe("Data", "int", "kDepth")}`), { Data: 64 });
  expect(tried().writing.previews).toMatchObject([
    { file: MAIN_FILE, line: 1, before: "constexpr int kDepth = 4;", after: "constexpr int kDepth = 64;" },
  ]);
});

test("an edit that would change the words is refused", async () => {
  const text = pair(
    `template <int N> struct Link { using Pipe = sycl::ext::intel::pipe<class Id, int, N>; static constexpr int kBurst = N; };
    using Wire = Link<4>; using Data = Wire::Pipe;`,
    "10 * Wire::kBurst",
  );
  expect(await write({ Data: 8 }, {}, text)).toEqual({ text, skipped: [expect.stringMatching(/would move 80 words, .* it moves 40/)] });
});

test("an edit that would join two pipes is refused", async () => {
  const text = program(
    "using A = sycl::ext::intel::pipe<class Id, int, 4>; using B = sycl::ext::intel::pipe<class Id, int, 8>;",
    kernel("Source", "A::write(1); B::write(2);"),
    kernel("Sink", "B::read(); A::read();"),
  );
  expect(await write({ A: 8 }, {}, text)).toEqual({ text, skipped: [expect.stringMatching(/would have 1 pipes?, not 2/)] });
});

test("the bottleneck and the advice of a what-if are for the II that it tries", async () => {
  const { tried } = await changesTo(pair(pipe("Data"), "1000", "[[intel::initiation_interval(8)]]"), {}, { Sink: 3 });
  const { simulation, pipes } = tried();
  expect(simulation.bottleneck.message).toMatch(/^Sink sets the pace: its loop runs 1,000 iterations at II 3 \(set for this what-if\)/);
  expect(pipes[0].advice.fullThroughput).toBe(1);
});
