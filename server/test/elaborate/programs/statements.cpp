#include "cases.hpp"

struct Noisy { int id; Noisy(int id) : id(id) { SEE(id); } Noisy(const Noisy& o) : id(o.id + 10) { SEE(id); } ~Noisy() { SEE(-id); } };

CASE(jumps) {
  int n = 0, i = 0;
again:
  { Noisy guard(1); if (++i < 3) goto again; }
  for (int a = 0; a < 4; a++) for (int b = 0; b < 4; b++) { if (a * b == 4) goto out; n++; }
out:
  SEE(n);
  do { if (++n % 2) continue; n += 10; } while (n < 30);
  SEE(n);
  while (int left = 40 - n) { n += left > 0 ? 1 : -1; }
  SEE(n);
}

int Switch(int x) {
  int n = 0;
  switch (x) {
    int local;
    case 0: n += 1; [[fallthrough]];
    default: n += 10;
    case 1: { n += 100; if (x) break; }
    case 2: local = 7; n += 1000;
    case 3: n += x == 3 ? 0 : local; break;
    case 4: case 5: return -1;
    case 6: x = 7; n = 1;
    case 7: n += 2;
  }
  return n;
}

CASE(switches) { for (int x = 0; x < 9; x++) SEE(Switch(x)); }

int Ticket(int start) { static int next = start; return next++; }
template <int> int Own() { static int calls; return ++calls; }
int Table(int i) { static const std::vector<int> table{4, 5}; thread_local int calls = 0; return table[i] + calls++; }
int early = Ticket(50), unused = Ticket(0), late = early + Ticket(0);
struct Shared { static int count; static constexpr int limit = 3; };
int Shared::count = late + 1;
int base = 1;
int Change() { return base = 5; }
int changed = Change();
int derived = base * 2;
std::vector<int> registry;
struct Registrar { Registrar(int id) { registry.push_back(id); } };
Registrar first(1), second(2);
enum class Mode { fast, slow };
struct Setting { Mode a, b; constexpr Setting(Mode x, Mode y) : a(x), b(y) {} };
constexpr Setting setting(Mode::slow, Mode::fast);

CASE(static_variables) {
  SEE(Shared::count); SEE(Ticket(1)); Own<0>(); Own<0>(); SEE(Own<1>()); SEE(Own<0>()); Table(0); SEE(Table(1)); SEE(derived); SEE_ALL(registry); SEE(setting.a);
  auto counter = [] { static int n = 0; return ++n; };
  auto copy = counter; counter(); SEE(copy());
}

struct Pair { int a; long b; };
struct Derived : Pair {};
CASE(structured_bindings) {
  Pair p{1, 2}; int array[2] = {3, 4};
  auto [a, b] = p; auto& [c, d] = p; auto [e, f] = array;
  a = 10; d = 20; e = 30;
  SEE(p.a + p.b + array[0] + a + f);
  auto [g, h] = std::pair<int&, int>(array[1], 5); g = 6; SEE(array[1]);
  auto [i, j] = Derived{{7, 8}}; SEE(i + j);
  if (auto [it, fresh] = std::set<int>().insert(1); fresh) SEE(1);
  std::vector<int> v{1}; std::tuple<std::vector<int>, int> t{v, 2}; auto [k, l] = t; k[0] = 9; SEE(std::get<0>(t)[0]);
}

Noisy Make(int id) { return Noisy(id); }
Noisy Named(int id) { Noisy local(id); return local; }
int Use(const Noisy& a) { return a.id; }
int ByValue(Noisy a) { return a.id; }
Noisy Pass(Noisy a) { return a; }
struct Holder { const Noisy& held; };

CASE(temporaries) {
  SEE(Use(Make(1)) + 1);
  { const Noisy& kept = Make(2); SEE(0); }
  { const int& member = Make(Use(Noisy(3))).id; SEE(0); }
  { Noisy a = Named(4), b = a; ByValue(b); }
}
CASE(temporaries_in_branches) {
  for (int i = 0; i < 2; i++) { Noisy chosen = i ? Make(6) : Make(Use(Noisy(7))); SEE(0); }
  Use(1) && Use(2);
  for (int x : {Noisy(8).id}) SEE(x);
}
CASE(temporaries_in_aggregates) {
  { Holder holder{Noisy(5)}; SEE(0); }
  { std::initializer_list<Noisy> list{1, 2}; SEE(0); }
  { Noisy all[2] = {3, 4}; }
  { std::vector<Noisy> v{5}; SEE(0); }
}
CASE(parameters) { Noisy a(1); Noisy b = Pass(a); SEE(b.id); }

