#include "cases.hpp"

struct Counter { int n = 0; int Get() const { return n; } int Next() { return ++n; } };
struct Three { int a, b, c; };
struct Made { int a, b; Made(int x, int y) : a(x), b(y) {} };
struct Filler { int total = 0; Filler& operator,(int x) { total = total * 10 + x; return *this; } };

CASE(order_of_evaluation) {
  Counter c;
  SEE(c.Get() * 10 + c.Next());
  int i = 1, a[4] = {};
  Three t{i, i++, i};
  Made m{i, ++i};
  SEE(t.a * 100 + t.b * 10 + t.c); SEE(m.a * 10 + m.b);
  i = 0; a[i++] = i; a[i++] = i; SEE(a[0] * 10 + a[1]);
  std::vector<int> v{c.n, c.Next(), c.n}; SEE_ALL(v);
  std::string s = "a", all[] = {s, s += "b", s};
  SEE(all[0].size());
  i = 1; SEE(i << (i = 3));
  Filler f; f, 1, 2, 3; SEE(f.total);
  SEE((c.n > 0 && c.Next() > 100) || c.Next());  SEE(c.n);
}

template <size_t N> constexpr size_t Length(const char (&)[N]) { return N; }
constexpr size_t operator""_length(const char*, size_t n) { return n; }
constexpr int operator""_code(char c) { return c + 1; }

CASE(literals) {
  SEE(sizeof "größe"); SEE(sizeof(u8"é\n\x41\101")); SEE(sizeof L"ab€"); SEE(sizeof u"a😀"); SEE(sizeof(U"a" "😀")); SEE(sizeof R"x(a\n)")x");
  SEE("é"[1]); SEE("\u20ac"[2]); SEE(L"€"[0]); SEE(sizeof L'a'); SEE('ab'); SEE('\xff'); SEE(u'€'); SEE(Length("a\0b")); SEE("abc"_length); SEE('a'_code);
  char text[8] = "a\0é"; SEE(text[3]); SEE(text[7]);
  wchar_t wide[] = L"xy"; SEE(sizeof wide); SEE(wide[1]);
  int count = 0;
  for (char c : "abc") count++;
  SEE(count); SEE(std::size("four")); SEE(0b101 + 017 + 1'000);
  auto& bound = "hello"; SEE(sizeof bound); SEE(sizeof('a')); SEE(sizeof(true ? 'a' : 1));
}

struct Point { int x, y; int Sum() const { return x + y; } int Scale(int by) { return x *= by; } };
struct Tag { long tag = 5; };
struct TaggedPoint : Tag, Point {};

CASE(pointers_to_members) {
  Point p{2, 3}, *q = &p;
  int Point::*field = &Point::y, Point::*none = nullptr;
  int (Point::*method)(int) = &Point::Scale;
  p.*field += 4; (q->*method)(5);
  SEE(q->*field); SEE(p.x); SEE(field == &Point::y); SEE(none == nullptr); SEE(std::invoke(&Point::Sum, p));
  TaggedPoint tagged; tagged.y = 9;
  SEE(tagged.*field);
}

int Sum(int count, ...) {
  va_list list;
  va_start(list, count);
  int total = 0;
  while (count-- > 0) total += va_arg(list, int);
  total += va_arg(list, double);
  va_end(list);
  return total;
}
template <class... T> auto RightFold(T... x) { return (x - ...); }

CASE(variadic_calls) { SEE(RightFold(9, 4, 2)); SEE(Sum(2, 'a', short(4), 2.5f)); }

struct Version { int major, minor; auto operator<=>(const Version&) const = default; };
struct Backwards { int n; std::strong_ordering operator<=>(const Backwards& other) const { return other.n <=> n; } bool operator==(int m) const { return n == m; } };

CASE(comparisons) {
  SEE(Version{1, 9} < Version{2, 0}); SEE(Version{1, 2} >= Version{1, 3}); SEE(Version{1, 2} != Version{1, 2}); SEE((Version{3, 1} <=> Version{3, 0}) > 0);
  SEE(Backwards{1} < Backwards{2}); SEE(3 == Backwards{3}); SEE(4 != Backwards{3}); SEE((1.5 <=> 2.0) < 0); SEE(std::is_eq(2 <=> 2));
  std::set<Version> versions{{2, 1}, {1, 5}}; SEE(versions.begin()->minor);
}

union Word { uint32_t whole; uint8_t bytes[4]; float real; struct { uint16_t low, high; }; };
struct Flags { unsigned a : 3, : 2, b : 4; int c : 4; bool d : 1; };
enum Small : uint8_t { large = 200 };
enum Plain { one = 1, huge = 0x80000000 };

CASE(bytes) {
  Word w{0x01020304}, real{.real = 1.f}, zero{};
  w.bytes[0] = 9; SEE(w.whole); SEE(w.high); SEE(real.whole); SEE(zero.whole);
  Flags f{7, 15, 7, true}; f.a++; f.c++; SEE(f.a); SEE(f.b); SEE(f.c); SEE((f.b = 17)); SEE(f.b - 2 < 0); SEE(f.c += 20);
  int x[4] = {1, 2, 3, 4};
  uintptr_t address = reinterpret_cast<uintptr_t>(x);
  SEE(*reinterpret_cast<int*>(address + 8)); SEE(address % 4); SEE(reinterpret_cast<short&>(x[1])); SEE((char*)&x[3] - (char*)x); SEE(2[x]);
  reinterpret_cast<uint8_t&>(x[0]) = 77; SEE(x[0]); SEE((*reinterpret_cast<int (*)[2][2]>(x))[1][0]);
  SEE(sizeof(Small)); SEE(Small(300)); SEE(huge > 0); SEE(sizeof(Plain)); SEE(huge);
}

struct Meters { double value; explicit operator bool() const { return value != 0; } operator int() const { return value; } };
struct Address { int* operator&() { return &inner; } int other = 1, inner = 2; };
struct Logic { int n; int operator&&(const Logic& other) const { return n + other.n; } int operator()(int a, int b = 3) const { return n + a * b; } };
struct Qualified { int Which() & { return 1; } int Which() && { return 2; } int Which() const& { return 3; } };
int Pick(int) { return 1; } int Pick(long) { return 2; } int Pick(double) { return 3; } int Pick(const char*) { return 4; } int Pick(bool) { return 5; }
int Kind(int&) { return 1; } int Kind(const int&) { return 2; } int Kind(int&&) { return 3; }

CASE(overloads) {
  Meters half{0.5}; SEE(half ? 1 : 0); SEE(half + 1); SEE(!half);
  Address address; SEE(*&address); SEE(std::addressof(address)->other);
  SEE(Logic{0} && Logic{4}); SEE(Logic{1}(2));
  Qualified q; const Qualified constant; SEE(q.Which()); SEE(Qualified().Which()); SEE(std::move(q).Which()); SEE(constant.Which());
  int n = 0; const int k = 1;
  SEE(Pick('a')); SEE(Pick(1.f)); SEE(Pick(&n)); SEE(Pick("a")); SEE(Pick(large)); SEE(Kind(n)); SEE(Kind(k)); SEE(Kind(n + 1)); SEE(Kind(true ? n : n)); SEE(Kind(std::move(n)));
  (n ? n : address.other) = 8; SEE(address.other); SEE(n++ ?: 6); SEE(n);
}

CASE(queries) {
  int n = 3, grid[2][5];
  SEE(sizeof(n++)); SEE(n); SEE(sizeof grid / sizeof *grid); SEE(alignof(__int128)); SEE(std::is_same_v<decltype((n)), int&>);
}
