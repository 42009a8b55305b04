import { describe, expect, test } from "vitest";
import { ATTRIBUTE_RULES } from "../../src/rules/attributes";
import { ATTRIBUTES } from "../../src/rules/attributes/catalog";
import { applyEdits, checkSource } from "../support/check";
import { oneKernel } from "../support/one-kernel";

const OWN_RULES = new Set(ATTRIBUTE_RULES.map((rule) => rule.id));
const LOOP = " for (int i = 0; i < n; i++) data[i] = i;";
const DEVICE_GLOBAL = "sycl::ext::oneapi::experimental::device_global";

async function diagnose(text) {
  const { diagnostics } = await checkSource(text, { simulate: false });
  return diagnostics.filter(({ rule }) => OWN_RULES.has(rule));
}

async function verdicts(body, declarations = "") {
  return (await diagnose(oneKernel(body, declarations))).map(({ rule, severity }) => `${severity} ${rule}`);
}

describe("the first fix cures the only diagnostic", () => {
  test.each([
    ["error memory-attribute-argument", "[[intel::numbanks(2 + 1)]] int a[64];", "[[intel::numbanks(4)]] int a[64];"],
    ["error memory-attribute-argument", "[[using intel: bankwidth(0)]] int a[64];", "[[using intel: bankwidth(1)]] int a[64];"],
    ["error memory-attribute-argument", "[[intel::bank_bits(5, 3)]] int a[64];", "[[intel::bank_bits(4, 3)]] int a[64];"],
    [
      "error memory-attribute-argument",
      "[[intel::bank_bits(0), intel::numbanks(3)]] int a[64];",
      "[[intel::bank_bits(0), intel::numbanks(2)]] int a[64];",
    ],
    ["error memory-attribute-argument", '[[intel::fpga_memory("block_ram")]] int a[64];', '[[intel::fpga_memory("BLOCK_RAM")]] int a[64];'],
    ["error memory-attribute-argument", "[[intel::doublepump(2)]] int a[64];", "[[intel::doublepump]] int a[64];"],
    ["error memory-attribute-conflict", "[[intel::singlepump, intel::doublepump]] int a[64];", "[[intel::singlepump]] int a[64];"],
    ["error memory-attribute-conflict", "[[intel::fpga_register, intel::numbanks(2)]] int a[64];", "[[intel::numbanks(2)]] int a[64];"],
    [
      "error memory-attribute-conflict",
      "  [[intel::fpga_register]]\n  [[intel::numbanks(2)]] int a[64];",
      "  [[intel::numbanks(2)]] int a[64];",
    ],
    [
      "error memory-attribute-conflict",
      "[[intel::bank_bits(2, 3), intel::numbanks(8)]] int a[64];",
      "[[intel::bank_bits(2, 3), intel::numbanks(4)]] int a[64];",
    ],
    ["error memory-attribute-placement", `[[intel::numbanks(2)]]${LOOP}`, LOOP.trim()],
    ["warning memory-attribute-placement", "[[intel::private_copies(2)]] const int a[2] = {n, n};", "const int a[2] = {n, n};"],
    ["warning memory-attribute-duplicate", "[[intel::numbanks(2)]] [[intel::numbanks(4)]] int a[64];", "[[intel::numbanks(2)]] int a[64];"],
    ["warning memory-attribute-duplicate", "[[intel::singlepump, intel::singlepump]] int a[64];", "[[intel::singlepump]] int a[64];"],
    ["warning memory-merge", '[[intel::merge("k", "width")]] int a[64];', "int a[64];"],
    [
      "warning memory-merge",
      '[[intel::merge("k", "width")]] int a[64]; [[intel::merge("k", "depth")]] int b[64];',
      '[[intel::merge("k", "width")]] int a[64]; [[intel::merge("k", "width")]] int b[64];',
    ],
    [
      "info memory-arbitration",
      "[[intel::singlepump]] int a[64]; for (int i = 0; i < n; i++) a[data[i]] = a[data[i + 1]] = a[data[i + 2]] = i;",
      "[[intel::doublepump]] int a[64]; for (int i = 0; i < n; i++) a[data[i]] = a[data[i + 1]] = a[data[i + 2]] = i;",
    ],
    ["warning attribute-unknown", "[[intel::num_banks(4)]] int a[64];", "[[intel::numbanks(4)]] int a[64];"],
    ["warning attribute-unknown", "[[using intel: doublepumped]] int a[64];", "[[using intel: doublepump]] int a[64];"],
    ["warning attribute-unknown", "[[intelfpga::register]] int a[4];", "[[intel::fpga_register]] int a[4];"],
    ["warning attribute-unknown", "[[intle::numbanks(4)]] int a[64];", "[[intel::numbanks(4)]] int a[64];"],
    ["warning attribute-unknown", "__attribute__((numbanks(4))) int a[64];", "[[intel::numbanks(4)]] int a[64];"],
    ["warning attribute-unknown", `[[intel::ii(2)]]${LOOP}`, `[[intel::initiation_interval(2)]]${LOOP}`],
    ["error loop-attribute", `[[intel::initiation_interval(0)]]${LOOP}`, `[[intel::initiation_interval(1)]]${LOOP}`],
    ["error loop-attribute", `[[intel::ivdep, intel::disable_loop_pipelining]]${LOOP}`, `[[intel::disable_loop_pipelining]]${LOOP}`],
    ["error loop-attribute", `[[intel::max_concurrency(1), intel::max_concurrency(2)]]${LOOP}`, `[[intel::max_concurrency(1)]]${LOOP}`],
    ["error loop-attribute", `[[intel::nofusion]] [[intel::nofusion]]${LOOP}`, `[[intel::nofusion]]${LOOP}`],
    ["error loop-attribute", "[[intel::ivdep]] int a[4];", "int a[4];"],
    ["error loop-attribute", `#pragma unroll -2\n${LOOP}`, `#pragma unroll 1\n${LOOP}`],
    ["warning loop-attribute", `[[intel::ivdep(1)]]${LOOP}`, LOOP.trim()],
    ["warning loop-attribute", `[[intel::ivdep(data, 4), intel::ivdep]]${LOOP}`, `[[intel::ivdep]]${LOOP}`],
    ["warning loop-attribute", `[[intel::max_reinvocation_delay(2)]]${LOOP}`, `[[intel::max_reinvocation_delay(1)]]${LOOP}`],
  ])("%s: %s", async (verdict, before, after) => {
    const text = oneKernel(before);
    const diagnostics = await diagnose(text);
    expect(diagnostics.map(({ rule, severity }) => `${severity} ${rule}`)).toEqual([verdict]);
    expect(applyEdits(text, diagnostics[0].fixes[0].edits)).toBe(oneKernel(after));
    expect(await verdicts(after)).toEqual([]);
  });
});

