// Blend loads and stores through two pointers. The compiler must assume that they overlap, so each load waits for the last store.
#include <sycl/ext/intel/fpga_extensions.hpp>
#include <sycl/sycl.hpp>

using Pixels = sycl::ext::intel::pipe<class PixelsId, int, 16>;

constexpr int kPixels = 4096;

int main() {
  sycl::queue q;
  int* background = sycl::malloc_shared<int>(kPixels, q);
  int* frame = sycl::malloc_shared<int>(kPixels, q);
  for (int i = 0; i < kPixels; i++) background[i] = i % 256;

  q.single_task<class Camera>([=] {
    for (int i = 0; i < kPixels; i++) Pixels::write(i);
  });

  q.single_task<class Blend>([=] {
    for (int i = 0; i < kPixels; i++) {
      frame[i] = (background[i] + Pixels::read()) / 2;
    }
  });

  q.wait();
  sycl::free(background, q);
  sycl::free(frame, q);
}
