import { describe, expect, test } from "vitest";
import { renderText } from "../../src/render/text";
import { kernel, pipe, program } from "../design/support";
import { applyEdits, checkSource } from "../support/check";

const DATA = `int *in = sycl::malloc_shared<int>(4096, q), *out = sycl::malloc_shared<int>(4096, q);
  for (int i = 0; i < 4096; i++) in[i] = i * 7 % 1024;`;
const restricted = (body) => `q.single_task<class K>([=]() [[intel::kernel_args_restrict]] {\n${body}\n});`;
const one = (body) => program("", DATA, restricted(body));
const copy = (from, to) =>
  program("", DATA, `int *from = ${from}, *to = ${to};`, kernel("K", "\nfor (int i = 0; i < 1000; i++) to[i] = from[i] + 1;"));
const histogram = (index) => one(`float bins[1024] = {};\nfor (int i = 0; i < 4096; i++) bins[${index}] += 1.0f;\nout[0] = bins[in[0]];`);

async function suggestionsIn(text, kind) {
  const [design] = (await checkSource(text)).designs;
  return { design, found: (design.suggestions ?? []).filter((suggestion) => suggestion.kind === kind) };
}

describe.each([
  ["restrict", "[=]() [[intel::kernel_args_restrict]] {", copy("in", "out")],
  ["ivdep", "[[intel::ivdep(bins, 1024)]] for", histogram("i * 7 % 1024")],
  [
    "private-copies",
    "private_copies(2)",
    one(`int sum = 0;
      for (int i = 0; i < 50; i++) {
        [[intel::private_copies(1)]] int row[512];
        for (int j = 0; j < 512; j++) row[j] = in[i + j];
        for (int j = 0; j < 512; j++) sum += row[511 - j];
      }
      out[0] = sum;`),
  ],
  [
    "speculation",
    /speculated_iterations\(\d\d+\)/,
    one("int x = 1;\n[[intel::speculated_iterations(1)]] while (sycl::sqrt((float)x) < 100) x++;\nout[0] = x;"),
  ],
  [
    "interleaving",
    "max_interleaving(0)",
    one(`for (int i = 0; i < 64; i++) {
        double sum = 0;
        [[intel::max_interleaving(1)]] for (int j = 0; j < 64; j++) sum += in[64 * i + j];
        out[i] = sum;
      }`),
  ],
  [
    "coalesce",
    "[[intel::loop_coalesce(2)]] for (int i",
    one("int sum = 0, n = in[1] - 4;\nfor (int i = 0; i < 1000; i++)\nfor (int j = 0; j < n; j++) sum += i ^ j;\nout[0] = sum;"),
  ],
  [
    "banking",
    "max_replicates(4)",
    one(`[[intel::singlepump, intel::max_replicates(1)]] int table[1024];
      for (int i = 0; i < 1024; i++) table[i] = i;
      for (int i = 0; i < 4000; i++) { int x = in[i]; out[i] = table[x & 1023] + table[x >> 1 & 1023] + table[x >> 2 & 1023] + table[x >> 3 & 1023]; }`),
  ],
  ["unroll", /#pragma unroll \d+\nfor/, one("for (int i = 0; i < 4096; i++) out[i] = in[i] + 1;")],
  [
    "credits",
    /kCredits = ([2-9]|\d\d+);/,
    program(
      `constexpr int kCredits = 1; ${pipe("Ask", "int", 1)} ${pipe("Pass", "int", 1)} ${pipe("Reply", "int", 1)}`,
      kernel(
        "K",
        `for (int sent = 0, got = 0; got < 1000;) {
          bool valid;
          Reply::read(valid);
          if (valid) got++;
          if (sent < 1000 && sent - got < kCredits) Ask::write(sent++);
        }`,
      ),
      kernel("Relay", "for (int i = 0; i < 1000; i++) Pass::write(Ask::read());"),
      kernel("Server", "for (int i = 0; i < 1000; i++) Reply::write(Pass::read());"),
    ),
  ],
])("%s", (kind, written, text) => {
  test("is offered with a fix that gains what it says, and then no more", async () => {
    const { design, found } = await suggestionsIn(text, kind);
    const fixed = applyEdits(text, found[0].fixes[0].edits);
    expect(fixed).toMatch(written);
    const after = await suggestionsIn(fixed, kind);
    expect(design.kernels[0].activity.cycles / after.design.kernels[0].activity.cycles).toBeCloseTo(found[0].speedUp, 1);
    expect(after.found.filter(({ speedUp }) => speedUp > 1.06)).toEqual([]);
    const gains = design.suggestions.map(({ speedUp }) => speedUp);
    expect(gains).toEqual(gains.toSorted((a, b) => b - a));
  });
});

test.each([
  ["restrict", "one pointer twice", copy("in", "in")],
  ["restrict", "ranges that overlap", copy("in", "in + 500")],
  ["ivdep", "data whose addresses meet, however far apart", histogram("in[i]")],
  ["ivdep", "neighbours that meet", histogram("in[i] / 64")],
  [
    "ivdep",
    "addresses that are unknown",
    histogram("in[i] & 1023").replace("i * 7 % 1024", "Unknown(i)").replace(/^/, "int Unknown(int);"),
  ],
])("%s is not offered for %s", async (kind, _, text) => {
  const { design, found } = await suggestionsIn(text, kind);
  expect(design.loops[0].ii).toBeGreaterThan(1);
  expect(found).toEqual([]);
});

test("two halves of one allocation are apart, and the message says what to promise", async () => {
  expect((await suggestionsIn(copy("in", "in + 2000"), "restrict")).found).toMatchObject([
    { message: expect.stringContaining("You must promise") },
  ]);
});

test("a dependence that only a later launch has counts too", async () => {
  const body = "float bins[1024] = {};\nfor (int i = 0; i < 4096; i++) bins[i % size] += 1.0f;\nout[0] = bins[in[0]];";
  const text = program("", DATA, `for (int size : {1024, 7 * 8, 1024}) ${restricted(body)}`);
  expect((await suggestionsIn(text, "ivdep")).found).toMatchObject([{ message: expect.stringContaining("ivdep(bins, 56)") }]);
});

test.each([
  ["memory-cache", histogram("in[i] / 64"), "last_index"],
  ["relax-dependence", one("double sum = 0;\nfor (int i = 0; i < 4096; i++) sum += in[i];\nout[0] = sum;"), "sum += partial[k]"],
])("%s is a rewrite, and the text output shows its shape", async (kind, text, shape) => {
  const report = await checkSource(text);
  const suggestion = report.designs[0].suggestions.find((each) => each.kind === kind);
  expect([suggestion.fixes, suggestion.speedUp > 1.05]).toEqual([undefined, true]);
  expect(renderText(report, { texts: new Map(), displayPath: (file) => file, colour: false })).toContain(shape);
});

test("a kernel that only waits for a slower one gets none", async () => {
  const text = program(
    pipe("Data"),
    kernel("Source", "[[intel::initiation_interval(50)]] for (int i = 0; i < 1000; i++) Data::write(i);"),
    "double *out = sycl::malloc_shared<double>(1, q);",
    kernel("Sink", "double sum = 0; for (int i = 0; i < 1000; i++) sum += Data::read(); *out = sum;"),
  );
  expect((await checkSource(text)).designs[0].suggestions ?? []).toEqual([]);
});

test("a kernel without pipes gets its cure from a run that is cut short", async () => {
  const text = one("int x = 1;\n[[intel::speculated_iterations(0)]] while (sycl::log10((float)x) < 9) x++;\nout[0] = x;");
  const [{ simulation, suggestions }] = (await checkSource(text, { maxCycles: 2_000_000 })).designs;
  expect([simulation.outcome, suggestions[0].kind, suggestions[0].speedUp > 10]).toEqual(["inconclusive", "speculation", true]);
});

test("a cure is tried on the design's own board", async () => {
  const text = one("for (int i = 0; i < 4096; i++) out[i] = in[i] + 1;");
  const options = { board: "pac-a10", clock: 2000 };
  const [design] = (await checkSource(text, options)).designs;
  const [{ speedUp, fixes }] = design.suggestions;
  const [fixed] = (await checkSource(applyEdits(text, fixes[0].edits), options)).designs;
  expect(design.kernels[0].activity.cycles / fixed.kernels[0].activity.cycles).toBeCloseTo(speedUp, 1);
  expect(speedUp).toBeLessThan(4);
});

test("data whose addresses never meet gets a plain ivdep", async () => {
  const text = one("float bins[1024] = {};\nfor (int i = 0; i < 1024; i++) bins[in[i]] += 1.0f;\nout[0] = bins[in[0]];");
  expect((await suggestionsIn(text, "ivdep")).found).toMatchObject([
    { message: expect.stringMatching(/ivdep\(bins\).*In this run none does/) },
  ]);
});
