#include "check.hpp"

// Each copy of a buffer in a closure is an owner, and the last one to go waits for the kernels.
void Run() {
  sycl::queue q;
  int result = 0, seen = 0;
  {
    sycl::buffer<int> shared(&result, 1);
    auto add = [=](sycl::handler& h) mutable {
      sycl::accessor item(shared, h);
      h.single_task([=] { for (int i = 0; i < 50; i++) item[0] += 1; });
    };
    std::function<void(sycl::handler&)> stored = add;
    q.submit(add);
    q.submit(stored);
    std::thread([=]() mutable { q.submit(add); }).join();
    std::vector<int> steps{2, 3};
    q.submit([&](sycl::handler& h) { h.host_task([steps, &seen] { seen = steps[1]; }); });
    steps[1] = 9;
  }
  CHECK(result == 150);
  q.wait();
  CHECK(seen == 3);
}
