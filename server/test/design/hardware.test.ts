import { describe, expect, test } from "vitest";
import { NEVER_CANCELLED } from "../../src/base/cancellation";
import { buildDesign } from "../../src/design/build";
import { boardOfSpec } from "../../src/design/target/board-spec";
import { boardNamed } from "../../src/design/target/boards";
import { deviceNamed, DEVICES } from "../../src/design/target/devices";
import { backendFlagsOf } from "../../src/project/build/backend-flags";
import { scheduleOf } from "../../src/schedule/schedule";
import { elaborateSource } from "../support/front-end";
import { oneKernel } from "../support/one-kernel";

function target(name, board?, clock?) {
  const device = DEVICES[name];
  return {
    device,
    board: board && boardNamed(board),
    targetMHz: device.defaultMHz,
    clockMHz: clock ?? device.defaultMHz,
    clockSource: "given",
  };
}
const [ARRIA, AGILEX] = [target("arria10", "pac-a10", 273), target("agilex7")];

const build = async (text, on = AGILEX) => buildDesign(await elaborateSource(text), NEVER_CANCELLED, undefined, on);
const lastLoop = ({ timings }) => [...timings].sort(([a], [b]) => a.head.start - b.head.start).at(-1)[1];
const loopOf = async (body, on = AGILEX) => lastLoop(await build(oneKernel(body), on));
const unrestricted = (body) => oneKernel(body).replace("[[intel::kernel_args_restrict]]", "");
const each = (statement) => `for (int i = 0; i < n; i++) { ${statement}; }`;

// The IIs are those that the vendor's reports give for loops of these shapes.
describe("on Arria 10", () => {
  test.each([
    ["a count in RAM", `int bins[999]; ${each("bins[data[i]] += 1")} floats[0] = bins[n];`, 2],
    ["a count in global memory", each("data[In::read()] += 1"), 280],
    [
      "a relaxation in double-pumped RAM",
      `int d[400]; ${each("if (d[n + i] > d[2 * n] + d[3 * n + i]) d[n + i] = d[2 * n] + d[3 * n + i]")} data[0] = d[n];`,
      6,
    ],
  ])("%s", async (_, body, reported) => {
    expect(Math.abs((await loopOf(body, ARRIA)).ii - reported)).toBeLessThanOrEqual(reported / 100);
  });

  test("a read-modify-write runs at the 99 cycles that the board takes, not at its II", async () => {
    const loop = await loopOf(each("data[In::read()] += 1"), ARRIA);
    expect(Math.abs(loop.expectedII - 99)).toBeLessThan(3);
    expect(loop.limits[0].carrier).toMatchObject({ kind: "global", name: "data", basis: "unpredictable" });
    expect(loop.path.map(({ operation }) => operation)).toEqual(["global load", "add", "global store"]);
  });

  test("a third access double-pumps a memory, where Agilex 7 replicates it", async () => {
    const text = oneKernel(`int t[512]; ${each("t[In::read()] = t[data[i]] + t[data[i + n]]")} floats[0] = t[n];`);
    expect((await build(text, ARRIA)).memories[0].geometry).toMatchObject({ replicates: 1, doublePumped: { value: true } });
    expect((await build(text)).memories[0].geometry).toMatchObject({ replicates: 2, doublePumped: { value: false } });
  });
});

describe("integer arithmetic", () => {
  const hash = `unsigned h = 1; ${each("h = h * 2654435761u + In::read()")} data[0] = h;`;

  test("a multiply lowers the clock, unless the user names one", async () => {
    expect(await loopOf(hash)).toMatchObject({ ii: 1 });
    expect((await loopOf(hash, { ...AGILEX, targetMHz: 540 })).ii).toBeGreaterThan(1);
    const stated = oneKernel(hash).replace("intel::kernel_args_restrict", "intel::scheduler_target_fmax_mhz(480)");
    expect(lastLoop(await build(stated)).ii).toBeGreaterThan(1);
  });

  test("a divide takes its latency", async () => {
    expect((await loopOf(`int x = n; ${each("x = In::read() / x")} data[0] = x;`, ARRIA)).ii).toBe(28);
  });
});

describe("pointers", () => {
  test.each([
    ["two that may overlap", unrestricted(each("floats[i] = data[i]")), "aliasing"],
    ["the same with the promise", oneKernel(each("floats[i] = data[i]")), undefined],
    ["the same with ivdep", unrestricted(`[[intel::ivdep]] ${each("floats[i] = data[i]")}`), undefined],
    ["one that is updated in place", unrestricted(each("data[i] += 1")), undefined],
    ["one that steps by itself", unrestricted(`int *p = data; ${each("*p++ += 1")}`), undefined],
    ["the element before", oneKernel(each("data[i + 1] = data[i] + 1")), "certain"],
    ["odd and even elements", oneKernel(each("data[2 * In::read() + 1] = data[2 * i]")), undefined],
    ["loads alone", unrestricted(each("Out::write(data[i] + floats[i])")), undefined],
    [
      "a pointer that is chosen among the kernel's own arrays",
      unrestricted(`int a[99], b[99]; int *p = n ? a : b; ${each("p[i] = data[i]")} data[0] = a[n];`),
      undefined,
    ],
  ])("%s", async (_, text, basis) => {
    const { ii, limits } = lastLoop(await build(text));
    expect([limits[0]?.carrier?.basis, ii > 50]).toEqual([basis, basis !== undefined]);
  });

  const copy = (property, launch) => `#include <sycl/sycl.hpp>
    int main() {
      sycl::queue q;
      sycl::buffer<int> a(99), b(99);
      q.submit([&](sycl::handler &h) {
        sycl::accessor from(a, h, sycl::read_only ${property});
        sycl::accessor to(b, h, sycl::write_only);
        ${launch};
      });
    }`;
  const task = "h.single_task([=] { for (int i = 0; i < 99; i++) to[i] = from[i]; })";

  test("accessors may overlap too, but not with no_alias, and not between work-items", async () => {
    expect(lastLoop(await build(copy("", task))).reason).toContain("from and to may overlap");
    expect(lastLoop(await build(copy(", sycl::ext::oneapi::accessor_property_list{sycl::ext::oneapi::no_alias}", task))).ii).toBe(1);
    expect(lastLoop(await build(copy("", "h.parallel_for(99, [=](sycl::id<1> i) { to[i] = from[i]; })"))).ii).toBe(1);
  });
});

