// Host programs in the styles of real projects. Each is judged by the words that it moves.
import { expect, test } from "vitest";
import { checkSource } from "../support/check";

const MOVE = `
using Words = sycl::ext::intel::pipe<class WordsId, int, 4>;
inline sycl::event Send(sycl::queue& q, int n) { return q.single_task<class Source>([=] { for (int i = 0; i < n; i++) Words::write(i); }); }
inline sycl::event Take(sycl::queue& q, int n) { return q.single_task<class Sink>([=] { for (int i = 0; i < n; i++) Words::read(); }); }
inline void Move(int n) { sycl::queue q; Send(q, n); Take(q, n).wait(); }`;

async function outcomeOf(text, files = {}) {
  const {
    designs: [{ pipes, simulation }],
    diagnostics,
  } = await checkSource(text, { files: { "move.hpp": MOVE, ...files }, advice: false });
  const notes = [...diagnostics.filter(({ rule }) => rule !== "pipe-undersized"), ...simulation.assumptions];
  return { outcome: simulation.outcome, words: pipes.map(({ traffic }) => traffic.reads), notes: notes.map(({ message }) => message) };
}

const repeated = (count, make, between) => Array.from({ length: count }, (_, index) => make(index)).join(between);

test.each([
  [
    "GoogleTest",
    11,
    `#include <gtest/gtest.h>
    struct Bench : testing::Test { void SetUp() override { size = 8; } int size = 0; };
    TEST(Link, Short) { EXPECT_NO_THROW({ Move(3); }); EXPECT_EQ(1, 1) << "same"; }
    TEST_F(Bench, Long) { Move(size); EXPECT_THROW(throw 1, int); }
    int main(int argc, char** argv) { testing::InitGoogleTest(&argc, argv); return RUN_ALL_TESTS(); }`,
  ],
  [
    "Catch2, which repeats a case for each section and supplies main",
    32,
    `#include <catch2/catch_test_macros.hpp>
    TEST_CASE("link", "[fpga]") { Move(1); SECTION("short") { Move(10); REQUIRE(true); } SECTION("long") { REQUIRE_NOTHROW(Move(20)); } }`,
  ],
  [
    "Boost.Test",
    5,
    `#include <boost/test/unit_test.hpp>
    BOOST_AUTO_TEST_SUITE(links) BOOST_AUTO_TEST_CASE(one) { Move(5); BOOST_CHECK_EQUAL(1, 1); } BOOST_AUTO_TEST_SUITE_END()`,
  ],
  [
    "cxxopts",
    64,
    `#include "cxxopts.hpp"
    int main(int argc, char** argv) {
      cxxopts::Options options("bench");
      options.add_options()("n,size", "words", cxxopts::value<int>()->default_value("64"))("h,help", "this text");
      auto given = options.parse(argc, argv);
      if (!given.count("help")) Move(given["size"].as<int>());
    }`,
  ],
  [
    "Boost.Program_options",
    14,
    `#include <boost/program_options.hpp>
    namespace po = boost::program_options;
    int main(int argc, char** argv) {
      int size;
      po::options_description options("bench");
      options.add_options()("size", po::value<int>(&size)->default_value(7), "words");
      po::variables_map given;
      po::store(po::parse_command_line(argc, argv, options), given);
      Move(size + given["size"].as<int>());
    }`,
  ],
  [
    "MPI",
    6,
    "int main() { int rank, size; MPI_Comm_rank(MPI_COMM_WORLD, &rank); MPI_Comm_size(MPI_COMM_WORLD, &size); Move(6 / size + rank); }",
  ],
  [
    "migrated CUDA",
    9,
    `#include <dpct/dpct.hpp>
    int main() { Send(dpct::get_default_queue(), 9); Take(dpct::get_default_queue(), 9); dpct::get_current_device().queues_wait_and_throw(); }`,
  ],
  [
    "OpenMP sections",
    40,
    `int main() {
      sycl::queue q;
      #pragma omp parallel sections
      {
        #pragma omp section
        { Send(q, 40).wait(); }
        #pragma omp section
        Take(q, 40).wait();
      }
    }`,
  ],
  [
    "POSIX threads",
    40,
    `void* Feed(void* q) { Send(*(sycl::queue*)q, 40).wait(); return nullptr; }
    int main() { sycl::queue q; pthread_t feeder; pthread_create(&feeder, NULL, Feed, &q); Take(q, 40).wait(); pthread_join(feeder, NULL); }`,
  ],
  [
    "a global that keeps its own address",
    5,
    `struct Bench { Bench() : self(this) {} Bench* self; int size = 1; } bench;
    int main() { bench.size = 5; Move(bench.self->size); }`,
  ],
  [
    "launches as free functions",
    3,
    `namespace enqueue = sycl::ext::oneapi::experimental;
    int main() {
      sycl::queue q;
      int* n = new int(0);
      enqueue::submit(q, [&](sycl::handler& h) { enqueue::single_task(h, [=] { ++*n; }); });
      q.wait();
      enqueue::parallel_for(q, sycl::range<1>(2), [=](sycl::item<1>) { ++*n; });
      q.wait();
      Move(*n);
    }`,
  ],
  [
    "a range in braces",
    8,
    "int main() { sycl::queue q; int* n = new int(0); q.parallel_for({2, 4}, [=](sycl::item<2>) { ++*n; }).wait(); Move(*n); }",
  ],
  ["a sum of many terms", 1000, `int main() { int one = 1, n; n = ${repeated(1000, () => "one * one", " + ")}; Move(n); }`],
  [
    "a long else-if chain",
    777,
    `int main() { int key = 777, n; ${repeated(1000, (arm) => `if (key <= ${arm}) n = ${arm};`, " else ")} else n = 1; Move(n); }`,
  ],
])("a host with %s", async (_, words, text) => {
  expect(await outcomeOf(`#include "move.hpp"\n${text}`)).toEqual({ outcome: "completed", words: [words], notes: [] });
});

