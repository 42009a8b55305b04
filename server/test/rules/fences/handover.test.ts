import { describe, expect, test } from "vitest";
import { designOf, findingsIn, kernel, pipe, program, rulesIn } from "../../design/support";

const fence = (order, scope = "device") => `sycl::atomic_fence(sycl::memory_order::${order}, sycl::memory_scope::${scope});`;
const RELEASE = fence("release");
const ACQUIRE = fence("acquire");
const STORE = "for (int i = 0; i < n; i++) table[i] = i;";
const FILL_64 = "for (int i = 0; i < 64; i++) table[i] = i;";
const LOAD = "for (int i = 0; i < n; i++) out[i] = table[i];";
const PRODUCE = `${STORE} ${RELEASE} Ready::write(1);`;
const CONSUME = `Ready::read(); ${ACQUIRE} ${LOAD}`;
const UNFENCED = `${STORE} Ready::write(1);`;
const SETUP = "int n = rand(); int *table = sycl::malloc_device<int>(n, q); int *out = sycl::malloc_shared<int>(n, q);";
const PIPES = pipe("Ready") + pipe("Data") + "struct Point { int x, y; };";

const pair = (producer, consumer, declarations = "") =>
  program(PIPES + declarations, SETUP, kernel("Fill", producer), kernel("Use", consumer));
const MISSING = ["fence-missing"];

