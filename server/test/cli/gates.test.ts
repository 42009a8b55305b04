import { cpSync, linkSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { pipelens } from "../support/command";
import { folderWith, SHALLOW_BYPASS, SLOW_SINK, TWO_READERS } from "../support/designs";

/** It runs at full speed, and has one warning. */
const STREAM = `#include <sycl/sycl.hpp>

using Samples = sycl::ext::intel::pipe<class SamplesId, int, 16>;
using Debug = sycl::ext::intel::pipe<class DebugId, int, 16>;

int main() {
  sycl::queue q;
  q.single_task<class Source>([=] {
    for (int i = 0; i < 10000; i++)
      Samples::write(i);
    Debug::write(0);
  });
  q.single_task<class Sink>([=] {
    for (int j = 0; j < 10000; j++)
      Samples::read();
  });
  q.wait();
}
`;
const SLOWER = STREAM.replace("    for (int j", "    [[intel::initiation_interval(4)]]\n    for (int j");
const HANGING = STREAM.replace("j < 10000", "j < 10001");
const GUESSED = STREAM.replace("int main() {", "int Count();\nint main() {\n  int n = Count();").replace("j < 10000", "j < n");

function repository(files = { "src/main.cpp": STREAM }) {
  const folder = folderWith({ ".git/HEAD": "", ...files });
  return {
    folder,
    run: (...args) => pipelens(args, folder),
    edit: (text, name = "src/main.cpp") => writeFileSync(path.join(folder, name), text),
    read: (name) => readFileSync(path.join(folder, name), "utf8"),
  };
}

test("the life of a repository behind a gate", () => {
  const { run, edit } = repository();
  const strict = ["check", "--fail-on", "warning", "--require-verdict"];
  const gate = (text) => (edit(text), run(...strict, "--baseline", "base.json"));

  expect(run("check").status).toBe(0);
  expect(run(...strict)).toMatchObject({ status: 1, stdout: expect.stringContaining("[pipe-never-read]") });
  run("check", "--format", "json", "-o", "base.json");
  expect(gate(STREAM)).toMatchObject({ status: 0, stdout: expect.stringContaining("0 new findings, 1 known") });

  const harmless = gate(`// A licence.\n\n${STREAM.replace("    Debug::write(0);", "\n\t// Done.\n\tDebug::write( 0 );")}`);
  expect(harmless.status).toBe(0);
  expect(harmless.stdout).not.toContain("pipe-never-read");

  const slower = gate(SLOWER);
  expect(slower.status).toBe(1);
  expect(slower.stdout).toMatch(/Kernel Sink is slower.*the II of the loop at src.main\.cpp:1[45] went from 1 to 4/);
  expect(slower.stdout).toContain("Kernels that wait longer: Source.");

  expect(gate(HANGING)).toMatchObject({ status: 1, stdout: expect.stringContaining("it hangs, and the earlier one ends") });
  expect(gate(GUESSED)).toMatchObject({ status: 1, stdout: expect.stringMatching(/it (rests on a guess|is inconclusive), and/) });
  expect(gate(STREAM.replace("Debug::write(0);", "Debug::write(0); sycl::pipe<class X, int, 2>::write(0);"))).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("1 new finding, 1 known"),
  });
  expect(gate("int main() {}")).toMatchObject({ status: 1, stdout: expect.stringContaining("no design was found") });
});

