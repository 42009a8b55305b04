import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { decode } from "../../src/project/files/decode";
import { filesOf, MAIN, openProject } from "./support";

const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const TEXT = "// größe\r\nint a;";
const utf16 = (text) => Buffer.from(text, "utf16le");

test.each([
  ["UTF-8", bytes(TEXT), TEXT],
  ["UTF-8 with a mark", bytes("\ufeff", TEXT), TEXT],
  ["UTF-16 LE", utf16(`\ufeff${TEXT}`), TEXT],
  ["UTF-16 BE", utf16(`\ufeff${TEXT}`).swap16(), TEXT],
  ["UTF-16 LE without a mark", utf16(TEXT), TEXT],
  ["UTF-16 BE without a mark", utf16(TEXT).swap16(), TEXT],
  ["UTF-32", bytes([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]), "a"],
  ["Windows-1252", bytes("// ", [0x93], "gr", [0xf6, 0xdf], "e", [0x94, 0x20, 0x80]), "// “größe” €"],
  ["Windows-1252 that is also valid Shift-JIS", bytes("// d", [0xe9], "lai: 5 ", [0xb5], "s, it", [0x92], "s"), "// délai: 5 µs, it’s"],
  ["Shift-JIS whose last byte is a backslash", bytes("// ", [0x95, 0x5c], "\nint a;"), "// 表\nint a;"],
  ["Shift-JIS next to Latin letters", bytes("// FPGA", [0x82, 0xcc, 0x90, 0xab, 0x94, 0x5c], "\n"), "// FPGAの性能\n"],
  ["UTF-8 with a stray byte", bytes("// größe größe ", [0xe9]), "// größe größe \ufffd"],
  ["a binary file", bytes([0x7f], "ELF", [2, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 3]), undefined],
])("%s", (_, saved, expected) => expect(decode(saved)).toBe(expected));

test("build files and the project file are decoded too", () => {
  const project = openProject({
    "CMakeLists.txt": utf16("\ufeffadd_executable(a a.cpp)\r\nadd_definitions(-DN=1)"),
    "pipelens.json": '\ufeff{\u00a0"defines": ["M"] }',
    "a.cpp": MAIN,
  });
  expect(project.check()).toMatchObject([{ defines: ["FPGA_HARDWARE=1", "N=1", "M"], messages: [] }]);
});

test("backslashes and the wrong letter case in an #include find the one file", () => {
  const project = openProject({
    "a.cpp": '#include "My Dir\\new.h"\n#include "my dir/NEW.H"\n#include <SYCL\\sycl.hpp>',
    "My Dir/new.h": "#pragma once\nx",
  });
  const unit = project.check(["a.cpp"])[0].preprocess();
  expect([unit.text, unit.problems, unit.sources[1].path]).toEqual(["x", [], project.at("My Dir/new.h")]);
});

test("a file past the size limit is refused by name", () => {
  const project = openProject({ "a.cpp": '#include "big.cpp"\nrest', "big.cpp": "" });
  fs.truncateSync(project.at("big.cpp"), 200 * 2 ** 20);
  expect(() => project.check(["big.cpp"])).toThrow(/limit fileBytes/);
  expect(project.check(["a.cpp"])[0].preprocess()).toMatchObject({ text: "rest", problems: [{ kind: "limit" }] });
});

describe.skipIf(process.platform === "win32")("links and special files", () => {
  test("a header that is reached by two paths is one file, and an open one keeps its unsaved text", () => {
    const project = openProject({ "a.cpp": '#include "link/h.h"\n#include "real/h.h"', "real/h.h": "#pragma once\nsaved" });
    fs.symlinkSync("real", project.at("link"));
    project.workspace.setOverlay(project.at("real/h.h"), "#pragma once\ntyped");
    expect(project.open("real/h.h")[0].preprocess().runs).toMatchObject([[{ text: "typed", file: project.at("real/h.h") }]]);
  });

  test("links give no second design and no endless walk", () => {
    const project = openProject({ "real/a.cpp": MAIN });
    fs.symlinkSync("real", project.at("alias"));
    fs.symlinkSync("..", project.at("real/up"));
    fs.symlinkSync("loop.cpp", project.at("loop.cpp"));
    expect(filesOf(project.check())).toEqual([["real/a.cpp"]]);
  });

  test("a FIFO or a device is never read", () => {
    const project = openProject({ "a.cpp": `#include "fifo.h"\n#include "/dev/zero"\n${MAIN}` });
    execFileSync("mkfifo", [project.at("fifo.h"), project.at("CMakeLists.txt")]);
    const [program] = project.check();
    expect(program.messages).toEqual(["CMakeLists.txt was skipped. It is not a regular file."]);
    expect(program.preprocess().problems.map((problem) => problem.message)).toEqual([
      "fifo.h was skipped. It is not a regular file.",
      "/dev/zero was skipped. It is not a regular file.",
    ]);
    expect(() => project.check(["fifo.h"])).toThrow("not a regular file");
  });
});
