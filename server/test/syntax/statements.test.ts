import { describe, expect, test } from "vitest";
import { statements } from "./support";

describe("declarations", () => {
  test.each([
    ["int a, *b = &a, c[2][3] = {};", "var a: int; var b: *int = (&a); var c: [2][3]int = {};"],
    ["T x(a, b), y{1}, z;", "var x: T(a, b); var y: T{1}; var z: T;"],
    ["T x(a);", "var x: T(a);"],
    ["T x();", "fn x() -> T;"],
    ["int g(int);", "fn g(int) -> int;"],
    ["static constexpr unsigned long long n = 1;", "static constexpr var n: unsigned long long = 1;"],
    [
      "unsigned const x = 0; long double y; signed char z; short int s;",
      "var x: const unsigned int = 0; var y: long double; var z: signed char; var s: short;",
    ],
    ["const volatile T *const __restrict p = q;", "var p: const *const T = q;"],
    ["auto &[a, b] = pair; const auto [c, d]{pair};", "var [a, b]: &auto = pair; var [c, d]: const auto{pair};"],
    ["T *p = q;", "var p: *T = q;"],
    ["int (*fp)(int) = f;", "var fp: *fn(int) -> int = f;"],
    ["struct S { int a; } s{1};", "class S { var a: int }; var s: S{1};"],
    [
      "using P = pipe<class Id, int, 4>; typedef int Row[4]; using namespace sycl; using std::max;",
      "alias P = pipe<class Id, int, 4>; alias Row = [4]int; usingNamespace sycl; using std::max;",
    ],
    ["enum { A, B };", "enum (unnamed) {A, B};"],
    [
      "decltype(auto) x = y; decltype(x) z; Integral auto i = 1;",
      "var x: decltype(auto) = y; var z: decltype(x); var i: Integral auto = 1;",
    ],
    ["int pipe = 0, final = 1;", "var pipe: int = 0; var final: int = 1;"],
    ['static_assert(a < b, "no"); f();', 'assert (a < b) "no"; f();'],
  ])("%s", (source, tree) => expect(statements(source)).toBe(tree));
});

describe("both readings", () => {
  test.each([
    ["a * b;", "var b: *a or (a * b);"],
    ["a & b;", "var b: &a or (a & b);"],
    ["f(x);", "var x: f or f(x);"],
    ["T (*p)[4];", "var p: *[4]T or T((*p))[4];"],
    ["a * b + c;", "((a * b) + c);"],
    ["f(x, y);", "f(x, y);"],
    ["(void)x;", "c_cast<void>(x);"],
  ])("%s", (source, tree) => expect(statements(source)).toBe(tree));
});

describe("control", () => {
  test.each([
    ["if (a) b(); else if (c) d(); else { e(); }", "if (a) b(); else if (c) d(); else { e(); }"],
    ["if (a) if (b) c(); else d();", "if (a) if (b) c(); else d();"],
    ["if constexpr (N > 1) f();", "if constexpr ((N > 1)) f();"],
    ["if (auto x = f(); x > 1) ;", "if (var x: auto = f(); (x > 1)) { }"],
    ["if (T *p = f()) g();", "if (var p: *T = f()) g();"],
    ["if (a & b) g();", "if ((a & b)) g();"],
    ["for (int i = 0, j = 1; i < n; i++, j--) continue;", "for (var i: int = 0; var j: int = 1; (i < n); ((i++) , (j--))) continue;"],
    ["for (;;) break;", "for (;;) break;"],
    ["while (auto x{f()}) {}", "for (; var x: auto{f()};) { }"],
    ["do x++; while (x < 3);", "do (x++); while ((x < 3));"],
    ["for (const auto &[k, v] : m) {}", "for (var [k, v]: &const auto in m) { }"],
    ["for (int n = 0; T x : {1, 2}) {}", "for (var n: int = 0; var x: T in {1, 2}) { }"],
    [
      "switch (x) { case A::b: case c ? 1 : 2: f(); break; default: { g(); } }",
      "switch (x) { case A::b: case (c ? 1 : 2): f(); break; default: { g(); } }",
    ],
    ["again: f(); goto again;", "again: f(); goto again;"],
    ["try { f(); } catch (const E &e) { throw; } catch (...) {}", "try { f(); } catch (e: &const E) { (throw); } catch (...) { }"],
    ['asm volatile("nop" : : : "memory");', "unknown;"],
  ])("%s", (source, tree) => expect(statements(source)).toBe(tree));
});

describe("attributes", () => {
  test.each([
    [
      '[[intel::fpga_memory("MLAB"), intel::numbanks(N * 2)]] int a[4], b[2];',
      '@intel::fpga_memory("MLAB") @intel::numbanks((N * 2)) var a: [4]int; @intel::fpga_memory("MLAB") @intel::numbanks((N * 2)) var b: [2]int;',
    ],
    ["int a [[x]], b[2] [[y]] = {};", "@x var a: int; @y var b: [2]int = {};"],
    ["[[using intel: singlepump, bankwidth(4)]] alignas(16) T m;", "@intel::singlepump @intel::bankwidth(4) @alignas(16) var m: T;"],
    ["__attribute__((aligned(8), __packed__)) __declspec(align(8)) T m;", "@gnu:aligned(8) @gnu:packed var m: T;"],
    ["[[intelfpga::register]] int a;", "@intelfpga::register var a: int;"],
    ["[[intel::ivdep(a, 4)]]\n#pragma unroll 4\n[[intel::ii(1)]] for (;;) {}", "#unroll(4) @intel::ivdep(a, 4) @intel::ii(1) for (;;) { }"],
    ["#pragma unroll\nwhile (a)\n#pragma unroll (N / 2)\nfor (;;) {}", "#unroll for (; a;) #unroll((N / 2)) for (;;) { }"],
    ['_Pragma("unroll kWidth") do {} while (a);', "#unroll(kWidth) do { } while (a);"],
    ["if (a) [[likely]] { f(); }", "if (a) @likely { f(); }"],
    ["switch (a) { case 1: [[fallthrough]]; default:; }", "switch (a) { case 1: @fallthrough { } default: { } }"],
  ])("%s", (source, tree) => expect(statements(source)).toBe(tree));
});
