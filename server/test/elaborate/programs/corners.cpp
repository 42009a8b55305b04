#include "cases.hpp"

struct Noisy { int id; Noisy(int id = 0) : id(id) { SEE(id); } Noisy(const Noisy& o) : id(o.id + 10) { SEE(id); } ~Noisy() { SEE(-id); } };
struct Problem { Noisy noisy; };
struct Holder { Noisy a{1}, b{2}; };
union Either { Either() {} ~Either() {} Noisy noisy; int n; };

CASE(exception_objects_die_with_their_handler) {
  try { throw Problem{4}; } catch (const Problem&) { SEE(1); }
  SEE(2);
}
CASE(variables_of_conditions) {
  struct Truthy : Noisy { using Noisy::Noisy; explicit operator bool() const { return id < 3; } };
  int i = 1;
  while (Truthy t{i}) i++;
  if (Truthy t{5}) SEE(1); else SEE(0);
  for (Noisy n(7); i < 5; i++) if (i == 3) continue;
}
CASE(variables_in_a_switch) {
  switch (Noisy n(1); n.id) { case 1: SEE(1); default: Noisy last(2); SEE(2); }
  SEE(3);
}
CASE(unions_with_constructors) { Either e; new (&e.noisy) Noisy(3); e.noisy.~Noisy(); }
CASE(temporaries_of_a_range) { for (auto& n : std::array<Noisy, 2>{1, 2}) SEE(n.id); SEE(0); }
CASE(discarded_temporaries) { Noisy{1}; (void)Noisy(2); Noisy(3), Noisy(4).id; Holder().a; true ? Noisy(5) : Noisy(6); SEE(0); }

void Default(const Noisy& n = Noisy(9)) { SEE(n.id); }
CASE(default_arguments) { Default(); SEE(0); }

struct Base { int n = 1; int Get(int) { return 1; } static int Kind() { return 1; } protected: int Guarded() { return 5; } };
struct Hiding : Base { int n = 2; int Get(double) { return 2; } using Base::Guarded; };
struct Using : Base { using Base::Get; int Get(double) { return 2; } };
struct Overriding : Base { using Base::Get; int Get(int) { return 3; } };
struct Top { int Who() { return 1; } };
struct Side : virtual Top {};
struct Dominant : virtual Top { int Who() { return 2; } };
struct Joined : Side, Dominant {};
struct Inheriting : Noisy { using Noisy::Noisy; int extra = 4; Inheriting(int a, int b) : Noisy(a + b) {} };

CASE(member_lookup) {
  Hiding h; SEE(h.Get(1)); SEE(h.n * 10 + h.Base::n); SEE(h.Guarded()); SEE(Using().Get(1)); SEE(Overriding().Get(1)); SEE(Joined().Who());
  SEE(Inheriting(3).extra);
}

struct Wide { Wide(long) {} };
struct Converting { operator int() const { return 1; } operator double() const { return 2.5; } };
struct FromAll { int n; template <class T> FromAll(T&&) : n(1) {} FromAll(const FromAll&) : n(2) {} };
struct Explicit { int n; explicit Explicit(int) : n(1) {} Explicit(double) : n(2) {} };
struct Assigning { int n = 0; Assigning& operator=(int x) { n = x + 1; return *this; } template <class T> void operator=(std::initializer_list<T> l) { n = l.size(); } };
int Take(Wide) { return 1; } int Take(...) { return 2; }
int Text(const std::string&) { return 1; } int Text(bool) { return 2; }
int Null(int) { return 1; } int Null(void*) { return 2; }
int Array(int (&)[2]) { return 2; } int Array(int (&)[3]) { return 3; }
int Braced(std::vector<int>) { return 1; } int Braced(int) { return 2; }

CASE(choosing_constructors_and_conversions) {
  double d = Converting(); int i = Converting(); SEE(d * 2 + i);
  FromAll a(0), b(a); const FromAll c(0), e(c); SEE(b.n * 10 + e.n);
  Explicit direct(1), copied = 1; SEE(direct.n * 10 + copied.n);
  Assigning s; s = 3; SEE(s.n); s = {1, 2}; SEE(s.n);
  int three[3]; SEE(Take(1)); SEE(Take("a")); SEE(Text("a")); SEE(Null(0)); SEE(Null(nullptr)); SEE(Array(three)); SEE(Braced({1})); SEE(Braced({1, 2}));
}

