// `ac_int`, `ac_fixed` and the narrow floating types. The elaborator supplies their conversions and operators.
enum ac_q_mode { AC_TRN, AC_RND, AC_TRN_ZERO, AC_RND_ZERO, AC_RND_INF, AC_RND_MIN_INF, AC_RND_CONV, AC_RND_CONV_ODD };
enum ac_o_mode { AC_WRAP, AC_SAT, AC_SAT_ZERO, AC_SAT_SYM };
enum ac_special_val { AC_VAL_DC, AC_VAL_0, AC_VAL_MIN, AC_VAL_MAX, AC_VAL_QUANTUM };
enum ac_base_mode { AC_BIN = 2, AC_OCT = 8, AC_DEC = 10, AC_HEX = 16 };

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
    using logic = decltype(ac_int() | ac_int<W2, S2>());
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

  constexpr bool __bit(int index) const { return ((__bits(*this) >> index) & 1) != 0; }
  constexpr void __set_bit(int index, bool value) { *this = ac_int(std::__with_bit(__bits(*this), index, value)); }
  template <class Index> constexpr bool operator[](Index index) const { return __bit(int(index)); }
  template <class Index> constexpr std::__bit_reference<ac_int> operator[](Index index) { return {this, int(index)}; }

  constexpr ac_int<W, false> bit_complement() const { return ac_int<W, false>(~__bits(*this)); }
  constexpr bool and_reduce() const { return __bits(*this) == __bits(-1); }
  constexpr bool or_reduce() const { return __bits(*this) != 0; }
  constexpr bool xor_reduce() const { return std::bitset<W>::of(__bits(*this)).count() % 2 != 0; }

  template <ac_special_val Value> constexpr ac_int& set_val() {
    __bits lowest = S ? __bits(__bits(1) << (W - 1)) : __bits(0);
    *this = ac_int(Value == AC_VAL_MIN ? lowest : Value == AC_VAL_MAX ? __bits(~lowest) : __bits(Value == AC_VAL_QUANTUM));
    return *this;
  }
};

template <int W, int I, bool S = true, ac_q_mode Q = AC_TRN, ac_o_mode O = AC_WRAP> class [[pipelens::fixed(W, I, S)]] ac_fixed {
 public:
  static constexpr int width = W, i_width = I, e_width = 0;
  static constexpr bool sign = S;
  static constexpr ac_q_mode q_mode = Q;
  static constexpr ac_o_mode o_mode = O;
  static constexpr double __quantum = __power_of_two(I - W);

  static constexpr int length() { return W; }
  constexpr double to_double() const { return double(*this); }
  constexpr float to_float() const { return float(*this); }
  constexpr ac_int<(I > 1 ? I : 1), S> to_ac_int() const { return ac_int<(I > 1 ? I : 1), S>(__math("floor", double(*this))); }
  constexpr int to_int() const { return int(to_ac_int()); }
  constexpr unsigned to_uint() const { return unsigned(to_ac_int()); }
  constexpr long to_long() const { return long(to_ac_int()); }
  constexpr unsigned long to_ulong() const { return uint64_t(to_ac_int()); }
  constexpr long long to_int64() const { return long(to_ac_int()); }
  constexpr unsigned long long to_uint64() const { return uint64_t(to_ac_int()); }
  std::string to_string(ac_base_mode, bool = false) const;

  constexpr ac_int<W, S> __raw() const { return ac_int<W, S>(double(*this) / __quantum); }
  constexpr ac_fixed& __set_raw(ac_int<W, S> raw) { *this = ac_fixed(double(raw) * __quantum); return *this; }
  template <int Width, class Index> constexpr ac_int<Width, S> slc(Index lowest) const { return __raw().template slc<Width>(lowest); }
  template <class Index, class Slice> constexpr ac_fixed& set_slc(Index lowest, Slice slice) { return __set_raw(__raw().set_slc(lowest, slice)); }
  template <ac_special_val Value> constexpr ac_fixed& set_val() { return __set_raw(ac_int<W, S>(0).template set_val<Value>()); }

  constexpr bool __bit(int index) const { return __raw().__bit(index); }
  constexpr void __set_bit(int index, bool value) { set_slc(index, ac_int<1, false>(value)); }
  template <class Index> constexpr bool operator[](Index index) const { return __bit(int(index)); }
  template <class Index> constexpr std::__bit_reference<ac_fixed> operator[](Index index) { return {this, int(index)}; }
};

template <ac_special_val Value, class T> constexpr T value(T number) { return number.template set_val<Value>(); }

template <class T> auto sqrt_fixed(T x) { return T(sqrt(double(x))); }
template <class T> auto reciprocal_fixed(T x) { return T(1 / double(x)); }
template <class T> auto sin_fixed(T x) { return ac_fixed<T::width - T::i_width + 2, 2, true>(sin(double(x))); }
template <class T> auto cos_fixed(T x) { return ac_fixed<T::width - T::i_width + 2, 2, true>(cos(double(x))); }

namespace ac {
template <unsigned long long N> struct nbits { static constexpr int val = N == 0 ? 1 : std::bit_width(N); };
template <unsigned long long N> struct log2_floor { static constexpr int val = std::bit_width(N) - 1; };
template <unsigned long long N> struct log2_ceil { static constexpr int val = std::bit_width(N - 1); };
template <ac_special_val Value, class T> bool init_array(T* items, int count) {
  std::fill_n(items, count, ::value<Value>(T(0)));
  return true;
}
}  // namespace ac

namespace __maths {
template <int W, bool S> struct __as_real<ac_int<W, S>> { using type = double; };
}

namespace ihc {
template <int E, int M, auto... Rounding> class [[pipelens::floating(1 + E + M)]] ap_float {};
using FPhalf = ap_float<5, 10>;
using FPsingle = ap_float<8, 23>;
using FPdouble = ap_float<11, 52>;
using bfloat16 = ap_float<8, 7>;
using bfloat19 = ap_float<8, 10>;
}  // namespace ihc

namespace sycl {
class [[pipelens::floating(16)]] half {};
namespace ext::oneapi {
class [[pipelens::floating(16)]] bfloat16 {};
}
}  // namespace sycl

namespace std {
template <> struct numeric_limits<sycl::half> : __float_limits<sycl::half, 11, 16> {};
template <int W, bool S> struct numeric_limits<ac_int<W, S>> : __integer_limits<ac_int<W, S>, W - S, S> {};
}  // namespace std
