#include <initializer_list>
#include <type_traits>
#include <utility>

namespace outer { inline namespace v2 { constexpr int kVersion = 2; } namespace inner::deep { constexpr int kDepth = kVersion + 1; } }
namespace shortcut = outer::inner::deep;
namespace { constexpr int kHidden = 4; }
using outer::kVersion;
CHECK(kVersion == 2 && shortcut::kDepth == 3 && ::kHidden == 4);

namespace geometry {
struct Vec {
  int x, y;
  constexpr Vec operator+(const Vec &other) const { return {x + other.x, y + other.y}; }
  constexpr Vec &operator*=(int k) { x *= k; y *= k; return *this; }
  constexpr Vec operator-() const { return {-x, -y}; }
  constexpr int operator[](int i) const { return i ? y : x; }
  constexpr explicit operator bool() const { return x || y; }
  friend constexpr bool operator==(Vec a, Vec b) { return a.x == b.x && a.y == b.y; }
};
constexpr int Norm(Vec v) { return v.x * v.x + v.y * v.y; }
}
constexpr geometry::Vec Scaled() { geometry::Vec v{1, 2}; v *= 3; return v + -geometry::Vec{1, 1}; }
CHECK(Scaled() == geometry::Vec{2, 5} && Scaled() != geometry::Vec{} && Norm(Scaled()) == 29 && Scaled()[1] == 5 && !geometry::Vec{});

struct Version { int major, minor; constexpr bool operator==(const Version &) const = default; };
CHECK(Version{1, 2} == Version{1, 2} && Version{1, 2} != Version{1, 3});

constexpr int Rank(int) { return 1; }
constexpr int Rank(long) { return 2; }
constexpr int Rank(double) { return 3; }
constexpr int Rank(const char *) { return 4; }
constexpr int Rank(bool) { return 5; }
constexpr int Category(int &) { return 1; }
constexpr int Category(const int &) { return 2; }
constexpr int Category(int &&) { return 3; }
constexpr int Categories() { int a = 0; const int b = 0; return 100 * Category(a) + 10 * Category(b) + Category(std::move(a)); }
CHECK(Rank('c') == 1 && Rank(1L) == 2 && Rank(1.0f) == 3 && Rank("s") == 4 && Rank(true) == 5 && Categories() == 123);

constexpr int Later(int a, int b = 5);
constexpr int Later(int a, int b) { return a * b; }
CHECK(Later(2) == 10);

struct Base {
  int a;
  constexpr Base(int value) : a(value) {}
  constexpr Base() : Base(-1) {}
  constexpr int Get() const { return a; }
  constexpr int Get() { return a + 100; }
  constexpr int Hidden(int) const { return 1; }
  static constexpr int kStatic = 3;
};
struct Mixin { int m = 7; };
struct Derived : Mixin, Base {
  using Base::Base;
  using Base::Hidden;
  int b = kStatic;
  constexpr int Hidden(char) const { return 2; }
  constexpr int Total() const { return [this] { return a + b + this->m; }(); }
};
constexpr int Constness() { Derived d(1); const Base &base = d; return d.Get() + base.Get(); }
CHECK(Derived(5).Total() == 15 && Derived().a == -1 && Constness() == 102 && Derived().Hidden(1) == 1 && Derived().Hidden('c') == 2);

struct Animal {
  constexpr virtual int Legs() const = 0;
  constexpr virtual int Eyes() const { return 2; }
  constexpr int Total() const { return Legs() + Eyes(); }
};
struct Spider : Mixin, Animal { constexpr int Legs() const override { return m + 1; } };
struct Jumper : Spider { constexpr int Eyes() const override { return 6 + Animal::Eyes(); } };
CHECK(Spider().Total() == 10 && Jumper().Total() == 16);

struct Log { int digits = 0; };
struct Traced {
  Log *log;
  int id;
  constexpr Traced(Log &to, int n) : log(&to), id(n) {}
  constexpr Traced(const Traced &other) : log(other.log), id(other.id + 1) {}
  constexpr ~Traced() { log->digits = log->digits * 10 + id; }
};
struct Holder { Traced first, second; };
constexpr void Take(Traced) {}
constexpr int Destructors(int which) {
  Log log;
  if (which == 0) { Traced a(log, 1); Traced b(log, 2); }
  if (which == 1) for (int i = 1; ; i++) { Traced a(log, i); if (i == 1) continue; if (i == 2) break; }
  if (which == 2) { Traced a(log, 1); Take(a); Traced(log, 7); }
  if (which == 3) { Holder holder{{log, 1}, {log, 3}}; Holder copy = holder; }
  if (which == 4) { const Traced &kept = Traced(log, 1); Traced later(log, 2); (void)kept; }
  return log.digits;
}
CHECK(Destructors(0) == 21 && Destructors(1) == 12 && Destructors(2) == 271 && Destructors(3) == 4231 && Destructors(4) == 21);

struct Metres { int value; constexpr Metres(int v) : value(v) {} constexpr operator long() const { return value * 100; } };
struct Strict { constexpr explicit Strict(int) {} };
constexpr int Walk(Metres m) { return m.value; }
CHECK(Walk(3) == 3 && Metres(2) + 1 == 201 && !std::is_convertible_v<int, Strict> && std::is_constructible_v<Strict, int>);

struct Listed {
  int how;
  constexpr Listed(int, int) : how(1) {}
  constexpr Listed(std::initializer_list<int> items) : how(10 + items.size()) {}
};
CHECK(Listed(1, 2).how == 1 && Listed{1, 2}.how == 12);

struct Arrow { geometry::Vec v; constexpr const geometry::Vec *operator->() const { return &v; } };
struct Countdown {
  int from;
  struct Iterator {
    int n;
    constexpr int operator*() const { return n; }
    constexpr Iterator &operator++() { n--; return *this; }
    constexpr bool operator!=(Iterator other) const { return n != other.n; }
  };
  constexpr Iterator begin() const { return {from}; }
  constexpr Iterator end() const { return {0}; }
};
constexpr int Iterate() { int sum = 0; for (int n : Countdown{4}) sum += n; return sum; }
CHECK(Arrow{{1, 2}}->y == 2 && Iterate() == 10);

struct Settings { int size; bool verbose = true; };
struct Configured { int size; constexpr Configured(Settings settings) : size(settings.size + settings.verbose) {} };
constexpr int Configure() { Configured configured({.size = 4}); return configured.size; }
CHECK(Configure() == 5);

typedef struct { int n; } Unnamed;
typedef struct Node { int n; struct Node *next; } Node;
constexpr int Chain() { Node last{2, nullptr}, first{1, &last}; struct Local { int n; } local{3}; return first.next->n + local.n + Unnamed{4}.n; }
CHECK(Chain() == 9);

CHECK(std::is_trivially_copyable_v<geometry::Vec> && !std::is_trivially_copyable_v<Traced> && std::is_base_of_v<Base, Derived>);
CHECK(std::is_empty_v<Strict> && std::is_polymorphic_v<Jumper> && !std::is_standard_layout_v<Derived>);
