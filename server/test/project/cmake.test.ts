import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { randomSource } from "../preprocess/support";
import { filesOf, MAIN, openProject, SYCL } from "./support";

const FLAVOURS = `
  project(filter CXX)
  if(NOT DEFINED DEVICE)
    set(DEVICE "Agilex7")
  endif()
  if(DEVICE MATCHES "^Ag")
    set(TAPS 32)
  else()
    set(TAPS 8)
  endif()
  set(FLAGS -fintelfpga;-DTAPS=\${TAPS} -Wall)
  include_directories(include)
  function(add_flavour name)
    add_executable(\${name} EXCLUDE_FROM_ALL src/kernel.cpp src/host.cpp)
    target_compile_options(\${name} PRIVATE \${FLAGS} \${ARGN})
  endfunction()
  add_flavour(fpga_emu -DFPGA_EMULATOR -DSMALL)
  add_flavour(fpga_sim -DFPGA_SIMULATOR -Xssimulation)
  add_flavour(report -DFPGA_HARDWARE -DEARLY)
  add_flavour(fpga -DFPGA_HARDWARE)`;
const DESIGN = { "CMakeLists.txt": FLAVOURS, "src/host.cpp": MAIN, "src/kernel.cpp": SYCL };

/** The value of R after a script. */
function evaluate(script, files = {}) {
  const text = `${script}\nstring(REPLACE ";" "," R "\${R}")\nadd_executable(a a.cpp)\ntarget_compile_definitions(a PRIVATE "R=\${R}")`;
  const [program] = openProject({ "CMakeLists.txt": text, "a.cpp": MAIN, ...files }).check(["CMakeLists.txt"]);
  expect(program.messages).toEqual([]);
  return program.defines.at(-1).slice(2);
}

describe("the language", () => {
  test.each([
    ['set(A x)\nset(x_B "1 2")\nSET (R ${${A}_B} $ENV{HOME} [[${A}]]) #[[ a\n comment ]]', "1 2,${A}"],
    ["set(R 1 CACHE STRING doc)\nset(R 2 CACHE STRING doc)\noption(O doc ON)\nlist(APPEND R ${O})", "1,ON"],
    [
      "set(R c a b a)\nlist(REMOVE_DUPLICATES R)\nlist(SORT R)\nlist(REMOVE_AT R -1)\nlist(TRANSFORM R PREPEND p)\nlist(INSERT R 1 x)",
      "pa,x,pb",
    ],
    ["set(L a b c)\nlist(GET L -1 G)\nlist(LENGTH L N)\nlist(FILTER L EXCLUDE REGEX ^b)\nset(R ${G} ${N} ${L})", "c,3,a,c"],
    ['string(TOUPPER ab U)\nstring(REGEX REPLACE "(.)(.)" "\\\\2\\\\1" R ${U})\nstring(APPEND R _x)', "BA_x"],
    ['set(N 3)\nmath(EXPR R "(1 << ${N}) * 010 / 3")', "26"],
    ["foreach(i RANGE 1 7 2)\nif(i EQUAL 3)\ncontinue()\nelseif(i GREATER 5)\nbreak()\nendif()\nlist(APPEND R ${i})\nendforeach()", "1,5"],
    ["set(L a b)\nforeach(i IN LISTS L ITEMS c)\nstring(APPEND R ${i})\nendforeach()", "abc"],
    ['set(R 1)\nwhile(R LESS 100)\nmath(EXPR R "${R} * 2")\nendwhile()', "128"],
    [
      "function(f out)\nset(R lost)\nset(${out} ${ARGN} PARENT_SCOPE)\nreturn()\nset(${out} no PARENT_SCOPE)\nendfunction()\nf(O 1 2)\nlist(APPEND R ${O})",
      "1,2",
    ],
    ["macro(m v)\nif(${v})\nset(R ${ARGV1})\nendif()\nendmacro()\nM(ON kept)", "kept"],
    [
      'function(f)\ncmake_parse_arguments(A "Q" "N" "S" ${ARGN})\nset(R ${A_Q} ${A_N} ${A_S} PARENT_SCOPE)\nendfunction()\nf(S x y N 4)',
      "FALSE,4,x,y",
    ],
    ["get_filename_component(R dir/top.dp.cpp NAME_WE)\nunknown_command(1)", "top"],
    ["if(PART STREQUAL A)\nset(R a)\nelseif(PART STREQUAL B)\nset(R b)\nelse()\nmessage(FATAL_ERROR choose)\nendif()", "a"],
  ])("%j", (script, expected) => expect(evaluate(script)).toBe(expected));

  test.each([
    ["UNIX AND NOT WIN32", true],
    ["V", true],
    ['"V"', false],
    ["OFF OR (V AND 2)", true],
    ["DEFINED NONE", false],
    ["${NONE}", false],
    ['V STREQUAL "abc"', true],
    ["${NONE} MATCHES x", false],
    ["1.10 VERSION_GREATER 1.9", true],
    ["abc IN_LIST V", true],
    ["NOT V MATCHES ^b", true],
    ["EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/a.cpp", true],
    ["x-NOTFOUND", false],
  ])("if(%s) is %s", (condition, holds) => {
    expect(evaluate(`set(V abc)\nif(${condition})\nset(R true)\nelse()\nset(R false)\nendif()`)).toBe(String(holds));
  });

  test("include and file(GLOB)", () => {
    const files = {
      "cmake/Sizes.cmake": "file(GLOB_RECURSE R RELATIVE ${CMAKE_SOURCE_DIR} data/*.tx?)",
      "data/b.txt": "",
      "data/c/a.txt": "",
      "data/d.bin": "",
    };
    expect(evaluate("list(APPEND CMAKE_MODULE_PATH ${CMAKE_SOURCE_DIR}/cmake)\ninclude(Sizes)", files)).toBe("data/b.txt,data/c/a.txt");
  });
});