template <class T> struct Box { T value; };
template <class T> int Pointee(const T*) { return sizeof(T); }
template <class... T> int Count(T&&... all) { int n = 0; ((n = n * 10 + all), ...); int order[] = {0, (n = n * 10 + all)...}; return n; }
template <auto N> struct Auto { static constexpr int size = sizeof(N); };
template <class T> requires std::integral<T> int Narrow(T) { return 1; }
template <class T> requires std::integral<T> && std::signed_integral<T> int Narrow(T) { return 2; }
template <class T> constexpr T half = T(1) / 2;
decltype(auto) Same(int& x) { return (x); }
auto Copy(int& x) { return x; }

CASE(deduction) {
  int x = 1; Same(x)++; auto y = Copy(x); y++; decltype(auto) alias = Same(x); alias++; const auto& view = x; auto value = view; value++; SEE(x);
  auto list = {1, 2, 3}; auto one{4}; std::vector v{1, 2, 3}; std::vector nested{v, v}; std::array array{1.5, 2.5}; std::pair pair{1, "a"};
  SEE(list.size() + one); SEE(v.size()); SEE(nested.size()); SEE(sizeof array); SEE(Box{'a'}.value); SEE(Count(1, 2)); SEE(Auto<2L>::size); SEE(Narrow(1) * 10 + Narrow(1u)); SEE(half<float> * 4 + half<int>);
  const long& converted = x; x = 9; SEE(converted);
}

CASE(aliasing_arguments) {
  std::vector<int> v{1, 2, 1, 3};
  v.resize(6, v[1]); v.insert(v.begin(), v.back()); std::fill(v.begin() + 5, v.end(), v[1]); SEE_ALL(v);
  std::vector<std::string> words{"first"}; for (int i = 0; i < 3; i++) words.push_back(words[0]); SEE(words[3].size());
  std::optional<std::string> o = "abc"; o = *o + "d"; std::string* held = &*o; o = std::string("xy"); SEE(held->size());
  std::variant<std::string, int> either = std::string("abc"); either = std::get<0>(either); SEE(std::get<0>(either).size());
  int a[5] = {1, 2, 3, 4, 5}; std::copy(a + 1, a + 5, a); SEE(a[0] + a[4]);
  std::map<int, int> m; m[0] = m.size(); SEE(m[0]);
}

CASE(elements_are_destroyed_in_order) {
  { std::list<Noisy> l; l.emplace_back(1); l.emplace_front(2); }
  { std::deque<Noisy> d; d.emplace_back(3); d.emplace_back(4); d.pop_front(); }
  { std::optional<Noisy> o(std::in_place, 5); o.emplace(6); }
  { std::vector<Noisy> v; v.reserve(3); v.resize(2); v.push_back(7); v.pop_back(); }
  { std::variant<int, Noisy> v(std::in_place_type<Noisy>, 8); v = 1; SEE(0); }
  { auto p = std::make_shared<Noisy>(9); p = std::make_shared<Noisy>(10); }
}

struct Counted { static inline int copies; Counted() {} Counted(const Counted&) { copies++; } Counted(Counted&&) noexcept {} Counted& operator=(const Counted&) { copies++; return *this; } Counted& operator=(Counted&&) { return *this; } };

CASE(the_library_makes_no_extra_copies) {
  Counted c;
  auto pair = std::make_pair(Counted(), c); SEE(Counted::copies);
  auto tuple = std::make_tuple(std::move(c), 1); auto again = std::move(tuple); SEE(Counted::copies);
  std::optional<Counted> o = Counted(); o = Counted(); auto p = std::move(o); SEE(Counted::copies);
  std::map<int, Counted> m; m[1] = Counted(); m.insert({2, Counted()}); m.emplace(3, c); SEE(Counted::copies);
  std::vector<Counted> v(2), w = std::move(v); w.insert(w.begin(), Counted()); w.swap(v); SEE(Counted::copies);
  std::function<void(Counted)> f = [held = Counted()](Counted) {}; f(Counted()); SEE(Counted::copies);
  std::thread([](Counted) {}, Counted()).join(); SEE(Counted::copies);
  auto [first, second] = std::move(pair); std::apply([](Counted, int) {}, std::move(again)); SEE(Counted::copies);
}
