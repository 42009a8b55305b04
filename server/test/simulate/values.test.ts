import { describe, expect, test } from "vitest";
import { inMain, kernel, simulate } from "./design";

const EMIT = "for (long i = 0; i < (long)(n); i++) H<9>::write(0);";

/** The value of `n`, as the words that a kernel then writes. */
async function wordsOf(body: string, declarations = "", programArguments: string[] = []) {
  const run = await simulate(inMain(body, declarations), { programArguments });
  expect([run.outcome, run.assumptions]).toEqual(["completed", []]);
  return run.pipe(9).writes;
}

describe("integers keep their width", () => {
  // `one` is unknown to the compiler, so that nothing is folded.
  const cases: [string, number][] = [
    ["unsigned char n = 250 * one; n += 10;", 4],
    ["short s = 32767 * one; s++; int n = -s;", 32768],
    ["unsigned n = 0u - one; n >>= 20;", 4095],
    ["int n = -7 * one / 2 * -1 + -7 * one % 2 + 10;", 12],
    ["unsigned n = (2654435761u * (one + 6)) % 1000;", Number(((2654435761n * 7n) % 2n ** 32n) % 1000n)],
    ["size_t big = size_t(0) - one; long n = big > 5 ? big % 1000 : 0;", 615],
    ["uint64_t x = one; for (int i = 0; i < 9; i++) x = x * 6364136223846793005ULL + 1442695040888963407ULL; long n = x >> 54;", lcg(9)],
    ["long a = (1L << 62) + one, b = (1L << 62) + 8; long n = a < b ? b - a : 0;", 7],
    ["ac_int<5, false> a = 30 * one; a += 5; int n = a;", 3],
    ["ac_int<100, false> a = one; a <<= 90; a += 3; int n = (a >> 88) + (a & 7);", 7],
    ["int n = 1 << (one + 3); n = ~n & 255;", 239],
    ["int n = std::ceil(10.0f * one / 4);", 3],
    ["int n = 0; for (int i = 0; i < 1000 * one; i++) n += 3;", 3000],
    ["unsigned char n = 0; for (int i = 0; i < 1000 * one; i++) n += 3;", 3000 % 256],
    ["int n = 0; switch (one + 1) { case 1: n += 1; case 2: n += 2; case 3: n += 3; break; default: n = 99; }", 5],
  ];

  function lcg(steps: number) {
    let x = 1n;
    for (let step = 0; step < steps; step++) x = BigInt.asUintN(64, x * 6364136223846793005n + 1442695040888963407n);
    return Number(x >> 54n);
  }

  test.each(cases)("%s", async (code, n) => {
    expect(await wordsOf(`int one = argc; ${code} ${kernel("K", EMIT)}`)).toBe(n);
    expect(await wordsOf(`int one = argc; ${kernel("K", `${code} ${EMIT}`)}`)).toBe(n);
  });
});

describe("values that steer the run", () => {
  test("travel through pipes, in structs and arrays", async () => {
    const writer = kernel("A", "for (int i = 1; i <= 4; i++) P<0, 4, Packet>::write(Packet{{0.5f, 1.5f}, {i, 2 * i}, i == 4});");
    const reader = kernel(
      "B",
      `int n = 0; for (bool last = false; !last; ) { Packet p = P<0, 4, Packet>::read(); n += p.counts[n & 1]; last = p.last; } ${EMIT}`,
    );
    expect(await wordsOf(writer + reader, "struct Packet { float data[2]; int counts[2]; bool last; };")).toBe(19);
  });

  test("travel through vectors, copies, buffers and one kernel's results", async () => {
    const body = `std::vector<int> lengths; for (int i = 0; i < 20; i++) lengths.push_back(i);
      int* device = sycl::malloc_device<int>(20, q); q.memcpy(device, lengths.data(), 20 * sizeof(int)).wait();
      int n = 0;
      { sycl::buffer<int> total(&n, 1);
        q.submit([&](sycl::handler& h) { sycl::accessor out(total, h); h.single_task<class Sum>([=] { for (int i = 0; i < 20; i++) out[0] += device[i]; }); }); }
      ${kernel("K", EMIT)}`;
    expect(await wordsOf(body)).toBe(190);
  });

  test("come from recursion, function pointers, virtual calls and malloc", async () => {
    const declarations = `int Fib(int n) { return n < 2 ? n : Fib(n - 1) + Fib(n - 2); }
      int Twice(int n) { return 2 * n; }
      struct Shape { virtual int sides() const { return 0; } }; struct Square : Shape { int sides() const override { return 4; } };
      struct Pair { int first; long second; };`;
    const body = `int (*table[])(int) = {Twice, Fib}; Shape* shape = new Square;
      Pair* pairs = (Pair*)malloc(3 * sizeof(Pair)); pairs[2].second = 5; pairs[2].first = 1;
      std::function<int(int)> add = [&](int x) { return x + pairs[2].second; };
      int n = add(table[argc](9 + argc)) + shape->sides(); ${kernel("K", EMIT)}`;
    expect(await wordsOf(body, declarations)).toBe(64);
  });

  test("come from large tables and large objects", async () => {
    const declarations = `const int kTable[300] = {5, 6, 7}; struct Big { int cells[1000]; int count; };
      Big Make(int at) { Big big{}; big.cells[999] = kTable[at] + kTable[299]; big.count = 2; return big; }`;
    expect(await wordsOf(`Big big = Make(argc); ${kernel("K", `int n = big.cells[999] * big.count; ${EMIT}`)}`, declarations)).toBe(12);
  });

  test("come from the program's arguments", async () => {
    const body = `int n = 7; if (argc > 2 && std::string(argv[1]) == "--words") n = atoi(argv[2]); ${kernel("K", EMIT)}`;
    expect(await wordsOf(body)).toBe(7);
    expect(await wordsOf(body, "", ["--words", "4096"])).toBe(4096);
  });

  test("a float can be a stop word", async () => {
    const writer = kernel("A", "for (int i = 0; i < 9; i++) P<0, 4, float>::write(i * 0.5f); P<0, 4, float>::write(-1);");
    expect(await wordsOf(writer + kernel("B", "while (P<0, 4, float>::read() >= 0) H<9>::write(0);"))).toBe(9);
  });
});

