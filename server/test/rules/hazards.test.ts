import { describe, expect, test } from "vitest";
import { checkSource } from "../support/check";

async function found(text, rule) {
  const { diagnostics } = await checkSource(text, { simulate: false });
  return diagnostics.filter((each) => each.rule === rule).map(({ message }) => message);
}

const inKernel = (body) =>
  `void Run(sycl::queue &q, int *data, int n) { q.single_task<class K>([=] { [[intel::fpga_memory]] int a[16]; ${body} data[0] = a[n]; }); }`;

describe("array-out-of-bounds", () => {
  test.each([
    ["int sum = 0; for (int i = 0; i <= 16; i++) sum += a[i]; data[1] = sum;", "loads element 16"],
    ["a[16] = 1;", "stores to element 16 of a, which has 16"],
    ["for (int i = 0; i <= 16; i++) a[i] = i;", "element 16"],
    ["for (size_t i = 0; i < 16; i++) data[i] = a[i - 1];", "loads element -1"],
    ["for (int i = 15; i >= 0; i--) a[i + 1] = a[i];", "element 16"],
    ["for (int i = 0; i < 4; i++) for (int j = 0; j < 5; j++) a[4 * i + j] = 0;", "element 16"],
    ["for (int i = 0; i < 1000000; i += 2) a[i / 50000] = 0;", "element 19"],
    ["int b[4][4]; for (int i = 0; i < 4; i++) for (int j = 0; j <= i + 1; j++) b[i][j] = n; a[0] = b[n][n];", "element 4 of b"],
    ["for (int i = 0; i < 100; i++) a[i % 17] = i;", "element 16"],
    ["int sum = 0; for (int i = 0; i < 100; i++) { int k = (i + 3) % 17; sum += a[k]; } data[1] = sum;", "loads element 16"],
    ["for (int i = 0; i < 100; i++) for (int j = 0; j < 4; j++) a[i % 5 * 4 + j] = i;", "element 16"],
    ["for (int i = 0, k = 0; i < 9; i++, k += 2) a[k] = i;", "element 16"],
    ["int k = 15; for (int i = 0; i < 17; i++) a[k--] = i;", "element -1"],
    ["int k = 0; for (int i = 0; i < 3; i++) for (int j = 0; j < 6; j++) a[k++] = i;", "element 16"],
    ["while (data[1]) { for (int i = 0; i < 17; i++) a[i] = 0; }", "element 16"],
  ])("%s", async (body, message) => {
    expect(await found(inKernel(body), "array-out-of-bounds")).toEqual([expect.stringContaining(message)]);
  });

  test.each([
    "for (int i = 0; i < n; i++) a[i] = i;",
    "for (int i = 0; i < 32; i++) if (i < n) a[i] = i;",
    "for (int i = 0; i < 32; i++) { if (i >= n) break; a[i] = i; }",
    "for (int i = 0; i < 32; i++) { if (i >= 16) continue; a[i] = i; }",
    "for (int i = 0; i < 32 && data[i]; i++) a[i] = i;",
    "for (int i = 0; i < 16; i++) data[i] = i > 0 ? a[i - 1] : 0;",
    "for (int i = -1; i < 16; i++) { int word = a[i]; if (i >= 0) data[i] = word; }",
    "for (int i = 0; i < 18; i += 3) a[i] = 0;",
    "for (int i = 0, k = 0; i < 100; i++) { a[k] = i; k = k == 15 ? 0 : k + 1; }",
    "for (int i = 0; i < 100; i++) a[i % 16] = i;",
    "for (int i = 0, k = 0; i < 100; i++) if (data[i]) a[k++] = i;",
    "for (int i = 0, k = 0; i < 100; i++) { a[k++] = i; if (k == 16) k = 0; }",
    "for (int i = 0, k = 0; i < 100; i++) { if (i % 8) continue; a[k] = i; k++; }",
    "int k = 0; for (int i = 0; i < 4; i++) for (int j = 0; j < 4; j++) a[k++] = i;",
    "int k = 0; for (int i = 0; i < 5; i++) for (int j = i; j < 5; j++) a[k++] = i;",
    "int k = 0; for (int i = 0; i < 9; i++) for (int j = 0; j < 4; j++) if (data[j]) a[k++] = i;",
    "ac_int<4, false> k = 0; for (int i = 0; i < 100; i++) a[k++] = i;",
    "int old = 0; for (int i = 0; i < 100; i++) { if (i % 17) data[i] = old; old = a[i % 17]; }",
    "for (int *p = a; p != &a[16]; p++) *p = 0;",
    "int i = 0; for (; i < 16; i++) if (data[i]) break; if (i < 16) a[i] = 0;",
    '_Pragma("unroll") for (int i = 0; i < 20; i++) { if (i == n) break; a[i] = 0; }',
  ])("is silent on %s", async (body) => expect(await found(inKernel(body), "array-out-of-bounds")).toEqual([]));

  test.each([
    ["for (int i = 0; i < n; i++) a[i] = i;", 16, []],
    ["for (int i = 0; i < n; i++) a[i] = i;", 17, ["warning"]],
    ["if (a[n] == 0) a[0] = 1;", 16, ["warning"]],
    ["int word = a[n]; if (n < 16) a[0] = word;", 16, ["info"]],
    ["a[16] = 1;", 0, ["warning"]],
  ])("a run of %s with %i", async (body, n, severities) => {
    const { diagnostics } = await checkSource(`using P = sycl::pipe<class Id, int, 4>;
      void Run(sycl::queue &q, int n) { q.single_task<class K>([=] { int a[16] = {}; ${body} if (a[n & 3] < 9) P::write(1); }); }
      int main() { sycl::queue q; Run(q, ${n}); q.single_task<class R>([] { P::read(); }).wait(); }`);
    expect(diagnostics.filter(({ rule }) => rule === "array-out-of-bounds").map(({ severity }) => severity)).toEqual(severities);
  });
});

