// <limits>, <bit> and <bitset>.
namespace std {

template <class T, int Digits, bool Signed> struct __integer_limits {
  static constexpr bool is_specialized = true, is_integer = true, is_exact = true, is_signed = Signed, has_infinity = false;
  static constexpr bool has_quiet_NaN = false, is_iec559 = false, is_bounded = true, is_modulo = !Signed;
  static constexpr int digits = Digits, digits10 = Digits * 301 / 1000, radix = 2;
  static constexpr T max() { return T(__bits_type<Digits, false>(-1)); }
  static constexpr T min() { return Signed ? T(-max() - 1) : T(0); }
  static constexpr T lowest() { return min(); }
  static constexpr T epsilon() { return T(0); }
  static constexpr T infinity() { return T(0); }
};

template <class T, int Digits, int MaxExponent> struct __float_limits {
  static constexpr bool is_specialized = true, is_integer = false, is_exact = false, is_signed = true, has_infinity = true, is_iec559 = true;
  static constexpr int digits = Digits, digits10 = (Digits - 1) * 301 / 1000, max_digits10 = Digits * 301 / 1000 + 2, radix = 2;
  static constexpr int max_exponent = MaxExponent, min_exponent = 3 - MaxExponent;
  static constexpr int max_exponent10 = MaxExponent * 30103 / 100000, min_exponent10 = (2 - MaxExponent) * 30103 / 100000;
  static constexpr bool has_quiet_NaN = true, has_signaling_NaN = true, is_bounded = true, is_modulo = false;
  static constexpr T epsilon() { return ldexp(T(1), 1 - Digits); }
  static constexpr T round_error() { return T(0.5f); }
  static constexpr T max() { return ldexp(T(T(2) - epsilon()), MaxExponent - 1); }
  static constexpr T min() { return ldexp(T(1), 2 - MaxExponent); }
  static constexpr T denorm_min() { return ldexp(T(1), 3 - MaxExponent - Digits); }
  static constexpr T lowest() { return -max(); }
  static constexpr T infinity() { return T(1.0f / 0.0f); }
  static constexpr T quiet_NaN() { return T(nan("")); }
};

struct __no_limits { static constexpr bool is_specialized = false, is_integer = false, is_signed = false; };

template <class T>
struct numeric_limits : conditional_t<is_integral_v<T>, __integer_limits<T, int(sizeof(T)) * 8 - is_signed_v<T>, is_signed_v<T>>, __no_limits> {};
template <class T> struct numeric_limits<const T> : numeric_limits<T> {};
template <> struct numeric_limits<bool> : __integer_limits<bool, 1, false> {};
template <> struct numeric_limits<float> : __float_limits<float, 24, 128> {};
template <> struct numeric_limits<double> : __float_limits<double, 53, 1024> {};
template <> struct numeric_limits<long double> : __float_limits<long double, 64, 16384> {};

template <class T> constexpr int popcount(T x) { return __math<int>("popcount", make_unsigned_t<T>(x)); }
template <class T> constexpr int countl_zero(T x) { return __math<int>("countl_zero", make_unsigned_t<T>(x)); }
template <class T> constexpr int countr_zero(T x) { return __math<int>("countr_zero", make_unsigned_t<T>(x)); }
template <class T> constexpr int bit_width(T x) { return countl_zero(T(0)) - countl_zero(x); }
template <class T> constexpr int countl_one(T x) { return countl_zero(T(~x)); }
template <class T> constexpr int countr_one(T x) { return countr_zero(T(~x)); }
template <class T> constexpr bool has_single_bit(T x) { return x != 0 && (x & (x - 1)) == 0; }
template <class T> constexpr T bit_ceil(T x) { return x <= 1 ? T(1) : T(T(1) << bit_width(T(x - 1))); }
template <class T> constexpr T bit_floor(T x) { return x == 0 ? T(0) : T(T(1) << (bit_width(x) - 1)); }
template <class T> constexpr T rotl(T x, int by) { return T(__math<make_unsigned_t<T>>("rotl", make_unsigned_t<T>(x), by)); }
template <class T> constexpr T rotr(T x, int by) { return rotl(x, -by); }
template <class T> constexpr T byteswap(T x) { return T(__math("byteswap", make_unsigned_t<T>(x))); }

enum class endian { little = 1234, big = 4321, native = little };

template <class To, class From> constexpr To bit_cast(const From& value) { return __reinterpret<To>(value); }

// One bit of a `bitset`, `ac_int` or `ac_fixed`.
template <class Owner> struct __bit_reference {
  Owner* owner;
  int index;
  constexpr operator bool() const { return owner->__bit(index); }
  template <class T> constexpr const __bit_reference& operator=(const T& value) const { owner->__set_bit(index, int(value) & 1); return *this; }
  constexpr const __bit_reference& operator=(const __bit_reference& other) const { owner->__set_bit(index, bool(other)); return *this; }
  constexpr const __bit_reference& flip() const { return *this = !bool(*this); }
};

template <class Bits> constexpr Bits __with_bit(Bits bits, int index, bool value) {
  return Bits((bits & ~(Bits(1) << index)) | (Bits(value) << index));
}

template <size_t N> struct alignas(8) bitset {
  using Bits = __bits_type<N, false>;
  Bits bits = 0;
  constexpr bitset() {}
  constexpr bitset(unsigned long long value) : bits(Bits(value)) {}
  template <class Text> requires is_convertible_v<Text, string_view> && (!is_arithmetic_v<Text>) explicit bitset(const Text& digits) : bits(0) {
    for (char digit : string_view(digits).substr(0, N)) bits = Bits(bits << 1 | Bits(digit == '1'));
  }
  static constexpr bitset of(Bits value) { bitset result; result.bits = value; return result; }
  constexpr bool __bit(int index) const { return ((bits >> index) & 1) != 0; }
  constexpr void __set_bit(int index, bool value) { bits = __with_bit(bits, index, value); }
  constexpr bool operator[](size_t index) const { return __bit(index); }
  constexpr __bit_reference<bitset> operator[](size_t index) { return {this, int(index)}; }
  constexpr bool test(size_t index) const { return __bit(index); }
  constexpr bitset& set() { bits = Bits(-1); return *this; }
  constexpr bitset& set(size_t index, bool value = true) { __set_bit(index, value); return *this; }
  constexpr bitset& reset() { bits = 0; return *this; }
  constexpr bitset& reset(size_t index) { return set(index, false); }
  constexpr bitset& flip(size_t index) { return set(index, !test(index)); }
  constexpr bitset& flip() { bits = Bits(~bits); return *this; }
  auto to_string(char zero = '0', char one = '1') const {
    string digits(N, zero);
    for (size_t i = 0; i < N; i++) if (test(i)) digits[N - 1 - i] = one;
    return digits;
  }
  constexpr size_t size() const { return N; }
  constexpr size_t count() const { return popcount(bits); }
  constexpr bool any() const { return bits != 0; }
  constexpr bool none() const { return bits == 0; }
  constexpr bool all() const { return bits == Bits(-1); }
  constexpr unsigned long to_ulong() const {
    if constexpr (N > 64) if (bits >> 64 != 0) throw overflow_error(__unworded());
    return (unsigned long)bits;
  }
  constexpr unsigned long long to_ullong() const { return to_ulong(); }
  constexpr bool operator==(const bitset& other) const { return bits == other.bits; }
  constexpr bool operator!=(const bitset& other) const { return bits != other.bits; }
  constexpr bitset operator~() const { return of(Bits(~bits)); }
  constexpr bitset operator&(const bitset& other) const { return of(Bits(bits & other.bits)); }
  constexpr bitset operator|(const bitset& other) const { return of(Bits(bits | other.bits)); }
  constexpr bitset operator^(const bitset& other) const { return of(Bits(bits ^ other.bits)); }
  constexpr bitset operator<<(size_t by) const { return of(by < N ? Bits(bits << by) : Bits(0)); }
  constexpr bitset operator>>(size_t by) const { return of(by < N ? Bits(bits >> by) : Bits(0)); }
  constexpr bitset& operator&=(const bitset& other) { return *this = *this & other; }
  constexpr bitset& operator|=(const bitset& other) { return *this = *this | other; }
  constexpr bitset& operator^=(const bitset& other) { return *this = *this ^ other; }
  constexpr bitset& operator<<=(size_t by) { return *this = *this << by; }
  constexpr bitset& operator>>=(size_t by) { return *this = *this >> by; }
};

}  // namespace std
