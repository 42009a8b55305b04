// A program defines `void Run()` and calls CHECK in it. The pipe `Outcome` then moves one word if all checks hold,
// and otherwise one more than the line of the first that fails. With -DNATIVE, a compiler can confirm the programs that use only `std`.
int failed_line = 0;
#define CHECK(...) if (!(__VA_ARGS__) && failed_line == 0) failed_line = __LINE__

void Run();

#ifdef NATIVE
#include <bits/stdc++.h>

int main() {
  Run();
  if (failed_line != 0) std::printf("line %d fails\n", failed_line);
  return failed_line != 0;
}
#else
#include <sycl/ext/intel/fpga_extensions.hpp>
#include <sycl/sycl.hpp>

using Outcome = sycl::ext::intel::pipe<class OutcomeId, int, 1024>;

int main() {
  Run();
  int words = failed_line + 1;
  sycl::queue q;
  q.single_task<class Tell>([=] { for (int i = 0; i < words; i++) Outcome::write(i); });
  q.single_task<class Hear>([=] { for (int i = 0; i < words; i++) Outcome::read(); });
  q.wait();
}
#endif
