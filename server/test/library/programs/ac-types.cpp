// With -DNATIVE and the Algorithmic C datatypes on the include path, a compiler can confirm this.
#include "check.hpp"

#ifdef NATIVE
#include <ac_complex.h>
#else
#include <sycl/ext/intel/ac_types/ac_complex.hpp>
#endif

template <class T, class U> constexpr bool isA(U) { return std::is_same_v<T, U>; }

template <ac_q_mode Mode> int Rounded(int one) {
  int digits = 0;
  for (int quarters : {-10, -6, -5, 2, 6, 7}) digits = digits * 10 + 5 + ac_fixed<8, 8, true, Mode>((ac_fixed<100, 30>(quarters * one) >> 2)).to_int();
  return digits;
}

void Integers(int one) {
  ac_int<12, true> small = -100 * one;
  ac_int<5, false> tiny = 7 * one;
  CHECK(isA<ac_int<6, true>>(small % tiny) && small % tiny == -2 && isA<ac_int<12, true>>(~small) && isA<ac_int<6, true>>(~tiny));
  CHECK(isA<ac_int<8, false>>((unsigned char)200 << tiny) && ac_int<8, true>(-2.5 * one) == -3 && (small << -one) == -50);
  CHECK(small.leading_sign() == 4 && tiny.leading_sign() == 2 && ac::nbits<0>::val == 1 && ac::nbits<8>::val == 4);
  ac_int<3, true> exponent = -1;
  CHECK(!small.normalize(exponent) && small == -800 && exponent == -4);
  auto wide = ac::bit_fill_hex<ac_int<200, false>>("123456789abcdef0FEDCBA9876543210f00d");
  CHECK(wide.slc<32>(112) == 0x12345678 && (wide * wide / (wide + one)).slc<12>(0) == 0x00c && wide.xor_reduce() == 1);
  ac_int<24, false> word = 0x123456 * one;
  word.range<19, 12>() = word.range<7, 0>();
  CHECK(word == 0x156456);
  const int words[] = {1, -2};
  CHECK((ac::bit_fill<ac_int<80, true>>(words) == 0x1fffffffel && ac::bit_fill<ac_int<40, false>>(words, false) == 0xfe00000001l));
}

void FixedPoint(int one) {
  CHECK(Rounded<AC_TRN>(one) == 233566 && Rounded<AC_TRN_ZERO>(one) == 344566 && Rounded<AC_RND>(one) == 344677);
  CHECK(Rounded<AC_RND_ZERO>(one) == 344567 && Rounded<AC_RND_INF>(one) == 234677 && Rounded<AC_RND_MIN_INF>(one) == 234567);
  CHECK(Rounded<AC_RND_CONV>(one) == 334577 && Rounded<AC_RND_CONV_ODD>(one) == 244667);
  ac_fixed<128, 64> large = 1l << 62, tiny = 0x1p-64 * one;
  CHECK(large + tiny > large && large + tiny > 0x1p62 && (large + tiny) * tiny > 0.25 && (large + tiny).slc<4>(0) == 1);
  ac_fixed<8, 4> a = 7.5 * one;
  ac_fixed<6, 3, false> b = 0.375;
  CHECK(isA<ac_fixed<11, 7, true>>(a / b) && a / b == 20 && (-a / 7).to_double() == -1.0625 && a != 7.51 && (a << 1) == -1);
  ac_fixed<4, 2, true, AC_TRN, AC_SAT_SYM> held = 1.5 * one;
  held++, held++;
  CHECK(held == 1.75 && held.set_val<AC_VAL_MIN>() == -1.75 && --held == -1.75 && held.bit_complement() == 1.5);
  CHECK(!ac_fixed<4, 0, false>(one == 1) && ac_fixed<4, 8, true>(100 * one) == 96 && ac_fixed<4, -2, false>(0.1 * one) == 0.09375);
  a.set_slc(4, ac_int<4, false>(8));
  a[0] = 1;
  CHECK(a == -7.4375 && a.to_int() == -8 && a.to_ac_int() == -8);
}

void Complex(int one) {
  using Part = ac_fixed<8, 4>;
  ac_complex<Part> z(Part(1.5 * one), Part(-8)), w(Part(0.75), Part(2));
  CHECK((z * w).r() == 17.125 && (z * w).i() == -3 && z.conj().i() == 8 && z.mag_sqr() == 66.25 && ac_complex<ac_int<4>>(3, -one).sign_conj().i() == 1);
  CHECK((z / w).r() == -3.3125 && (z / w).i() == -2 && (z - w).i() == -10);
  z *= w;
  CHECK(z.r() == 1.125 && z.i() == -3);
}

void Run() {
  int one = 1;
  Integers(one);
  FixedPoint(one);
  Complex(one);
}
