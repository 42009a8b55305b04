#include "cases.hpp"

template <class T> concept has_field = requires(T t) { t.field; };
template <class T> concept has_method = requires(T t) { t.Run(1); };
template <class T> concept has_type = requires { typename T::type; };
template <class T> concept has_plus = requires(T t) { t + t; };
template <class T, class = void> constexpr bool has_constant = false;
template <class T> constexpr bool has_constant<T, std::enable_if_t<T::constant == 1>> = true;
template <class T> auto HasAddress(int) -> decltype(&T::Run, true) { return true; }
template <class T> bool HasAddress(...) { return false; }
template <class T> void ShowMembers() {
  SEE(has_field<T>), SEE(has_method<T>), SEE(has_type<T>), SEE(has_plus<T>), SEE(has_constant<T>), SEE(HasAddress<T>(0));
}

#define MEMBERS int field; void Run(int); using type = int; int operator+(const auto&); static constexpr int constant = 1;
struct Open { MEMBERS };
class Closed { MEMBERS };
struct Guarded { protected: MEMBERS };
struct Heir : Open {};
class QuietHeir : Open {};
struct Reopened : Guarded { using Guarded::Run; using Guarded::field; using Guarded::type; };
struct Mixed { void Run(char*); int operator+(Mixed) = delete; private: void Run(int); };
CASE(members_that_are_not_public) {
  ShowMembers<Open>(), ShowMembers<Closed>(), ShowMembers<Guarded>(), ShowMembers<Heir>();
  ShowMembers<QuietHeir>(), ShowMembers<Reopened>(), ShowMembers<Mixed>();
}

struct Inspector {
  template <class T> static auto Read(T& t, int) -> decltype(t.field) { return t.field; }
  template <class T> static int Read(T&, long) { return -1; }
};
template <class Friend> class Trusting {
  friend Friend;
  int field = 2;
};
class Friendly {
  friend struct Inspector;
  template <class T> friend int Peek(T&);
  template <class T> friend auto Take(T& t) -> decltype(t.other);
  int field = 1, other = 4;
  Friendly() {}
  struct Inner { template <class T> static constexpr bool makes = requires { T(); }; };

 public:
  static Friendly Make() { return {}; }
  template <class T> static bool Knows() { return Inner::makes<T> && requires(T t) { t.field; }; }
};
template <class T> int Peek(T& t) { if constexpr (requires { t.field; }) return t.field; else return -1; }
template <class T> auto Take(T& t) -> decltype(t.other) { return t.other; }
struct Child : Guarded { template <class T> static bool Runs() { return requires(T t) { t.Run(1); }; } };
CASE(members_and_friends_have_access) {
  Friendly friendly = Friendly::Make();
  Trusting<Inspector> trusting;
  Trusting<Open> wary;
  SEE(Inspector::Read(friendly, 0)), SEE(Inspector::Read(trusting, 0)), SEE(Inspector::Read(wary, 0));
  SEE(Peek(friendly)), SEE(Peek(wary)), SEE(Take(friendly)), SEE(Friendly::Knows<Friendly>()), SEE(Child::Runs<Child>());
  SEE(std::is_default_constructible_v<Friendly>);
}

class Single { Single(const Single&); Single& operator=(const Single&); operator int(); public: Single(); };
class Immortal { ~Immortal(); };
struct Whole { Whole(int); Whole(double) = delete; };
template <class T> void ByValue(T);
template <class T> void ShowUses() {
  SEE(requires { T(); }), SEE(requires { new T; }), SEE(requires(T& t) { T(t); }), SEE(requires(T& t) { T{t}; });
  SEE(requires(T& t) { t = t; }), SEE(requires(T& t) { ByValue(t); }), SEE(requires(T& t) { t.~T(); });
  SEE(requires { T(1); }), SEE(requires { T(1.0); }), SEE(requires(T& t) { int(t); });
}
CASE(special_members_in_requirements) { ShowUses<Single>(), ShowUses<Immortal>(), ShowUses<Whole>(), ShowUses<std::unique_ptr<int>>(); }

template <class To, class From> concept fits = requires(From from) { To{from}; };
template <class T> struct Box { T value; };
template <class T> struct Built { Built(T); };
template <class T> void TakeArray(T (&&)[1]);
template <class To, class From> concept fits_array = requires { TakeArray<To>({std::declval<From>()}); };
enum Small : char { small };
template <class To, class... From> void ShowFits() {
  (SEE(fits<To, From>), ...);
  (SEE(fits<Box<To>, From>), ...);
  (SEE(fits<Built<To>, From>), ...);
  (SEE(fits_array<To, From>), ...);
}
template <class... To> void ShowAllFits() { (ShowFits<To, bool, char, int, unsigned, long, float, double, int*, Small>(), ...); }
CASE(narrowing_of_variables) { ShowAllFits<bool, short, int, unsigned, long, float, double>(); }

