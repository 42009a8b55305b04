// A host pipe joins the host to exactly one kernel. Here two kernels want the same threshold.
#include <sycl/ext/intel/fpga_extensions.hpp>
#include <sycl/sycl.hpp>

namespace experimental = sycl::ext::intel::experimental;
using Threshold = experimental::pipe<class ThresholdId, int, 2>;
using Count = experimental::pipe<class CountId, int, 1>;
using Levels = sycl::ext::intel::pipe<class LevelsId, int, 8>;

constexpr int kLevels = 1000;

int main() {
  sycl::queue q;
  Threshold::write(q, 200);
  Threshold::write(q, 200);

  q.single_task<class Clip>([=] {
    int limit = Threshold::read();
    for (int i = 0; i < kLevels; i++) Levels::write(i < limit ? i : limit);
  });

  q.single_task<class Tally>([=] {
    int limit = Threshold::read();
    int clipped = 0;
    for (int i = 0; i < kLevels; i++) clipped += Levels::read() == limit;
    Count::write(clipped);
  });

  int clipped = Count::read(q);
  return clipped == 800 ? 0 : 1;
}
