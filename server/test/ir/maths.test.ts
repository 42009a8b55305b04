// The functions that approximate, against the C library of this machine. OPERANDS=100000 measures, and prints each share.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, test } from "vitest";
import { ELEMENTARY } from "../../src/ir/operations/elementary";
import { bitsOfFloat, floatOfNumber } from "../../src/ir/operations/float-format";
import { MATHS } from "../../src/ir/operations/maths";
import { DOUBLE, FLOAT } from "../../src/ir/types";
import { HAS_COMPILER } from "../reference/programs/native";
import { seededRandom } from "../support/random";

const COUNT = Number(process.env.OPERANDS ?? 1000);
const BINARY = ["pow", "atan2", "hypot"];
const EDGES = [0, -0, 1, -1, 2, -2, 3, 0.5, 8, 10, 1000, 1e22, 1e-300, 5e-324, 709.7, -745, Math.PI, Infinity, -Infinity, NaN];
const ROWS = MATHS.filter((row) => row.value([0.5, 0.5], { result: DOUBLE, operands: [] }) !== undefined);

function nativeResults(operands: number[][]): Float64Array {
  const calls = ROWS.flatMap(({ name }) =>
    ["", "f"].map((suffix) => `put(${name}${suffix}(${BINARY.includes(name) ? "x[0], x[1]" : "x[0]"}));`),
  );
  const source = `#include <math.h>\n#include <stdio.h>\nvoid put(double y) { fwrite(&y, 8, 1, stdout); }
    int main() { double x[2]; while (fread(x, 8, 2, stdin)) { ${calls.join(" ")} } }`;
  const folder = mkdtempSync(path.join(tmpdir(), "pipelens-maths-"));
  try {
    execFileSync("g++", ["-xc++", "-", "-o", path.join(folder, "maths")], { input: source });
    const output = execFileSync(path.join(folder, "maths"), { input: Float64Array.from(operands.flat()), maxBuffer: 2 ** 28 });
    return new Float64Array(Uint8Array.from(output).buffer);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

test.skipIf(!HAS_COMPILER)("each function is the C library's, but for its last bits", () => {
  const { bits, below, chance } = seededRandom(1);
  const real = () => (chance(0.3) ? -1 : 1) * (1 + Number(bits(52)) / 2 ** 52) * 2 ** (below(12) - 6);
  const operands = [...EDGES.flatMap((x) => EDGES.map((y) => [x, y])), ...Array.from({ length: COUNT }, () => [real(), real()])];
  const native = nativeResults(operands);
  const rows = ROWS.flatMap((row) => [DOUBLE, FLOAT].map((type) => ({ row, type })));
  const results = rows.map(({ row, type }, column) => {
    const distances = operands.map((pair, at) => {
      const given = row.value(
        pair.map((x) => floatOfNumber(x, type)),
        { result: type, operands: [] },
      );
      const wanted = native[at * rows.length + column];
      return Object.is(given, wanted) ? 0 : Math.abs(Number(bitsOfFloat(given, type) - bitsOfFloat(wanted, type)));
    });
    const differing = distances.slice(EDGES.length ** 2).filter(Boolean).length / COUNT;
    return { name: `${row.name}${type === FLOAT ? "f" : ""}`, differing, farthest: distances.reduce((a, b) => Math.max(a, b)) };
  });
  if (process.env.OPERANDS) console.log(results.map((result) => Object.values(result).join(" ")).join("\n"));
  expect(results.filter(({ farthest }) => farthest > 3)).toEqual([]);
  expect(results.filter(({ name, differing }) => name in ELEMENTARY && name !== "exp10" && differing > 0.01)).toEqual([]);
});
