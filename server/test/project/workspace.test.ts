import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { RULE_LEVELS, RefusedInput, TARGETS } from "../../src/project/model";
import schema from "../../../schemas/pipelens.schema.json";
import { filesOf, MAIN, openProject, SYCL } from "./support";

const CALLER = `${SYCL}#include "api.hpp"\nint main() { Run(); }`;
const CALLEE = `${SYCL}#include "api.hpp"\nvoid Run() {}`;

describe("files on the command line", () => {
  test("are one program, whose entry has main", () => {
    expect(openProject({ "k.cpp": SYCL, "a.cpp": MAIN }).check(["k.cpp", "a.cpp", "k.cpp"])).toMatchObject([
      { files: ["a.cpp", "k.cpp"], target: "hardware", defines: ["FPGA_HARDWARE=1"] },
    ]);
  });

  test("are several if several have main", () => {
    const project = openProject({ "a.cpp": MAIN, "b.cpp": CALLER, "k.cpp": CALLEE, "api.hpp": "void Run();" });
    expect(filesOf(project.check(["a.cpp", "b.cpp", "k.cpp"]))).toEqual([["a.cpp"], ["b.cpp", "k.cpp"]]);
  });

  test("a main in a comment, a string or an inactive branch does not count", () => {
    const project = openProject({
      "a.cpp": MAIN,
      "k.cpp": '// int main() {}\nauto s = "int main() {}";\n#ifdef TEST\nint main() {}\n#endif',
    });
    expect(filesOf(project.check(["a.cpp", "k.cpp"]))).toEqual([["a.cpp", "k.cpp"]]);
    expect(project.check(["a.cpp", "k.cpp"], { defines: ["TEST"] })).toHaveLength(2);
  });

  test("get no flags but those given", () => {
    const project = openProject({
      "CMakeLists.txt": "add_definitions(-DN=1)\nadd_executable(a a.cpp)",
      "a.cpp": '#include "h.h"',
      "include/h.h": "h",
    });
    const [program] = project.check(["a.cpp"], { defines: ["FPGA_SIMULATOR"] });
    expect(program).toMatchObject({ target: "simulator", defines: ["FPGA_SIMULATOR"] });
    expect(program.preprocess().problems).toMatchObject([{ kind: "missing-header" }]);
    expect(project.check(["a.cpp"], { includePaths: [project.at("include")] })[0].preprocess().text).toBe("h");
  });

  test("one that does not exist is refused", () => {
    expect(() => openProject({}).check(["gone.cpp"])).toThrow(RefusedInput);
  });
});

describe("a folder without build files", () => {
  test("gives one design for each main, with the nearest files that it calls", () => {
    const design = (name) => ({ [`${name}/main.cpp`]: CALLER, [`${name}/run.cpp`]: CALLEE, [`${name}/api.hpp`]: "void Run();" });
    const project = openProject({
      ...design("one"),
      ...design("two"),
      "fragment.cpp": `${SYCL}void Launch() {}`,
      "tool.cpp": "int main() {}",
    });
    expect(project.check().map(({ name, files }) => [name, ...files])).toEqual([
      ["one", "one/main.cpp", "one/run.cpp"],
      ["two", "two/main.cpp", "two/run.cpp"],
      ["fragment", "fragment.cpp"],
    ]);
    expect(filesOf(project.open("two/run.cpp"))).toEqual([["two/main.cpp", "two/run.cpp"]]);
    expect(filesOf(project.open("two/main.cpp"))).toEqual([["two/main.cpp", "two/run.cpp"]]);
  });

  test("plain C++ is linked only where there is SYCL near it", () => {
    const files = { "main.cpp": "void Run();\nint main() { Run(); }", "run.cpp": "void Run() {}" };
    expect(filesOf(openProject(files).open("main.cpp"))).toEqual([["main.cpp"]]);
    expect(filesOf(openProject({ ...files, "run.cpp": `${SYCL}void Run() {}` }).open("main.cpp"))).toEqual([["main.cpp", "run.cpp"]]);
  });

  test("two versions of a kernel are never linked together", () => {
    const project = openProject({ "main.cpp": CALLER, "v1.cpp": CALLEE, "v2.cpp": CALLEE, "api.hpp": "void Run();" });
    expect(filesOf(project.check())).toEqual([["main.cpp", "v1.cpp"], ["v2.cpp"]]);
  });

  test("the call operator of a functor, and a file of autorun kernels, are linked", () => {
    const project = openProject({
      "k.hpp": "using P = pipe<class Id, int>;\nstruct Filter { SYCL_EXTERNAL void operator()() const; };",
      "main.cpp": '#include "k.hpp"\nint main() { q.single_task(Filter{}); }',
      "filter.cpp": '#include "k.hpp"\nvoid Filter::operator()() const {}',
      "sink.cpp": '#include "k.hpp"\nAutorun<class Sink> sink{selector, [] { P::read(); }};',
    });
    expect(filesOf(project.check())).toEqual([["main.cpp", "filter.cpp", "sink.cpp"]]);
  });

  test("a source that another includes is no design of its own", () => {
    const project = openProject({ "main.cpp": `${MAIN}#include "part.cpp"`, "part.cpp": SYCL });
    expect(filesOf([...project.check(), ...project.open("part.cpp")])).toEqual([["main.cpp"], ["main.cpp"]]);
  });

  test("build trees and reports are left out", () => {
    expect(filesOf(openProject({ "a.cpp": MAIN, "b/CMakeCache.txt": "", "b/x.cpp": MAIN, "a.prj/y.cpp": MAIN }).check())).toEqual([
      ["a.cpp"],
    ]);
  });

  test("headers alone are analysed alone", () => {
    expect(filesOf(openProject({ "a.hpp": '#include "b.hpp"', "b.hpp": SYCL }).check())).toEqual([["a.hpp"]]);
  });
});