describe("a baseline", () => {
  test("holds in another checkout, and marks what is known in JSON and SARIF", () => {
    const first = repository({ "a/main.cpp": STREAM, "b/main.cpp": TWO_READERS });
    first.run("check", "--format", "json", "-o", "base.json");
    const second = path.join(folderWith({}), "deeper", "copy");
    cpSync(first.folder, second, { recursive: true });
    const json = pipelens(["check", "--baseline", "base.json", "--format", "json"], second);
    expect([json.status, JSON.parse(json.stdout).diagnostics.map(({ isNew }) => isNew)]).toEqual([0, [false, false]]);
    const sarif = pipelens(["check", "b", "--baseline", "base.json", "--format", "sarif"], second);
    expect([sarif.status, JSON.parse(sarif.stdout).runs[0].results[0].baselineState]).toEqual([0, "unchanged"]);
    writeFileSync(path.join(second, "a/main.cpp"), SLOWER);
    expect(pipelens(["check", "--baseline", "base.json"], second).status).toBe(1);
  });

  test("without fingerprints, as the first release wrote it, still matches", () => {
    const { run, edit } = repository();
    const report = JSON.parse(run("check", "--format", "json").stdout);
    edit(
      JSON.stringify(report, (key, value) => (key === "fingerprint" ? undefined : value)),
      "base.json",
    );
    edit(`\n\n${STREAM}`);
    expect(run("check", "--baseline", "base.json", "--fail-on", "warning").status).toBe(0);
  });

  test("lets a kernel slow down within the tolerance, and compares intervals when nothing runs", () => {
    const { run, edit } = repository();
    run("check", "--format", "json", "-o", "base.json");
    const status = (...args) => run("check", "--baseline", "base.json", ...args).status;
    expect(status("--no-simulate")).toBe(0);
    edit(STREAM.replaceAll("10000", "10300"));
    expect([status(), status("--tolerance", "2%")]).toEqual([0, 1]);
    edit(SLOWER);
    expect(status("--no-simulate")).toBe(1);
  });

  test("is not misled by a new unnamed kernel, which renumbers the others", () => {
    const unnamed = SLOWER.replace(/single_task<class \w+>/g, "single_task").replace("  q.wait();", "  q.single_task([] {});\n  q.wait();");
    const { run, edit } = repository({ "src/main.cpp": unnamed });
    run("check", "--format", "json", "-o", "base.json");
    edit(unnamed.replace("sycl::queue q;", "sycl::queue q;\n  q.single_task([] { for (int k = 0; k < 3; k++); });"));
    expect(run("check", "--baseline", "base.json").status).toBe(0);
  });

  test("comes from the project file, and is renewed by writing to it", () => {
    const { run, edit } = repository({ "src/main.cpp": STREAM, "pipelens.json": '{ "failOn": "warning", "baseline": "base.json" }' });
    run("check", "--format", "json", "-o", "base.json");
    expect(run("check").status).toBe(0);
    edit(SLOWER);
    expect(run("check").status).toBe(1);
  });

  test.each([
    ["", "it is empty"],
    ["{ nope", "not valid JSON"],
    ["<<<<<<< HEAD\n{}", "merge conflict"],
    ["[]", "JSON object"],
    ['{ "runs": [] }', "SARIF"],
    ['{ "schemaVersion": 2 }', "schemaVersion is 2"],
    ['{ "schemaVersion": 1, "diagnostics": [null], "designs": [] }', "diagnostics[0] is not an object"],
    ['{ "schemaVersion": 1, "diagnostics": [], "designs": [{ "entry": "a", "name": "a" }] }', "designs[0].kernels is missing"],
  ])("%j is refused", (text, cause) => {
    const { status, stderr } = repository({ "a.cpp": STREAM, "base.json": text }).run("check", "--baseline", "base.json");
    expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
  });
});

test.each([
  ["a guess", { "a.cpp": GUESSED }, 1],
  ["no design", { "a.cpp": "int main() {}" }, 1],
  ["an #error", { "a.cpp": `#error choose\n${STREAM}` }, 1],
  ["a run that ends", { "a.cpp": STREAM }, 0],
])("--require-verdict on %s", (_, files, status) => {
  const { run } = repository(files);
  expect([run("check").status, run("check", "--require-verdict").status]).toEqual([0, status]);
});

test("compare says what changed and why", () => {
  const { run, edit } = repository({ "src/main.cpp": STREAM.replace("class Sink", "class _Sink_") });
  run("check", "--format", "json", "-o", "old.json");
  edit(SLOWER.replace("class Sink", "class _Sink_").replace("Debug::write(0);", "").replace("int, 16>", "int, 32>"));
  run("check", "--format", "json", "-o", "new.json");
  const { status, stdout } = run("compare", "old.json", "new.json");
  expect(status).toBe(0);
  expect(stdout).toMatch(/^Worse: .* takes 10,\d+ → (39|40),\d+ cycles \([34]\.\d×\)/);
  expect(stdout).toContain("Capacities changed: Samples (16 → 32).");
  expect(stdout).toMatch(/Fixed findings:\n {2}src.main\.cpp:11: warning: .*\[pipe-never-read\]/);
  const markdown = run("compare", "old.json", "new.json", "--format", "markdown").stdout;
  expect(markdown).toContain("| Design | Before | After | Change |");
  expect(markdown).toContain("- Kernel \\_Sink\\_ is slower");
  expect(run("compare", "old.json", "old.json").stdout).toBe("Nothing changed in 1 design.\n");
});

test("SARIF's paths start at the repository, and its fingerprints outlive moved lines", () => {
  const { folder, edit } = repository();
  const logFrom = (cwd, target) => JSON.parse(pipelens(["check", target, "--format", "sarif"], cwd).stdout).runs[0];
  const first = logFrom(path.join(folder, "src"), ".");
  edit(`\n\n${STREAM}`);
  const second = logFrom(folderWith({}), path.join(folder, "src/main.cpp"));
  for (const { results } of [first, second]) expect(results[0].locations[0].physicalLocation.artifactLocation.uri).toBe("src/main.cpp");
  expect(second.results[0].partialFingerprints).toEqual({
    primaryLocationLineHash: first.results[0].partialFingerprints.primaryLocationLineHash,
  });
  expect(first.tool.driver.rules.filter(({ help, helpUri }) => helpUri || !help.text)).toEqual([]);
});

