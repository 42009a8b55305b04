// `ac_int`, `ac_fixed` and the narrow floating types. The elaborator supplies their conversions and operators.
enum ac_q_mode { AC_TRN, AC_RND, AC_TRN_ZERO, AC_RND_ZERO, AC_RND_INF, AC_RND_MIN_INF, AC_RND_CONV, AC_RND_CONV_ODD };
enum ac_o_mode { AC_WRAP, AC_SAT, AC_SAT_ZERO, AC_SAT_SYM };
enum ac_special_val { AC_VAL_DC, AC_VAL_0, AC_VAL_MIN, AC_VAL_MAX, AC_VAL_QUANTUM };
enum ac_base_mode { AC_BIN = 2, AC_OCT = 8, AC_DEC = 10, AC_HEX = 16 };

namespace ac {
template <unsigned long long N> struct nbits { static constexpr int val = N == 0 ? 1 : std::bit_width(N); };
template <unsigned long long N> struct log2_floor { static constexpr int val = std::bit_width(N) - 1; };
template <unsigned long long N> struct log2_ceil { static constexpr int val = std::bit_width(N - 1); };

template <class A, class B> struct rt_2T {
  using plus = decltype(A() + B());
  using minus = decltype(A() - B());
  using minus2 = decltype(B() - A());
  using mult = decltype(A() * B());
  using div = decltype(A() / B());
  using div2 = decltype(B() / A());
  using logic = decltype(A() | B());
};

// What `range` gives.
template <class Owner, int Width, int Lowest> struct __slice {
  Owner* owner;
  template <class T> constexpr void operator=(const T& bits) const { owner->set_slc(Lowest, ac_int<Width, false>(bits)); }
  template <int Other, int From, class Source> constexpr void operator=(const __slice<Source, Other, From>& other) const { *this = other.bits(); }
  constexpr void operator=(const __slice& other) const { *this = other.bits(); }
  constexpr ac_int<Width, false> bits() const { return owner->template slc<Width>(Lowest); }
};
}  // namespace ac

