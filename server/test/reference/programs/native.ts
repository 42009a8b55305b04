// Runs generated programs natively, many in one compile.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { type GeneratedProgram, HELPERS } from "./generator";

export type Words = Record<"SourceWords" | "SinkWords", bigint[]>;

/** A folder with `ac_int.h` and `ac_fixed.h` of the Algorithmic C datatypes. Without it, g++ lacks those types. */
const AC_TYPES = process.env.AC_TYPES_INCLUDE;
const FLAGS = [
  "-std=gnu++20",
  "-w",
  "-fwrapv",
  "-fno-strict-aliasing",
  "-ffp-contract=off",
  "-include",
  path.resolve("server/test/reference/programs/native.hpp"),
];

/** Elsewhere `char` and `long double` differ, and GCC before 12 has no `_Float16`. */
export const HAS_COMPILER =
  process.arch === "x64" &&
  process.platform === "linux" &&
  spawnSync("g++", [...FLAGS, "-fsyntax-only", "-xc++", "-"], { input: "" }).status === 0;

/** By seed, for the programs whose types g++ has. */
export function nativeWords(all: GeneratedProgram[]): Map<number, Words> {
  const programs = all.filter(({ usesAcTypes }) => AC_TYPES || !usesAcTypes);
  const calls = programs.map(
    ({ seed }) => `program${seed}::run(argc); print<program${seed}::SourceWords>(); print<program${seed}::SinkWords>();`,
  );
  const printer = 'template <class Pipe> void print() { for (u64 word : Pipe::words) std::printf("%llu ", word); std::puts(""); }';
  const folder = mkdtempSync(path.join(tmpdir(), "pipelens-programs-"));
  try {
    const [source, binary] = [path.join(folder, "programs.cpp"), path.join(folder, "programs")];
    writeFileSync(
      source,
      [HELPERS, ...programs.map(({ text }) => text), printer, "int main(int argc, char**) {", ...calls, "}"].join("\n"),
    );
    execFileSync("g++", [...FLAGS, ...(AC_TYPES ? ["-I", AC_TYPES] : []), source, "-o", binary], { stdio: "pipe" });
    const lines = execFileSync(binary, { encoding: "utf8", maxBuffer: 2 ** 28 }).split("\n");
    const wordsOf = (line: number) => (lines[line].match(/\d+/g) ?? []).map(BigInt);
    return new Map(programs.map(({ seed }, index) => [seed, { SourceWords: wordsOf(2 * index), SinkWords: wordsOf(2 * index + 1) }]));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
