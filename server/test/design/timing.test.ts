import { describe, expect, test } from "vitest";
import { designOfKernel } from "../support/one-kernel";

/** In source order. */
async function loopsOf(body, declarations = "") {
  const { timings } = await designOfKernel(body, declarations);
  return [...timings].sort(([a], [b]) => a.head.start - b.head.start).map(([, timing]) => timing);
}

async function loopOf(body, declarations = "") {
  const loops = await loopsOf(body, declarations);
  expect(loops).toHaveLength(1);
  return loops[0];
}

const carry = (type, update, attributes = "") => `${type} x = 1;
  ${attributes}
  for (int i = 0; i < n; i++) { ${update}; }
  ${type}s[0] = x;`;

describe("dependences through registers", () => {
  test("integer logic costs one cycle", async () => {
    const loop = await loopOf("unsigned x = 1; for (int i = 0; i < n; i++) { x ^= x << 13; x = x * 5 + n; Out::write(x); }");
    expect(loop).toMatchObject({ ii: 1, cause: "none", entryCycles: 0, unroll: 1 });
  });

  test("the reason names the variable and the operation", async () => {
    expect(await loopOf(carry("double", "x += doubles[i]"))).toMatchObject({
      ii: 12,
      cause: "dependence",
      reason: "x is carried through a double add (12 cycles)",
    });
  });

  test.each([
    ["a float product", "float", "x *= floats[i]", 6],
    ["a float multiply-accumulate", "float", "x += floats[i] * floats[i + 1]", 1],
    ["a conditional sum", "double", "if (data[i]) x += doubles[i]", 12],
    ["two additions, which are reordered", "double", "x += doubles[i]; x += doubles[i + 1]", 12],
    ["a multiply and an add", "float", "x = x * floats[i] + 1.0f", 9],
    ["a value that each branch overwrites", "float", "if (data[i]) x = floats[i]; else x = 2; x *= floats[i + 1]", 1],
    ["a value that only leaves the loop", "double", "x = doubles[i] / 3", 1],
    ["a running maximum", "float", "if (floats[i] > x) x = floats[i]", 1],
    ["an update after continue", "float", "if (data[i]) continue; x *= floats[i]", 6],
  ])("%s", async (_, type, update, ii) => {
    expect((await loopOf(carry(type, update))).ii).toBe(ii);
  });

  test.each([
    ["x = sycl::sqrt(x) * floats[i] + 1.0f", "a float square root, a float multiply and a float add"],
    ["x = sycl::sqrt((x + 1.0f) * floats[i])", "a float add, a float multiply and a float square root"],
  ])("the reason lists the operations of %s in their order", async (update, operations) => {
    expect((await loopOf(carry("float", update))).reason).toContain(`x is carried through ${operations}`);
  });

  test("a member is followed through a call", async () => {
    const loop = await loopOf(
      "Mean mean; for (int i = 0; i < n; i++) mean.add(doubles[i]); doubles[0] = mean.total;",
      "struct Mean { int count = 0; double total = 0; void add(double x) { count++; total += x; } };",
    );
    expect(loop.reason).toBe("mean.total is carried through a double add (12 cycles)");
  });

  test.each([
    [12, 1],
    [4, 3],
    [5, 3],
  ])("a shift register of %i gives II %i", async (length, ii) => {
    const loop = await loopOf(`double sums[${length} + 1] = {};
      for (int i = 0; i < n; i++) {
        sums[${length}] = sums[0] + doubles[i];
        #pragma unroll
        for (int k = 0; k < ${length}; k++) sums[k] = sums[k + 1];
      }
      doubles[0] = sums[0];`);
    expect(loop.ii).toBe(ii);
  });

  test("partial unrolling lengthens a product but not a sum", async () => {
    expect(await loopOf(carry("float", "x *= floats[i]", "#pragma unroll 4"))).toMatchObject({ ii: 21, unroll: 4 });
    expect(await loopOf(carry("double", "x += doubles[i]", "#pragma unroll 4"))).toMatchObject({ ii: 12, unroll: 4 });
  });

  test("a full unroll needs a constant trip count", async () => {
    expect((await loopOf("#pragma unroll\nfor (int i = 0; i < n; i++) data[i] = 0;")).unroll).toBe(1);
    expect((await loopOf("#pragma unroll\nfor (int i = 0; i < 4000000; i++) data[i] = 0;")).unroll).toBe(Infinity);
  });
});

