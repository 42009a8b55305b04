import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { splitCommand } from "../../src/project/build/command-line";
import { randomSource } from "../preprocess/support";
import { filesOf, MAIN, openProject, SYCL } from "./support";

const database = (...entries) => JSON.stringify(entries, undefined, 1);

test.each([
  [String.raw`c++ -DA=\"x\ y\" '-I a' "-DB=\"q\""`, ["c++", '-DA="x y"', "-I a", '-DB="q"']],
  [
    String.raw`"C:\Program Files\icx.exe" /I"..\my inc" /DA=\"x\" src\a.cpp`,
    ["C:\\Program Files\\icx.exe", "/I..\\my inc", '/DA="x"', "src\\a.cpp"],
  ],
])("%s is split into its arguments", (command, expected) => expect(splitCommand(command)).toEqual(expected));

describe("compile_commands.json", () => {
  test.each([
    { directory: "@ROOT@/build", file: "../src/a.cpp", command: 'icpx -I "../my inc" -DN=4 -DGONE -UGONE -c ../src/a.cpp' },
    { directory: "@ROOT@", file: "@ROOT@/src/a.cpp", arguments: ["icpx", "-isystem", "my inc", "-D", "N=4", "src/a.cpp"] },
    { directory: "@ROOT@", file: "src/a.cpp", command: "icpx @build/flags.rsp src/a.cpp" },
    { directory: "/elsewhere/proj/build", file: "/elsewhere/proj/src/a.cpp", arguments: ["icpx", "-I/elsewhere/proj/my inc", "-DN=4"] },
    {
      directory: "C:\\Users\\me\\proj\\build",
      file: "C:\\Users\\me\\proj\\src\\a.cpp",
      command: 'icx-cl.exe /nologo /I"c:\\users\\me\\proj\\My Inc" /DN=4 /c ..\\src\\a.cpp',
    },
    { directory: "C:/proj/build", file: "..\\src\\a.cpp", arguments: ["icx-cl", "/I", "..\\my inc", "/D", "N#4"] },
    { directory: "@ROOT@", file: "src\\a.cpp", arguments: ["icx-cl", "/Imy inc", "/DN=4"] },
  ])("%j", (entry) => {
    const project = openProject({
      "build/compile_commands.json": database(entry),
      "build/flags.rsp": '-I"my inc"\n-DN=4',
      "CMakeLists.txt": "add_executable(a src/a.cpp)\nadd_definitions(-DN=1)",
      "src/a.cpp": MAIN,
      "my inc/h.h": "",
    });
    for (const programs of [project.check(), project.open("src/a.cpp")]) {
      expect(programs).toMatchObject([{ files: ["src/a.cpp"], includes: ["my inc"], defines: ["FPGA_HARDWARE=1", "N=4"], messages: [] }]);
    }
  });

  test("one that the settings name is used, or reported if it is not there", () => {
    const project = openProject({
      "x/db.json": database({ directory: "@ROOT@", file: "a.cpp", command: "icpx -DN=4 a.cpp" }),
      "a.cpp": MAIN,
    });
    expect(project.open("a.cpp", { compileCommands: project.at("x/db.json") })[0].defines).toContain("N=4");
    expect(project.open("a.cpp", { compileCommands: project.at("gone.json") })[0].messages).toEqual([expect.stringContaining("gone.json")]);
  });

  test("entries are grouped by target, and a library joins the programs that call it", () => {
    const entry = (target, file, flags = "") => ({
      directory: "@ROOT@",
      file,
      command: `icpx ${flags} -o CMakeFiles/${target}.dir/${file}.o -c ${file}`,
    });
    const project = openProject({
      "compile_commands.json": database(
        entry("emu", "a.cpp", "-DFPGA_EMULATOR -DN=1"),
        entry("emu", "k.cpp", "-DFPGA_EMULATOR"),
        entry("hw", "a.cpp", "-DFPGA_HARDWARE -DN=2"),
        entry("hw", "k.cpp", "-DFPGA_HARDWARE"),
        entry("other", "b.cpp"),
        entry("library", "lib.cpp"),
      ),
      "a.cpp": MAIN,
      "k.cpp": SYCL,
      "b.cpp": `${SYCL}void Run();\nint main() { Run(); }`,
      "lib.cpp": "void Run() {}",
    });
    expect(project.check()).toMatchObject([
      { files: ["a.cpp", "k.cpp"], defines: ["FPGA_HARDWARE", "N=2"] },
      { files: ["b.cpp", "lib.cpp"] },
    ]);
    expect(project.open("k.cpp", { target: "emulator" })).toMatchObject([{ defines: ["FPGA_EMULATOR", "N=1"] }]);
    expect(filesOf(project.open("lib.cpp"))).toEqual([["b.cpp", "lib.cpp"]]);
  });

  test.each([
    ['[\n{"file": "a.cpp"\n"command": "c++"}]', "line 3: this is not valid JSON (comma expected)"],
    ['[\n{"file": 3}]', 'line 2: this entry needs "file"'],
    ["{}", "line 1: this must be a list"],
    ["", "line 1: this is not valid JSON"],
    ["[".repeat(100_000), "nest too deeply"],
    ['[\n{"file": "/no/where.cpp", "command": "c++"}]', "line 2: none of the files that it lists exists"],
  ])("a broken one is named with its line (%#)", (text, message) => {
    const project = openProject({ "compile_commands.json": text, "a.cpp": MAIN });
    const [program] = project.check();
    expect(program.messages).toEqual([expect.stringContaining(message)]);
    expect(project.workspace.textOf(program.problems[0].span.file)).toBe(text);
  });
});

