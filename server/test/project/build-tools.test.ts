// The macros that PipeLens reads from build files, beside those that the real make and cmake hand to the compiler.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { MAIN, openProject } from "./support";

const has = (program) => process.platform === "linux" && spawnSync(program, ["--version"]).status === 0;

/** Of `NAME=VALUE` definitions in order, the last of each name. */
const effective = (definitions) =>
  Object.fromEntries(
    definitions.filter((each) => !each.startsWith("FPGA_")).map((each) => [each.split("=")[0], each.split("=")[1] ?? "1"]),
  );
const definedBy = (command) => effective([...command.matchAll(/(?:^|[ ,])-D ?([^ ,\n]+)/g)].map((match) => match[1]));

/** Runs make itself, with a compiler that only prints its arguments. */
function makeBeside(files) {
  const project = openProject({ "main.cpp": MAIN, ...files });
  project.write(".bin/icpx", '#!/bin/sh\ncase "$*" in *main.cpp*) echo "CALL $*";; esac\n');
  project.write(".bin/ccache", '#!/bin/sh\nexec "$@"\n');
  for (const name of ["icpx", "ccache"]) fs.chmodSync(project.at(`.bin/${name}`), 0o755);
  const ours = project.check()[0];
  const env = { PATH: `${project.at(".bin")}:${process.env.PATH}` };
  const { stdout, stderr } = spawnSync("make", ["-s", "CC=true"], { cwd: project.root, env, encoding: "utf8" });
  const call = /^CALL .*/m.exec(stdout)?.[0];
  expect(call, stderr).toBeDefined();
  expect(ours.messages).toEqual([]);
  expect(effective(ours.defines), files.Makefile).toEqual(definedBy(call));
}

const RULE = "\napp: main.cpp\n\ticpx $(F) $< -o $@\n";
const OBJECT = "\nCXX = icpx\napp: main.o\n\t$(CXX) $^ -o $@\n";

