// A sender spends credits that the receiver returns, and polls for both. feedback.v is the same network.
#include <sycl/ext/intel/fpga_extensions.hpp>
#include <sycl/sycl.hpp>

#include "common.hpp"

constexpr int kCredits = 6;

using Data = sycl::ext::intel::pipe<class DataId, int, 4>;
using Credit = sycl::ext::intel::pipe<class CreditId, int, 8>;

int main() {
  sycl::queue q;
  q.single_task<class Sender>([] {
    Noise noise(0);
    int credits = kCredits, sent = 0;
    while (sent < WORDS || credits < kCredits) {
      bool returned, accepted = false;
      Credit::read(returned);
      if (!noise.Idle() && credits > 0 && sent < WORDS) Data::write(sent, accepted);
      credits += returned - accepted;
      sent += accepted;
    }
  });
  q.single_task<class Receiver>([] {
    Noise noise(1);
    for (int moved = 0; moved < WORDS;) {
      if (noise.Idle()) continue;
      Credit::write(Data::read());
      moved++;
    }
  });
  q.wait();
}
