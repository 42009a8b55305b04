import { describe, expect, test } from "vitest";
import { endOf, startOf } from "../../src/base/offsets";
import { printRoutine } from "../../src/ir/print";
import { forEachStatement } from "../../src/ir/walk";
import { elaborateFiles, elaborateSource } from "../support/front-end";

function statementsOf(program, kind) {
  const found = [];
  for (const routine of program.routines) forEachStatement(routine.body, (statement) => statement.kind === kind && found.push(statement));
  return found;
}

const pipesOf = (program) => [...new Set(statementsOf(program, "pipe").map(({ pipe }) => pipe))];
const kernelsOf = (program) => [...new Set(statementsOf(program, "launch").map(({ kernel }) => kernel.name))].sort();
const textAt = (source, span) => source.slice(startOf(span), endOf(span));
const messagesOf = (program) => program.problems.map(({ message }) => message).join("\n");

const GRID = `
  template <class Id, class T, size_t depth> struct Grid {
    template <size_t i> struct Cell;
    template <size_t i> struct Checked { using Pipe = sycl::ext::intel::pipe<Cell<i>, T, depth>; };
    template <size_t i> using At = typename Checked<i>::Pipe;
  };`;

describe("pipes", () => {
  test("one type is one pipe, however it is spelled", async () => {
    const program = await elaborateSource(`
      using A = sycl::ext::intel::pipe<class Id, int, 2 * 2>;
      typedef cl::sycl::pipe<Id, std::int32_t, 4> B;
      int main() { A::write(1); B::read(); sycl::ext::intel::pipe<Id, int, 5>::read(); }`);
    expect(pipesOf(program).map(({ name, capacity }) => [name, capacity])).toEqual([
      ["A", 4],
      ["Id", 5],
    ]);
  });

  test("the order of its properties does not make another pipe", async () => {
    const program = await elaborateSource(`
      using namespace sycl::ext::intel::experimental;
      using sycl::ext::oneapi::experimental::properties;
      using A = pipe<class Id, int, 0, decltype(properties(ready_latency<1>, bits_per_symbol<8>))>;
      using B = pipe<Id, int, 0, decltype(properties(bits_per_symbol<8>, ready_latency<1>))>;
      using C = pipe<Id, int, 0, decltype(properties(bits_per_symbol<8>, ready_latency<2>))>;
      int main() { A::write(1); B::read(); C::read(); }`);
    expect(pipesOf(program).map(({ name }) => name)).toEqual(["A", "C"]);
  });

  test("a name type declared in a function template is new in each instance", async () => {
    const program = await elaborateSource(`
      template <int N> void Send() { using Local = sycl::pipe<class Id, int>; Local::write(N); }
      int main() { Send<1>(); Send<2>(); Send<1>(); }`);
    expect(pipesOf(program)).toHaveLength(2);
  });

  test("an element of an array of pipes is named after the array, and has the array's capacity", async () => {
    const source = `${GRID}
      using Lanes = Grid<class Id, int, 12>;
      int main() { Lanes::At<0>::write(1); Lanes::At<1>::write(1); }`;
    const pipes = pipesOf(await elaborateSource(source));
    expect(
      pipes.map(({ name, span, capacitySpans: [capacitySpan] }) => [name, textAt(source, span), textAt(source, capacitySpan)]),
    ).toEqual([
      ["Lanes::At<0>", "Lanes", "12"],
      ["Lanes::At<1>", "Lanes", "12"],
    ]);
  });

  test("a capacity that is left out has a place to go", async () => {
    const source = `using P = sycl::pipe<class Id, int>; int main() { P::read(); }`;
    const [
      {
        capacitySpans: [capacitySpan],
      },
    ] = pipesOf(await elaborateSource(source));
    expect([endOf(capacitySpan) - startOf(capacitySpan), source.slice(0, startOf(capacitySpan))]).toEqual([
      0,
      "using P = sycl::pipe<class Id, int",
    ]);
  });

  test("the types of the arguments tell the form of a call", async () => {
    const program = await elaborateSource(`
      using P = sycl::ext::intel::experimental::pipe<class Id, bool>;
      int main() { sycl::queue q; bool ok; P::write(ok); P::write(q, ok); P::write(ok, ok); P::read(q, ok); P::read(ok); P::read(elsewhere); }`);
    expect(statementsOf(program, "pipe").map(({ form, flag }) => `${form}${flag ? " flag" : ""}`)).toEqual([
      "kernel",
      "host",
      "kernel flag",
      "host flag",
      "kernel flag",
      "unknown",
    ]);
  });

  test("a class that derives from a pipe is that pipe", async () => {
    const program = await elaborateSource(
      `struct Wrapped : sycl::pipe<class Id, int> {}; int main() { Wrapped::write(1); Wrapped{}.read(); }`,
    );
    expect([statementsOf(program, "pipe").length, pipesOf(program).length]).toEqual([2, 1]);
  });

  test("pipes that differ only in a value that is not known are not taken for one", async () => {
    const program = await elaborateSource(`${GRID}
      int main() { Grid<class Id, int, 1>::At<LANES - 1>::write(1); Grid<Id, int, 1>::At<LANES - 2>::write(1); }`);
    expect(pipesOf(program).length).toBe(0);
    expect(program.problems.map(({ hidesDesign }) => hidesDesign)).toEqual([true, true]);
  });
});