describe("Makefile", () => {
  const MAKEFILE = `
SIZE ?= 8
ifeq ($(SIZE), 8)
  MODE := small
else
  MODE := large
endif
CXX := icpx
CXXFLAGS += -fintelfpga -Iinclude \\
  -DSIZE=$(SIZE) -D$(MODE) $(shell touch ran)
SOURCES := $(wildcard src/*.cpp)
emu: $(SOURCES)
\t$(CXX) $(CXXFLAGS) -DFPGA_EMULATOR $^ -o $@
hw: $(SOURCES:.cpp=.o) | bin
\t@$(CXX) -Xshardware $^ -o $@
%.o: %.cpp
\t$(CXX) $(CXXFLAGS) -c $< -o $@
`;
  const FILES = { Makefile: MAKEFILE, "src/host.cpp": MAIN, "src/kernel.cpp": SYCL };

  test("its compiler calls give the program and its flags, and nothing is run", () => {
    const project = openProject(FILES);
    expect(project.check()).toMatchObject([
      { files: ["src/host.cpp", "src/kernel.cpp"], includes: ["include"], defines: ["FPGA_HARDWARE=1", "SIZE=8", "small"] },
    ]);
    expect(fs.existsSync(project.at("ran"))).toBe(false);
  });

  test("rules made by eval, variables of one target, and common shell commands are followed", () => {
    const makefile = [
      "HERE := $(dir $(lastword $(MAKEFILE_LIST)))",
      "OBJECTS := $(patsubst %.cpp,%.o,$(shell find src -name '*.cpp'))",
      "ROWS = 4",
      "COLUMNS = $(shell expr $(ROWS) + 2)",
      "CPPFLAGS = $(foreach name,ROWS COLUMNS,-D$(name)=$($(name))) -I$(HERE)include",
      "define PROGRAM",
      "$(1): CPPFLAGS += -D$(2)",
      "$(1): $$(OBJECTS)",
      "\t$$(CXX) -fintelfpga $$^ -o $$@",
      "endef",
      "$(eval $(call PROGRAM,filter,WIDE))",
    ].join("\n");
    expect(openProject({ ...FILES, Makefile: makefile }).check()).toMatchObject([
      { files: ["src/host.cpp", "src/kernel.cpp"], includes: ["include"], defines: ["FPGA_HARDWARE=1", "ROWS=4", "COLUMNS=6", "WIDE"] },
    ]);
  });

  test("Makefile.fpga is read, and a recipe may change folder and use wildcards", () => {
    const files = {
      "Makefile.fpga": "app:\n\tcd src && dpcpp -fintelfpga -DSIZE=2 *.cpp -o app",
      "src/host.cpp": MAIN,
      "src/kernel.cpp": SYCL,
    };
    expect(openProject(files).check()).toMatchObject([
      { files: ["src/host.cpp", "src/kernel.cpp"], defines: ["FPGA_HARDWARE=1", "SIZE=2"] },
    ]);
  });

  test("a line may continue after a bare carriage return", () => {
    expect(openProject({ ...FILES, Makefile: MAKEFILE.replaceAll("\n", "\r") }).check()[0].defines).toContain("SIZE=8");
  });

  test("a variable that refers to itself names the limit", () => {
    expect(openProject({ Makefile: "A = $(A) x\nall: $(A)", "a.cpp": MAIN }).check()[0].messages[0]).toContain("nestingDepth");
  });

  test("mutated files never crash the reader", () => {
    const random = randomSource(5);
    const project = openProject(FILES);
    let text = MAKEFILE;
    for (let round = 0; round < 500 * Number(process.env.FUZZ_ROUNDS ?? 1); round++) {
      text = random.mutate(round % 5 === 0 ? MAKEFILE : text, [
        "$",
        "$(",
        ")",
        ":",
        "%",
        "=",
        "\n\t",
        "\nelse\n",
        "$(patsubst ",
        ",",
        "[",
        "\\",
      ]);
      project.workspace.setOverlay(project.at("Makefile"), text);
      expect(project.open("src/host.cpp")[0].files, text).toContain("src/host.cpp");
    }
  });
});
