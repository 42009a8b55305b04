#include "check.hpp"

void Run() {
  ac_int<12, false> word = 0xabc;
  CHECK(word.slc<4>(4) == 0xb && word[2] && !word[0] && word.to_int() == 0xabc && decltype(word)::width == 12);
  word.set_slc(8, ac_int<4, true>(-1));
  word[0] = 1;
  CHECK(word == 0xfbd);
  ac_int<100, false> wide = 1;
  wide <<= 90;
  CHECK(wide.slc<8>(88) == 4 && wide.or_reduce());
  CHECK(ac_int<5, true>(0).set_val<AC_VAL_MIN>() == -16 && std::numeric_limits<ac_int<5, true>>::max() == 15);
  CHECK(ac::log2_ceil<17>::val == 5 && ac::nbits<16>::val == 5 && sizeof(ac_int<12, false>) == 2);

  ac_fixed<8, 4, true> fixed = 2.8;
  CHECK(fixed.to_double() == 2.75 && fixed.to_int() == 2 && fixed.slc<8>(0) == 44);
  fixed[0] = 1;
  CHECK(fixed.to_double() == 2.8125);

  ac_complex<ac_int<4, true>> small(7, -3);
  CHECK((small * small).r() == 40 && small.conj().i() == 3 && small.mag_sqr() == 58);
  ac_complex<float> z{1, 2};
  z += z * 2.0f;
  z.r() = z.imag();
  CHECK(z == ac_complex<float>(6, 6));

  sycl::int4 lanes{1, 2, 3, 4};
  lanes = 2 * lanes + sycl::int4(1);
  lanes.x() += 10;
  CHECK(lanes[0] == 13 && lanes.w() == 9 && lanes.convert<float>().s1() == 5 && sizeof(sycl::float3) == 16);
  CHECK(sycl::min(3, 4) == 3 && sycl::sqrt(16.0f) == 4 && sycl::clz(1u) == 31 && float(sycl::half(1.5f)) == 1.5f);
  CHECK((sycl::range<2>(4, 6) / 2).size() == 6 && sycl::id<2>(1, 2) + sycl::id<2>(1, 1) == sycl::id<2>(2, 3));

  sycl::ext::intel::experimental::StreamingBeat<short, true, true> beat(7, true, false, 1);
  CHECK(beat.data == 7 && beat.sop && !beat.eop && beat.empty == 1);
}
