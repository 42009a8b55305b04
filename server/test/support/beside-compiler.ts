// Runs a program of elaborate/programs natively, in the reference interpreter and in the simulator. cases.hpp there says how to write one.
import { NEVER_CANCELLED } from "../../src/base/cancellation";
import { buildDesign } from "../../src/design/build";
import { DEFAULT_RUN_OPTIONS } from "../../src/simulate/run";
import { createSimulator } from "../../src/simulate/simulator";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { interpret } from "../../src/execute/interpret/interpret";
import { elaborateSource } from "./front-end";

export const PROGRAMS = resolve("server/test/elaborate/programs");

/** For each case, its lines of the form `LINE VALUE`. */
export type Sightings = Record<string, string[]>;

function casesIn(text: string): string[] {
  return [...text.matchAll(/^CASE\((\w+)\)/gm)].map(([, name]) => name);
}

function extraArguments(count: number): string[] {
  return new Array<string>(count).fill("-");
}

export function seenNatively(text: string): Sightings {
  const folder = mkdtempSync(join(tmpdir(), "pipelens-native-"));
  const binary = join(folder, "program");
  try {
    execFileSync("g++", ["-std=c++20", "-w", "-DNATIVE", "-I", PROGRAMS, "-x", "c++", "-", "-o", binary], { input: text });
    const run = (index: number): string[] => execFileSync(binary, extraArguments(index), { encoding: "utf8" }).split("\n").slice(0, -1);
    return Object.fromEntries(casesIn(text).map((name, index) => [name, run(index)]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A value that is unknown is `?`. A run that does not return from `main` ends with a line that says why. */
export async function seenByPipeLens(
  text: string,
  onUnknown?: (message: string, span: { file: string; start: number }) => void,
): Promise<Sightings> {
  const header = readFileSync(join(PROGRAMS, "cases.hpp"), "utf8");
  const program = await elaborateSource(text, { files: { "/virtual/cases.hpp": header }, onUnknown });
  const run = (index: number): string[] => {
    const { pipes, ending } = interpret(program, { arguments: extraArguments(index) });
    const words = [...pipes].find(([pipe]) => pipe.name === "Seen")?.[1].words ?? [];
    const lines = words.flatMap((word, at) => (at % 2 ? [`${String(words[at - 1])} ${String(word ?? "?")}`] : []));
    return ending.kind === "returned" ? lines : [...lines, JSON.stringify(ending)];
  };
  const problems = program.problems.map(({ message }) => message);
  return { ...Object.fromEntries(casesIn(text).map((name, index) => [name, run(index)])), ...(problems.length > 0 && { problems }) };
}

/** The words that each case should send when its numbers are folded into a count. */
export function countsFor(sightings: Sightings): Record<string, string> {
  const digest = (lines: string[]): bigint => lines.reduce((sum, line) => BigInt.asUintN(64, sum * 31n + BigInt(line.split(" ")[1])), 0n);
  return Object.fromEntries(Object.entries(sightings).map(([name, lines]) => [name, `${(digest(lines) % 9973n) + 1n} words`]));
}

/** Whatever else the run has to say follows the count. */
export async function countsBySimulator(text: string): Promise<Record<string, string>> {
  const header = readFileSync(join(PROGRAMS, "cases.hpp"), "utf8");
  const program = await elaborateSource(text, { files: { "/virtual/cases.hpp": header }, defines: ["COUNTED"] });
  const simulator = createSimulator(buildDesign(program, NEVER_CANCELLED), NEVER_CANCELLED);
  const count = (index: number): string => {
    const run = simulator.run({ ...DEFAULT_RUN_OPTIONS, programArguments: extraArguments(index), checkpoint: NEVER_CANCELLED });
    const remarks = [
      run.outcome === "completed" ? [] : [run.outcome, run.stopReason],
      run.assumptions.filter(() => run.guessed.pipes.size > 0).map(({ message }) => message),
    ];
    return [`${[...run.traffic.values()][0]?.writes} words`, ...remarks.flat()].join("; ");
  };
  return Object.fromEntries(casesIn(text).map((name, index) => [name, count(index)]));
}