describe.runIf(has("make"))("as make does", () => {
  test.each([
    `V := 8\nF := -O2\nF += -DN=$(V)\nV := 2${RULE}`,
    `V := 8\nF = -O2\nF += -DN=$(V)\nV := 2${RULE}`,
    `override F = -DN=8\nF = -DN=2${RULE}`,
    `F = -DN=2\nundefine F\nF ?= -DN=8${RULE}`,
    `E =\nA = $(E)\nifdef A\nF = -DN=8\nelse\nF = -DN=2\nendif${RULE}`,
    `A = x # the space counts\nifeq ($(A),x)\nF = -DN=2\nelse ifneq "$(A)" ""\nF = -DN=8\nendif${RULE}`,
    `define F :=\n-DN=8\nendef\ndefine F +=\n-DM=3\nendef${RULE}`,
    `F = -DN=$(or $(A),$(B),$(C),8) -DM=$(and a,b,3) -DK=$(word 2,$(wordlist 2,3,a b c)) $(join -DJ=,4)${RULE}`,
    `ifeq ($(origin CXX),default)\nF = -DN=8\nendif${RULE}`,
    `F != echo -DN=8\nF += -DM=$(shell echo $$((2*3))) -DK=$(lastword $(shell seq 1 4))${RULE}`,
    `F = \`echo -DN=8\` -Wp,-DM=3 -D K=2${RULE}`,
    `ifeq ($(shell which icpx),)\nF = -DN=2\nelse\nF = -DN=8\nendif${RULE}`,
    `app: F += -DN=8${RULE}debug: F += -DN=2\ndebug: app\n`,
    `all: app\ndebug: F += -DN=2\ndebug: app\nF = -DN=8${RULE}`,
    `.DEFAULT_GOAL := big\nsmall: F = -DN=2\nbig: F = -DN=8\nsmall big: app${RULE}`,
    `%.o: CXXFLAGS += -DN=8\nmain.o: CPPFLAGS = -DM=3${OBJECT}`,
    `${OBJECT}.cpp.o:\n\t$(CXX) -DN=8 -c $<\n`,
    `${OBJECT}other.o: %.o: %.cpp\n\t$(CXX) -DN=2 -c $<\nmain.o: %.o: %.cpp\n\t$(CXX) -DN=8 -DM=$* -c $<\n`,
    "CXX = icpx\nCXXFLAGS = -DN=8\nall: main\n",
    "app: main.cpp ; icpx -DN=8 $< -o $@\n",
    "app:: main.cpp\n\t@X=1 ccache icpx -DN=8 $^ -o $@ 2>&1 | cat\n",
    "app:\n\tfor n in 8; do \\\n\t  icpx -DN=$$n main.cpp -o app$$n; \\\n\tdone\n",
    "export N = 8\napp:\n\tif true; then icpx -DN=$${N} main.cpp -o app; fi\n",
    ".RECIPEPREFIX = >\napp: main.cpp\n>icpx -DN=8 $< -o $@\n",
    `all:\n\t$(MAKE) app F=-DN=8\nF = -DN=2${RULE}`,
    "all: app_8\napp_%: main.cpp\n\ticpx -DN=$* $< -o $@\n",
    ".SECONDEXPANSION:\napp_SRC = main.cpp\napp: $$($$@_SRC)\n\ticpx -DN=8 $^ -o $@\n",
    `CXX = icpx\napp: obj/main.o\n\t$(CXX) $^ -o $@\nobj/%.o: %.cpp | obj\n\t$(COMPILE.cpp) -DN=8 $< -o $@\nobj:\n\tmkdir $@\n`,
    'app:\n\tsh -c "icpx -DN=8 main.cpp -o app"\n',
    "app:\n\ticpx -DN=$${SIZE:-8} main.cpp -o app\n",
    'app:\n\tif [ "$(V)" = y ]; then icpx -DN=2 main.cpp; elif test -f main.cpp; then icpx -DN=8 main.cpp; else icpx -DN=3 main.cpp; fi\n',
    'app:\n\t[ -n "$(V)" ] && F=-DN=2 || F=-DN=8; icpx $$F main.cpp -o app\n',
    `app: export SIZE = 8\nF = -DN=$$SIZE${RULE}`,
    `.EXPORT_ALL_VARIABLES:\nSIZE = 8\nF = -DN=$$SIZE${RULE}`,
    `all:\n\tSIZE=8 $(MAKE) app\nSIZE ?= 2\nF = -DN=$(SIZE) -DM=$(MAKELEVEL)${RULE}`,
    `all:\n\tSIZE=8 $(MAKE) -e app\nSIZE = 2\nF = -DN=$(SIZE)${RULE}`,
    `MAKEFLAGS += SIZE=8\nall:\n\t$(MAKE) app\nSIZE ?= 2\nF = -DN=$(SIZE)${RULE}`,
  ])("%j", (Makefile) => makeBeside({ Makefile }));

  test.each([
    { Makefile: `sinclude conf/*.mk${RULE}`, "conf/a.mk": "F = -DN=8" },
    { Makefile: `F := $(shell cat flags) $(file <more)${RULE}`, flags: "-DN=8\n", more: "-DM=3\n" },
    { Makefile: `export F = -DN=8\nall:\n\t$(MAKE) -C sub\n`, "sub/Makefile": `F ?= -DN=2${RULE.replace("main", "../main")}` },
    { Makefile: "app:\n\t. ./env.sh && icpx -DN=$$SIZE main.cpp\n", "env.sh": "# It's for the board\nexport SIZE=8\n" },
    { Makefile: "app:\n\tsh build.sh 8\n", "build.sh": 'set -e\nif [ -z "$2" ]\nthen\n  M=3\nfi\nicpx -DN=$1 \\\n  -DM=$M main.cpp\n' },
  ])("$Makefile", makeBeside);

  test.each(Array.from({ length: 40 }, (_, seed) => seed + 1))("generated assignments, seed %i", (seed) => {
    let state = seed * 7919;
    const pick = (items) => items[(state = (state * 48271) % 2147483647) % items.length];
    // A variable refers only to those before it, so none refers to itself.
    const value = (below) => {
      const inner = () => (below > 0 ? `$(V${pick([0, 1, 2, 3].slice(0, below))})` : pick(["1", "2 3", ""]));
      const forms = [inner, inner, () => pick(["4", "5 6"]), () => `$(if ${inner()},7,8)`, () => `$(words ${inner()})`];
      return pick([
        ...forms,
        () => `$(filter-out 1 4,${inner()} ${inner()})`,
        () => `$(patsubst %,%9,${inner()})`,
        () => `$(sort ${inner()})`,
      ])();
    };
    const assignment = (index = pick([0, 1, 2, 3])) => `V${index} ${pick(["=", ":=", "+=", "+=", "?="])} ${value(index)}`;
    const conditional = () =>
      `${pick([`ifdef V${pick([0, 1, 2])}`, `ifeq (${value(4)},${value(4)})`])}\n${assignment()}\nelse\n${assignment()}\nendif`;
    const lines = Array.from({ length: 12 }, () => pick([assignment, assignment, assignment, conditional])());
    makeBeside({ Makefile: `${lines.join("\n")}\nF = $(foreach n,0 1 2 3,-DM$n=x$(subst $() ,_,$(strip $(V$n))))${RULE}` });
  });
});

