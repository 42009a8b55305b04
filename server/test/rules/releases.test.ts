// What depends on the compiler's release, on the build, and on the side that code is compiled for.
import { describe, expect, test } from "vitest";
import { openProject } from "../project/support";
import { checkPaths, checkSource } from "../support/check";

const levels = ({ diagnostics }) => diagnostics.map(({ severity, rule }) => `${severity} ${rule}`);

test.each([
  ["[[intel::max_interleaving(2)]]", undefined, ["error loop-attribute"]],
  ["[[intel::max_interleaving(2)]]", "2023.0", ["warning loop-attribute"]],
  ["[[intel::max_concurrency(2), intel::max_concurrency(2)]]", undefined, ["warning loop-attribute"]],
  ["[[intel::max_concurrency(2), intel::max_concurrency(2)]]", "2024.2", ["error loop-attribute"]],
  ["[[intel::max_concurrency(2), intel::max_concurrency(2)]]", "2025.0", []],
  ["static_assert(__INTEL_LLVM_COMPILER >= 20240200);", "2024.2", []],
  ["static_assert(__INTEL_LLVM_COMPILER >= 20240200);", "2024.1", ["error static-assertion"]],
])("%s under release %s", async (code, compilerVersion, expected) => {
  const text = `void Clear(int *data) { ${code} for (int i = 0; i < 8; i++) data[i] = 0; }`;
  expect(levels(await checkSource(text, { compilerVersion }))).toEqual(expected);
});

test.each([
  ["template <int N> void Unused() { [[intel::numbanks(3)]] int a[N]; }", ["error memory-attribute-argument"]],
  ["template <int N> void Unused() { [[intel::numbanks(N)]] int a[N]; }", []],
  ["[[intel::fpga_register]] typedef int Row[4];", ["warning memory-attribute-placement"]],
  ["void Late() { int a[4] [[intel::fpga_register]]; }", ["error memory-attribute-placement"]],
  ["void Named() { int a [[intel::fpga_register]] [4]; }", []],
  ["struct F { void operator()() const [[intel::kernel_args_restrict]] {} };", ["error kernel-attribute"]],
])("attributes are checked where they are written: %s", async (text, expected) => {
  expect(levels(await checkSource(text))).toEqual(expected);
});

describe("two kernels on one host pipe", () => {
  const SOURCE = `#include <sycl/sycl.hpp>
    using In = sycl::ext::intel::experimental::pipe<class InId, int>;
    struct Model { void operator()() const { In::read(); } };
    template <class Name> void Predict(sycl::queue &q) { In::write(q, 1); q.single_task<Name>(Model{}).wait(); }
    int main() { sycl::queue q; Predict<class A>(q); Predict<class B>(q); }`;
  const target = (name, flags) => `add_executable(${name} main.cpp)\ntarget_compile_options(${name} PRIVATE -fintelfpga ${flags})\n`;
  const check = (list) => checkPaths([openProject({ "main.cpp": SOURCE, "CMakeLists.txt": list }).root], { target: "emulator" });

  test("are a warning in a build for the emulator alone, which is still simulated", async () => {
    const report = await check(target("emu", "-DFPGA_EMULATOR"));
    expect(levels(report)).toContain("warning host-pipe-multiple-kernels");
    expect(report.designs[0].simulation.outcome).toBe("completed");
  });

  test("are an error once it also makes hardware", async () => {
    const report = await check(target("emu", "-DFPGA_EMULATOR") + target("board", "-DFPGA_HARDWARE -Xshardware"));
    expect(levels(report)).toEqual(["error host-pipe-multiple-kernels"]);
  });
});