template <int W, bool S = true> class [[pipelens::integer(W, S)]] ac_int {
 public:
  using __bits = __bits_type<W, false>;
  static constexpr int width = W, i_width = W, e_width = 0;
  static constexpr bool sign = S;
  static constexpr ac_q_mode q_mode = AC_TRN;
  static constexpr ac_o_mode o_mode = AC_WRAP;

  template <int W2, bool S2> struct rt {
    using plus = decltype(ac_int() + ac_int<W2, S2>());
    using minus = decltype(ac_int() - ac_int<W2, S2>());
    using mult = decltype(ac_int() * ac_int<W2, S2>());
    using div = decltype(ac_int() / ac_int<W2, S2>());
    using mod = decltype(ac_int() % ac_int<W2, S2>());
    using logic = decltype(ac_int() | ac_int<W2, S2>());
    using arg1 = ac_int;
  };
  template <class T> using rt_T = ac::rt_2T<ac_int, T>;

  // Only for classes that inherit them.
  ac_int() = default;
  template <class T> requires std::is_convertible_v<T, ac_int> constexpr ac_int(T number) { *this = ac_int(number); }

  struct rt_unary {
    using neg = ac_int<W + 1, true>;
    using mag = ac_int<W + S, false>;
    using mag_sqr = ac_int<2 * W - S, false>;
    using leading_sign = ac_int<ac::log2_ceil<W + !S>::val, false>;
    template <unsigned N> struct set { using sum = ac_int<W + ac::log2_ceil<N>::val, S>; };
  };

  static constexpr int length() { return W; }
  constexpr int to_int() const { return int(*this); }
  constexpr unsigned to_uint() const { return unsigned(*this); }
  constexpr long to_long() const { return long(*this); }
  constexpr unsigned long to_ulong() const { return uint64_t(*this); }
  constexpr long long to_int64() const { return long(*this); }
  constexpr unsigned long long to_uint64() const { return uint64_t(*this); }
  constexpr double to_double() const { return double(*this); }
  std::string to_string(ac_base_mode, bool = false) const;

  template <int Width, class Index> constexpr ac_int<Width, S> slc(Index lowest) const { return ac_int<Width, S>(*this >> int(lowest)); }
  template <class Index, int Width, bool Signed> constexpr ac_int& set_slc(Index lowest, ac_int<Width, Signed> slice) {
    __bits mask = __bits(__bits(__bits_type<Width, false>(-1)) << int(lowest));
    *this = ac_int((__bits(*this) & ~mask) | ((__bits(slice) << int(lowest)) & mask));
    return *this;
  }

  template <int Highest, int Lowest> constexpr ac::__slice<ac_int, Highest - Lowest + 1, Lowest> range() { return {this}; }

  constexpr bool __bit(int index) const { return ((__bits(*this) >> index) & 1) != 0; }
  constexpr void __set_bit(int index, bool value) { *this = ac_int(std::__with_bit(__bits(*this), index, value)); }
  template <class Index> constexpr bool operator[](Index index) const { return __bit(int(index)); }
  template <class Index> constexpr std::__bit_reference<ac_int> operator[](Index index) { return {this, int(index)}; }

  constexpr ac_int<W, false> bit_complement() const { return ac_int<W, false>(~__bits(*this)); }
  constexpr bool and_reduce() const { return __bits(*this) == __bits(-1); }
  constexpr bool or_reduce() const { return __bits(*this) != 0; }
  constexpr bool xor_reduce() const { return std::popcount(__bits(*this)) & 1; }

  constexpr auto leading_sign() const { return typename rt_unary::leading_sign(std::countl_zero(__bits(*this < 0 ? ~*this : +*this)) - S); }
  constexpr auto leading_sign(bool& isAllSign) const { isAllSign = leading_sign() == W - S; return leading_sign(); }
  template <class Exponent> constexpr bool normalize(Exponent& exponent) { return __normalize(exponent, 0); }
  template <class Exponent> constexpr bool normalize_RME(Exponent& exponent) { return __normalize(exponent, 1); }
  template <class Exponent> constexpr bool __normalize(Exponent& exponent, int reserved) {
    int wanted = leading_sign(), room = int(exponent - Exponent(0).template set_val<AC_VAL_MIN>()) - reserved;
    bool isZero = *this == 0;
    int distance = wanted <= room ? wanted : int(ac_int<Exponent::width, false>(room));
    exponent = isZero ? 0 : int(exponent) - (wanted <= room ? wanted : room);
    *this <<= distance;
    return isZero || wanted <= room;
  }

  constexpr void bit_fill_hex(const char* digits) {
    for (*this = 0; *digits; digits++) *this = *this << 4 | (*digits <= '9' ? *digits - '0' : (*digits | 32) - 'a' + 10);
  }
  template <int N> constexpr void bit_fill(const int (&words)[N], bool highestFirst = true) {
    constexpr int used = N < (W + 31) / 32 ? N : (W + 31) / 32;
    *this = 0;
    for (int i = 0; i < used; i++) *this = *this << 32 | unsigned(words[highestFirst ? i : used - 1 - i]);
  }

  template <ac_special_val Value> constexpr ac_int& set_val() {
    __bits lowest = S ? __bits(__bits(1) << (W - 1)) : __bits(0);
    *this = ac_int(Value == AC_VAL_MIN ? lowest : Value == AC_VAL_MAX ? __bits(~lowest) : __bits(Value == AC_VAL_QUANTUM));
    return *this;
  }
};

