// `vec` and `marray`. Lanes are spelled out by pack expansion, since a loop would cost cycles in a kernel.
namespace sycl {

struct elem { static constexpr int x = 0, y = 1, z = 2, w = 3, r = 0, g = 1, b = 2, a = 3, s0 = 0, s1 = 1, s2 = 2, s3 = 3, s4 = 4, s5 = 5, s6 = 6, s7 = 7; };
enum class rounding_mode { automatic, rte, rtz, rtp, rtn };

// The lane at this place, in a row of vectors and numbers.
template <size_t At, class First, class... Rest> constexpr auto __lane_among(const First& first, const Rest&... rest) {
  if constexpr (requires { First::get_count(); }) {
    if constexpr (At < First::get_count()) return first[At];
    else return __lane_among<At - First::get_count()>(rest...);
  } else if constexpr (At == 0) return first;
  else return __lane_among<At - 1>(rest...);
}

// The standard has `automatic` cut towards zero, but the vendor's headers round to the nearest.
template <class To, rounding_mode Mode, class From> To __converted(From x) {
  if constexpr (!std::is_integral_v<To> || std::is_integral_v<From>) return To(x);
  else if constexpr (Mode == rounding_mode::rte || Mode == rounding_mode::automatic) return To(rint(x));
  else if constexpr (Mode == rounding_mode::rtp) return To(ceil(x));
  else if constexpr (Mode == rounding_mode::rtn) return To(floor(x));
  else return To(x);
}

template <class Self, class T, int Stored, class Lanes> struct __lanes;

template <class Self, class T, int Stored, size_t... I> struct __lanes<Self, T, Stored, std::index_sequence<I...>> {
  using element_type = T;
  using value_type = T;

  T lanes[Stored];

  __lanes() = default;
  constexpr __lanes(T all) : lanes{(I < Stored ? all : all)...} {}
  template <class A, class B, class... Rest> requires (2 + sizeof...(Rest) == sizeof...(I))
  constexpr __lanes(const A& a, const B& b, const Rest&... rest) : lanes{T(a), T(b), T(rest)...} {}
  template <class A, class B, class... Rest> requires (2 + sizeof...(Rest) < sizeof...(I))
  constexpr __lanes(const A& a, const B& b, const Rest&... rest) : lanes{T(__lane_among<I>(a, b, rest...))...} {}

  static constexpr size_t size() { return sizeof...(I); }
  static constexpr size_t get_count() { return sizeof...(I); }
  static constexpr size_t byte_size() { return Stored * sizeof(T); }
  constexpr T& operator[](size_t i) { return lanes[i]; }
  constexpr const T& operator[](size_t i) const { return lanes[i]; }
  constexpr T& __lane(size_t i) const { return const_cast<T&>(lanes[i]); }
  constexpr T* begin() const { return &__lane(0); }
  constexpr T* end() const { return begin() + sizeof...(I); }
  constexpr T __sum() const { return T((... + lanes[I])); }

  template <class F> Self __each(F f) const { return Self(T(f(I))...); }

  template <class U, rounding_mode Mode = rounding_mode::automatic> vec<U, sizeof...(I)> convert() const {
    return vec<U, sizeof...(I)>(__converted<U, Mode>(lanes[I])...);
  }
  template <class Pointer> void load(size_t offset, Pointer from) { ((lanes[I] = from[offset * size() + I]), ...); }
  template <class Pointer> void store(size_t offset, Pointer to) const { ((to[offset * size() + I] = lanes[I]), ...); }

  constexpr Self& operator++() { return static_cast<Self&>(*this) += Self(T(1)); }
  constexpr Self& operator--() { return static_cast<Self&>(*this) -= Self(T(1)); }
  constexpr Self operator++(int) { return Self(lanes[I]++...); }
  constexpr Self operator--(int) { return Self(lanes[I]--...); }
  constexpr Self operator+() const { return Self(lanes[I]...); }
  constexpr Self operator-() const { return Self(T(-lanes[I])...); }
  constexpr Self operator~() const { return Self(T(~lanes[I])...); }
  friend constexpr Self operator+(const Self& a, const Self& b) { return Self(T(a.lanes[I] + b.lanes[I])...); }
  friend constexpr Self operator-(const Self& a, const Self& b) { return Self(T(a.lanes[I] - b.lanes[I])...); }
  friend constexpr Self operator*(const Self& a, const Self& b) { return Self(T(a.lanes[I] * b.lanes[I])...); }
  friend constexpr Self operator/(const Self& a, const Self& b) { return Self(T(a.lanes[I] / b.lanes[I])...); }
  friend constexpr Self operator%(const Self& a, const Self& b) { return Self(T(a.lanes[I] % b.lanes[I])...); }
  friend constexpr Self operator&(const Self& a, const Self& b) { return Self(T(a.lanes[I] & b.lanes[I])...); }
  friend constexpr Self operator|(const Self& a, const Self& b) { return Self(T(a.lanes[I] | b.lanes[I])...); }
  friend constexpr Self operator^(const Self& a, const Self& b) { return Self(T(a.lanes[I] ^ b.lanes[I])...); }
  friend constexpr Self operator<<(const Self& a, const Self& b) { return Self(T(a.lanes[I] << b.lanes[I])...); }
  friend constexpr Self operator>>(const Self& a, const Self& b) { return Self(T(a.lanes[I] >> b.lanes[I])...); }
  friend constexpr Self& operator+=(Self& a, const Self& b) { return a = a + b; }
  friend constexpr Self& operator-=(Self& a, const Self& b) { return a = a - b; }
  friend constexpr Self& operator*=(Self& a, const Self& b) { return a = a * b; }
  friend constexpr Self& operator/=(Self& a, const Self& b) { return a = a / b; }
  friend constexpr Self& operator%=(Self& a, const Self& b) { return a = a % b; }
  friend constexpr Self& operator&=(Self& a, const Self& b) { return a = a & b; }
  friend constexpr Self& operator|=(Self& a, const Self& b) { return a = a | b; }
  friend constexpr Self& operator^=(Self& a, const Self& b) { return a = a ^ b; }
  friend constexpr Self& operator<<=(Self& a, const Self& b) { return a = a << b; }
  friend constexpr Self& operator>>=(Self& a, const Self& b) { return a = a >> b; }

  // In a `vec`, true is -1.
  constexpr auto operator!() const { return Self::__truths((lanes[I] == 0)...); }
  friend constexpr auto operator&&(const Self& a, const Self& b) { return Self::__truths(((a.lanes[I] != 0) & (b.lanes[I] != 0))...); }
  friend constexpr auto operator||(const Self& a, const Self& b) { return Self::__truths(((a.lanes[I] != 0) | (b.lanes[I] != 0))...); }
  friend constexpr auto operator==(const Self& a, const Self& b) { return Self::__truths((a.lanes[I] == b.lanes[I])...); }
  friend constexpr auto operator!=(const Self& a, const Self& b) { return Self::__truths((a.lanes[I] != b.lanes[I])...); }
  friend constexpr auto operator<(const Self& a, const Self& b) { return Self::__truths((a.lanes[I] < b.lanes[I])...); }
  friend constexpr auto operator<=(const Self& a, const Self& b) { return Self::__truths((a.lanes[I] <= b.lanes[I])...); }
  friend constexpr auto operator>(const Self& a, const Self& b) { return Self::__truths((a.lanes[I] > b.lanes[I])...); }
  friend constexpr auto operator>=(const Self& a, const Self& b) { return Self::__truths((a.lanes[I] >= b.lanes[I])...); }
};

// Lanes of a `vec` that can be assigned to. It holds their values too, so it serves wherever a `vec` does.
template <class T, int... Picked> struct __swizzle : vec<T, sizeof...(Picked)> {
  using Value = vec<T, sizeof...(Picked)>;
  T* source;
  explicit __swizzle(T* all) : Value(all[Picked]...), source(all) {}
  template <size_t... I> void put(const Value value, std::index_sequence<I...>) { ((source[Picked] = this->lanes[I] = value.lanes[I]), ...); }
  __swizzle& operator=(const Value& value) { put(value, std::make_index_sequence<sizeof...(Picked)>()); return *this; }
  __swizzle& operator=(const __swizzle& other) { return *this = static_cast<const Value&>(other); }
  __swizzle& operator+=(const Value& other) { return *this = *this + other; }
  __swizzle& operator-=(const Value& other) { return *this = *this - other; }
  __swizzle& operator*=(const Value& other) { return *this = *this * other; }
  __swizzle& operator/=(const Value& other) { return *this = *this / other; }
};

template <class T, int N> struct alignas(sizeof(T) * (N == 3 ? 4 : N) < 64 ? sizeof(T) * (N == 3 ? 4 : N) : 64) vec
    : __lanes<vec<T, N>, T, (N == 3 ? 4 : N), std::make_index_sequence<N>> {
  using __lanes<vec, T, (N == 3 ? 4 : N), std::make_index_sequence<N>>::__lanes;
  template <class... Bools> static constexpr auto __truths(Bools... all) {
    using Narrow = std::conditional_t<sizeof(T) == 1, int8_t, short>;
    return vec<std::conditional_t<(sizeof(T) < 4), Narrow, std::conditional_t<sizeof(T) == 8, long, int>>, N>(-int(all)...);
  }
  template <size_t From, size_t Step, size_t... I> decltype(auto) __half(std::index_sequence<I...>) const { return swizzle<int(From + Step * I)...>(); }
  decltype(auto) lo() const { return __half<0, 1>(std::make_index_sequence<(N + 1) / 2>()); }
  decltype(auto) hi() const { return __half<(N + 1) / 2, 1>(std::make_index_sequence<(N + 1) / 2>()); }
  decltype(auto) even() const { return __half<0, 2>(std::make_index_sequence<(N + 1) / 2>()); }
  decltype(auto) odd() const { return __half<1, 2>(std::make_index_sequence<(N + 1) / 2>()); }
  template <class Other> Other as() const { return __reinterpret<Other>(*this); }
  template <int Picked> T& swizzle() const { return this->__lane(Picked); }
  template <int First, int Second, int... Rest> __swizzle<T, First, Second, Rest...> swizzle() const {
    return __swizzle<T, First, Second, Rest...>(this->begin());
  }
  constexpr operator T() const requires (N == 1) { return this->lanes[0]; }
  constexpr T& x() const { return this->__lane(0); }
  constexpr T& y() const { return this->__lane(1); }
  constexpr T& z() const { return this->__lane(2); }
  constexpr T& w() const { return this->__lane(3); }
  constexpr T& r() const { return this->__lane(0); }
  constexpr T& g() const { return this->__lane(1); }
  constexpr T& b() const { return this->__lane(2); }
  constexpr T& a() const { return this->__lane(3); }
  constexpr T& s0() const { return this->__lane(0); }
  constexpr T& s1() const { return this->__lane(1); }
  constexpr T& s2() const { return this->__lane(2); }
  constexpr T& s3() const { return this->__lane(3); }
  constexpr T& s4() const { return this->__lane(4); }
  constexpr T& s5() const { return this->__lane(5); }
  constexpr T& s6() const { return this->__lane(6); }
  constexpr T& s7() const { return this->__lane(7); }
  constexpr T& s8() const { return this->__lane(8); }
  constexpr T& s9() const { return this->__lane(9); }
  constexpr T& sA() const { return this->__lane(10); }
  constexpr T& sB() const { return this->__lane(11); }
  constexpr T& sC() const { return this->__lane(12); }
  constexpr T& sD() const { return this->__lane(13); }
  constexpr T& sE() const { return this->__lane(14); }
  constexpr T& sF() const { return this->__lane(15); }
};
template <class T, class... Rest> vec(T, Rest...) -> vec<T, 1 + sizeof...(Rest)>;

template <class T, size_t N> struct marray : __lanes<marray<T, N>, T, N, std::make_index_sequence<N>> {
  using __lanes<marray, T, N, std::make_index_sequence<N>>::__lanes;
  constexpr marray() : marray(T()) {}
  template <class... Bools> static constexpr marray<bool, N> __truths(Bools... all) { return marray<bool, N>(all...); }
};

using char2 = vec<int8_t, 2>;
using char3 = vec<int8_t, 3>;
using char4 = vec<int8_t, 4>;
using char8 = vec<int8_t, 8>;
using char16 = vec<int8_t, 16>;
using uchar2 = vec<uint8_t, 2>;
using uchar3 = vec<uint8_t, 3>;
using uchar4 = vec<uint8_t, 4>;
using uchar8 = vec<uint8_t, 8>;
using uchar16 = vec<uint8_t, 16>;
using short2 = vec<short, 2>;
using short3 = vec<short, 3>;
using short4 = vec<short, 4>;
using short8 = vec<short, 8>;
using short16 = vec<short, 16>;
using ushort2 = vec<ushort, 2>;
using ushort3 = vec<ushort, 3>;
using ushort4 = vec<ushort, 4>;
using ushort8 = vec<ushort, 8>;
using ushort16 = vec<ushort, 16>;
using int2 = vec<int, 2>;
using int3 = vec<int, 3>;
using int4 = vec<int, 4>;
using int8 = vec<int, 8>;
using int16 = vec<int, 16>;
using uint2 = vec<uint, 2>;
using uint3 = vec<uint, 3>;
using uint4 = vec<uint, 4>;
using uint8 = vec<uint, 8>;
using uint16 = vec<uint, 16>;
using long2 = vec<long, 2>;
using long3 = vec<long, 3>;
using long4 = vec<long, 4>;
using long8 = vec<long, 8>;
using long16 = vec<long, 16>;
using ulong2 = vec<ulong, 2>;
using ulong3 = vec<ulong, 3>;
using ulong4 = vec<ulong, 4>;
using ulong8 = vec<ulong, 8>;
using ulong16 = vec<ulong, 16>;
using half2 = vec<half, 2>;
using half3 = vec<half, 3>;
using half4 = vec<half, 4>;
using half8 = vec<half, 8>;
using half16 = vec<half, 16>;
using float2 = vec<float, 2>;
using float3 = vec<float, 3>;
using float4 = vec<float, 4>;
using float8 = vec<float, 8>;
using float16 = vec<float, 16>;
using double2 = vec<double, 2>;
using double3 = vec<double, 3>;
using double4 = vec<double, 4>;
using double8 = vec<double, 8>;
using double16 = vec<double, 16>;

}  // namespace sycl
