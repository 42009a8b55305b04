// A camera pipeline in which one slow loop holds up every other kernel.
#include <sycl/ext/intel/fpga_extensions.hpp>
#include <sycl/sycl.hpp>

using sycl::ext::intel::pipe;
using Gain = sycl::ext::intel::experimental::pipe<class GainId, int, 1>;
using Pixels = pipe<class PixelsId, int, 16>;
using Smooth = pipe<class SmoothId, int, 16>;

constexpr int kPixels = 10000;

int main() {
  sycl::queue q;
  int *frame = sycl::malloc_shared<int>(kPixels, q);
  Gain::write(q, 3);

  q.single_task<class Camera>([=] {
    int gain = Gain::read();
    for (int i = 0; i < kPixels; i++) {
      Pixels::write(i * gain);
    }
  });

  q.single_task<class Denoise>([=] {
    int level = 0;
    [[intel::initiation_interval(4)]]
    for (int i = 0; i < kPixels; i++) {
      level = (level + Pixels::read()) >> 1;
      Smooth::write(level);
    }
  });

  q.single_task<class Display>([=] {
    for (int i = 0; i < kPixels; i++) {
      frame[i] = Smooth::read();
    }
  });

  q.wait();
  sycl::free(frame, q);
}
