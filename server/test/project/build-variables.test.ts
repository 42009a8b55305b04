import { describe, expect, test } from "vitest";
import { MAIN, openProject } from "./support";

const LIST = `project(d CXX)
option(WIDE "Wide words" OFF)
set(FIXED 1)
if(DEFINED GZIP AND DEFINED SNAPPY)
  message(FATAL_ERROR "Choose " "one")
elseif(DEFINED GZIP)
  add_definitions(-DGZIP)
else()
  add_definitions(-DSNAPPY)
endif()
if(WIDE)
  add_definitions(-DBITS=64)
endif()
add_executable(a a.cpp)
add_executable(b b.cpp)
target_compile_definitions(a PRIVATE FIXED=\${FIXED})
`;
const FILES = { "CMakeLists.txt": LIST, "a.cpp": `${MAIN}#if LANES_PER_CYCLE > 1\n#endif\n`, "b.cpp": MAIN };
const macros = (program) => program.defines.filter((define) => !define.startsWith("FPGA_")).sort();

describe("CMake", () => {
  test("takes variables as from cmake -D, which a plain set() hides", () => {
    const project = openProject(FILES);
    expect(macros(project.check()[0])).toEqual(["FIXED=1", "SNAPPY"]);
    expect(macros(project.check(["."], { set: { GZIP: "1", WIDE: "ON", FIXED: "2" } })[0])).toEqual(["BITS=64", "FIXED=1", "GZIP"]);
    expect(macros(project.check()[0])).toEqual(["FIXED=1", "SNAPPY"]);
  });

  test("says where the variables make it stop", () => {
    const [program] = openProject(FILES).check(["."], { set: { GZIP: "1", SNAPPY: "1" } });
    expect(program.problems).toMatchObject([{ stopsBuild: true, message: expect.stringMatching(/line 5: CMake would stop.*Choose one/) }]);
  });

  test("outranks a database that was made with other variables", () => {
    const database = '[{ "directory": "@ROOT@", "file": "a.cpp", "command": "icpx -DOLD -c a.cpp" }]';
    const project = openProject({ ...FILES, "build/compile_commands.json": database });
    expect(macros(project.open("a.cpp")[0])).toEqual(["OLD"]);
    expect(macros(project.open("a.cpp", { set: { GZIP: "1" } })[0])).toEqual(["FIXED=1", "GZIP"]);
  });

  test("writes a configured header anew, even where an old one is on disk", () => {
    const project = openProject({
      "CMakeLists.txt":
        'set(N 1 CACHE STRING "")\nconfigure_file(n.h.in n.h)\ninclude_directories(${CMAKE_BINARY_DIR})\nadd_executable(a a.cpp)',
      "n.h.in": "int n = @N@;",
      "build/n.h": "int n = 5;",
      "a.cpp": `#include "n.h"\n${MAIN}`,
    });
    const programs = [{ N: "2" }, { N: "3" }, {}].map((set) => project.check(["."], { set })[0]);
    const valueIn = (program) => (project.workspace.prepare(program), /n = (\d)/.exec(program.preprocess().text)[1]);
    expect(programs.map(valueIn)).toEqual(["2", "3", "5"]);
  });

  test("takes them from the project file, for all designs or for one", () => {
    const project = openProject({ ...FILES, "pipelens.json": '{ "set": { "WIDE": "ON" }, "designs": { "b": { "set": { "GZIP": 1 } } } }' });
    expect(project.check().map(macros)).toEqual([
      ["BITS=64", "FIXED=1", "SNAPPY"],
      ["BITS=64", "GZIP"],
    ]);
    expect(macros(project.check(["."], { set: { WIDE: "OFF" } })[1])).toEqual(["GZIP"]);
  });
});

test("Make's command line wins over every assignment but override", () => {
  const makefile = "A := 1\nB = 1\nB += 1\noverride C = 1\na: a.cpp\n\ticpx -DA=$(A) -DB=$(B) -DC=$(C) a.cpp -o a\n";
  const [program] = openProject({ Makefile: makefile, "a.cpp": MAIN }).check(["."], { set: { A: "2", B: "2", C: "2" } });
  expect(macros(program)).toEqual(["A=2", "B=2", "C=1"]);
});

test("undefines take away the macros of the build and of the project file", () => {
  const project = openProject({ ...FILES, "pipelens.json": '{ "defines": ["N=1", "M=1"] }' });
  expect(macros(project.check(["."], { undefines: ["SNAPPY", "N"], defines: ["GZIP"] })[1])).toEqual(["GZIP", "M=1"]);
});

test.each([
  [{ defines: ["LANES_PER_CYCLE=2", "NDEBUG", "FPGA_EMULATOR"], set: { GZIP: "1", CMAKE_BUILD_TYPE: "Release" } }, undefined],
  [{ defines: ["LANE_PER_CYCLE=2"] }, /^-D LANE_PER_CYCLE changes nothing.*Did you mean LANES_PER_CYCLE\?$/],
  [{ defines: ["WIDE"] }, /give it with --set/],
  [{ set: { GZPI: "1" } }, /^--set GZPI changes nothing.*CMakeLists.txt.*Did you mean GZIP/],
  [{ set: { SNAPY: "1" } }, /Did you mean SNAPPY\?/],
  [{ set: { FIXED: "2" } }, /sets it itself/],
  [{ set: { LANES_PER_CYCLE: "2" } }, /give it with -D/],
])("%j gets the note %s", (options, note) => {
  const project = openProject(FILES);
  const notes = project.workspace.unusedOptions(project.check(["."], options), options).map(({ message }) => message);
  expect(notes).toEqual(note ? [expect.stringMatching(note)] : []);
});

describe("the variants that a build declares", () => {
  const variantsOf = (files, file = "a.cpp") => {
    const { workspace, at } = openProject(files);
    return workspace.withVariants(workspace.programsForFile(at(file))).map(({ name, units }) => `${name}: ${macros(units[0])}`);
  };

  test("are those that change the design", () => {
    expect(variantsOf(FILES)).toEqual(["a: FIXED=1,SNAPPY", "a (WIDE=ON): BITS=64,FIXED=1,SNAPPY", "a (GZIP=1): FIXED=1,GZIP"]);
  });

  test("come from lists of values, comparisons and examples in comments", () => {
    const list = `set(SIZE S CACHE STRING "")
      set_property(CACHE SIZE PROPERTY STRINGS S L)
      if("\${MODE}" STREQUAL "fast")
        add_definitions(-DFAST)
      endif()
      # For example, cmake .. -DLANES=4
      if(DEFINED LANES)
        add_definitions(-DLANES=\${LANES})
      endif()
      add_definitions(-DSIZE_\${SIZE})
      add_executable(a a.cpp)`;
    expect(variantsOf({ "CMakeLists.txt": list, "a.cpp": MAIN }).slice(1)).toEqual([
      "a (SIZE=L): SIZE_L",
      "a (MODE=fast): FAST,SIZE_S",
      "a (LANES=4): LANES=4,SIZE_S",
    ]);
  });

  test("come from a Makefile's conditions", () => {
    const makefile = "ifdef WIDE\nF += -DW\nendif\nifeq ($(MODE),fast)\nF += -DFAST\nendif\na: a.cpp\n\ticpx $(F) a.cpp -o a\n";
    expect(variantsOf({ Makefile: makefile, "a.cpp": MAIN })).toEqual(["a: ", "a (WIDE=1): W", "a (MODE=fast): FAST"]);
  });
});
