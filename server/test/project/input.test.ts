import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { inputOf } from "../../src/analysis/input";
import { stillHold } from "../../src/base/input-files";
import { DiskInput } from "../../src/project/files/input";

const onPosix = test.skipIf(process.platform === "win32");

/** Each file holds its own name. */
function tree(...names) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), "pipelens-input-")));
  onTestFinished(() => fs.rmSync(root, { recursive: true }));
  const at = (name) => path.join(root, name);
  for (const name of names) {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), name.endsWith("design/CMakeLists.txt") ? "project(design)" : name);
  }
  return { at, open: (setup = {}) => new DiskInput({ entry: at("design/src/main.cpp"), ...setup }) };
}

function outcome(files, name) {
  const entry = files.find(name);
  return entry.kind === "file" ? Buffer.from(files.read(entry.path)).toString() : (entry.reason ?? entry.kind);
}

test("a relative path is tried in build/, beside the build file, then beside the entry", () => {
  const files = tree(
    ...["CMakeLists.txt", "build/a", "a", "src/a", "b", "src/b", "src/c", "data/d"].map((name) => `design/${name}`),
  ).open();
  expect(["a", "b", "c", "../data/d", "e", "", "data"].map((name) => outcome(files, name))).toEqual([
    "design/build/a",
    "design/b",
    "design/src/c",
    "design/data/d",
    "absent",
    "absent",
    "directory",
  ]);
});

test("build/ need not exist, and a CMakeLists.txt without a project belongs to the one above", () => {
  const { open } = tree("design/CMakeLists.txt", "design/src/CMakeLists.txt", "design/data/d");
  expect(outcome(open(), "../data/d")).toBe("design/data/d");
});

test("a working directory is the only place that is tried", () => {
  const { at, open } = tree("design/src/a", "run/b");
  const files = open({ workingDirectory: { path: at("run"), fromUser: true } });
  expect([outcome(files, "a"), outcome(files, "b")]).toEqual(["absent", "run/b"]);
});

test("the tree is the workspace, else the repository, else the build file's folder, else the entry's", () => {
  const readable = ({ at, open }, setup) => ["design/src/a", "design/a", "a"].filter((name) => outcome(open(setup), at(name)) === name);
  const names = ["design/src/a", "design/a", "a"];
  expect(readable(tree(...names))).toEqual(names.slice(0, 1));
  expect(readable(tree(...names, "design/Makefile"))).toEqual(names.slice(0, 2));
  const repository = tree(...names, "design/Makefile", ".git/HEAD");
  expect(readable(repository)).toEqual(names);
  expect(readable(repository, { roots: [repository.at("design")] })).toEqual(names.slice(0, 2));
});

test("what the user names may be read, and what the project file names may not", () => {
  const { at } = tree("design/src/main.cpp", "private/key", "private-too/key");
  const read = (settings, options, name = at("private/key")) =>
    outcome(inputOf({ entry: at("design/src/main.cpp"), settings }, options, undefined), name);
  const given = (name, fromUser) => ({ path: at(name), fromUser });
  for (const options of [
    { arguments: [at("private/key")] },
    { arguments: [`--keys=${at("private")}`] },
    { arguments: ["../../private"] },
    { givenPaths: [at(".")] },
    { workingDirectory: given("private", true) },
    { stdin: given("private/key", true) },
  ])
    expect(read({}, options)).toBe("private/key");
  const refusal = "lies outside the design's folders";
  expect(read({}, { arguments: [at("private"), "", "--name="] }, at("private-too/key"))).toBe(refusal);
  expect(read({ arguments: [at("private/key")], stdin: given("private/key", false) }, {})).toBe(refusal);
  expect(read({ workingDirectory: given("private", false) }, { arguments: ["key"] }, "key")).toBe(refusal);
});

onPosix("a link is followed only within the tree", () => {
  const { at, open } = tree("design/src/a", "private/key");
  fs.symlinkSync(at("private"), at("design/src/out"));
  fs.symlinkSync("a", at("design/src/in"));
  fs.symlinkSync("loop", at("design/src/loop"));
  expect(["out/key", "out", "in", "loop"].map((name) => outcome(open(), name))).toEqual([
    expect.stringContaining("link that leads out"),
    expect.stringContaining("link that leads out"),
    "design/src/a",
    "absent",
  ]);
});

onPosix("a FIFO, a device and a file of 2 GB are refused unopened", () => {
  const { at, open } = tree("design/src/large");
  fs.truncateSync(at("design/src/large"), 2 ** 31);
  execFileSync("mkfifo", [at("design/src/fifo")]);
  const files = open({ given: ["/dev/zero"] });
  expect(["fifo", "/dev/zero", "large"].map((name) => outcome(files, name))).toEqual([
    "is a device, a FIFO or a socket",
    "is a device, a FIFO or a socket",
    "is too large",
  ]);
  expect(files.read(at("design/src/large"))).toBeUndefined();
});

test("probes hold until a file changes, or another takes its place", () => {
  const { at, open } = tree("design/CMakeLists.txt", "design/src/a", "design/src/other");
  const probe = (name) => [{ path: name, entry: open().find(name) }];
  const changes = [
    ["a", () => fs.appendFileSync(at("design/src/a"), "!")],
    ["a", () => fs.writeFileSync(at("design/a"), "")],
    ["b", () => fs.writeFileSync(at("design/src/b"), "")],
  ];
  for (const [name, change] of changes) {
    const probes = probe(name);
    fs.appendFileSync(at("design/src/other"), "!");
    expect(stillHold(probes, open())).toBe(true);
    change();
    expect(stillHold(probes, open())).toBe(false);
  }
  expect(probe("data/deep/c")[0].entry.tried).toContain(at("design/data"));
});
