import { expect, test } from "vitest";
import { editsFor } from "../../src/report/changes";
import { applyEdits, checkSource } from "../support/check";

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

async function write(capacities, intervals = {}) {
  const [design] = (await checkSource(TEXT, { simulate: false })).designs;
  const { edits, skipped } = editsFor(design, {
    capacities: Object.entries(capacities).map(([pipe, capacity]) => ({ pipe, capacity })),
    intervals: Object.entries(intervals).map(([kernel, ii]) => ({ loop: design.loops.find((loop) => loop.kernel === kernel).id, ii })),
  });
  return { text: applyEdits(TEXT, edits), skipped };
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
