import { describe, expect, test } from "vitest";
import { designOfKernel } from "../support/one-kernel";

async function memoriesOf(body, declarations = "") {
  const { memories } = await designOfKernel(body, declarations);
  return Object.fromEntries(memories.map((memory) => [memory.name, memory]));
}

/** A loop that runs `statement` for four lanes `k` at once. */
function lanes(declaration, statement) {
  return `${declaration};
    int sum = 0;
    for (int i = 0; i < 64; i++) {
      #pragma unroll
      for (int k = 0; k < 4; k++) ${statement};
    }
    data[0] = sum;`;
}

describe("registers or RAM", () => {
  test("an array is in RAM if it is large and an index varies", async () => {
    const memories = await memoriesOf(`int small[8], large[64], fixed[64];
      for (int i = 0; i < n; i++) { small[i & 7] = i; large[i & 63] = i; fixed[3] += i; }
      data[0] = small[n] + large[n] + fixed[3];`);
    expect(memories.small.storage).toEqual({ value: "register", stated: false });
    expect(memories.large.storage).toEqual({ value: "memory", stated: false });
    expect(memories.fixed.storage.value).toBe("register");
  });

  test("the counter of a loop that runs once is a constant", async () => {
    const { line } = await memoriesOf("int line[64]; for (int round = 0; round < 1; round++) line[round % 7] = n; data[0] = line[0];");
    expect(line.storage.value).toBe("register");
  });

  test("an attributed variable is listed even if nothing uses it, and a plain scalar is not", async () => {
    const memories = await memoriesOf(
      "[[intel::numbanks(4), intel::bankwidth(8)]] int table[64]; [[intel::fpga_register]] int count; int plain;",
    );
    expect(Object.keys(memories)).toEqual(["table", "count"]);
    expect(memories.table.geometry).toMatchObject({ banks: { value: 4, stated: true }, bankWidth: { value: 8, stated: true }, depth: 8 });
  });

  test("member attributes split an object, unless it has one itself", async () => {
    const memories = await memoriesOf(
      "Filter split; [[intel::fpga_memory]] Filter whole; Filter many[3];",
      "struct Filter { [[intel::fpga_memory]] int history[128]; [[intel::fpga_register]] int taps[4]; };",
    );
    expect(Object.values(memories).map(({ name, storage, bits }) => `${name} ${storage.value} ${bits}`)).toEqual([
      "split.history memory 4096",
      "split.taps register 128",
      "whole memory 4224",
      "many.history memory 12288",
      "many.taps register 384",
    ]);
  });

  test("std::array, a constant table and a device_global are memories under their own names", async () => {
    const memories = await memoriesOf(
      "std::array<int, 64> line; for (int i = 0; i < n; i++) line[i] = kTable[i & 31] + counts[i]; data[0] = line[n];",
      "#include <array>\nconstexpr int kTable[32] = {1, 2, 3};\nsycl::ext::oneapi::experimental::device_global<int[100]> counts;",
    );
    expect(
      Object.values(memories)
        .map(({ name, geometry }) => `${name} ${geometry.depth}`)
        .sort(),
    ).toEqual(["counts 128", "kTable 32", "line 64"]);
  });
});