template <int W, int I, bool S = true, ac_q_mode Q = AC_TRN, ac_o_mode O = AC_WRAP> class [[pipelens::fixed(W, I, S, Q, O)]] ac_fixed {
 public:
  static constexpr int width = W, i_width = I, e_width = 0;
  static constexpr bool sign = S;
  static constexpr ac_q_mode q_mode = Q;
  static constexpr ac_o_mode o_mode = O;

  template <int W2, int I2, bool S2> struct rt : ac::rt_2T<ac_fixed, ac_fixed<W2, I2, S2>> { using arg1 = ac_fixed<W, I, S>; };
  template <class T> using rt_T = ac::rt_2T<ac_fixed, T>;
  struct rt_unary {
    using neg = ac_fixed<W + 1, I + 1, true>;
    using mag = ac_fixed<W + S, I + S, false>;
    using mag_sqr = ac_fixed<2 * W - S, 2 * I - S, false>;
    using leading_sign = typename ac_int<W, S>::rt_unary::leading_sign;
    template <unsigned N> struct set { using sum = ac_fixed<W + ac::log2_ceil<N>::val, I + ac::log2_ceil<N>::val, S>; };
  };

  ac_fixed() = default;
  template <class T> requires std::is_convertible_v<T, ac_fixed> constexpr ac_fixed(T number) { *this = ac_fixed(number); }

  static constexpr int length() { return W; }
  constexpr double to_double() const { return double(*this); }
  constexpr float to_float() const { return float(*this); }
  constexpr ac_int<(I > 1 ? I : 1), S> to_ac_int() const { return ac_int<(I > 1 ? I : 1), S>(*this); }
  constexpr int to_int() const { return int(to_ac_int()); }
  constexpr unsigned to_uint() const { return unsigned(to_ac_int()); }
  constexpr long to_long() const { return long(to_ac_int()); }
  constexpr unsigned long to_ulong() const { return uint64_t(to_ac_int()); }
  constexpr long long to_int64() const { return long(to_ac_int()); }
  constexpr unsigned long long to_uint64() const { return uint64_t(to_ac_int()); }
  std::string to_string(ac_base_mode, bool = false) const;

  constexpr ac_int<W, S> __raw() const { return __reinterpret<ac_int<W, S>>(*this); }
  constexpr ac_fixed& __set_raw(ac_int<W, S> raw) { *this = __reinterpret<ac_fixed>(raw); return *this; }
  template <int Width, class Index> constexpr ac_int<Width, S> slc(Index lowest) const { return __raw().template slc<Width>(lowest); }
  template <class Index, class Slice> constexpr ac_fixed& set_slc(Index lowest, Slice slice) { return __set_raw(__raw().set_slc(lowest, slice)); }
  template <int Highest, int Lowest> constexpr ac::__slice<ac_fixed, Highest - Lowest + 1, Lowest> range() { return {this}; }
  template <ac_special_val Value> constexpr ac_fixed& set_val() {
    return __set_raw(ac_int<W, S>(0).template set_val<Value>() + (Value == AC_VAL_MIN && S && O == AC_SAT_SYM));
  }
  constexpr ac_fixed<W, I, false> bit_complement() const { return __reinterpret<ac_fixed<W, I, false>>(__raw().bit_complement()); }
  constexpr auto leading_sign() const { return __raw().leading_sign(); }
  constexpr auto leading_sign(bool& isAllSign) const { return __raw().leading_sign(isAllSign); }
  template <class Exponent> constexpr bool normalize(Exponent& exponent) { auto raw = __raw(); bool done = raw.normalize(exponent); __set_raw(raw); return done; }
  template <class Exponent> constexpr bool normalize_RME(Exponent& exponent) { auto raw = __raw(); bool done = raw.normalize_RME(exponent); __set_raw(raw); return done; }
  constexpr void bit_fill_hex(const char* digits) { __set_raw(ac::bit_fill_hex<ac_int<W, S>>(digits)); }
  template <int N> constexpr void bit_fill(const int (&words)[N], bool highestFirst = true) { __set_raw(ac::bit_fill<ac_int<W, S>>(words, highestFirst)); }

  constexpr bool __bit(int index) const { return __raw().__bit(index); }
  constexpr void __set_bit(int index, bool value) { set_slc(index, ac_int<1, false>(value)); }
  template <class Index> constexpr bool operator[](Index index) const { return __bit(int(index)); }
  template <class Index> constexpr std::__bit_reference<ac_fixed> operator[](Index index) { return {this, int(index)}; }
};

template <ac_special_val Value, class T> constexpr T value(T number) { return number.template set_val<Value>(); }

