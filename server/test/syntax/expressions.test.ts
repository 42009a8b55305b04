import { describe, expect, test } from "vitest";
import { expression } from "./support";

describe("operators bind as in C++", () => {
  test.each([
    ["a + b * c - d", "((a + (b * c)) - d)"],
    ["a = b += c", "(a = (b += c))"],
    ["a << 1 | b >> 2 & c", "((a << 1) | ((b >> 2) & c))"],
    ["a < b == c > d", "((a < b) == (c > d))"],
    ["a <=> b < 0", "((a <=> b) < 0)"],
    ["a ? b : c ? d : e", "(a ? b : (c ? d : e))"],
    ["a ? b : c = d", "(a ? b : (c = d))"],
    ["a, b, c", "(a , (b , c))"],
    ["-a++ * !b--", "((-(a++)) * (!(b--)))"],
    ["*p++ = &q[1]", "((*(p++)) = (&q[1]))"],
    ["++i += 2", "((++i) += 2)"],
    ["a.*b = c", "((a .* b) = c)"],
    ["p->*m + 1", "((p ->* m) + 1)"],
    ["a >>= b >> c", "(a >>= (b >> c))"],
    ["not a and b", "((!a) && b)"],
    ["a ?: b", "(a ? a : b)"],
  ])("%s", (source, tree) => expect(expression(source)).toBe(tree));
});

describe("calls and members", () => {
  test.each([
    ["f(a)(b).c->d[e]", "f(a)(b).c->d[e]"],
    ["f()", "f()"],
    ["p->~T()", "p->~T()"],
    ["a.operator()(1)", "a.operator()(1)"],
    ["operator+(a, b)", "operator+(a, b)"],
    ["::f(a)", "::f(a)"],
    ["x.pipe.final(override)", "x.pipe.final(override)"],
    ["größe + 変数", "(größe + 変数)"],
  ])("%s", (source, tree) => expect(expression(source)).toBe(tree));
});

describe("literals", () => {
  test.each([
    ["1'000'000ull + 0x1p-3f + .5e+3", "((1'000'000ull + 0x1p-3f) + .5e+3)"],
    ['"a\\n" "\\x41\\101" R"x(\\n")x"', '"a\\nAA\\\\n\\""'],
    ["'a' + '\\n' + '\\xff' + u'\\u00e9'", "(((char(97) + char(10)) + char(-1)) + char(233))"],
    ["true ? nullptr : this", "(true ? nullptr : this)"],
  ])("%s", (source, tree) => expect(expression(source)).toBe(tree));
});

describe("casts and constructions", () => {
  test.each([
    ["(int)x + (unsigned long)-y", "(c_cast<int>(x) + c_cast<unsigned long>((-y)))"],
    ["(T)x", "c_cast<T>(x)"],
    ["(T)(x)", "paren(T)(x)"],
    ["(T) - x", "(paren(T) - x)"],
    ["(T) * p", "(paren(T) * p)"],
    ["(T *)p", "c_cast<*T>(p)"],
    ["(const T &)x = 1", "(c_cast<&const T>(x) = 1)"],
    ["(A)(B)x", "c_cast<A>(c_cast<B>(x))"],
    ["(T)(int)x", "c_cast<T>(c_cast<int>(x))"],
    ["(T)++x", "c_cast<T>((++x))"],
    ["(x)++ + 1", "((paren(x)++) + 1)"],
    ["(a * b) * c", "(paren((a * b)) * c)"],
    ["(a[1]) & m", "(paren(a[1]) & m)"],
    ["(int(x)) * 2", "(paren(construct<int>(x)) * 2)"],
    ["(void (*)(int))p", "c_cast<*fn(int) -> void>(p)"],
    ["(T){1, 2}", "construct<T>{1, 2}"],
    ["static_cast<unsigned char *>(p)[1]", "static_cast<*unsigned char>(p)[1]"],
    ["reinterpret_cast<int (&)[4]>(a)", "reinterpret_cast<&[4]int>(a)"],
    ["unsigned(x) + int{} + float()", "((construct<unsigned int>(x) + construct<int>{}) + construct<float>())"],
    ["T{1, 2}.x", "construct<T>{1, 2}.x"],
    ["T{x} += y", "(construct<T>{x} += y)"],
    ["decltype(x)(8)", "construct<decltype(x)>(8)"],
    ["decltype(x)::value", "decltype(x)::value"],
    ["typename A::B(x)", "construct<A::B>(x)"],
    ["typename A::template B<1>{}", "construct<A::B<1>>{}"],
    ["ac_int<8, false>(3)", "ac_int<8, false>(3)"],
  ])("%s", (source, tree) => expect(expression(source)).toBe(tree));
});

