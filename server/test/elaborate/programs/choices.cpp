// Which function, base or object an expression picks.
#include "cases.hpp"
using namespace std;

struct Greedy {
  int v = 0;
  Greedy() {}
  template <class T> Greedy(T&&) : v(7) {}
  template <class T> Greedy& operator=(T&&) { v = 9; return *this; }
};
struct HoldsGreedy { Greedy inner; string name; };
CASE(template_beside_the_copy) {
  Greedy a, b(a), c(as_const(a)), d(std::move(a));
  SEE(b.v * 100 + c.v * 10 + d.v);
  b = a, d = as_const(a);
  SEE(b.v * 10 + d.v);
  const vector<Greedy> all(1);
  HoldsGreedy first, second(first);
  SEE(Greedy(all[0]).v + Greedy(*all.begin()).v + second.inner.v);
}

int Width(int) { return 1; }
int Width(unsigned) { return 2; }
int Width(wchar_t) { return 3; }
int Width(char32_t) { return 4; }
CASE(wide_characters) { SEE_ALL(vector{Width(L'a'), Width(U'a'), Width(u'a'), Width(+U'a'), Width(make_unsigned_t<wchar_t>())}); }

const int& Larger(const int& a, const int& b) { return max(a, b); }
CASE(references_from_min) {
  int a = 1, b = 2, c = 0;
  const int &least = min(a, b), &most = Larger(a, b), &held = clamp(c, a, b);
  auto both = minmax(b, a);
  a = 5, b = 7;
  SEE_ALL(vector{least, most, held, both.first, int(&max(a, b) == &b)});
}

#ifndef NATIVE
#define OPEN open
#else
#define OPEN open_file  // these headers bring in <fcntl.h>
#endif
template <class Name> int OPEN(Name, int mode) { return mode + 70; }
CASE(template_named_as_in_posix) { SEE(OPEN("absent", 1)); }

struct Left { virtual ~Left() {} };
struct Right { virtual ~Right() {} };
struct Both : Left, private Right { Right* hidden() { return this; } };
class Quiet : exception {};
CASE(private_bases) {
  Both both;
  SEE(dynamic_cast<Right*>((Left*)&both) != nullptr);
  SEE(dynamic_cast<Both*>(both.hidden()) != nullptr);
  SEE(is_convertible_v<Both*, Right*> + 2 * is_convertible_v<Both*, Left*>);
  try { throw Quiet(); } catch (exception&) { SEE(1); } catch (...) { SEE(2); }
}

int printed;
struct Loud { int v; };
ostream& operator<<(ostream& out, const Loud& loud) { printed += loud.v; return out; }
ostream& Mark(ostream& out) { printed *= 10; return out; }
CASE(own_output_operator) {
  cout << Loud{3} << "" << Mark << Loud{4} << flush;
  SEE(printed);
}

template <class T> int Bind(T&&) { return 1; }
template <class T> int Bind(T&) { return 2; }
template <class T> int Bind(const T& text) { return sizeof text; }
template <class T> concept Small = sizeof(T) < 8;
template <class T> concept SmallInteger = Small<T> && integral<T>;
template <Small T> int Fit(T) { return 1; }
template <SmallInteger T> int Fit(T) { return 2; }
CASE(more_specialised) {
  int plain;
  SEE_ALL(vector{Bind(plain), Bind(as_const(plain)), Bind("four"), Fit(1), Fit(1.f)});
}

struct NoDefault { NoDefault() = delete; };
struct Bound { int& target; };
enum Natural { zero };
CASE(traits_of_deleted_members) {
  SEE(is_default_constructible_v<NoDefault> + is_default_constructible_v<Bound> + is_copy_assignable_v<Bound>);
  SEE(is_signed_v<underlying_type_t<Natural>> + 2 * is_function_v<decltype(Mark)> + 4 * strlen(__func__));
}

int moves;
struct Moved {
  Moved() {}
  Moved(const Moved&) { moves += 100; }
  Moved(Moved&&) { moves++; }
};
Moved Either(bool first) { Moved a, b; if (first) return a; return b; }
optional<Moved> Wrapped() { Moved a; return a; }
CASE(returned_locals) {
  Either(true), Wrapped();
  SEE(moves);
}

long Shift(int value, int count) { return value << count; }
CASE(long_shifts_and_aligned_blocks) {
  SEE(Shift(1, 33) + Shift(1, -2));
  SEE(uintptr_t(aligned_alloc(4096, 4096)) % 4096 + uintptr_t(new (align_val_t(256)) char[3]) % 256);
}

struct Proxy { operator int() const { return 4; } };
enum Short : short { one };
int Pick(short) { return 1; }
int Pick(int) { return 2; }
int Pick(initializer_list<long>) { return 3; }
template <class T> concept Printable = requires(ostream& out, T value) { out << value; };
CASE(better_conversions) {
  SEE_ALL(vector<long>{Proxy() + 0, Pick(one), Pick({1}), abs(int8_t(-128)), Printable<Bound>, Printable<Loud>, optional(2) == 2.5});
  SEE_ALL(vector{variant<char, int>(short(1)).index(), variant<unsigned, long>(1).index()});
}

constexpr int Counted() { vector<int> all{1, 2}; all.push_back(is_constant_evaluated()); return all.size() + all.back(); }
int before_main;
__attribute__((constructor)) void Boot() { before_main = 4; }
int Once() { static int value = before_main-- == 4 ? throw 1 : 7; return value; }
CASE(when_code_runs) {
  SEE(sizeof(array<char, Counted()>) * 10 + Counted());
  try { Once(); } catch (int) { SEE(Once()); }
}
