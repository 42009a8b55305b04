#include "check.hpp"

template <ac_q_mode Mode> bool Rounds(int above, int below) {
  double half = 2.5;
  return ac_fixed<8, 8, true, Mode>(half) == above && ac_fixed<8, 8, true, Mode>(-half) == below;
}
template <ac_o_mode Mode> bool Overflows(int above, int below) {
  int large = 9;
  return ac_fixed<4, 4, true, AC_TRN, Mode>(large) == above && ac_fixed<4, 4, true, AC_TRN, Mode>(-large) == below;
}
struct Byte : ac_int<8, false> { using ac_int<8, false>::ac_int; };

void Run() {
  CHECK(Rounds<AC_TRN>(2, -3) && Rounds<AC_TRN_ZERO>(2, -2) && Rounds<AC_RND>(3, -2) && Rounds<AC_RND_ZERO>(2, -2));
  CHECK(Rounds<AC_RND_INF>(3, -3) && Rounds<AC_RND_MIN_INF>(2, -3) && Rounds<AC_RND_CONV>(2, -2) && Rounds<AC_RND_CONV_ODD>(3, -3));
  CHECK(Overflows<AC_WRAP>(-7, 7) && Overflows<AC_SAT>(7, -8) && Overflows<AC_SAT_ZERO>(0, 0) && Overflows<AC_SAT_SYM>(7, -7));
  Byte byte = 0x135;
  CHECK(byte + 1 == 0x36 && byte.slc<4>(4) == 3);
}
