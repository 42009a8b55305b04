// Loops shaped like those that the vendor has measured, run through the simulator: see docs/calibration.md.
import { expect, test } from "vitest";
import { checkSource } from "../support/check";
import { oneKernel } from "../support/one-kernel";

async function simulate(text) {
  const [design] = (await checkSource(text, { advice: false })).designs;
  expect(design.simulation.outcome).toBe("completed");
  return design;
}

async function cyclesOf(body) {
  return (await simulate(oneKernel(body))).simulation.cycles;
}

function twoKernels(writer, reader) {
  return `#include <sycl/sycl.hpp>
    using Link = sycl::ext::intel::pipe<class LinkId, int, 16>;
    float Smooth(float x, int rounds) {
      float total = x;
      for (int j = 0; j < rounds; j++) total += x * j;
      return total;
    }
    int main() {
      sycl::queue q;
      float *out = sycl::malloc_shared<float>(4096, q);
      q.single_task<class Writer>([=] { for (int i = 0; i < 4096; i++) Link::write(${writer}); });
      q.single_task<class Reader>([=] { ${reader} });
      q.wait();
    }`;
}

test("a second private copy lets the longer inner loop alone set the pace", async () => {
  const withCopies = (copies) =>
    cyclesOf(`int sum = 0;
    for (int i = 0; i < 1000; i++) {
      [[intel::private_copies(${copies})]] int line[800];
      for (int j = 0; j < 800; j++) line[j] = data[j] + i;
      for (int j = 0; j < 400; j++) sum += line[j];
    }
    data[0] = sum;`);
  expect((await withCopies(1)) / (await withCopies(2))).toBeCloseTo(1.58, 1);
});

test("short inner loops pay for speculation, and for having no constant bound", async () => {
  const cyclesPerRun = async (speculated, bound) =>
    (await cyclesOf(`for (int i = 0; i < 3000; i++) {
      int count = i % 3;
      [[intel::speculated_iterations(${speculated})]] for (int j = 0; j < count ${bound}; j++) data[j] = i;
    }`)) / 3000;
  expect(await cyclesPerRun(2, "")).toBeCloseTo(4, 1);
  expect(await cyclesPerRun(0, "")).toBeCloseTo(2, 1);
  expect(await cyclesPerRun(0, "&& j < 3")).toBeCloseTo(4 / 3, 1);
});

test("moving half of the work to the writer ends its stall", async () => {
  const before = await simulate(twoKernels("i", "for (int i = 0; i < 4096; i++) out[i] = Smooth(Smooth(Link::read(), 190), 200);"));
  const after = await simulate(twoKernels("Smooth(i, 190)", "for (int i = 0; i < 4096; i++) out[i] = Smooth(Link::read(), 200);"));
  expect(before.pipes[0].traffic.writerStall).toBeGreaterThan(0.95);
  expect(after.pipes[0].traffic.writerStall).toBeLessThan(0.1);
  expect(after.pipes[0].traffic.readerStall).toBeLessThan(0.1);
});

test("arbitration shows as a stall on the pipe that feeds the loop", async () => {
  const { pipes } = await simulate(
    twoKernels(
      "i",
      `[[intel::singlepump, intel::max_replicates(1)]] float table[256];
    for (int i = 0; i < 4096; i++) { int x = Link::read(); out[i] = table[x & 255] + table[x >> 4 & 255] + table[x >> 8 & 255]; }`,
    ),
  );
  expect(pipes[0].traffic.writerStall).toBeCloseTo(0.5, 1);
});
