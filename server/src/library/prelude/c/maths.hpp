// <cmath>. Its names are visible globally, in `std` and in `sycl`, as the same functions, so that no call is ambiguous.
namespace __maths {

// An integer argument counts as a double.
template <class T> struct __as_real { using type = std::conditional_t<std::is_integral_v<T>, double, T>; };
template <class T> using __real = typename __as_real<T>::type;
template <class A, class B> using __real2 = decltype(std::declval<__real<A>>() + std::declval<__real<B>>());

template <class T> constexpr __real<T> sqrt(T x) { return __math("sqrt", __real<T>(x)); }
template <class T> constexpr __real<T> cbrt(T x) { return __math("cbrt", __real<T>(x)); }
template <class T> constexpr __real<T> exp(T x) { return __math("exp", __real<T>(x)); }
template <class T> constexpr __real<T> exp2(T x) { return __math("exp2", __real<T>(x)); }
template <class T> constexpr __real<T> expm1(T x) { return __math("expm1", __real<T>(x)); }
template <class T> constexpr __real<T> log(T x) { return __math("log", __real<T>(x)); }
template <class T> constexpr __real<T> log2(T x) { return __math("log2", __real<T>(x)); }
template <class T> constexpr __real<T> log10(T x) { return __math("log10", __real<T>(x)); }
template <class T> constexpr __real<T> log1p(T x) { return __math("log1p", __real<T>(x)); }
template <class T> constexpr __real<T> sin(T x) { return __math("sin", __real<T>(x)); }
template <class T> constexpr __real<T> cos(T x) { return __math("cos", __real<T>(x)); }
template <class T> constexpr __real<T> tan(T x) { return __math("tan", __real<T>(x)); }
template <class T> constexpr __real<T> asin(T x) { return __math("asin", __real<T>(x)); }
template <class T> constexpr __real<T> acos(T x) { return __math("acos", __real<T>(x)); }
template <class T> constexpr __real<T> atan(T x) { return __math("atan", __real<T>(x)); }
template <class T> constexpr __real<T> sinh(T x) { return __math("sinh", __real<T>(x)); }
template <class T> constexpr __real<T> cosh(T x) { return __math("cosh", __real<T>(x)); }
template <class T> constexpr __real<T> tanh(T x) { return __math("tanh", __real<T>(x)); }
template <class T> constexpr __real<T> asinh(T x) { return __math("asinh", __real<T>(x)); }
template <class T> constexpr __real<T> acosh(T x) { return __math("acosh", __real<T>(x)); }
template <class T> constexpr __real<T> atanh(T x) { return __math("atanh", __real<T>(x)); }
template <class T> constexpr __real<T> erf(T x) { return __math("erf", __real<T>(x)); }
template <class T> constexpr __real<T> erfc(T x) { return __math("erfc", __real<T>(x)); }
template <class T> constexpr __real<T> tgamma(T x) { return __math("tgamma", __real<T>(x)); }
template <class T> constexpr __real<T> lgamma(T x) { return __math("lgamma", __real<T>(x)); }
template <class T> constexpr __real<T> exp10(T x) { return __math("exp10", __real<T>(x)); }
template <class T> constexpr __real<T> fabs(T x) { return __math("fabs", __real<T>(x)); }
template <class T> constexpr __real<T> floor(T x) { return __math("floor", __real<T>(x)); }
template <class T> constexpr __real<T> ceil(T x) { return __math("ceil", __real<T>(x)); }
template <class T> constexpr __real<T> trunc(T x) { return __math("trunc", __real<T>(x)); }
template <class T> constexpr __real<T> round(T x) { return __math("round", __real<T>(x)); }
template <class T> constexpr __real<T> rint(T x) { return __math("rint", __real<T>(x)); }

template <class A, class B> constexpr __real2<A, B> pow(A x, B y) { return __math("pow", __real2<A, B>(x), __real2<A, B>(y)); }
template <class A, class B> constexpr __real2<A, B> atan2(A x, B y) { return __math("atan2", __real2<A, B>(x), __real2<A, B>(y)); }
template <class A, class B> constexpr __real2<A, B> hypot(A x, B y) { return __math("hypot", __real2<A, B>(x), __real2<A, B>(y)); }
template <class A, class B> constexpr __real2<A, B> fmod(A x, B y) { return __math("fmod", __real2<A, B>(x), __real2<A, B>(y)); }
template <class A, class B> constexpr __real2<A, B> fmin(A x, B y) { return __math("fmin", __real2<A, B>(x), __real2<A, B>(y)); }
template <class A, class B> constexpr __real2<A, B> fmax(A x, B y) { return __math("fmax", __real2<A, B>(x), __real2<A, B>(y)); }
template <class A, class B> constexpr __real2<A, B> copysign(A x, B y) { return __math("copysign", __real2<A, B>(x), __real2<A, B>(y)); }
template <class A, class B> constexpr __real2<A, B> remainder(A x, B y) { return __math("remainder", __real2<A, B>(x), __real2<A, B>(y)); }
template <class A, class B> constexpr __real2<A, B> nextafter(A x, B y) { return __math("nextafter", __real2<A, B>(x), __real2<A, B>(y)); }
template <class A, class B> constexpr __real2<A, B> fdim(A x, B y) { return x <= y ? __real2<A, B>(0) : __real2<A, B>(x) - y; }
template <class A, class B, class C> constexpr auto fma(A a, B b, C c) { return __math("fma", __real2<__real2<A, B>, C>(a), b, c); }

template <class T> constexpr auto abs(T x) {
  if constexpr (std::is_floating_point_v<T>) return T(fabs(x));
  else if constexpr (std::is_integral_v<T>) return x < 0 ? -x : +x;
  else return x < 0 ? T(-x) : x;
}
constexpr long labs(long x) { return abs(x); }
constexpr long long llabs(long long x) { return abs(x); }
template <class T> constexpr long lround(T x) { return long(round(x)); }
template <class T> constexpr long long llround(T x) { return lround(x); }
template <class T> constexpr long lrint(T x) { return long(rint(x)); }
template <class T> constexpr long long llrint(T x) { return lrint(x); }
template <class T> constexpr __real<T> nearbyint(T x) { return rint(x); }

template <class T> constexpr bool isnan(T x) { return x != x; }
template <class T> constexpr bool isinf(T x) { return fabs(x) == __real<T>(1.0f / 0.0f); }
template <class T> constexpr bool isfinite(T x) { return fabs(x) < __real<T>(1.0f / 0.0f); }
template <class T> constexpr bool signbit(T x) { return __math<bool>("signbit", __real<T>(x)); }
template <class T> constexpr bool isnormal(T x) { return isfinite(x) && fabs(x) >= std::numeric_limits<__real<T>>::min(); }
template <class T> constexpr int fpclassify(T x) { return isnan(x) ? 0 : isinf(x) ? 1 : x == 0 ? 2 : isnormal(x) ? 4 : 3; }
template <class A, class B> constexpr bool isunordered(A x, B y) { return isnan(x) || isnan(y); }
template <class A, class B> constexpr bool isgreater(A x, B y) { return x > y; }
template <class A, class B> constexpr bool isgreaterequal(A x, B y) { return x >= y; }
template <class A, class B> constexpr bool isless(A x, B y) { return x < y; }
template <class A, class B> constexpr bool islessequal(A x, B y) { return x <= y; }

template <class T> constexpr __real<T> ldexp(T x, int exponent) { return __math<__real<T>>("ldexp", __real<T>(x), exponent); }
template <class T> constexpr __real<T> scalbn(T x, int exponent) { return ldexp(x, exponent); }
template <class T> constexpr int ilogb(T x) { return __math<int>("ilogb", __real<T>(x)); }
template <class T> constexpr __real<T> logb(T x) { return x == 0 ? __real<T>(-1.0f / 0.0f) : isfinite(x) ? __real<T>(ilogb(x)) : fabs(x); }
template <class T, class Pointer> constexpr __real<T> frexp(T x, Pointer exponent) {
  *exponent = x == 0 || !isfinite(x) ? 0 : ilogb(x) + 1;
  return ldexp(x, -*exponent);
}
template <class T, class Whole> constexpr Whole modf(T number, Whole* whole) {
  Whole x = number;
  *whole = trunc(x);
  return copysign(isinf(x) ? Whole(0) : x - *whole, x);
}
constexpr double nan(const char*) { return fabs(0.0 / 0.0); }

constexpr float sqrtf(float x) { return sqrt(x); }
constexpr float cbrtf(float x) { return cbrt(x); }
constexpr float expf(float x) { return exp(x); }
constexpr float exp2f(float x) { return exp2(x); }
constexpr float expm1f(float x) { return expm1(x); }
constexpr float logf(float x) { return log(x); }
constexpr float log2f(float x) { return log2(x); }
constexpr float log10f(float x) { return log10(x); }
constexpr float log1pf(float x) { return log1p(x); }
constexpr float sinf(float x) { return sin(x); }
constexpr float cosf(float x) { return cos(x); }
constexpr float tanf(float x) { return tan(x); }
constexpr float asinf(float x) { return asin(x); }
constexpr float acosf(float x) { return acos(x); }
constexpr float atanf(float x) { return atan(x); }
constexpr float sinhf(float x) { return sinh(x); }
constexpr float coshf(float x) { return cosh(x); }
constexpr float tanhf(float x) { return tanh(x); }
constexpr float erff(float x) { return erf(x); }
constexpr float fabsf(float x) { return fabs(x); }
constexpr float floorf(float x) { return floor(x); }
constexpr float ceilf(float x) { return ceil(x); }
constexpr float truncf(float x) { return trunc(x); }
constexpr float roundf(float x) { return round(x); }
constexpr float rintf(float x) { return rint(x); }
constexpr float nearbyintf(float x) { return nearbyint(x); }
constexpr float powf(float x, float y) { return pow(x, y); }
constexpr float atan2f(float x, float y) { return atan2(x, y); }
constexpr float hypotf(float x, float y) { return hypot(x, y); }
constexpr float fmodf(float x, float y) { return fmod(x, y); }
constexpr float remainderf(float x, float y) { return remainder(x, y); }
constexpr float fminf(float x, float y) { return fmin(x, y); }
constexpr float fmaxf(float x, float y) { return fmax(x, y); }
constexpr float fdimf(float x, float y) { return fdim(x, y); }
constexpr float copysignf(float x, float y) { return copysign(x, y); }
constexpr float nextafterf(float x, float y) { return nextafter(x, y); }
constexpr float fmaf(float a, float b, float c) { return fma(a, b, c); }
constexpr float ldexpf(float x, int exponent) { return ldexp(x, exponent); }
constexpr float frexpf(float x, int* exponent) { return frexp(x, exponent); }
constexpr float modff(float x, float* whole) { return modf(x, whole); }
constexpr float nanf(const char* tag) { return nan(tag); }
constexpr long lroundf(float x) { return lround(x); }
constexpr long lrintf(float x) { return lrint(x); }
constexpr long double sqrtl(long double x) { return sqrt(x); }
constexpr long double fabsl(long double x) { return fabs(x); }
constexpr long double floorl(long double x) { return floor(x); }
constexpr long double ceill(long double x) { return ceil(x); }
constexpr long double truncl(long double x) { return trunc(x); }
constexpr long double roundl(long double x) { return round(x); }

template <class T> struct __quotient { T quot, rem; };
using div_t = __quotient<int>;
using ldiv_t = __quotient<long>;
using lldiv_t = __quotient<long long>;
template <class A, class B> constexpr auto div(A a, B b) { return __quotient<decltype(a / b)>{a / b, a % b}; }
constexpr ldiv_t ldiv(long a, long b) { return div(a, b); }
constexpr lldiv_t lldiv(long long a, long long b) { return div(a, b); }

}  // namespace __maths

