import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { afterEach, describe, expect, test, vi } from "vitest";
import { DesignAnalysis } from "../../src/analysis/design-analysis";
import { KeptWork } from "../../src/analysis/kept-work";
import { DEFAULT_ANALYSIS_OPTIONS } from "../../src/analysis/options";
import { RunCache } from "../../src/analysis/run-cache";
import { Cancelled, NEVER_CANCELLED } from "../../src/base/cancellation";
import * as building from "../../src/design/build";
import * as elaborating from "../../src/elaborate/elaborate";
import { ruleNamed } from "../../src/rules/registry";
import * as simulating from "../../src/simulate/simulator";
import { CASES } from "../support/cases";
import { MAIN_FILE, rethrow, sharedFrontEnd, virtualProgram } from "../support/check";
import { SHALLOW_BYPASS, SLOW_SINK, TWO_READERS } from "../support/designs";

const frontEnd = await sharedFrontEnd();
const OPTIONS = { ...DEFAULT_ANALYSIS_OPTIONS, interactive: true, timelineSlices: 16 };

/** Analyses one text after another, as an editor does. */
function startSession({ runs = undefined, kept = undefined, onFault = rethrow } = {}) {
  const { workspace, program } = virtualProgram("");
  const start = (text, checkpoint = NEVER_CANCELLED) => {
    workspace.setOverlay(MAIN_FILE, text);
    return new DesignAnalysis({ frontEnd, files: workspace, runs, kept, onFault }, program, OPTIONS, checkpoint);
  };
  const finish = (text) => {
    const analysis = start(text);
    while (analysis.nextStep) analysis.advance(NEVER_CANCELLED);
    return analysis.report();
  };
  return { start, finish };
}

function countRuns() {
  const create = simulating.createSimulator;
  const counter = { runs: 0 };
  vi.spyOn(simulating, "createSimulator").mockImplementation((...given) => {
    const simulator = create(...given);
    const run = simulator.run.bind(simulator);
    return Object.assign(simulator, { run: (options) => (counter.runs++, run(options)) });
  });
  return counter;
}

afterEach(() => vi.restoreAllMocks());

describe("a failure costs only its own part, and leaves a note", () => {
  const fail = () => {
    throw new TypeError("planned\n    at stack (frame.ts:1:1)");
  };
  const reportOf = (text) => startSession({ onFault: () => {} }).finish(text);
  const note = (start) => ({
    rule: "analysis-incomplete",
    file: MAIN_FILE,
    message: `${start} was skipped, since an internal error occurred (planned).`,
  });

  test("in a rule", () => {
    vi.spyOn(ruleNamed("pipe-data-type"), "check").mockImplementation(fail);
    expect(reportOf(TWO_READERS).diagnostics).toMatchObject([note("The rule pipe-data-type"), { rule: "pipe-multiple-readers" }]);
  });

  test("in the simulator", () => {
    vi.spyOn(simulating, "createSimulator").mockImplementation(fail);
    expect(reportOf(SLOW_SINK)).toMatchObject({ diagnostics: [note("The simulation")], designs: [{ pipes: [{ name: "Samples" }] }] });
  });

  test("in the design model", () => {
    vi.spyOn(building, "buildDesign").mockImplementation(fail);
    expect(reportOf(SLOW_SINK)).toMatchObject({ diagnostics: [note("The analysis of this design")], designs: [{ pipes: [] }] });
  });

  test("in the elaborator, whose stack may overflow", () => {
    const recurse = () => recurse() + 1;
    vi.spyOn(elaborating, "elaborate").mockImplementation(recurse);
    const messages = reportOf(`\n#include "absent.hpp"\n${SLOW_SINK}`).diagnostics.map(({ message }) => message);
    expect(messages).toEqual([expect.stringContaining("limit of the stack"), expect.stringContaining("absent.hpp")]);
  });
});

test("a step that is cancelled at any point can be taken again", () => {
  const expected = startSession().finish(SHALLOW_BYPASS);
  const session = startSession({ runs: new RunCache() });
  let cancellations = 0;
  const retry = (work) => {
    for (let allowed = 0; ; allowed++) {
      let calls = 0;
      try {
        return work(() => {
          if (calls++ >= allowed) throw new Cancelled();
        });
      } catch (error) {
        if (!(error instanceof Cancelled)) throw error;
        cancellations++;
      }
    }
  };
  const analysis = retry((checkpoint) => session.start(SHALLOW_BYPASS, checkpoint));
  while (analysis.nextStep) retry((checkpoint) => analysis.advance(checkpoint));
  expect(cancellations).toBeGreaterThan(10);
  expect(analysis.report()).toEqual(expected);
});

describe("reuse of a run", () => {
  test.each(CASES)("gives the fresh report after the lines of $name have moved", ({ text }) => {
    const session = startSession({ runs: new RunCache() });
    session.finish(text);
    const moved = `// A new first line.\n${text.replaceAll("\n  ", "\n   ")}`;
    expect(session.finish(moved)).toEqual(startSession().finish(moved));
  });

  test.each([
    ["a comment", "int main", "// Runs it.\nint main", false],
    ["a value that steers nothing", "write(i)", "write(7)", false],
    ["a trip count", "i < 10000", "i < 10004", true],
    ["a capacity", "int, 16", "int, 17", true],
    ["an II", "interval(4)", "interval(3)", true],
  ])("after a change of %s", (_what, old, text, runsAgain) => {
    const counter = countRuns();
    const session = startSession({ runs: new RunCache() });
    session.finish(SLOW_SINK);
    counter.runs = 0;
    const report = session.finish(SLOW_SINK.replace(old, text));
    expect(counter.runs > 0).toBe(runsAgain);
    expect(report).toEqual(startSession().finish(SLOW_SINK.replace(old, text)));
  });
});

test.each([
  ["that change declarations", (session, text, edit) => session.finish(text.replaceAll("Samples", `Samples${edit}`))],
  ["within a function", (session, text) => session.start(text).report()],
])("memory does not grow with the number of edits %s", (_what, analyse) => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const session = startSession({ runs: new RunCache(), kept: new KeptWork() });
  let edits = 0;
  const usedAfter = (count) => {
    for (; edits < count; edits++) analyse(session, SLOW_SINK.replaceAll("10000", String(100 + edits)), edits);
    // Buffers count as freed only after a second collection.
    collect();
    collect();
    const { heapUsed, external } = process.memoryUsage();
    return heapUsed + external;
  };
  const warm = usedAfter(150);
  // To keep each analysis would cost some hundred kilobytes. What revisions leave behind is cleared after 64 of them.
  expect((usedAfter(150 + 4 * 65) - warm) / (4 * 65)).toBeLessThan(25_000);
});

test("a kept run still says which pipes rest on a guess", () => {
  const [before, after] = [{ definition: {} }, { definition: {} }];
  const cache = new RunCache();
  cache.keep("key", [before], { run: { guessed: { pipes: new Set([before]) } } });
  expect(cache.recall("key", [after]).run.guessed.pipes.has(after)).toBe(true);
});