constexpr int Five() { return 5; }
constexpr int six = 6;
template <class T> void ShowConstants() {
  SEE(requires { T{1}; }), SEE(requires { T{-1}; }), SEE(requires { T{300}; }), SEE(requires { T{16777217}; }), SEE(requires { T{1.0}; });
  SEE(requires { T{1e300}; }), SEE(requires { T{Five() + 1}; }), SEE(requires { T{six}; }), SEE(requires { T{sizeof(T)}; });
  SEE(requires { std::vector<T>{1, 300}; });
}
CASE(narrowing_of_constants) { ShowConstants<unsigned char>(), ShowConstants<int>(), ShowConstants<float>(); }

// Valid code that comes close to a refusal.
template <class T> class Secretive {
  using Count = int;
  template <class U> static auto Test(int) -> decltype(U().size(), std::true_type());
  template <class U> static std::false_type Test(...);
  static constexpr int limit = 3;
  struct Key { explicit Key() = default; };
  Count Hidden() const { return 7; }

 public:
  static constexpr bool sized = decltype(Test<T>(0))::value;
  template <class U, class Self = Secretive> typename Self::Count Outside(U) const;
  template <class Self = Secretive, std::enable_if_t<Self::limit == 3, int> = 0> int Limited() const { return 1; }
  template <class Self> friend auto Reveal(const Self& self, Secretive*) -> decltype(self.Hidden()) { return self.Hidden(); }
  int Generic() const { return [](const auto& self) -> decltype(self.Hidden()) { return self.Hidden(); }(*this); }
};
template <class T> template <class U, class Self> typename Self::Count Secretive<T>::Outside(U) const { return 2; }
template <class Derived> struct Mixin {
  template <class D = Derived> auto Call() -> decltype(std::declval<D&>().Step()) { return static_cast<D*>(this)->Step(); }
};
class Stepper : public Mixin<Stepper> { friend Mixin<Stepper>; int Step() { return 8; } };
struct Sealed : private Open { template <class T> static bool Sees() { return requires(T t) { t.field; }; } };
struct Face { virtual int Run(int) { return 1; } };
class Behind : public Face { int Run(int) override { return 2; } };
template <class T> auto RunOn(T& t) -> decltype(t.Run(1)) { return t.Run(1); }
template <class F, class... A> auto Pass(F f, A&&... a) -> decltype(f(std::forward<A>(a)...)) { return f(std::forward<A>(a)...); }
struct FromMany { using Whole = int; FromMany(std::initializer_list<long>, int = 0) {} };
struct Inherits : Whole { using Whole::Whole; };
CASE(what_is_allowed_stays_so) {
  Secretive<std::string> secretive;
  SEE(secretive.sized), SEE(secretive.Outside(1)), SEE(secretive.Limited()), SEE(Reveal(secretive, &secretive)), SEE(secretive.Generic());
  Behind behind;
  SEE(Stepper().Call()), SEE(Sealed::Sees<Sealed>()), SEE(RunOn<Face>(behind));
  SEE(Pass([](std::unique_ptr<int> p) { return *p; }, std::make_unique<int>(3)));
  SEE(Pass([](std::string text, std::vector<int> all) { return text.size() + all.size(); }, "abc", std::vector<int>(2)));
  SEE(Pass([](std::function<int()> f, std::optional<long> n, std::string_view) { return f() + *n; }, [] { return 1; }, 2, std::string()));
  SEE(Pass([](Face face, std::shared_ptr<Face>, std::span<const int>) { return face.Run(0); }, behind, std::make_shared<Behind>(), std::vector<int>()));
  SEE(std::is_constructible_v<Inherits, int>), SEE(std::is_default_constructible_v<Inherits>), SEE(fits<FromMany, int>);
  SEE(std::is_assignable_v<std::string&, const char*>), SEE(std::is_assignable_v<std::vector<bool>::reference, bool>);
  SEE(std::is_assignable_v<std::tuple<int&, int&>, std::pair<int, int>>), SEE(std::is_assignable_v<std::atomic<int>&, int>);
  SEE(std::is_assignable_v<std::optional<int>&, int>), SEE(std::is_assignable_v<std::unique_ptr<Face>&, std::unique_ptr<Behind>>);
  SEE(std::is_convertible_v<std::unique_ptr<Behind>, std::unique_ptr<Face>>), SEE(std::is_convertible_v<std::ostringstream&, std::ostream&>);
}
