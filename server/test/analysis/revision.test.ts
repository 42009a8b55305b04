import { readFileSync } from "node:fs";
import path from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { Cancelled } from "../../src/base/cancellation";
import { HardwareBuilder } from "../../src/design/hardware";
import { randomSource } from "../preprocess/support";
import { CASES } from "../support/cases";
import { MAIN_FILE, VIRTUAL_ROOT, virtualProgram } from "../support/check";
import { frontEndPair, randomDeclarationEdit, randomEdit, startEditing } from "./editing";

const EDITS_PER_CASE = Number(process.env.PIPELENS_FUZZ_ROUNDS ?? 12);
const frontEnds = await frontEndPair();

const HEADER_FILE = path.join(VIRTUAL_ROOT, "parts.hpp");
const HEADER = `#include <sycl/sycl.hpp>
#include <sycl/ext/intel/fpga_extensions.hpp>
#include <sycl/ext/intel/ac_types/ac_int.hpp>
using Samples = sycl::ext::intel::pipe<class SamplesId, int, 4>;
struct Window { [[intel::numbanks(3)]] int taps[8]; };
inline int depth() { return 8; }
constexpr int banks() { int count = 2; return count; }
inline auto scale() { int factor = 3; return factor; }
constexpr int kLimits[] = {${Array.from({ length: 200 }, (_, index) => index).join(", ")}};
struct Guard { ~Guard() {} };
template <typename Body> void twice(Body body) { int unused = 0; body(1); }
struct Sink {
  void operator()() const {
    struct Local { int next() { int word = Samples::read(); return word; } } local;
    [[intel::numbanks(banks())]] int kept[kLimits[64]];
    for (int i = 0; i < depth() * scale(); i++) kept[i] = kept[63 - i] + local.next();
  }
};
`;
const MAIN = `#include "parts.hpp"
void produce(sycl::queue& q, int* data) {
  q.single_task<class Source>([=] {
    Guard guard;
    int count = 24;
    twice([&](auto step) { for (int i = 0; i < count; i += step) Samples::write(data[i]); });
  });
}
int main() {
  sycl::queue q;
  produce(q, sycl::malloc_shared<int>(24, q));
  q.single_task(Sink{});
  q.wait();
}
`;

/** Each declaration rests on others, in as many ways as can be thought of. */
const LAYERS = readFileSync(new URL("layers.cpp", import.meta.url), "utf8");

function open(main = MAIN, header = HEADER, files = {}) {
  const { workspace, program } = virtualProgram(main, { files: { "parts.hpp": header, ...files } });
  const editing = startEditing(frontEnds, workspace, program, { simulate: true, quick: true });
  const replace = (old, text) => {
    const file = [MAIN_FILE, HEADER_FILE].find((each) => workspace.textOf(each).includes(old));
    workspace.setOverlay(file, workspace.textOf(file).replace(old, text));
  };
  return { ...editing, replace, first: editing.revised() };
}

afterEach(() => vi.restoreAllMocks());

