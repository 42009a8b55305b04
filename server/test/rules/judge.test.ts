import { describe, expect, test } from "vitest";
import { checkSource } from "../support/check";
import { SHALLOW_BYPASS, SLOW_SINK, TWO_READERS } from "../support/designs";

async function found(text, options = {}) {
  return (await checkSource(text, options)).diagnostics.map(({ rule, severity }) => `${severity} ${rule}`);
}

const ONE_READ_TOO_MANY = SLOW_SINK.replace("j < 10000", "j < 10001");
const NO_WRITER = SLOW_SINK.replace("Samples::write(i)", "");

describe("one cause gives one diagnostic", () => {
  test("a connection error stops the run, and so the hang that follows", async () => {
    const { diagnostics, designs } = await checkSource(TWO_READERS);
    expect(diagnostics.map(({ rule }) => rule)).toEqual(["pipe-multiple-readers"]);
    expect(designs[0].simulation).toBeUndefined();
  });

  test("a connection error silences the missing end of its pipe", async () => {
    expect(await found(TWO_READERS.replace("Samples::write(i)", ""))).toEqual(["error pipe-multiple-readers"]);
  });

  test("a missing end silences the hang, which the run still shows", async () => {
    const { diagnostics, designs } = await checkSource(NO_WRITER);
    expect(diagnostics.map(({ rule }) => rule)).toEqual(["pipe-never-written"]);
    expect(designs[0].simulation.outcome).toBe("deadlock");
  });
});

describe("no verdict rests on a guess", () => {
  test("a hang is an error when all is known", async () => {
    expect(await found(ONE_READ_TOO_MANY)).toEqual(["error deadlock"]);
  });

  test("an unknown trip count withholds it, even from a raised level", async () => {
    const text = ONE_READ_TOO_MANY.replace("sycl::queue q;", "sycl::queue q; int n; std::cin >> n;").replace("i < 10000", "i < n");
    const { diagnostics, designs } = await checkSource(text, { rules: { "pipe-leftover": "error", "pipe-undersized": "error" } });
    expect(diagnostics.filter(({ severity }) => severity !== "info")).toEqual([]);
    expect(designs[0].simulation.guessed).toBe(true);
  });

  test("so does a missing header", async () => {
    expect(await found(`#include "more_kernels.hpp"\n${ONE_READ_TOO_MANY}`)).toEqual(["info analysis-incomplete", "info run-inconclusive"]);
  });
});

describe("pipelens-ignore", () => {
  const withComment = (comment) => TWO_READERS.replace("  q.single_task<class Thief>", `  ${comment}\n  q.single_task<class Thief>`);

  test.each([
    "// pipelens-ignore pipe-multiple-readers",
    "/* pipelens-ignore pipe-self-loop, pipe-multiple-readers */",
    "// pipelens-ignore pipe-multiple-readers: Thief is compiled out for boards",
  ])("%s waives the next line", async (comment) => {
    expect(await found(withComment(comment), { simulate: false })).toEqual([]);
  });

  test("waives the line that it trails, a directive too", async () => {
    expect(await found(`#include "absent.hpp"  // pipelens-ignore analysis-incomplete\n${SLOW_SINK}`)).toEqual([]);
    expect(await found(`// pipelens-ignore analysis-incomplete\n#include "absent.hpp"\n${SLOW_SINK}`)).toEqual([]);
  });

  test("waives no other rule and no other line", async () => {
    expect(await found(withComment("// pipelens-ignore pipe-multiple-writers"))).toEqual(["error pipe-multiple-readers"]);
    expect(await found(`// pipelens-ignore pipe-multiple-readers\n${TWO_READERS}`)).toEqual(["error pipe-multiple-readers"]);
  });

  test("says so when it names no rule", async () => {
    const { diagnostics } = await checkSource(withComment("// pipelens-ignore pipe-two-readers"));
    expect(diagnostics.map(({ message }) => message)).toContainEqual(expect.stringContaining('There is no rule "pipe-two-readers"'));
  });
});

describe("levels", () => {
  test("can be raised, lowered and switched off", async () => {
    expect(await found(SHALLOW_BYPASS, { rules: { "deadlock-capacity": "error", "pipe-order": "off" } })).toEqual([
      "error deadlock-capacity",
    ]);
    expect(await found(TWO_READERS, { rules: { "pipe-multiple-readers": "info" } })).toEqual(["info pipe-multiple-readers"]);
    expect(await found(NO_WRITER, { rules: { "pipe-never-written": "off" } })).toEqual([]);
  });
});

test("a flood of notes is capped, and says how many are left out", async () => {
  const { diagnostics } = await checkSource(
    Array.from({ length: 80 }, (_, index) => `#include "absent${index}.hpp"\n`).join("") + SLOW_SINK,
  );
  expect(diagnostics).toHaveLength(51);
  expect(diagnostics.at(-1).message).toContain("not shown: 30");
});
