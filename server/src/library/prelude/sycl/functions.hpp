// SYCL's own functions on numbers, and the maths functions of a `vec`, lane by lane.
namespace __maths {
template <class T, int N> sycl::vec<T, N> abs(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return abs(a[i]); }); }
template <class T, int N> sycl::vec<T, N> fabs(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return fabs(a[i]); }); }
template <class T, int N> sycl::vec<T, N> sqrt(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return sqrt(a[i]); }); }
template <class T, int N> sycl::vec<T, N> cbrt(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return cbrt(a[i]); }); }
template <class T, int N> sycl::vec<T, N> floor(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return floor(a[i]); }); }
template <class T, int N> sycl::vec<T, N> ceil(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return ceil(a[i]); }); }
template <class T, int N> sycl::vec<T, N> trunc(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return trunc(a[i]); }); }
template <class T, int N> sycl::vec<T, N> round(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return round(a[i]); }); }
template <class T, int N> sycl::vec<T, N> rint(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return rint(a[i]); }); }
template <class T, int N> sycl::vec<T, N> exp(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return exp(a[i]); }); }
template <class T, int N> sycl::vec<T, N> exp2(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return exp2(a[i]); }); }
template <class T, int N> sycl::vec<T, N> exp10(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return exp10(a[i]); }); }
template <class T, int N> sycl::vec<T, N> log(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return log(a[i]); }); }
template <class T, int N> sycl::vec<T, N> log2(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return log2(a[i]); }); }
template <class T, int N> sycl::vec<T, N> log10(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return log10(a[i]); }); }
template <class T, int N> sycl::vec<T, N> sin(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return sin(a[i]); }); }
template <class T, int N> sycl::vec<T, N> cos(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return cos(a[i]); }); }
template <class T, int N> sycl::vec<T, N> tan(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return tan(a[i]); }); }
template <class T, int N> sycl::vec<T, N> asin(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return asin(a[i]); }); }
template <class T, int N> sycl::vec<T, N> acos(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return acos(a[i]); }); }
template <class T, int N> sycl::vec<T, N> atan(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return atan(a[i]); }); }
template <class T, int N> sycl::vec<T, N> sinh(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return sinh(a[i]); }); }
template <class T, int N> sycl::vec<T, N> cosh(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return cosh(a[i]); }); }
template <class T, int N> sycl::vec<T, N> tanh(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return tanh(a[i]); }); }
template <class T, int N> sycl::vec<T, N> erf(sycl::vec<T, N> a) { return a.__each([&](size_t i) { return erf(a[i]); }); }
template <class T, int N, class B> sycl::vec<T, N> fmin(sycl::vec<T, N> a, B b) { return a.__each([&](size_t i) { return fmin(a[i], sycl::vec<T, N>(b)[i]); }); }
template <class T, int N, class B> sycl::vec<T, N> fmax(sycl::vec<T, N> a, B b) { return a.__each([&](size_t i) { return fmax(a[i], sycl::vec<T, N>(b)[i]); }); }
template <class T, int N, class B> sycl::vec<T, N> fmod(sycl::vec<T, N> a, B b) { return a.__each([&](size_t i) { return fmod(a[i], sycl::vec<T, N>(b)[i]); }); }
template <class T, int N, class B> sycl::vec<T, N> pow(sycl::vec<T, N> a, B b) { return a.__each([&](size_t i) { return pow(a[i], sycl::vec<T, N>(b)[i]); }); }
template <class T, int N, class B> sycl::vec<T, N> atan2(sycl::vec<T, N> a, B b) { return a.__each([&](size_t i) { return atan2(a[i], sycl::vec<T, N>(b)[i]); }); }
template <class T, int N, class B> sycl::vec<T, N> hypot(sycl::vec<T, N> a, B b) { return a.__each([&](size_t i) { return hypot(a[i], sycl::vec<T, N>(b)[i]); }); }
template <class T, int N, class B> sycl::vec<T, N> copysign(sycl::vec<T, N> a, B b) { return a.__each([&](size_t i) { return copysign(a[i], sycl::vec<T, N>(b)[i]); }); }
template <class T, int N, class B, class C> sycl::vec<T, N> fma(sycl::vec<T, N> a, B b, C c) {
  return a.__each([&](size_t i) { return fma(a[i], b[i], c[i]); });
}
}  // namespace __maths

namespace sycl {

template <class T> T step(T edge, T x) { return x < edge ? T(0) : T(1); }
template <class T> T degrees(T x) { return x * T(180 / std::numbers::pi); }
template <class T> T radians(T x) { return x * T(std::numbers::pi / 180); }
template <class T> T mad_sat(T a, T b, T c) { return __saturated<T>(__int128_t(a) * b + c); }
template <class T> bool isequal(T a, T b) { return a == b; }
template <class T> bool isnotequal(T a, T b) { return a != b; }
template <class High, class Low> auto upsample(High high, Low low) {
  using Wide = std::conditional_t<sizeof(Low) == 1, uint16_t, std::conditional_t<sizeof(Low) == 2, uint32_t, uint64_t>>;
  return std::conditional_t<std::is_signed_v<High>, std::make_signed_t<Wide>, Wide>(Wide(high) << (8 * sizeof(Low)) | low);
}

template <class T, int N> vec<T, N> max(const vec<T, N>& a, const vec<T, N>& b) { return a.__each([&](size_t i) { return max(a[i], b[i]); }); }
template <class T, int N> vec<T, N> min(const vec<T, N>& a, const vec<T, N>& b) { return a.__each([&](size_t i) { return min(a[i], b[i]); }); }
template <class T, int N> vec<T, N> max(const vec<T, N>& a, T b) { return max(a, vec<T, N>(b)); }
template <class T, int N> vec<T, N> min(const vec<T, N>& a, T b) { return min(a, vec<T, N>(b)); }
template <class T, int N> vec<T, N> clamp(const vec<T, N>& a, const vec<T, N>& least, const vec<T, N>& most) { return min(max(a, least), most); }
template <class T, int N> vec<T, N> clamp(const vec<T, N>& a, T least, T most) { return min(max(a, least), most); }
// The highest bit of a lane decides.
template <class T, int N, class U> vec<T, N> select(vec<T, N> a, vec<T, N> b, vec<U, N> mask) {
  return a.__each([&](size_t i) { return std::make_signed_t<U>(mask[i]) < 0 ? b[i] : a[i]; });
}
template <class T, int N> int any(const vec<T, N>& a) { return (a < vec<T, N>(0)).__sum() != 0; }
template <class T, int N> int all(const vec<T, N>& a) { return (a < vec<T, N>(0)).__sum() == -N; }
template <class T, int N> T dot(const vec<T, N>& a, const vec<T, N>& b) { return (a * b).__sum(); }
template <class T, int N> T length(const vec<T, N>& a) { return sqrt(dot(a, a)); }
template <class T, int N> vec<T, N> normalize(const vec<T, N>& a) { return a / vec<T, N>(length(a)); }
template <class T, int N> T distance(const vec<T, N>& a, const vec<T, N>& b) { return length(a - b); }
template <class T, int N> vec<T, N> cross(const vec<T, N>& a, const vec<T, N>& b) {
  return a.__each([&](size_t i) { return i == 3 ? T(0) : a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]; });
}

}  // namespace sycl
