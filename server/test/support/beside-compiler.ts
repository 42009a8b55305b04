// Runs a program of elaborate/programs both natively and in the reference interpreter. cases.hpp there says how to write one.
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