describe("dependences through memory", () => {
  const update = (statement, attribute = "") => `double table[1024]; double other[1024];
    ${attribute} for (int i = 8; i < n; i++) ${statement};
    doubles[0] = table[n] + other[n];`;

  test.each([
    ["the same element", "table[i] += 1", "", 1],
    ["the element before", "table[i] = table[i - 1] + 1", "", 13],
    ["an element four before", "table[i] = table[i - 4] + 1", "", 3],
    ["an element ahead", "table[i] = table[i + 1] + 1", "", 1],
    ["an index from data", "table[data[i]] += 1", "", 13],
    ["a fixed element", "table[n] += doubles[i]", "", 12],
    ["ivdep", "table[data[i]] += 1", "[[intel::ivdep]]", 1],
    ["ivdep with a safe length", "table[data[i]] += 1", "[[intel::ivdep(7)]]", 2],
    ["a safe length just short of an estimate", "table[data[i]] += 1", "[[intel::ivdep(12)]]", 1],
    ["ivdep on this array", "table[data[i]] += 1", "[[intel::ivdep(table)]]", 1],
    ["ivdep on another array", "table[data[i]] += other[i]", "[[intel::ivdep(other)]]", 13],
    ["a store that no load feeds", "{ doubles[i] = table[data[i]] + 1; table[i] = i; }", "", 1],
  ])("%s", async (_, statement, attribute, ii) => {
    expect((await loopOf(update(statement, attribute))).ii).toBe(ii);
  });

  test("a small row of a constant table is logic, and a large table is RAM", async () => {
    const tables = "const unsigned kNibbles[8][16] = {{1}}; const unsigned kBytes[256] = {1};";
    const lookUp = (entry) => loopOf(`unsigned crc = 0; for (int i = 0; i < n; i++) crc = ${entry} ^ data[i]; data[0] = crc;`, tables);
    expect((await lookUp("kNibbles[3][crc & 15]")).ii).toBe(1);
    expect((await lookUp("kBytes[crc & 255]")).ii).toBe(2);
  });

  test("two rows of an array do not depend on each other", async () => {
    const loop = await loopOf(
      "double rows[2][512]; for (int i = 0; i < n; i++) rows[1][data[i]] = rows[0][data[i]] + 1; doubles[0] = rows[1][n];",
    );
    expect(loop.ii).toBe(1);
  });
});

describe("pipe calls", () => {
  test.each([
    ["Out::write(1); Out::write(2);", 2],
    ["Out::write(In::read());", 1],
    ["if (data[i]) Out::write(1); else Out::write(2);", 1],
    ["if (data[i]) Out::write(1); else { Out::write(2); Out::write(3); } Out::write(4);", 3],
    ["if (data[i]) { Out::write(1); continue; } Out::write(2);", 1],
    ["if (data[i]) { if (data[i + 1]) { Out::write(1); continue; } } Out::write(2);", 1],
    ["int x = data[i]; if (x == 0) Out::write(1); if (x == 1) Out::write(2);", 1],
    ["bool x = data[i]; if (x) Out::write(1); if (!x) Out::write(2);", 1],
    ["if (data[i]) Out::write(1); if (data[i + 1]) Out::write(2);", 2],
    ["switch (data[i]) { case 0: Out::write(1); break; case 1: Out::write(2); break; default: Out::write(3); }", 1],
    ["switch (data[i]) { case 0: Out::write(1); case 1: Out::write(2); }", 2],
    ["\n#pragma unroll\nfor (int k = 0; k < 3; k++) In::read();", 3],
  ])("%s gives II %i", async (body, ii) => {
    expect(await loopOf(`for (int i = 0; i < n; i++) { ${body} }`)).toMatchObject({ ii, cause: ii > 1 ? "pipe-calls" : "none" });
  });

  test("partial unrolling multiplies them", async () => {
    expect(await loopOf("#pragma unroll 4\nfor (int i = 0; i < n; i++) Out::write(i);")).toMatchObject({ ii: 4, unroll: 4 });
  });
});

