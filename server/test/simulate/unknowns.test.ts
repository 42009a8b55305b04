import { describe, expect, test } from "vitest";
import { compile, inMain, kernel, simulate } from "./design";

const pair = (written: string, read = written) =>
  kernel("A", `for (int i = 0; i < ${written}; i++) P<0>::write(i);`) + kernel("B", `for (int i = 0; i < ${read}; i++) P<0>::read();`);
const DATA = "int* data = sycl::malloc_shared<int>(10000, q); for (int i = 0; i < 10000; i++) std::cin >> data[i];\n";

describe("assumptions", () => {
  test("an unknown size is assumed once, where it enters, so both ends agree", async () => {
    const { run, textAt } = await compile(inMain(`int n; std::cin >> n; int half = n / 2; ${pair("n", "2 * half")}`));
    const { outcome, pipe, assumptions } = run();
    expect([outcome, pipe(0).reads]).toEqual(["completed", 256]);
    expect(assumptions).toHaveLength(1);
    expect(assumptions[0].blocksVerdicts).toBe(true);
    expect(textAt(assumptions[0].span)).toBe("n");
  });

  test("sizes that are parsed from a file are assumed too", async () => {
    const header = `std::ifstream file("in"); if (!file) return 1; std::string line; std::getline(file, line); std::stringstream words(line); int rows, columns; words >> rows >> columns;`;
    const run = await simulate(inMain(header + pair("rows * columns", "columns * rows")));
    expect([run.outcome, run.pipe(0).reads]).toEqual(["completed", 65536]);
  });

  test("so are those in a binary header, and a flag that unknown data sets does not end the run", async () => {
    const declarations = `struct Header { short magic; int width, height; };
      bool Load(int& pixels) {
        std::ifstream file("in"); if (!file) return false; Header header; file.read((char*)&header, sizeof header);
        bool failed = false;
        for (int i = 0; i < header.height; i++) if (file.get() & 128) failed = true;
        pixels = header.width * header.height;
        return !failed;
      }`;
    const run = await simulate(inMain(`int pixels; if (!Load(pixels)) return 0; ${pair("pixels")}`, declarations));
    expect([run.outcome, run.pipe(0).reads]).toEqual(["completed", 65536]);
  });

  test("a hang that rests on an assumption is inconclusive", async () => {
    const run = await simulate(inMain(`int n; std::cin >> n; ${pair("n", "1000")}`));
    expect([run.outcome, run.capped]).toEqual(["inconclusive", false]);
  });

  test("a program that wants arguments is run past its usage message", async () => {
    const run = await simulate(inMain(`if (argc < 2) { puts("usage"); exit(0); } int n = atoi(argv[1]); ${pair("n")}`));
    expect([run.outcome, run.pipe(0).reads]).toEqual(["completed", 256]);
    expect(run.blocking).toEqual([
      expect.stringContaining("This check would end the program"),
      expect.stringContaining("an argument of the program"),
    ]);
  });

  test("a flag is decided where it is made, so a merge takes every word once", async () => {
    const writers = [0, 1].map((n) => kernel(`W${n}`, `for (int i = 0; i < 500; i++) P<${n}>::write(data[i]);`)).join("");
    const merge = kernel(
      "Merge",
      `int a = P<0>::read(), b = P<1>::read(), fromA = 1, fromB = 1;
      while (fromA < 500 || fromB < 500) {
        bool takeA = (a < b && fromA < 500) || fromB == 500;
        if (takeA) a = P<0>::read();
        if (!takeA) b = P<1>::read();
        fromA += takeA; fromB += !takeA;
      }`,
    );
    const run = await simulate(inMain(DATA + writers + merge));
    expect([run.outcome, run.pipe(0).reads, run.pipe(1).reads, run.blocking.length]).toEqual(["completed", 500, 500, 1]);
  });

  test("a writer and a reader with the same guard agree", async () => {
    const guarded = (name: string, call: string) => kernel(name, `for (int i = 0; i < 10000; i++) if (data[i] > 0) P<0>::${call};`);
    const run = await simulate(inMain(DATA + guarded("A", "write(1)") + guarded("B", "read()")));
    expect(run.outcome).toBe("completed");
    expect(run.pipe(0).reads / 10000).toBeCloseTo(0.5, 1);
  });

  test("a loop that unknown data ends runs a few rounds", async () => {
    const run = await simulate(inMain(kernel("K", "while (H<0>::read() != 0) H<1>::write(1);")));
    expect([run.outcome, run.pipe(1).writes, run.blocking.length]).toEqual(["completed", 16, 1]);
  });

  test("an unknown that decides only timing blocks no verdict", async () => {
    const slow = kernel("C", "float error = data[0]; while (error > 0.1f) error *= data[1]; data[2] = error;");
    const run = await simulate(inMain(DATA + slow + pair("5", "6")));
    expect([run.outcome, run.assumptions.length, run.blocking]).toEqual(["deadlock", 1, []]);
  });

  test("unknowns that decide nothing are not listed", async () => {
    const reader = kernel("B", "for (int i = 0; i < 9; i++) { int word = P<0>::read(); if (word < 0) continue; data[i] = word; }");
    const run = await simulate(inMain(DATA + kernel("A", "for (int i = 0; i < 9; i++) P<0>::write(data[i] > 3 ? data[i] : 0);") + reader));
    expect([run.outcome, run.assumptions]).toEqual(["completed", []]);
  });
});

