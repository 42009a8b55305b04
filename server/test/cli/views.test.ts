import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { pipelens } from "../support/command";
import { folderWith, SHALLOW_BYPASS, SLOW_SINK, TWO_READERS } from "../support/designs";

function run(text, ...args) {
  return pipelens(args, folderWith({ "main.cpp": text }));
}

describe("explain", () => {
  test("prints a rule's entry", () => {
    expect(pipelens(["explain", "pipe-multiple-readers"]).stdout).toMatch(
      /^pipe-multiple-readers \(error\)\n[^]*\nReported:\n[^]*::read[^]*\nNot reported:/,
    );
  });

  test("lists the rules without one", () => {
    expect(pipelens(["explain"]).stdout).toMatch(/^fence-missing +warning +\S/m);
  });
});

describe("graph", () => {
  test("as DOT", () => {
    const { stdout } = run(SLOW_SINK, "graph");
    expect(stdout).toContain('d0n1 [label="Sink\\n(bottleneck)"');
    expect(stdout).toMatch(/d0n0 -> d0n1 \[label="Samples\\nint, capacity 16\\n10,000 words.*writer stalls 75%"/);
  });

  test("as Mermaid, with the ring of a hang marked", () => {
    const { stdout } = run(SHALLOW_BYPASS, "graph", "--format", "mermaid");
    expect(stdout).toMatch(/^flowchart LR\n {2}d0n0\["Split<br\/>#40;waits forever#41;"\]:::marked/);
    expect(stdout).toContain('d0n0 ==>|"Skip<br/>int, capacity 8');
  });

  test("of a design with an error exits 0", () => {
    expect(run(TWO_READERS, "graph")).toMatchObject({ status: 0, stdout: expect.stringContaining("d0n0 -> d0n2") });
  });
});

describe("trace", () => {
  test("writes occupancy and stalls over time", () => {
    const folder = folderWith({ "main.cpp": SLOW_SINK });
    expect(pipelens(["trace", "--slices", "100", "-o", "run.vcd"], folder)).toMatchObject({ status: 0, stdout: "" });
    const dump = readFileSync(path.join(folder, "run.vcd"), "utf8");
    expect(dump).toContain('$scope module Samples $end\n$var real 64 ! occupancy $end\n$var real 64 " writer_stall $end');
    expect(dump).toMatch(/^r0\.75 "$/m);
    const times = [...dump.matchAll(/^#(\d+)$/gm)].map((match) => Number(match[1]));
    expect(times).toEqual([...new Set(times)].sort((a, b) => a - b));
    expect(times.at(-1)).toBeCloseTo(40000, -2);
  });

  test("says why there is none", () => {
    expect(run(TWO_READERS, "trace")).toMatchObject({ status: 2, stderr: expect.stringMatching(/no trace.*main\.cpp:16.*Thief/) });
    expect(pipelens(["trace"], folderWith({ "a.cpp": SLOW_SINK, "b.cpp": SLOW_SINK })).stderr).toMatch(/--design:\n.*a\.cpp.*\n.*b\.cpp/);
  });
});

test("report is one page, whose policy admits its own script and style and nothing else", () => {
  const { stdout: page } = run(SLOW_SINK, "report");
  const hashOf = (tag) =>
    createHash("sha256")
      .update(new RegExp(`<${tag}>([^]*?)</${tag}>`).exec(page)[1])
      .digest("base64");
  expect(page).toContain(`default-src 'none'; script-src 'sha256-${hashOf("script")}'; style-src 'sha256-${hashOf("style")}';`);
  const report = JSON.parse(/<script type="application\/json" id="pipelens-report">(.*)<\/script>/.exec(page)[1]);
  expect(report.designs[0].simulation.timeline.pipes[0].name).toBe("Samples");
});
