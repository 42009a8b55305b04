// Subtracts each block's mean from its samples.
// The samples wait in Bypass while the mean is worked out.
#include <sycl/ext/intel/fpga_extensions.hpp>
#include <sycl/sycl.hpp>

using sycl::ext::intel::pipe;
using Samples = pipe<class SamplesId, int, 8>;
using Bypass = pipe<class BypassId, int, 8>;
using Means = pipe<class MeansId, int, 2>;

constexpr int kBlock = 64;
constexpr int kBlocks = 100;

int main() {
  sycl::queue q;
  int *centred = sycl::malloc_shared<int>(kBlocks * kBlock, q);

  q.single_task<class Split>([=] {
    for (int i = 0; i < kBlocks * kBlock; i++) {
      Samples::write(i);
      Bypass::write(i);
    }
  });

  q.single_task<class Average>([=] {
    for (int block = 0; block < kBlocks; block++) {
      int sum = 0;
      for (int i = 0; i < kBlock; i++) {
        sum += Samples::read();
      }
      Means::write(sum / kBlock);
    }
  });

  q.single_task<class Subtract>([=] {
    for (int block = 0; block < kBlocks; block++) {
      int mean = Means::read();
      for (int i = 0; i < kBlock; i++) {
        centred[block * kBlock + i] = Bypass::read() - mean;
      }
    }
  });

  q.wait();
  sycl::free(centred, q);
}
