// Times the language server beside clangd, and watches its memory. Linux only.
//   node scripts/bench-editor.mjs [FILE...] [-I DIR] [-D NAME[=VALUE]] [--edits N]
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { LanguageServer } from "./bench-editor/language-server.mjs";
import { findProgram, ROOT, script } from "./lib/run.mjs";

const PIPELENS = [process.execPath, process.env.PIPELENS ?? path.join(ROOT, "dist/pipelens.js"), "lsp"];
const DEFAULT_FILES = ["test-fixtures/stall/stall.cpp", "test-fixtures/fence/fence.cpp"].map((file) => path.join(ROOT, file));
const EARLIER_FILE = path.join(ROOT, "test-fixtures/receiver/receiver.cpp");
const STAND_IN = path.join(ROOT, "scripts/bench-editor/sycl-stand-in.hpp");
const STAND_IN_NAMES = ["CL/sycl.hpp", "sycl/sycl.hpp", "sycl/ext/intel/fpga_extensions.hpp", "sycl/ext/intel/ac_types/ac_int.hpp"];

const STARTS = 5;
const EDITS_PER_START = 8;
/** Between the start of a server and the first file, and between two edits. */
const PAUSE_MS = 500;

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const inPhase = (phase) => (method, params) => method === "pipelens/results" && params.phase === phase;

const MAIN_HEAD = /\bmain\s*\([^)]*\)\s*\{/;
const KERNEL_HEAD = /(single_task|operator\(\))[^{;]*\{/;

/** Each edit puts a new statement into main, or else into the file's first kernel, as typing would. */
function edited(text, edit) {
  const statement = `int typed_${edit} = ${edit};`;
  const head = [MAIN_HEAD, KERNEL_HEAD].find((pattern) => pattern.test(text));
  return head ? text.replace(head, `$& ${statement}`) : `${text}\n${statement}\n`;
}

async function withServer(command, file, options, work) {
  const server = new LanguageServer(command, file);
  try {
    await server.initialize(options);
    return await work(server, readFileSync(file, "utf8"));
  } finally {
    server.stop();
  }
}

async function latencies(command, file, options) {
  const times = { start: [], "first open": [], "later open": [], edit: [] };
  for (let start = 0; start < STARTS; start++) {
    const spawned = performance.now();
    await withServer(command, file, options, (server, text) => server.show(text));
    times.start.push(performance.now() - spawned);
    await withServer(command, file, options, async (server, text) => {
      await server.visit(EARLIER_FILE);
      await sleep(PAUSE_MS);
      times["later open"].push(await server.show(text));
    });
    await withServer(command, file, options, async (server, text) => {
      for (let edit = 0; edit <= EDITS_PER_START; edit++) {
        await sleep(PAUSE_MS);
        times[edit === 0 ? "first open" : "edit"].push(await server.show(edit === 0 ? text : edited(text, edit)));
      }
    });
  }
  return Object.fromEntries(Object.entries(times).map(([event, values]) => [event, median(values)]));
}

async function compareWithClangd(clangd, files, { includePaths, defines }) {
  const standIns = mkdtempSync(path.join(tmpdir(), "pipelens-bench-"));
  for (const name of STAND_IN_NAMES) {
    mkdirSync(path.dirname(path.join(standIns, name)), { recursive: true });
    writeFileSync(path.join(standIns, name), `#include "${STAND_IN}"\n`);
  }
  const flags = [
    ...[standIns, ...includePaths].map((folder) => `-I${folder}`),
    ...["FPGA_HARDWARE", ...defines].map((define) => `-D${define}`),
  ];
  console.log("| Design | Until diagnostics | PipeLens | clangd | Ratio |\n|---|---|---|---|---|");
  try {
    for (const file of files) {
      const ours = await latencies(PIPELENS, file, { includePaths, defines });
      const theirs = await latencies([clangd, "--background-index=false"], file, {
        fallbackFlags: ["-std=c++17", "-ferror-limit=0", ...flags],
      });
      for (const event of Object.keys(ours)) {
        const figures = [`${ours[event].toFixed(0)} ms`, `${theirs[event].toFixed(0)} ms`, (ours[event] / theirs[event]).toFixed(2)];
        console.log(`| ${[path.relative(path.resolve(file, "../../.."), file), event, ...figures].join(" | ")} |`);
      }
    }
  } finally {
    rmSync(standIns, { recursive: true });
  }
}

async function hoverDuringRun(server, text) {
  await server.show(text, inPhase("simulating"));
  const times = [];
  for (let hover = 0; hover < 200; hover++) {
    times.push(await server.timeHover({ line: text.split("\n").findIndex((line) => line.startsWith("using Noise")), character: 7 }));
    await sleep(10);
  }
  console.log(
    `\nHover during a run: median ${median(times).toFixed(1)} ms, slowest of ${times.length} ${Math.max(...times).toFixed(1)} ms.`,
  );
}

async function memoryOverEdits(server, text, edits) {
  const readings = [];
  for (let edit = 1; edit <= edits; edit++) {
    await server.show(edited(text, edit), inPhase("done"));
    if (edit % Math.ceil(edits / 8) === 0) readings.push(`${server.residentMegabytes().toFixed(0)} MB at ${edit}`);
  }
  console.log(`Resident memory over ${edits} edits of ${path.basename(server.file)}: ${readings.join(", ")}.`);
}

await script(async () => {
  const list = (short) => ({ type: "string", short, multiple: true, default: [] });
  const options = { include: list("I"), define: list("D"), edits: { type: "string", default: "2000" } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const clangd = findProgram("clangd-19", "clangd");
  if (!clangd) throw new Error("This benchmark needs clangd. On Debian: apt-get install clangd-19");

  const files = positionals.length > 0 ? positionals.map((file) => path.resolve(file)) : DEFAULT_FILES;
  const settings = { includePaths: values.include.map((folder) => path.resolve(folder)), defines: values.define };
  await compareWithClangd(clangd, files, settings);
  await withServer(PIPELENS, path.join(ROOT, "scripts/bench-editor/long-run.cpp"), {}, hoverDuringRun);
  await withServer(PIPELENS, files[0], settings, (server, text) => memoryOverEdits(server, text, Number(values.edits)));
});
