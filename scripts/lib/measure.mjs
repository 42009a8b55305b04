// Times whole commands for the benchmarks. Linux only.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { findProgram, ROOT } from "./run.mjs";

const PIPELENS = process.env.PIPELENS ?? path.join(ROOT, "dist/pipelens.js");

export function need(program, packages) {
  if (!findProgram(program)) throw new Error(`This benchmark needs ${program}. On Debian: sudo apt-get install ${packages}`);
}

/** The fastest of some runs, with its output and its peak memory. */
export function measure(command, args, runs = 3) {
  need("time", "time");
  const results = Array.from({ length: runs }, () => {
    const start = performance.now();
    const { status, stdout, stderr } = spawnSync(findProgram("time"), ["-f", "%M", command, ...args], {
      encoding: "utf8",
      maxBuffer: 2 ** 30,
    });
    if (status > 1) throw new Error(`${command} ${args.join(" ")} failed:\n${stderr}`);
    return { seconds: (performance.now() - start) / 1000, megabytes: Math.round(Number(stderr.trim().split("\n").at(-1)) / 1024), stdout };
  });
  return results.reduce((best, next) => (next.seconds < best.seconds ? next : best));
}

export function measureCheck(args, runs) {
  const result = measure(process.execPath, [PIPELENS, "check", "--format", "json", ...args], runs);
  return { ...result, report: JSON.parse(result.stdout) };
}

export function inScratchFolder(work) {
  const folder = mkdtempSync(path.join(tmpdir(), "pipelens-bench-"));
  try {
    work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function printHeader(...columns) {
  console.log(`\n| ${columns.join(" | ")} |\n|${"---|".repeat(columns.length)}`);
}

export function printRow(...cells) {
  console.log(`| ${cells.map((cell) => (typeof cell === "number" ? cell.toLocaleString("en-US") : cell)).join(" | ")} |`);
}

export const cost = ({ seconds, megabytes }) => `${seconds.toFixed(2)} s, ${megabytes} MB`;
