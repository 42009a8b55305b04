import { describe, expect, test } from "vitest";
import { declarations } from "./support";

describe("functions", () => {
  test.each([
    ["int f(int, T *p = nullptr, const void * = 0, U u = {});", "fn f(int, p: *T = nullptr, *const void = 0, u: U = {}) -> int"],
    ["void f(void) {}", "fn f() -> void { }"],
    ["int printf(const char *, ...);", "fn printf(*const char, ...) -> int"],
    ["auto f(...) -> decltype(g());", "fn f(...) -> decltype(g())"],
    [
      "static inline constexpr auto f(int (&a)[4], void (*g)(int)) noexcept(true) -> int * { return a; }",
      "static constexpr inline fn f(a: &[4]int, g: *fn(int) -> void) -> *int { return a; }",
    ],
    ["void f(Integral auto x, auto &&...ys);", "fn f(x: Integral auto, ys: &&auto...) -> void"],
    ["[[nodiscard]] int f([[maybe_unused]] int a, int b [[x]]) [[y]];", "@nodiscard @y fn f(@maybe_unused a: int, @x b: int) -> int"],
    ["void f() try { g(); } catch (...) {}", "fn f() -> void { try { g(); } catch (...) { } }"],
    ['extern "C" { void f(); } extern "C" int g();', "fn f() -> void; fn g() -> int"],
    ["int (*pick(int))(char);", "fn pick(int) -> *fn(char) -> int"],
    [
      'bool operator<(A a, A b); A operator>>(A a, int n); void *operator new[](size_t n); int operator""_k(unsigned long long);',
      'fn operator<(a: A, b: A) -> bool; fn operator>>(a: A, n: int) -> A; fn operator new[](n: size_t) -> *void; fn operator""_k(unsigned long long) -> int',
    ],
  ])("%s", (source, tree) => expect(declarations(source)).toBe(tree));
});

describe("variables", () => {
  test.each([
    ["T x(a, b);", "fn x(a, b) -> T or var x: T(a, b)"],
    ["T x(1), y(-b);", "var x: T(1); var y: T((-b))"],
    ["extern const int table[];", "extern var table: []const int"],
    ["int A::count = 0; int A::*member;", "var A::count: int = 0; var member: A::*int"],
    ["typedef void (*Handler)(int), *Raw;", "alias Handler = *fn(int) -> void; alias Raw = *void"],
    ["typedef long long (Words)[2];", "alias Words = [2]long long"],
  ])("%s", (source, tree) => expect(declarations(source)).toBe(tree));
});

describe("classes", () => {
  test.each([
    ["class A; struct B final : public A, virtual private C<1> {};", "class A; class B : A : virtual C<1> { }"],
    [
      "struct { int a; } s; typedef struct { int b; } T;",
      "class (unnamed) { var a: int }; var s: (unnamed); class (unnamed) { var b: int }; alias T = (unnamed)",
    ],
    [
      "struct S { union { int a; float b; }; unsigned c : 3, : 2, d : 1 = 0; mutable int e{1}; static constexpr int f = 2; };",
      "class S { anonymous union (unnamed) { var a: int; var b: float }; var c: unsigned int : 3; var : unsigned int : 2; var d: unsigned int : 1 = 0; mutable var e: int{1}; static constexpr var f: int = 2 }",
    ],
    ["class S { int a; public: int b; };", "mixed class S { var a: int; var b: int }"],
    ["class S { static int a; public: int b; private: void f(); };", "class S { static var a: int; var b: int; fn f() -> void }"],
    [
      "struct S { S() = default; explicit S(int a) : m{a}, B<T>(a) {} virtual ~S() = 0; S &operator=(const S &) = delete; };",
      "class S { default fn S(); explicit fn S(a: int) : m{a} : B<T>(a) { }; virtual pure fn ~S(); delete fn operator=(&const S) -> &S }",
    ],
    [
      "struct S { operator bool() const; explicit(N > 1) operator const T *() &&; int operator()(int) const override final {} };",
      "class S { const fn operator() -> bool; explicit fn operator() -> *const T; const fn operator()(int) -> int { } }",
    ],
    [
      "struct S { friend class T; friend T; friend bool operator==(S, S) = default; using B::B; void (*callback)(); };",
      "class S { friend default fn operator==(S, S) -> bool; using B::B; var callback: *fn() -> void }",
    ],
    [
      "S::S(int a) try : m(a) {} catch (...) {} S::~S() {} S::operator int() const {}",
      "fn S::S(a: int) : m(a) { try { } catch (...) { } }; fn S::~S() { }; const fn S::operator() -> int { }",
    ],
    ["struct [[intel::x]] alignas(8) S {} __attribute__((packed));", "@intel::x @alignas(8) @gnu:packed class S { }"],
    ["struct stat info; struct S *next(struct S *s);", "var info: class stat; fn next(s: *class S) -> *class S"],
    ["enum class E : unsigned char { A = 1 << 2, B, }; enum F : int;", "enum class E : unsigned char {A = (1 << 2), B}; enum F : int {}"],
  ])("%s", (source, tree) => expect(declarations(source)).toBe(tree));
});

