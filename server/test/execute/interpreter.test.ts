import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { elaborateFiles, interpret, interpretSource } from "../support/interpreter";

const FOLDER = "server/test/library/programs";
const HEAD = `#include <sycl/sycl.hpp>
  using Data = sycl::ext::intel::pipe<class DataId, int, 2>;
  int Elsewhere();`;

const run = (body, options?, before = "") =>
  interpretSource(`${HEAD} ${before} int main(int argc, char** argv) { sycl::queue q; ${body} }`, options);

test.each(readdirSync(FOLDER).filter((name) => name.endsWith(".cpp")))("every check holds in %s", async (name) => {
  const { ending, pipes } = interpret(await elaborateFiles([`${FOLDER}/${name}`]));
  const [, { words }] = [...pipes].find(([pipe]) => pipe.name === "Outcome");
  const failed = readFileSync(`${FOLDER}/${name}`, "utf8").split("\n")[words.length - 2];
  expect({ ending, failed }).toEqual({ ending: { kind: "returned", status: 0 }, failed: undefined });
});

test("a word that is a struct is the list of its fields, with its unknowns", async () => {
  const { words } = await run(
    "Packet packet; packet.kind = -2; packet.sizes[0] = 0.5; packet.sizes[1] = Elsewhere(); Packets::write(packet);",
    {},
    "struct Packet { int kind : 3, unset : 3; float sizes[2]; }; using Packets = sycl::ext::intel::pipe<class Id, Packet, 1>;",
  );
  expect(words.Packets).toEqual([[-2n, undefined, [0.5, undefined]]]);
});

test.each([
  ["if (Elsewhere()) Data::write(1);", { kind: "unknown", why: expect.stringContaining("Elsewhere") }],
  ["if (4 / (argc - 1)) Data::write(1);", { kind: "unknown", why: "a division by zero" }],
  ["int sizes[2] = {}; int* beyond = sizes + argc + 1; *beyond = 1;", { kind: "fault" }],
  ["std::exit(2);", { kind: "exited", failure: true }],
  ["for (;;) {}", { kind: "limit", what: "steps" }],
  ["return argv[1][1];", { kind: "returned", status: 98 }],
])("%s ends as it should", async (body, ending) => {
  const options = { mostSteps: 10_000, arguments: body.includes("argv") ? ["ab"] : [] };
  expect((await run(body, options)).ending).toMatchObject(ending);
});

test("what was never written is unknown, unless it is given a byte", async () => {
  const body = "unsigned char unset[2]; ac_int<16, false> word; word.set_slc(0, ac_int<16, false>(5)); return unset[1] + word;";
  expect((await run(body)).ending).toEqual({ kind: "returned", status: undefined });
  expect((await run(body, { garbage: 7 })).ending).toEqual({ kind: "returned", status: 12 });
  expect((await run(body.replace("unset[1] + ", ""))).ending).toEqual({ kind: "returned", status: 5 });
});

test("a table that is too costly for the front end is computed by the run", async () => {
  const table = `struct Sums { int of[240]; constexpr Sums() : of() { for (int i = 0; i < 240; i++) for (int j = 0; j <= i; j++) of[i] += j; } };
    constexpr Sums kSums;`;
  expect((await run("Data::write(kSums.of[238 + argc]);", {}, table)).words.Data).toEqual([28680n]);
  expect((await run("constexpr Sums sums; Data::write(sums.of[99 + argc]);", {}, table)).words.Data).toEqual([5050n]);
});

test("a pipe holds any number of words, unless it is given a capacity", async () => {
  const body = `q.single_task<class Source>([] { for (int i = 0; i < 3; i++) Data::write(i); }).wait();
    q.single_task<class Sink>([] { for (int i = 0; i < 3; i++) Data::read(); }).wait();`;
  const [free, bounded] = [await run(body), await run(body, { capacityOf: (pipe) => pipe.capacity })];
  expect([free.words.Data, free.launches.map(({ name }) => name)]).toEqual([
    [0n, 1n, 2n],
    ["Source", "Sink"],
  ]);
  expect([bounded.ending, bounded.waits]).toEqual([{ kind: "stuck" }, ["host waits for an event", "Source waits for room in Data"]]);
});

test("kernels that share a buffer run in the order of submission", async () => {
  const { ending } = await run(`sycl::buffer<int> shared{1};
    q.submit([&](sycl::handler& h) { sycl::accessor a{shared, h}; h.single_task<class First>([=] { a[0] = Data::read(); }); });
    q.submit([&](sycl::handler& h) { sycl::accessor a{shared, h}; h.single_task<class Second>([=] { a[0] *= 3; }); });
    q.single_task<class Source>([] { Data::write(7); });
    return sycl::host_accessor{shared}[0];`);
  expect(ending).toEqual({ kind: "returned", status: 21 });
});

test.each([
  ["sqrt_fixed(ac_fixed<8, 4>(2 * argc)) > 1", "vendor's library"],
  ["ihc::ap_float<8, 10, ihc::fp_config::FP_Round::RZERO>(0.3 * argc) > 0", "vendor's library"],
  ["ihc::ap_float<5, 10>(1e-6 * argc) > 0", "subnormal"],
  ["std::sin(1.0L * argc) > 0", "wider than double"],
])("%s is unknown, never near", async (condition, why) => {
  expect((await run(`if (${condition}) Data::write(1);`)).ending).toMatchObject({ kind: "unknown", why: expect.stringContaining(why) });
});

test("narrow floating types round after each operation", async () => {
  const { words } = await run(`Data::write(sycl::half(2048 * argc) + sycl::half(1) + sycl::half(1));
    Data::write(sycl::half(2049.0000001 * argc));
    Data::write(sycl::ext::oneapi::bfloat16(259.0f * argc));
    Data::write(ihc::ap_float<8, 4>(33 * argc) * ihc::ap_float<8, 4>(3));
    Data::write(sycl::bit_cast<short>(sycl::half(-2 * argc)));`);
  expect(words.Data).toEqual([2048n, 2048n, 260n, 96n, -16384n]);
});