describe("paths", () => {
  test.each([
    ["both fences", PRODUCE, CONSUME, []],
    ["neither fence", UNFENCED, `Ready::read(); ${LOAD}`, [...MISSING, ...MISSING]],
    ["a fence before the store", `${RELEASE} ${UNFENCED}`, CONSUME, MISSING],
    ["a fence after the write", `${UNFENCED} ${RELEASE}`, CONSUME, MISSING],
    ["a fence on one path", `${STORE} if (n > 4) ${RELEASE} Ready::write(1);`, CONSUME, MISSING],
    ["fence and write under one condition", `${STORE} if (n > 4) ${RELEASE} if (n > 4) Ready::write(1);`, CONSUME, []],
    ["a store after the only write", `Ready::write(1); ${STORE}`, CONSUME, []],
    ["a store that precedes the next round's write", `for (int i = 0; i < n; i++) { Ready::write(1); table[i] = i; }`, CONSUME, MISSING],
    ["a load before the read", UNFENCED, `${LOAD} Ready::read();`, []],
    ["a second pipe that is fenced", `${STORE} Data::write(1); ${RELEASE} Ready::write(1);`, `Data::read(); ${CONSUME}`, []],
    ["two writes in a row", `${UNFENCED} Ready::write(2);`, `Ready::read(); ${CONSUME}`, MISSING],
    ["a fence on success", PRODUCE, `bool ok; Ready::read(ok); if (ok) ${ACQUIRE} ${LOAD}`, []],
    ["a load on failure only", PRODUCE, `bool ok; Ready::read(ok); if (!ok) ${LOAD}`, []],
    ["polling without a fence", PRODUCE, `bool ok = false; while (!ok) Ready::read(ok); ${LOAD}`, MISSING],
    ["other elements", "table[0] = 1; Ready::write(1);", "Ready::read(); out[0] = table[1];", []],
    ["another half", `${FILL_64} Ready::write(1);`, "Ready::read(); for (int i = 0; i < n; i++) out[i] = table[64 + i];", []],
    [
      "halves of unknown size",
      "for (int i = 0; i < n / 2; i++) table[i] = i; Ready::write(1);",
      "Ready::read(); for (int i = n / 2; i < n; i++) out[i] = table[i];",
      [],
    ],
    ...[
      "int *p = table; for (int i = 0; i < n / 2; i++) *p++ = i;",
      "for (int *p = table; p < table + n / 2; p++) *p = 1;",
      "int *p = table, *end = p + n / 2; while (p != end) *p++ = 1;",
      "int *p = table + n / 2; for (int i = n / 2; i > 0; i--) *--p = i;",
      "int k = 0; for (int i = 0; i < n / 2; i++) if (out[i]) table[k++] = i;",
    ].flatMap((walk) =>
      ["n / 2", "n / 2 - 1"].map((first) => [
        `${walk} and a walk from ${first}`,
        `${walk} Ready::write(1);`,
        `Ready::read(); ${ACQUIRE} int *p = table + ${first}; for (int i = 0; i < n / 2; i++) out[i] = *p++;`,
        first === "n / 2" ? [] : MISSING,
      ]),
    ),
    ...[32, 31].map((first) => [
      `a walk through two loops, and element ${first}`,
      "int *p = table; for (int r = 0; r < 4; r++) for (int c = 0; c < 8; c += 2) { *p++ = r; *p++ = c; } Ready::write(1);",
      `Ready::read(); ${ACQUIRE} *out = table[${first}];`,
      first === 32 ? [] : MISSING,
    ]),
    [
      "a walk that data ends",
      "for (int *p = table; *p; p++) *p = 0; Ready::write(1);",
      `Ready::read(); ${ACQUIRE} *out = table[64];`,
      MISSING,
    ],
    ["a half behind a pointer", UNFENCED, "Ready::read(); int *rest = table + n; for (int i = 0; i < n; i++) out[i] = rest[i];", []],
    ["a half that is counted down", UNFENCED, "Ready::read(); for (int i = 2 * n - 1; i >= n; i--) out[0] += table[i];", []],
    [
      "halves that a branch chooses",
      "for (int i = 0; i < 64; i++) if (i < 32) table[i] = i; Ready::write(1);",
      "Ready::read(); for (int i = 0; i < 64; i++) if (i >= 32) out[i] = table[i];",
      [],
    ],
    ["halves that share an element", UNFENCED, `Ready::read(); ${ACQUIRE} for (int i = 0; i < n; i++) out[i] = table[n - 1 + i];`, MISSING],
    ...[8, 7].map((first) => [
      `the left columns of a table, and those from ${first}`,
      "for (int r = 0; r < n; r++) for (int c = 0; c < 8; c++) table[r * 16 + c] = c; Ready::write(1);",
      `Ready::read(); ${ACQUIRE} for (int r = 0; r < n; r++) for (int c = ${first}; c < 16; c++) out[c] += table[16 * r + c];`,
      first === 8 ? [] : MISSING,
    ]),
    [
      "even and odd elements",
      "for (int i = 0; i < n; i += 2) table[i] = i; Ready::write(1);",
      "Ready::read(); for (int i = 0; i < n; i++) out[i] = table[2 * i + 1];",
      [],
    ],
    [
      "even and odd by a test",
      "for (int i = 0; i < n; i++) if (i % 2 == 0) table[i] = i; Ready::write(1);",
      "Ready::read(); for (int i = 0; i < n; i++) if (i & 1) out[i] = table[i];",
      [],
    ],
    [
      "every second and every third",
      "for (int i = 0; i < n; i += 2) table[i] = i; Ready::write(1);",
      `Ready::read(); ${ACQUIRE} for (int i = 0; i < n; i++) out[i] = table[3 * i + 1];`,
      MISSING,
    ],
    ["flags that exclude each other", `if (n) table[0] = 1; Ready::write(1);`, "Ready::read(); out[0] = n ? 0 : table[0];", []],
    ["a load that is only printed", PRODUCE, 'Ready::read(); sycl::ext::oneapi::experimental::printf("%d", table[0]);', MISSING],
    ["a load for an unknown function", PRODUCE, "Ready::read(); Unknown(table[0] + 1);", MISSING],
    [
      "ranges that touch",
      `${FILL_64} Ready::write(1);`,
      `Ready::read(); ${ACQUIRE} for (int i = 0; i < n; i++) out[i] = table[63 + i];`,
      MISSING,
    ],
    [
      "a counter after its loop",
      "int i = 0; for (; i < 64; i++) out[i] = 0; table[i] = 1; Ready::write(1);",
      `Ready::read(); ${ACQUIRE} *out = table[64];`,
      MISSING,
    ],
    [
      "a counter that also goes down",
      "for (int i = 8; i < 64; i++) { if (out[i]) i -= 8; table[i] = 1; } Ready::write(1);",
      `Ready::read(); ${ACQUIRE} *out = table[0];`,
      MISSING,
    ],
    ["another half, through a pointer", `${FILL_64} Ready::write(1);`, "int *high = table + 64; Ready::read(); *out = high[n & 63];", []],
    [
      "another member, through a reference",
      `auto &own = ((Point *)table)[n]; own.x = 1; Ready::write(1);`,
      "Ready::read(); *out = ((Point *)table + n)->y;",
      [],
    ],
    ["a relaxed fence", `${STORE} ${fence("relaxed")} Ready::write(1);`, CONSUME, ["fence-order"]],
    ["a wrong fence beside a right one", `${STORE} ${ACQUIRE} ${RELEASE} Ready::write(1);`, CONSUME, []],
    ["a narrow fence that hands nothing over", `${fence("seq_cst", "work_group")} Ready::write(1);`, CONSUME, []],
    ["a narrow fence", PRODUCE, `Ready::read(); ${fence("acquire", "work_item")} ${LOAD}`, ["fence-scope"]],
    ["a system fence", PRODUCE, `Ready::read(); ${fence("acquire", "system")} ${LOAD}`, ["fence-scope-system"]],
  ])("%s", async (_, producer, consumer, rules) => {
    expect(await rulesIn(pair(producer, consumer))).toEqual(rules);
  });

  test("a finding shows the store, the write, the read and the load", async () => {
    const [finding] = await findingsIn(pair(UNFENCED, CONSUME));
    expect(finding.message).toContain("Fill stores to table and then writes Ready");
    expect(finding.related).toEqual(["table[i]", "Ready::write(1)", "Ready::read()", "table[i]"]);
  });

  test("an index that varies reaches every allocation in an array", async () => {
    const setup = `${SETUP} std::array<int *, 2> banks = {sycl::malloc_device<int>(n, q), sycl::malloc_device<int>(n, q)};`;
    const fill = kernel("Fill", "for (int i = 0; i < n; i++) { banks[i & 1][0] = i; Ready::write(1); }");
    const use = kernel("Use", `for (int i = 0; i < n; i++) { Ready::read(); ${ACQUIRE} out[i] = banks[i & 1][0]; }`);
    expect(await rulesIn(program(PIPES, setup, fill, use))).toEqual(MISSING);
  });

  test("a hand-over runs through several pipes in turn", async () => {
    const chain = (relay) =>
      program(PIPES, SETUP, kernel("Fill", `${STORE} Data::write(1);`), kernel("Relay", relay), kernel("Use", CONSUME));
    expect(await rulesIn(chain("Ready::write(Data::read());"))).toEqual(MISSING);
    expect(await rulesIn(chain("Ready::write(1); Data::read();"))).toEqual([]);
  });

  test("fences know what they hand over, and to whom", async () => {
    const [release, acquire] = (await designOf(pair(PRODUCE, CONSUME))).fences;
    expect([release.publishes, release.acquires, acquire.publishes, acquire.acquires]).toEqual([["table"], [], [], ["table"]]);
    expect([release.pairsWith[0] === acquire, acquire.pairsWith[0] === release]).toEqual([true, true]);
  });
});