// The vendor's library approximates these in its own way, so each has its circuit and an unknown value.
template <class Result> Result __approximated(double x) { return __math("approximate", Result(x)); }
template <class T> using __sine_of = ac_fixed<T::width - T::i_width + 2, 2, true>;
template <class T> auto sqrt_fixed(T x) { return __approximated<T>(sqrt(x)); }
template <class T> auto reciprocal_fixed(T x) { return __approximated<T>(1 / double(x)); }
template <class T> auto reciprocal_sqrt_fixed(T x) { return __approximated<T>(1 / sqrt(x)); }
template <class T> auto log_fixed(T x) { return __approximated<T>(log(x)); }
template <class T> auto exp_fixed(T x) { return __approximated<T>(exp(x)); }
template <class T> auto sin_fixed(T x) { return __approximated<__sine_of<T>>(sin(x)); }
template <class T> auto cos_fixed(T x) { return __approximated<__sine_of<T>>(cos(x)); }
template <class T> auto sinpi_fixed(T x) { return __approximated<__sine_of<T>>(sin(x)); }
template <class T> auto cospi_fixed(T x) { return __approximated<__sine_of<T>>(cos(x)); }

namespace ac {
template <class T> constexpr T bit_fill_hex(const char* digits) { T number = 0; number.bit_fill_hex(digits); return number; }
template <class T, int N> constexpr T bit_fill(const int (&words)[N], bool highestFirst = true) { T number = 0; number.bit_fill(words, highestFirst); return number; }
template <ac_special_val Value, class T> bool init_array(T* items, int count) {
  std::fill_n(items, count, ::value<Value>(T(0)));
  return true;
}
}  // namespace ac

namespace ac_intN {
using int1 = ac_int<1, true>; using int2 = ac_int<2, true>; using int3 = ac_int<3, true>; using int4 = ac_int<4, true>;
using int5 = ac_int<5, true>; using int6 = ac_int<6, true>; using int7 = ac_int<7, true>; using int8 = ac_int<8, true>;
using int9 = ac_int<9, true>; using int10 = ac_int<10, true>; using int11 = ac_int<11, true>; using int12 = ac_int<12, true>;
using int13 = ac_int<13, true>; using int14 = ac_int<14, true>; using int15 = ac_int<15, true>; using int16 = ac_int<16, true>;
using int17 = ac_int<17, true>; using int18 = ac_int<18, true>; using int19 = ac_int<19, true>; using int20 = ac_int<20, true>;
using int21 = ac_int<21, true>; using int22 = ac_int<22, true>; using int23 = ac_int<23, true>; using int24 = ac_int<24, true>;
using int25 = ac_int<25, true>; using int26 = ac_int<26, true>; using int27 = ac_int<27, true>; using int28 = ac_int<28, true>;
using int29 = ac_int<29, true>; using int30 = ac_int<30, true>; using int31 = ac_int<31, true>; using int32 = ac_int<32, true>;
using int33 = ac_int<33, true>; using int34 = ac_int<34, true>; using int35 = ac_int<35, true>; using int36 = ac_int<36, true>;
using int37 = ac_int<37, true>; using int38 = ac_int<38, true>; using int39 = ac_int<39, true>; using int40 = ac_int<40, true>;
using int41 = ac_int<41, true>; using int42 = ac_int<42, true>; using int43 = ac_int<43, true>; using int44 = ac_int<44, true>;
using int45 = ac_int<45, true>; using int46 = ac_int<46, true>; using int47 = ac_int<47, true>; using int48 = ac_int<48, true>;
using int49 = ac_int<49, true>; using int50 = ac_int<50, true>; using int51 = ac_int<51, true>; using int52 = ac_int<52, true>;
using int53 = ac_int<53, true>; using int54 = ac_int<54, true>; using int55 = ac_int<55, true>; using int56 = ac_int<56, true>;
using int57 = ac_int<57, true>; using int58 = ac_int<58, true>; using int59 = ac_int<59, true>; using int60 = ac_int<60, true>;
using int61 = ac_int<61, true>; using int62 = ac_int<62, true>; using int63 = ac_int<63, true>;
using uint1 = ac_int<1, false>; using uint2 = ac_int<2, false>; using uint3 = ac_int<3, false>; using uint4 = ac_int<4, false>;
using uint5 = ac_int<5, false>; using uint6 = ac_int<6, false>; using uint7 = ac_int<7, false>; using uint8 = ac_int<8, false>;
using uint9 = ac_int<9, false>; using uint10 = ac_int<10, false>; using uint11 = ac_int<11, false>; using uint12 = ac_int<12, false>;
using uint13 = ac_int<13, false>; using uint14 = ac_int<14, false>; using uint15 = ac_int<15, false>; using uint16 = ac_int<16, false>;
using uint17 = ac_int<17, false>; using uint18 = ac_int<18, false>; using uint19 = ac_int<19, false>; using uint20 = ac_int<20, false>;
using uint21 = ac_int<21, false>; using uint22 = ac_int<22, false>; using uint23 = ac_int<23, false>; using uint24 = ac_int<24, false>;
using uint25 = ac_int<25, false>; using uint26 = ac_int<26, false>; using uint27 = ac_int<27, false>; using uint28 = ac_int<28, false>;
using uint29 = ac_int<29, false>; using uint30 = ac_int<30, false>; using uint31 = ac_int<31, false>; using uint32 = ac_int<32, false>;
using uint33 = ac_int<33, false>; using uint34 = ac_int<34, false>; using uint35 = ac_int<35, false>; using uint36 = ac_int<36, false>;
using uint37 = ac_int<37, false>; using uint38 = ac_int<38, false>; using uint39 = ac_int<39, false>; using uint40 = ac_int<40, false>;
using uint41 = ac_int<41, false>; using uint42 = ac_int<42, false>; using uint43 = ac_int<43, false>; using uint44 = ac_int<44, false>;
using uint45 = ac_int<45, false>; using uint46 = ac_int<46, false>; using uint47 = ac_int<47, false>; using uint48 = ac_int<48, false>;
using uint49 = ac_int<49, false>; using uint50 = ac_int<50, false>; using uint51 = ac_int<51, false>; using uint52 = ac_int<52, false>;
using uint53 = ac_int<53, false>; using uint54 = ac_int<54, false>; using uint55 = ac_int<55, false>; using uint56 = ac_int<56, false>;
using uint57 = ac_int<57, false>; using uint58 = ac_int<58, false>; using uint59 = ac_int<59, false>; using uint60 = ac_int<60, false>;
using uint61 = ac_int<61, false>; using uint62 = ac_int<62, false>; using uint63 = ac_int<63, false>;
}  // namespace ac_intN