describe("headers", () => {
  test("an open header gives every program that includes it, the nearest first", () => {
    const user = `${MAIN}#include "outer.hpp"`;
    const project = openProject({
      "include/h.hpp": "",
      "include/outer.hpp": '#include "h.hpp"',
      "far/src/b.cpp": user,
      "a.cpp": user,
      "c.cpp": MAIN,
    });
    expect(filesOf(project.open("include/h.hpp"))).toEqual([["a.cpp"], ["far/src/b.cpp"]]);
  });

  test("one that only an inactive branch includes is analysed alone", () => {
    const project = openProject({ "a.cpp": `${MAIN}#ifdef FAST\n#include "h.hpp"\n#endif`, "h.hpp": "" });
    expect(filesOf(project.open("h.hpp"))).toEqual([["h.hpp"]]);
    expect(filesOf(project.open("h.hpp", { defines: ["FAST"] }))).toEqual([["a.cpp"]]);
  });

  test("a missing one is looked for in the workspace, unless the choice would be a guess", () => {
    const project = openProject({
      "d/src/a.cpp": '#include "util/u.h"\n#include "k.h"',
      "libs/x/util/u.h": "found",
      "p/k.h": "p",
      "q/k.h": "q",
    });
    const unit = project.open("d/src/a.cpp")[0].preprocess();
    expect(unit.text).toBe("found");
    expect(unit.problems).toMatchObject([{ message: expect.stringContaining('"k.h"'), hidesDesign: true }]);
  });

  test("library headers are never missing, and a known third party's hides no design", () => {
    const text =
      '#include <vector>\n#include <sys/time.h>\n#include "CL/sycl.hpp"\n#include <windows.h>\n#include <mpi.h>\n#include "math.h"';
    const unit = openProject({ "a.cpp": text, "math.h": "own" }).open("a.cpp")[0].preprocess();
    expect(unit.text).toBe("own");
    expect(unit.problems).toMatchObject([{ message: expect.stringContaining("<mpi.h>"), hidesDesign: false }]);
  });

  test("the interface macros of 2023 exist only after their header", () => {
    const text = "conduit\n#include <sycl/ext/intel/prototype/interfaces.hpp>\nconduit mmhost(1, 2) int";
    expect(openProject({ "a.cpp": text }).open("a.cpp")[0].preprocess().text).toBe("conduit int");
  });

  test("SYCL is noticed through includes and in fragments, but not in comments", () => {
    const project = openProject({
      "a.cpp": '#include "h.h"',
      "h.h": SYCL,
      "b.cpp": "using P = pipe<class Id, int>;",
      "c.cpp": "// sycl::queue\nint pipe(int[2]);",
    });
    expect(["a.cpp", "b.cpp", "c.cpp"].map((name) => project.workspace.usesSycl(project.open(name)[0]))).toEqual([true, true, false]);
  });
});