describe("memory", () => {
  const HELPERS = `${PIPES}
    struct Filler { int *table; int n; void operator()() const { ${UNFENCED} } };
    int *Allocate(sycl::queue &q) { return sycl::malloc_device<int>(64, q); }
    sycl::event Fill(sycl::queue &q, int *table, int n = 8) { return q.single_task<class F>(Filler{table, n}); }
    sycl::event Use(sycl::queue &q, const int *from, int *out, std::vector<sycl::event> after = {}) {
      return q.submit([&](sycl::handler &h) {
        h.depends_on(after);
        h.single_task<class U>([=] { sycl::device_ptr<const int> table(from); int n = 8; ${CONSUME} });
      });
    }`;
  const host = (...lines) => program(HELPERS, "int *a = Allocate(q), *b = Allocate(q), *out = Allocate(q);", ...lines);

  test.each([
    ["one allocation through helpers", "Fill(q, a); Use(q, a, out);", MISSING],
    ["two allocations from one helper", "Fill(q, a); Use(q, b, out);", []],
    ["pointer arithmetic", "Fill(q, a + 4); Use(q, &a[2], out);", MISSING],
    ["a table of pointers", "std::vector<int *> all{a, b}; Fill(q, all[1]); Use(q, b, out);", MISSING],
    ["buffers that swap", "for (int i = 0; i < 4; i++) { Fill(q, a); Use(q, b, out); q.wait(); std::swap(a, b); }", []],
    ["either of two allocations", "int *c = rand() ? a : b; Fill(q, c); Use(q, c, out);", MISSING],
    ["the consumer first", "Use(q, a, out); Fill(q, a);", MISSING],
    ["a wait for the event", "Fill(q, a).wait(); Use(q, a, out);", []],
    ["a wait for the queue", "for (int i = rand(); i > 0; i--) { Fill(q, a); q.wait(); Use(q, a, out); }", []],
    ["a dependence", "Use(q, a, out, {Fill(q, a)});", []],
    ["a dependence on something else", "auto e = q.memset(b, 0, 4); Fill(q, a); Use(q, a, out, {e});", MISSING],
    ["an in-order queue", "sycl::queue o{sycl::property::queue::in_order()}; Fill(o, a); Use(o, a, out);", []],
  ])("%s", async (_, lines, rules) => {
    expect(await rulesIn(host(lines))).toEqual(rules);
  });

  test("a device_global", async () => {
    const global = "sycl::ext::oneapi::experimental::device_global<int[8]> lut, other;";
    const findings = await findingsIn(pair("lut[n] = 1; Ready::write(1);", `Ready::read(); ${ACQUIRE} out[0] = lut[2];`, global));
    expect(findings).toMatchObject([{ rule: "fence-missing", message: expect.stringContaining("stores to lut") }]);
    expect(await rulesIn(pair("lut[n] = 1; Ready::write(1);", "Ready::read(); out[0] = other[2];", global))).toEqual([]);
  });

  test("an atomic store is no hand-over", async () => {
    const counter = "sycl::atomic_ref<int, sycl::memory_order::relaxed, sycl::memory_scope::device>(table[0])";
    expect(await rulesIn(pair(`${counter}.fetch_add(1); Ready::write(1);`, `Ready::read(); out[0] = ${counter}.load();`))).toEqual([]);
  });

  test("a pointer that a kernel passes to its task", async () => {
    const task = `void Work(int *table, int n) { ${UNFENCED} }`;
    const start = "sycl::ext::intel::experimental::task_sequence<Work> work; work.async(table, n);";
    expect(await rulesIn(pair(start, CONSUME, task))).toEqual(MISSING);
  });

  test("a pointer that travels through the pipe", async () => {
    const text = pair(`${STORE} Where::write(table);`, `int *p = Where::read(); ${ACQUIRE} out[0] = p[1];`, pipe("Where", "int *"));
    expect(await rulesIn(text)).toEqual(MISSING);
  });

  test("accessors order their kernels, and their memory needs no fence", async () => {
    const submit = (name, mode, body) =>
      `q.submit([&](sycl::handler &h) { sycl::accessor cell(b, h, sycl::${mode}); h.single_task<class ${name}>([=] { ${body} }); });`;
    const text = program(
      PIPES,
      SETUP,
      "sycl::buffer<int> b(sycl::range<1>(4));",
      submit("Fill", "write_only", `cell[0] = 1; ${UNFENCED}`),
      submit("Use", "read_only", `Ready::read(); out[0] = cell[0] + table[0];`),
    );
    expect(await rulesIn(text)).toEqual([]);
  });

  test("in a fragment, parameters of one name and type are one pointer", async () => {
    const launcher = (name, body) => `void ${name}(sycl::queue &q, int *table, int *out, int n) { ${kernel(`${name}Kernel`, body)} }`;
    expect(await findingsIn(PIPES + launcher("Fill", UNFENCED) + launcher("Use", CONSUME))).toMatchObject([
      { rule: "fence-missing", severity: "warning" },
    ]);
  });
});

