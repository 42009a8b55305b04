import { describe, expect, test } from "vitest";
import { nextResults } from "../../src/document-results";
import { statusText } from "../../src/status-text";
import { completed, design, pipe, place } from "./designs";

const unsimulated = design([pipe("Data", "A > B")]);
const simulated = { ...unsimulated, ...completed(100) };
const params = (phase, shown?, version = 1) => ({ uri: "file:///main.cpp", version, phase, design: shown, diagnostics: [], choices: [] });
const done = (shown) => nextResults(undefined, params("done", shown), 1);

describe("stale figures", () => {
  test("stay, marked, until the new run has figures", () => {
    const analysing = nextResults(done(simulated), params("analysing", undefined, 2), 2);
    const simulating = nextResults(analysing, params("simulating", unsimulated, 2), 2);
    const fresh = { ...unsimulated, ...completed(50) };
    expect(analysing).toMatchObject({ design: simulated, stale: true });
    expect(simulating).toMatchObject({ design: simulated, stale: true });
    expect(nextResults(simulating, params("advising", fresh, 2), 2)).toMatchObject({ design: fresh, stale: false });
  });

  test("include results for an older version of the document", () => {
    expect(nextResults(undefined, params("done", simulated, 1), 2).stale).toBe(true);
  });

  test("go when the file no longer has a design", () => {
    expect(nextResults(done(simulated), params("idle"), 1).design).toBeUndefined();
  });
});

describe("the status bar", () => {
  test("says nothing of a file without a design", () => {
    expect(statusText(nextResults(undefined, params("idle"), 1), true)).toBeUndefined();
  });

  test("names the design, the target and the caveats", () => {
    const note = { ...place(1), message: "" };
    const doubtful = { ...unsimulated, missingHeaders: [note], ...completed(1, { assumptions: [note, note] }) };
    expect(statusText(done(doubtful), false).text).toBe("$(warning) main.cpp · hardware · 1 missing header · 2 assumptions");
  });

  test("counts the input in use, and no assumption that is settled", () => {
    const fed = {
      ...unsimulated,
      ...completed(1, { assumptions: [{ ...place(1), message: "", settled: true }], inputs: ["/data/in.txt"] }),
    };
    const { text, tooltip } = statusText({ ...done(fed), arguments: { words: ["-n", "it's"], from: "settings" } }, false);
    expect(text).toBe("$(type-hierarchy-sub) main.cpp · hardware · 2 arguments · 1 input file");
    expect(tooltip).toContain("Arguments: -n 'it'\\''s'\nReads /data/in.txt");
  });

  test("shows progress only on long work", () => {
    const busy = nextResults(undefined, params("simulating", unsimulated), 1);
    expect(statusText(busy, false).text).toBe("$(type-hierarchy-sub) main.cpp · hardware");
    expect(statusText(busy, true).text).toBe("$(sync~spin) main.cpp · hardware · simulating");
  });

  test("keeps a name from becoming an icon", () => {
    expect(statusText(done({ ...simulated, name: "$(bug).cpp" }), false).text).toContain("\\$(bug).cpp");
  });
});