describe("kernels", () => {
  test("are found behind virtual calls, function pointers, std::function and global constructors", async () => {
    const program = await elaborateSource(`
      struct Job { virtual void Start(sycl::queue &q) = 0; };
      template <class Name> void Launch(sycl::queue &q) { q.single_task<Name>([] {}); }
      template <class Name> struct Real : Job { void Start(sycl::queue &q) override { Launch<Name>(q); } };
      template <class Name> struct Auto { Auto() { sycl::queue q; Launch<Name>(q); } };
      Auto<class Early> early;
      void (*table[])(sycl::queue &) = {Launch<class Pointed>};
      int main() {
        sycl::queue q;
        Job *job = new Real<class Virtual>;
        std::function<void(sycl::queue &)> stored = [](auto &on) { Launch<class Stored>(on); };
        job->Start(q); table[0](q); stored(q);
      }`);
    expect(kernelsOf(program)).toEqual(["Early", "Pointed", "Stored", "Virtual"]);
  });

  test("without a name, are called after their functor or their function", async () => {
    const program = await elaborateSource(`
      template <int N> struct Stage { void operator()() const {} };
      int main() { sycl::queue q; q.single_task(Stage<2>{}); q.single_task([] {}); q.single_task([] {}); }`);
    expect(kernelsOf(program)).toEqual(["Stage<2>", "lambda in main", "lambda in main #2"]);
  });

  test("with long names keep only the arguments that tell them apart", async () => {
    const program = await elaborateSource(`
      template <class T, int Lane, class Table> struct Filter { void operator()() const {} };
      template <class Table> struct Only { void operator()() const {} };
      using Table = std::array<std::array<unsigned long long, 1024>, 1024>;
      int main() { sycl::queue q; q.single_task(Filter<int, 0, Table>{}); q.single_task(Filter<int, 1, Table>{}); q.single_task(Only<Table>{}); }`);
    expect(kernelsOf(program)).toEqual(["Filter<…, 0, …>", "Filter<…, 1, …>", "Only"]);
  });

  test("are found in a fragment that lacks its namespace and its queue", async () => {
    const program = await elaborateSource(`
      using P = ext::intel::pipe<class Id, int, 4>;
      void Produce() { q.submit([&](handler &h) { h.single_task<Producer>([=] { P::write(1); }); }); }`);
    expect([kernelsOf(program), pipesOf(program).map(({ name }) => name), program.problems]).toEqual([["Producer"], ["P"], []]);
  });
});

test("a task's capacities may be properties or numbers", async () => {
  const program = await elaborateSource(`
    using namespace sycl::ext::intel::experimental;
    int Twice(int x) { return 2 * x; }
    int main() { sycl::queue().single_task([] {
      task_sequence<Twice, 4, 2> older;
      task_sequence<Twice, decltype(sycl::ext::oneapi::experimental::properties{response_capacity<3>})> newer;
    }); }`);
  const tasks = statementsOf(program, "taskCreate").map(({ kernel }) => [kernel.name, kernel.invocationCapacity, kernel.responseCapacity]);
  expect(tasks).toEqual([
    ["Twice", 4, 2],
    ["Twice #2", undefined, 3],
  ]);
});