describe("fixes", () => {
  test.each([
    ["a statement on its own line", `${STORE}\n\tReady::write(1);\n`, CONSUME, `\n\t${RELEASE}\n\tReady::write(1);\n`],
    ["a braceless body", `${STORE} if (n) Ready::write(1); else out[0] = 0;`, CONSUME, `if (n) { ${RELEASE} Ready::write(1); } else`],
    [
      "a braceless body on its own line",
      `${STORE}\n  if (n)\n    Ready::write(1);  // go\n`,
      CONSUME,
      `  if (n) {\n    ${RELEASE}\n    Ready::write(1);  // go\n  }\n`,
    ],
    ["a case label", `${STORE} switch (n) { case 1: Ready::write({1}); }`, CONSUME, `case 1: ${RELEASE} Ready::write({1});`],
    ["a read with a comment", PRODUCE, `\r\n  int x = Ready::read();  // wait\r\n  ${LOAD}`, `// wait\r\n  ${ACQUIRE}\r\n`],
    [
      "a read in a condition",
      PRODUCE,
      "while (Ready::read()) out[0] = table[0];",
      `while (Ready::read()) { ${ACQUIRE} out[0] = table[0]; }`,
    ],
    ["a read that a helper returns", PRODUCE, `Await(); ${LOAD}`, `Await(); ${ACQUIRE}`],
    ["an order and a scope", `${STORE} ${fence("acquire", "work_group")} Ready::write(1);`, CONSUME, RELEASE],
    [
      "a scope behind a name",
      `${STORE} sycl::atomic_fence(sycl::memory_order_release, kNear); Ready::write(1);`,
      CONSUME,
      "_release, sycl::memory_scope::device)",
    ],
    ["a system scope", PRODUCE, `Ready::read(); ${fence("acquire", "system")} ${LOAD}`, ACQUIRE],
  ])("%s", async (_, producer, consumer, expected) => {
    const findings = await findingsIn(
      pair(producer, consumer, "int Await() { return Ready::read(); } constexpr auto kNear = sycl::memory_scope::sub_group;"),
    );
    expect(findings).toHaveLength(1);
    expect(findings[0].fixed).toContain(expected);
    expect(await rulesIn(findings[0].fixed)).toEqual([]);
  });

  test("none is offered where the read and the load are one statement", async () => {
    expect(await findingsIn(pair(PRODUCE, "out[0] = table[Ready::read()];"))).toMatchObject([{ rule: "fence-missing", fixed: undefined }]);
  });

  test("a fence that acquires already is made to do both", async () => {
    const text = pair(
      `${PRODUCE} Data::read(); ${ACQUIRE} table[0] = out[0];`,
      `out[0] = 1; Ready::read(); ${ACQUIRE} Data::write(table[0]);`,
    );
    const finding = (await findingsIn(text)).find(({ rule }) => rule === "fence-order");
    expect(finding.fixed).toContain(fence("acq_rel"));
  });
});

