#include "check.hpp"

template <class T> using limits = std::numeric_limits<T>;

struct Pair { float real; short low, high; };
struct Large { int words[40]; };
struct Larger { unsigned char bytes[160]; };
struct Flags { unsigned low : 5, full : 32; unsigned long wide : 9; };
union Either { float real; unsigned bits; };

static_assert(std::bit_cast<unsigned>(1.0f) == 0x3f800000 && std::bit_cast<double>(0x4000000000000000ul) == 2);
static_assert(std::bit_cast<unsigned long>(Pair{1.0f, 2, -1}) == 0xffff00023f800000ul);
static_assert(std::bit_cast<Pair>(0xffff00023f800000ul).high == -1);
static_assert(std::popcount(0xf0f0u) == 8 && std::bit_width(255u) == 8 && std::rotl((unsigned char)0x81, 1) == 3);
static_assert(sizeof(long double) == 16 && alignof(long double) == 16);

void Limits(int one) {
  CHECK(limits<float>::max() == FLT_MAX && limits<float>::denorm_min() == FLT_TRUE_MIN && limits<double>::min() == DBL_MIN);
  CHECK(limits<double>::max() == DBL_MAX && limits<double>::lowest() == -DBL_MAX && limits<double>::denorm_min() == DBL_TRUE_MIN);
  CHECK(limits<long double>::max() == LDBL_MAX && limits<long double>::epsilon() == LDBL_EPSILON && limits<long double>::min() == LDBL_MIN);
  CHECK(limits<float>::max_exponent10 == 38 && limits<double>::min_exponent10 == -307 && limits<long double>::digits10 == 18);
  CHECK(limits<long>::min() == LONG_MIN && limits<unsigned long>::max() == ~0ul);
  float infinite = INFINITY * one, missing = NAN * one;
  CHECK(std::isinf(infinite) && !std::isfinite(missing) && std::isnan(infinite - infinite) && missing != missing && !(missing < 1));
  CHECK(std::bit_cast<unsigned>(NAN) == 0x7fc00000 && !std::signbit(limits<double>::quiet_NaN()) && std::signbit(-0.0 * one));
  CHECK(std::fpclassify(1e-40f * one) == FP_SUBNORMAL && std::isnormal(1e-40 * one) && std::fpclassify(0.0 * one) == FP_ZERO);
  CHECK(std::isfinite(LDBL_MAX * one) && std::fmax(missing, 2.0f) == 2);
}

void Rounding(int one) {
  CHECK(float(0x1000001000000001l * one) == 0x1.000002p60f && 1.0000000596046447753906251f == 1.0000001f);
  CHECK(0.1L != 0.1 && double(0.1L * one) == 0.1 && (1e17L * one + 12) - 1e17L == 12 && (unsigned long)(0x1p64L - one) == ~0ul);
  CHECK(std::round(0.49999999999999994 * one) == 0 && std::lround(-2.5 * one) == -3 && std::lrint(2.5 * one) == 2);
  CHECK(std::fma(0.1 * one, 10, -1) == 0x1p-54 && std::fmaf(0.1f * one, 10, -1) == 0x1p-26f);
  CHECK(std::nextafter(1.0f * one, 0.0f) == 1 - 0x1p-24f && std::nextafter(0.0 * one, -1.0) == -DBL_TRUE_MIN);
  CHECK(std::pow(10.0 * one, 308) == 1e308 && std::pow(10, 2 * one) == 100 && std::log2(8.0 * one) == 3 && std::log10(1000.0 * one) == 3);
  CHECK(std::sin(M_PI * one) == 1.2246467991473532e-16 && std::exp(1.0 * one) == M_E && std::sqrt(2.0L * one) == 1.41421356237309504880L);
  int exponent;
  double whole;
  CHECK(std::frexp(12.0 * one, &exponent) == 0.75 && exponent == 4 && std::modf(-2.25 * one, &whole) == -0.25 && whole == -2);
  CHECK(std::ldexp(0x1p-1000 * one, 2000) == 0x1p1000 && std::ilogb(0x1.fffffffffffffp9 * one) == 9 && std::remainder(7.0 * one, 2) == -1);
  std::complex<double> z(0.3 * one, 1.7), w(1e200, 3e200);
  CHECK((z / w).real() == 5.4000000000000004e-201 && std::abs(w) == 3.1622776601683794e200);
  CHECK(std::complex<float>(1.0f * one, 2) / std::complex<float>(3, 4) == std::complex<float>(0.44f, 0.08f));
}

void Bits(int one) {
  Large large = {};
  large.words[39] = 0x01020304 * one;
  CHECK(std::bit_cast<Larger>(large).bytes[157] == 3 && std::bit_cast<unsigned>(Either{2.0f * one}) == 0x40000000);
  CHECK(*std::bit_cast<int*>(std::bit_cast<unsigned long>(&large.words[38]) + 4) == 0x01020304);
  CHECK(std::bit_cast<unsigned>(std::bit_cast<float>(0xffc01234u * one)) == 0xffc01234u);
  Flags flags = {unsigned(one), unsigned(one), 1ul * one};
  CHECK(flags.low - 2 < 0 && flags.full - 2 > 0 && flags.wide - 2 < 0);
  long product;
  CHECK(__builtin_mul_overflow(LONG_MAX, 2 * one, &product) && product == -2 && !__builtin_add_overflow(~0u, one, &product));
  CHECK(__builtin_bswap64(0x0102030405060708ul * one) == 0x0807060504030201ul && __builtin_ffsll(0x100000000l * one) == 33);
  CHECK((std::bitset<200>(7 * one) << 190).count() == 3 && std::countl_zero((unsigned short)one) == 15);
  unsigned __int128 wide = ~0ul * one;
  CHECK((wide * wide * wide) >> 64 == 2 && wide * wide / 3 % 1000 == 75);
}

void Run() {
  int one = 1;
  Limits(one);
  Rounding(one);
  Bits(one);
}
