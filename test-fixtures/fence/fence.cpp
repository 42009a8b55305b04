// Fill stores a row and sends its number; Sum then loads that row. Without a fence, Sum may see old data.
#include <sycl/ext/intel/fpga_extensions.hpp>
#include <sycl/sycl.hpp>

using RowReady = sycl::ext::intel::pipe<class RowReadyId, int, 4>;

constexpr int kRows = 32;
constexpr int kColumns = 256;

int main() {
  sycl::queue q;
  int *image = sycl::malloc_device<int>(kRows * kColumns, q);
  int *sums = sycl::malloc_shared<int>(kRows, q);

  q.single_task<class Fill>([=] {
    for (int row = 0; row < kRows; row++) {
      for (int column = 0; column < kColumns; column++) image[row * kColumns + column] = row + column;
      RowReady::write(row);
    }
  });

  q.single_task<class Sum>([=] {
    for (int i = 0; i < kRows; i++) {
      int row = RowReady::read();
      sycl::atomic_fence(sycl::memory_order::acquire, sycl::memory_scope::device);
      int sum = 0;
      for (int column = 0; column < kColumns; column++) sum += image[row * kColumns + column];
      sums[row] = sum;
    }
  });

  q.wait();
  sycl::free(image, q);
  sycl::free(sums, q);
}