using namespace __maths;

namespace std {
using namespace __maths;

namespace numbers {
template <class T> constexpr T pi_v = T(3.14159265358979323846L);
template <class T> constexpr T e_v = T(2.71828182845904523536L);
template <class T> constexpr T sqrt2_v = T(1.41421356237309504880L);
template <class T> constexpr T ln2_v = T(0.693147180559945309417L);
constexpr double pi = pi_v<double>, e = e_v<double>, sqrt2 = sqrt2_v<double>, ln2 = ln2_v<double>;
constexpr double sqrt3 = 1.7320508075688772, ln10 = 2.302585092994046, log2e = 1.4426950408889634, inv_pi = 0.3183098861837907;
}  // namespace numbers
}  // namespace std

namespace sycl {
using namespace __maths;
using __maths::abs;
// Unlike C's, it does not promote its operand.
template <class T> requires (std::is_integral_v<T> && sizeof(T) < 4) constexpr T abs(T x) { return x < 0 ? T(-x) : x; }
using std::bit_cast;
using std::clamp;
using std::max;
using std::min;
using std::popcount;

template <class T> T rsqrt(T x) { return T(1) / sqrt(x); }
template <class T> T recip(T x) { return T(1) / x; }
template <class T> T divide(T x, T y) { return x / y; }
template <class T> T pown(T x, int n) { return pow(x, T(n)); }
template <class T> T powr(T x, T y) { return pow(x, y); }
// The angle is reduced first, which is exact, so that a whole number of half turns gives zero.
template <class T> T sinpi(T x) { return T(sin((x - rint(x)) * std::numbers::pi) * (1 - 2 * (long(rint(x)) & 1))); }
template <class T> T cospi(T x) { return T(sinpi(0.5 - fabs(double(x)))); }
template <class T> T tanpi(T x) { return T(sinpi(double(x)) / cospi(double(x))); }
template <class T, class Pointer> T sincos(T x, Pointer cosine) { *cosine = cos(x); return sin(x); }
template <class T> T mad(T a, T b, T c) { return a * b + c; }
template <class T> T mad24(T a, T b, T c) { return a * b + c; }
template <class T> T mul24(T a, T b) { return a * b; }
template <class T> T mul_hi(T a, T b) { return T((__int128_t(a) * __int128_t(b)) >> (sizeof(T) * 8)); }
template <class T> T __saturated(__int128_t x) { return T(std::clamp<__int128_t>(x, std::numeric_limits<T>::min(), std::numeric_limits<T>::max())); }
template <class T> T add_sat(T a, T b) { return __saturated<T>(__int128_t(a) + b); }
template <class T> T sub_sat(T a, T b) { return __saturated<T>(__int128_t(a) - b); }
template <class T> T hadd(T a, T b) { return T((a >> 1) + (b >> 1) + (a & b & 1)); }
template <class T> T rhadd(T a, T b) { return T((a >> 1) + (b >> 1) + ((a | b) & 1)); }
template <class T> T mad_hi(T a, T b, T c) { return T(mul_hi(a, b) + c); }
template <class T> T bitselect(T a, T b, T mask) { return T((a & ~mask) | (b & mask)); }
template <class T> T abs_diff(T a, T b) { return a < b ? b - a : a - b; }
template <class T> T sign(T x) { return x > 0 ? T(1) : x < 0 ? T(-1) : x == 0 ? x : T(0); }
template <class T, class U> T mix(T a, T b, U share) { return a + (b - a) * share; }
template <class T, class Condition> T select(T a, T b, Condition condition) { return condition ? b : a; }
template <class T> T clz(T x) { return T(std::countl_zero(x)); }
template <class T> T ctz(T x) { return T(std::countr_zero(x)); }
template <class T> T rotate(T x, T by) { return T(std::rotl(std::make_unsigned_t<T>(x), int(by))); }

namespace native = ::sycl;
namespace half_precision = ::sycl;
}  // namespace sycl