describe("targets", () => {
  test.each([
    [undefined, ["TAPS=32", "FPGA_HARDWARE"]],
    ["emulator", ["TAPS=32", "FPGA_EMULATOR", "SMALL"]],
    ["simulator", ["TAPS=32", "FPGA_SIMULATOR"]],
  ])("the flavours of one design are one program, for the target %s", (target, defines) => {
    expect(openProject(DESIGN).check(["."], { target })).toMatchObject([
      { name: "host", files: ["src/host.cpp", "src/kernel.cpp"], includes: ["include"], defines, target: target ?? "hardware" },
    ]);
  });

  test("-D overrides what is discovered, and a target's macro chooses its flavour", () => {
    const project = openProject({ ...DESIGN, "src/host.cpp": `${MAIN}TAPS SMALL FPGA_HARDWARE` });
    expect(project.check(["."], { defines: ["TAPS=4", "FPGA_EMULATOR"] })[0].preprocess().text).toMatch(/4 1 FPGA_HARDWARE$/);
  });

  test("choices made with cmake -D are read from the cache", () => {
    expect(openProject({ ...DESIGN, "build/CMakeCache.txt": "DEVICE:UNINITIALIZED=Arria10\n" }).check()[0].defines).toContain("TAPS=8");
  });

  test("targets that differ in a macro are separate designs", () => {
    const text = "foreach(n 1 2)\nadd_executable(v${n} a.cpp)\ntarget_compile_definitions(v${n} PRIVATE N=${n})\nendforeach()";
    expect(
      openProject({ "CMakeLists.txt": text, "a.cpp": MAIN })
        .open("a.cpp")
        .map((program) => program.name),
    ).toEqual(["a (v1)", "a (v2)"]);
  });

  test("src/CMakeLists.txt inherits from the folder above, and gives flags as properties", () => {
    const project = openProject({
      "CMakeLists.txt": "project(p)\nadd_definitions(-DTOP=1)\nset(N 5)\nadd_subdirectory(src)",
      "src/CMakeLists.txt": `add_executable(p.fpga_emu a.cpp)\nadd_executable(p.fpga a.cpp)
        set_target_properties(p.fpga_emu PROPERTIES COMPILE_FLAGS "-fintelfpga -DFPGA_EMULATOR -DN=1")
        set_target_properties(p.fpga PROPERTIES COMPILE_FLAGS "-fintelfpga -DN=\${N}" LINK_FLAGS "-Xshardware")
        set_source_files_properties(a.cpp PROPERTIES COMPILE_DEFINITIONS OWN)`,
      "src/a.cpp": MAIN,
    });
    expect(project.open("src/a.cpp")).toMatchObject([{ defines: ["FPGA_HARDWARE=1", "OWN", "TOP=1", "N=5"] }]);
  });

  test("a library gives its sources and its public flags to what links it", () => {
    const project = openProject({
      "CMakeLists.txt": "add_executable(app app.cpp)\ntarget_link_libraries(app PRIVATE my::kernels)\nadd_subdirectory(lib)",
      "lib/CMakeLists.txt": `add_library(kernels STATIC k.cpp)\nadd_library(my::kernels ALIAS kernels)
        target_include_directories(kernels PUBLIC $<BUILD_INTERFACE:\${CMAKE_CURRENT_SOURCE_DIR}/api> $<INSTALL_INTERFACE:include>)
        target_compile_definitions(kernels PUBLIC SHARED=1 $<$<CONFIG:Debug>:DEBUG> PRIVATE INNER)`,
      "app.cpp": MAIN,
      "lib/k.cpp": SYCL,
    });
    const programs = project.open("lib/k.cpp");
    expect(programs).toMatchObject([{ files: ["app.cpp", "lib/k.cpp"], includes: ["lib/api"], defines: ["FPGA_HARDWARE=1", "SHARED=1"] }]);
    expect(programs[0].units[1].defines).toContain("INNER");
  });

  test("compiler calls in custom commands are joined by their objects", () => {
    const project = openProject({
      "CMakeLists.txt": `foreach(part host kernel)
          add_custom_command(OUTPUT \${part}.o COMMAND \${CMAKE_CXX_COMPILER} -DN=3 -c \${CMAKE_SOURCE_DIR}/\${part}.cpp -o \${part}.o DEPENDS x.cpp)
        endforeach()
        add_custom_command(OUTPUT a.fpga COMMAND \${CMAKE_CXX_COMPILER} -Xshardware host.o kernel.o -o a.fpga)`,
      "host.cpp": MAIN,
      "kernel.cpp": SYCL,
    });
    expect(project.check()).toMatchObject([{ files: ["host.cpp", "kernel.cpp"], defines: ["FPGA_HARDWARE=1", "N=3"] }]);
  });

  test("a configured header is made in memory, and nothing is run or written", () => {
    const project = openProject({
      "CMakeLists.txt": `set(DEPTH 16)\nconfigure_file(sizes.h.in sizes.h)\ninclude_directories(\${CMAKE_BINARY_DIR})\nadd_executable(a a.cpp)
        execute_process(COMMAND touch "@ROOT@/ran")\nfile(WRITE "@ROOT@/written" x)`,
      "sizes.h.in": "#cmakedefine01 FAST\n#define DEPTH @DEPTH@",
      "a.cpp": `${SYCL}#include "sizes.h"\nDEPTH FAST`,
    });
    expect(project.check()[0].preprocess().text).toBe("16 0");
    expect(fs.readdirSync(project.root).sort()).toEqual([".git", "CMakeLists.txt", "a.cpp", "sizes.h.in"]);
  });

  test("a source that no target builds borrows the nearest flags and the units that it needs", () => {
    const programs = openProject({
      ...DESIGN,
      "src/kernel.cpp": `${SYCL}void Run() {}`,
      "src/bench.cpp": `${SYCL}void Run();\nint main() { Run(); }`,
      "src/unused.cpp": `${SYCL}void Other() {}`,
    }).check();
    expect(filesOf(programs)).toEqual([["src/host.cpp", "src/kernel.cpp"], ["src/bench.cpp", "src/kernel.cpp"], ["src/unused.cpp"]]);
    expect(programs[1].defines).toEqual(["FPGA_HARDWARE=1", "TAPS=32"]);
  });
});