describe("geometry", () => {
  const lookups = (
    pump,
  ) => `[[intel::${pump}, intel::fpga_memory("MLAB"), intel::numbanks(4), intel::max_replicates(4)]] unsigned table[8][4];
    for (int i = 0; i < 8; i++) {
      #pragma unroll
      for (int k = 0; k < 4; k++) table[i][k] = data[4 * i + k];
    }
    for (int i = 0; i < n; i++) data[i] = Exchange(table, data + i);`;
  const exchange = `int Exchange(unsigned table[][4], int *rows) {
    int sum = 0;
    #pragma unroll
    for (int r = 0; r < 4; r++) {
      int row = rows[r] & 7;
      #pragma unroll
      for (int k = 0; k < 4; k++) sum += table[row][k];
    }
    #pragma unroll
    for (int k = 0; k < 4; k++) table[rows[k] & 7][k] = k;
    return sum;
  }`;

  test.each([
    ["singlepump", 4, 32],
    ["doublepump", 2, 16],
  ])("%s needs %i replicates and %i MLABs", async (pump, replicates, blocks) => {
    const { table } = await memoriesOf(lookups(pump), exchange);
    expect(table.geometry).toMatchObject({
      replicates,
      blocks,
      reads: 4,
      writes: 1,
      stallFree: true,
      depth: 8,
      bankBits: { value: [1, 0] },
    });
  });

  test.each([
    ["neighbours are coalesced", "int table[256]", "table[4 * i + k] = k", { banks: 1, width: 16, bits: [] }],
    ["unaligned neighbours get banks", "int table[256]", "table[i + k] = k", { banks: 2, width: 4, bits: [0] }],
    ["rows get banks", "int table[4][64]", "table[k][i] = k", { banks: 2, width: 4, bits: [6] }],
    ["a mask keeps an index in its row", "int table[4][64]", "table[k][data[k + i] & 63] = k", { banks: 2, width: 4, bits: [6] }],
  ])("%s", async (_, declaration, statement, { banks, width, bits }) => {
    const { table } = await memoriesOf(lanes(declaration, statement));
    expect(table.geometry).toMatchObject({
      banks: { value: banks },
      bankWidth: { value: width },
      bankBits: { value: bits },
      stallFree: true,
    });
  });

  test("stated banks of structs are as wide as a struct that is used byte by byte", async () => {
    const { table } = await memoriesOf(`[[intel::numbanks(4), intel::singlepump]] struct { char bytes[8]; } table[64][4];
      for (int i = 0; i < n; i++) {
        int row = In::read();
        #pragma unroll
        for (int k = 0; k < 32; k++) table[row >> k / 8 & 63][k / 8].bytes[k % 8] = table[i][k / 8].bytes[k % 8] + 1;
      }`);
    expect(table.geometry).toMatchObject({ bankWidth: { value: 8 }, replicates: 1, stallFree: true });
  });

  test("a partially unrolled loop has the accesses of all its copies", async () => {
    const { table } = await memoriesOf(`int table[256], sum = 0;
      #pragma unroll 8
      for (int i = 0; i < n; i++) sum += table[data[i]];
      data[0] = sum;`);
    expect(table.geometry).toMatchObject({ reads: 8, replicates: 4, stallFree: true });
  });

  test("the placement shows each element's bank", async () => {
    const memories = await memoriesOf(
      "[[intel::numbanks(2), intel::bankwidth(8)]] int low[2][4]; [[intel::bank_bits(5, 4)]] int high[4][16];",
    );
    const shown = ({ geometry }) => geometry.placement.map(({ element, bank }) => `${element}=${bank}`).join(" ");
    expect(shown(memories.low)).toBe("[0][0]=0 [0][1]=0 [0][2]=1 [0][3]=1 [1][0]=0 [1][1]=0 [1][2]=1 [1][3]=1");
    expect(shown(memories.high)).toBe("[0][0]=0 [1][0]=1 [2][0]=2 [3][0]=3");
  });

  test("depth and private copies decide the blocks", async () => {
    const memories = await memoriesOf(`[[intel::force_pow2_depth(0)]] int exact[1536]; [[intel::force_pow2_depth(1)]] int rounded[1536];
      for (int i = 0; i < n; i++) { [[intel::private_copies(4)]] int copied[512]; }`);
    expect([memories.exact, memories.rounded, memories.copied].map(({ geometry }) => geometry.blocks)).toEqual([3, 4, 4]);
  });

  test("merged variables share one memory", async () => {
    const merged = async (direction) =>
      (
        await memoriesOf(`[[intel::merge("k", "${direction}")]] short a[512]; [[intel::merge("k", "${direction}")]] short b[512];
        for (int i = 0; i < n; i++) { a[i] = i; b[i] = i; }`)
      ).a.geometry;
    expect(await merged("width")).toMatchObject({ mergedWith: ["b"], bankWidth: { value: 4 }, depth: 512, writes: 1 });
    expect(await merged("depth")).toMatchObject({ mergedWith: ["b"], bankWidth: { value: 2 }, depth: 1024, writes: 2 });
  });
});