test.each([
  [1, []],
  [0, [...MISSING, ...MISSING]],
])("an index that the host passes tells elements apart: 0 and %i", async (slot, rules) => {
  const launches = [kernel("Fill", "table[own] = 1; Ready::write(1);"), kernel("Use", "Ready::read(); *out = table[other];")];
  expect(await rulesIn(program(PIPES, SETUP, `int own = 0, other = ${slot};`, ...launches))).toEqual(rules);
});

test.each([
  ["release", "device", []],
  ["relaxed", "device", ["fence-order"]],
  ["acquire", "device", ["fence-order"]],
  ["acq_rel", "work_group", ["fence-scope"]],
  ["seq_cst", "system", ["fence-scope-system"]],
])("a helper that is given %s and %s is judged by them, and has no fix", async (order, scope, rules) => {
  const helper = "void Fence(sycl::memory_order order, sycl::memory_scope scope) { sycl::atomic_fence(order, scope); }";
  const call = `Fence(sycl::memory_order::${order}, sycl::memory_scope::${scope})`;
  expect(await findingsIn(pair(`${STORE} ${call}; Ready::write(1);`, CONSUME, helper))).toMatchObject(
    rules.map((rule) => ({ rule, fixed: undefined, related: expect.arrayContaining([call]) })),
  );
});

test.each([
  ["false", []],
  ["true", [...MISSING, ...MISSING]],
])("an access under a flag that is launched as %s", async (flag, rules) => {
  const launches = [kernel("Fill", `if (traced) { ${STORE} } Ready::write(1);`), kernel("Use", `Ready::read(); ${LOAD}`)];
  expect(await rulesIn(program(PIPES, `${SETUP} bool traced = ${flag};`, ...launches))).toEqual(rules);
});
