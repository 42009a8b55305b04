import { describe, expect, test } from "vitest";
import { GivenOptions } from "../../src/cli/options";
import { pointsOf } from "../../src/cli/sweep/axes";
import { renderSweepCsv } from "../../src/render/sweep";
import { pipelens } from "../support/command";
import { ENDLESS, folderWith, SLOW_SINK } from "../support/designs";

const TUNABLE = `#if II == 3\n#error II must be a power of two\n#endif\n${SLOW_SINK.replace("interval(4)", "interval(II)").replace("int, 16", "int, DEPTH")}`;

function sweep(args: string, files = { "main.cpp": TUNABLE }) {
  return pipelens(["sweep", ...args.split(" ")], folderWith(files));
}

describe("values", () => {
  const valuesOf = (...args) => pointsOf(GivenOptions.parse(args)).map(({ parameters }) => Object.values(parameters).join(" "));

  test.each([
    [["-DN=1,2,8"], ["1", "2", "8"]],
    [["-DN=-1..1,5"], ["-1", "0", "1", "5"]],
    [
      ["--set", "N=0..10:4"],
      ["0", "4", "8"],
    ],
    [["-DN=2..20:x3"], ["2", "6", "18"]],
    [["-DT=ac_int<8,false>,int"], ["ac_int<8,false>", "int"]],
    [["-DN=1<<3,1<<4"], ["1<<3", "1<<4"]],
    [
      ["--arg", "../a,../b", "--arg", "x\\,y", "--arg", ".."],
      ["../a", "../b"],
    ],
    [
      ["--arg", "--size=1..2", "--device", "arria10,agilex7"],
      ["1 arria10", "1 agilex7", "2 arria10", "2 agilex7"],
    ],
  ])("%j", (args, values) => expect(valuesOf(...args)).toEqual(values));

  test.each([
    [["-DN=8..1"], "is empty"],
    [["-DN=1..x"], "must be of whole numbers"],
    [["-DN=1.."], "must be of whole numbers"],
    [["-DN=1..8:0"], "never ends"],
    [["-DN=0..8:x2"], "never ends"],
    [["-DN=1..99999999999"], "more than 4,096 values"],
    [["-DN=1..100", "-DM=1..100"], "10,000 points"],
    [["-DN=1,,2"], "empty item"],
    [["-DN=1,2", "-DN=3"], "N is given twice"],
    [["-DN=1"], "needs a list or a range"],
  ])("%j is refused", (args, cause) => expect(() => valuesOf(...args)).toThrow(cause));
});

test("gives each point's figures, and marks the best and those that do not compile", () => {
  const { points, pipe } = JSON.parse(sweep("-DII=1..3 -DDEPTH=16,64 --format json").stdout);
  expect(points.map(({ verdict, best }) => `${verdict}${best ? " best" : ""}`)).toEqual([
    "completed best",
    ...Array(3).fill("completed"),
    ...Array(2).fill("does-not-compile"),
  ]);
  expect([pipe, points[0].memoryBits, points[1].memoryBits, points[2].bottleneck]).toEqual(["Samples", 16 * 32, 64 * 32, "Sink"]);
  expect(points[2].cycles / 20000).toBeCloseTo(1, 1);
  expect(points[2].bytesPerCycle).toBeCloseTo(2, 1);
  expect(points[4].cause).toMatchObject({ line: 2, message: expect.stringContaining("power of two") });
});

test("varies build variables, with the same table for any number of jobs", () => {
  const files = {
    "main.cpp": `#include "config.h"\n${TUNABLE}`,
    "config.h.in": "#define II @RATE@\n#define DEPTH 8\n",
    "CMakeLists.txt": "configure_file(config.h.in config.h)\ninclude_directories(${CMAKE_BINARY_DIR})\nadd_executable(d main.cpp)",
  };
  const { status, stdout } = sweep("--set RATE=1,2,4,1..3 --jobs 1", files);
  expect(status).toBe(0);
  expect(stdout).toMatch(/^RATE +Verdict +Cycles .*\n1 +completed +10,\d+ .*\*\n2 +completed +(19|20),\d+ .*\n4 .*\n3 +does not compile\n/);
  expect(sweep("--set RATE=1,2,4,3 --jobs 3", files).stdout).toBe(stdout);
});

test("a false static_assert does not compile, and a capped run says what would settle it", () => {
  const { points } = JSON.parse(
    sweep("-DN=1,2 --max-cycles 1000 --format json", { "main.cpp": `static_assert(N == 1);\n${ENDLESS}` }).stdout,
  );
  expect(points).toMatchObject([
    {
      verdict: "inconclusive",
      best: false,
      bytesPerCycle: expect.any(Number),
      cause: { message: expect.stringContaining("--max-cycles") },
    },
    { verdict: "does-not-compile", cause: { line: 1 } },
  ]);
});

test("notes a parameter that nothing uses", () => {
  expect(sweep("-DII=1 -DDEPTH=2 -DDEPHT=1,2").stdout).toContain(
    "-D DEPHT changes nothing, since no source uses that macro. Did you mean DEPTH?",
  );
});

test("the page plots the points that ended, and keeps values as text", () => {
  const page = sweep("-DII=1,2,3 -DDEPTH=4 --arg <b>,/home/someone/data.bin --format html").stdout;
  expect(page.match(/<circle/g)).toHaveLength(4);
  expect(page).not.toMatch(/<b>|someone/);
});

test("CSV cells stay text", () => {
  const points = ["=1+1", "-2", "@a", '+a,"b"', "1/2", "007"].map((N) => ({ parameters: { N }, verdict: "completed" }));
  const cells = renderSweepCsv({ parameters: ["N"], points })
    .split("\n")
    .slice(1, -1)
    .map((row) => row.split(",completed")[0]);
  expect(cells).toEqual(["'=1+1", "-2", "'@a", `"'+a,""b"""`, "'1/2", "'007"]);
});