describe("the test bench is cheap", () => {
  test("data and golden models that decide nothing are not run", async () => {
    const body = `const int size = 1 << 24; std::vector<int> in(size), golden(size);
      for (int i = 0; i < size; i++) in[i] = rand();
      for (int i = 0; i < 4096; i++) for (int j = 0; j < 4096; j++) for (int k = 0; k < 4096; k++) golden[i * 4096 + j] += in[k] * in[j];
      int *from = in.data(), *to = sycl::malloc_shared<int>(size, q);
      for (int pass = 0; pass < 2; pass++) {
        ${kernel("A", "for (int i = 0; i < size; i++) P<0>::write(from[i]);")}${kernel("B", "for (int i = 0; i < size; i++) to[i] = P<0>::read();")}
        q.wait();
        for (int i = 0; i < size; i++) if (to[i] != golden[i]) return 1;
      }`;
    const run = await simulate(inMain(body));
    expect([run.outcome, run.pipe(0).reads, run.blocking]).toEqual(["completed", 2 ** 25, []]);
    expect(run.assumptions.map(({ message }) => message)).toEqual([expect.stringContaining("results is taken to pass")]);
    expect(run.work).toBeLessThan(1e8);
  });

  test("a loop that is too long reaches the cap, which is named", async () => {
    const body = `unsigned n = 1; for (long i = 0; i < 1L << 40; i++) n = n * 5 % 1001; ${kernel("K", EMIT)}`;
    const run = await simulate(inMain(body), { effort: "quick" });
    expect([run.outcome, run.capped, run.stopReason]).toEqual(["inconclusive", true, "The run reached its work cap."]);
  });

  test("endless recursion stops the run with its reason", async () => {
    const run = await simulate(inMain(`int n = Down(1); ${kernel("K", EMIT)}`, "int Down(int n) { return n == 0 ? 0 : 1 + Down(n + 1); }"));
    expect([run.outcome, run.stopReason]).toEqual(["inconclusive", "The host's calls nest deeper than the simulator follows."]);
  });
});

describe("tables and globals that a kernel reads", () => {
  const TABLE = "{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17}";
  const PAIRS = `{${Array.from({ length: 16 }, (_, at) => `{${at}, ${10 * at}}`).join()}, {99}}`;
  const cases: [code: string, declarations: string, words: number][] = [
    ["int n = kTable[one + 3];", `const int kTable[20] = ${TABLE};`, 5],
    ['int n = "abc"[one];', "", 98],
    [`int table[20] = ${TABLE}; int n = table[16] + table[19] + table[one] + table[17 + one];`, "", 19],
    [`int table[20] = ${TABLE}; table[one] = 50; int n = table[1] + table[2];`, "", 53],
    [
      `Pair table[18] = ${PAIRS}; Pair third = table[3]; int n = third.b + table[16].a + table[16].b + table[one].b;`,
      "struct Pair { int a, b; };",
      139,
    ],
    ["int n = Bumped(one) + Bumped(one);", `int Bumped(int at) { int table[20] = ${TABLE}; return table[at] += 100; }`, 204],
  ];

  test.each(cases)("%s", async (code, declarations, words) => {
    expect(await wordsOf(`int one = argc; ${kernel("K", `${code} ${EMIT}`)}`, declarations)).toBe(words);
  });
});

test("a fill changes its own cells only, across pages", async () => {
  const code = `int* data = new int[10000]();
    std::fill_n(data + 4000, 5000 * argc, 3);
    int n = data[3999] + data[4000] + data[4096] + data[8999] + data[9000];`;
  expect(await wordsOf(`${code} ${kernel("K", EMIT)}`)).toBe(9);
});

test.each([
  "unsigned long at = (unsigned long)data + 4; int n = *(int*)at;",
  "unsigned long at; memcpy(&at, &data, 8); int* back; memcpy(&back, &at, 8); int n = back[1];",
])("a pointer that becomes an integer in a kernel still leads to its object: %s", async (code) => {
  expect(await wordsOf(`int* data = sycl::malloc_shared<int>(2, q); data[1] = 7 * argc; ${kernel("K", `${code} ${EMIT}`)}`)).toBe(7);
});