describe("the default run", () => {
  test("files open and error checks pass", async () => {
    const checks = `std::ifstream file("in"); if (!file) return 1; if (Probe() != 0) throw 1;`;
    const run = await simulate(inMain(`${checks} ${pair("5", "6")}`, "int Probe();"));
    expect([run.outcome, run.blocking]).toEqual(["deadlock", []]);
  });

  test("a comparison of unknown results is a guess like any other", async () => {
    const body = `${DATA} bool passed = true;
      for (int run = 0; run < 5 && passed; run++) {
        ${kernel("A", "for (int i = 0; i < 10; i++) P<0>::write(data[i]);")}${kernel("B", "for (int i = 0; i < 10; i++) data[i + 10] = P<0>::read();")}
        q.wait();
        for (int i = 0; i < 10; i++) if (data[i] != data[i + 10]) passed = false;
      }`;
    const run = await simulate(inMain(body));
    expect([run.pipe(0).reads, run.blocking]).toEqual([50, [expect.stringContaining("standard input")]]);
  });

  test("a verdict may rest on the first round of an input loop", async () => {
    const run = await simulate(inMain(`int x; while (std::cin >> x) { ${pair("5", "6")} q.wait(); }`));
    expect([run.outcome, run.blocking]).toEqual(["deadlock", []]);
  });

  test("a check that fails on known values ends the program", async () => {
    const run = await simulate(inMain(`for (int n = 0; n < 9; n++) { if (n == 3) return 1; ${pair("10")} q.wait(); }`));
    expect([run.outcome, run.pipe(0).reads, run.assumptions]).toEqual(["completed", 30, []]);
  });
});

describe("pipelens: assume", () => {
  test.each([
    "int n = 0;\nstd::cin >> n; // pipelens: assume n = 4096\n",
    "// pipelens: assume n = 4'096\nint n = rand() % 7;\n",
    "int n; std::cin >> n;\n// pipelens: assume n = 0x1000\n",
    "struct { int rows; } size; std::cin >> size.rows; // pipelens: assume size.rows = 2048\nint n = 2 * size.rows;\n",
    "int left = rand(), n = 0; // pipelens: assume left = 4096\nwhile (left--) n++;\n",
  ])("settles a variable: %s", async (code) => {
    const run = await simulate(inMain(code + pair("n", "4097")));
    expect([run.outcome, run.pipe(0).writes, run.blocking]).toEqual(["deadlock", 4096, []]);
  });

  test.each(["if (data[i] > 0)", "bool hit = data[i] > 0; if (hit)"])("settles a branch: %s", async (branch) => {
    const run = await simulate(
      inMain(DATA + kernel("K", `for (int i = 0; i < 10000; i++) {\n// pipelens: assume probability = 0.1\n${branch} H<0>::write(1);\n}`)),
    );
    expect(run.pipe(0).writes / 1000).toBeCloseTo(1, 0.8);
    expect(run.blocking).toEqual([]);
  });

  test.each([
    ["assume count = 3", "no number called count"],
    ["assume n", "Write `pipelens: assume NAME = NUMBER`"],
    ["assume n = 1e12", "n cannot hold 1e12"],
    ["assume probability = 0.5", "belongs on the line of an `if`"],
    ["assume probability = 2", "between 0 and 1"],
  ])("says why `%s` is ignored", async (comment, reason) => {
    const run = await simulate(inMain(`int n = 5; // pipelens: ${comment}\n${pair("n")}`));
    expect(run.assumptions.map(({ message }) => message)).toEqual([expect.stringContaining(reason)]);
  });
});