struct Self { int value, *where; Self(int v) : value(v), where(&value) {} Self(const Self& o) : value(o.value), where(&value) {} };
struct Cursor { int items[2] = {1, 2}; int* at = items; };

CASE(objects_that_point_into_themselves) {
  Self a = Self(1);
  auto b = Self{2}, c = b;
  a.value += 10; b.value += 10; c.value += 20;
  SEE(*a.where); SEE(*b.where); SEE(*c.where);
  std::vector<Self> all; for (int i = 0; i < 3; i++) all.emplace_back(i);
  all[0].value = 9; SEE(*all[0].where);
  Cursor cursor{}; cursor.items[0] = 5; SEE(*cursor.at);
}

struct Moves { static inline int copies, moves; Moves() {} Moves(const Moves&) { copies++; } Moves(Moves&&) noexcept { moves++; } Moves& operator=(const Moves&) { copies += 100; return *this; } Moves& operator=(Moves&&) { moves += 100; return *this; } };
struct Outer { Moves m; std::vector<int> v{1, 2}; };
struct Old { std::vector<int> v{1, 2}; ~Old() {} };
struct CopyOnly { std::vector<int> v{1}; CopyOnly() = default; CopyOnly(const CopyOnly&) = default; };

CASE(moves) {
  Outer a, b = a, c = std::move(a); b = c; c = std::move(b); c = Outer(); std::swap(a, c);
  SEE(Moves::copies); SEE(Moves::moves); SEE(b.v.size());
  Old old, taken = std::move(old); SEE(old.v.size());
  taken = std::move(old); SEE(old.v.size());
  CopyOnly only, other = std::move(only); SEE(only.v.size());
}

struct Pooled { static inline int made; static void* operator new(size_t n) { made += n; return ::operator new(n); } static void operator delete(void*) { made--; } int x[3]; };

CASE(allocation) {
  alignas(Noisy) unsigned char room[2 * sizeof(Noisy)];
  Noisy* p = new (room + sizeof(Noisy)) Noisy(3); SEE(room[4]); p->~Noisy();
  delete[] new Noisy[2]{1, 2};
  int* zeros = new int[3](), *some = new (std::nothrow) int[3]{4}; SEE(zeros[2] + some[0] + some[2]);
  auto* grid = new int[2][3]{{1}, {2, 3}}; SEE(grid[1][1]);
  int* raw = static_cast<int*>(::operator new(8)); raw[1] = 4; SEE(raw[1]); ::operator delete(raw);
  delete new Pooled; SEE(Pooled::made);
}

struct Defaults { int a = 1, b = a + 1; int c[2]; };
struct Delegating { int n; Delegating(int x) : n(x) {} Delegating() : Delegating(4) { n++; } };
struct Order { int a, b; Order() : b(a + 1), a(5) {} };
struct Lists { int n; Lists(int, int) : n(1) {} Lists(std::initializer_list<long>) : n(2) {} Lists() : n(3) {} };
struct Deep { Pair pairs[2]; int last; };

CASE(initialisation) {
  Defaults d{5}, e{.b = 7}; SEE(d.b + e.a + e.c[1]); SEE(Defaults().c[0]); SEE(Delegating().n); SEE(Order().b);
  SEE(Lists(1, 2).n); SEE(Lists{1, 2}.n); SEE(Lists{}.n); SEE(std::vector<int>{3, 1}.size()); SEE(std::vector<int>(3, 1).size());
  Deep deep = {1, 2, 3, 4, 5}; SEE(deep.pairs[1].b + deep.last);
  Pair flat[] = {1, 2, 3, 4}; SEE(std::size(flat));
  int grid[][2] = {1, 2, 3}; SEE(sizeof grid);
  Pair p{1, 2}; p = {int(p.b), p.a}; SEE(p.a * 10 + p.b);
}