describe("broken files", () => {
  test.each([
    ["set(A 1\n", "line 2: set() lacks its closing )"],
    ['set(A "1)\n', "line 2: set() has a quotation that is never closed"],
    ["if(A)\n", "line 2: this if() has no endif()"],
    ["endforeach()\n", "line 2: this endforeach() closes no foreach()"],
    ["<<<<<<< HEAD\n", "line 2: a command such as set(...) was expected"],
    ["add_executable(b a.cpp gone.cpp)\n", "line 2: the source file gone.cpp does not exist"],
    ["while(1)\nendwhile()", "line 2: The limit buildFileSteps"],
    ["foreach(i RANGE 99999999999)\nendforeach()", "line 2: The limit buildFileSteps"],
    ['set(A x)\nwhile(1)\nset(A "${A}${A}")\nendwhile()', "The limit buildFileSteps"],
    ["function(f)\nf()\nendfunction()\nf()", "line 3: The limit nestingDepth"],
    ["include(CMakeLists.txt)", "The limit nestingDepth"],
    [`if(${"a".repeat(60)} MATCHES "(a+)+b")\nendif()`, "line 2: The limit buildFileSteps"],
  ])("%j is named with its line, and the design is still found", (text, message) => {
    const programs = openProject({ "CMakeLists.txt": `project(p)\n${text}`, "a.cpp": MAIN }).check();
    expect(filesOf(programs)).toEqual([["a.cpp"]]);
    expect(programs[0].messages[0]).toContain(message);
    expect(programs[0].messages[0]).toMatch(/^CMakeLists.txt, line/);
  });

  test("mutated files never crash the reader", () => {
    const random = randomSource(3);
    const project = openProject(DESIGN);
    const commands = [
      "list",
      "string",
      "math",
      "file",
      "set",
      "unset",
      "foreach",
      "if",
      "macro",
      "set_property",
      "get_property",
      "add_library",
      "configure_file",
      "get_filename_component",
      "cmake_parse_arguments",
      "add_custom_command",
      "add_subdirectory",
      "include",
      "target_sources",
      "separate_arguments",
    ];
    const words = [
      "GET",
      "REGEX",
      "REPLACE",
      "MATCHES",
      "EXPR",
      "GLOB",
      "RANGE",
      "IN",
      "TARGET",
      "fpga",
      "PROPERTY",
      "FLAGS",
      "-1",
      '""',
      "[",
      "*",
      "$<",
      "COMMAND",
      "ALIAS",
      "TRANSFORM",
      "RELATIVE",
      "\0",
    ];
    let text = FLAVOURS;
    for (let round = 0; round < 1000 * Number(process.env.FUZZ_ROUNDS ?? 1); round++) {
      const command = `\n${random.pick(commands)}(${random.times(5, () => random.pick(words)).join(" ")})\n`;
      text = random.mutate(round % 5 === 0 ? FLAVOURS : text, ["(", ")", '"', "${", "}", "#[[", "\\", ";", "$<", "\nelse()\n"]) + command;
      project.workspace.setOverlay(project.at("CMakeLists.txt"), text);
      expect(project.open("src/host.cpp")[0].files, text).toContain("src/host.cpp");
    }
  });
});

test("find_package reads the project's own module, and cmake_path makes paths", () => {
  const project = openProject({
    "CMakeLists.txt": "set(CMAKE_MODULE_PATH ${CMAKE_SOURCE_DIR}/cmake)\nfind_package(Board)\nadd_board_program(app main.cpp)",
    "cmake/FindBoard.cmake": `cmake_path(GET CMAKE_CURRENT_LIST_DIR PARENT_PATH TOP)
      cmake_path(APPEND TOP board OUTPUT_VARIABLE HEADERS)
      macro(add_board_program name source)
        add_executable(\${name} \${source})
        target_include_directories(\${name} PRIVATE \${HEADERS})
      endmacro()`,
    "main.cpp": "#include <sycl/sycl.hpp>\nint main() {}",
  });
  expect(project.check()).toMatchObject([{ files: ["main.cpp"], includes: ["board"] }]);
});