const DEFINE = "target_compile_definitions(@ PRIVATE";
/** `@` is the target, which is declared where `#` stands, or else first. */
const LISTS = [
  `set(CMAKE_CXX_FLAGS "-DN=8")\n${DEFINE} N=2)`,
  `target_compile_options(@ PRIVATE -DN=8)\n${DEFINE} N=2)\nset(CMAKE_CXX_FLAGS "-DN=3")`,
  `${DEFINE} N=8 N=2)`,
  `add_definitions(-DN=8)\n#\n${DEFINE} N=2)`,
  "target_compile_options(@ PRIVATE -DN=2 -DN=8 -DN=2)",
  `include(CMakeDependentOption)\ncmake_dependent_option(@A "" ON "NOT UNIX;UNIX" OFF)\ncmake_dependent_option(@B "" ON "UNIX" OFF)\n${DEFINE} A=\${@A} B=\${@B})`,
  `set(ENV{SIZE} 8)\nif(DEFINED ENV{SIZE})\n${DEFINE} N=$ENV{SIZE})\nendif()`,
  `${DEFINE} $<$<VERSION_LESS:1.9,1.10>:N=8> M=$<LOWER_CASE:AB> "$<$<IN_LIST:a,b;a>:K>" J=$<JOIN:a,_>)`,
  `block(PROPAGATE V)\nset(V 8)\nset(W 2)\nendblock()\n${DEFINE} N=\${V}\${W})`,
  `cmake_language(CALL target_compile_definitions @ PRIVATE N=8)\ncmake_language(EVAL CODE "${DEFINE} M=3)")`,
  'set_property(TARGET @ PROPERTY COMPILE_FLAGS "-DN=")\nset_property(TARGET @ APPEND_STRING PROPERTY COMPILE_FLAGS "8")',
  `execute_process(COMMAND echo 8 OUTPUT_VARIABLE V OUTPUT_STRIP_TRAILING_WHITESPACE)\nstring(REPEAT \${V} 2 V)\n${DEFINE} N=\${V})`,
  `file(STRINGS ../sizes V REGEX "^N")\n${DEFINE} \${V})`,
  `set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS N=2)\ntarget_compile_options(@ PRIVATE -DN=8)`,
  `set(@V 2 CACHE STRING "")\nset_property(CACHE @V PROPERTY VALUE 8)\n${DEFINE} N=$CACHE{@V})`,
  `set(CMAKE_BUILD_TYPE Debug)\n${DEFINE} $<$<CONFIG:Debug>:N=8>)`,
  "set_property(DIRECTORY APPEND PROPERTY COMPILE_DEFINITIONS N=8)",
  "add_library(@i INTERFACE)\ntarget_compile_definitions(@i INTERFACE N=8)\ntarget_link_libraries(@ PRIVATE debug @i $<LINK_ONLY:@i>)",
  `set(V 8)\nget_directory_property(W DEFINITION V)\nif(COMMAND add_library)\n${DEFINE} N=\${W})\nendif()`,
  "set(CMAKE_CXX_STANDARD 20)\n#",
  "target_compile_features(@ PRIVATE cxx_std_20)",
  "set(CMAKE_CXX_STANDARD 14)\n#\ntarget_compile_features(@ PRIVATE cxx_std_11)",
];