test("units share their headers and external functions, but not their static names", async () => {
  const files = {
    "/virtual/shared.hpp": `using P = sycl::pipe<class Id, int>; SYCL_EXTERNAL int Take(); struct Sender { void Send(); };`,
    "/virtual/a.cpp": `#include "shared.hpp"\nstatic constexpr int kWord = 1; static int Own() { return 10; }\nint main() { Sender().Send(); return Take() + kWord + Own(); }`,
    "/virtual/b.cpp": `#include "shared.hpp"\nstatic constexpr int kWord = 2; static int Own() { return 20; }\nint Take() { P::read(); return 0; }\nvoid Sender::Send() { P::write(kWord + Own()); }`,
  };
  const program = await elaborateFiles(["/virtual/a.cpp", "/virtual/b.cpp"], { files });
  expect(statementsOf(program, "pipe").find(({ value }) => value).value.value).toBe(22n);
  expect(printRoutine(program.main)).toContain("+ 1) + 10)");
  expect([pipesOf(program).length, program.problems]).toEqual([1, []]);
});

describe("what is not known", () => {
  test("is silent where it cannot matter", async () => {
    const program = await elaborateSource(`int main() { std::mt19937 engine(3); std::cout << std::setw(3) << engine(); Mystery(1); }`);
    expect(program.problems).toEqual([]);
  });

  test("may change a container or what a pointer points at, but not a number", async () => {
    const program = await elaborateSource(
      `int main() { std::vector<int> values; int count = 1, size = 2; Mystery(values, count, &size); }`,
    );
    expect(printRoutine(program.main).match(/forget.*/g)).toEqual(["forget(values.__sequence.items)", "forget(&size)"]);
  });

  test.each([
    ["a function that gets the queue", "Mystery(q);", "Mystery is not known"],
    ["a function that gets a pipe", "Mystery<P>();", "Mystery is not known"],
    ["a type that gets a lambda with a pipe call", "Pool pool([] { P::write(1); });", "Pool is not known"],
    ["a pipe that is not declared", "Other::write(1);", "Other::write is not known"],
    ["a function without a definition", "P::read(); Elsewhere();", "Elsewhere has no definition"],
    ["an if constexpr", "if constexpr (WIDTH > 1) P::read();", "could not be evaluated"],
    ["a jump into a block", "goto inside; { inside: P::read(); }", "leads into a block"],
  ])("is noted for %s", async (_, statement, message) => {
    const program = await elaborateSource(
      `using P = sycl::pipe<class Id, int>; void Elsewhere(); int main() { sycl::queue q; ${statement} }`,
    );
    expect(messagesOf(program)).toContain(message);
    expect(program.problems.every(({ hidesDesign }) => hidesDesign)).toBe(true);
  });
});

describe("a limit costs only the statement that reaches it", () => {
  test.each([
    [
      "endless class recursion",
      "template <int N> struct A { static constexpr int v = A<N + 1>::v; };",
      "int x = A<0>::v;",
      "templateDepth",
    ],
    ["endless base classes", "template <int N> struct A : A<N + 1> {};", "A<0> a;", "templateDepth"],
    ["endless function recursion", "template <int N> void F() { F<N + 1>(); F<N + 1>(); }", "F<0>();", "templateDepth"],
    ["endless deduced results", "template <int N> auto F() { return F<N + 1>(); }", "F<0>();", "templateDepth"],
    [
      "an endless constant",
      "constexpr int Spin() { int i = 0; while (true) i++; return i; }",
      "constexpr int x = Spin();",
      "constantEvaluationSteps",
    ],
    ["a huge array", "", "int a[1L << 40];", "arrayElements"],
    ["a huge pack", "", "std::make_index_sequence<100000000> indices;", "templateInstances"],
  ])("%s", async (_, declarations, statement, limit) => {
    const program = await elaborateSource(`${declarations} int main() { ${statement} sycl::queue q; q.single_task<class Later>([] {}); }`);
    expect(messagesOf(program)).toContain(limit);
    expect(kernelsOf(program)).toEqual(["Later"]);
  });
});
