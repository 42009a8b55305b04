#include "cases.hpp"

int ByPointer(int*) { return 1; }
int ByPointer(const int*) { return 2; }
int ByPointer(volatile int*) { return 3; }
int ByPointer(const volatile int*) { return 4; }
int ByReference(int&) { return 1; }
int ByReference(int volatile&) { return 2; }
int Widened(const int&) { return 1; }
int Widened(long) { return 2; }
template <class T> int Deduced(T&) { return 1; }
template <class T> int Deduced(volatile T&) { return 2; }
CASE(overloads_that_differ_by_volatile) {
  int a = 0;
  const int b = 0;
  volatile int c = 0;
  unsigned volatile long const d = 0;
  const volatile int e = 0;
  SEE(ByPointer(&a)), SEE(ByPointer(&b)), SEE(ByPointer(&c)), SEE(ByPointer(&e));
  SEE(ByPointer((volatile int*)&a)), SEE(ByPointer(const_cast<int*>(&e))), SEE(ByPointer(static_cast<const volatile int*>(&a)));
  SEE(ByReference(a)), SEE(ByReference(c)), SEE(Widened(a)), SEE(Widened(c));
  SEE(Deduced(a)), SEE(Deduced(c)), SEE(Deduced(d));
}

struct Register {
  int value = 0;
  int words[2] = {};
  int Kind() { return 1; }
  int Kind() volatile;
  int Kind() const volatile { return 3; }
  int Member() volatile& noexcept { return ByReference(value); }
};
int Register::Kind() volatile { return 2; }
CASE(volatile_objects) {
  Register plain;
  volatile Register live;
  const Register fixed;
  SEE(plain.Kind()), SEE(live.Kind()), SEE(fixed.Kind()), SEE(plain.Member());
  SEE(ByReference(live.value)), SEE(ByPointer(live.words));
  auto copy = live.value;
  auto& same = live.value;
  SEE(ByReference(copy)), SEE(ByReference(same));
}

template <class T> constexpr int kind = 0;
template <class T> constexpr int kind<const T> = 1;
template <class T> constexpr int kind<volatile T> = 2;
template <class T> constexpr int kind<const volatile T> = 3;
template <class T> int counter = 0;
CASE(specialisations_that_differ_by_volatile) {
  SEE(kind<int>), SEE(kind<const int>), SEE(kind<volatile int>), SEE(kind<volatile const int>), SEE(kind<int* volatile>), SEE(kind<volatile int*>);
  SEE(kind<std::remove_const_t<const volatile int>>), SEE(kind<std::remove_volatile_t<const volatile int>>), SEE(kind<std::add_cv_t<int>>);
  SEE(kind<std::remove_cvref_t<volatile int&>>), SEE(kind<std::decay_t<volatile int>>), SEE(kind<volatile int[2]>);
  counter<int>++;
  SEE(counter<volatile int>);
  SEE(std::is_convertible_v<volatile int*, int*>), SEE(std::is_convertible_v<int, const volatile int&>);
}

volatile bool flag;
CASE(volatile_values_in_the_library) {
  volatile int n = 3;
  volatile char letters[3] = {'a', 'b', 0};
  volatile std::atomic<int> count{1};
  asm volatile("" ::: "memory");
  flag = true;
  n = n + flag;
  std::ostringstream out;
  out << n << letters[0] << flag;
  SEE_ALL(out.str());
  std::vector<int> all(n, 1);
  all.emplace_back(n);
  char copy[3];
  std::copy(letters, letters + 3, copy);
  std::fill(letters, letters + 2, 'z');
  SEE(all.size()), SEE(all.back()), SEE(copy[1]), SEE(letters[1]), SEE(std::abs(n)), SEE(std::to_string(n).size()), SEE(++count);
  SEE(std::max(n, n)), SEE(std::make_pair(n, 1).first), SEE(std::get<0>(std::make_tuple(n))), SEE(std::numeric_limits<decltype(n)>::max());
  for (volatile int i = 0; i < 2; i = i + 1) SEE([=] { return i + n; }());
  volatile float real = 4;
  SEE(std::sqrt(real)), SEE(std::pow(real, n)), SEE(sizeof(volatile short));
}

int Safe(int) noexcept { return 1; }
int Risky(int) { return 2; }
template <class T> int Depends(T value) noexcept(sizeof(value) == 4) { return 3; }
int Takes(int (*)(int)) { return 1; }
int Takes(int (*)(int) noexcept) { return 2; }
template <class R, class A> int Calls(R (*f)(A)) { return f(0); }
template <class F> constexpr int mark = 0;
template <class R, class... A> constexpr int mark<R (*)(A...)> = 1;
template <class R, class... A> constexpr int mark<R (*)(A...) noexcept> = 2;
template <class R, class C, class... A, bool Safe> constexpr int mark<R (C::*)(A...) const noexcept(Safe)> = 3 + Safe;
CASE(noexcept_in_the_type_of_a_function) {
  SEE(Takes(Safe)), SEE(Takes(Risky)), SEE(Calls(Safe));
  SEE(mark<decltype(&Safe)>), SEE(mark<decltype(&Risky)>), SEE(mark<decltype(&Depends<int>)>), SEE(mark<decltype(&Depends<char>)>);
  auto safe = [](int) noexcept { return 4; };
  auto risky = [](int) { return 5; };
  SEE(mark<decltype(&decltype(safe)::operator())>), SEE(mark<decltype(&decltype(risky)::operator())>);
  int (*plain)(int) = Safe;
  auto kept = Safe;
  SEE(noexcept(plain(0))), SEE(noexcept(kept(0))), SEE(noexcept(safe(0))), SEE(noexcept(risky(0)));
  SEE(plain == kept), SEE((flag ? Safe : Risky)(0)), SEE((flag ? Risky : Safe)(0));
  SEE(std::is_same_v<decltype(Safe), int(int)>), SEE(std::is_convertible_v<decltype(plain), decltype(kept)>);
  SEE(std::function(Safe)(0)), SEE(std::function(safe)(0)), SEE(std::function<int(int)>(kept)(0));
  int (&named)(int) = Safe;
  SEE(named(0));
}
