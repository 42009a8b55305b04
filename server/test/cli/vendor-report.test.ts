import { writeFileSync } from "node:fs";
import path from "node:path";
import { deflateRawSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { pipelens } from "../support/command";
import { folderWith } from "../support/designs";

const SOURCE = `#include <sycl/sycl.hpp>
using Words = sycl::ext::intel::pipe<class WordsId, int, 4>;
constexpr int kScale = 3;
constexpr int kTwice = 2 * kScale;
int Mix(int x) {
  return x ^ 5;
}
int main() {
  sycl::queue q;
  q.single_task<class Source>([] {
    for (int i = 0; i < 1000; i++)
      Words::write(i * kTwice);
  });
  q.single_task<class Sink>([] {
    int table[512];
    for (int j = 0; j < 1000; j++)
      table[j % 512] = Mix(Words::read());
  });
  q.wait(); // It's done.
}
`;

const at = (line) => [[{ filename: "/home/builder/./design/main.cpp", line }]];
const kernel = (name, line, loopLine, ii) => ({
  name: `Kernel: ${name}`,
  debug: at(line),
  children: [{ name: `${name}.B1`, data: ["Yes", ii, "0"], debug: at(loopLine), details: [{ type: "brief", text: "Data dependency" }] }],
});
const table = (fields) => [{ type: "table", ...fields }];
const GEOMETRY = { "Number of banks": "2", "Bank width (word size)": "4 bytes", "Bank depth": "256 words", "Number of replicates": "3" };

const SECTIONS = {
  info: {
    compileInfo: {
      nodes: [{ family: "Arria 10, 10AX115S2F45I2SGES, intel_a10gx_pac:pac_a10", product: "SYCL", version: "2023.1.0 Build 1" }],
    },
  },
  quartus: { quartusFitClockSummary: { nodes: [{ "kernel clock": "250.00" }] } },
  loops: { children: [kernel("Source", 10, 11, "~2"), kernel("Sink", 14, 16, "~7")] },
  loop_attr: {
    nodes: [{ name: "Sink", fmax: "240.00", children: [{ name: "Sink.B1", type: "loop", lt: "19.000000", af: "216.00", debug: at(16) }] }],
  },
  new_lmv: { nodes: [{ name: "Sink", children: [{ name: "table", type: "memsys", details: table(GEOMETRY) }] }] },
  mav: {
    nodes: [
      { name: "Source", children: [{ id: 901 }] },
      { name: "Sink", children: [{ id: 902 }] },
      { id: 903, type: "pipe", details: table({ Width: "32 bits", Depth: "9" }) },
    ],
    links: [
      { from: 901, to: 903 },
      { from: 903, to: 902 },
    ],
  },
  file: [{ absName: "/home/builder/design/main.cpp", content: SOURCE }],
};

/** One node to a row, which names its parent or lists its children. */
function rowsOf(name) {
  const section = SECTIONS[name];
  if (!section.children && !section.nodes) return [section].flat();
  const byParent = name === "loops" || name === "mav";
  const rows = [];
  const add = ({ children, nodes, ...fields }, parent?) => {
    const row = { id: rows.length, ...fields, ...(byParent && { parent }) };
    rows.push(row);
    const ids = (children ?? nodes ?? []).map((child) => add(child, row.id));
    if (!byParent) row[nodes ? "nodes" : "children"] = ids;
    return row.id;
  };
  add(section);
  return rows;
}

function zipOf(name, text) {
  const [data, title] = [deflateRawSync(text), Buffer.from(name)];
  const [local, central, end] = [30, 46, 22].map((bytes) => Buffer.alloc(bytes));
  local.writeUInt16LE(title.length, 26);
  central.writeUInt16LE(8, 10);
  central.writeUInt32LE(data.length, 20);
  central.writeUInt16LE(title.length, 28);
  end.writeUInt32LE(0x06054b50);
  end.writeUInt16LE(1, 10);
  end.writeUInt32LE(30 + title.length + data.length, 16);
  return Buffer.concat([local, title, data, central, title, end]);
}

const names = Object.keys(SECTIONS);
const ndjson = (name) =>
  rowsOf(name)
    .map((row) => JSON.stringify(row))
    .join("\n");
const script = (text) => ({ "resources/report_data.js": text });
const LAYOUTS = {
  "JSON files": Object.fromEntries(names.map((name) => [`lib/json/${name}.json`, JSON.stringify(SECTIONS[name], null, 1)])),
  "scripts with their own escapes": script(
    names.map((name) => `var ${name}JSON=${JSON.stringify(SECTIONS[name]).replaceAll("'", "\\'").replaceAll("\\n", "\\012")};\n`).join(""),
  ),
  "rows in scripts": script(names.map((name) => `var ${name}NDJSON=${JSON.stringify(rowsOf(name))};\n`).join("")),
  "rows in files, and the sources in an archive": Object.fromEntries(
    names.slice(0, -1).map((name) => [`resources/json/${name}.ndjson`, ndjson(name)]),
  ),
};

const REPORTS = "build/design.report.prj/reports";

function check(source, files = LAYOUTS["JSON files"], ...flags) {
  const folder = folderWith({
    "main.cpp": source,
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`${REPORTS}/${name}`, text])),
  });
  if (files["resources/json/loops.ndjson"])
    writeFileSync(path.join(folder, REPORTS, "design_report.zip"), zipOf("file.ndjson", ndjson("file")));
  const { designs, diagnostics } = JSON.parse(pipelens(["check", "main.cpp", "--format", "json", "--no-advice", ...flags], folder).stdout);
  const notes = diagnostics.filter(({ rule }) => rule === "analysis-incomplete").map(({ message }) => message);
  return { ...designs[0], notes, reported: designs[0].loops.map((loop) => loop.reported?.ii) };
}