describe("changes", () => {
  test("unsaved text stands in for the file until it is closed", () => {
    const project = openProject({ "a.cpp": '#include "h.h"', "h.h": "saved" });
    project.workspace.setOverlay(project.at("h.h"), "typed");
    expect(project.open("a.cpp")[0].preprocess().text).toBe("typed");
    project.workspace.setOverlay(project.at("h.h"), undefined);
    expect(project.open("a.cpp")[0].preprocess().text).toBe("saved");
  });

  test("a text that was never saved is a program", () => {
    const { workspace } = openProject({});
    workspace.setOverlay("untitled:1", MAIN);
    expect(workspace.programsForFile("untitled:1")).toMatchObject([{ entry: "untitled:1" }]);
  });

  test("changes on disk are seen after a refresh", () => {
    const list = (size) => `add_executable(a a.cpp)\nadd_definitions(-DN=${size})`;
    const project = openProject({ "CMakeLists.txt": list(1), "a.cpp": '#include "h.h"\nN' });
    const after = (change) => {
      change();
      project.workspace.refresh();
      return project.open("a.cpp")[0].preprocess().text;
    };
    expect(after(() => {})).toBe("1");
    expect(after(() => project.write("CMakeLists.txt", list(2)))).toBe("2");
    expect(after(() => project.write("deep/er/h.h", "x"))).toBe("x 2");
    expect(after(() => project.write("deep/er/h.h", "y"))).toBe("y 2");
    expect(after(() => fs.rmSync(project.at("CMakeLists.txt")))).toBe("y N");
  });
});

describe("pipelens.json", () => {
  test("the nearest one applies, and options override it", () => {
    const settings = { rules: { deadlock: "off" }, arguments: ["64"], hostBuffering: "declared", hostCallCycles: 5 };
    const project = openProject({
      "pipelens.json": '{ "defines": ["OUTER"] }',
      "d/pipelens.json": `// ours\n${JSON.stringify({ version: 1, target: "emulator", includePaths: ["inc"], defines: ["N=1"], ...settings })}`,
      "d/src/a.cpp": MAIN,
    });
    expect(project.check()).toMatchObject([
      { target: "emulator", includes: ["d/inc"], defines: ["FPGA_EMULATOR=1", "N=1"], settings, messages: [] },
    ]);
    expect(project.check(["."], { target: "simulator", defines: ["N=2"] })[0].defines).toEqual(["FPGA_SIMULATOR=1", "N=1", "N=2"]);
  });

  test.each([
    ['"target": "fpga"', "target must be one of hardware, emulator, simulator"],
    ['"define": []', '"define" is not one of'],
    ['"defines": "N"', "defines must be a list of strings"],
    ['"defines": ["-DN"]', "a definition is NAME or NAME=VALUE"],
    ['"rules": { "deadlok": "off" }', 'there is no rule "deadlok"'],
    ['"rules": { "deadlock": "loud" }', "the level of deadlock must be one of"],
    ['"hostCallCycles": -1', "hostCallCycles must be a whole number"],
    ['"target" "emulator"', "this is not valid JSON"],
  ])("%s is named with its line, and the rest applies", (member, message) => {
    const [program] = openProject(
      { "pipelens.json": `{ "arguments": ["1"],\n${member} }`, "a.cpp": MAIN },
      { ruleIds: ["deadlock"] },
    ).check();
    expect(program.messages).toEqual([expect.stringContaining(`pipelens.json, line 2: ${message}`)]);
    expect(program.settings.arguments).toEqual(["1"]);
  });

  test("a later version is not guessed at", () => {
    const [program] = openProject({ "pipelens.json": '{ "version": 2, "defines": ["N"] }', "a.cpp": MAIN }).check();
    expect([program.defines, program.messages]).toEqual([["FPGA_HARDWARE=1"], [expect.stringContaining("version must be the number 1")]]);
  });

  test("the schema has the keys and choices that are read", () => {
    const [program] = openProject({ "pipelens.json": '{ "x": 1 }', "a.cpp": MAIN }).check();
    expect(program.messages[0]).toContain(Object.keys(schema.properties).slice(1).join(", "));
    expect([schema.properties.target.enum, schema.properties.rules.additionalProperties.enum]).toEqual([TARGETS, RULE_LEVELS]);
  });
});