test("a sub-buffer's destructor does not wait", async () => {
  const result = await outcomeOf(`
    using Words = sycl::pipe<class WordsId, int, 4>;
    void Start(sycl::queue& q, sycl::buffer<int>& whole) {
      sycl::buffer<int> half(whole, 0, 40);
      q.submit([&](sycl::handler& h) {
        sycl::accessor in(half, h, sycl::read_only);
        h.single_task([=] { for (int i = 0; i < 40; i++) Words::write(in[i]); });
      });
    }
    int main() {
      sycl::queue q;
      std::vector<int> values(80);
      sycl::buffer whole(values);
      Start(q, whole);
      q.single_task([] { for (int i = 0; i < 40; i++) Words::read(); }).wait();
    }`);
  expect(result).toEqual({ outcome: "completed", words: [40], notes: [] });
});

test("the helpers of the vendor's samples need no definition", async () => {
  const { words } = await outcomeOf(`
    using Lanes = fpga_tools::PipeArray<class LanesId, int, 4, fpga_tools::Log2(4)>;
    int main() {
      sycl::queue q;
      q.single_task([] { for (int i = 0; i < 3; i++) Lanes::write(i); });
      q.single_task([] { for (int i = 0; i < 3; i++) fpga_tools::UnrolledLoop<2>([](auto lane) { Lanes::PipeAt<lane>::read(); }); }).wait();
    }`);
  expect(words).toEqual([3, 3]);
});

test("a pipe's methods can be overloaded in a derived class, and passed as functions", async () => {
  const result = await outcomeOf(`
    struct Pairs : sycl::pipe<class PairsId, int, 4> { using pipe::write; static void write(int a, int b) { write(a); write(b); } };
    template <int (*Next)()> void Drain() { for (int i = 0; i < 3; i++) Next(); }
    int main() {
      sycl::queue q;
      q.single_task([] { Pairs::write(1, 2); Pairs::write(3); });
      q.single_task([] { Drain<&Pairs::read>(); }).wait();
    }`);
  expect(result).toEqual({ outcome: "completed", words: [3], notes: [] });
});

test("two units may each have a template of one name", async () => {
  const size = (words) => `#include "move.hpp"\nnamespace { template <int Scale> constexpr int kSize = Scale * ${words}; }\n`;
  const { words } = await outcomeOf(`${size(1)} void Other(); int main() { Move(kSize<2>); Other(); }`, {
    "other.cpp": `${size(10)} void Other() { Move(kSize<2>); }`,
  });
  expect(words).toEqual([22]);
});

test("an extern variable has the value of its definition in another unit", async () => {
  const header = '#include "move.hpp"\nextern int size; extern const int scales[];\n';
  const result = await outcomeOf(`${header} static int base = 1; int main() { size += base; Move(size * scales[1]); }`, {
    "sizes.cpp": `${header} static const int base = 4; int size = base; const int scales[] = {2, 3};`,
  });
  expect(result).toEqual({ outcome: "completed", words: [15], notes: [] });
});

test("a class and an enum that another unit defines see that unit's names", async () => {
  const header = '#include "move.hpp"\nenum class Mode : int; struct State; State* Open(); int Size(State*, Mode);\n';
  const result = await outcomeOf(`${header} typedef long Word; int main() { Move(Size(Open(), Mode(3))); }`, {
    "state.cpp": `${header} typedef short Word; enum class Mode : int { kWide = 3 }; struct State { Word word; };
      State* Open() { return new State; }
      int Size(State*, Mode mode) { return mode == Mode::kWide ? sizeof(State) : 0; }`,
  });
  expect(result).toEqual({ outcome: "completed", words: [2], notes: [] });
});

test("pipe calls that only the device compiles give a note, and no verdict", async () => {
  const { diagnostics } = await checkSource(`
    using Words = sycl::pipe<class WordsId, int, 4>;
    #ifdef __SYCL_DEVICE_ONLY__
    #define CONSTANT __attribute__((opencl_constant))
    #endif
    void Put() {
    #if defined(__SYCL_DEVICE_ONLY__)
      Words::write(1);
    #endif
    }
    int main() {
      Put();
      sycl::queue q;
      q.single_task([] { Put(); });
      q.single_task([] { Words::read(); }).wait();
    }`);
  expect(diagnostics).toMatchObject([{ rule: "analysis-incomplete", line: 7 }]);
});
