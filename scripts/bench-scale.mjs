// Shows how time and memory grow with ten times the input, and what input past a limit costs.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { cost, inScratchFolder, measureCheck, printHeader, printRow } from "./lib/measure.mjs";
import { script } from "./lib/run.mjs";

const repeat = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("\n");
const program = (declarations, statements = "") =>
  `#include <sycl/sycl.hpp>\n${declarations}\nint main() {\n  sycl::queue q;\n${statements}\n  q.wait();\n}\n`;

function writtenChain(count, header = "") {
  const stage = (index) => {
    const word = index > 0 ? `P${index - 1}::read()` : "i";
    return `  q.single_task<class K${index}>([] { for (int i = 0; i < 1000; i++) ${index < count - 1 ? `P${index}::write(${word})` : word}; });`;
  };
  return program(header + repeat(count - 1, (index) => `using P${index} = sycl::pipe<class Id${index}, int, 4>;`), repeat(count, stage));
}

function instantiatedChain(count) {
  return program(
    `template <int I> class Id;
template <int I> using Link = sycl::pipe<Id<I>, int, 4>;
template <int I> struct Stage {
  void operator()() const {
    for (int word = 0, i = 0; i < 1000; i++) {
      if constexpr (I > 0) word = Link<I - 1>::read();
      if constexpr (I < ${count - 1}) Link<I>::write(word);
    }
  }
};
template <int... I> void Launch(sycl::queue &q, std::integer_sequence<int, I...>) { (q.single_task(Stage<I>{}), ...); }`,
    `  Launch(q, std::make_integer_sequence<int, ${count}>{});`,
  );
}

function manyPipes(count) {
  const kernel = (name, call) =>
    `  q.single_task<class ${name}>([] { for (int i = 0; i < 1000; i++) {\n${repeat(count, (index) => `P${index}::${call};`)}\n} });`;
  return program(
    repeat(count, (index) => `using P${index} = sycl::pipe<class Id${index}, int, 4>;`),
    kernel("Source", "write(i)") + kernel("Sink", "read()"),
  );
}

const unrelated = (lines) =>
  repeat(
    lines / 10,
    (index) =>
      `struct Record${index} {\n  int key;\n  float weight;\n};\ninline int Mix${index}(const Record${index} &record) {\n  int sum = 0;\n` +
      `  for (int i = 0; i < record.key; i++)\n    sum += i * ${index};\n  return sum;\n}`,
  );

/** Each gives the files of a folder, by their names, for a size. */
const GROWING = [
  ["Kernels, written out", 100, (size) => ({ "main.cpp": writtenChain(size) })],
  ["Kernels, instantiated", 100, (size) => ({ "main.cpp": instantiatedChain(size) })],
  ["Pipes between two kernels", 100, (size) => ({ "main.cpp": manyPipes(size) })],
  [
    "Lines of a header without pipes",
    10_000,
    (size) => ({ "main.cpp": writtenChain(2, '#include "other.hpp"\n'), "other.hpp": unrelated(size) }),
  ],
  [
    "Designs in a folder",
    10,
    (size) => Object.fromEntries(Array.from({ length: size }, (_, index) => [`design${index}/main.cpp`, writtenChain(3 + (index % 5))])),
  ],
];

const HOSTILE = [
  [
    "A macro that doubles forty times",
    () => program(`#define M0 1\n${repeat(40, (index) => `#define M${index + 1} M${index} + M${index}`)}`, "int x = M40;"),
  ],
  ["A file that includes itself twice", () => `#include "main.cpp"\n#include "main.cpp"\n${program("")}`],
  ["Endless template recursion", () => program("template <int N> auto F() { return F<N + 1>(); }", "F<0>();")],
  [
    "Templates that double at each level",
    () =>
      program("template <int D, long N> void F() { if constexpr (D > 0) { F<D - 1, 2 * N>(); F<D - 1, 2 * N + 1>(); } }", "F<40, 0>();"),
  ],
  ["An endless constant", () => program("constexpr int Spin() { for (int i = 0;; i++); }", "constexpr int x = Spin();")],
  ["100,000 nested braces", () => program("", "{".repeat(100_000) + "}".repeat(100_000))],
  [
    "A 200 MB header",
    (folder) => (writeFileSync(path.join(folder, "big.hpp"), Buffer.alloc(200 * 2 ** 20, "int a;\n")), program('#include "big.hpp"')),
  ],
  ["An array of 2^40 elements", () => program("", "q.single_task<class K>([] { int a[1L << 40]; });")],
  ["An #include of a FIFO", (folder) => (execFileSync("mkfifo", [path.join(folder, "fifo.hpp")]), program('#include "fifo.hpp"'))],
  ["6,000 kernels", () => instantiatedChain(6000)],
];

function check(makeFiles, runs) {
  let result;
  inScratchFolder((folder) => {
    for (const [name, text] of Object.entries(makeFiles(folder))) {
      mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      writeFileSync(path.join(folder, name), text);
    }
    result = measureCheck([folder], runs);
  });
  return result;
}

await script(() => {
  printHeader("What grows", "Size", "Cost", "At ten times the size", "Growth in time");
  for (const [name, size, files] of GROWING) {
    const [usual, large] = [size, 10 * size].map((count) => check(() => files(count), 2));
    const fault = large.report.diagnostics[0] ?? large.report.designs.find(({ simulation }) => simulation?.outcome !== "completed");
    if (fault) throw new Error(`${name}: ${fault.message ?? "a run did not complete"}`);
    printRow(name, size, cost(usual), cost(large), `${(large.seconds / usual.seconds).toFixed(1)}×`);
  }
  printHeader("Input", "Cost", "Answer");
  for (const [name, text] of HOSTILE) {
    const result = check((folder) => ({ "main.cpp": text(folder) }), 1);
    const messages = result.report.diagnostics.map(({ message }) => message);
    printRow(name, cost(result), messages.join(" ").match(/limit (\w+)/)?.[1] ?? messages[0] ?? "no note");
  }
});