describe("attributes and comments", () => {
  test("initiation_interval stands against an estimate, but not against a published latency", async () => {
    const stated = "[[intel::initiation_interval(2)]]";
    expect(await loopOf(carry("float", "x /= floats[i]", stated))).toMatchObject({ ii: 2, cause: "attribute" });
    expect(await loopOf(carry("double", "x += doubles[i]", stated))).toMatchObject({ ii: 12, cause: "dependence" });
  });

  test("an assumed II wins, also from above an attribute", async () => {
    expect(await loopOf(carry("double", "x += doubles[i]", "// pipelens: assume ii = 3"))).toMatchObject({ ii: 3, cause: "assumed" });
    expect((await loopOf(carry("double", "x += doubles[i]", "// pipelens: assume ii = 3\n[[intel::ivdep]]"))).ii).toBe(3);
  });

  test.each([
    [0, 39, 0],
    [10, 4, 40],
    [50, 1, 50],
  ])("%i speculated iterations give II %i", async (count, ii, entryCycles) => {
    const loop = await loopOf(`int x = 1; float bound = floats[0];
      [[intel::speculated_iterations(${count})]] while (sycl::log10((float)x) < bound) x++;
      data[0] = x;`);
    expect(loop).toMatchObject({ ii, entryCycles });
  });

  test("without pipelining an iteration takes its whole latency", async () => {
    const body = "for (int i = 0; i < n; i++) Out::write(In::read() * n);";
    expect(await loopOf(`[[intel::disable_loop_pipelining]] ${body}`)).toMatchObject({ ii: 8, cause: "not-pipelined" });
    expect((await loopOf(`[[intel::max_concurrency(2)]] ${body}`)).ii).toBe(4);
  });

  test("too few ports slow the loop", async () => {
    const loop = await loopOf(`[[intel::singlepump, intel::max_replicates(1)]] int table[256];
      for (int i = 0; i < n; i++) { int x = In::read(); Out::write(table[x & 255] + table[x >> 8 & 255] + table[x >> 16 & 255]); }`);
    expect(loop).toMatchObject({ ii: 2, cause: "memory-ports" });
  });
});