describe("lookalikes stay silent", () => {
  test.each([
    "[[intel::numbanks(kFromMissingHeader)]] int a[64];",
    "[[intel::numbanks(4), intel::numbanks(2 * 2), intel::fpga_memory, intel::fpga_memory]] int a[64];",
    "[[intel::bank_bits(6, 5), intel::numbanks(4)]] int a[256];",
    '[[intel::fpga_memory("MLAB"), intel::doublepump, intel::numbanks(64)]] int scalar;',
    "[[maybe_unused, gnu::aligned(8)]] __attribute__((aligned(16))) int a[4];",
    `[[intel::speculated_iterations(2), intel::speculated_iterations(2), intel::ivdep(4, data), intel::ivdep(floats)]]${LOOP}`,
    `[[intel::disable_loop_pipelining, intel::loop_coalesce, intel::nofusion]]${LOOP}`,
    `#pragma ii 1\n${LOOP}`,
  ])("%s", async (body) => {
    expect(await verdicts(body)).toEqual([]);
  });

  test("every suggestion of the catalog is legal", async () => {
    const uses = ATTRIBUTES.filter(({ name, pragma, namespace }) => !pragma && !namespace && name !== "merge").flatMap(
      ({ name, appliesTo, argumentSuggestions }) =>
        argumentSuggestions.map((suggestion) => {
          const attribute = `[[intel::${name}(${suggestion})]]`;
          return { memory: `{ ${attribute} int a[64]; }`, loop: attribute + LOOP, function: `[&]() ${attribute} {}();` }[appliesTo];
        }),
    );
    expect(await verdicts(uses.join("\n"))).toEqual([]);
  });
});