namespace __maths {
template <int W, bool S> struct __as_real<ac_int<W, S>> { using type = double; };
template <int W, int I, bool S, ac_q_mode Q, ac_o_mode O> struct __as_real<ac_fixed<W, I, S, Q, O>> { using type = double; };
}

namespace ihc {
namespace fp_config {
enum class FP_Round { RNE, RZERO };
}
template <int E, int M, fp_config::FP_Round = fp_config::FP_Round::RNE> class [[pipelens::flushing(1 + E + M, E)]] ap_float {};
template <int E, int M> class [[pipelens::truncating(1 + E + M, E)]] ap_float<E, M, fp_config::FP_Round::RZERO> {};
template <int E, int M, fp_config::FP_Round Rounding = fp_config::FP_Round::RNE> using hls_float = ap_float<E, M, Rounding>;
using FPhalf = ap_float<5, 10>;
using FPsingle = ap_float<8, 23>;
using FPdouble = ap_float<11, 52>;
using bfloat16 = ap_float<8, 7>;
using bfloat19 = ap_float<8, 10>;
}  // namespace ihc

namespace sycl {
class [[pipelens::floating(16)]] half {};
namespace ext::oneapi {
class [[pipelens::floating(16, 8)]] bfloat16 {};
}
}  // namespace sycl

namespace std {
template <> struct numeric_limits<sycl::half> : __float_limits<sycl::half, 11, 16> {};
template <> struct numeric_limits<sycl::ext::oneapi::bfloat16> : __float_limits<sycl::ext::oneapi::bfloat16, 8, 128> {};
template <int W, bool S> struct numeric_limits<ac_int<W, S>> : __integer_limits<ac_int<W, S>, W - S, S> {};
}  // namespace std