describe("nests", () => {
  test.each([
    ["", "", "j < n", 1],
    ["", "", "j < 8", 0],
    ["", "", "j < n && j < 8", 0],
    ["", "[[intel::max_reinvocation_delay(1)]]", "j < n", 0],
    ["", "[[intel::speculated_iterations(2)]]", "j < n", 3],
    ["[[intel::loop_coalesce(2)]]", "", "j < n", 0],
  ])("%s %s an inner loop on %s loses %i cycles on entry", async (outer, inner, condition, entryCycles) => {
    const loops = await loopsOf(`${outer} for (int i = 0; i < n; i++) { ${inner} for (int j = 0; ${condition}; j++) Out::write(j); }`);
    expect(loops[1].entryCycles).toBe(entryCycles);
  });

  test("a coalesced nest has one II", async () => {
    const loops = await loopsOf(
      "[[intel::loop_coalesce, intel::initiation_interval(3)]] for (int i = 0; i < n; i++) for (int j = 0; j < n; j++) In::read();",
    );
    expect(loops.map((loop) => loop.ii)).toEqual([3, 3]);
  });

  const fillThenSum = (outside, attribute, inside) => `int sum = 0; ${outside}
    ${attribute} for (int i = 0; i < n; i++) {
      ${inside}
      for (int j = 0; j < 512; j++) line[j] = data[i + j];
      for (int j = 0; j < 256; j++) sum += line[j];
    }
    data[0] = sum;`;

  test.each([
    ["", "", "int line[512];", 3],
    ["", "", "[[intel::private_copies(1)]] int line[512];", 1],
    ["", "", "[[intel::private_copies(4)]] int line[512];", 4],
    ["", "[[intel::max_concurrency(2)]]", "[[intel::private_copies(4)]] int line[512];", 2],
    ["", "[[intel::disable_loop_pipelining]]", "int line[512];", 1],
    ["int line[512];", "", "", 1],
  ])("%s %s %s lets %i iterations overlap", async (outside, attribute, inside, concurrency) => {
    expect((await loopsOf(fillThenSum(outside, attribute, inside)))[0].concurrency).toBe(concurrency);
  });

  test("inner loops run in turn if they share a carried value or a pipe", async () => {
    const nest = async (first, second) =>
      (
        await loopsOf(`int a = 0, b = 0;
        for (int i = 0; i < n; i++) { for (int j = 0; j < 9; j++) ${first}; for (int j = 0; j < 7; j++) ${second}; }
        data[0] = a + b;`)
      )[0].concurrency;
    expect(await nest("a += j", "b += a")).toBe(Infinity);
    expect(await nest("a += j", "a ^= j")).toBe(1);
    expect(await nest("In::read()", "Out::write(j)")).toBe(Infinity);
    expect(await nest("In::read()", "In::read()")).toBe(1);
  });

  test("independent runs of an inner loop are interleaved", async () => {
    const inner = async (start, attribute = "") =>
      (
        await loopsOf(`double sum = 0;
        for (int i = 0; i < n; i++) { ${start} ${attribute} for (int j = 0; j < n; j++) sum += j; doubles[i] = sum; }`)
      )[1];
    expect(await inner("sum = 0;")).toMatchObject({ ii: 12, interleavedIi: 1 });
    expect((await inner("sum = 0;", "[[intel::max_interleaving(1)]]")).interleavedIi).toBeUndefined();
    expect((await inner("")).interleavedIi).toBeUndefined();
  });

  test.each([
    ["for (int j = 0; j < n; j++) b += j;", true],
    ["for (int j = 0; j < n + 1; j++) b += j;", false],
    ["[[intel::nofusion]] for (int j = 0; j < n; j++) b += j;", false],
    ["for (int j = 0; j < n; j++) b += a;", false],
    ["for (int j = 0; j < n; j++) data[j] = 0;", false],
  ])("%s is fused with the loop before it: %s", async (second, overlapsPrevious) => {
    const loops = await loopsOf(`int a = 0, b = 0; for (int j = 0; j < n; j++) a += data[j];\n${second} floats[0] = a + b;`);
    expect(loops[1].overlapsPrevious).toBe(overlapsPrevious);
  });

  test("fpga_loop_fuse fuses loops of unequal length", async () => {
    const loops = await loopsOf(`sycl::ext::intel::fpga_loop_fuse<1>([&] {
      for (int j = 0; j < 10; j++) data[j] = j;
      for (int j = 0; j < 20; j++) floats[j] = j;
    });`);
    expect(loops[1].overlapsPrevious).toBe(true);
  });
});

test.each([
  ["doubles[0] += data[i];", 12],
  ["doubles[n] = doubles[n] + data[i];", 12],
  ["doubles[i] += data[i];", 1],
  ["doubles[0] = doubles[1] + data[i];", 1],
  ["doubles[0] = data[i]; doubles[0] += 1;", 1],
  ["data[0] += floats[i] > 0;", 1],
  ["data[0] += data[i];", 89],
])("a word of global memory carries a value if its address stays: %s", async (body, ii) => {
  expect((await loopOf(`for (int i = 0; i < n; i++) { ${body} }`)).ii).toBe(ii);
});

test.each([
  ["x < 0", "x >= 0", 1],
  ["x < n", "n <= x", 1],
  ["x < 10", "x == 20", 1],
  ["x <= 10", "x >= 10", 2],
  ["x != 3", "x > 3", 2],
])("writes under %s and under %s take %i cycles", async (first, second, ii) => {
  const body = `int x = In::read(); if (${first}) Out::write(1); if (${second}) Out::write(2);`;
  expect((await loopOf(`for (int i = 0; i < n; i++) { ${body} }`)).ii).toBe(ii);
});