describe("a kernel's result in memory", () => {
  /** The host launches `Use` for as many words as `Mix` says: 3, after `rounds` unrolled rounds on `seed`. */
  const mixing = (seed: string, rounds: number, alsoInKernel = "") =>
    inMain(`
      int* data = sycl::malloc_shared<int>(1, q);
      int* result = sycl::malloc_shared<int>(1, q);
      ${seed}
      ${kernel(
        "Mix",
        `int x = *data;
         #pragma unroll
         for (int i = 0; i < ${rounds}; i++) { int a = x * 5; int b = a + i; x = b ^ a; }
         *result = (x & 0x7f) / 128 + 3;
         ${alsoInKernel}`,
      )}
      q.wait();
      int n = *result;
      ${kernel("Use", "for (int i = 0; i < n; i++) H<1>::write(i);")}`);
  const MAY_BE_INPUT = "*data = 7; if (argc > 1) std::cin >> *data;";

  test.each([
    ["a short computation", mixing(MAY_BE_INPUT, 100)],
    ["a long computation", mixing(MAY_BE_INPUT, 1500)],
    ["a long computation that is needed anyway", mixing(MAY_BE_INPUT, 1500, "if (x == 1) H<2>::write(0);")],
  ])("is exact after %s", async (_, source) => {
    const run = await simulate(source);
    expect([run.pipe(1).writes, run.blocking]).toEqual([3, []]);
  });

  test("is unknown if it comes from input that was not given", async () => {
    const run = await simulate(mixing("std::cin >> *data;", 100));
    expect(run.pipe(1).writes).toBe(256);
    expect(run.blocking).toEqual([expect.stringContaining("trip count is unknown")]);
  });
});

describe("a word that a huge kernel writes to a pipe", () => {
  /** `Use` writes as many words as the two fields say: 3 and 5. Only the first goes through the unrolled rounds. */
  const mixing = (seed: string, rounds: number) =>
    inMain(`
      struct Counts { int mixed, plain; };
      using Link = sycl::ext::intel::pipe<class LinkId, Counts, 4>;
      int* data = sycl::malloc_shared<int>(1, q);
      ${seed}
      ${kernel(
        "Mix",
        `int x = *data;
         #pragma unroll
         for (int i = 0; i < ${rounds}; i++) { int a = x * 5; int b = a + i; int c = b ^ a; int d = c + b; x = d - c; }
         Link::write({(x & 0x7f) / 128 + 3, 5});`,
      )}
      ${kernel(
        "Use",
        `Counts counts = Link::read();
         for (int i = 0; i < counts.mixed; i++) H<1>::write(i);
         for (int i = 0; i < counts.plain; i++) H<2>::write(i);`,
      )}`);
  const MAY_BE_INPUT = "*data = 7; if (argc > 1) std::cin >> *data;";

  test.each([
    ["a short computation", mixing(MAY_BE_INPUT, 100)],
    ["a long computation", mixing(MAY_BE_INPUT, 2000)],
  ])("is exact after %s", async (_, source) => {
    const run = await simulate(source);
    expect([run.pipe(1).writes, run.pipe(2).writes, run.blocking]).toEqual([3, 5, []]);
  });

  test("is unknown if it comes from input that was not given, in that field only", async () => {
    const run = await simulate(mixing("std::cin >> *data;", 100));
    expect([run.pipe(1).writes, run.pipe(2).writes]).toEqual([256, 5]);
    expect(run.blocking).toEqual([expect.stringContaining("trip count is unknown")]);
  });
});

