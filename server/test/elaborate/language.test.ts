// Each CHECK in language/*.cpp is a constant expression that g++ and the elaborator must both find true.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { elaborateFiles } from "../support/front-end";

const folder = join(import.meta.dirname, "language");
const PROBE = ["PASTE(a,b)=a##b", "NAMED(line)=PASTE(probe,line)", "CHECK(...)=[[probe::holds((__VA_ARGS__))]] int NAMED(__LINE__)"];

describe.each(readdirSync(folder))("%s", (name) => {
  const path = join(folder, name);
  const lines = readFileSync(path, "utf8").split("\n");

  test("is valid C++ whose checks hold", () => {
    expect(() => execFileSync("g++", ["-std=c++20", "-fsyntax-only", "-w", "-DCHECK(...)=static_assert(__VA_ARGS__)", path])).not.toThrow();
  });

  test("is evaluated to the same values", async () => {
    const program = await elaborateFiles([path], { defines: PROBE });
    const held = new Set(
      program.attributeSites.filter(({ attributes }) => attributes[0]?.arguments[0]?.value === 1).map((site) => site.name),
    );
    expect(lines.filter((line, index) => line.startsWith("CHECK") && !held.has(`probe${index + 1}`))).toEqual([]);
    expect(program.problems).toEqual([]);
  });
});
