import { expect, test, vi } from "vitest";
import { UnitInspector } from "../../src/project/sources/inspector";
import { filesOf, MAIN, openProject, SYCL } from "./support";

const each = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** A host-only library of 60 sources and 20 sample programs. `Filter0` calls `Filter1`. */
function library(padding = 20_000) {
  const body = (n) => `int Filter${n}(int x) { return ${n === 0 ? "Filter1(x)" : "x"}; }\n// ${"-".repeat(padding)}\n`;
  return Object.fromEntries([
    ["vendor/include/image.hpp", each(60, (n) => `int Filter${n}(int x);\n`).join("")],
    ...each(60, (n) => [`vendor/lib/f${n}.cpp`, `#include "image.hpp"\n${body(n)}`]),
    ...each(20, (n) => [`vendor/samples/s${n}.cpp`, `#include "image.hpp"\nint main() { return Filter${n}(1); }\n`]),
  ]);
}
const CALLER = `${SYCL}#include "image.hpp"\nint main() { return Filter0(2); }\n`;
const LISTS = {
  "CMakeLists.txt": "add_subdirectory(vendor)\nadd_executable(d src/main.cpp)\ntarget_link_libraries(d image)",
  "vendor/CMakeLists.txt": `file(GLOB S lib/*.cpp)
    add_library(image \${S})
    target_include_directories(image PUBLIC include)
    foreach(n RANGE 19)
      add_executable(s\${n} samples/s\${n}.cpp)
      target_link_libraries(s\${n} image)
    endforeach()`,
};

test("a vendored library's sources are never inspected", () => {
  const reach = vi.spyOn(UnitInspector.prototype, "reach");
  expect(filesOf(openProject({ ...library(), "src/main.cpp": MAIN }).check())).toEqual([["src/main.cpp"]]);
  expect(reach.mock.calls.filter(([unit]) => unit.path.includes("vendor"))).toEqual([]);
  reach.mockRestore();
});

test.each([
  ["no build", {}],
  ["a build that links all of it", LISTS],
])("with %s, a design gets just the library's sources that it calls", (_, lists) => {
  const expected = [["src/main.cpp", "vendor/lib/f0.cpp", "vendor/lib/f1.cpp"]];
  expect(filesOf(openProject({ ...library(), ...lists, "src/main.cpp": CALLER }).check())).toEqual(expected);
});

test("the editor trims a large program too", () => {
  expect(openProject({ ...library(), ...LISTS, "src/main.cpp": CALLER }).open("src/main.cpp")[0].files).toHaveLength(3);
});

test("a main that reaches SYCL only through other sources is found", () => {
  const project = openProject({
    ...library(),
    "app/main.cpp": "void Drive();\nint main() { Drive(); }",
    "app/drive.cpp": '#include "../fpga/launch.h"\nvoid Drive() { Launch(); }',
    "fpga/launch.h": "void Launch();",
    "fpga/launch.cpp": `${SYCL}void Launch() {}`,
  });
  expect(filesOf(project.check())).toEqual([["app/main.cpp", "app/drive.cpp", "fpga/launch.cpp"]]);
});

test("SYCL in a header outside the folder counts", () => {
  const inside = Object.entries({ ...library(), "a.cpp": "#include <k.hpp>\nint main() {}" }).map(([name, text]) => [`d/${name}`, text]);
  const project = openProject({ ...Object.fromEntries(inside), "shared/k.hpp": SYCL });
  expect(filesOf(project.check(["d"], { includePaths: [project.at("shared")] }))).toEqual([["d/a.cpp"]]);
});

test("host code that is called but too large to read gets a note", () => {
  const main = `${SYCL}#include "image.hpp"\nint main() { ${each(60, (n) => `Filter${n}(1);`).join(" ")} }`;
  const [program] = openProject({ ...library(50_000), "src/main.cpp": main }).check();
  expect(program.messages).toEqual([expect.stringContaining("60 sources such as vendor")]);
  expect(program.files).toEqual(["src/main.cpp"]);
});
