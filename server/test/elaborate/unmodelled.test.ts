// A call that is not modelled makes unknown all that it could change, and nothing else.
import { expect, test } from "vitest";
import { checkSource } from "../support/check";
import { elaborateSource } from "../support/front-end";

function program(declarations, body) {
  return `#include <sycl/sycl.hpp>
using Out = sycl::ext::intel::pipe<class OutId, int, 4>;
using Other = sycl::ext::intel::pipe<class OtherId, int>;
${declarations}
int Count() { ${body} }
int main() {
  sycl::queue q;
  int n = Count();
  q.single_task([=] { for (int i = 0; i < n; i++) Out::write(i); });
  q.single_task([=] { for (int i = 0; i < n; i++) Out::read(); });
  q.wait();
}`;
}

async function counted(declarations, body) {
  // Beside the pipes, a function without a body might call them, which would make any run a guess.
  const files = { "declared.hpp": declarations };
  const [{ pipes, simulation }] = (await checkSource(program('#include "declared.hpp"', body), { files, advice: false })).designs;
  return simulation.guessed ? "guessed" : pipes[0].traffic.writes;
}

const VECTOR = "std::vector<int> v{1, 2};";

test.each([
  ["a capture by reference", "", `${VECTOR} int n = 2; std::strange(v.begin(), v.end(), [&](int) { n++; }); return n;`],
  ["a capture of a generic lambda", "", "int n = 2; auto f = [&](auto) { n++; }; std::strange(f); return n;"],
  ["a pointer that is captured by value", "", "int n = 2, *p = &n; std::strange([=] { ++*p; }); return n;"],
  ["a member, through a captured this", "struct S { int n = 1; void Run() { std::strange([&] { n++; }); } };", "S s; s.Run(); return s.n;"],
  ["a global that a lambda reaches", "static int g = 1; void Bump() { g++; }", "std::strange([] { Bump(); }); return g;"],
  ["a global that a function writes", "static int g = 1; void Bump() { g++; }", "std::strange(Bump); return g;"],
  ["what a functor refers to", "struct F { int& n; void operator()() const { n++; } };", "int n = 1; std::strange(F{n}); return n;"],
  ["elements behind a reverse iterator", "", `${VECTOR} std::strange(v.rbegin(), v.rend()); return v[0];`],
  ["a container behind an inserter", "", `${VECTOR} std::strange(std::back_inserter(v)); return v.size();`],
  ["a container, by a member that is not modelled", "", `${VECTOR} v.strange(); return v.size();`],
  ["a number behind std::ref", "", "int n = 1; std::strange(std::ref(n)); return n;"],
  ["a global, by a function without a body", "int g = 1; void Configure();", "Configure(); return g;"],
  ["what a constant structure points at", "struct S { int* p; }; void Fill(const S&);", "int n = 1; Fill({&n}); return n;"],
  ["elements behind a span", "void Fill(std::span<int>);", `${VECTOR} Fill(v); return v[1];`],
  ["a number, by a method of an unknown type", "", 'CLI::App app; int n = 1; app.add_option("-n", n); return n;'],
  ["a number, by a function from a missing header", '#include "absent.hpp"', "int n = 1; Adjust(n); return n;"],
  ["memory that an unknown type was made from", "", "int a[2] = {1, 2}; Eigen::Map m(a, 2); m(0) = 5; return a[0];"],
  ["elements behind a parameter of unknown type", "void Set(gsl::span<int> s) { s[0] = 5; }", `${VECTOR} Set(v); return v[0];`],
  [
    "a pointer into an object that is returned",
    "struct S { int n = 1, *p = &n; S() {} }; S Make() { S s; return s; }",
    "S s = Make(); s.n = 2; return *s.p;",
  ],
  [
    "the wait list of a command that has an accessor",
    "",
    `sycl::buffer<int> data(4);
    return sycl::queue().submit([&](sycl::handler& h) { sycl::accessor use(data, h); h.host_task([] {}); }).get_wait_list().size();`,
  ],
  ["an output of inline assembly", "", 'int n = 1; asm volatile("incl %0" : "+r"(n)); return n;'],
  ["the size of a class that the library lays out otherwise", "", "return sizeof(std::variant<int, float>);"],
  [
    "what a pointer in a container points at",
    "void Fill(std::vector<int*>&);",
    "int n = 1; std::vector<int*> all{&n}; Fill(all); return n;",
  ],
  ["what a pointer in a constant container points at", "void Fill(const std::vector<int*>&);", "int n = 1; Fill({&n}); return n;"],
  [
    "what a pointer behind a constant pointer points at",
    "struct S { int* p; }; void Fill(const S*);",
    "int n = 1; S all[1] = {{&n}}; Fill(all); return n;",
  ],
  ["what a std::function refers to", "", "int n = 1; std::function<void()> f = [&] { n++; }; sycl::strange(f); return n;"],
  ["a value in a map", "", "std::map<int, int> m{{1, 2}}; std::strange(m.begin(), m.end()); return m[1];"],
  ["what a smart pointer owns", "void Fill(const std::unique_ptr<int>&);", "auto p = std::make_unique<int>(1); Fill(p); return *p;"],
  ["a member, by a method without a body", "struct S { int n = 1; virtual void Load(); };", "S s, *p = &s; p->Load(); return s.n;"],
  ["a member, by a constructor without a body", "struct S { int n = 1; S(); };", "return S().n;"],
  ["a number, by a destructor without a body", "struct S { int* p; ~S(); };", "int n = 1; { S s{&n}; } return n;"],
  ["a member, by a method of an unknown base", "struct S : lib::Base { int n = 1; void Run() { load(); } };", "S s; s.Run(); return s.n;"],
  ["a number, through the address of a function without a body", "void Fill(int*);", "int n = 1; auto f = Fill; f(&n); return n;"],
  ["the contents of a buffer", "", "int n = 1; { sycl::buffer<int> b(&n, 1); oneapi::mkl::scale(b); } return n;"],
  ["a thread_local variable, by a second thread", "thread_local int own = 1;", "std::thread([] { own += 10; }).join(); return own;"],
  ["an object, by an operator that is not modelled", "", `${VECTOR} v += 3; return v.size();`],
])("%s becomes unknown", async (_, declarations, body) => {
  expect(await counted(declarations, body)).toBe("guessed");
});

