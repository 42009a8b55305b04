import { cpSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { COMMAND, pipelens } from "../support/command";
import { folderWith, TWO_READERS } from "../support/designs";

/** A copy of the command that has never run. */
function install() {
  const folder = folderWith({ "main.cpp": TWO_READERS });
  cpSync(path.dirname(COMMAND), folder, { recursive: true, filter: (file) => !file.endsWith(".cache") });
  return {
    bundle: path.join(folder, "analysis.js"),
    check: () => pipelens(["check", "main.cpp"], folder, [path.join(folder, "pipelens.js")]),
    caches: () => readdirSync(folder).flatMap((name) => (name.endsWith(".cache") ? path.join(folder, name) : [])),
  };
}

test("the first start saves bytecode, which V8 accepts at the next", () => {
  const { check, caches } = install();
  const first = check();
  const [cache] = caches();
  const { ino, mtimeMs } = statSync(cache);
  expect(first.stdout).toContain("pipe-multiple-readers");
  expect(check()).toEqual(first);
  expect(caches()).toEqual([cache]);
  expect(statSync(cache)).toMatchObject({ ino, mtimeMs });
});

test("bytecode that was cut short is replaced", () => {
  const { check, caches } = install();
  const first = check();
  const [cache] = caches();
  writeFileSync(cache, readFileSync(cache).subarray(0, 1000));
  expect(check()).toEqual(first);
  expect(statSync(cache).size).toBeGreaterThan(1000);
});

test("bytecode is not used for a later bundle of the same length", () => {
  const { bundle, check } = install();
  check();
  writeFileSync(bundle, readFileSync(bundle, "utf8").replaceAll("pipe-multiple-readers", "pipe-MULTIPLE-readers"));
  utimesSync(bundle, 1, 1);
  expect(check().stdout).toContain("pipe-MULTIPLE-readers");
});