describe("load-store units", () => {
  test.each([
    [each("Out::write(data[i])"), { pattern: "contiguous", bits: 32, busBytes: 4 }],
    [`#pragma unroll 8\n${each("floats[i] = 0")}`, { direction: "store", bits: 256, busBytes: 32, latency: 2 }],
    [each("Out::write(data[2 * i] + data[2 * i + 1])"), { pattern: "contiguous", bits: 64 }],
    [each("Out::write(data[100 * i])"), { pattern: "strided", busBytes: 64 }],
    [each("Out::write(data[In::read()])"), { pattern: "random", modifiers: ["cached"] }],
    [each("Out::write(sycl::ext::intel::lsu<>::load(sycl::ext::intel::device_ptr<int>(data + i)))"), { style: "pipelined", latency: 7 }],
    [
      each("Out::write(sycl::ext::intel::lsu<sycl::ext::intel::prefetch<true>>::load(sycl::ext::intel::device_ptr<int>(data + i)))"),
      { style: "prefetching" },
    ],
  ])("%s", async (body, unit) => {
    expect((await loopOf(body)).loadStoreUnits).toMatchObject([unit]);
  });

  test("unrolling a vector sum 16 times gains the 4.5× that the vendor measured on an N6001", async () => {
    const sum = oneKernel(`#pragma unroll 16\n${each("floats[i] = data[i] + data[i + n]")}`);
    const [{ interval }] = scheduleOf(await build(sum, target("agilex7", "n6001", 526))).loops.values();
    expect(16 / interval).toBeCloseTo(4.54, 1);
  });
});

test("a write's stage follows the operations that lead to it", async () => {
  const { stages } = await loopOf(each("Out::write(1000 / In::read())"), ARRIA);
  expect([...stages.values()]).toEqual([0, 27]);
});

test("a pipelined kernel has an interval between its launches", async () => {
  const launched = (launch) => `#include <sycl/sycl.hpp>
    namespace intel = sycl::ext::intel::experimental;
    using namespace sycl::ext::oneapi::experimental;
    struct Functor { auto get(properties_tag) { return properties{intel::pipelined<>}; } void operator()() const {} };
    int main() { sycl::queue q; q.single_task(${launch}); }`;
  const intervals = [];
  for (const launch of ["Functor{}", "properties{intel::pipelined<3>}, [] {}", "[] {}"]) {
    intervals.push([...(await build(launched(launch))).kernelTimings.values()][0].launchInterval);
  }
  expect(intervals).toEqual([1, 3, undefined]);
});

test.each([
  ["port-rate = 0.25", 4],
  ["back-pressure = 50%", 2],
  ["port-rate = 192 MB/s", 10],
  ["port-rate = 2", "at most 1"],
  ["back-pressure = 1", "below 1"],
  ["port-rate = fast", "words per cycle"],
])("assume %s", async (setting, expected) => {
  const { portIntervals, problems } = await build(oneKernel(`In::read(); // pipelens: assume ${setting}`));
  if (typeof expected === "number") expect([...portIntervals.values()][0]).toBeCloseTo(expected);
  else expect(problems.map(({ message }) => message)).toEqual([expect.stringContaining(expected)]);
});

test("the build's flags name the device, the board and the clock", () => {
  expect(backendFlagsOf(["-fsycl", "-Xstarget=Arria10", "-Xsclock=2.5ns"])).toEqual({ target: "Arria10", targetMhz: 400 });
  expect(backendFlagsOf(["-Xshardware -Xsboard=intel_s10sx_pac:pac_s10", "-Xsclock=0.3GHz"]).targetMhz).toBe(300);
  expect(backendFlagsOf(["-target=x86_64", "-Xsclock=soon"])).toEqual({});
  const names = ["CycloneV", "10AX115S2F45I2SGES", "intel_s10sx_pac:pac_s10", "ofs_n6001", "Agilex5", "AGFB014R24A2E2V"];
  expect(names.map((name) => deviceNamed(name).name)).toEqual(["cyclone5", "arria10", "stratix10", "agilex7", "agilex5", "agilex7"]);
});

test("a board_spec.xml gives the bandwidth of its default memory", () => {
  const spec = `<board name="mine"><device device_model="agfb014_dm.xml"/><!-- <global_mem max_bandwidth="1" default="1"> -->
    <global_mem name="host" max_bandwidth="30000"></global_mem><global_mem name="device" max_bandwidth="76800" default="1"></global_mem></board>`;
  expect(boardOfSpec(spec)).toMatchObject({ name: "mine", device: "agilex7", peakMBps: 76800 });
  expect(boardOfSpec(spec.slice(0, 200))).toContain("cut short");
  expect(boardOfSpec("<html></html>")).toContain("no <board>");
});