test.runIf(has("cmake") && has("g++"))("as cmake does", () => {
  const top = `cmake_minimum_required(VERSION 3.25)\nproject(p CXX)\n${LISTS.map((_, index) => `add_subdirectory(t${index})`).join("\n")}`;
  const project = openProject({ "CMakeLists.txt": top, sizes: "M=2\nN=8\n" });
  LISTS.forEach((list, index) => {
    const text = (list.includes("#") ? list : `#\n${list}`).replace("#", "add_executable(@ main.cpp)");
    project.write(`t${index}/CMakeLists.txt`, text.replaceAll("@", `t${index}`));
    project.write(`t${index}/main.cpp`, MAIN);
  });
  const programs = project.check();
  const configured = spawnSync("cmake", ["-B", ".real", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON"], { cwd: project.root, encoding: "utf8" });
  if (/3\.25 or higher/.test(configured.stderr)) return;
  expect(configured.status, configured.stderr).toBe(0);
  const entries = JSON.parse(fs.readFileSync(project.at(".real/compile_commands.json"), "utf8"));
  expect(entries).toHaveLength(LISTS.length);
  for (const { file, command } of entries) {
    const ours = programs.find(({ entry }) => entry === file);
    const read = { macros: effective(ours.defines), standard: ours.units[0].standard, notes: ours.messages };
    const standard = Number(/-std=\w+\+\+(\d+)/.exec(command)?.[1]) || undefined;
    expect(read, LISTS[Number(path.basename(path.dirname(file)).slice(1))]).toEqual({ macros: definedBy(command), standard, notes: [] });
  }
});

describe("what is skipped", () => {
  const SOURCE = `${MAIN}int size = N;\n`;
  const list = (text) => ({ "CMakeLists.txt": `project(p CXX)\nadd_executable(a main.cpp)\n${text}` });
  const problemsOf = (files) => openProject({ "main.cpp": SOURCE, ...files }).check()[0].problems;

  test.each([
    [{ Makefile: `F = $(shell ./flags.sh)${RULE}` }, "`./flags.sh` is not run, so the compiler's flags are a guess"],
    [{ Makefile: `F = -DN=$(shell nproc)${RULE}` }, "the value of N is a guess"],
    [{ Makefile: `ifeq ($(shell hostname),big)\nF = -DN=8\nendif${RULE}` }, "line 1: `hostname` is not run"],
    [{ Makefile: `include board.mk${RULE}` }, "board.mk was not found"],
    [{ Makefile: "app:\n\tif [ -f big ]; then F=-DN=8; fi; icpx $$F main.cpp\n" }, "a test in this command is not run"],
    [{ Makefile: "app:\n\tif grep -q x y; then icpx -DN=8 main.cpp; else icpx main.cpp; fi\n" }, "a test in this command is not run"],
    [{ Makefile: "app:\n\tcat flags | xargs icpx main.cpp\n" }, "`xargs` is not run"],
    [{ Makefile: `F = @flags.rsp${RULE}` }, "flags.rsp"],
    [list("execute_process(COMMAND nproc OUTPUT_VARIABLE V)\nmath(EXPR V ${V}*2)\nadd_definitions(-DN=${V})"), "line 3: `execute_process`"],
    [list("check_cxx_compiler_flag(-x OK)\nif(NOT OK)\ntarget_compile_definitions(a PRIVATE N=2)\nendif()"), "check_cxx_compiler_flag"],
    [list("include(Boards)\nadd_board_flags(a)"), "`add_board_flags` is not known"],
    [list("include(cmake/gone.cmake)"), "gone.cmake was not found"],
    [list("target_compile_definitions(a PRIVATE N=$<LIST:LENGTH,a>)"), "$<LIST>"],
  ])("counts as a guess in %j", (files, message) => {
    expect(problemsOf(files)).toMatchObject([{ hidesDesign: true, message: expect.stringContaining(message) }]);
  });

  test.each([
    { Makefile: `DATE = $(shell date)\nF = -DSTAMP=$(DATE) -I$(shell ./where) $(shell pkg-config --libs z)\n-include local.mk${RULE}` },
    { Makefile: `ifeq ($(shell hostname),big)\nF += -O3\nendif${RULE}` },
    list("execute_process(COMMAND git describe OUTPUT_VARIABLE V)\nmessage(${V})\nadd_sycl_to_target(TARGET a)\ninstall(TARGETS a)"),
    list('check_cxx_compiler_flag(-Wall OK)\nif(OK)\nset(CMAKE_CXX_FLAGS "${CMAKE_CXX_FLAGS} -Wall")\nendif()'),
  ])("changes no macro in %j", (files) => expect(problemsOf(files)).toEqual([]));
});
