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

constexpr float sqrtf(float x) { return sqrt(x); }
constexpr float expf(float x) { return exp(x); }
constexpr float exp2f(float x) { return exp2(x); }
constexpr float logf(float x) { return log(x); }
constexpr float log2f(float x) { return log2(x); }
constexpr float log10f(float x) { return log10(x); }
constexpr float sinf(float x) { return sin(x); }
constexpr float cosf(float x) { return cos(x); }
constexpr float tanf(float x) { return tan(x); }
constexpr float atanf(float x) { return atan(x); }
constexpr float tanhf(float x) { return tanh(x); }
constexpr float fabsf(float x) { return fabs(x); }
constexpr float floorf(float x) { return floor(x); }
constexpr float ceilf(float x) { return ceil(x); }
constexpr float truncf(float x) { return trunc(x); }
constexpr float roundf(float x) { return round(x); }
constexpr float powf(float x, float y) { return pow(x, y); }
constexpr float atan2f(float x, float y) { return atan2(x, y); }
constexpr float fmodf(float x, float y) { return fmod(x, y); }
constexpr float fminf(float x, float y) { return fmin(x, y); }
constexpr float fmaxf(float x, float y) { return fmax(x, y); }

template <class T> constexpr T abs(T x) { return x < 0 ? T(-x) : x; }
constexpr long labs(long x) { return abs(x); }
constexpr long long llabs(long long x) { return abs(x); }
template <class T> constexpr long lround(T x) { return long(round(x)); }
template <class T> constexpr long long llround(T x) { return lround(x); }
template <class T> constexpr __real<T> nearbyint(T x) { return rint(x); }
template <class A, class B, class C> constexpr auto fma(A a, B b, C c) { return a * b + c; }
constexpr double __power_of_two(int exponent) { return __math("pow", 2.0, double(exponent)); }
template <class T> constexpr __real<T> ldexp(T x, int exponent) { return __real<T>(x * __power_of_two(exponent)); }
template <class T> constexpr int ilogb(T x) { return int(floor(log2(fabs(x)))); }
template <class T> constexpr bool isnan(T x) { return x != x; }
template <class T> constexpr bool isinf(T x) { return fabs(x) > 1.7976931348623157e308; }
template <class T> constexpr bool isfinite(T x) { return fabs(x) <= 1.7976931348623157e308; }
template <class T> constexpr bool signbit(T x) { return x < 0 || (x == 0 && 1.0 / x < 0); }
template <class T> bool isnormal(T);
template <class T> int fpclassify(T);

struct div_t { long quot, rem; };
constexpr div_t div(long a, long b) { return {a / b, a % b}; }

}  // namespace __maths

using namespace __maths;

namespace std {
using namespace __maths;

namespace numbers {
template <class T> constexpr T pi_v = T(3.141592653589793);
constexpr double pi = 3.141592653589793, e = 2.718281828459045, sqrt2 = 1.4142135623730951, ln2 = 0.6931471805599453;
}  // namespace numbers
}  // namespace std

namespace sycl {
using namespace __maths;
using std::bit_cast;
using std::clamp;
using std::max;
using std::min;
using std::popcount;

template <class T> T rsqrt(T x) { return T(1) / sqrt(x); }
template <class T> T recip(T x) { return T(1) / x; }
template <class T> T divide(T x, T y) { return x / y; }
template <class T> T exp10(T x) { return pow(T(10), x); }
template <class T> T pown(T x, int n) { return pow(x, T(n)); }
template <class T> T powr(T x, T y) { return pow(x, y); }
template <class T> T sinpi(T x) { return sin(x * std::numbers::pi_v<T>); }
template <class T> T cospi(T x) { return cos(x * std::numbers::pi_v<T>); }
template <class T> T tanpi(T x) { return tan(x * std::numbers::pi_v<T>); }
template <class T, class Pointer> T sincos(T x, Pointer cosine) { *cosine = cos(x); return sin(x); }
template <class T> T mad(T a, T b, T c) { return a * b + c; }
template <class T> T mad24(T a, T b, T c) { return a * b + c; }
template <class T> T mul24(T a, T b) { return a * b; }
template <class T> T mul_hi(T a, T b) { return T((__int128_t(a) * __int128_t(b)) >> (sizeof(T) * 8)); }
template <class T> T abs_diff(T a, T b) { return a < b ? b - a : a - b; }
template <class T> T sign(T x) { return x > 0 ? T(1) : x < 0 ? T(-1) : T(0); }
template <class T, class U> T mix(T a, T b, U share) { return a + (b - a) * share; }
template <class T, class Condition> T select(T a, T b, Condition condition) { return condition ? b : a; }
template <class T> T clz(T x) { return T(std::countl_zero(x)); }
template <class T> T ctz(T x) { return T(std::countr_zero(x)); }
template <class T> T rotate(T x, T by) { return T(std::rotl(std::make_unsigned_t<T>(x), int(by))); }

namespace native = ::sycl;
namespace half_precision = ::sycl;
}  // namespace sycl