describe("a variable that is read before it is set", () => {
  test.each([
    ["on the host", `int spare, count; spare = 1; if (argc > 3) count = 7; ${pair("count + spare")}`],
    ["in an array", `int count[4]; count[argc] = 7; int n = count[argc + 1]; ${pair("n")}`],
    ["in a kernel", kernel("A", "int count; for (int i = 0; i < 9; i++) { if (count == 0) H<0>::write(i); count = i; }")],
    [
      "of a long run",
      kernel(
        "A",
        "bool count; unsigned x = 1; for (int i = 0; i < 50000000; i++) { x = x * 69069 + 1; if (!count) P<0>::write(i); if (x == 0) count = true; }",
      ) + kernel("B", "while (true) P<0>::read();"),
    ],
  ])("is listed if it decides a count: %s", async (_, body) => {
    const { blocking } = await simulate(inMain(body));
    expect(blocking).toEqual([expect.stringContaining("`count` is read before it is set")]);
  });

  test("is not listed if what is computed from it is thrown away", async () => {
    const delay = "int late; for (int i = 0; i < 9; i++) { int old = late; late = i; if (i > 0 && old % 2 == 0) H<0>::write(i); }";
    const run = await simulate(inMain(kernel("A", delay)));
    expect([run.pipe(0).writes, run.assumptions]).toEqual([4, []]);
  });

  test("blocks only the hang that depends on it", async () => {
    const [depends, regardless] = await Promise.all(
      ["n == 0 ? 4 : 5", "n == 0 ? 4 : 4"].map((written) => simulate(inMain(`int n; if (argc > 3) n = 7; ${pair(`(${written})`, "5")}`))),
    );
    expect([depends.outcome, depends.restsOn?.length, regardless.outcome]).toEqual(["inconclusive", 1, "deadlock"]);
  });
});

describe("the work of a run", () => {
  test("a host that gets nowhere on a made-up file ends early", async () => {
    const search = `std::ifstream file("in"); if (!file) return 1; std::set<int> seen; while (seen.size() < 9) seen.insert(rand() % 8); int n = seen.size();`;
    const run = await simulate(inMain(search + pair("n")));
    expect([run.outcome, run.capped]).toEqual(["inconclusive", true]);
    expect(run.work).toBeLessThan(300_000_000);
  });

  const drawing = (comment: string) =>
    inMain(
      DATA +
        kernel("K", `for (int i = 0; i < 2000000000; i++) {\n${comment}\nif (data[i & 1023] > 0) P<0>::write(1);\n}`) +
        kernel("Sink", "while (true) P<0>::read();"),
    );
  /** Ends the run at the checkpoint that follows so much work. */
  const stopAfter = (millions: number) => () => {
    if (--millions < 0) throw new Error("still running");
  };

  test("one that keeps making values up ends early", async () => {
    const run = await simulate(drawing(""), { checkpoint: stopAfter(2000) });
    expect([run.outcome, run.capped]).toEqual(["inconclusive", true]);
    expect(run.pipe(0).writes / run.cycles).toBeCloseTo(0.5, 2);
  }, 60_000);

  test("one whose probability is settled goes on", async () => {
    const settled = drawing("// pipelens: assume probability = 0.5");
    await expect(simulate(settled, { checkpoint: stopAfter(2000) })).rejects.toThrow("still running");
  }, 60_000);

  test("a logarithm counts as more than a sum", async () => {
    const workWith = async (test: string) =>
      (await simulate(inMain(kernel("K", `int x = 1; while (${test}) x++; for (int i = 0; i < x; i++) H<0>::write(i);`)))).work;
    const [sum, logarithm] = [await workWith("(float)x + 1 < 10001"), await workWith("sycl::log10((float)x) < 4")];
    expect(logarithm - sum).toBeGreaterThan(5 * 10_000);
  });
});
