import { describe, expect, test } from "vitest";
import { expression, statements } from "./support";

describe("templates", () => {
  test.each([
    ["f<N / 2>(x)", "f<(N / 2)>(x)"],
    ["x.get<0>()", "x.get<0>()"],
    ["A<B>::c", "A<B>::c"],
    ["A<B<C<1>>>::d", "A<B<C<1>>>::d"],
    ["A::template B<k>::read(ok)", "A::B<k>::read(ok)"],
    ["obj.template get<k>()", "obj.get<k>()"],
    ["p->template get<k, j>(x)", "p->get<k, j>(x)"],
    ["is_same_v<A, B> && c", "(is_same_v<A, B> && c)"],
    ["size_v<T> - 1", "(size_v<T> - 1)"],
    ["f<a && b>(x)", "f<(a && b)>(x)"],
    ["f<(a > b)>(x)", "f<paren((a > b))>(x)"],
    ["f<>(x)", "f<>(x)"],
    ["i < size<T>()", "(i < size<T>())"],
    ["h.single_task<class K>(f)", "h.single_task<class K>(f)"],
    ["f<int, const T &, void(int), T[2]>()", "f<int, &const T, fn(int) -> void, T[2]>()"],
    ["conditional_t<N < 8, A, B>{}", "construct<conditional_t<(N < 8), A, B>>{}"],
    ["g<a ? 1 : 2>()", "g<(a ? 1 : 2)>()"],
    ["f<T{}, sizeof(T), -1>()", "f<construct<T>{}, sizeof(T), (-1)>()"],
  ])("%s", (source, tree) => expect(expression(source)).toBe(tree));
});

describe("comparisons", () => {
  test.each([
    ["a < b && c > (d)", "((a < b) && (c > paren(d)))"],
    ["i < n || j > -1", "((i < n) || (j > (-1)))"],
    ["i<n && j>m", "((i < n) && (j > m))"],
    ["f(a < b, c > d)", "f((a < b), (c > d))"],
    ["f(a<b, c>d)", "f((a < b), (c > d))"],
    ["f(a < b, c > (d))", "f((a < b), (c > paren(d)))"],
    ["i < n >> 1", "(i < (n >> 1))"],
    ["i<n>>1", "(i < (n >> 1))"],
    ["a < b ? c : d > e", "((a < b) ? c : (d > e))"],
    ["a < 0 || a > 9", "((a < 0) || (a > 9))"],
    ["{a < b, c > d}", "{(a < b), (c > d)}"],
    ["x.a < y.b && x.c > *p", "((x.a < y.b) && (x.c > (*p)))"],
  ])("%s", (source, tree) => expect(expression(source)).toBe(tree));
});

describe("names known from their other uses", () => {
  test.each([
    ["int i = 0, j; if (i<n || j>-1) f();", "var i: int = 0; var j: int; if (((i < n) || (j > (-1)))) f();"],
    ["constexpr int N = 4; conditional_t<N<8, A, B> x;", "constexpr var N: int = 4; var x: conditional_t<(N < 8), A, B>;"],
    ["constexpr int N = 4; vector<conditional_t<N<8, A, B>> x;", "constexpr var N: int = 4; var x: vector<conditional_t<(N < 8), A, B>>;"],
    ["int buffer = 0; buffer<T, 1> b(p);", "var buffer: int = 0; var b: buffer<T, 1>(p);"],
    ["bool a = x < y, b = z > w;", "var a: bool = (x < y); var b: bool = (z > w);"],
    ["for (int i = 0; i < n; i++) x = y > (z);", "for (var i: int = 0; (i < n); (i++)) (x = (y > paren(z)));"],
  ])("%s", (source, tree) => expect(statements(source)).toBe(tree));
});
