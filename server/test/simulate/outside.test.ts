// What lies around the kernels: launches, the queues of tasks, ports and shared memory.
import { describe, expect, test } from "vitest";
import { NEVER_CANCELLED } from "../../src/base/cancellation";
import { buildDesign } from "../../src/design/build";
import { boardNamed } from "../../src/design/target/boards";
import { DEFAULT_TARGET } from "../../src/design/target/target";
import { DEFAULT_RUN_OPTIONS } from "../../src/simulate/run";
import { createSimulator } from "../../src/simulate/simulator";
import { elaborateSource } from "../support/front-end";

const N6001 = { ...DEFAULT_TARGET, board: boardNamed("n6001") };

async function run(declarations, main, target = DEFAULT_TARGET, change = (design) => design) {
  const source = `#include <sycl/sycl.hpp>
    namespace intel = sycl::ext::intel::experimental;
    using namespace sycl::ext::oneapi::experimental;
    using In = intel::pipe<class InId, float, 4>;
    using Out = intel::pipe<class OutId, float, 4>;
    ${declarations}
    int main() { sycl::queue q; ${main}\n q.wait(); }`;
  const design = change(buildDesign(await elaborateSource(source), NEVER_CANCELLED, undefined, target));
  return createSimulator(design, NEVER_CANCELLED).run({ ...DEFAULT_RUN_OPTIONS, hostCallCycles: 0, checkpoint: NEVER_CANCELLED });
}

const near = (value, expected, share = 0.02) => expect(Math.abs(value / expected - 1), `${value} for ${expected}`).toBeLessThan(share);
const times = (count, body) => `for (int i = 0; i < ${count}; i++) { ${body} }`;

test("launches of a pipelined kernel overlap, and those of another wait for its latency", async () => {
  const launches = (first) => times(1000, `q.single_task<class Root>(${first}[] { Out::write(sycl::sqrt(In::read())); });`);
  near((await run("", launches("properties{intel::pipelined<>}, "))).cycles, 1000 + 14);
  near((await run("", launches("properties{intel::pipelined<3>}, "))).cycles, 3000 + 14);
  near((await run("", launches(""))).cycles, 1000 * 15);
});

test("a launch on a board takes 6 µs, which are no part of the kernel's cycles", async () => {
  const { cycles, kernels } = await run("", times(10, "q.single_task<class Empty>([] {}).wait();"), N6001);
  expect([cycles, [...kernels.values()][0].cycles]).toEqual([10 * 6 * 480, 0]);
});

describe("the queues of a task", () => {
  const calls = (count) => `q.single_task([] {
    intel::task_sequence<Work, decltype(properties{intel::invocation_capacity<2>, intel::response_capacity<2>})> task;
    ${times(count, "task.async(i);")} ${times(count, "Out::write(task.get());")} });`;

  test.each([
    [5, "completed"],
    [6, "deadlock"],
  ])("%i calls before the first get: %s", async (count, outcome) => {
    expect((await run("int Work(int x) { return x + 1; }", calls(count))).outcome).toBe(outcome);
  });
});

describe("ports", () => {
  test("a test bench that feeds two ports does not hide the rate of the design", async () => {
    const bench = `q.single_task([] { ${times(5000, "In::read(); Out::read();")} }); ${times(5000, "In::write(q, i); Out::write(q, i);")}`;
    near((await run("", bench)).cycles, 5000);
  });

  test.each([
    ["Out::write(i);", "back-pressure = 0.2", 1.25],
    ["In::read();", "port-rate = 0.4", 2.5],
    ["bool ok; In::read(ok); i -= !ok;", "port-rate = 0.4", 2.5],
    ["bool ok; Out::write(i, ok); i -= !ok;", "port-rate = 0.1", 10],
  ])("%s with %s", async (call, setting, interval) => {
    const { cycles } = await run("", `q.single_task([] { ${times(20_000, `\n${call} // pipelens: assume ${setting}\n`)} });`);
    near(cycles, 20_000 * interval, 0.001);
  });
});

test("kernels share the board's bandwidth only while they run together", async () => {
  const fill = (name) => `q.single_task<class ${name}>([=] {\n#pragma unroll 16\n${times(16_000_000, `${name}[i] = 0;`)} })`;
  const both = (between) => `int *a = sycl::malloc_device<int>(16000000, q), *b = sycl::malloc_device<int>(16000000, q);
    ${fill("a").replace("class a", "class A")}${between}; ${fill("b").replace("class b", "class B")};`;
  // 64 MB each, at three quarters of 38,400 MB/s.
  const alone = (64e6 / 28_800) * 480;
  for (const { cycles } of (await run("", both(""), N6001)).kernels.values()) near(cycles, 2 * alone);
  for (const { cycles } of (await run("", both(".wait()"), N6001)).kernels.values()) near(cycles, alone);
});

test("a pipe's depth as built gives room, but excuses no hang", async () => {
  const built = (design) => ({ ...design, vendorReport: { folder: "", builtDepths: new Map(design.pipes.map((pipe) => [pipe, 64])) } });
  const burst = `q.single_task<class A>([] { ${times(50, "In::write(i);")} });`;
  const slow = `${burst} q.single_task<class B>([] { [[intel::initiation_interval(9)]] ${times(50, "In::read();")} });`;
  expect([...(await run("", slow, DEFAULT_TARGET, built)).kernels.values()][0].blockedCycles).toBe(0);
  const late = `${burst} q.wait(); q.single_task<class B>([] { ${times(50, "In::read();")} });`;
  expect((await run("", late, DEFAULT_TARGET, built)).outcome).toBe("deadlock");
});
