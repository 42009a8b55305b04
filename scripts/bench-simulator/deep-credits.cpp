// Credits circle two deep pipelines, whose latency then sets the rate. deep-credits.v is the same network.
#include <sycl/ext/intel/fpga_extensions.hpp>
#include <sycl/sycl.hpp>

#include "common.hpp"

constexpr int kCredits = 12;

using Samples = sycl::ext::intel::pipe<class SamplesId, float, 16>;
using Roots = sycl::ext::intel::pipe<class RootsId, float, 16>;
using Results = sycl::ext::intel::pipe<class ResultsId, float, 16>;
using Credit = sycl::ext::intel::pipe<class CreditId, float, 16>;

int main() {
  sycl::queue q;
  q.single_task<class Sender>([] {
    Noise noise(0);
    int credits = kCredits, sent = 0;
    while (sent < WORDS || credits < kCredits) {
      bool returned, accepted = false;
      Credit::read(returned);
      if (!noise.Idle() && credits > 0 && sent < WORDS) Samples::write(2.0f, accepted);
      credits += returned - accepted;
      sent += accepted;
    }
  });
  q.single_task<class Root>([] {
    for (int i = 0; i < WORDS; i++) Roots::write(sycl::sqrt(Samples::read()));
  });
  q.single_task<class Reciprocal>([] {
    for (int i = 0; i < WORDS; i++) Results::write(1.0f / Roots::read());
  });
  q.single_task<class Receiver>([] {
    Noise noise(1);
    for (int moved = 0; moved < WORDS;) {
      if (noise.Idle()) continue;
      Credit::write(Results::read());
      moved++;
    }
  });
  q.wait();
}