test.each(Object.keys(LAYOUTS))("a report of %s is found in the build tree and used", (layout) => {
  const { loops, memories, pipes, hardware, simulation, notes } = check(SOURCE, LAYOUTS[layout]);
  expect(notes).toEqual([]);
  expect(loops).toMatchObject([{ ii: 2 }, { ii: 7, cause: "dependence", latency: 19, reported: { ii: 7, latency: 19, mhz: 216 } }]);
  expect(memories).toMatchObject([{ name: "table", banks: 2, replicates: 3, reported: true }]);
  expect(pipes[0].builtDepth).toBe(9);
  expect(hardware).toMatchObject({ device: "Arria 10", board: "pac-a10", clockMHz: 250, clockSource: "reported" });
  expect(simulation.seconds).toBeCloseTo(simulation.cycles / 250e6, 12);
});

describe("after an edit", () => {
  test.each([
    ["comments and lines that move the code", "int main() {", "// Moved.\nint Unused();\n\nint main()  { /* here */", [2, 7]],
    ["a loop's body", "j % 512", "j % 256", [2, undefined]],
    ["a pragma above a loop", "    for (int j", "#pragma unroll 2\n    for (int j", [2, undefined]],
    ["a function that a loop calls", "x ^ 5", "x / 5", [2, undefined]],
    ["a declaration that a loop uses", "table[512];", "table[1024];", [2, undefined]],
    ["a constant, through another", "kScale = 3", "kScale = 77", [undefined, 7]],
  ])("to %s", (_, from, to, expected) => {
    const { reported, notes } = check(SOURCE.replace(from, to));
    expect(reported).toEqual(expected);
    expect(notes).toEqual(expected.includes(undefined) ? [expect.stringMatching(/has changed since.*loop at line/)] : []);
  });
});

test.each([
  ["is cut short", script('var loopsJSON={"children":[{"na'), "report_data.js cannot be read, since its loops data is cut short"],
  ["is code", script("var loopsJSON=process.exit(3);"), "is no JSON"],
  ["has other shapes", script('var loopsJSON={"children":[7,null,{"name":[]}]};'), "lists no kernel"],
  ["is empty", { "report.html": "" }, "no loop analysis"],
  ["is the HLS compiler's", script('var infoJSON={"compileInfo":{"nodes":[{"product":"HLS"}]}};'), "made by the HLS compiler"],
  [
    "is of another design",
    script(`var loopsJSON=${JSON.stringify(SECTIONS.loops).replaceAll("main.cpp", "other.cpp")};`),
    "another design",
  ],
])("a report that %s gives a note, and the estimates stand", (_, files, cause) => {
  const { notes, loops } = check(SOURCE, files, "--vendor-report", "build/design.report.prj");
  expect(notes).toEqual([expect.stringContaining(cause)]);
  expect(loops.map(({ ii }) => ii)).toEqual([1, 1]);
});