describe("placement", () => {
  test.each([
    ["[[intel::numbanks(2)]] int plain[8];", "", ["error memory-attribute-placement"]],
    ["[[intel::numbanks(2)]] const int kTable[8] = {};", "data[0] = kTable[n];", []],
    ["[[intel::private_copies(2)]] const int kTable[8] = {};", "data[0] = kTable[n];", ["error memory-attribute-placement"]],
    ["int Twice([[intel::fpga_register]] int x) { return 2 * x; }", "data[0] = Twice(n);", ["error memory-attribute-placement"]],
    ["int Twice([[intel::fpga_memory]] int x) { return 2 * x; }", "data[0] = Twice(n);", []],
    [`[[intel::private_copies(2)]] ${DEVICE_GLOBAL}<int[8]> counts;`, "counts[n] = 1;", []],
    [`struct S { [[intel::fpga_register]] int a[4]; }; ${DEVICE_GLOBAL}<S> s;`, "s.get().a[0] = 1;", ["warning memory-attribute-ignored"]],
    ["struct S { [[intel::fpga_register]] int a[4]; };", "[[intel::numbanks(2)]] S many[8];", ["info memory-attribute-overridden"]],
    ["[[intel::loop_fuse, intel::loop_fuse_independent]] void Work() {}", "Work();", ["error loop-attribute"]],
  ])("%s", async (declarations, body, expected) => {
    expect(await verdicts(body, declarations)).toEqual(expected);
  });
});

describe("templates and macros", () => {
  const banked = "template <int N> void Work() { [[intel::numbanks(N)]] int a[64]; }";

  test("one diagnostic names the instantiation, and offers no literal for all", async () => {
    const diagnostics = await diagnose(oneKernel("Work<2>(); Work<3>(); Work<5>();", banked));
    expect(diagnostics).toHaveLength(1);
    expect(diagnostics[0].message).toBe(
      "In Work<3>: numbanks takes a constant power of two, but this is 3, so it will not compile. Use 4 or 2.",
    );
    expect(diagnostics[0].fixes ?? []).toEqual([]);
  });

  test("an ivdep that is idle in only one instantiation gets a note", async () => {
    const work = "template <int N> void Work(int *p) { [[intel::ivdep(N)]] for (int i = 0; i < 9; i++) p[i] = 0; }";
    expect(await verdicts("Work<1>(data); Work<8>(data);", work)).toEqual(["info loop-attribute"]);
  });

  test("an attribute out of a macro is checked, but not edited", async () => {
    const diagnostics = await diagnose(oneKernel("BANKED(3) int a[64];", "#define BANKED(n) [[intel::numbanks(n)]]"));
    expect(diagnostics.map(({ rule, fixes }) => [rule, fixes ?? []])).toEqual([["memory-attribute-argument", []]]);
  });
});

describe("a device_global in registers", () => {
  const program = (host) => `#include <sycl/sycl.hpp>
    [[intel::fpga_register]] ${DEVICE_GLOBAL}<int> counter;
    void Bump() { counter.get()++; }
    int main() {
      sycl::queue q;
      for (int i = 0; i < 2; i++) q.single_task<class Count>([] { Bump(); }).wait();
      ${host}
    }`;

  test("may be used by one kernel, however often it is launched", async () => {
    expect(await diagnose(program(""))).toEqual([]);
  });

  test.each([
    ["q.single_task<class Again>([] { Bump(); });", "Count and Again"],
    ["int value; q.copy(counter, &value).wait();", "Count and the host"],
  ])("not by %s", async (host, users) => {
    const diagnostics = await diagnose(program(host));
    expect(diagnostics).toMatchObject([{ rule: "device-global-register", message: expect.stringContaining(`used by ${users}.`) }]);
    expect(diagnostics[0].related).toHaveLength(2);
  });
});

test("an II that cannot be reached gets a note", async () => {
  expect(await verdicts("[[intel::initiation_interval(1)]] for (int i = 0; i < n; i++) { In::read(); In::read(); }")).toEqual([
    "info loop-attribute",
  ]);
});

describe("declarations of one name are told apart", () => {
  const pair = (key, direction) => ["x", "y"].map((name) => `[[intel::merge("${key}", "${direction}")]] int ${name}[64];`).join(" ");

  test("two merges whose members are named alike", async () => {
    expect(await verdicts(`${pair("outer", "width")} Inner();`, `void Inner() { ${pair("inner", "depth")} }`)).toEqual([]);
  });

  test("one key in two kernels", async () => {
    const launch = (name) => `q.single_task<class ${name}>([] { [[intel::merge("key", "width")]] int table[64]; });`;
    const found = await diagnose(`int main() { sycl::queue q; ${launch("First")} ${launch("Second")} }`);
    expect(found.map(({ rule }) => rule)).toEqual(["memory-merge", "memory-merge"]);
  });

  test("ivdep on one member of two objects", async () => {
    expect(await verdicts(`Rows a, b; [[intel::ivdep(a.at), intel::ivdep(b.at)]]${LOOP}`, "struct Rows { int at[64]; };")).toEqual([]);
  });
});
