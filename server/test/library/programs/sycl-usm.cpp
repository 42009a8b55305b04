#include "check.hpp"

namespace oneapi_exp = sycl::ext::oneapi::experimental;
namespace intel_exp = sycl::ext::intel::experimental;

oneapi_exp::device_global<int[4], decltype(oneapi_exp::properties(oneapi_exp::device_image_scope))> weights;
oneapi_exp::device_global<int> calls;

struct Scale {
  oneapi_exp::annotated_arg<int*, decltype(oneapi_exp::properties{intel_exp::buffer_location<1>, intel_exp::dwidth<32>})> data;
  oneapi_exp::annotated_arg<int, decltype(oneapi_exp::properties{intel_exp::conduit})> count;
  void operator()() const {
    for (int i = 0; i < count; i++) data[i] *= weights[i];
    calls = calls + 1;
  }
};

void Run() {
  sycl::queue q{sycl::ext::intel::fpga_emulator_selector_v, {sycl::property::queue::in_order()}};
  CHECK(q.is_in_order() && !sycl::queue().is_in_order() && q.get_device().has(sycl::aspect::usm_host_allocations));

  int host[4] = {1, 2, 3, 4};
  int* device = sycl::malloc_device<int>(4, q);
  int* shared = static_cast<int*>(sycl::malloc_shared(4 * sizeof(int), q));
  sycl::event copied = q.memcpy(device, host, sizeof(host));
  sycl::event filled = q.fill(shared, 5, 4);
  q.single_task<class Add>({copied, filled}, [=] {
    sycl::ext::intel::device_ptr<int> from(device);
    using Lsu = sycl::ext::intel::lsu<sycl::ext::intel::burst_coalesce<true>>;
    for (int i = 0; i < 4; i++) shared[i] += sycl::ext::intel::fpga_reg(Lsu::load(from + i));
  });
  q.copy(host, weights);
  q.single_task(Scale{shared, 4});
  int counted = 0;
  q.copy(calls, &counted).wait();
  CHECK(shared[0] == 6 && shared[3] == 36 && counted == 1);

  q.memset(device, 0, 4 * sizeof(int));
  q.copy(device, host, 2, std::vector<sycl::event>{filled}).wait();
  CHECK(host[1] == 0 && host[2] == 3);

  std::vector<int, sycl::usm_allocator<int, sycl::usm::alloc::shared>> numbers(8, q);
  int* first = numbers.data();
  q.parallel_for<class Number>(8, [=](auto i) { first[i] = i + 1; });
  *shared = 0;
  q.submit([&](sycl::handler& h) {
    h.parallel_for<class Sum>(sycl::range<1>(8), sycl::reduction(shared, sycl::plus<>()), [=](sycl::id<1> i, auto& sum) { sum += first[i]; });
  });
  q.submit([&](sycl::handler& h) { h.host_task([&] { counted = *shared; }); });
  q.wait();
  CHECK(counted == 36);
  sycl::free(device, q);
}