test.each([
  ["what is printed", "", "int n = 7; std::cout << n; logger << n; return n;"],
  ["a capture by value", "", "int n = 7; std::strange([=] { return n; }); return n;"],
  ["a variable that a lambda does not name", "", "int n = 7, m = 0; std::strange([&] { m++; }); return n;"],
  ["a number that a system function takes", "", "int n = 7; setpriority(0, 0, n); return n;"],
  ["a constant container", "void Show(const std::vector<int>&);", "std::vector<int> v{7}; Show(v); return v[0];"],
  ["the size of a container whose iterators are passed", "", "std::vector<int> v(7); std::strange(v.begin(), v.end()); return v.size();"],
  ["a global that no other unit can name", "static int g = 7; void Configure();", "Configure(); return g;"],
  ["a global that is not thread_local", "int g = 1; thread_local int own;", "std::thread([] { own = g += 6; }).join(); return g;"],
  ["a loop's counter", "", "cv::Mat m; int n = 0; for (int i = 0; i < 7; i++) { m.at(i); n++; } return n;"],
])("%s stays known", async (_, declarations, body) => {
  expect(await counted(declarations, body)).toBe(7);
});

test.each([
  ["lambda", "", "[] { Other::write(1); }"],
  ["functor", "struct F { void operator()() { Other::write(1); } };", "F()"],
  ["std::function", "", "std::function<void()>([] { Other::write(1); })"],
])("a %s that may call a pipe leaves a gap", async (_, declarations, argument) => {
  const { problems } = await elaborateSource(program(declarations, `std::strange(${argument}); return 0;`));
  expect(problems).toMatchObject([{ hidesDesign: true }]);
});

test("a fault in the elaborator is reported as its own, and costs one statement", async () => {
  let isFirst = true;
  const onUnknown = () => {
    if (!isFirst) return;
    isFirst = false;
    throw new TypeError("planted");
  };
  const { problems, main } = await elaborateSource("int main() { absent(); return 3; }", { onUnknown });
  expect(problems.map(({ message }) => message)).toEqual([expect.stringMatching(/^An internal error occurred in PipeLens \(planted\)/)]);
  expect(main.body.map(({ kind }) => kind)).toEqual(["gap", "return"]);
});