describe("an edit gives the fresh report", () => {
  const LAUNCH = "  q.single_task(Sink{});\n";
  const launching = (code) => `  q.single_task([] { ${code} });\n  q.wait();`;

  test.each([
    ["a comment that moves everything", "using Samples", "// The samples.\nusing Samples"],
    ["a statement before a launch", "  sycl::queue q;", "  sycl::queue q;\n  int typed = 1;"],
    ["a comment inside a kernel", "twice([&]", "twice(/* each word */ [&]"],
    ["a kernel in the edited function", "count = 24", "count = 25"],
    ["a kernel in a header", "kept[63 - i]", "kept[63 - i] + kept[i / 2] + kept[i / 3]"],
    ["a member of a local class", "return word;", "return word + Samples::read();"],
    ["an earlier launch of the same kernel", "  produce(", `${LAUNCH}  produce(`],
    ["a first use of a class with attributes", "  q.wait();", launching("Window window;")],
    ["a new alias of a pipe", "  q.wait();", launching("using Input = Samples; Input::read();")],
    ["a comment that sets an II", "  for (int i = 0; i < depth()", "  // pipelens: assume II = 5\n  for (int i = 0; i < depth()"],
    ["a new function", "int main", "void spare(sycl::queue& q) { q.single_task([] {}); }\nint main"],
    ["a half-typed declaration", "int main", "void spare(int\nint main"],
    ["a pipe's capacity", "int, 4>", "int, 5>"],
    ["a long table", "63, 64, 65", "63, 32, 65"],
    ["a function that is inlined", "return 8;", "return 9;"],
    ["a function that a constant calls", "count = 2;", "count = 3;"],
    ["a function whose result is deduced", "int factor = 3", "float factor = 3.5"],
    ["a new name that hides one in use", "struct Sink {", "int depth(int = 0) { return 2; }\nstruct Sink {"],
    ["a new member of a kernel's class", "struct Sink {", "struct Sink { [[intel::numbanks(5)]] int taps[4];"],
    ["a half-typed statement", "  q.wait();", "  q.single_task([] { Samples::\n  q.wait();"],
  ])("by revision, for %s", (_what, old, text) => {
    const design = open();
    design.replace(old, text);
    const report = design.revised();
    expect(design.wasRevised()).toBe(true);
    expect(report).toEqual(design.fresh());
    expect(report).not.toEqual(design.first);
    design.replace(text, old);
    expect(design.revised()).toEqual(design.first);
  });

  test.each([
    ["the removal of the only use of an attribute", LAUNCH, ""],
    ["a using-directive", "struct Sink {", "using namespace sycl;\nstruct Sink {"],
    ["a destructor that did nothing", "~Guard() {}", "~Guard() { Samples::write(0); }"],
    ["a template that stops calling a kept lambda", "body(1);", ""],
  ])("by a fresh start, for %s", (_what, old, text) => {
    const design = open();
    design.replace(old, text);
    const report = design.revised();
    expect(design.wasRevised()).toBe(false);
    expect(report).toEqual(design.fresh());
    expect(report).not.toEqual(design.first);
  });

  test("when a type comes to be spelled another way", () => {
    const write = (type) => `q.single_task([] { sycl::ext::intel::pipe<class Wide, ${type}>::write(1); });`;
    const design = open(MAIN.replace("q.wait();", write("ac_int<9>")));
    design.replace("ac_int<9>", "ac_int<9, true>");
    expect(design.revised().designs[0].pipes.at(-1).dataType).toBe("ac_int<9, true>");
  });

  test("when a name that was missing is declared", () => {
    const design = open(MAIN.replace("count = 24", "count = kCount"));
    design.replace("void produce", "constexpr int kCount = 24;\nvoid produce");
    expect(design.revised().designs[0].simulation).toMatchObject({ outcome: "completed", assumptions: [] });
  });

  test("when a function that a macro writes names a changed type in its head", () => {
    const written = "using Count = char;\n#define SCALED(Type) Type scaled(Type n) { int more = n; return more; }\nSCALED(Count)\n";
    const design = open(MAIN.replace("void produce", `${written}void produce`).replace("count = 24", "count = scaled(280)"));
    design.replace("Count = char", "Count = int");
    expect([design.revised(), design.wasRevised()]).toEqual([design.fresh(), true]);
  });

  test("when an assertion in a kept class comes to fail, and to hold again", () => {
    const asserting = "constexpr int kMost = 8;\ntemplate <int N> struct Row { static_assert(N <= kMost); };\nstatic_assert(kMost > 4);\n";
    const design = open(MAIN.replace("void produce", `${asserting}void produce`).replace("Guard guard;", "Row<6> row;"));
    design.replace("kMost = 8", "kMost = 3");
    expect(design.revised().diagnostics.filter(({ rule }) => rule === "static-assertion")).toHaveLength(2);
    design.replace("kMost = 3", "kMost = 8");
    expect([design.revised(), design.wasRevised()]).toEqual([design.first, true]);
  });

  test("when an unnamed class takes the place of another", () => {
    const design = open(
      MAIN.replace("void produce", "struct { int a = 24; } first;\nvoid produce").replace("count = 24", "count = first.a"),
    );
    design.replace("struct { int a", "struct { int b = 1; } second;\nstruct { int a");
    expect(design.revised()).toEqual(design.fresh());
  });

  test("when two units read a header with different macros", () => {
    const header = `${HEADER}static void extra(sycl::queue& q) { q.single_task([] { int n = 1; Samples::write(n); }); }`;
    const other = '#define MORE Samples::write(n);\n#include "parts.hpp"\nvoid other(sycl::queue& q) { extra(q); }';
    const design = open(`#define MORE\n${MAIN}`, header, { "other.cpp": other });
    design.replace("int n = 1;", "int n = 1; MORE");
    expect(design.revised()).toEqual(design.fresh());
  });

  test.each([...CASES, { name: "a design in layers", text: LAYERS }])("at random, in $name", ({ text }) => {
    const { below } = randomSource(text.length);
    const { workspace, program } = virtualProgram(text);
    const editing = startEditing(frontEnds, workspace, program);
    editing.revised();
    // Also those spans must follow that no report shows.
    workspace.setOverlay(MAIN_FILE, `// Everything moves.\n${text}`);
    expect([editing.revised(), editing.spans()]).toEqual([editing.fresh(), editing.spans()]);
    for (let edit = 0; edit < EDITS_PER_CASE * (text === LAYERS ? 10 : 1); edit++) {
      const once = (edit % 2 === 0 ? randomEdit : randomDeclarationEdit)(below(3) === 0 ? workspace.textOf(MAIN_FILE) : text, below);
      // Some reach the server together with a change elsewhere.
      const edited = edit % 3 === 2 ? randomEdit(once, below) : once;
      workspace.setOverlay(MAIN_FILE, edited);
      expect([editing.revised(), editing.spans()], edited).toEqual([editing.fresh(), editing.spans()]);
    }
  });
});

