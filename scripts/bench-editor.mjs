// Times the language server beside the vendor's clangd on the vendor's real headers, and watches its memory. Linux only.
//   node scripts/bench-editor.mjs [FILE...] [--oneapi DIR] [-I DIR] [-D NAME[=VALUE]] [--starts N] [--edits N]
// `--edits 0` leaves out the hovers and the memory.
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { LanguageServer } from "./bench-editor/language-server.mjs";
import { ROOT, script } from "./lib/run.mjs";

const PIPELENS = [process.execPath, process.env.PIPELENS ?? path.join(ROOT, "dist/pipelens.js"), "lsp"];
const DEFAULT_FILES = ["test-fixtures/stall/stall.cpp", "test-fixtures/fence/fence.cpp"].map((file) => path.join(ROOT, file));
const NEEDS_ONEAPI =
  "This benchmark needs the vendor's clangd and SYCL headers. Give --oneapi DIR, or set CMPLR_ROOT as oneAPI's setvars.sh does. " +
  "To install them: micromamba create -p DIR -c conda-forge dpcpp_impl_linux-64=2024.2.1";

const EDITS_PER_START = 5;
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

/** The first pipe type that is written out, up to the end of its payload, and its capacity if it has one. */
const PIPE_TYPE = /(\b(?:pipe|PipeArray)<[^,;]+,(?:[^,;<>]|<[^;<>]*>)+)(,[^,;<>]+)?/;

const EDITS = {
  "body edit": edited,
  "capacity edit": (text, edit) => text.replace(PIPE_TYPE, `$1, ${100 + edit}`),
};

async function withServer(command, file, options, work) {
  const server = new LanguageServer(command, file);
  try {
    await server.initialize(options);
    return await work(server, readFileSync(file, "utf8"));
  } finally {
    server.stop();
  }
}

/** The median of each kind of event. The two servers take turns, so that a busy machine slows both. */
async function latencies(servers, file, starts) {
  const times = servers.map(() => ({}));
  for (let start = 0; start < starts; start++) {
    for (const [index, { command, options }] of servers.entries()) {
      const record = (event, ms) => (times[index][event] ??= []).push(ms);
      const spawned = performance.now();
      await withServer(command, file, options, (server, text) => server.show(text));
      record("start", performance.now() - spawned);
      await withServer(command, file, options, async (server, text) => {
        await sleep(PAUSE_MS);
        record("first open", await server.show(text));
        for (const [event, change] of Object.entries(EDITS)) {
          for (let edit = 1; edit <= EDITS_PER_START && change(text, edit) !== text; edit++) {
            await sleep(PAUSE_MS);
            record(event, await server.show(change(text, edit)));
          }
        }
      });
    }
  }
  return times.map((events) => Object.fromEntries(Object.entries(events).map(([event, values]) => [event, median(values)])));
}

/** The vendor's packages lack the `ac_types`, which clangd then reports as missing. */
function vendorsClangd(oneapi, { includePaths, defines }) {
  const program = path.join(oneapi, "bin/compiler/clangd");
  if (!existsSync(program)) throw new Error(`${program} does not exist. ${NEEDS_ONEAPI}`);
  const headers = ["include", "include/sycl"].map((folder) => `-isystem${path.join(oneapi, folder)}`);
  const flags = [...includePaths.map((folder) => `-I${folder}`), ...["FPGA_HARDWARE", ...defines].map((define) => `-D${define}`)];
  return {
    command: [program, "--background-index=false"],
    options: { fallbackFlags: ["-xc++", "-std=c++17", "-ferror-limit=0", ...headers, ...flags] },
  };
}

async function compareWithClangd(clangd, files, settings, starts) {
  console.log("| File | Until diagnostics | PipeLens | clangd | Ratio |\n|---|---|---|---|---|");
  for (const file of files) {
    const [ours, theirs] = await latencies([{ command: PIPELENS, options: settings }, clangd], file, starts);
    for (const event of Object.keys(ours)) {
      const figures = [`${ours[event].toFixed(0)} ms`, `${theirs[event].toFixed(0)} ms`, (ours[event] / theirs[event]).toFixed(2)];
      console.log(`| ${[path.relative(path.resolve(file, "../../.."), file), event, ...figures].join(" | ")} |`);
    }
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
  const text = (value) => ({ type: "string", default: value });
  const options = {
    include: list("I"),
    define: list("D"),
    edits: text("2000"),
    starts: text("5"),
    oneapi: text(process.env.CMPLR_ROOT ?? ""),
  };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (!values.oneapi) throw new Error(NEEDS_ONEAPI);

  const files = positionals.length > 0 ? positionals.map((file) => path.resolve(file)) : DEFAULT_FILES;
  const settings = { includePaths: values.include.map((folder) => path.resolve(folder)), defines: values.define };
  await compareWithClangd(vendorsClangd(values.oneapi, settings), files, settings, Number(values.starts));
  if (Number(values.edits) === 0) return;
  await withServer(PIPELENS, path.join(ROOT, "scripts/bench-editor/long-run.cpp"), {}, hoverDuringRun);
  await withServer(PIPELENS, files[0], settings, (server, text) => memoryOverEdits(server, text, Number(values.edits)));
});