describe("arbitration", () => {
  test.each([
    ["singlepump, max_replicates(1)", "int table[256]", "sum += table[data[i + k]]", 2, "max_replicates(2)"],
    ["singlepump", "int table[256]", "table[data[i + k]] = k", 2, "doublepump"],
    ["singlepump, numbanks(1), bankwidth(4)", "int table[4][64]", "table[k][i] = k", 2, "numbanks(2)"],
    ["singlepump, bank_bits(0)", "int table[4][64]", "table[k][i] = k", 2, "bank_bits(6)"],
    ["singlepump, numbanks(4), bankwidth(4)", "int table[256]", "table[data[i + k]] = k", 1, "doublepump"],
  ])("%s on %s with %s", async (attributes, declaration, statement, cycles, cure) => {
    const { table } = await memoriesOf(lanes(`[[using intel: ${attributes}]] ${declaration}`, statement));
    expect(table.geometry.stallFree).toBe(false);
    expect(table.arbitration).toMatchObject([{ cycles, cure }]);
  });

  const SINGLE = "[[intel::singlepump, intel::numbanks(1), intel::bankwidth(4), intel::max_replicates(1)]] int table[256];";

  test.each([
    [
      "loops in turn share ports",
      "for (int i = 0; i < n; i++) { table[i] = 1; table[i + 9] = 2; } for (int i = 0; i < n; i++) data[i] = table[i];",
    ],
    [
      "exclusive branches share ports",
      "for (int i = 0; i < n; i++) { int x = data[i]; if (x == 0) table[i] = 1; if (x == 1) table[i + 1] = 2; if (x == 2) table[i + 2] = 3; }",
    ],
    [
      "the sides of ?: share ports",
      "for (int i = 0; i < n; i++) { int x = data[i]; data[i] = x == 0 ? table[i] : x == 1 ? table[i + 1] : table[i + 2]; }",
    ],
    ["a repeated load is one", "for (int i = 0; i < n; i++) data[i] = table[i] * table[i] * table[i];"],
    [
      "a stated II leaves time",
      "[[intel::initiation_interval(2)]] for (int i = 0; i < n; i++) data[i] = table[i] + table[i + 1] + table[i + 2];",
    ],
    ["code outside loops runs once", "table[n] = table[n + 1] + table[n + 2] + table[n + 3];"],
  ])("%s", async (_, code) => {
    expect((await memoriesOf(SINGLE + code)).table.arbitration).toEqual([]);
  });
});

test("two writes on one branch and two reads on the other share two ports", async () => {
  const { memories } = await designOfKernel(`[[intel::singlepump, intel::max_replicates(1), intel::numbanks(1)]] int table[256];
    for (int i = 0; i < n; i++) {
      int v = In::read();
      if (v < 0) { table[i & 255] = v; table[v & 255] = i; }
      else Out::write(table[v & 255] + table[data[i] & 255]);
    }`);
  expect(memories).toMatchObject([{ name: "table", geometry: { stallFree: true } }]);
});

test("fpga_mem is RAM and fpga_datapath is registers, whatever their sizes", async () => {
  const { memories } = await designOfKernel(`namespace intel = sycl::ext::intel::experimental;
    intel::fpga_mem<int[4]> small; intel::fpga_datapath<int[256]> large;
    for (int i = 0; i < n; i++) data[i] = small[i & 3]++ + large[i & 255]++;`);
  expect(memories).toMatchObject([
    { name: "small", storage: { value: "memory", stated: true } },
    { name: "large", storage: { value: "register", stated: true } },
  ]);
});

test("lanes keep banks of their own where there are more banks than lanes", async () => {
  const { memories } = await designOfKernel(`[[intel::numbanks(8), intel::bankwidth(4), intel::singlepump]] int lanes[256][4];
    for (int i = 0; i < n; i++) {
      #pragma unroll
      for (int lane = 0; lane < 4; lane++) {
        data[lane] = lanes[data[i + lane] & 255][lane];
        lanes[data[i - lane] & 255][lane] = i;
      }
    }`);
  expect(memories).toMatchObject([{ name: "lanes", geometry: { stallFree: true, replicates: 1 } }]);
});