describe("templates", () => {
  test.each([
    [
      "template <class T, typename U = A<T>, int N = (1 > 2), class... Ts, auto... Vs> struct S;",
      "template<T: type, U: type = A<T>, N: int = paren((1 > 2)), Ts: type..., Vs: auto...> class S",
    ],
    [
      "template <template <class, int> class C, typename T::type V, Concept<int> X, enable_if_t<(N < 2), int> * = nullptr> void f();",
      "template<C: template, V: T::type, X: Concept<int>, *enable_if_t<paren((N < 2)), int> = nullptr> fn f() -> void",
    ],
    [
      "template <class T> struct S<T *, 1> : Ts... {}; template <> void f<1>(int) {}",
      "template<T: type> class S<*T, 1> : Ts... { }; template<> fn f<1>(int) -> void { }",
    ],
    [
      "template <class T> template <int N> typename S<T>::type S<T>::get() const {}",
      "template<T: type> template<N: int> const fn S<T>::get() -> S<T>::type { }",
    ],
    ["template <class T> S<T>::S() : Ts(xs)... {}", "template<T: type> fn S<T>::S() : Ts(xs)... { }"],
    [
      "template <class T> requires (N > 1) && C<T> constexpr T v = T(1);",
      "template<T: type> requires (paren((N > 1)) && C<T>) constexpr var v: T = T(1)",
    ],
    ["template <class T> void f(T) requires (kOn) { g(); }", "template<T: type> fn f(T) -> void requires paren(kOn) { g(); }"],
    [
      "template <class T> concept C = sizeof(T) > 1 && requires { T::value; };",
      "template<T: type> concept C = ((sizeof(T) > 1) && requires() {T::value})",
    ],
    ["template <class... Ts> using First = typename Pick<0, Ts...>::type;", "template<Ts: type...> alias First = Pick<0, Ts...>::type"],
    [
      "template <class T> enable_if_t<A<T>::value && B, T> f(Ts &&...);",
      "template<T: type> fn f(&&Ts...) -> enable_if_t<(A<T>::value && B), T>",
    ],
    ["template <class T> S(T, int) -> S<T>;", "guide template<T: type> fn S(T, int) -> S<T>"],
    [
      "template void f<1>(int); template class S<2>; extern template class S<3>;",
      "instantiate fn f<1>(int) -> void; instantiate class S<2>",
    ],
  ])("%s", (source, tree) => expect(declarations(source)).toBe(tree));
});

describe("namespaces", () => {
  test.each([
    [
      "namespace a::inline b { int x; } namespace { int y; } inline namespace v1 {}",
      "namespace a { inline namespace b { var x: int } }; namespace { var y: int }; inline namespace v1 { }",
    ],
    [
      "namespace fs = std::filesystem; using namespace ::a::b; using a::x, a::y; using enum E;",
      "namespaceAlias fs std::filesystem; usingNamespace ::a::b; using a::x; using a::y; usingNamespace E",
    ],
  ])("%s", (source, tree) => expect(declarations(source)).toBe(tree));
});