describe("lists", () => {
  test.each([
    ["{1, {2, 3}, {},}", "{1, {2, 3}, {}}"],
    ["T{.a = 1, .b{2}, .c.d = 3}", "construct<T>{.a = 1, .b = {2}, .c = {.d = 3}}"],
    ["f({1, 2}, g(xs)..., a + ys...)", "f({1, 2}, g(xs)..., (a + ys)...)"],
    ["T{xs...}", "construct<T>{xs...}"],
  ])("%s", (source, tree) => expect(expression(source)).toBe(tree));
});

describe("folds", () => {
  test.each([
    ["(xs + ...)", "fold(xs + ...)"],
    ["(... && xs)", "fold(... && xs)"],
    ["(f(xs), ...)", "fold(f(xs) , ...)"],
    ["(0 + ... + xs)", "fold(0 + ... + xs)"],
    ["(xs >> ... >> 1)", "fold(xs >> ... >> 1)"],
    ["(sizeof...(Ts) + 1)", "paren((sizeof...(Ts) + 1))"],
    ["(f<Ts...>(xs...))", "paren(f<Ts...>(xs...))"],
  ])("%s", (source, tree) => expect(expression(source)).toBe(tree));
});

describe("queries and allocation", () => {
  test.each([
    ["sizeof(int) * 2", "(sizeof(int) * 2)"],
    ["sizeof x + 1", "(sizeof(x) + 1)"],
    ["sizeof(a) / sizeof(a[0])", "(sizeof(a) / sizeof(a[0]))"],
    ["alignof(T *)", "alignof(*T)"],
    ["typeid(x).name()", "typeid(x).name()"],
    ["noexcept(f(x))", "noexcept"],
    ["__builtin_va_arg(list, int)", "unknown"],
    ["new T", "new T"],
    ["new int *[n]{}", "new *int[n]{}"],
    ["::new (p) T(1, 2)", "new(p) T(1, 2)"],
    ["new float[n][4]", "new [4]float[n]"],
    ["delete[] p", "(delete[] p)"],
    ["a ? b : throw E(1, 2)", "(a ? b : (throw E(1, 2)))"],
  ])("%s", (source, tree) => expect(expression(source)).toBe(tree));
});

describe("lambdas", () => {
  test.each([
    ["[] {}", "[] const fn operator()() -> auto { }"],
    [
      "[=, &a, b = c + 1, *this](int x) mutable -> int { return x; }",
      "[=, &a, b = (c + 1), *this] fn operator()(x: int) -> int { return x; }",
    ],
    ["[&]<int... I>(seq<I...>) { f(I...); }(s)", "[&] template<I: int...> const fn operator()(seq<I...>) -> auto { f(I...); }(s)"],
    [
      "[]<class T> requires C<T> (T t) noexcept requires D<T> {}",
      "[] template<T: type> requires C<T> const fn operator()(t: T) -> auto requires D<T> { }",
    ],
    ["[...xs = ys](auto &&...zs) constexpr {}", "[xs = ys] const constexpr fn operator()(zs: &&auto...) -> auto { }"],
    ["[=] [[a]] (int i) [[intel::b(1)]] -> void [[c]] {}", "[=] @a @intel::b(1) @c const fn operator()(i: int) -> void { }"],
    ["[=]() __attribute__((always_inline)) {}", "[=] @gnu:always_inline const fn operator()() -> auto { }"],
    ["[=] [[intel::kernel_args_restrict]] {}", "[=] @intel::kernel_args_restrict const fn operator()() -> auto { }"],
    ["a[[] { return 0; }()]", "a[[] const fn operator()() -> auto { return 0; }()]"],
  ])("%s", (source, tree) => expect(expression(source)).toBe(tree));
});

describe("requirements", () => {
  test.each([
    [
      "requires(T t) { t.f(); typename T::type; { t + 1 } -> same_as<int>; requires N > 1; }",
      "requires(t: T) {t.f(); type T::type; (t + 1) -> same_as<int>; requires (N > 1)}",
    ],
  ])("%s", (source, tree) => expect(expression(source)).toBe(tree));
});