test("only the kernels whose code has changed are built again", () => {
  const design = open();
  const build = vi.spyOn(HardwareBuilder.prototype, "build");
  const builtAfter = (old, text) => {
    build.mockClear();
    design.replace(old, text);
    design.revised();
    return build.mock.calls.map(([{ name }]) => name);
  };
  expect(builtAfter("  q.wait();", "  q.wait();\n  return 0;")).toEqual([]);
  expect(builtAfter("count = 24", "count = 25")).toEqual(["Source"]);
  expect(builtAfter("63 - i", "62 - i")).toEqual(["Sink"]);
  expect(builtAfter("return 8;", "return 9;")).toEqual(["Sink"]);
  expect(builtAfter("struct Guard {", "struct Guard { int held;")).toEqual(["Source"]);
});

describe("a capacity edit", () => {
  const design = (inner) => `#include <sycl/sycl.hpp>
using sycl::ext::intel::pipe;
class DataId;
template <class P> constexpr int kRoom = -1;
template <class I, class T, int N> constexpr int kRoom<pipe<I, T, N>> = N;
template <class P> void drain(sycl::queue& q) { q.single_task([] { for (int i = 0; i < 9; i++) P::read(); }); }
template <class P> void others(sycl::queue& q) {
  q.single_task<class Other>([] { [[intel::numbanks(3)]] int table[16]; });
  ${inner}
  drain<P>(q);
}
int main() {
  sycl::queue q;
  using Data = pipe<DataId, int, 4>;
  q.single_task<class Source>([] { for (int i = 0; i < 9; i++) Data::write(i); });
  others<Data>(q);
  q.wait();
}`;
  const banked = (count) => `q.single_task<class Sized>([] { [[intel::numbanks(${count})]] int table[64]; });`;

  test.each([
    ["spares the code that only passes the pipe on", "static_assert(sizeof(typename P::value_type) == 4);", false],
    ["reaches code that names the capacity", banked("P::min_capacity"), true],
    ["reaches a class that asserts something of it", "struct Fits { static_assert(kRoom<P> < 5); } fits;", true],
    ["reaches code that deduces it", banked("kRoom<P>"), true],
    ["reaches code that compares the pipe with its old type", banked("std::is_same_v<P, pipe<DataId, int, 4>> ? 2 : 3"), true],
  ])("%s", (_what, inner, isReached) => {
    const editing = open(design(inner));
    const build = vi.spyOn(HardwareBuilder.prototype, "build");
    editing.replace("Data = pipe<DataId, int, 4>", "Data = pipe<DataId, int, 7>");
    const report = editing.revised();
    expect(build.mock.calls.some(([{ name }]) => name === "Other")).toBe(isReached);
    expect([editing.wasRevised(), report]).toEqual([true, editing.fresh()]);
    editing.replace("Data = pipe<DataId, int, 7>", "Data = pipe<DataId, int, 4>");
    expect(editing.revised()).toEqual(editing.first);
  });
});

test("a revision that is cancelled at any point costs the next one nothing", () => {
  let cancellations = 0;
  for (let allowed = 0; cancellations === allowed; allowed++) {
    const design = open();
    design.replace("count = 24", "count = 25");
    let calls = 0;
    try {
      design.revised(() => {
        if (calls++ >= allowed) throw new Cancelled();
      });
    } catch (error) {
      if (!(error instanceof Cancelled)) throw error;
      cancellations++;
    }
    expect(design.revised()).toEqual(design.fresh());
    expect(design.wasRevised()).toBe(true);
  }
  expect(cancellations).toBeGreaterThan(10);
});