test("the output depends on neither jobs nor shards", () => {
  const { run } = repository({ "a.cpp": SLOW_SINK, "b.cpp": SHALLOW_BYPASS, "c.cpp": TWO_READERS, "d.cpp": STREAM });
  const json = (...args) => run("check", "--format", "json", ...args).stdout;
  const whole = json("--jobs", "1");
  expect(json("--jobs", "3")).toBe(whole);
  const shards = ["1/2", "2/2"].map((shard) => JSON.parse(json("--shard", shard)));
  const sorted = (items) => items.map((item) => JSON.stringify(item)).sort();
  for (const field of ["designs", "diagnostics"])
    expect(sorted(shards.flatMap((shard) => shard[field]))).toEqual(sorted(JSON.parse(whole)[field]));
  expect(run("check", "--shard", "9/9", "--require-verdict").status).toBe(0);
});

describe("-o", () => {
  test.each(["src/main.cpp", "src/n.def", "link.html", "hard.html", "pipelens.json", "CMakeLists.txt"])(
    "refuses to overwrite %s",
    (name) => {
      const files = { "src/main.cpp": `#include "n.def"\n${STREAM}`, "src/n.def": "// n", "pipelens.json": "{}", "CMakeLists.txt": "#" };
      const { folder, run, read } = repository(files);
      symlinkSync(path.join(folder, "src/main.cpp"), path.join(folder, "link.html"));
      linkSync(path.join(folder, "src/main.cpp"), path.join(folder, "hard.html"));
      const before = read(name);
      expect(run("report", "-o", name)).toMatchObject({ status: 2, stderr: expect.stringContaining(`would overwrite ${name}`) });
      expect(read(name)).toBe(before);
    },
  );

  test("leaves an earlier output whole when the run fails, and writes through a link", () => {
    const { folder, run, read } = repository({ "a.cpp": TWO_READERS, "out.vcd": "earlier" });
    expect([run("trace", "-o", "out.vcd").status, read("out.vcd")]).toEqual([2, "earlier"]);
    mkdirSync(path.join(folder, "links"));
    symlinkSync(path.join(folder, "out.vcd"), path.join(folder, "links/out"));
    run("graph", "-o", "links/out");
    expect(read("out.vcd")).toContain("digraph");
    expect(readdirSync(folder).filter((name) => name.endsWith(".tmp"))).toEqual([]);
  });
});

test("the HTML report holds no absolute path", () => {
  const outside = folderWith({ "lib/k.hpp": "inline void Wait() { [[intel::numbanks(3)]] int t[9]; }\n" });
  const source = `#include <k.hpp>\n#include "/opt/secret/absent.hpp"\n${STREAM.replace("Debug::write(0);", "Wait();")}`;
  const { folder, run } = repository({ "src/main.cpp": source });
  const data = /id="pipelens-report">(.*?)<\/script>/s.exec(run("report", "-I", path.join(outside, "lib")).stdout)[1];
  expect(data).toContain('"entry":"src/main.cpp"');
  expect(data).toContain('"file":"…/lib/k.hpp"');
  for (const secret of [folder, path.basename(outside), "/opt/secret"]) expect(data).not.toContain(secret);
});

test.each([
  [["check", "--fail-on", "all"], "must be error, warning or info"],
  [["check", "--shard", "3/2"], "--shard must be I/N"],
  [["check", "--jobs", "0"], "--jobs must be a whole number"],
  [["check", "--tolerance", "much"], "--tolerance must be a percentage"],
  [["check", "--baseline", "absent.json"], "Cannot read the report absent.json: no such file"],
  [["check", "--set", "GZIP"], "--set needs NAME=VALUE"],
  [["check", "--device", "virtex"], "--device must be arria10"],
  [["check", "--stdin", "absent"], "does not exist"],
  [["check", "--require-verdict", "--no-simulate"], "A verdict needs the simulation"],
  [["graph", "--fail-on", "info"], "not an option of graph"],
  [["compare", "one.json"], "needs two reports"],
])("%j exits 2", (args, cause) => {
  expect(repository().run(...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
});

test("a budget fails the check, and one that is malformed refuses it", () => {
  const { run, edit } = repository({ "a.cpp": STREAM, "b.cpp": SLOWER });
  const statusWith = (settings) => (edit(JSON.stringify(settings), "pipelens.json"), run("check").status);
  expect(statusWith({ designs: { a: { budgets: [{ maxCycles: 11000 }] } } })).toBe(0);
  expect(statusWith({ designs: { "b.cpp": { budgets: [{ maxCycles: 11000 }] } } })).toBe(1);
  expect(statusWith({ designs: { a: { budgets: [{ maxCycles: -1 }] } } })).toBe(2);
  expect(statusWith({ budget: [] })).toBe(2);
  statusWith({ designs: { c: {} } });
  expect(run("check").stdout).toContain('no design has the name or lies at the path "c"');
});
