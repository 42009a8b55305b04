#include "check.hpp"

using namespace sycl::ext::oneapi::experimental;
using namespace sycl::ext::altera::experimental;

device_global<int> counter;
device_global<int[4]> table;

int Twice(int x) { return 2 * x; }

struct Kernel {
  annotated_ptr<int> out;
  auto get(properties_tag) { return properties{pipelined<>, streaming_interface_accept_downstream_stall}; }
  void operator()() const {
    task_sequence<Twice, decltype(properties{balanced, invocation_capacity<2>})> task;
    task.async(4);
    out[0] = task.get();
    fpga_mem<int[4]> memory;
    fpga_datapath<int[2]> registers{1, 2};
    memory[1] = 3;
    sycl::ext::altera::fpga_loop_fuse<2>([&] { *(out + 1) = memory[1] + registers[1]; });
    counter++;
    counter += table[2];
  }
};

void Run() {
  sycl::queue q(sycl::ext::altera::fpga_selector_v);
  auto out = malloc_shared_annotated<int>(2, q);
  int five = 5, seen = 0;
  sycl::event stored = q.copy(&five, table, 1, 2, sycl::event());
  sycl::event ran = q.single_task(stored, Kernel{out});
  q.memcpy(&seen, counter, sizeof(int), 0, ran).wait();
  CHECK(out != nullptr && out[0] == 8 && out[1] == 5 && seen == 6);

  ihc::ap_float<8, 23> number = 1.5;
  ac_intN::int14 narrow = -3;
  CHECK(float(number * 2) == 3 && abs(narrow) == 3);
  sycl::long8 lanes(3);
  CHECK((lanes == lanes)[2] == -1 && sycl::all(lanes == 3) && !sycl::any(lanes > lanes));
}
