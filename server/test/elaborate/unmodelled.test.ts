// A call that is not modelled makes unknown all that it could change, and nothing else.
import { expect, test } from "vitest";
import { elaborateSource } from "../support/front-end";
import { interpretSource } from "../support/interpreter";

function program(declarations, body) {
  return `#include <sycl/sycl.hpp>
using Out = sycl::ext::intel::pipe<class OutId, long>;
using Other = sycl::ext::intel::pipe<class OtherId, int>;
${declarations}
long Count() { ${body} }
int main() { Out::write(Count()); }`;
}

async function counted(declarations, body) {
  const { words, ending } = await interpretSource(program(declarations, body));
  return ending.kind === "unknown" ? undefined : ending.kind === "returned" ? words.Out[0] : ending;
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
  ["an output of inline assembly", "", 'int n = 1; asm volatile("incl %0" : "+r"(n)); return n;'],
  ["the size of a class that the library lays out otherwise", "", "return sizeof(std::variant<int, float>);"],
  ["an object, by an operator that is not modelled", "", `${VECTOR} v += 3; return v.size();`],
])("%s becomes unknown", async (_, declarations, body) => {
  expect(await counted(declarations, body)).toBeUndefined();
});

test.each([
  ["what is printed", "", "int n = 7; std::cout << n; logger << n; return n;"],
  ["a capture by value", "", "int n = 7; std::strange([=] { return n; }); return n;"],
  ["a variable that a lambda does not name", "", "int n = 7, m = 0; std::strange([&] { m++; }); return n;"],
  ["a number that a system function takes", "", "int n = 7; setpriority(0, 0, n); return n;"],
  ["a constant container", "void Show(const std::vector<int>&);", "std::vector<int> v{7}; Show(v); return v[0];"],
  ["the size of a container whose iterators are passed", "", "std::vector<int> v(7); std::strange(v.begin(), v.end()); return v.size();"],
  ["a global that no other unit can name", "static int g = 7; void Configure();", "Configure(); return g;"],
  ["a loop's counter", "", "cv::Mat m; int n = 0; for (int i = 0; i < 7; i++) { m.at(i); n++; } return n;"],
])("%s stays known", async (_, declarations, body) => {
  expect(await counted(declarations, body)).toBe(7n);
});

test.each([
  ["lambda", "", "[] { Other::write(1); }"],
  ["functor", "struct F { void operator()() { Other::write(1); } };", "F()"],
  ["std::function", "", "std::function<void()>([] { Other::write(1); })"],
])("a %s that may call a pipe leaves a gap", async (_, declarations, argument) => {
  const { problems } = await elaborateSource(program(declarations, `std::strange(${argument}); return 0;`));
  expect(problems).toMatchObject([{ hidesDesign: true }]);
});
