// <ratio>, and the durations of <chrono>. Its clocks are not declared, so their readings are unknown.
namespace std {

template <long Numerator, long Denominator = 1> struct ratio {
  static constexpr long num = (Denominator < 0 ? -Numerator : Numerator) / gcd(Numerator, Denominator);
  static constexpr long den = (Denominator < 0 ? -Denominator : Denominator) / gcd(Numerator, Denominator);
  using type = ratio<num, den>;
};
template <class A, class B> using ratio_add = typename ratio<A::num * B::den + B::num * A::den, A::den * B::den>::type;
template <class A, class B> using ratio_subtract = ratio_add<A, ratio<-B::num, B::den>>;
template <class A, class B> using ratio_multiply = typename ratio<A::num * B::num, A::den * B::den>::type;
template <class A, class B> using ratio_divide = ratio_multiply<A, ratio<B::den, B::num>>;
using nano = ratio<1, 1000000000>;
using micro = ratio<1, 1000000>;
using milli = ratio<1, 1000>;
using kilo = ratio<1000>;
using mega = ratio<1000000>;
using giga = ratio<1000000000>;

namespace chrono {

template <class To, class From> constexpr To duration_cast(const From& from) {
  using Count = typename To::rep;
  if constexpr (__trait<From>("unknown")) return To(__unknown<Count>("a clock"));
  else {
    using Scale = ratio_divide<typename From::period, typename To::period>;
    return To(Count(common_type_t<Count, typename From::rep, long>(from.ticks) * Scale::num / Scale::den));
  }
}

template <class Count, class Period = ratio<1>> struct duration {
  using rep = Count;
  using period = Period;
  Count ticks;
  duration() = default;
  template <class Number> requires __by_value<Number> constexpr explicit duration(Number count) : ticks(Count(count)) {}
  template <class C, class P> constexpr duration(const duration<C, P>& other) : ticks(duration_cast<duration>(other).ticks) {}
  static constexpr duration zero() { return duration(0); }
  static constexpr duration max() { return duration(numeric_limits<Count>::max()); }
  constexpr Count count() const { return ticks; }
  constexpr duration operator-() const { return duration(-ticks); }
  constexpr duration& operator+=(const duration& other) { ticks += other.ticks; return *this; }
  constexpr duration& operator-=(const duration& other) { ticks -= other.ticks; return *this; }
  constexpr duration& operator*=(Count factor) { ticks *= factor; return *this; }
  constexpr duration& operator/=(Count divisor) { ticks /= divisor; return *this; }
};
using nanoseconds = duration<long, nano>;
using microseconds = duration<long, micro>;
using milliseconds = duration<long, milli>;
using seconds = duration<long, ratio<1>>;
using minutes = duration<long, ratio<60>>;
using hours = duration<long, ratio<3600>>;

template <class A, class B> concept __durations = requires { typename A::period; typename B::period; } && !__trait<A>("unknown") && !__trait<B>("unknown");
template <class A, class B> concept __scaling = requires { typename A::period; } && is_arithmetic_v<B>;
template <class A, class B> using __common =
  duration<common_type_t<typename A::rep, typename B::rep>, ratio<gcd(A::period::num, B::period::num), lcm(A::period::den, B::period::den)>>;
// The count of `a` in the unit that it shares with a `B`.
template <class B, class A> constexpr auto __ticks(const A& a) { return duration_cast<__common<A, B>>(a).ticks; }

template <class A, class B> requires __durations<A, B> constexpr auto operator+(A a, B b) { return __common<A, B>(__ticks<B>(a) + __ticks<A>(b)); }
template <class A, class B> requires __durations<A, B> constexpr auto operator-(A a, B b) { return __common<A, B>(__ticks<B>(a) - __ticks<A>(b)); }
template <class A, class B> requires __durations<A, B> constexpr auto operator%(A a, B b) { return __common<A, B>(__ticks<B>(a) % __ticks<A>(b)); }
template <class A, class B> requires __durations<A, B> constexpr auto operator/(A a, B b) { return __ticks<B>(a) / __ticks<A>(b); }
template <class A, class B> requires __durations<A, B> constexpr auto operator==(A a, B b) { return __ticks<B>(a) == __ticks<A>(b); }
template <class A, class B> requires __durations<A, B> constexpr auto operator<=>(A a, B b) { return __ticks<B>(a) <=> __ticks<A>(b); }
template <class A, class B> requires __scaling<A, B> constexpr auto operator*(A a, B b) { return duration<decltype(a.ticks * b), typename A::period>(a.ticks * b); }
template <class A, class B> requires __scaling<A, B> constexpr auto operator/(A a, B b) { return duration<decltype(a.ticks / b), typename A::period>(a.ticks / b); }
template <class A, class B> requires __scaling<B, A> constexpr auto operator*(A a, B b) { return b * a; }

}  // namespace chrono

inline namespace literals {
inline namespace chrono_literals {
constexpr chrono::nanoseconds operator""ns(unsigned long long count) { return chrono::nanoseconds(count); }
constexpr auto operator""ns(long double count) { return chrono::duration<long double, nano>(count); }
constexpr chrono::microseconds operator""us(unsigned long long count) { return chrono::microseconds(count); }
constexpr auto operator""us(long double count) { return chrono::duration<long double, micro>(count); }
constexpr chrono::milliseconds operator""ms(unsigned long long count) { return chrono::milliseconds(count); }
constexpr auto operator""ms(long double count) { return chrono::duration<long double, milli>(count); }
constexpr chrono::seconds operator""s(unsigned long long count) { return chrono::seconds(count); }
constexpr auto operator""s(long double count) { return chrono::duration<long double, ratio<1>>(count); }
constexpr chrono::minutes operator""min(unsigned long long count) { return chrono::minutes(count); }
constexpr auto operator""min(long double count) { return chrono::duration<long double, ratio<60>>(count); }
constexpr chrono::hours operator""h(unsigned long long count) { return chrono::hours(count); }
constexpr auto operator""h(long double count) { return chrono::duration<long double, ratio<3600>>(count); }
}
}
namespace chrono { using namespace chrono_literals; }

}  // namespace std