describe("__SYCL_DEVICE_ONLY__", () => {
  const run = (declarations, hostCount, kernelCount) =>
    checkSource(`using Words = sycl::ext::intel::experimental::pipe<class WordsId, int, 8>;
      ${declarations}
      int main() {
        sycl::queue q;
        for (int i = 0; i < ${hostCount}; i++) Words::write(q, i);
        q.single_task([] { for (int i = 0; i < ${kernelCount}; i++) Words::read(); }).wait();
      }`);
  const sided = (device, host) => `\n#ifdef __SYCL_DEVICE_ONLY__\n${device}\n#else\n${host}\n#endif\n`;
  const counter = (name) => `int ${name}() {${sided("return 3;", "if (rand() < 0) throw 1; return 5;")}}`;

  test("is defined in a kernel's functions and not in the host's", async () => {
    const { diagnostics, designs } = await run(counter("Sent") + counter("Wanted"), "Sent()", "Wanted()");
    expect(designs[0].pipes[0].traffic).toMatchObject({ writes: 5, reads: 3 });
    expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  });

  test("reaches a kernel through other constants", async () => {
    const { designs } = await run(`${sided("#define ROWS 2", "#define ROWS 9")} constexpr int kWords = 2 * ROWS;`, "4", "kWords");
    expect(designs[0].simulation.outcome).toBe("completed");
  });

  test("gives no verdict where both sides use the value", async () => {
    const report = await run(sided("constexpr int kWords = 3;", "constexpr int kWords = 5;"), "kWords", "kWords + 1");
    expect(levels(report)).toContain("info analysis-incomplete");
    expect(levels(report)).not.toContain("error deadlock");
  });
});

describe("a work-group barrier", () => {
  const run = (body, other) =>
    checkSource(`using Out = sycl::ext::intel::pipe<class OutId, int, 4>;
      using Back = sycl::ext::intel::pipe<class BackId, int, 4>;
      int main() {
        sycl::queue q;
        q.submit([&](sycl::handler &h) {
          sycl::local_accessor<int> shared(8, h);
          h.parallel_for(sycl::nd_range<1>(4, 4), [=](sycl::nd_item<1> item) { int own = item.get_local_id(0); ${body} });
        });
        q.single_task([] { ${other} });
        q.wait();
      }`);

  const SPLIT = "Out::write(own); item.barrier(); Back::read();";
  test.each([
    [SPLIT, "for (int i = 0; i < 4; i++) Out::read(); for (int i = 0; i < 4; i++) Back::write(i);", "completed"],
    [SPLIT, "for (int i = 0; i < 5; i++) Out::read(); for (int i = 0; i < 4; i++) Back::write(i);", "deadlock"],
    ["Back::read(); item.barrier(); Out::write(own);", "for (int i = 0; i < 4; i++) { Back::write(i); Out::read(); }", "deadlock"],
    [
      "shared[own] = own; item.barrier(); for (int i = 0; i < shared[3 - own]; i++) Out::write(i);",
      "for (int i = 0; i < 6; i++) Out::read();",
      "completed",
    ],
  ])("holds every work-item: %s beside %s", async (body, other, outcome) => {
    expect((await run(body, other)).designs[0].simulation).toMatchObject({ outcome, guessed: false });
  });

  test("is listed where it decides a loop in a design without pipes", async () => {
    const report = await run("shared[own] = own; item.barrier(); for (int i = 0; i < shared[3 - own]; i++) shared[own + 4] += i;", "");
    expect(JSON.stringify(report.designs[0].simulation?.assumptions)).toContain("other work-items store before a barrier");
  });
});

test.each([
  ["int words = 2; data[0] = words;", []],
  ["data[0] = words.size();", ["kernel-restriction"]],
  ["data[0] = [=] { return words.size(); }();", ["kernel-restriction"]],
])("a kernel captures the host's vector only if it uses it: %s", async (body, rules) => {
  const { diagnostics } = await checkSource(
    `void Run(sycl::queue &q, const std::vector<int> &words, int *data) { q.single_task<class K>([=] { ${body} }); }`,
    { simulate: false },
  );
  expect(diagnostics.filter(({ severity }) => severity === "error").map(({ rule }) => rule)).toEqual(rules);
});

test.each([
  ["constexpr", "2024.2", "error"],
  ["constexpr", undefined, "warning"],
  ["const", undefined, "error"],
])("recursion in a kernel's %s variable, under release %s", async (specifier, compilerVersion, severity) => {
  const report = await checkSource(
    `constexpr int Depth(int n) { return n > 1 ? Depth(n / 2) + 1 : 0; }
    void Run(sycl::queue &q, int *data) { q.single_task([=] { ${specifier} int depth = Depth(8); *data = depth; }); }`,
    { simulate: false, compilerVersion },
  );
  expect(levels(report)).toEqual([`${severity} kernel-restriction`]);
});
