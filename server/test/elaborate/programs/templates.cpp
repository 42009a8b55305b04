#include "cases.hpp"

namespace outer { int n = 1; namespace inner { int n = 2; int Both() { return n * 10 + outer::n; } } inline namespace v1 { int Version() { return 1; } } }
int Late(long) { return 1; }
int CallsEarly() { return Late(0); }
int Late(int) { return 2; }
int shadowed = 5;
namespace space { int Before() { return shadowed; } int shadowed = 6; struct Key {}; int Find(Key) { return 7; } }
template <class T> struct Base { int Which() { return 1; } };
int Which() { return 2; }
template <class T> struct Derived : Base<T> { int Ask() { return Which() * 10 + this->Which(); } };

CASE(names) {
  SEE(outer::inner::Both()); SEE(outer::Version()); SEE(Find(space::Key{}));
  int x = 1;
  { int y = x; int x = y + 1; SEE(x); }
  auto early = [&] { return shadowed; };
  int shadowed = 9;
  SEE(early()); SEE(shadowed + ::shadowed);
}
CASE(overloads_declared_later_are_not_seen) { SEE(CallsEarly()); }
CASE(variables_declared_later_are_not_seen) { SEE(space::Before()); }
CASE(dependent_bases_are_not_searched) { SEE(Derived<int>().Ask()); }

template <class T> int Rank(T) { return 0; }
template <class T> int Rank(T*) { return 1; }
template <> int Rank<char>(char) { return 2; }
template <class T, class = void> struct HasSize : std::false_type {};
template <class T> struct HasSize<T, std::void_t<decltype(std::declval<T>().size())>> : std::true_type {};
template <class T> int Forwarded(T&&) { return std::is_lvalue_reference_v<T>; }
struct NoCopy { NoCopy() = default; NoCopy(const NoCopy&) = delete; NoCopy(NoCopy&&) = default; };
struct Abstract { virtual void Run() = 0; };

CASE(traits) {
  int n;
  SEE(Rank(1)); SEE(Rank(&n)); SEE(Rank('a')); SEE(HasSize<std::vector<int>>::value); SEE(HasSize<int>::value); SEE(Forwarded(n)); SEE(Forwarded(1));
  SEE(std::is_copy_constructible_v<NoCopy>); SEE(std::is_copy_constructible_v<std::unique_ptr<int>>); SEE(std::is_move_constructible_v<NoCopy>); SEE(std::is_copy_assignable_v<NoCopy>);
  SEE(std::is_same_v<char, signed char>); SEE(std::is_same_v<long, long long>); SEE(std::is_signed_v<char>);
  SEE(std::is_abstract_v<Abstract>); SEE(std::is_convertible_v<int, std::vector<int>>); SEE(std::is_same_v<decltype(1u + 1l), long>);
}

template <class Self> struct Counted { static inline int made = 0; Counted() { made++; } int Twice() { return 2 * static_cast<Self*>(this)->Once(); } };
struct Apple : Counted<Apple> { int Once() { return 4; } };
struct Pear : Counted<Pear> {};
template <int N> struct Fibonacci { static constexpr int value = Fibonacci<N - 1>::value + Fibonacci<N - 2>::value; };
template <> struct Fibonacci<1> { enum { value = 1 }; };
template <> struct Fibonacci<0> { enum { value = 0 }; };
template <template <class...> class Container> int Fill() { Container<int> c{3, 3, 4}; return c.size(); }
int next = 0;
int Default(int x = next++) { return x; }
struct Upper { virtual int Get(int x = 1) { return x; } };
struct Lower : Upper { int Get(int x = 2) override { return x * 10; } };

CASE(instances) {
  Apple a, b; Pear c;
  SEE(Apple::made * 10 + Pear::made); SEE(a.Twice()); SEE(Fibonacci<10>::value); SEE(Fill<std::vector>() * 10 + Fill<std::set>());
  Default(); SEE(Default());
  Lower lower; SEE(static_cast<Upper&>(lower).Get()); SEE(lower.Get());
}

struct Widget {
  int n = 1;
  mutable int reads = 0;
  auto ByPointer() { return [=, this] { return n; }; }
  auto ByCopy() { return [*this] { return n; }; }
  int Read() const { return ++reads; }
  struct Inner { int Peek(const Widget& w) { return w.n; } };
  friend int Friend(const Widget& w) { return w.n + 1; }
};

CASE(lambdas) {
  Widget w; auto live = w.ByPointer(); auto frozen = w.ByCopy(); w.n = 5;
  SEE(live() * 10 + frozen()); w.Read(); SEE(w.Read()); SEE(Friend(w));
  int n = 1, array[2] = {1, 2}; int& alias = n;
  auto copies = [=]() mutable { alias++; array[0]++; return alias + array[0] + n; };
  n = 50; SEE(copies()); SEE(copies()); SEE(n + array[0]);
  auto fibonacci = [](auto self, int k) -> int { return k < 2 ? k : self(self, k - 1) + self(self, k - 2); };
  SEE(fibonacci(fibonacci, 10));
  std::vector<std::function<int()>> all;
  for (int i = 0; i < 3; i++) all.push_back([i, &n] { return i + n; });
  n = 7; for (auto& f : all) SEE(f());
  int (*plain)(int) = [](int x) { return x + 1; }; SEE(plain(1));
  auto generic = [=](auto x) { return x + n; }; n = 100; SEE(generic(1)); SEE(generic(1.5) * 2);
}

CASE(assertions) {
  int n = 0;
  assert(++n == 1);
#define NDEBUG
#include <cassert>
  assert(++n == 2);
  SEE(n);
}

CASE(integers) {
  uint8_t a = 200, b = 100; int8_t c = -1; unsigned u = 1; short s = -3; bool flag = 2; char ch = 200;
  SEE(a + b); SEE(uint8_t(a + b)); SEE(~a); SEE(c < u); SEE(-1 < 1ul); SEE(s >> 1); SEE(s / 2); SEE(s % 2); SEE(flag + flag); SEE(ch); SEE(u - 2);
  a += b; a >>= 1; flag += 1; s *= 1.5; u -= 1.5f > 0; SEE(a); SEE(flag); SEE(s); SEE(u);
  SEE(true ? c : u); SEE(1 / 2 * 2.0); SEE(int(-2.7)); SEE(0x80000000 > 0); SEE(-2147483648 < 0); SEE(1ll << 40);
}