describe("ivdep-violated", () => {
  test.each([
    ["[[intel::ivdep]] for (int i = 1; i < n; i++) data[i] = data[i - 1] * 3;", "data that the iteration before"],
    ["[[intel::ivdep(8)]] for (int i = 0; i < n; i++) a[i % 4] += data[i];", "Use ivdep(4)"],
    ["[[intel::ivdep(a)]] for (int i = 0; i < 14; i++) a[i + 2] = a[i];", "Use ivdep(a, 2)"],
    ["[[intel::ivdep]] for (int i = 0; i < 64; i++) data[n + i + 1] = data[n + i];", "the iteration before"],
    [
      "[[intel::ivdep]] for (int i = 1; i < n; i++) for (int j = 0; j < 64; j++) data[i * 64 + j] = data[i * 64 + j - 64];",
      "the iteration before",
    ],
    ["[[intel::ivdep(4)]] for (int i = 0; i < n; i++) for (int j = 0; j < 8; j++) a[i % 2 * 8 + j] += i;", "Use ivdep(2)"],
    ["[[intel::ivdep(a)]] for (int i = 0; i < n; i++) { for (int j = 0; j < n; j++) data[j] = i; a[0] += i; }", "the iteration before"],
    ["if (n) { [[intel::ivdep]] for (int i = 0; i < 64; i++) a[n] += data[i]; }", "the iteration before"],
  ])("%s", async (body, message) => {
    expect(await found(inKernel(body), "ivdep-violated")).toEqual([expect.stringContaining(message)]);
  });

  test.each([
    "[[intel::ivdep(4)]] for (int i = 0; i < n; i++) a[i % 4] += data[i];",
    "[[intel::ivdep(data)]] for (int i = 1; i < 16; i++) a[i] = a[i - 1] + data[i];",
    "[[intel::ivdep]] for (int i = 0; i < 15; i++) a[i] = a[i + 1];",
    "[[intel::ivdep]] for (int i = 0; i < 64; i++) a[data[i]]++;",
    "[[intel::ivdep]] for (int i = 0; i < 64; i++) data[i + n] = data[i];",
    "[[intel::ivdep]] for (int i = 0; i < 64; i++) { a[0] = i; data[i] = a[0]; }",
    "[[intel::ivdep]] for (int i = 0; i < n; i++) { for (int j = 0; j < 16; j++) a[j] = i; a[7] += data[i]; }",
    "[[intel::ivdep]] for (int i = 0; i < n; i++) { memcpy(a, data, sizeof a); a[7] += i; }",
    "[[intel::ivdep]] for (int i = 0; i < n; i++) for (int j = 1; j < 64; j++) data[i * 64 + j] = data[i * 64 + j - 1];",
    "[[intel::ivdep]] for (int i = 0; i < 8; i++) a[i + 8] = a[i];",
    "[[intel::fpga_register]] int r[4] = {}; [[intel::ivdep]] for (int i = 0; i < 64; i++) r[i & 3] += data[i]; a[0] = r[1];",
  ])("is silent on %s", async (body) => expect(await found(inKernel(body), "ivdep-violated")).toEqual([]));
});

test.each([
  ["data[0] += at;", "pipelined<>", "", 1],
  ["data[at + 1] = data[at];", "pipelined<>", "", 1],
  ["data[at % 2] += 1;", "pipelined<>", "", 1],
  ["data[at] += 1;", "pipelined<>", "", 0],
  ["data[0] += at;", "pipelined<0>", "", 0],
  ["data[0] += at;", "pipelined<>", "{sycl::property::queue::in_order()}", 0],
])("launch-race: %s with %s on queue%s", async (body, property, queue, count) => {
  const text = `namespace oneapi = sycl::ext::oneapi::experimental;
    struct Step {
      int *data, at;
      auto get(oneapi::properties_tag) { return oneapi::properties{sycl::ext::intel::experimental::${property}}; }
      void operator()() const { ${body} }
    };
    int main() {
      sycl::queue q${queue};
      int *data = sycl::malloc_shared<int>(128, q);
      for (int i = 0; i < 100; i++) q.single_task(Step{data, i});
    }`;
  expect(await found(text, "launch-race")).toHaveLength(count);
});

const lookups = (attribute: string, use: string): string => `[[intel::singlepump]] int b[4096]; double sum = n;
  for (int i = 0; i < 4096; i++) b[i] = i;
  ${attribute} for (int i = 0; i < n; i++) { int x = b[i * n & 4095] + b[i * i & 4095]; ${use} }
  a[0] = sum;`;

test.each([
  ["[[intel::private_copies(4)]] int b[512]; for (int i = 0; i < 512; i++) b[i] = data[i]; a[0] = b[n];", ["declared in no loop"]],
  [
    '[[intel::numbanks(16), intel::fpga_memory("BLOCK_RAM")]] int b[512]; for (int i = 0; i < 512; i++) b[i] = i; a[0] = b[n];',
    ["16 banks"],
  ],
  ['[[intel::numbanks(4)]] int b[512]; _Pragma("unroll 4") for (int i = 0; i < 512; i++) b[i] = i; a[0] = b[n];', []],
  [lookups("", "sum = sum / 3 + x;"), ["2 replicates"]],
  [lookups("", "data[i] = x;"), []],
  [lookups("[[intel::initiation_interval(40)]]", "sum = sum / 3 + x;"), []],
])("memory-oversized: %s", async (body, messages) => {
  expect(await found(inKernel(body), "memory-oversized")).toEqual(messages.map((message) => expect.stringContaining(message)));
});
